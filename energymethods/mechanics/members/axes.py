"""The axis of a member: where it runs, and how its sections face."""

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.parsing.rounding import ROUNDING, is_rounded
from energymethods.algebra.solvers.linear import Row
from energymethods.errors import ModelError, excerpt
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z, ConjugatePair
from energymethods.model.parts.records import Member


class LocalAxes(NamedTuple):
    """The local axes of a section, as unit vectors."""

    x: Vector
    y: Vector
    z: Vector

    def directions(self) -> tuple[Vector, ...]:
        """The positive sense of N, Vy, Vz, T, My and Mz. Vy points down y, so that Vy = dMz/ds."""
        return self.x, -self.y, self.z, self.x, self.y, self.z


class Axis:
    """The centreline of a member, as a curve from its start node. Each kind of member has a
    subclass.
    """

    coordinate: Exact
    end: Exact  # the coordinate of the end node
    chord: Vector
    point: Vector  # measured from the start node
    speed: Exact  # length per unit of the coordinate
    frame: LocalAxes
    bending_factor: Exact | int = 1  # multiplies the bending rigidities
    coupling: Exact | int = 0  # in a thick arc, the axial force of a row is N plus this times Mz
    extent = "length"

    def basic_forces(self, spatial: bool) -> list[ConjugatePair]:
        """Return independent forces on the start section, which make up any forces with no load.

        They must be chosen such that a force whose strain is neglected is one of them by itself.
        """
        raise NotImplementedError

    def projected_lengths(self, direction: Vector) -> list[tuple[Exact, Exact, Exact]]:
        """Return the projected length across a direction per unit of coordinate, stretch by
        stretch.
        """
        raise NotImplementedError

    def point_at(self, at: Exact) -> Vector:
        if not at - self.end:
            return self.chord
        return self.point.map(lambda part: substitute(part, self.coordinate, at))

    def frame_at(self, at: Exact) -> LocalAxes:
        return LocalAxes(
            *(
                v.map(lambda part: reduced(substitute(part, self.coordinate, at)))
                for v in self.frame
            )
        )

    def section_forces(self, action: ConjugatePair) -> Row:
        """Resolve a force, and a couple about the start node, into internal forces."""
        force = action.along
        moment = action.about - self.point.cross(action.along)
        directions = self.frame.directions()
        found = [(force, moment)[i // 3].dot(v) for i, v in enumerate(directions)]
        if self.coupling:
            found[AXIAL] += found[BENDING_Z] * self.coupling
        return {i: tidy for i, value in enumerate(found) if value and (tidy := reduced(value))}

    def at_end(self, action: ConjugatePair) -> ConjugatePair:
        """Take the couple of an action about the end node rather than the start node."""
        return ConjugatePair(action.along, action.about - self.chord.cross(action.along))

    @cached_property
    def _positions(self) -> dict[Hashable, Exact]:
        return {each.key(): each for each in (self.end.field.zero, self.end)}

    @cached_property
    def _is_rounded(self) -> bool:
        return _has_long_numbers(self.end)

    def position(self, given: sympy.Expr, is_load: bool = False) -> Exact:
        """Convert a position. To within rounding of an end or of a load, it is that place."""
        field = self.end.field
        value = field(given)
        if value.key() in self._positions:
            return self._positions[value.key()]
        may_be_near = self._is_rounded or is_rounded(given)
        for known in self._positions.values() if may_be_near or field.functions else ():
            if (value - known).is_zero():
                return known
            share = reduced((value - known) / self.end) if may_be_near else None
            if share and not share.symbols() and abs(field.probe(share)) < 10 * ROUNDING:
                return known
        if is_load:
            self._positions[value.key()] = value
            self._is_rounded |= _has_long_numbers(value)
        return value

    def place(self, position: Exact, name: str) -> Exact:
        """Take a position to lie on the member, unless it is known not to."""
        order = position.field.order
        for gap in (position, self.end - position):
            if not order.take_positive(gap) and not gap.is_zero():
                raise ModelError(
                    f"{excerpt(position)} lies outside {name}, whose {self.extent} is "
                    f"{excerpt(self.end)}.",
                    advice=f"Give a position between 0 and {excerpt(self.end)}.",
                )
        return position


def _has_long_numbers(value: Exact) -> bool:
    generators = (value.field.generators[index] for index in value.generators())
    parts = [value, *(each.argument for each in generators if each.argument is not None)]
    return any(c.height_bits() > 43 for each in parts for p in each.parts() for c in p.coeffs())


class StraightAxis(Axis):
    """A straight axis. Its basic forces are N/L and the two end moments.

    N/L is the tension coefficient. With it, equilibrium holds only the components of the chord, and
    not its length, which is usually a square root.
    """

    def __init__(self, member: Member, chord: Vector) -> None:
        field = chord.x.field
        self.coordinate = field.variable("x")
        self.chord = chord
        self.speed = field.one
        self.end = chord.length()
        along = chord / self.end
        depth = Vector.unit(field, 2)
        self.point = along * self.coordinate
        self._pinned = member.kind == "bar"
        self._only_shears = member.GAs is not None and None in (member.EIy, member.EIz)
        if member.up is None and not chord.z:
            self._normal = depth
            self.frame = LocalAxes(along, depth.cross(along), depth)
            return
        up = depth.cross(chord) if member.up is None else Vector(*map(field, member.up))
        self._normal = chord.cross(Vector.unit(field, 1) if up.is_zero() else up)
        if self._normal.is_zero():
            raise ModelError(
                f"The direction `up` of {member.name} lies along the member.",
                advice="Give a direction across the member, such as `up=(0, 1, 0)`.",
            )
        normal = self._normal.direction()
        self.frame = LocalAxes(along, normal.cross(along).map(simplest), normal)

    def basic_forces(self, spatial: bool) -> list[ConjugatePair]:
        chord = self.chord
        zero = Vector.zero(self.end.field)
        found = [ConjugatePair(chord, zero)]
        if self._pinned:
            return found
        for moment in (self._normal, self._normal.cross(chord))[: 1 + spatial]:
            shear = self.shear_for(moment)
            first = ConjugatePair(zero if self._only_shears else shear, moment)
            found += [first, ConjugatePair(-shear, zero)]
        return [*found, ConjugatePair(zero, chord)] if spatial else found

    def shear_for(self, moment: Vector) -> Vector:
        """Return the shear force that lowers the bending moment by `moment` over the length."""
        return moment.cross(self.chord) / self.chord.dot(self.chord)

    def projected_lengths(self, direction: Vector) -> list[tuple[Exact, Exact, Exact]]:
        across = self.chord.cross(direction)
        zero = self.end.field.zero
        return [(zero, self.end, across.length() / self.end if across else zero)]
