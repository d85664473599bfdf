"""Simple charts, and `Picture`, the Matplotlib figure that every plot returns."""

import io
import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import matplotlib.figure
from matplotlib.colors import to_rgba
from matplotlib.ticker import MaxNLocator

from energymethods.report.notation.lettering import printable
from energymethods.report.writers import saving

FORMATS = (".svg", ".png", ".pdf")


class Picture(matplotlib.figure.Figure):
    """A Matplotlib figure that opens no window until `show`, and shows itself in Jupyter."""

    def _repr_png_(self) -> bytes:
        return _rendered(self, "png")

    def savefig(self, *arguments: Any, **options: Any) -> None:
        # A style may name another colour for saved figures, against which the ink would vanish.
        if not options.get("transparent", matplotlib.rcParams["savefig.transparent"]):
            options.setdefault("facecolor", "auto")
        super().savefig(*arguments, **options)

    def show(self, warn: bool = True) -> None:
        from matplotlib import pyplot

        # The window must be built round this very figure, or its events go to another.
        if self.canvas.manager is None or not pyplot.fignum_exists(self.canvas.manager.num):
            pyplot.figure(FigureClass=lambda **_: self)  # type: ignore[arg-type]
        pyplot.show()


def faint(strength: float) -> tuple[float, float, float, float]:
    """Return the colour of the current style's text, made partly transparent."""
    return to_rgba(matplotlib.rcParams["text.color"], strength)


def literal(text: str) -> str:
    return printable(text).replace("$", r"\$")


class Curve(NamedTuple):
    label: str
    xs: Sequence[float]
    ys: Sequence[float]
    style: str = "-"


def chart(
    title: str, x_label: str, y_label: str, curves: Sequence[Curve], counts: bool = False
) -> Picture:
    """Return one pair of axes. With `counts`, x runs over whole numbers."""
    picture = Picture(figsize=(6, 4), dpi=130, layout="constrained")
    axes = picture.subplots()
    for label, xs, ys, style in curves:
        axes.plot(xs, ys, style, label=literal(label) if label else None, markersize=4)
    axes.set(title=literal(title), xlabel=literal(x_label), ylabel=literal(y_label))
    axes.grid(color=faint(1), alpha=0.1)
    if counts:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if any(curve.label for curve in curves):
        axes.legend()
    return picture


def _rendered(picture: matplotlib.figure.Figure, kind: str) -> bytes:
    stream = io.BytesIO()
    picture.savefig(stream, format=kind)
    return stream.getvalue()


def save_figure(picture: matplotlib.figure.Figure, path: str | os.PathLike[str]) -> None:
    saving.write_whole(path, _rendered(picture, saving.format_of(path, FORMATS)[1:]))
