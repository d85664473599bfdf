"""Curved axes: circular arcs and parabolic arches."""

from itertools import pairwise

from flint import fmpq

from energymethods.algebra.core import trigonometry
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.functions import root
from energymethods.algebra.core.relations import simplest
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.errors import ModelError, NoClosedFormError, excerpt
from energymethods.mechanics.members.axes import Axis, LocalAxes
from energymethods.mechanics.members.force_distributions import ConjugatePair
from energymethods.model.parts.records import Member
from energymethods.model.structure.thick_arcs import inward


class _PlaneCurve(Axis):
    tangent: Vector  # the derivative of `point`

    def _turning_points(self, across: Vector) -> list[Exact]:
        """Return the places, on the member or off it, where the tangent is square to a vector."""
        raise NotImplementedError

    def projected_lengths(self, direction: Vector) -> list[tuple[Exact, Exact, Exact]]:
        field = self.end.field
        normal = self.frame.z
        across = normal.cross(direction)
        order = field.order
        if across.is_zero():
            return [(field.zero, self.end, self.speed)]
        if not normal.dot(direction).is_zero():
            raise NoClosedFormError(
                "The projection of a curved member onto a plane that leans to it is an "
                "elliptic integral.",
                advice='Give the load per unit length, with `axes="global"`.',
            )
        rate = self.tangent.dot(across)
        if not rate.depends_on(self.coordinate):
            return [(field.zero, self.end, rate * order.require_sign(rate))]
        inside = [
            place
            for place in self._turning_points(across)
            if order.compare(field.zero, place) < 0 and order.compare(place, self.end) < 0
        ]
        sign = order.require_sign(substitute(rate, self.coordinate, field.zero))
        slope = derivative(rate, self.coordinate)
        sign = sign or order.require_sign(substitute(slope, self.coordinate, field.zero))
        stretches = pairwise([field.zero, *inside, self.end])
        return [(low, high, rate * sign * (-1) ** n) for n, (low, high) in enumerate(stretches)]

    def _actions_at(
        self, pole: Vector, plane: tuple[Vector, Vector], spatial: bool
    ) -> list[ConjugatePair]:
        """Return the basic forces, as unit forces through `pole` and unit couples.

        `pole` is measured from the start of the member, and `plane` holds the two directions in the
        plane of the curve. Each force comes with its moment about the start.
        """
        normal = self.frame.z
        zero = Vector.zero(self.end.field)
        forces = [*plane, normal] if spatial else [*plane]
        couples = [normal, *plane] if spatial else [normal]
        return [ConjugatePair(f, pole.cross(f)) for f in forces] + [
            ConjugatePair(zero, c) for c in couples
        ]


def _facing_the_viewer(normal: Vector) -> Vector:
    """Return the unit normal that points to +z, or else to +y, or else to +x."""
    leading = next(part for part in (normal.z, normal.y, normal.x) if not part.is_zero())
    if sum(map(bool, normal)) == 1:
        return normal / leading
    return normal.direction() * leading.field.order.require_sign(leading)


