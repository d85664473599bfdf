"""Writes a figure in TikZ."""

from collections.abc import Callable

from energymethods.report.content.figures import BLACK, PENS, Figure, Pen, Point, Prose


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _options(pen: Pen) -> str:
    options = f"line width={pen.width}pt" + (
        f", color={_colour(pen.colour)}" if pen.colour != BLACK else ""
    )
    options += (", dashed" if pen.is_dashed else "") + (", -latex" if pen.is_arrow else "")
    return options + (", fill, fill opacity=0.2" if pen.is_filled else "")


_OPTIONS = {style: _options(pen) for style, pen in PENS.items()}


def _at(point: Point) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def tikz(figure: Figure, lettered: Callable[[Prose], str]) -> str:
    marks = [
        rf"\draw[{_OPTIONS[style]}] {' -- '.join(map(_at, points))};"
        for points, style in figure.strokes
    ]
    marks += [
        rf"\draw[fill={'black' if filled else 'white'}] {_at(at)} circle ({radius:.3f});"
        for at, radius, filled in figure.dots
    ]
    for at, text, colour, _ in figure.labels:
        options = "inner sep=1pt" if colour == BLACK else f"inner sep=1pt, text={_colour(colour)}"
        marks.append(rf"\node[{options}] at {_at(at)} {{{lettered(text)}}};")
    opening = r"\begin{tikzpicture}[font=\small, line cap=round, line join=round]"
    return "\n".join([opening, *marks, r"\end{tikzpicture}"])
