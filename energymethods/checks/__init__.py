"""Closed forms against finite elements, and against known answers."""
