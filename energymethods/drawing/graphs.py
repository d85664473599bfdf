"""A small graph of some functions of one variable, with no scale."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from energymethods.report.content.figures import BLACK, BLUE, Figure, Label, Prose, Stroke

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
    under = 1j * (low * scale - 0.3)
    marks = zip(names, (_WIDTH + 0.7, under, _WIDTH + under), strict=True)
    labels = [Label(at, (name,), BLACK, 0.3 + 0.2j) for name, at in marks]
    for curve, row in zip(curves, rows, strict=True):
        points = [complex(_WIDTH * s, value * scale) for s, value in zip(shares, row, strict=True)]
        strokes.append(Stroke(tuple(points), curve.style))
    for curve, own in zip(curves, strokes[3:], strict=True):
        others = [p for stroke in strokes[3:] if stroke is not own for p in stroke.points[::2]]
        others += [label.at for label in labels] + [complex(p.real) for p in own.points[::4]]
        at = max(
            (p + side for p in own.points[6:-6:3] for side in (0.32j, -0.32j)),
            key=lambda p: min(
                *(abs(p - other) for other in others), *(3 * abs(p - q) for q in own.points[::2])
            ),
        )
        labels += [Label(at, curve.label, BLUE, 0.3 + 0.2j)] if curve.label else []
    return Figure(tuple(strokes), (), tuple(labels))
