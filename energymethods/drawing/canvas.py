"""A sheet to draw a structure on, which finds a free spot for each label."""

import cmath
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise, product

import sympy

from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.algebra.numeric.floating import Numbers
from energymethods.model.geometry.centreline import Centreline
from energymethods.model.geometry.centreline import Point as Place
from energymethods.model.structure.structure import Structure
from energymethods.report.content.figures import BLACK, Dot, Figure, Label, Point, Stroke
from energymethods.report.content.steps import Prose
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.writers.layout import width

LARGE = 10.5 + 4.6j
MEDIUM = 7.5 + 3.8j
SMALL = 4.8 + 2.7j  # cm, for the members alone
_APART = 0.5  # cm, between parts that stand side by side
_CELL = 0.12
_LETTER = 0.19  # cm


def flat(vector: Iterable[float]) -> Point:
    """Project onto the page. The z axis points to the lower left, at half its length."""
    x, y, z = vector
    return complex(x - 0.45 * z, y - 0.32 * z)


def unit(direction: Point) -> Point:
    return direction / abs(direction) if abs(direction) > 1e-9 else 0j


def as_typed(value: sympy.Expr) -> sympy.Expr | str:
    """Show a number as a decimal, if a short one gives it exactly or its fraction is long."""
    if not value.is_Rational or value.q == 1:
        return value
    if 10**6 % value.q == 0:
        return decimal_text(value, 12)
    return decimal_text(value, 5) if value.q > 99 else value


def apart(number: int, count: int, along: Point) -> Point:
    """Return how far to set aside one of several parts that lie on one line."""
    along = unit(along)
    return (
        1j
        * (along if (along.real, along.imag) > (0, 0) else -along)
        * _APART
        * (number - (count - 1) / 2)
    )


