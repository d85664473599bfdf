"""Floating-point finite elements, which share no mechanics with the exact side."""

from energymethods.fem.solution import NumericSolution, solve

__all__ = ["NumericSolution", "solve"]
