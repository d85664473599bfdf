"""Sketches of a structure, and diagrams of anything that answers questions."""
