"""Floating-point finite elements, which share no mechanics with the exact side."""

from energymethods.errors import needing

with needing("the finite-element side", "NumPy", "SciPy"):
    from energymethods.fem.analysis import solve
    from energymethods.fem.eigen.eigenvalues import buckling, vibration
    from energymethods.fem.linear.solution import NumericSolution

__all__ = ["NumericSolution", "buckling", "solve", "vibration"]
