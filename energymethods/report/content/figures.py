"""A line drawing as data, for TikZ, SVG and Matplotlib to render alike. Lengths are centimetres."""

from typing import NamedTuple, TypeAlias

import sympy

Point = complex
"""x + iy, which makes turning and scaling one multiplication."""

Prose: TypeAlias = tuple[str | sympy.Basic, ...]
"""Running text: strings, which every writer escapes, and SymPy objects, set as mathematics."""

BLACK = "#000000"
RED = "#b2182b"
BLUE = "#2166ac"
GREY = "#808080"


class Pen(NamedTuple):
    colour: str
    width: float  # in points
    is_dashed: bool = False
    is_arrow: bool = False
    is_filled: bool = False


PENS = {
    "beam": Pen(BLACK, 1.6),
    "rigid": Pen("#595959", 3.8),
    "bar": Pen(BLACK, 0.9),
    "cable": Pen(BLACK, 0.7, is_dashed=True),
    "thin": Pen(BLACK, 0.5),
    "tie": Pen(GREY, 0.7, is_dashed=True),
    "faint": Pen(GREY, 0.4),
    "arrow": Pen(GREY, 0.4, is_arrow=True),
    "load": Pen(RED, 0.8, is_arrow=True),
    "load line": Pen(RED, 0.6),
    "unknown": Pen(BLUE, 0.8, is_arrow=True),
    "ghost": Pen("#b3b3b3", 1.0),
    "shape": Pen(BLUE, 1.6),
    "graph": Pen(BLUE, 0.8),
    "exact": Pen(BLACK, 0.8, is_dashed=True),
    "positive": Pen(BLUE, 0.7, is_filled=True),
    "negative": Pen(RED, 0.7, is_filled=True),
    "tension": Pen(BLUE, 2.0),
    "compression": Pen(RED, 2.0),
}


class Stroke(NamedTuple):
    """A polyline, in one of the styles of `PENS`."""

    points: tuple[Point, ...]
    style: str = "thin"


class Dot(NamedTuple):
    """A small circle: open for a hinge or a roller, filled for a node or a mass."""

    at: Point
    radius: float
    filled: bool = False


class Label(NamedTuple):
    """Text centred on a point. It reaches about `half` to each side."""

    at: Point
    text: Prose
    colour: str = BLACK
    half: Point = 0j


class Figure(NamedTuple):
    strokes: tuple[Stroke, ...]
    dots: tuple[Dot, ...]
    labels: tuple[Label, ...]

    def corners(self) -> tuple[Point, Point]:
        """Return the lower left and the upper right of all that is drawn."""
        points = [point for stroke in self.strokes for point in stroke.points]
        points += [dot.at + side * dot.radius for dot in self.dots for side in (-1 - 1j, 1 + 1j)]
        points += [label.at + side * label.half for label in self.labels for side in (-1, 1)]
        xs = [p.real for p in points] or [0.0]
        ys = [p.imag for p in points] or [0.0]
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))


class Panel(NamedTuple):
    caption: Prose
    figure: Figure


def arrowhead(points: tuple[Point, ...]) -> tuple[Point, Point, Point]:
    tip = points[-1]
    way = (points[-1] - points[-2]) / (abs(points[-1] - points[-2]) or 1)
    return tip + 0.02 * way, tip + (-0.15 + 0.05j) * way, tip + (-0.15 - 0.05j) * way
