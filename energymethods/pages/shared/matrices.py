"""Sets matrices on a page: with their common factor in front, or entry by entry if too wide."""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from functools import partial as bound
from math import lcm

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import subscripted
from energymethods.pages.shared.page import Page
from energymethods.report.content.steps import Line, definition
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.writers.layout import PAGE_WIDTH, width

Entries = Sequence[Sequence[Exact]]
_MOST_ROWS = 14


def factored(page: Page, entries: Entries) -> sympy.Expr:
    """Return a matrix, behind the factor that all its entries share."""
    write = page.write.plain
    common = _common_factor([e for row in entries for e in row if e])
    if common is None or not common.symbols():
        return sympy.ImmutableMatrix([[write(entry) for entry in row] for row in entries])
    inner = sympy.ImmutableMatrix([[write(entry / common) for entry in row] for row in entries])
    return sympy.MatMul(write(common), inner)


def _common_factor(entries: list[Exact]) -> Exact | None:
    if len(entries) < 2:
        return None
    field = entries[0].field
    tops, bottoms = zip(*(entry.parts() for entry in entries), strict=True)
    common = field.polynomial(reduce(lambda a, b: a.gcd(b), tops))
    whole = common / field.polynomial(reduce(lambda a, b: a * b / a.gcd(b), bottoms))
    if sum(len(entry / whole) for entry in entries) <= sum(map(len, entries)):
        common = whole
    below = lcm(*(int(c.q) for entry in entries for c in (entry / common).parts()[0].coeffs()))
    return common / below if below < 100 else common


def fits(page: Page, *matrices: sympy.Expr) -> bool:
    write = Latex({}, page.in_decimals)
    return sum(width(write(each)) for each in matrices) < 0.85 * PAGE_WIDTH


def matrix_lines(
    page: Page,
    name: sympy.Symbol,
    entries: Entries,
    evidence: Callable[[int, int], sympy.Expr],
    labels: Sequence[sympy.Expr],
) -> list[Line]:
    """State a matrix. Of a wide one, state the entries that are neither zero nor mirrored."""
    count = len(entries)
    size = len(entries[0]) if entries else 0
    evidence = cache(evidence)
    if not size:
        return []
    if count <= _MOST_ROWS and fits(page, shown := factored(page, entries)):
        whole = page.field.order.later(lambda: sympy.ImmutableMatrix(count, size, evidence))
        return [definition(name, shown, evidence=whole, rows=tuple(labels))]
    is_symmetric = count == size and not any(
        entries[i][j] - entries[j][i] for i in range(count) for j in range(i)
    )
    return [
        definition(
            page.name(subscripted(name.name, f"{i + 1},{j + 1}" if size > 1 else i + 1)),
            page.write.plain(entry),
            evidence=page.field.order.later(bound(evidence, i, j)),
            label=sympy.Tuple(labels[i], labels[j]) if size > 1 else labels[i],
        )
        for i, row in enumerate(entries)
        for j, entry in enumerate(row)
        if entry and not (is_symmetric and j < i)
    ]


def is_by_entries(lines: Sequence[Line]) -> bool:
    return any(not line.sides[-1].is_Matrix for line in lines)
