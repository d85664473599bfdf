"""A sheet to draw a structure on."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise, product

from energymethods.algebra.numeric.floating import Numbers
from energymethods.drawing.labels import WantedLabel, labelled
from energymethods.model.geometry.centreline import Centreline
from energymethods.model.geometry.centreline import Point as Place
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import has_decimals
from energymethods.report.content.figures import BLACK, Dot, Figure, Point, Stroke
from energymethods.report.notation.latex_notation import Latex

LARGE = 10.5 + 4.6j
MEDIUM = 7.5 + 3.8j
SMALL = 4.8 + 2.7j  # cm, for the members alone
_APART = 0.5  # cm, between parts that stand side by side
_CELL = 0.12


def flat(vector: Iterable[float]) -> Point:
    """Project onto the page. The z axis points to the lower left, at half its length."""
    x, y, z = vector
    return complex(x - 0.45 * z, y - 0.32 * z)


def unit(direction: Point) -> Point:
    return direction / abs(direction) if abs(direction) > 1e-9 else 0j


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

    def __init__(
        self,
        structure: Structure,
        number: Numbers,
        room: Point = LARGE,
        focus: Collection[str] = (),
    ) -> None:
        """If only some members are to be drawn, they are the `focus`, which fills the `room`."""
        self.structure = structure
        self.arrows = list[Point]()  # the middle of each force that has been drawn
        self.number = number
        self.is_large = room == LARGE
        self.lines = {n: Centreline(structure, m, number) for n, m in structure.members.items()}
        places = {n: flat(map(number, node.position)) for n, node in structure.nodes.items()}
        curved = (line for line in self.lines.values() if not line.member.is_straight)
        points = [
            *places.values(),
            *(flat(c.at(c.end * i / 16).point) for c in curved for i in range(16)),
        ]
        if focus:
            own = (self.lines[name] for name in focus)
            points = [flat(line.at(line.end * i / 8).point) for line in own for i in range(9)]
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
        self._wanted = list[WantedLabel]()
        self._taken = set[tuple[int, int]]()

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
        self._wanted.append(WantedLabel(near, text, unit(side) or 1j, colour))

    @contextmanager
    def labelling(self, is_on: bool) -> Iterator[None]:
        """Drop the labels asked for inside, unless `is_on`."""
        count = len(self._wanted)
        yield
        if not is_on:
            del self._wanted[count:]

    def figure(self, write: Latex | None = None) -> Figure:
        write = write or Latex({}, has_decimals(self.structure), 4)
        return labelled(self._strokes, self._dots, self._wanted, write)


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
