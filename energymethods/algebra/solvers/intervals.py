"""Rewrites cases that depend on one symbol, or on the ratio of two, as intervals of that symbol.

A condition such as 3 a^2 < L^2 is easier to read as a < L/sqrt(3).
"""

from collections.abc import Sequence
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.functions import factors
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.signs.cases import Case
from energymethods.algebra.solvers.roots import real_roots


class Interval(NamedTuple):
    """The case with this `number` holds while the `symbol` is below `end`, if that is not None."""

    number: int
    symbol: Exact
    end: Exact | None


def as_intervals(cases: Sequence[Case]) -> list[Interval] | None:
    """Return the intervals in rising order, or None if the cases depend on more symbols.

    A case that can never hold gets no interval.
    """
    pairs = [(*case.conditions, *case.exclusions) for case in cases]
    if not any(pairs):
        return None
    field = next(each for each in pairs if each)[0][0].field
    order = field.order
    gaps = [[field.order.open_factor(b - a) for a, b in each] for each in pairs]
    own = {index for each in gaps for gap in each for index in gap.generators()}
    is_plain = all(field.generators[i].kind == "symbol" and order.sign(field.gen(i)) for i in own)
    if not is_plain or len(own) not in (1, 2):
        return None
    # A capital letter is usually the whole length, and a small one a part of it.
    symbol, *others = map(field.gen, sorted(own, key=lambda i: field.generators[i].name.swapcase()))
    unit = (*others, field.one)[0]
    facts = [f for f in order.facts if set(f.generators()) <= own]
    ends = []
    for gap in (*facts, *(gap for each in gaps for gap in each)):
        if others and len({sum(powers) for powers in gap.parts()[0].monoms()}) > 1:
            return None
        for factor, _ in factors(gap)[1]:
            if factor.depends_on(symbol):
                ends += real_roots(factor, symbol, unit) or []
    ends = order.sorted([field.zero, *(end for end in ends if order.require_sign(end) > 0)])
    found = []
    for low, high in zip(ends, [*ends[1:], None], strict=True):
        # No gap changes its sign between two ends, so any place there speaks for all.
        place = low + unit if high is None else (low + high) / 2
        holding = (
            number
            for number, each in enumerate(gaps)
            if all(order.sign(substitute(gap, symbol, place)) == 1 for gap in (*each, *facts))
        )
        if (number := next(holding, None)) is not None:
            found.append(Interval(number, symbol, high))
    return found or None
