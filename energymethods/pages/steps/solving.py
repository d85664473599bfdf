"""Writes the solution of linear equations. A long one is left in terms of named coefficients."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.algebra.unevaluated import in_order, over, unexpanded
from energymethods.algebra.units.dimensions import LENGTH, NUMBER, Dimension
from energymethods.pages.shared.page import Page, is_long
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import Line, Prose, condition, definition, listed, solution

_MOST_BY_CRAMER = 4
Coefficients = Callable[[int, int], sympy.Expr]
"""Gives the coefficient of unknown j in equation i.

Both count from 1, and j = 0 is the constant.
"""


class SolvedLines(NamedTuple):
    lines: list[Line]
    hidden: list[Line]  # values that are too long to show
    remark: Prose = ()


def are_long(values: Solved) -> bool:
    return any(map(is_long, values.values()))


def coefficient_symbol(page: Page, letter: str, count: int, i: int, j: int) -> sympy.Symbol:
    """The coefficients are symmetric, so each pair has one name."""
    first, second = (j, i) if 0 < j < i else (i, j)
    return page.generic(f"{letter}_{first}{',' if count > 9 else ''}{second}")


def solved(
    page: Page,
    unknowns: Sequence[Exact],
    values: Solved,
    dimensions: Sequence[Dimension],
    equations: Sequence[Exact],
    letter: str,
    named: Coefficients | None = None,
) -> SolvedLines:
    """Return the lines that follow some `equations`.

    `named` is given if their coefficients have names.
    """
    symbols = [page.write(each) for each in unknowns]
    if not are_long(values):
        written = [page.write(values[each.index]) for each in unknowns]
        lines = [
            solution(symbol, value, unit=page.unit(own, value))
            for symbol, value, own in zip(symbols, written, dimensions, strict=True)
        ]
        if len(lines) == 1:
            return SolvedLines([lines[0]._replace(follows=True)], [])
        return SolvedLines(
            [*(each._replace(lead=text.TOGETHER()) for each in lines[:1]), *lines[1:]], []
        )
    count = len(unknowns)
    lines = []
    if named is None and len(equations) == count:
        lines, named = _with_names(page, unknowns, equations, letter)
    if named is None or count > _MOST_BY_CRAMER:
        hidden = [
            solution(symbol, page.write.plain(values[each.index]))
            for symbol, each in zip(symbols, unknowns, strict=True)
        ]
        return SolvedLines(lines, hidden, text.NOT_WRITTEN_OUT(unknowns=listed(symbols)))
    numbers = range(1, count + 1)

    def determinant(replaced: int) -> sympy.Expr:
        matrix = sympy.ImmutableMatrix(
            [[named(i, 0 if j == replaced else j) for j in numbers] for i in numbers]
        )
        return matrix.det(method="laplace") if count < 3 else sympy.Determinant(matrix)

    by_cramer = [
        solution(symbol, unexpanded(-1, determinant(j), over(determinant(0))))
        for j, symbol in enumerate(symbols, 1)
    ]
    return SolvedLines(
        [*lines, by_cramer[0]._replace(lead=text.CRAMER() if count > 1 else ()), *by_cramer[1:]], []
    )


def _with_names(
    page: Page, unknowns: Sequence[Exact], equations: Sequence[Exact], letter: str
) -> tuple[list[Line], Coefficients]:
    count = len(unknowns)
    values = {}
    for i, equation in enumerate(equations, 1):
        row, values[i, 0] = page.write.linear(equation)
        values |= {
            (i, j): row.get(each.index, page.field.zero) for j, each in enumerate(unknowns, 1)
        }

    def named(i: int, j: int) -> sympy.Expr:
        return coefficient_symbol(page, letter, count, i, j) if values[i, j] else sympy.S.Zero

    lines = [
        definition(named(i, j), page.write.plain(value))
        for (i, j), value in values.items()
        if value and not 0 < j < i
    ]
    lines[0] = lines[0]._replace(lead=text.NAME_THE_COEFFICIENTS())
    return [*lines, *in_names(page, unknowns, named)], named


def in_names(page: Page, unknowns: Sequence[Exact], named: Coefficients) -> list[Line]:
    """Return the equations, written with the names of their coefficients."""
    sizes = [sympy.S.One, *map(page.write, unknowns)]
    rows = (
        [unexpanded(named(i, j), size) for j, size in enumerate(sizes) if named(i, j) != 0]
        for i in range(1, len(sizes))
    )
    return [condition(in_order(terms), 0) for terms in rows if terms]


def dimensions_of_freedoms(page: Page, rows: Sequence[int]) -> list[Dimension]:
    owners = (page.assembly.freedoms.owners[row] for row in rows)
    return [LENGTH if owner.component.startswith("u") else NUMBER for owner in owners]
