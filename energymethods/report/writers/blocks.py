"""A derivation laid out as the blocks of a page, which LaTeX, HTML and Markdown each set."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

import sympy

from energymethods.report.content.document import Document
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Line, Prose, Step, Table, definition, prose
from energymethods.report.writers.layout import PAGE_WIDTH, Layout, Row, width

_MOST_ROWS_IN_A_BOX = 12  # it cannot break across pages


class Formula(NamedTuple):
    latex: str


Words: TypeAlias = Sequence[str | Formula]


class Heading(NamedTuple):
    text: str
    number: int | None = None  # None for the title


class Paragraph(NamedTuple):
    words: Words
    lead: str = ""


class Pictures(NamedTuple):
    panels: Sequence[Panel]


class Grid(NamedTuple):
    """A table. Its first row is the header."""

    cells: list[list[str | Formula]]


class Display(NamedTuple):
    """Rows that align, each with its note. The result stands in a box."""

    rows: list[tuple[Row, Words]]
    is_boxed: bool = False


Block: TypeAlias = Heading | Paragraph | Pictures | Grid | Display


def _arranged(lines: list[list[tuple[Row, Words]]]) -> list[tuple[Row, Words]]:
    """Set many short lines three abreast, and all flush left if some are too long to align."""
    rows = [row for line in lines for row in line]
    if len(rows) > 15 and all(
        row.left and not note and width("".join(row)) < 22 for row, note in rows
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

    def words(self, parts: Prose) -> Words:
        """Set prose that must stand by itself, as in a figure."""
        return [p if isinstance(p, str) else Formula(self._layout.write(p)) for p in parts]

    def __iter__(self) -> Iterator[Block]:
        derivation = self._derivation
        yield Heading(derivation.title)
        yield Paragraph(self._fitted(derivation.aim))
        if derivation.sketch:
            yield Pictures([Panel((), derivation.sketch())])
        if assumed := derivation.assumptions:
            sentences = prose(" ".join("{}" for _ in assumed), *assumed)
            yield Paragraph(self._fitted(sentences), "Assumptions and signs.")
        yield from self._explained("where")
        for number, step in enumerate(derivation.steps, 1):
            yield Heading(step.title, number)
            yield from self._step(step, is_last=number == len(derivation.steps))

    def _fitted(self, parts: Prose) -> Words:
        cell = self._layout.cell
        return [p if isinstance(p, str) else Formula(cell(p, PAGE_WIDTH)) for p in parts]

    def _step(self, step: Step, is_last: bool) -> Iterator[Block]:
        yield Paragraph(self._fitted(step.reasoning))
        if panels := step.figures():
            yield Pictures(panels)
        if step.table:
            yield self._grid(step.table)
        shown = list(step.lines)
        boxed = shown.pop() if is_last and shown else None
        if boxed and len(boxed.sides) > 2:
            shown.append(boxed._replace(sides=boxed.sides[:-1]))
        runs = [list(run) for _, run in groupby(shown, lambda line: line.sides[0].is_Symbol)]
        for run in runs if len(runs) < 4 else [shown]:  # equations align apart from definitions
            yield Display(_arranged([self._rows(line) for line in run]))
        box = boxed and self._box(boxed._replace(sides=(boxed.sides[0], boxed.sides[-1])))
        names = list(self._explained("where" if shown or not box else "With"))
        yield from names
        if box and names:
            yield Paragraph(["so that" if shown else "the result is"])
        yield from [box] if box else []

    def _rows(self, line: Line) -> list[tuple[Row, Words]]:
        *rows, last = self._layout.rows(line)
        return [*((row, ()) for row in rows), (last, self._fitted(line.note))]

    def _box(self, line: Line) -> Display:
        rows = self._rows(line)
        if len(rows) > _MOST_ROWS_IN_A_BOX:
            sought, answer = line.sides
            rows = self._rows(line._replace(sides=(sought, self._layout.name(answer))))
        return Display([(row, ()) for row, _ in rows], is_boxed=True)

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
            ]
        )
