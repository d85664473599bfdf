"""Finds the worst pattern of loads that may each be on or off.

By superposition a response is the sum of one share for each load. At any section, the largest
response has exactly those loads on whose shares are positive there. So the 2^n patterns need not be
tried: the member is cut wherever a share changes its sign.
"""

from collections.abc import Hashable, Iterator, Mapping
from functools import cmp_to_key
from itertools import groupby
from typing import NamedTuple

from energymethods.algebra.calculus.peaks import sign_runs
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.solvers.roots import Zero

Pieces = list[tuple[Exact, Zero]]
"""A curve piece by piece, each with the place where it ends."""


class Pattern(NamedTuple):
    """The sign of each load's share, on the stretch that reaches as far as `end`."""

    end: Zero
    signs: Mapping[str, int]

    def loaded(self, side: int) -> tuple[str, ...]:
        """Return the places whose loads raise a curve; or, with the `side` -1, lower it."""
        return tuple(place for place, sign in self.signs.items() if sign == side)


def patterns(shares: Mapping[str, Exact], x: Exact, low: Exact, high: Exact) -> Iterator[Pattern]:
    """Cut a stretch wherever a share changes its sign."""
    order = x.field.order
    known = dict[Hashable, list[tuple[int, Zero]]]()
    signs = dict[str, int]()
    changes = list[tuple[Zero, str, int]]()
    for place, share in shares.items():
        if not share.depends_on(x):
            signs[place] = order.require_sign(share)
            continue
        # Far loads reach a member through its ends, so most shares are multiples of a few shapes.
        lead = share.coefficients(x.index)[-1]
        lead = x.field.one if lead.depends_on(x) or lead.is_zero() else lead
        shape = share / lead
        scale = order.require_sign(lead)
        if shape.key() not in known:
            known[shape.key()] = list(sign_runs(shape, x, low, high))
        runs = known[shape.key()]
        signs[place] = runs[0][0] * scale
        changes += [
            (end, place, sign * scale) for (_, end), (sign, _) in zip(runs, runs[1:], strict=False)
        ]
    by_place = cmp_to_key(order.compare)
    changes.sort(key=lambda change: by_place(change[0].at))
    for _, together in groupby(changes, lambda change: by_place(change[0].at)):
        here = list(together)
        yield Pattern(here[0][0], dict(signs))
        signs |= {place: sign for _, place, sign in here}
    yield Pattern(Zero(high), signs)


def under(base: Exact, shares: Mapping[str, Exact], loaded: tuple[str, ...]) -> Exact:
    """Return the response with the loads on some places switched on."""
    return total(base.field, [base, *(shares[place] for place in loaded)])


def outer(x: Exact, low: Exact, side: int, first: Pieces, second: Pieces) -> Pieces:
    """Return the higher of two curves, which begin at `low`; or, with the `side` -1, the lower."""
    found = Pieces()
    first = list(first)
    second = list(second)
    while first and second:
        one, end = first[0]
        other, other_end = second[0]
        lead = x.field.order.compare(end.at, other_end.at)
        stop = end if lead <= 0 else other_end
        runs = list(sign_runs(one - other, x, low, stop.at))
        ends = [*(place for _, place in runs[:-1]), stop]
        found += [
            (other if sign == -side else one, at) for (sign, _), at in zip(runs, ends, strict=True)
        ]
        first = first[lead <= 0 :]
        second = second[lead >= 0 :]
        low = stop.at
    return found
