"""Writes derivations as LaTeX that needs only standard packages."""

from collections.abc import Sequence

from energymethods.report.content.document import Document
from energymethods.report.content.figures import Panel, Prose
from energymethods.report.notation.alphabets import CYRILLIC_MACRO
from energymethods.report.notation.lettering import escaped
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
from energymethods.report.writers.layout import PAGE_WIDTH, Row, width
from energymethods.report.writers.tikz import tikz

_PACKAGES = "amsmath,graphicx,longtable,booktabs,tikz"
_ROWS_IN_A_DISPLAY = 200  # TeX holds a whole display in memory
_ROWS_ON_A_PAGE = 16  # of a table that is kept whole
_TEXT_WIDTH = 18.0  # cm, allowing figures that stand side by side to shrink a little
# Widths are only estimated, so a row that still proves too wide is scaled down to fit.
_FIT = (
    r"\providecommand{\fitwidth}[2]{\sbox0{#2}"
    r"\ifdim\wd0>#1\resizebox{#1}{!}{\usebox0}\else\usebox0\fi}"
)
_KEEP_TOGETHER = (
    r"\postdisplaypenalty=10000 \interdisplaylinepenalty=10000 \csname @secpenalty\endcsname=10000"
)


def document(derivations: Sequence[Document]) -> str:
    return standalone("\n\\clearpage\n".join(map(fragment, derivations)))


def standalone(body: str) -> str:
    """Wrap a body in the preamble that fragments need."""
    preamble = [
        r"\documentclass[11pt]{article}",
        r"\usepackage[a4paper,margin=2.4cm]{geometry}",
        rf"\usepackage{{{_PACKAGES}}}",
        r"\setlength{\parindent}{0pt}",
        r"\setlength{\parskip}{0.6ex}",
    ]
    return "\n".join([*preamble, r"\begin{document}", body, r"\end{document}", ""])


def fragment(derivation: Document) -> str:
    page = Blocks(derivation)
    blocks = list(page)
    parts = [rf"% Needs \usepackage{{{_PACKAGES}}}", r"\begingroup\allowdisplaybreaks\sloppy", _FIT]
    working = [n for n, b in enumerate(blocks[:-1]) if isinstance(b, Display | Grid)]
    for number, block in enumerate(blocks):
        if [number] == working[-1:]:  # or the box may be left alone on a page
            if isinstance(block, Display) and len(block.rows) > _ROWS_ON_A_PAGE:
                parts.append(_display(Display(block.rows[:-2])))
                block = Display(block.rows[-2:])
            parts.append(_KEEP_TOGETHER)
        parts.append(_block(block, page))
    if any(r"\cyrillic" in part for part in parts):
        parts.insert(2, CYRILLIC_MACRO)
    return "\n".join([*parts, r"\par\endgroup", ""])


def _block(block: Block, page: Blocks) -> str:
    match block:
        case Heading(text, None):
            return rf"\section*{{\raggedright {breakable(text)}}}"
        case Heading(text, number):
            return rf"\subsection*{{\raggedright\normalsize {number}.\enspace {breakable(text)}}}"
        case Paragraph(words):
            return r"\par " + _words(words)
        case Pictures(panels):
            return _pictures(panels, page)
        case Grid():
            return _table(block)
    assert isinstance(block, Display)
    return _box(block) if block.is_boxed else _display(block)


def breakable(text: str) -> str:
    """Escape text, letting a very long word break anywhere."""
    pieces = (
        r"\allowbreak{}".join(escaped(word[i : i + 8]) for i in range(0, len(word), 8))
        if len(word) > 24
        else escaped(word)
        for word in text.split(" ")
    )
    return " ".join(pieces)


def _words(words: Words) -> str:
    return "".join(breakable(w) if isinstance(w, str) else f"${w.latex}$" for w in words)