class Circle(_PlaneCurve):
    """A circular axis, whose basic forces act at its centre."""

    extent = "angle"

    def __init__(self, member: Member, chord: Vector, center: Vector) -> None:
        field = chord.x.field
        name = member.name
        self.coordinate = field.variable("theta")
        self.chord = chord
        field.order.positive.add("theta")
        first, last = -center, chord - center
        if first.is_zero() or not (first.dot(first) - last.dot(last)).is_zero():
            raise ModelError(
                f"The ends of the arc {name} do not lie on one circle about its center: "
                f"the squares of their distances are {excerpt(first.dot(first))} and "
                f"{excerpt(last.dot(last))}.",
                advice="Give exact coordinates, such as R*cos(pi/6), or move the center.",
            )
        normal = self._normal(member, first, last)
        second = normal.cross(first) * (-1 if member.clockwise else 1)
        cosine, sine = trigonometry.cos_and_sin(self.coordinate)
        self._spokes = (first, second)
        self.speed = first.length()
        self.point = center + first * cosine + second * sine
        self.tangent = second * cosine - first * sine
        along = self.tangent / self.speed
        self.frame = LocalAxes(along, normal.cross(along), normal)
        self.end = self._angle_to(last)
        if member.thick:
            self.coupling = inward(member) / self.speed

    @staticmethod
    def _normal(member: Member, first: Vector, last: Vector) -> Vector:
        field = first.x.field
        if member.normal is not None:
            normal = Vector(*map(field, member.normal))
            if not (normal.dot(first).is_zero() and normal.dot(last).is_zero()):
                raise ModelError(
                    f"The normal of {member.name} is not perpendicular to the plane of the arc.",
                    advice="Correct its `normal=`.",
                )
            return normal.direction()
        if not (normal := first.cross(last)).is_zero():
            return _facing_the_viewer(normal)
        if not first.z.is_zero():
            raise ModelError(
                f"The ends and the center of the arc {member.name} lie in one line, so its "
                "plane is open.",
                advice="Give the normal to its plane, as in `normal=(0, 0, 1)`.",
            )
        return Vector.unit(field, 2)

    def _angle_to(self, spoke: Vector) -> Exact:
        """Return the angle swept to a spoke: more than nothing, and at most a full turn."""
        field = spoke.x.field
        first, second = self._spokes
        cosine, sine = (simplest(spoke.dot(v) / first.dot(first)) for v in (first, second))
        if sine.is_zero():
            return field.pi * (2 if (cosine - 1).is_zero() else 1)
        # An angle that the coordinates were written in is taken to be the one meant.
        used = [field.generators[index] for index in (*cosine.generators(), *sine.generators())]
        named = list(
            {g.argument.key(): g.argument for g in used if g.kind in ("sin", "cos")}.values()
        )
        guesses = [angle * count for angle in named[:4] for count in (1, -1, 2, -2, 3, 4)]
        guesses += [a * i + b * j for a, b in pairwise(named[:2]) for i in (1, -1) for j in (1, -1)]
        for guess in guesses:
            for quarters in range(5):
                angle = guess + field.pi * fmpq(quarters, 2)
                turn = trigonometry.cos_and_sin(angle)
                matches = (turn[0] - cosine).is_zero() and (turn[1] - sine).is_zero()
                if matches and all(map(field.order.take_positive, (angle, 2 * field.pi - angle))):
                    return angle
        angle = field.pi - 2 * trigonometry.inverse("atan", simplest((1 + cosine) / sine))
        for gap in (angle, 2 * field.pi - angle):
            field.order.take_positive(gap)
        return angle

    def basic_forces(self, spatial: bool) -> list[ConjugatePair]:
        return self._actions_at(-self._spokes[0], self._spokes, spatial)

    def _turning_points(self, across: Vector) -> list[Exact]:
        pi = self.end.field.pi
        first = self._angle_to(across * self.speed)
        return [first + pi * turns for turns in (-1, 0, 1)]


class Parabola(_PlaneCurve):
    """A parabolic axis with a vertical line of symmetry. Its coordinate is horizontal."""

    extent = "span"

    def __init__(self, member: Member, chord: Vector) -> None:
        field = chord.x.field
        x = self.coordinate = field.variable("x")
        level = Vector(chord.x, field.zero, chord.z)
        up = Vector.unit(field, 1)
        if level.is_zero():
            raise ModelError(
                f"The ends of the parabola {member.name} stand one above the other.",
                advice="Move one of its ends sideways.",
            )
        self.chord = chord
        self.end = level.length()
        share = x / self.end
        self.point = chord * share + up * (4 * field(member.rise) * share * (1 - share))
        self.tangent = self.point.map(lambda part: derivative(part, x))
        self.speed = root(1 + self.tangent.y**2)
        self.bending_factor = self.speed if member.secant else 1
        along = self.tangent / self.speed
        normal = _facing_the_viewer(level.cross(up))
        self.frame = LocalAxes(along, normal.cross(along), normal)

    def basic_forces(self, spatial: bool) -> list[ConjugatePair]:
        field = self.end.field
        return self._actions_at(Vector.zero(field), (self.chord, Vector.unit(field, 1)), spatial)

    def _turning_points(self, across: Vector) -> list[Exact]:
        start, growth = self.tangent.dot(across).coefficients(self.coordinate.index)
        return [-start / growth]
