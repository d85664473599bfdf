"""The usual energies, as SymPy integrals to build a `Functional` from, and Hooke's matrices.

`over` is a range `(low, high)`, or one range for each variable of the fields. A load acts in the
direction of its field.
"""

from energymethods.energies.displacements import (
    bar,
    beam,
    laplace,
    plane_strain,
    plane_stress,
    plate,
    round_plate,
    solid,
    timoshenko_beam,
)
from energymethods.energies.hooke import compliance_matrix, stiffness_matrix
from energymethods.energies.stresses import airy, complementary, prandtl

__all__ = [
    "airy",
    "bar",
    "beam",
    "complementary",
    "compliance_matrix",
    "laplace",
    "plane_strain",
    "plane_stress",
    "plate",
    "prandtl",
    "round_plate",
    "solid",
    "stiffness_matrix",
    "timoshenko_beam",
]
