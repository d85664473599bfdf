"""Nonlinear material laws, and trusses with large displacements."""
