"""Splits a range wherever a function such as |x - a| changes from one formula to another."""

from collections.abc import Callable, Hashable
from itertools import pairwise
from typing import TypeVar

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.signs.order import Undecided
from energymethods.algebra.solvers.roots import zeros_between
from energymethods.errors import NoClosedFormError, excerpt

_Result = TypeVar("_Result")


def by_stretches(
    compute: Callable[[], _Result], variable: Exact, low: Exact, high: Exact, tried: Hashable = None
) -> list[tuple[Exact, Exact, _Result]]:
    """Run `compute` once for each stretch on which the signs that it needs are constant.

    When `compute` meets an open sign that depends on the variable, the range is cut at the zeros of
    that expression. An open sign of the symbols alone is passed on, for `by_cases` to handle.
    """
    try:
        return [(low, high, compute())]
    except Undecided as open_order:
        gap = open_order.high - open_order.low
        if not gap.depends_on(variable):
            raise
    order = gap.field.order
    found = []
    zeros = zeros_between(gap.numerator() * gap.denominator(), variable, low, high)
    if gap.key() == tried or not all(zero.is_exact for zero in zeros):
        raise NoClosedFormError(
            f"The place where {excerpt(gap)} changes its sign has no closed form.",
            advice="Split the member at that place, or use `em.fem.solve(structure, values)`.",
        )
    for start, end in pairwise([low, *order.sorted(zero.at for zero in zeros), high]):
        sign = order.require_sign(substitute(gap, variable, (start + end) / 2))
        with order.scope():
            order.take_positive(gap * sign)
            found += by_stretches(compute, variable, start, end, gap.key())
    return found