class Canvas:
    """`released` reactions are left undrawn. A free body has only some `nodes` and `spans`."""

    def __init__(self, structure: Structure, number: Numbers, room: Point = LARGE) -> None:
        self.structure = structure
        self.number = number
        self.is_large = room == LARGE
        self.lines = {n: Centreline(structure, m, number) for n, m in structure.members.items()}
        places = {n: flat(map(number, node.position)) for n, node in structure.nodes.items()}
        curved = (line for line in self.lines.values() if not line.member.is_straight)
        points = [
            *places.values(),
            *(flat(c.at(c.end * i / 16).point) for c in curved for i in range(16)),
        ]
        xs = [p.real for p in points]
        ys = [p.imag for p in points]
        self._origin = complex(min(xs), min(ys))
        span = max(xs) - min(xs)
        rise = max(ys) - min(ys)
        self.scale = 1 / (max(span / room.real, rise / room.imag) or 1)
        self.size = complex(span, rise) * self.scale
        self.nodes = {name: (place - self._origin) * self.scale for name, place in places.items()}
        self.spans = {name: (0.0, line.end) for name, line in self.lines.items()}
        self.shown = set(self.nodes)
        self.released = set[tuple[str, int]]()
        self.side_by_side = self._side_by_side()
        self._aside = {
            name: apart(number, len(parts), self.nodes[second] - self.nodes[first])
            for (first, second), parts in self.side_by_side.items()
            for number, name in enumerate(parts)
        }
        self._strokes = list[Stroke]()
        self._dots = list[Dot]()
        self._wanted: list[tuple[Point, Prose, Point, str]] = []
        self._taken = set[tuple[int, int]]()
        self._lettered = set[tuple[int, int]]()

    def _side_by_side(self) -> dict[tuple[str, str], list[str | int]]:
        """List the straight members, by name, and the springs, by number, between two nodes."""
        found = defaultdict[tuple[str, str], list[str | int]](list)
        for member in (m for m in self.structure.members.values() if m.is_straight):
            found[min(member.start, member.end), max(member.start, member.end)].append(member.name)
        for number, spring in enumerate(self.structure.springs):
            if spring.to is not None and min(spring.stiffnesses()) < 3:
                found[min(spring.node, spring.to), max(spring.node, spring.to)].append(number)
        return {ends: parts for ends, parts in found.items() if len(parts) > 1}

    def aside(self, part: str | int) -> Point:
        return self._aside.get(part, 0j)

    def at(self, place: Place) -> Point:
        return (flat(place) - self._origin) * self.scale

    def on(self, member: str, position: float) -> Point:
        return self.at(self.lines[member].at(position).point) + self.aside(member)

    def stations(
        self, member: str, low: float = 0.0, high: float | None = None, count: int = 0
    ) -> list[float]:
        """Return even steps along a member: by default, enough to draw it."""
        line = self.lines[member]
        high = line.end if high is None else high
        count = count or (
            1
            if line.member.is_straight
            else max(6, round(9 * abs(high - low)))
            if line.member.center
            else 24
        )
        return [low + (high - low) * i / count for i in range(count + 1)]

    def away_from_members(self, node: str) -> Point:
        """Return the direction in which a node's members leave it the most room, or zero."""
        toward = 0j
        for name, line in self.lines.items():
            for end, share in ((line.member.start, 0.01), (line.member.end, 0.99)):
                if end == node:
                    toward += unit(self.on(name, share * line.end) - self.nodes[node])
        return -unit(toward) if abs(toward) > 0.1 else 0j

    def stroke(self, style: str, *points: Point) -> None:
        self._strokes.append(Stroke(points, style))
        self._taken.update(_cells_along(points))

    def dot(self, at: Point, radius: float, filled: bool = False) -> None:
        self._dots.append(Dot(at, radius, filled))
        self._taken.update(_cells_under(at, complex(radius, radius)))

    def crowding(self, *points: Point) -> int:
        return len(self._taken.intersection(_cells_along(points)))

    def corner(self) -> Point:
        """Return the lower left corner of what is drawn so far."""
        return (
            complex(*(min(axis) for axis in zip(*self._taken, strict=True))) * _CELL
            if self._taken
            else 0j
        )

    def label(self, near: Point, *text: object, side: Point = 1j, colour: str = BLACK) -> None:
        """Ask for a label beside a point, on `side` if there is room. It is placed at the end."""
        self._wanted.append((near, text, unit(side) or 1j, colour))

    @contextmanager
    def labelling(self, is_on: bool) -> Iterator[None]:
        """Drop the labels asked for inside, unless `is_on`."""
        count = len(self._wanted)
        yield
        if not is_on:
            del self._wanted[count:]

    def figure(self, write: Latex | None = None) -> Figure:
        write = write or Latex({})
        labels = []
        for near, text, side, colour in self._wanted:
            formulas = [write(part) for part in text if not isinstance(part, str)]
            letters = sum(1.0 * len(part) + 0.3 for part in text if isinstance(part, str))
            letters += sum(max(width(formula), 1.3) for formula in formulas)
            is_tall = any(r"\frac" in formula for formula in formulas)
            half = complex(letters * _LETTER / 2, 0.25 if is_tall else 0.16)
            at = self._free_spot(near, side, half)
            self._lettered.update(_cells_under(at, half))
            self._taken |= self._lettered
            labels.append(Label(at, text, colour, half))
        return Figure(tuple(self._strokes), tuple(self._dots), tuple(labels))

    def _free_spot(self, near: Point, side: Point, half: Point) -> Point:
        best = (float("inf"), near)
        for gap in (0.12, 0.28, 0.5):
            for turn in (0, 1, -1, 4, 2, -2, 3, -3):
                way = side * cmath.exp(0.25j * cmath.pi * turn)
                reach = min(half.real / (abs(way.real) + 1e-9), half.imag / (abs(way.imag) + 1e-9))
                at = near + way * (reach + gap * (1 + abs(way.real * way.imag)))
                cells = self._taken.intersection(_cells_under(at, half))
                clashes = len(cells) + 99 * len(cells & self._lettered)
                if not clashes and gap < 0.2:
                    return at
                # A label that strays is taken for its neighbour's, which is worse than a crossing.
                best = min(best, (clashes + 14 * gap, at), key=lambda pair: pair[0])
        return best[1]


def _cells_along(points: Iterable[Point]) -> Iterator[tuple[int, int]]:
    for start, end in pairwise(points):
        count = int(abs(end - start) / _CELL) + 1
        for step in range(count + 1):
            point = (start + (end - start) * step / count) / _CELL
            yield round(point.real), round(point.imag)


def _cells_under(middle: Point, half: Point) -> Iterator[tuple[int, int]]:
    low = (middle - half) / _CELL
    high = (middle + half) / _CELL
    columns = range(round(low.real), round(high.real) + 1)
    return product(columns, range(round(low.imag), round(high.imag) + 1))
