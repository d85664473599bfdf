"""Where the symbols leave an order open, does the work once for each order that is possible.

A load at the position a may lie on either side of a section at b. The work is simply started. When
it needs that order, `Undecided` is raised, and the work is run again twice: once with a < b taken
as given, and once with b < a. So only the orders that matter are told apart, and no other code
needs to know about cases. The results become the pieces of a `Piecewise`.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, TypeVar

import sympy

from energymethods.algebra.core.exact import Exact, Order
from energymethods.algebra.signs.order import Undecided

_Result = TypeVar("_Result")
MOST_CASES = 300


class Case(NamedTuple):
    """One order of the open positions. As in a `Piecewise`, the first case that holds counts."""

    conditions: tuple[tuple[Exact, Exact], ...]  # (low, high) pairs, each meaning low <= high
    exclusions: tuple[tuple[Exact, Exact], ...]  # the same, implied by the failure of earlier cases


def by_cases(
    order: Order, compute: Callable[[], _Result], most: int = MOST_CASES
) -> list[tuple[Case, _Result]]:
    """Run `compute` once for every order of the positions that it turns out to need."""
    found: list[tuple[Case, _Result]] = []
    pending = [Case((), ())]
    while pending:
        case = pending.pop()
        with order.scope():
            for low, high in case.conditions + case.exclusions:
                order.take_positive(high - low)
            try:
                result = compute()
            except Undecided as open_order:
                pair = (open_order.low, open_order.high)
                repeated = any(not (pair[0] - a or pair[1] - b) for a, b in case.conditions)
                if repeated or len(found) + len(pending) >= most:
                    raise
                pending.append(Case(case.conditions, (*case.exclusions, pair[::-1])))
                pending.append(Case((*case.conditions, pair), case.exclusions))
                continue
        found.append(
            (Case(_needed(order, case.conditions), _needed(order, case.exclusions)), result)
        )
    return found


def _needed(
    order: Order, pairs: tuple[tuple[Exact, Exact], ...]
) -> tuple[tuple[Exact, Exact], ...]:
    """Drop the conditions that later ones imply."""
    kept = []
    with order.scope():
        for low, high in reversed(pairs):
            if order.sign(high - low) is None:
                kept.append((low, high))
                order.take_positive(high - low)
    return tuple(reversed(kept))


def piecewise(
    cases: list[tuple[Case, sympy.Expr]], write: Callable[[Exact], sympy.Expr]
) -> sympy.Expr:
    """Join the results of `by_cases` into one expression."""
    if all(result == cases[0][1] for _, result in cases):
        return cases[0][1]
    return sympy.Piecewise(
        *(
            (result, sympy.And(*(sympy.Le(write(a), write(b)) for a, b in case.conditions)))
            for case, result in cases
        )
    )


def in_pieces(
    variable: Exact,
    pieces: Sequence[tuple[sympy.Expr, Exact]],
    write: Callable[[Exact], sympy.Expr],
) -> sympy.Expr:
    """Join the pieces of a curve, each given with the place where it ends."""
    *inner, (last, _) = [list(run)[-1] for _, run in groupby(pieces, itemgetter(0))]
    if not inner:
        return last
    is_short = len(inner) < 6  # SymPy's tidying takes the square of the number of pieces
    cases = [(curve, sympy.Le(write(variable), write(end), evaluate=False)) for curve, end in inner]
    return sympy.Piecewise(*cases, (last, True), evaluate=is_short)
