"""Floating-point finite elements, which share no mechanics with the exact side."""

from energymethods.fem.eigen import buckling, vibration
from energymethods.fem.solution import NumericSolution, solve

__all__ = ["NumericSolution", "buckling", "solve", "vibration"]
