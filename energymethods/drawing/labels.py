"""Places the labels of a figure so that none touches another label or a line.

Each label asks to stand beside a point, on a preferred side. Places round that point are tried from
the nearest outwards, and the first that is clear is taken. A label that ends up far from its point
gets a thin leader line, so that it cannot be taken for its neighbour's.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from energymethods.report.content.figures import PENS, Dot, Figure, Label, Point, Prose, Stroke
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.writers.layout import width

_LETTER = 0.185  # cm, the width of an average letter
_CLEARANCE = 0.09  # cm
_CELL = 0.5  # cm, of the grid that finds the lines near a place
_LEADER_FROM = 0.6  # cm
_GAPS = (0.08, 0.16, 0.28, 0.42, 0.6, 0.85, 1.2, 1.7, 2.4, 3.5, 5.0, 8.0)
# Each is a gap, and a turn from the preferred side in sixteenths of a circle.
_TRIALS = sorted(product(_GAPS, range(-7, 9)), key=lambda trial: trial[0] + 0.04 * abs(trial[1]))


class WantedLabel(NamedTuple):
    near: Point
    text: Prose
    side: Point
    colour: str


def half_size(text: Prose, write: Latex) -> Point:
    """Estimate half the width and half the height of a label."""
    formulas = [write(part) for part in text if not isinstance(part, str)]
    letters = sum(
        len(part) + 0.4 * sum(map(str.isupper, part)) for part in text if isinstance(part, str)
    )
    letters += sum(max(width(each), 1.3) + 0.25 * sum(map(str.isupper, each)) for each in formulas)
    is_tall = any(r"\frac" in formula for formula in formulas)
    is_deep = any(mark in formula for formula in formulas for mark in "_^")
    return complex(letters * _LETTER / 2, 0.27 if is_tall else 0.19 if is_deep else 0.15)


def labelled(
    strokes: Sequence[Stroke], dots: Sequence[Dot], wanted: Sequence[WantedLabel], write: Latex
) -> Figure:
    """Return a figure with its labels placed. Short labels, such as names, choose first."""
    sheet = _Sheet(strokes, dots)
    sizes = [half_size(each.text, write) for each in wanted]
    placed = {}
    for number in sorted(range(len(wanted)), key=lambda n: round(sizes[n].real / 0.4)):
        placed[number] = sheet.place(wanted[number], sizes[number])
    return Figure((*strokes, *sheet.leaders), tuple(dots), tuple(placed[n] for n in sorted(placed)))


class _Sheet:
    def __init__(self, strokes: Sequence[Stroke], dots: Sequence[Dot]) -> None:
        self.leaders = list[Stroke]()
        self._labels = list[tuple[Point, Point]]()  # the middle and the half size of each
        self._dots = [(dot.at, complex(dot.radius, dot.radius)) for dot in dots]
        self._lines = defaultdict[tuple[int, int], list[tuple[Point, Point]]](list)
        for points, style in strokes:
            for start, end in pairwise((*points, points[0]) if PENS[style].is_filled else points):
                self._add_line(start, end)

    def _add_line(self, start: Point, end: Point) -> None:
        steps = int(abs(end - start) / _CELL) + 1
        for step in range(steps):
            middle = start + (end - start) * (step + 0.5) / steps
            reach = (end - start) / steps / 2
            for cell in _cells(middle, complex(abs(reach.real), abs(reach.imag))):
                self._lines[cell].append((start, end))

    def place(self, wanted: WantedLabel, half: Point) -> Label:
        room = half + _CLEARANCE * (1 + 1j)
        for gap, turn in _TRIALS:
            way = wanted.side * cmath.exp(0.125j * cmath.pi * turn)
            reach = min(half.real / (abs(way.real) + 1e-9), half.imag / (abs(way.imag) + 1e-9))
            at = wanted.near + way * (reach + gap)
            leader = (
                (wanted.near, wanted.near + way * (gap - 2 * _CLEARANCE))
                if gap >= _LEADER_FROM
                else None
            )
            if self._is_clear(at, room) and not (
                leader and any(crosses(*leader, *each) for each in (*self._labels, (at, room)))
            ):
                break
        if leader:
            self.leaders.append(Stroke(leader, "faint"))
            self._add_line(*leader)
        self._labels.append((at, half))
        return Label(at, wanted.text, wanted.colour, half)

    def _is_clear(self, at: Point, half: Point) -> bool:
        for other, size in (*self._labels, *self._dots):
            if (
                abs((at - other).real) < (half + size).real
                and abs((at - other).imag) < (half + size).imag
            ):
                return False
        near = (line for cell in _cells(at, half) for line in self._lines.get(cell, ()))
        return not any(crosses(*line, at, half) for line in near)


def _cells(middle: Point, half: Point) -> Iterator[tuple[int, int]]:
    low = (middle - half) / _CELL
    high = (middle + half) / _CELL
    columns = range(math.floor(low.real), math.floor(high.real) + 1)
    return product(columns, range(math.floor(low.imag), math.floor(high.imag) + 1))


def crosses(start: Point, end: Point, middle: Point, half: Point) -> bool:
    """Tell whether a straight line passes through a box, by the separating axis theorem."""
    offset = (start + end) / 2 - middle
    reach = (end - start) / 2
    if abs(offset.real) >= half.real + abs(reach.real) or abs(offset.imag) >= half.imag + abs(
        reach.imag
    ):
        return False
    across = abs(offset.real * reach.imag - offset.imag * reach.real)
    return across <= half.real * abs(reach.imag) + half.imag * abs(reach.real)
