"""The exact peaks of curves that are smooth stretch by stretch.

A peak lies at an end of a stretch, or where the slope is zero. All such places are found exactly,
and their values are compared by proof, so the outcome holds for all values of the symbols. The
counterpart in floating point is algebra/numeric/sampled_curves.py.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cmp_to_key
from itertools import compress, pairwise
from typing import Generic, NamedTuple, TypeVar

from flint import fmpq

from energymethods.algebra.calculus.asymptotics import limit_at
from energymethods.algebra.calculus.bernstein import may_be_highest, powers_on
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.rounding import is_long, rounded
from energymethods.algebra.core.substitution import derivative, functions_of, substitute
from energymethods.algebra.solvers.roots import Zero, along, zeros_between

_Tag = TypeVar("_Tag")


class Stretch(NamedTuple, Generic[_Tag]):
    """A `curve` that is smooth while `variable` runs from `low` to `high`.

    `tag` is the caller's.
    """

    curve: Exact
    variable: Exact
    low: Exact
    high: Exact
    tag: _Tag


class Peak(NamedTuple, Generic[_Tag]):
    value: Exact
    place: Zero
    tag: _Tag


def in_the_limit(stretch: Stretch[_Tag], place: Exact) -> Exact:
    """Return the value at an end of a stretch where the curve's formula divides by zero."""
    return limit_at(stretch.curve, stretch.variable, place, 1 if place is stretch.low else -1)


def highest(
    stretches: Sequence[Stretch[_Tag]],
    side: int,
    at_pole: Callable[[Stretch[_Tag], Exact], Exact] = in_the_limit,
) -> Peak[_Tag]:
    """Return the highest peak, or the lowest if `side` is -1.

    Of places that tie, the first counts.
    """
    found = (peak for each in _contenders(stretches, side) for peak in peaks(each, at_pole))
    order = stretches[0].curve.field.order
    # Keep every peak that no other is proved to beat. A later peak may beat several at once.
    leaders = list[Peak[_Tag]]()
    for each in found:
        signs = [order.sign((each.value - leader.value) * side) for leader in leaders]
        if not {0, -1}.intersection(signs):
            leaders = [*(l for l, sign in zip(leaders, signs, strict=True) if sign is None), each]
    # If several are left, the symbols decide between them, and `compare` raises `Undecided`.
    for rival in leaders[1:]:
        order.compare(leaders[0].value, rival.value)
    return leaders[0]


def peaks(
    stretch: Stretch[_Tag],
    at_pole: Callable[[Stretch[_Tag], Exact], Exact],
    ends_only: bool = False,
) -> Iterator[Peak[_Tag]]:
    """Yield both ends of a stretch, and its stationary points between."""
    curve, x, low, high, tag = stretch
    if is_long(curve) and functions_of(curve, x):  # its peaks are decimals anyway
        _, *others, _ = peaks(stretch._replace(curve=rounded(curve)), at_pole, ends_only)
        # A rounded curve would miss a zero at an end.
        ends = [(rounded(substitute(curve, x, end)), end) for end in (low, high)]
        for value, at in (ends[0], *((each.value, each.place.at) for each in others), ends[1]):
            yield Peak(value, Zero(at, is_exact=not value), tag)
        return
    inside = (
        [] if ends_only or not high - low else zeros_between(derivative(curve, x), x, low, high)
    )
    if sum(not each.is_exact for each in inside) > 4:
        inside = _highest_and_lowest(stretch, inside)
    for place in (Zero(low), *inside, Zero(high)):
        try:
            value = substitute(curve, x, place.at)
        except ZeroDivisionError:
            value = at_pole(stretch, place.at)
        yield Peak(value, place, tag)


def _highest_and_lowest(stretch: Stretch[_Tag], places: list[Zero]) -> list[Zero]:
    """Keep the two places that matter of many. Any symbols here only scale and shift the curve."""
    curve, x, low, high, _ = stretch
    shape = substitute(curve, x, low + (high - low) * x)
    field = x.field
    for index in shape.symbols() - {x.index}:
        shape = substitute(shape, field.gen(index), field.number(fmpq(101 + index**2, 97)))
    shares = [((each.at - low) / (high - low)).rational() for each in places]
    if None in shares:
        return places
    heights = list(map(along(shape, x), shares))
    ranked = sorted(range(len(places)), key=heights.__getitem__)
    return [places[n] for n in sorted({ranked[0], ranked[-1]})]


def sign_runs(curve: Exact, x: Exact, low: Exact, high: Exact) -> Iterator[tuple[int, Zero]]:
    """Yield the sign of a smooth curve between its zeros, with the place where that run ends."""
    order = x.field.order
    by_place = cmp_to_key(order.compare)
    zeros = sorted(zeros_between(curve, x, low, high), key=lambda zero: by_place(zero.at))
    for start, end in pairwise([Zero(low), *zeros, Zero(high)]):
        yield order.require_sign(substitute(curve, x, (start.at + end.at) / 2)), end


def _contenders(stretches: Sequence[Stretch[_Tag]], side: int) -> Iterable[Stretch[_Tag]]:
    if len(stretches) < 3:
        return stretches
    shapes = [powers_on(each.curve, [each[1:4]]) for each in stretches]
    return compress(stretches, may_be_highest(shapes, side))
