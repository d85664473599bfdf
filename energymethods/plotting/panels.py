"""Renders line drawings with Matplotlib. It is imported only to draw."""

import textwrap
from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.mathtext import MathTextParser
from matplotlib.patches import Circle

from energymethods.plotting.charts import Picture, literal
from energymethods.report.content.figures import PENS, Figure, Panel, arrowhead
from energymethods.report.content.steps import Prose
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.notation.text_notation import Text

_INCH = 2.54 / 1.25  # of the drawing's centimetres
_MARGIN = 0.6 + 0.3j


def sheet(title: str, panels: Sequence[Panel], caption: str, ranks: Mapping[str, int]) -> Picture:
    """Set panels at one scale: one above the other if they are wide, and else two abreast."""
    boxes = [_box(panel.figure) for panel in panels]
    left = min(low.real for low, _ in boxes)
    right = max(high.real for _, high in boxes)
    heights = [(high - low).imag + 0.6 for low, high in boxes]
    across = 2 if len(panels) > 2 and sum(heights) > 1.6 * (right - left) else 1
    rows = [max(heights[i : i + across]) for i in range(0, len(panels), across)]
    width = max((right - left) * across, 9.0)
    notes = textwrap.wrap(caption, int(width * 7.5))
    height = sum(rows) + 0.9 + 0.35 * len(notes)
    # The drawings have the colours of a printed page, so they stand on white in any style.
    picture = Picture(figsize=(width / _INCH, height / _INCH), dpi=130, facecolor="white")
    picture.suptitle(
        literal(textwrap.shorten(title, int(width * 5), placeholder="...")),
        y=1 - 0.25 / height,
        fontsize=11,
        fontweight="bold",
        color="black",
    )
    picture.text(
        0.5,
        0.15 / height,
        "\n".join(map(literal, notes)),
        ha="center",
        va="bottom",
        fontsize=7,
        color="0.35",
    )
    for number, (panel, (low, high)) in enumerate(zip(panels, boxes, strict=True)):
        row, column = divmod(number, across)
        tall = rows[row] - 0.6
        bottom = height - 0.8 - sum(rows[: row + 1])
        axes = picture.add_axes((column / across, bottom / height, 1 / across, tall / height))
        middle = complex((left + right) / 2, (low + high).imag / 2)
        axes.set_xlim(middle.real - width / across / 2, middle.real + width / across / 2)
        axes.set_ylim(middle.imag - tall / 2, middle.imag + tall / 2)
        axes.set_axis_off()
        axes.set_title(_lettered(panel.caption, ranks), fontsize=9, pad=0, color="black")
        _draw(axes, panel.figure, ranks)
    return picture


def _box(figure: Figure) -> tuple[complex, complex]:
    low, high = figure.corners()
    return low - _MARGIN, high + _MARGIN


def _draw(axes: Axes, figure: Figure, ranks: Mapping[str, int]) -> None:
    for points, style in figure.strokes:
        pen = PENS[style]
        xs = [p.real for p in points]
        ys = [p.imag for p in points]
        colour = pen.colour
        width = 1.15 * pen.width
        if pen.is_filled:
            axes.fill(xs, ys, facecolor=(colour, 0.2), edgecolor=colour, linewidth=width)
            continue
        if pen.is_arrow:
            head = arrowhead(points)
            axes.fill([p.real for p in head], [p.imag for p in head], color=colour, linewidth=0)
        dashes = "--" if pen.is_dashed else "-"
        axes.plot(xs, ys, dashes, color=colour, linewidth=width, solid_capstyle="round")
    for at, radius, filled in figure.dots:
        axes.add_patch(
            Circle(
                (at.real, at.imag),
                radius,
                facecolor="black" if filled else "white",
                edgecolor="black",
                linewidth=0.6,
                zorder=3,
            )
        )
    for at, text, colour, _ in figure.labels:
        lettered = _lettered(text, ranks)
        axes.text(
            at.real,
            at.imag,
            lettered,
            ha="center",
            va="center",
            fontsize=12.5 if r"\frac" in lettered else 10,
            color=colour,
            math_fontfamily="cm",
        )


def _lettered(text: Prose, ranks: Mapping[str, int]) -> str:
    """Set mathematics with Matplotlib's own typesetter, or as plain text where that cannot."""
    write = Latex(ranks)
    whole = "".join(literal(part) if isinstance(part, str) else f"${write(part)}$" for part in text)
    try:
        if not all(isinstance(part, str) for part in text):
            MathTextParser("path").parse(whole)
    except ValueError:
        return literal(
            "".join(part if isinstance(part, str) else Text(ranks)(part) for part in text)
        )
    return whole
