"""Rules out the polynomials that cannot hold the largest value, because exact peaks are costly.

On the range 0 to 1, a polynomial lies between the least and the largest of its coefficients in the
Bernstein basis, and its first and last coefficients are its values at the ends. Halving the range
by de Casteljau's rule tightens those bounds quickly. A polynomial whose upper bound is below a
value that another one reaches needs no exact search.

The bounds are floats, so two polynomials are compared only if both are numbers times the same
positive factor, such as q L^2. That factor is called their unit here.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import arb

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import functions_of, substitute

Powers = list[list[Exact]]
_Net = Sequence[Sequence[float]]
_HALVINGS = 3
_SLACK = 1e-9


class _Bounds(NamedTuple):
    """A polynomial over its unit: a value that it reaches, an upper bound, and a scale for
    rounding.
    """

    unit: int
    reached: float
    most: float
    size: float


def powers_on(value: Exact, ranges: Sequence[tuple[Exact, Exact, Exact]]) -> Powers | None:
    """Map one or two ranges, the inner one first, to 0..1, and split a polynomial by powers."""
    if any(functions_of(value, x) or value.denominator().depends_on(x) for x, _, _ in ranges):
        return None
    for x, low, high in ranges:
        value = substitute(value, x, low + (high - low) * x)
    rows = value.coefficients(ranges[1][0].index) if len(ranges) > 1 else [value]
    return [row.coefficients(ranges[0][0].index) for row in rows]


def may_be_highest(shapes: Sequence[Powers | None], side: int) -> list[bool]:
    """Tell for each polynomial whether it may hold the highest value, or the lowest if `side` is
    -1.

    A curve that is no polynomial is given as None, and is never ruled out.
    """
    units: list[Exact] = []
    bounds = [_bounds(each, side, units) if each else None for each in shapes]
    kept = [each is None for each in bounds]
    for unit in range(len(units)):
        own = {n: each for n, each in enumerate(bounds) if each and each.unit == unit}
        reached = max(each.reached for each in own.values())
        noise = _SLACK * max(each.size for each in own.values())
        least = noise if abs(reached) < noise else reached - noise  # many tie at zero
        first = next(n for n, each in own.items() if each.reached >= reached - noise)
        for n, each in own.items():
            kept[n] = each.most >= least or n == first
    return kept


def _bounds(powers: Powers, side: int, units: list[Exact]) -> _Bounds | None:
    """Bound a polynomial, and add its unit to `units` if that is new.

    None means it cannot be done.
    """
    if not (lead := next((part for row in powers for part in row if not part.is_zero()), None)):
        return None
    number = next((n for n, unit in enumerate(units) if not (lead / unit).symbols()), len(units))
    sign = lead.field.order.sign(lead) if number == len(units) else 1
    if not sign:
        return None
    unit = units[number] if number < len(units) else lead * sign
    width = max(map(len, powers))
    sizes = [
        [_number(part / unit) * side for part in row] + [0.0] * (width - len(row)) for row in powers
    ]
    if not math.isfinite(size := sum(abs(each) for row in sizes for each in row)):
        return None
    units[number:] = units[number:] or [unit]
    nets: list[_Net] = [
        [_bernstein(column) for column in zip(*map(_bernstein, sizes), strict=True)]
    ]
    for _ in range(2 * _HALVINGS):
        nets = [half for net in nets for half in _halved(list(zip(*net, strict=True)))]
    reached = max(net[i][j] for net in nets for i in (0, -1) for j in (0, -1))
    return _Bounds(number, reached, max(max(row) for net in nets for row in net), size)


def _number(value: Exact) -> float:
    if (number := value.rational()) is not None:
        return float(arb(number))
    is_symbolic = any(map(value.field.is_symbolic, value.generators()))
    return math.nan if is_symbolic else float(value.field.probe(value).real)


def _bernstein(powers: Sequence[float]) -> list[float]:
    """Turn the coefficients of 1, t, t^2, ... into the coefficients in the Bernstein basis."""
    n = len(powers) - 1
    return [
        sum(math.comb(k, j) / math.comb(n, j) * powers[j] for j in range(k + 1))
        for k in range(n + 1)
    ]


def _halved(net: _Net) -> Iterator[_Net]:
    yield from zip(*map(_halves, net), strict=True) if len(net[0]) > 2 else [net]


def _halves(row: Sequence[float]) -> tuple[list[float], list[float]]:
    """De Casteljau's subdivision."""
    left, right = [], []
    while row:
        left.append(row[0])
        right.append(row[-1])
        row = [(a + b) / 2 for a, b in pairwise(row)]
    return left, right[::-1]
