"""A quantity as a linear function of a structure's freedoms and basic forces."""

from typing import NamedTuple

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.linear import Row


class LinearForm(NamedTuple):
    of_motions: Row
    of_forces: Row
    constant: Exact
