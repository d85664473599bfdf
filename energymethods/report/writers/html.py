"""Writes derivations as one HTML file that needs no network: MathML, and inline SVG."""

from collections.abc import Sequence
from html import escape

from energymethods.report.content.document import Document
from energymethods.report.notation.lettering import printable
from energymethods.report.notation.mathml import mathml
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

_STYLE = """
body { max-width: 48em; margin: 2em auto; padding: 0 1em; color: #000; background: #fff;
  font: 1rem/1.5 "Latin Modern Roman", Cambria, "Times New Roman", serif; overflow-wrap: anywhere; }
math { font-family: "Latin Modern Math", "Cambria Math", "STIX Two Math", math; }
h1 { font-size: 1.5em; }
h2 { font-size: 1.05em; margin: 1.4em 0 0.3em; break-after: avoid; }
.display { display: grid; grid-template-columns: auto auto; gap: 0.55em 0; align-items: baseline;
  width: fit-content; max-width: 100%; margin: 0.8em auto; padding: 0.2em 0;
  overflow: auto hidden; }
.display > :nth-child(odd) { text-align: right; }
.display > * { white-space: nowrap; }
.note { margin-left: 2em; }
.result { border: 1px solid; padding: 0.5em 0.7em; break-before: avoid; break-inside: avoid; }
.figures { display: flex; flex-wrap: wrap; justify-content: space-evenly; align-items: end;
  break-inside: avoid; }
figure { margin: 0.5em 0; min-width: 24%;
  max-width: 100%; text-align: center; break-inside: avoid; }
figcaption { font-size: 0.9em; }
svg { max-width: 100%; height: auto; }
.table { overflow-x: auto; }
table { margin: 0.8em auto; border-collapse: collapse; border-block: 1.5px solid; }
th { border-bottom: 1px solid; font-weight: normal; }
th, td { padding: 0.3em 0.7em; text-align: center; white-space: nowrap; }
tr { break-inside: avoid; }
.summed tr:last-child { border-top: 1px solid; }
mover > :last-child { padding-bottom: 0.1em; font-weight: bold; }
mtd { padding: 0.35em 0.5em; }
mtd[columnalign=left] { text-align: left; }
h2:last-of-type { break-before: avoid; }
p:has(+ div) { break-after: avoid; }
article + article { break-before: page; }
@page { margin: 2cm; }
@media print { html { font-size: 10.5pt; } body { margin: 0 auto; padding: 0; } }
"""


def html(derivations: Sequence[Document]) -> str:
    head = [
        '<meta charset="utf-8"/>',
        '<meta name="viewport" content="width=device-width, initial-scale=1"/>',
        f"<title>{_text(derivations[0].title)}</title>",
        f"<style>{_STYLE}</style>",
    ]
    parts = ["<head>", *head, "</head>", "<body>", *map(_article, derivations), "</body>"]
    return "\n".join(["<!DOCTYPE html>", '<html lang="en">', *parts, "</html>", ""])


def _article(derivation: Document) -> str:
    page = Blocks(derivation)
    return "\n".join(["<article>", *(_block(block, page) for block in page), "</article>"])


def _block(block: Block, page: Blocks) -> str:
    match block:
        case Heading(text, None):
            return f"<h1>{_text(text)}</h1>"
        case Heading(text, number):
            return f"<h2>{number}. {_text(text)}</h2>"
        case Paragraph(words):
            return f"<p>{_words(words)}</p>"
        case Pictures(panels):
            figures = (
                f"<figure>{svg(figure, page.words)}"
                f"<figcaption>{_words(page.words(caption))}</figcaption></figure>"
                for caption, figure in panels
            )
            return f'<div class="figures">{"".join(figures)}</div>'
        case Grid(cells, has_sum):
            rows = (
                "".join(f"<{tag}>{_words([cell], True)}</{tag}>" for cell in row)
                for tag, row in zip(["th"] + ["td"] * len(cells), cells, strict=False)
            )
            body = "".join(f"<tr>{row}</tr>" for row in rows)
            kind = "table summed" if has_sum else "table"
            return f'<div class="{kind}"><table>{body}</table></div>'
    assert isinstance(block, Display)
    return _display(block)


def _display(display: Display) -> str:
    cells = []
    for (left, right), words in display.rows:
        note = f'<span class="note">({_words(words)})</span>' if words else ""
        cells.append(f"<span>{left and mathml(left, True)}</span>")
        cells.append(f"<span>{mathml('{}' + right, True)}{note}</span>")
    return f'<div class="display{(" result" if display.is_boxed else "")}">{"".join(cells)}</div>'


def _text(text: str) -> str:
    return escape(printable(text))


def _words(words: Words, is_display: bool = False) -> str:
    return "".join(_text(w) if isinstance(w, str) else mathml(w.latex, is_display) for w in words)
