"""Joins members, supports and springs into the equations of equilibrium and compatibility."""
