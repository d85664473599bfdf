"""Statics as it is done by hand: free bodies, their equations, and an order to solve them in."""
