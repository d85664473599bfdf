"""Reads a question such as "uy(B)", and gives every kind of solution the same ways to answer."""
