"""The displacements along every member, at Gauss points, in terms of the freedoms of an
eigenproblem.

The freedoms of the nodes come first. The internal modes of the members follow, each scaled to unit
stiffness. A straight prismatic ("plain") member moves in its static shape between its ends, plus
modes whose strains are Legendre polynomials and which leave both ends at rest. Those modes are
orthogonal in energy to the static shape and to each other, so the stiffness matrix stays sparse
however many are taken.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import scipy.sparse
from numpy.polynomial import legendre

from energymethods.fem.eigen.strain_elements import StrainElement, StrainMesh
from energymethods.fem.linear.mesh import Batch
from energymethods.fem.linear.statics import units
from energymethods.fem.members.rods import Array, Matrix
from energymethods.model.parts.records import Member


class Squares(NamedTuple):
    """A quadratic form: `weights` times the squares of `rows`, which are over all the freedoms."""

    weights: Array
    rows: Matrix


class Sampled(NamedTuple):
    """Some members, with a row of Gauss points each. The motions there are found on request."""

    members: list[Member]
    places: Array
    lengths: Array  # that each point stands for
    shift: Callable[[int], Matrix]  # along a local axis
    slope: Callable[[], Matrix]  # of the shift along local y
    is_plain: bool
    twist: Callable[[], Matrix] | None = None  # the rotation about local x, if it is not plain


class _Inner(NamedTuple):
    """The motion along one local axis, as a series: the two ends, then integrals of Legendre's."""

    columns: Array  # by member, of the freedoms that it depends on
    series: Array  # by member, term and freedom


