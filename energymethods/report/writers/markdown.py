"""Writes a derivation as Markdown, which is also how Jupyter shows it."""

import base64
import html
import re

from energymethods.report.content.document import Document
from energymethods.report.notation.lettering import printable
from energymethods.report.writers.blocks import (
    Block,
    Blocks,
    Display,
    Grid,
    Heading,
    Paragraph,
    Pictures,
    Words,
)
from energymethods.report.writers.svg import svg


def markdown(derivation: Document) -> str:
    page = Blocks(derivation)
    return "\n\n".join(_block(block, page) for block in page) + "\n"


def _block(block: Block, page: Blocks) -> str:
    match block:
        case Heading(text, number):
            return f"## {escaped(text)}" if number is None else f"### {number}. {escaped(text)}"
        case Paragraph(words):
            return sentence(words)
        case Pictures(panels):
            return "\n\n".join(
                f"{image(svg(figure, page.words))}\n\n{sentence(page.words(caption))}".strip()
                for caption, figure in panels
            )
        case Grid():
            return table(block)
    assert isinstance(block, Display)
    return _display(block)


def image(drawing: str) -> str:
    return f"![figure](data:image/svg+xml;base64,{base64.b64encode(drawing.encode()).decode()})"


def escaped(text: str) -> str:
    safe = html.escape(printable(text), quote=False)
    return re.sub(r"([\\`*_\[\]#|$~!])", r"\\\1", safe)


def _mathematics(latex: str) -> str:
    return latex.replace("<", r"\lt ").replace(">", r"\gt ").replace("|", r"\vert ")


def sentence(words: Words) -> str:
    return "".join(
        escaped(w) if isinstance(w, str) else f"${_mathematics(w.latex)}$" for w in words
    )


def _display(display: Display) -> str:
    """A note is prose, so it stands before the rows that it belongs to."""
    parts = []
    pending = list[str]()

    def flush() -> None:
        body = "\\begin{aligned}\n" + _mathematics(" \\\\\n".join(pending)) + "\n\\end{aligned}"
        parts.append(f"$$\n\\boxed{{{body}}}\n$$" if display.is_boxed else f"$$\n{body}\n$$")
        pending.clear()

    for row, note in display.rows:
        pending.append(f"{row.left} &{row.right}")
        if note:
            flush()
            parts.insert(-1, f"{sentence(note)}:")
    if pending:
        flush()
    return "\n\n".join(parts)


def table(grid: Grid) -> str:
    header, *rows = (f"| {' | '.join(sentence([c]) for c in row)} |" for row in grid.cells)
    return "\n".join([header, "|" + "---|" * len(grid.cells[0]), *rows])
