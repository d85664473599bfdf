"""Elements for eigenproblems, whose unknowns are the strains along them, as polynomials.

The motion follows by integrating the strains from the first node, so a curved, tapered or rigid
member needs no special care, and nothing locks. Each refinement holds the one before, so every
eigenvalue falls towards its limit, and exponentially fast: no mode can appear late.
"""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.members.rods import Array, Rod, crossing
from energymethods.model.parts.records import Member
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.validation.eigenproblems import twisting_inertia

_GRADING = 0.2  # of each element towards an end whose rigidity vanishes, over the one before


class Refinement(NamedTuple):
    terms: int  # of each strain in one element
    pieces: int  # elements between two changes of a load or a law
    layers: int  # more elements, towards an end whose rigidity vanishes


class StrainElement:
    """Its freedoms are the six of its first node, and then the sizes of its strain modes.

    `shifts` and `turns` give, for a unit of each, the motion at its Gauss points and its far end,
    in global axes. The modes are scaled to unit stiffness.
    """

    def __init__(
        self,
        rod: Rod,
        nodes: tuple[int, int],
        ends: tuple[float, float],
        terms: int,
        active: list[int],
    ) -> None:
        self.rod = rod
        self.nodes = nodes
        low, high = ends
        points, weights, integrate = _gauss_rule(terms + 5)
        self.places = (low + high) / 2 + (high - low) / 2 * points
        frames, speeds = rod.frames(self.places)
        self.frames = frames @ rod.axes
        rates = speeds * (high - low) / 2
        self.lengths = weights * rates
        strains = self._modes(legendre.legvander(points, terms - 1), speeds, active)
        first = np.eye(6, 6 + strains.shape[2])
        strains = np.pad(strains, ((0, 0), (0, 0), (6, 0)))
        slip, bend = (
            np.einsum("nki,nkm->nim", self.frames, part) for part in np.split(strains, 2, 1)
        )
        self.turns = first[3:] + np.tensordot(integrate * rates, bend, 1)
        self.slopes = slip - crossing(self.frames[:, 0]) @ self.turns[:-1]
        self.shifts = first[:3] + np.tensordot(integrate * rates, self.slopes, 1)
        self.count = strains.shape[2] - 6

    def _modes(self, shapes: Array, speeds: Array, active: list[int]) -> Array:
        """Return the six strains at each Gauss point, for each mode."""
        compliances = self.rod.compliances(self.places)
        modes = []
        if self.rod.member.secant:
            compliances[:, 4:] /= speeds[:, None]
        for index in (index for index in active if index in self.rod.rigidities):
            roots = np.sqrt(self.lengths / compliances[:, index])[:, None]
            strains = np.zeros((len(shapes), 6, shapes.shape[1]))
            strains[:, index] = np.linalg.qr(shapes * roots)[0] / roots
            strains[:, 5] += strains[:, 0] * self.rod.coupling
            modes.append(strains)
        return np.concatenate([np.zeros((len(shapes), 6, 0)), *modes], axis=2)


class StrainMesh(Mesh):
    """A mesh whose modes are its supports, springs and releases. Its members are `elements`.

    But a straight prismatic member with nothing that varies stays plain, as in statics.
    """

    def __init__(
        self, structure: CheckedStructure, number: Numbers, refinement: Refinement
    ) -> None:
        self.elements: list[StrainElement] = []
        self._refinement = refinement
        super().__init__(structure, number, 1e-9, 0)

    def _may_be_plain(self, member: Member) -> bool:
        if twisting_inertia(self.structure, member) is not None:
            return False
        return member.mass is None or "x" not in names_in(member.mass)

    def _add_rod(self, member: Member) -> None:
        rod = self.rod(member)
        first, last = self.ends_of(member)
        cuts = _cuts(rod, self._refinement)
        nodes = [first, *(self._new_node(rod.line.at(cut).point) for cut in cuts[1:-1]), last]
        for pair, ends in zip(pairwise(nodes), pairwise(cuts), strict=True):
            self.elements.append(
                StrainElement(rod, pair, ends, self._refinement.terms, self.active)
            )
            self.joined.append(np.array([pair]))


def _cuts(rod: Rod, refinement: Refinement) -> list[float]:
    end = rod.line.end
    changes = rod.changes()
    inner = [high for low, high in pairwise([0, *changes]) if high - low > 1e-9 * end]
    stretches = pairwise([0, *(place for place in inner if place < end * (1 - 1e-9)), end])
    cuts = {s for ends in stretches for s in np.linspace(*ends, refinement.pieces + 1)}
    near = sorted(cuts)[1]
    far = end - sorted(cuts)[-2]
    at_start, middle, at_end = rod.compliances(np.array([1e-9, 0.5, 1 - 1e-9]) * end)
    shares = _GRADING ** np.arange(1, refinement.layers + 1)
    if np.any(at_start > 100 * middle):
        cuts.update(near * shares)
    if np.any(at_end > 100 * middle):
        cuts.update(end - far * shares)
    return sorted(cuts)


@cache
def _gauss_rule(count: int) -> tuple[Array, Array, Array]:
    """Return points, weights, and the matrix that integrates from -1 to each point and to 1."""
    points, weights = legendre.leggauss(count)
    series = legendre.legint(np.linalg.inv(legendre.legvander(points, count - 1)), lbnd=-1)
    return points, weights, legendre.legvander(np.append(points, 1), count) @ series