class Shapes:
    def __init__(self, mesh: StrainMesh, terms: int) -> None:
        self.mesh = mesh
        self._terms = terms
        self.size = self.of_nodes = len(mesh.points) * len(mesh.active)
        self._reaches: list[Array] = []  # how far each inner mode moves its member
        self._tails: list[Array] = []
        self._first = {element: self._number_element(element) for element in mesh.elements}
        self._inner = [
            [self._along(batch, axis) for axis in mesh.active if axis < 3] for batch in mesh.batches
        ]

    @property
    def reaches(self) -> Array:
        return np.concatenate([np.zeros(0), *self._reaches])

    @property
    def scales(self) -> Array:
        """What makes each freedom a length."""
        return np.concatenate([units(self.mesh), self.reaches])

    @property
    def tails(self) -> Array:
        """The highest internal modes of the plain members. If these hold no energy, higher ones are
        not needed.
        """
        return np.concatenate([np.zeros(0, dtype=int), *self._tails])

    def _number_element(self, element: StrainElement) -> int:
        shifts = np.abs(element.shifts[:, :, 6:]).max(axis=(0, 1))
        turns = np.abs(element.turns[:, :, 6:]).max(axis=(0, 1)) * self.mesh.extent
        self._reaches.append(np.maximum(shifts, turns))
        self.size += element.count
        return self.size - element.count

    def _along(self, batch: Batch, axis: int) -> _Inner:
        mesh = self.mesh
        size = len(self.mesh.active)
        count = len(batch.members)
        ends = np.zeros((count, self._terms + 3, 2, 6))
        ends[:, 0, 0, :3] = ends[:, 1, 1, :3] = batch.axes[:, axis]
        length = batch.lengths
        shear = batch.compliances[:, 1]
        if axis == 0:
            inner = [
                (n, _unit(n, self._terms), length * batch.compliances[:, 0] / 4)
                for n in range(1, self._terms + 1)
            ]
        elif batch.members[0].kind == "bar":
            inner = []
        else:
            bending = batch.compliances[:, 6 - axis]
            turn = (batch.axes[:, 2] if axis == 1 else -batch.axes[:, 1]) * length[:, None]
            # Of the odd deformation, only the share of bending curves the member.
            share = np.where(bending > 0, bending / (bending + 12 * shear / length**2), 0)[:, None]
            ends[:, 2, 0, 3:] = -turn / 4
            ends[:, 2, 1, 3:] = turn / 4
            ends[:, 3, 0, 3:] = ends[:, 3, 1, 3:] = share * turn / 4
            ends[:, 3, 0, :3], ends[:, 3, 1, :3] = (
                side * share * batch.axes[:, axis] / 2 for side in (1, -1)
            )
            inner = [
                (n, _integrated(n, self._terms), length**3 * bending / 16)
                for n in range(2, self._terms + 1)
            ]
            if shear.any():
                inner += [
                    (n, _unit(n, self._terms), length * shear / 4)
                    for n in range(1, self._terms + 1)
                ]
                # Odd bending, with the even shear that brings the end back.
                inner.append((1, _unit(2, self._terms) / 3, share[:, 0] * length * shear * 3 / 4))
        columns = [(batch.nodes[:, :, None] * size + np.arange(size)).reshape(count, -1)]
        series = [ends[..., mesh.active].reshape(count, self._terms + 3, -1)]
        for degree, shape, compliance in (each for each in inner if each[2].any()):
            sizes = np.sqrt(compliance * (2 * degree + 1))
            yields = sizes > 0
            own = self.size + np.cumsum(yields) - 1
            columns.append(np.maximum(own, self.size)[:, None])
            series.append(sizes[:, None, None] * shape[:, None])
            self._reaches.append(sizes[yields])
            self._tails += [own[yields]] if degree >= self._terms - 1 else []
            self.size += int(yields.sum())
        return _Inner(np.hstack(columns), np.concatenate(series, axis=2))

    def _rows(self, columns: Array, entries: Array) -> Matrix:
        """Place entries by member, point and own freedom among all the freedoms."""
        members, points, width = entries.shape
        layout = (
            entries.ravel(),
            np.repeat(columns, points, axis=0).ravel(),
            np.arange(members * points + 1) * width,
        )
        matrix = scipy.sparse.csr_matrix(layout, shape=(members * points, self.size))
        matrix.eliminate_zeros()
        return matrix

    def of_node(self, node: int) -> Matrix:
        """Return the components of a node's motion that the structure has."""
        size = len(self.mesh.active)
        return self._rows(node * size + np.arange(size)[None], np.eye(size)[None])

    def _of_element(self, element: StrainElement, rows: Array) -> Matrix:
        active = self.mesh.active
        own = (
            element.nodes[0] * len(active) + np.arange(len(active)),
            self._first[element] + np.arange(element.count),
        )
        return self._rows(
            np.concatenate(own)[None], np.hstack([rows[:, active], rows[:, 6:]])[None]
        )

    def sampled(self) -> Iterator[Sampled]:
        yield from map(self._sample_batch, self.mesh.batches, self._inner)
        yield from map(self._sample_element, self.mesh.elements)

    def _sample_batch(self, batch: Batch, inner: list[_Inner]) -> Sampled:
        points, weights, values, slopes = _series_at_gauss_points(self._terms)
        lengths = batch.lengths[:, None]

        def shift(axis: int) -> Matrix:
            return self._rows(inner[axis].columns, values @ inner[axis].series)

        def slope() -> Matrix:
            return self._rows(inner[1].columns, slopes @ inner[1].series * 2 / lengths[..., None])

        return Sampled(
            batch.members, lengths * (points + 1) / 2, lengths * weights / 2, shift, slope, True
        )

    def _sample_element(self, element: StrainElement) -> Sampled:
        def along(axis: int, motions: Array = element.shifts[:-1]) -> Matrix:
            return self._of_element(
                element, np.einsum("ni,nim->nm", element.frames[:, axis], motions)
            )

        sizes = element.places[None], element.lengths[None]
        slope = partial(along, 1, element.slopes)
        twist = partial(along, 0, element.turns[:-1])
        return Sampled([element.rod.member], *sizes, along, slope, False, twist)

    def deformations(self) -> tuple[Matrix, Array]:
        """Return all that strains or is held, as rows over the freedoms, with its flexibility."""
        mesh = self.mesh
        inner = self.size - self.of_nodes
        rows = [
            scipy.sparse.block_diag([mesh.matrix.T, scipy.sparse.identity(inner)], format="csr")
        ]
        flexibility = [mesh.modes.flexibility, np.ones(inner)]
        for element in mesh.elements:
            reached = np.vstack([element.shifts[-1], element.turns[-1]])[mesh.active]
            rows.append(self.of_node(element.nodes[1]) - self._of_element(element, reached))
            flexibility.append(np.zeros(len(mesh.active)))
            for axis, moduli in enumerate(element.rod.foundation(element.places).T):
                if (resting := moduli > 0).any():
                    rows.append(self._sample_element(element).shift(axis)[resting])
                    flexibility.append(1 / (moduli * element.lengths)[resting])
        return scipy.sparse.vstack(rows, format="csr"), np.concatenate(flexibility)


def _unit(degree: int, terms: int) -> Array:
    """Return the series of the integral of one of Legendre's polynomials."""
    return np.eye(terms + 3)[degree + 1]


def _integrated(degree: int, terms: int) -> Array:
    return (_unit(degree + 1, terms) - _unit(degree - 1, terms)) / (2 * degree + 1)


@cache
def _series_at_gauss_points(terms: int) -> tuple[Array, Array, Array, Array]:
    """Return points and weights between -1 and 1, and the value and slope of each term there."""
    points, weights = legendre.leggauss(terms + 3)
    slopes = legendre.legvander(points, terms + 1)[:, 1:]
    integrals = legendre.legint(np.eye(terms + 2)[:, 1:], lbnd=-1)
    values = legendre.legvander(points, terms + 2) @ integrals
    ends = np.column_stack([1 - points, 1 + points]) / 2
    rates = np.tile([-0.5, 0.5], (len(points), 1))
    return points, weights, np.hstack([ends, values]), np.hstack([rates, slopes])
