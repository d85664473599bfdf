"""Writes a figure in SVG. Its labels are plain text and lines, which any viewer can show."""

import html
from collections.abc import Callable, Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from energymethods.report.content.figures import PENS, Figure, Label, Point, Prose, arrowhead
from energymethods.report.notation import mathml
from energymethods.report.notation.lettering import printable
from energymethods.report.writers.blocks import Words

_PIXELS = 42
_POINT = 0.0353
_MARGIN = 0.2 + 0.15j  # per cm; cm; cm
_TYPE = 0.37  # cm
_FONTS = "'Times New Roman', 'Liberation Serif', Times, serif"
_NARROW = "iljtfrI().,'′[]| "
_WIDE = "mwMW"


class _Glyphs(NamedTuple):
    """Text, by the middle of its baseline."""

    at: Point
    size: float
    text: str
    is_italic: bool


class _Box(NamedTuple):
    """Some type that starts at the origin, in units of its size."""

    width: float
    glyphs: tuple[_Glyphs, ...] = ()
    rules: tuple[tuple[Point, ...], ...] = ()

    def moved(self, by: Point, scale: float = 1) -> "_Box":
        glyphs = (g._replace(at=g.at * scale + by, size=g.size * scale) for g in self.glyphs)
        rules = (tuple(point * scale + by for point in rule) for rule in self.rules)
        return _Box(self.width * scale + by.real, tuple(glyphs), tuple(rules))


def svg(figure: Figure, words: Callable[[Prose], Words]) -> str:
    low, high = figure.corners()
    low, high = low - _MARGIN, high + _MARGIN
    size = (high - low) * _PIXELS

    def place(point: Point) -> tuple[str, str]:
        x = point.real - low.real
        y = high.imag - point.imag
        return f"{x * _PIXELS:.1f}", f"{y * _PIXELS:.1f}"

    def line(points: Iterable[Point], colour: str, width: float, more: str = "") -> str:
        listed = " ".join(",".join(place(point)) for point in points)
        thickness = f"{width * _POINT * _PIXELS:.2f}"
        return f'<polyline points="{listed}" stroke="{colour}" stroke-width="{thickness}"{more}/>'

    marks = []
    for points, style in figure.strokes:
        pen = PENS[style]
        more = ' stroke-dasharray="5 4"' if pen.is_dashed else ""
        more += f' fill="{pen.colour}" fill-opacity="0.2"' if pen.is_filled else ""
        marks.append(line(points, pen.colour, pen.width, more))
        if pen.is_arrow:
            marks.append(line(arrowhead(points), pen.colour, 0, f' fill="{pen.colour}"'))
    for at, radius, filled in figure.dots:
        x, y = place(at)
        marks.append(
            f'<circle cx="{x}" cy="{y}" r="{radius * _PIXELS:.1f}" stroke="#000" '
            f'stroke-width="0.7" fill="{"#000" if filled else "#fff"}"/>'
        )
    for label in figure.labels:
        box = _lettered(label, words)
        marks += [line(rule, label.colour, 0.4) for rule in box.rules]
        for at, height, text, is_italic in box.glyphs:
            x, y = place(at)
            slant = ' font-style="italic"' if is_italic else ""
            marks.append(
                f'<text x="{x}" y="{y}" font-size="{height * _PIXELS:.1f}" fill="{label.colour}"'
                f"{slant}>{html.escape(printable(text))}</text>"
            )
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{size.real:.0f}" '
        f'height="{size.imag:.0f}" viewBox="0 0 {size.real:.0f} {size.imag:.0f}" fill="none" '
        f'stroke-linecap="round" stroke-linejoin="round" font-family="{_FONTS}" '
        'text-anchor="middle"><rect width="100%" height="100%" fill="#fff"/>'
    )
    return "".join([opening, *marks, "</svg>"])


def _lettered(label: Label, words: Callable[[Prose], Words]) -> _Box:
    parts = words(label.text)
    box = _row(_type(p) if isinstance(p, str) else _set(mathml.tree(p.latex)) for p in parts)
    return box.moved(label.at - complex(box.width / 2, 0.28) * _TYPE, _TYPE)


def _type(text: str, is_italic: bool = False, air: float = 0.0) -> _Box:
    sizes = (
        0.31 if c in _NARROW else 0.8 if c in _WIDE else 0.5 + 0.15 * c.isupper() for c in text
    )
    width = sum(sizes) + 2 * air
    shift = 0.15 * (text.startswith(" ") - text.endswith(" "))
    return _Box(width, (_Glyphs(width / 2 + shift, 1, text.strip(), is_italic),))


def _together(*boxes: _Box) -> _Box:
    return _Box(
        max((box.width for box in boxes), default=0),
        tuple(glyphs for box in boxes for glyphs in box.glyphs),
        tuple(rule for box in boxes for rule in box.rules),
    )


def _row(boxes: Iterable[_Box]) -> _Box:
    whole = _Box(0)
    for box in boxes:
        whole = _together(whole, box.moved(whole.width))
    return whole


def _set(element: Element) -> _Box:
    """Set the little of MathML that a label needs."""
    tag = element.tag
    parts = [_set(child) for child in element]
    if text := mathml.plain(element.text or ""):
        is_slanted = text != element.text or (
            len(text) == 1 and "mathvariant" not in element.attrib
        )
        is_italic = tag == "mi" and is_slanted and text.isalpha()
        return _type(text, is_italic, air=0.15 * (text in ("+", "−", "=")))
    if tag == "mspace":
        return _Box(0.15)
    if tag == "mfrac":
        width = 0.8 * max(part.width for part in parts) + 0.15
        top, bottom = (
            part.moved(complex((width - 0.8 * part.width) / 2, height), 0.8)
            for part, height in zip(parts, (0.48, -0.47), strict=True)
        )
        return _together(top, bottom, _Box(width + 0.05, (), ((0.27j, width + 0.27j),)))
    if tag in ("msub", "msup", "msubsup"):
        base, *scripts = parts
        heights = {"msub": [-0.2], "msup": [0.38]}.get(tag, [-0.25, 0.38])
        pairs = zip(scripts, heights, strict=True)
        return _together(base, *(s.moved(complex(base.width + 0.04, h), 0.7) for s, h in pairs))
    if tag == "mover":
        base, mark = parts
        if mark.glyphs[0].text in "^ˆ":
            return _together(base, mark.moved(complex(base.width / 2 - 0.1, 0.25), 0.9))
        height = 0.8j if any(each.text.isupper() for each in base.glyphs) else 0.62j
        return _together(base, _Box(0, (), ((height + 0.12, height + base.width),)))
    if tag in ("msqrt", "mroot"):
        inner = (_row(parts) if tag == "msqrt" else parts[0]).moved(0.55)
        sign = (0.05 + 0.3j, 0.15 + 0.36j, 0.3 - 0.08j, 0.5 + 0.82j, inner.width + 0.82j)
        index = [parts[1].moved(0.5j, 0.5)] if tag == "mroot" else []
        return _together(inner, _Box(0, (), (sign,)), *index)
    return _row(parts)