def _display(display: Display) -> str:
    rows: list[Row] = []
    for row, words in display.rows:
        note = rf"\qquad \text{{({_words(words)})}}" if words else ""
        if note and width(row.left + row.right + note) >= PAGE_WIDTH:
            rows += [row, Row("", note)]
        else:
            rows.append(Row(row.left, f"{row.right} {note}".rstrip()))
    parts = []
    for start in range(0, len(rows), _ROWS_IN_A_DISPLAY):
        chunk = rows[start : start + _ROWS_IN_A_DISPLAY]
        left = max(width(row.left) for row in chunk)
        share = max(0.3, 0.97 - 1.15 * left / (PAGE_WIDTH + 8))
        written = [
            f"{row.left} &{row.right}"
            if left + width(row.right) < 0.8 * PAGE_WIDTH
            else rf"{row.left} "
            rf"&\fitwidth{{{share:.2f}\linewidth}}{{$\displaystyle{{}} {row.right}$}}"
            for row in chunk
        ]
        parts += [r"\begin{align*}", " \\\\\n".join(written), r"\end{align*}"]
    return "\n".join(parts)


def _box(display: Display) -> str:
    rows = [row for row, _ in display.rows]
    body = r" \\ ".join(f"{row.left} &{row.right}" for row in rows)
    body = rf"\begin{{aligned}} {body} \end{{aligned}}" if len(rows) > 1 else " ".join(rows[0])
    return rf"\[ \fitwidth{{\linewidth}}{{$\boxed{{{body}}}$}} \]"


def _table(grid: Grid) -> str:
    cells = [
        [escaped(c) if isinstance(c, str) else rf"$\displaystyle {c.latex}$" for c in row]
        for row in grid.cells
    ]
    widths = [max(width(text) for text in column) for column in zip(*cells, strict=True)]
    columns = f"{{l{'c' * (len(widths) - 1)}}}"
    is_short = len(cells) <= _ROWS_ON_A_PAGE
    if not is_short and sum(widths) + 2 * len(widths) > 0.8 * PAGE_WIDTH:
        shares = [(0.98 - 0.027 * len(widths)) * each / sum(widths) for each in widths]
        cells = [
            [
                rf"\fitwidth{{{s:.3f}\linewidth}}{{{text}}}"
                for s, text in zip(shares, row, strict=True)
            ]
            for row in cells
        ]
    header, *rows = (" & ".join(row) + r" \\" for row in cells)
    body = [rf"{row} \addlinespace[0.8ex]" for row in rows]
    if grid.has_sum:
        body.insert(-1, r"\midrule")
    if is_short:
        opening = (
            rf"\[ \fitwidth{{\linewidth}}{{\begin{{tabular}}{columns} \toprule {header} \midrule"
        )
        return "\n".join([opening, *body, r"\bottomrule \end{tabular}} \]"])
    rules = rf"\toprule {header} \midrule \endhead \bottomrule \endfoot"
    closing = r"\end{longtable}"
    return "\n".join([rf"\begin{{longtable}}{columns}", rules, *body, closing])


def _pictures(panels: Sequence[Panel], page: Blocks) -> str:
    def lettered(text: Prose) -> str:
        return _words(page.words(text))

    corners = (panel.figure.corners() for panel in panels)
    widest = max((high - low).real for low, high in corners)
    across = max(1, min(len(panels), 3, int(_TEXT_WIDTH / (widest or 1))))
    rows = []
    for start in range(0, len(panels), across):
        boxes = [
            rf"\begin{{minipage}}[b]{{{0.93 / across:.2f}\linewidth}}\centering"
            + r"\fitwidth{\linewidth}{%"
            + f"\n{tikz(figure, lettered)}}}"
            + (rf"\par{{\small {lettered(caption)}\par}}" if caption else "")
            + r"\end{minipage}"
            for caption, figure in panels[start : start + across]
        ]
        rows.append(r"\hfil".join(boxes))
    body = "\\par\\medskip\n".join(rows)
    return f"\\par\\nopagebreak\\medskip{{\\centering\n{body}\\par}}\\medskip"
