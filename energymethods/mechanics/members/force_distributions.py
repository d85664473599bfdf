"""The internal forces along one member, piece by piece."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, add_to

AXIAL, SHEAR_Y, SHEAR_Z, TWIST, BENDING_Y, BENDING_Z, FOUNDATION_X, FOUNDATION_Y = range(8)
"""The keys of a row of internal forces. The last two are a foundation's push on the member."""


class ConjugatePair(NamedTuple):
    """A force and a couple, or the displacement and the rotation that they work on."""

    along: Vector
    about: Vector

    @staticmethod
    def zero(field: Field) -> ConjugatePair:
        return ConjugatePair(Vector.zero(field), Vector.zero(field))

    @staticmethod
    def unit(field: Field, index: int) -> ConjugatePair:
        """Return the unit of one of the six global components."""
        unit = Vector.unit(field, index % 3)
        zero = Vector.zero(field)
        return ConjugatePair(unit, zero) if index < 3 else ConjugatePair(zero, unit)

    def component(self, index: int) -> Exact:
        return self[index // 3][index % 3]

    def plus(self, other: ConjugatePair, factor: Exact | int = 1) -> ConjugatePair:
        return ConjugatePair(self.along + other.along * factor, self.about + other.about * factor)

    def moved_by(self, arm: Vector) -> ConjugatePair:
        """Return an action that stands at the end of an arm, as it is felt at the arm's start."""
        return ConjugatePair(self.along, self.about + arm.cross(self.along))

    def times(self, factor: Exact | int) -> ConjugatePair:
        return ConjugatePair(self.along * factor, self.about * factor)

    def work(self, other: ConjugatePair) -> Exact:
        return self.along.dot(other.along) + self.about.dot(other.about)


class Piece(NamedTuple):
    """A stretch of a member on which each internal force is one expression."""

    low: Exact
    high: Exact
    forces: Row


class ForceDistribution:
    """The internal forces along a member, and the force and couple on its `start` and `end`
    sections.

    Those two are taken on the face that looks along +x, outside any load at the very end.
    """

    __slots__ = ("end", "pieces", "start")

    def __init__(self, pieces: Iterable[Piece], start: ConjugatePair, end: ConjugatePair) -> None:
        self.pieces = [piece for piece in pieces if not (piece.high - piece.low).is_zero()]
        self.start = start
        self.end = end

    def up_to(self, at: Exact) -> list[Piece]:
        """Return the pieces before a position. A jump there is not reached."""
        pieces = self.pieces
        order = at.field.order
        last = bisect_left(pieces, 0, hi=len(pieces) - 1, key=lambda p: -order.compare(at, p.high))
        return [*pieces[:last], pieces[last]._replace(high=at)]

    def force(self, index: int, coordinate: Exact, at: Exact) -> Exact:
        """Return one internal force just before a position, or just after the start."""
        return substitute(self.up_to(at)[-1].forces.get(index, at.field.zero), coordinate, at)


def side_by_side(
    distributions: Sequence[ForceDistribution],
) -> Iterator[tuple[Exact, Exact, list[Row]]]:
    """Yield the stretches on which no distribution jumps, with the forces of each there."""
    first = distributions[0].pieces
    start = first[0].low
    end = first[-1].high
    order = first[0].low.field.order
    jumps = order.sorted(piece.high for each in distributions for piece in each.pieces[:-1])
    places = [0] * len(distributions)
    for low, high in pairwise([start, *jumps, end]):
        current = [each.pieces[place] for each, place in zip(distributions, places, strict=True)]
        yield low, high, [piece.forces for piece in current]
        if high is not end:
            for index, piece in enumerate(current):
                places[index] += (piece.high - high).is_zero()


def combined(terms: Sequence[tuple[Exact, ForceDistribution]]) -> ForceDistribution:
    """Return a sum of multiples of some distributions on one member."""
    present = [term for term in terms if term[0]] or terms[:1]
    first = present[0][1]
    order = present[0][0].field.order
    forces = Row()
    jumps = []
    for factor, each in present:
        add_to(forces, each.pieces[0].forces, factor)
        jumps += [(*pair, factor) for pair in pairwise(each.pieces)]
    by_place = cmp_to_key(order.compare)
    pieces = []
    low = first.pieces[0].low
    for before, after, factor in sorted(jumps, key=lambda jump: by_place(jump[0].high)):
        pieces.append(Piece(low, before.high, dict(forces)))
        low = before.high
        forces = add_to(add_to(forces, after.forces, factor), before.forces, -factor)
    pieces.append(Piece(low, first.pieces[-1].high, forces))
    start = end = ConjugatePair.zero(terms[0][0].field)
    for factor, each in present:
        start = start.plus(each.start, factor)
        end = end.plus(each.end, factor)
    return ForceDistribution(pieces, start, end)
