"""A line drawing as data, for TikZ and for Matplotlib to render alike. Lengths are centimetres."""

from typing import NamedTuple

from energymethods.report.steps import Prose

Point = complex
"""x + iy, which makes turning and scaling one multiplication."""


class Stroke(NamedTuple):
    """A polyline. Styles: "beam", "bar", "thin", "arrow", "load", "load line" and "faint"."""

    points: tuple[Point, ...]
    style: str = "thin"


class Dot(NamedTuple):
    """A small circle: open for a hinge or a roller, filled for a node or a mass."""

    at: Point
    radius: float
    filled: bool = False


class Label(NamedTuple):
    """Text centred on a point."""

    at: Point
    text: Prose
    is_load: bool = False


class Figure(NamedTuple):
    strokes: tuple[Stroke, ...]
    dots: tuple[Dot, ...]
    labels: tuple[Label, ...]
