"""A small graph of some functions of one variable, with no scale."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from energymethods.drawing.labels import WantedLabel, labelled
from energymethods.report.content.figures import BLACK, BLUE, Figure, Prose, Stroke
from energymethods.report.notation.latex_notation import Latex

_WIDTH = 5.5
_HEIGHT = 2.4
_STEPS = 60


class Graph(NamedTuple):
    function: Callable[[float], float]
    label: Prose
    style: str = "shape"


def graph(
    curves: Sequence[Graph],
    ends: tuple[float, float],
    names: Sequence[sympy.Expr],
    is_one_scale: bool,
) -> Figure:
    """`names` are those of the variable and of its two ends."""
    shares = [min(max(n / _STEPS, 1e-9), 1 - 1e-9) for n in range(_STEPS + 1)]
    places = [ends[0] + (ends[1] - ends[0]) * share for share in shares]
    rows = [[v if abs(v) < 1e300 else 0.0 for v in map(each.function, places)] for each in curves]
    sizes = [max(map(abs, row)) or 1.0 for row in rows]
    rows = [
        [value / (max(sizes) if is_one_scale else size) for value in row]
        for row, size in zip(rows, sizes, strict=True)
    ]
    low = min(0, *map(min, rows))
    high = max(0, *map(max, rows))
    scale = _HEIGHT / ((high - low) or 1)
    strokes = [
        Stroke((0j, _WIDTH + 0.5 + 0j), "arrow"),
        *(Stroke((x + 1j * low * scale, x + 1j * high * scale), "faint") for x in (0, _WIDTH)),
    ]
    under = 1j * low * scale
    marks = zip(names, (_WIDTH + 0.5, under, _WIDTH + under), (1, -1j, -1j), strict=True)
    wanted = [WantedLabel(at, (name,), side, BLACK) for name, at, side in marks]
    for curve, row in zip(curves, rows, strict=True):
        points = [complex(_WIDTH * s, value * scale) for s, value in zip(shares, row, strict=True)]
        strokes.append(Stroke(tuple(points), curve.style))
    for curve, own in zip(curves, strokes[3:], strict=True):
        # A curve is labelled where it is furthest from the other curves and from the axis.
        others = [p for stroke in strokes[3:] if stroke is not own for p in stroke.points[::2]]
        others += [complex(p.real) for p in own.points[::4]]
        at = max(own.points[6:-6:3], key=lambda p: min(abs(p - other) for other in others))
        wanted += [WantedLabel(at, curve.label, 1j, BLUE)] if curve.label else []
    return labelled(strokes, (), wanted, Latex({}))
