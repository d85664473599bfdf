"""A derivation laid out as the blocks of a page, which LaTeX, HTML and Markdown each set."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

import sympy

from energymethods.algebra.presented import Displayed
from energymethods.report.content.document import Document
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    Table,
    answers_of,
    definition,
    paragraph,
)
from energymethods.report.writers.layout import PAGE_WIDTH, Layout, Row, width

_MOST_ROWS_IN_A_BOX = 20  # it cannot break across pages


class Formula(NamedTuple):
    latex: str


Words: TypeAlias = Sequence[str | Formula]


class Heading(NamedTuple):
    text: str
    number: int | None = None  # None for the title


class Paragraph(NamedTuple):
    words: Words


class Pictures(NamedTuple):
    panels: Sequence[Panel]


class Grid(NamedTuple):
    """A table. Its first row is the header."""

    cells: list[list[str | Formula]]
    has_sum: bool = False  # in its last row


class Display(NamedTuple):
    """Rows that align, each with its note. The result stands in a box."""

    rows: list[tuple[Row, Words]]
    is_boxed: bool = False


Block: TypeAlias = Heading | Paragraph | Pictures | Grid | Display


def _arranged(lines: list[list[tuple[Row, Words]]]) -> list[tuple[Row, Words]]:
    """Set many short lines three abreast, and all flush left if some are too long to align."""
    rows = [row for line in lines for row in line]
    if len(rows) > 15 and all(
        row.left and not note and row.right[0] == "=" and width("".join(row)) < 22
        for row, note in rows
    ):
        groups = ([row for row, _ in rows[start : start + 3]] for start in range(0, len(rows), 3))
        return [
            (Row(first.left, r", \qquad ".join([first.right, *map(" ".join, others)])), ())
            for first, *others in groups
        ]
    if all(line[0][0].left for line in lines):
        return rows
    return [(Row("", " ".join(row).strip()), note) for row, note in rows]


class Blocks:
    def __init__(self, derivation: Document) -> None:
        self._derivation = derivation
        self._layout = Layout(derivation)
        self._figures = 0

    def words(self, parts: Prose) -> Words:
        """Set prose that must stand by itself, as in a figure."""
        return [p if isinstance(p, str) else Formula(self._layout.write(p)) for p in parts]

    def __iter__(self) -> Iterator[Block]:
        derivation = self._derivation
        self._figures = 0
        yield Heading(derivation.title)
        yield from self._prose(derivation.aim)
        if derivation.sketch:
            yield self._pictures([Panel(("The structure",), derivation.sketch())])
        yield from self._prose(paragraph(*derivation.assumptions))
        yield from self._explained("where")
        for number, step in enumerate(derivation.steps, 1):
            yield Heading(step.title, number)
            yield from self._step(step, is_last=number == len(derivation.steps))

    def _pictures(self, panels: Sequence[Panel]) -> Pictures:
        numbered = enumerate(panels, self._figures + 1)
        self._figures += len(panels)
        return Pictures(
            [Panel((f"Figure {n}. ", *caption), figure) for n, (caption, figure) in numbered]
        )

    def _prose(self, parts: Prose) -> Iterator[Block]:
        """Set some prose, with each general formula on a line of its own."""
        for is_formula, run in groupby(parts, lambda part: isinstance(part, Displayed)):
            own = tuple(run)
            if is_formula:
                yield Display([(Row("", self._layout.write(each)), ()) for each in own])
            elif any(not isinstance(part, str) or part.strip() for part in own):
                yield Paragraph(self._fitted(own))

    def _fitted(self, parts: Prose) -> Words:
        cell = self._layout.cell
        return [p if isinstance(p, str) else Formula(cell(p, PAGE_WIDTH)) for p in parts]

    def _step(self, step: Step, is_last: bool) -> Iterator[Block]:
        yield from self._prose(step.reasoning)
        if panels := step.figures():
            yield self._pictures(panels)
        if step.table:
            yield self._grid(step.table)
        answers = answers_of(step) if is_last else []
        shown = [line for line in step.lines if not any(line is each for each in answers)]
        shown += [
            line._replace(sides=line.sides[:-1], unit="", words="")
            for line in answers
            if len(line.sides) > 2 and not line.is_answer
        ]
        yield from self._lines(shown)
        boxed = [row for line in answers for row in self._boxed(line)]
        yield from self._explained("where" if shown or not boxed else "With")
        yield from self._prose(step.closing)
        if boxed:
            yield Display([(row, ()) for row in boxed], is_boxed=True)

    def _lines(self, lines: Sequence[Line]) -> Iterator[Block]:
        """Set lines in displays.

        A new one starts after a paragraph, or where the alignment changes.
        """
        displays = list[list[Line]]()
        kind = None
        for line in lines:
            own = (
                kind
                if line.follows
                else (line.label is None, line.label is None and line.sides[0].is_Symbol)
            )
            if line.lead or own != kind or not displays:
                displays.append([])
            kind = own
            displays[-1].append(line)
        for display in displays:
            yield from self._prose(display[0].lead)
            yield Display(_arranged(self._with_consequences(display)))
            yield from self._explained("where")

    def _with_consequences(self, lines: Sequence[Line]) -> list[list[tuple[Row, Words]]]:
        """Put what follows from an equation on the same row, if there is room."""
        found = list[list[tuple[Row, Words]]]()
        for line in lines:
            rows = self._rows(line)
            if not (line.follows and found):
                found.append(rows)
                continue
            (first, note), *rest = rows
            last, last_note = found[-1][-1]
            consequence = rf"\quad \Rightarrow \quad {first.left} {first.right}"
            left = max(width(each[0][0].left) for each in found)
            if last_note or left + width(last.right + consequence) > PAGE_WIDTH:
                found[-1].append((Row("", consequence), note))
            else:
                found[-1][-1] = Row(last.left, f"{last.right} {consequence}"), note
            found[-1] += rest
        return found

    def _rows(self, line: Line) -> list[tuple[Row, Words]]:
        *rows, last = self._layout.rows(line)
        return [*((row, ()) for row in rows), (last, self._fitted(line.note))]

    def _boxed(self, line: Line) -> list[Row]:
        sides = line.sides if line.is_answer else (line.sides[0], line.sides[-1])
        rows = self._layout.rows(line._replace(sides=sides))
        if len(rows) > _MOST_ROWS_IN_A_BOX:
            return self._layout.rows(line._replace(sides=(sides[0], self._layout.name(sides[-1]))))
        return rows

    def _explained(self, opening: str) -> Iterator[Block]:
        rows = []
        while fresh := self._layout.abbreviations():
            rows += [row for pair in fresh for row in self._rows(definition(*pair))]
        if rows:
            yield from (Paragraph([opening]), Display(rows))

    def _grid(self, table: Table) -> Grid:
        """Give names to the widest cells, as long as the table is too wide."""
        layout = self._layout
        values = [
            [cell.sides[-1] if isinstance(cell, Line) else cell for cell in row]
            for row in (table.header, *table.rows)
        ]

        def size(value: str | sympy.Expr) -> float:
            return len(value) if isinstance(value, str) else width(layout.write(value))

        columns = [list(map(size, column)) for column in zip(*values, strict=True)]
        room = max(map(max, columns))
        while room > 8 and sum(min(max(each), room) + 2 for each in columns) > 1.15 * PAGE_WIDTH:
            room -= 1 + room // 20
        return Grid(
            [
                [
                    each if isinstance(each, str) else Formula(layout.cell(each, room))
                    for each in row
                ]
                for row in values
            ],
            table.has_sum,
        )
