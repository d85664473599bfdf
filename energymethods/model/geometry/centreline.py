"""The shape of a member in floating point, for pictures and for finite elements."""

import math
from typing import NamedTuple

from energymethods.algebra.numeric.floating import Numbers
from energymethods.errors import ModelError
from energymethods.model.parts.records import Member
from energymethods.model.structure.structure import Structure

Point = tuple[float, float, float]
_Y = (0.0, 1.0, 0.0)
_Z = (0.0, 0.0, 1.0)
_CLOSE = 1e-11


class Station(NamedTuple):
    """A point of the axis, the local axes there, and the length per unit of the coordinate."""

    point: Point
    x: Point
    y: Point
    z: Point
    speed: float


def linear_combination(*terms: tuple[float, Point]) -> Point:
    """Return a sum of vectors, each times its factor."""
    x, y, z = (sum(factor * vector[i] for factor, vector in terms) for i in range(3))
    return x, y, z


def cross(a: Point, b: Point) -> Point:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _unit(vector: Point) -> Point:
    return linear_combination((1 / math.hypot(*vector), vector))


def _facing(normal: Point) -> Point:
    """Return the unit normal whose last non-zero component is positive, so that it faces the
    viewer.
    """
    unit = _unit(normal)
    return linear_combination(
        (math.copysign(1, next(c for c in reversed(unit) if abs(c) > _CLOSE)), unit)
    )


class Centreline:
    """The axis of one member. `at(s)` gives its station at any coordinate from 0 to `end`."""

    def __init__(self, structure: Structure, member: Member, number: Numbers) -> None:
        def point(given: tuple[object, ...]) -> Point:
            x, y, z = map(number, given)
            return x, y, z

        self.member = member
        self.start, last = (point(structure.nodes[n].position) for n in (member.start, member.end))
        self._chord = chord = linear_combination((1, last), (-1, self.start))
        if member.center is not None:
            self._circle(
                point(member.center), last, point(member.normal) if member.normal else None
            )
            return
        level = chord if member.is_straight else (chord[0], 0.0, chord[2])
        self.end = math.hypot(*level)
        if self.end <= 1e-14 * math.hypot(*last):
            raise ModelError(
                f"{member.name} has zero length at these values.", advice="Move one of its ends."
            )
        if member.rise is not None:
            self._rise = number(member.rise)
            self._normal = _facing(cross(level, _Y))
            return
        up = point(member.up) if member.up else cross(_Z, chord)
        up = _Y if not member.up and math.hypot(*up) < _CLOSE * self.end else up
        normal = cross(chord, up)
        if math.hypot(*normal) <= _CLOSE * self.end * math.hypot(*up):
            raise ModelError(
                f"The direction `up` of {member.name} lies along the member.",
                advice="Give a direction across the member, such as `up=(0, 1, 0)`.",
            )
        self._rise = 0.0
        self._normal = _unit(normal)

    def _circle(self, center: Point, last: Point, normal: Point | None) -> None:
        first = linear_combination((1, self.start), (-1, center))
        last = linear_combination((1, last), (-1, center))
        radius = math.hypot(*first)
        name = self.member.name
        if not abs(math.hypot(*last) - radius) < 1e-9 * radius:
            raise ModelError(
                f"The ends of the arc {name} do not lie on one circle about its center.",
                advice="Move the center, so that both ends are equally far from it.",
            )
        spanned = cross(first, last)
        if normal is None:
            normal = _facing(spanned) if math.hypot(*spanned) > _CLOSE * radius**2 else _Z
        self._normal = _unit(normal)
        if max(abs(_dot(self._normal, spoke)) for spoke in (first, last)) > 1e-9 * radius:
            raise ModelError(
                f"The arc {name} has no normal that is perpendicular to its plane.",
                advice="Give that direction, as in `normal=(0, 0, 1)`.",
            )
        second = linear_combination(
            (-1 if self.member.clockwise else 1, cross(self._normal, first))
        )
        self._spokes = (center, first, second)
        angle = math.atan2(_dot(last, second), _dot(last, first))
        self.end = angle if angle > _CLOSE else angle + 2 * math.pi

    def at(self, s: float) -> Station:
        if self.member.center is not None:
            center, first, second = self._spokes
            cosine = math.cos(s)
            sine = math.sin(s)
            point = linear_combination((1, center), (cosine, first), (sine, second))
            tangent = linear_combination((-sine, first), (cosine, second))
        else:
            share = s / self.end
            rise = 4 * self._rise
            point = linear_combination(
                (1, self.start), (share, self._chord), (rise * share * (1 - share), _Y)
            )
            tangent = linear_combination(
                (1 / self.end, self._chord), (rise * (1 - 2 * share) / self.end, _Y)
            )
        along = _unit(tangent)
        return Station(point, along, cross(self._normal, along), self._normal, math.hypot(*tangent))

    def passes(self, point: Point, close: float) -> bool:
        """Tell whether a point lies on a curved member, and on neither of its ends."""
        if self.member.center is not None:
            center, first, second = self._spokes
            spoke = linear_combination((1, point), (-1, center))
            s = math.atan2(_dot(spoke, second), _dot(spoke, first)) % (2 * math.pi)
        else:
            level = (self._chord[0], 0.0, self._chord[2])
            s = _dot(linear_combination((1, point), (-1, self.start)), level) / self.end
        return 1e-9 < s / self.end < 1 - 1e-9 and math.dist(self.at(s).point, point) <= close

    def place(self, at: float, given: object) -> float:
        """Check that a position lies on the member."""
        if not -1e-9 <= at / self.end <= 1 + 1e-9:
            raise ModelError(
                f"{given} is {at:.6g}, which lies outside {self.member.name}, whose "
                f"coordinate ends at {self.end:.6g}.",
                advice=f"Give a position between 0 and {self.end:.6g}.",
            )
        return min(max(at, 0.0), self.end)
