"""Follows nonlinear laws and large displacements through load steps."""
