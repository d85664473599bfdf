"""Writes a derivation for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from itertools import groupby

import sympy

from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.algebra.presented import Displayed
from energymethods.report.content.document import Document
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    answers_of,
    paragraph,
    unit_of_span,
)
from energymethods.report.notation.lettering import printable
from energymethods.report.notation.text_notation import Text

_WIDTH = 96


def text(derivation: Document) -> str:
    write = Text(derivation.ranks, derivation.in_decimals, derivation.digits)
    title = printable(derivation.title)
    rows = [title, "=" * len(title), _wrapped(_prose(derivation.aim, write))]
    if derivation.assumptions:
        rows += ["", _wrapped(_prose(paragraph(*derivation.assumptions), write))]
    for number, step in enumerate(derivation.steps, 1):
        rows += ["", f"{number}. {printable(step.title)}"]
        answers = answers_of(step) if number == len(derivation.steps) else []
        rows += _step(
            step, [line for line in answers if line.is_answer], write, derivation.length_unit
        )
    return "\n".join(rows) + "\n"


def _step(step: Step, answers: list[Line], write: Text, length_unit: str) -> list[str]:
    def words(parts: Prose) -> list[str]:
        found = []
        for is_formula, run in groupby(parts, lambda part: isinstance(part, Displayed)):
            own = tuple(run)
            if is_formula:
                found += [_wrapped(_prose((each,), write), "     ", "  ") for each in own]
            elif sentence := _prose(own, write).strip():
                found.append(_wrapped(sentence, "   "))
        return found

    rows = words(step.reasoning)
    if step.table:
        cells = [
            [_prose((c.sides[-1] if isinstance(c, Line) else c,), write) for c in row]
            for row in (step.table.header, *step.table.rows)
        ]
        rows += ["", textwrap.indent(columns(cells), "     ")]
    working = [line for line in step.lines if line not in answers]
    for number, line in enumerate(working):
        if line.lead:
            rows += ["", *words(line.lead)]
        elif number == 0:
            rows.append("")
        rows.append(_line(line, write, length_unit, "  => " if line.follows else ""))
    if step.closing:
        rows += ["", *words(step.closing)]
    if answers:
        rows += ["", *(_line(line, write, length_unit, "Answer: ") for line in answers)]
    return rows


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


def _line(line: Line, write: Text, length_unit: str, opening: str) -> str:
    sides = [text for text, _ in groupby(map(write, line.sides))]
    sides = sides * 2 if len(sides) == 1 else sides
    sides[0] = opening + ("" if line.label is None else f"{write(line.label)}:  ") + sides[0]
    sides[-1] = " ".join(filter(None, [sides[-1], line.unit, line.words]))
    if line.rows:
        sides[-1] += f"   (rows {', '.join(map(write, line.rows))})"
    if line.span:
        variable, low, high = map(write.angle, line.span)
        sides[-1] += (
            f",  {low} <= {variable} <= {high} {unit_of_span(line.span, length_unit)}".rstrip()
        )
    if line.note:
        sides[-1] += f"   ({_prose(line.note, write)})"
    if len(" = ".join(sides)) < _WIDTH - 5:
        return "     " + " = ".join(sides)
    rows = [f"{sides[0]} = {sides[1]}", *(f"   = {side}" for side in sides[2:])]
    return "\n".join(_wrapped(row, "     ", "       ") for row in rows)


def stated(values: Mapping[str, sympy.Expr]) -> str:
    return ", ".join(f"{name} = {decimal_text(value, 4)}" for name, value in sorted(values.items()))
