"""Finds where a function of one variable is negative, however narrow the stretch, or proves that
it is nowhere negative.

A ratio of polynomials is decided by its real roots, which FLINT isolates exactly. For any other
function, interval arithmetic clears whole ranges at once, and only the ranges that it cannot clear
are halved. That search may give up, and then it has shown nothing.
"""

import math
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import sympy
from flint import arb, fmpq, fmpq_poly

from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import names_in, substituted
from energymethods.algebra.numeric.evaluator import Enclosure
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.signs.order import Undecided

_MOST_RANGES = 400
_MOST_DEGREE = 40
_FINEST = 2.0**-40  # of the whole range


class _Straddled(Exception):
    """A condition holds on one part of a range, and fails on another."""


class _Intervals(Enclosure):
    def _compared(self, gap: arb, method: str) -> bool:
        if gap.contains(0) and gap.rad() > 1e-30:
            raise _Straddled
        return super()._compared(gap, method)


class SignSearch(NamedTuple):
    """The outcome of a search. If it has neither a place nor a proof, the search gave up."""

    negative_at: float | None
    is_proved: bool  # the function is nowhere negative


def search_for_negative(
    function: sympy.Expr, variable: str, end: sympy.Expr | float, values: Mapping[str, sympy.Expr]
) -> SignSearch:
    """Look between 0 and `end` for a place at which a function is negative."""
    symbol = sympy.Symbol(variable, positive=True)
    constants = {name: value for name, value in values.items() if name != variable}
    shape = substituted(function, constants | {variable: symbol})
    if (polynomial := _with_the_same_sign(shape, symbol)) is not None:
        return _by_roots(polynomial, float(end))
    return _by_intervals(shape, symbol, sympy.sympify(end))


def _with_the_same_sign(shape: sympy.Expr, symbol: sympy.Symbol) -> fmpq_poly | None:
    """Return a polynomial with the sign of a function, if that is a constant times a fraction."""
    constant, varying = shape.as_independent(symbol, as_Add=False)
    if not (constant.is_positive or constant.is_negative) or not varying.is_rational_function():
        return None
    if any(abs(power.exp) > _MOST_DEGREE for power in varying.atoms(sympy.Pow)):
        return None
    coefficients = sympy.Poly(sympy.Mul(*varying.as_numer_denom()), symbol).all_coeffs()
    if not all(each.is_Rational for each in coefficients):
        return None
    polynomial = fmpq_poly([fmpq(each.p, each.q) for each in reversed(coefficients)])
    return polynomial if constant.is_positive else -polynomial


def _by_roots(polynomial: fmpq_poly, end: float) -> SignSearch:
    """A polynomial keeps its sign between two roots, so one place on each stretch decides."""
    roots = (root for root, _ in polynomial.complex_roots() if root.imag.is_zero())
    inner = sorted(place for root in roots if 0 < (place := float(root.real)) < end)
    for low, high in pairwise([0.0, *inner, end]):
        middle = (low + high) / 2
        is_rounding = high - low < _FINEST * end and (low == 0 or high == end)
        if not is_rounding and polynomial(fmpq(*middle.as_integer_ratio())) < 0:
            return SignSearch(middle, False)
    return SignSearch(None, True)


def _by_intervals(shape: sympy.Expr, symbol: sympy.Symbol, end: sympy.Expr) -> SignSearch:
    at = _Intervals({}, bits=128)
    length = float(end)
    pending = deque([(length / 2, length / 2)])  # the middle and the half width of each range
    is_cleared = True
    for _ in range(_MOST_RANGES):
        if not pending:
            break
        middle, half = pending.popleft()
        stretch = {symbol.name: arb(middle, half)}
        with suppress(_Straddled):
            if at.ball(shape, stretch) >= 0:
                continue
        with suppress(_Straddled):
            if at.ball(shape, {symbol.name: middle}) < 0:
                return SignSearch(middle, False)
        if half < length / 64 and middle < 1.5 * half and _rises(shape, symbol, 0, 1, stretch):
            continue
        is_last = half < length / 64 and length - middle < 1.5 * half
        if is_last and _rises(shape, symbol, end, -1, stretch):
            continue
        if half > _FINEST * length:
            pending += [(middle - half / 2, half / 2), (middle + half / 2, half / 2)]
        else:
            is_cleared = False
    return SignSearch(None, is_cleared and not pending)


def _rises(
    shape: sympy.Expr, symbol: sympy.Symbol, end: sympy.Expr, way: int, stretch: Mapping[str, arb]
) -> bool:
    """Tell whether a function rises from zero at an end, where intervals alone cannot clear it.

    By Taylor's theorem it does, if its first derivative that is not zero there has the right sign
    on the whole stretch.
    """
    if shape.has(sympy.Piecewise, sympy.Abs, sympy.Min, sympy.Max, sympy.sign):
        return False
    for _ in range(4):
        if shape.subs(symbol, end) != 0:
            return False
        shape = way * shape.diff(symbol)
        if Enclosure({}, bits=128).ball(shape, stretch) > 0:
            return True
    return False


def place_where_negative(
    given: sympy.Expr, value: Exact, variable: Exact, low: Exact, high: Exact
) -> Exact | None:
    """Return a place in a range at which a value is negative, whatever its symbols are.

    `given` is the value as it was written. Sample values only suggest where to look.
    """
    field = value.field
    name = value.field.generators[variable.index].name
    start = field.express(low)
    length = field.express(high - low)
    shape = substituted(given, {name: start + length * sympy.Symbol(name)})
    shares = [fmpq(n, 8) for n in (4, 2, 6, 1, 7, 0, 8)]
    share = search_for_negative(shape, name, 1, draw_values(names_in(shape), [])).negative_at
    if share is not None:
        shares.append(fmpq(*share.as_integer_ratio()))
    for place in (low + (high - low) * each for each in shares):
        with suppress(ZeroDivisionError, Undecided):
            if field.order.sign(substitute(value, variable, place)) == -1:
                return place
    return None


def sign_over(value: Exact, box: Mapping[int, tuple[Exact, Exact]]) -> int | None:
    """Return the sign of a value wherever its variables lie, each in its range, if it has one."""
    field = value.field
    with field.order.scope():
        for index, (low, high) in box.items():
            share = field.gen(index)
            value = substitute(value, share, low + (high - low) * share)
            field.order.take_positive(share)
            field.order.take_positive(1 - share)
        if (sign := field.order.sign(value)) is not None:
            return sign
        content, factors = functions.factors(value)
        signs = [field.order.sign(f) or _sign_of_shape(f, box) for f, n in factors if n % 2]
    return math.prod(signs, start=1 if content > 0 else -1) or None


def _sign_of_shape(shape: Exact, box: Mapping[int, object]) -> int:
    """Return the sign of a function of one variable between 0 and 1, or 0 if none is proved."""
    field = shape.field
    index, *others = shape.symbols()
    if others or index not in box:
        return 0
    written = field.express(shape, {field.generators[index].name: sympy.Symbol("t")})
    return next((s for s in (1, -1) if search_for_negative(written * s, "t", 1, {}).is_proved), 0)
