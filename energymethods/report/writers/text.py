"""Writes a derivation for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence

import sympy

from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.report.content.document import Document
from energymethods.report.content.steps import Line, Prose
from energymethods.report.notation.lettering import printable
from energymethods.report.notation.text_notation import Text

_WIDTH = 96


def text(derivation: Document) -> str:
    write = Text(derivation.ranks, derivation.in_decimals)
    title = printable(derivation.title)
    rows = [title, "=" * len(title), _wrapped(_prose(derivation.aim, write))]
    if derivation.assumptions:
        rows += ["", _wrapped(" ".join(_prose(each, write) for each in derivation.assumptions))]
    for number, step in enumerate(derivation.steps, 1):
        rows += ["", f"{number}. {printable(step.title)}"]
        rows.append(_wrapped(_prose(step.reasoning, write), "   "))
        if step.table:
            cells = [
                [_prose((c.sides[-1] if isinstance(c, Line) else c,), write) for c in row]
                for row in (step.table.header, *step.table.rows)
            ]
            rows += ["", textwrap.indent(columns(cells), "     ")]
        rows += ([""] if step.lines else []) + [_line(line, write) for line in step.lines]
    return "\n".join(rows) + "\n"


def columns(rows: Sequence[Sequence[str]]) -> str:
    """Set a header and its rows in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    ruled = [rows[0], ["-" * size for size in widths], *rows[1:]]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in ruled)


def _prose(parts: Prose, write: Text) -> str:
    return "".join(printable(part) if isinstance(part, str) else write(part) for part in parts)


def _wrapped(paragraph: str, indent: str = "", hanging: str = "") -> str:
    return textwrap.fill(
        paragraph,
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent + hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _line(line: Line, write: Text) -> str:
    sides = [write(side) for side in line.sides]
    if line.span:
        variable, low, high = map(write, line.span)
        sides[-1] += f",  {low} <= {variable} <= {high}"
    if line.note:
        sides[-1] += f"   ({_prose(line.note, write)})"
    if len(" = ".join(sides)) < _WIDTH - 5:
        return "     " + " = ".join(sides)
    rows = [f"{sides[0]} = {sides[1]}", *(f"   = {side}" for side in sides[2:])]
    return "\n".join(_wrapped(row, "     ", "       ") for row in rows)


def stated(values: Mapping[str, sympy.Expr]) -> str:
    return ", ".join(f"{name} = {decimal_text(value, 4)}" for name, value in sorted(values.items()))
