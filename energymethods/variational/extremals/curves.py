"""Chooses among the extremals that pass through the two ends of a first-order problem.

families.py finds the candidates. This file drops those that are not real curves, computes the value
of the functional along each of the rest, eliminates the parameter where it can, and tests for a
minimum by the conditions of Legendre and Jacobi (Gelfand and Fomin, Calculus of Variations, chapter
5).
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import sympy
from flint import arb_mat

from energymethods.algebra.attempts import attempted
from energymethods.errors import ModelError, NoClosedFormError
from energymethods.variational.extremals.families import (
    ANGLE,
    SIZE,
    SLOPE,
    Fitted,
    Lagrangian,
    families,
    fitted,
    in_angle,
    primitive,
)
from energymethods.variational.trial.minimum import is_semidefinite

_STEPS = 400
_WAVES = 8


class Extremal(NamedTuple):
    """One solution curve, with the value of the functional along it. `fitted` is None for a
    straight line, whose parameter is x itself.
    """

    fitted: Fitted | None
    curve: tuple[sympy.Expr, sympy.Expr]
    span: tuple[sympy.Symbol, sympy.Expr, sympy.Expr]
    energy: sympy.Expr
    field: sympy.Expr | None
    is_minimum: bool


def extremals(given: Lagrangian) -> list[Extremal]:
    """Return the curves that meet the ends, lowest first."""
    found = list(_lines(given))
    for family in families(given) if given.density.has(given.x, given.y) else ():
        found += filter(None, (_curve(given, each) for each in fitted(given, family)))
    if not found:
        raise ModelError(
            "No solution curve joins these two ends. Only curves that bend one way were searched.",
            advice="Bring the ends closer together, or approximate with `em.ritz`.",
        )
    return sorted(found, key=lambda each: float(each.energy.xreplace(_scales(given))))


def _scales(given: Lagrangian) -> dict[sympy.Symbol, sympy.Expr]:
    """The angles are free of the symbols, so those only set the scale, and any values serve."""
    ends = sympy.Tuple(*(part for end in given.ends for part in end if part is not None))
    symbols = (given.density.free_symbols | ends.free_symbols) - {given.x, given.y, SLOPE}
    return dict.fromkeys(symbols, sympy.S.One)


def _lines(given: Lagrangian) -> Iterator[Extremal]:
    """A straight line has no parameter in its slope, so it is tried by itself."""
    (low, first), (high, last) = given.ends
    momentum = given.density.diff(SLOPE)
    if first is None or last is None:
        slopes = [root for root in _roots(momentum) if not root.has(given.x, given.y)]
    else:
        slopes = [(last - first) / (high - low)]
    for slope in slopes:
        line = last + slope * (given.x - high) if first is None else first + slope * (given.x - low)
        along = {given.y: line, SLOPE: slope}
        miss = given.density.diff(given.y).subs(along) - momentum.subs(along).diff(given.x)
        if sympy.simplify(miss) == 0:
            energy = sympy.simplify(
                sympy.integrate(given.density.subs(along), (given.x, low, high))
            )
            curve = (given.x, line)
            span = (given.x, low, high)
            if points := _points(given, curve, span, slope):
                yield Extremal(None, curve, span, energy, line, _is_minimum(given, points))


def _roots(miss: sympy.Expr) -> list[sympy.Expr]:
    return attempted(lambda: list(sympy.solve(miss, SLOPE, check=False)), [])


def _points(
    given: Lagrangian,
    curve: tuple[sympy.Expr, sympy.Expr],
    span: tuple[sympy.Symbol, sympy.Expr, sympy.Expr],
    slope: sympy.Expr,
) -> list[tuple[float, ...]] | None:
    """Return x, y, the slope and the step in x along a curve, if it is real and runs forwards."""
    scales = _scales(given)
    parameter = span[0]
    parts = [*curve, slope, curve[0].diff(parameter)]
    at = sympy.lambdify(parameter, [part.xreplace(scales) for part in parts], "math")
    density = sympy.lambdify((given.x, given.y, SLOPE), given.density.xreplace(scales), "math")
    try:
        low, high = (float(end.xreplace(scales)) for end in span[1:])
        rows = [at(low + (high - low) * (n + 0.5) / _STEPS) for n in range(_STEPS)]
        points: list[tuple[float, ...]] = [
            (float(x), float(y), float(p), rate * (high - low) / _STEPS) for x, y, p, rate in rows
        ]
        is_real = all(math.isfinite(density(*point[:3])) for point in points)
    except (ArithmeticError, ValueError, TypeError):
        return None
    runs_forwards = all(b[0] > a[0] and a[3] > 0 for a, b in pairwise(points))
    if not (is_real and runs_forwards):
        return None
    for (x, y, slope, _), (next_x, next_y, next_slope, _) in pairwise(points):
        low, high = sorted(map(math.atan, (slope, next_slope)))
        if not low - 1e-6 <= math.atan2(next_y - y, next_x - x) <= high + 1e-6:
            raise NoClosedFormError(
                "The closed form of the solution holds for only some slopes.",
                advice="Read `.first_integrals` instead, or approximate with `em.ritz`.",
            )
    return points


def _curve(given: Lagrangian, found: Fitted) -> Extremal | None:
    curve = found.curve(given.known)
    span = (ANGLE, *found.angles)
    points = _points(given, curve, span, sympy.tan(ANGLE))
    if points is None:
        return None
    conserved = (given.conserved / found.size).xreplace(_scales(given))
    place = dict(zip((given.x, given.y, SLOPE), points[_STEPS // 3], strict=False))
    if abs(complex(conserved.xreplace(place)) - found.family.sign) > 1e-6:
        return None  # it belongs to the other sign
    energy = _value(given, found)
    field = _explicit_curve(given, found, points)
    return Extremal(found, curve, span, energy, field, _is_minimum(given, points))


def _value(given: Lagrangian, found: Fitted) -> sympy.Expr:
    """Return the functional's value: in closed form if quadrature bears that out."""
    known = given.known
    x, y = found.family.curve
    density = given.density.subs((given.x, given.y)[known], (x, y)[known]) * x.diff(SLOPE)
    along = in_angle(density).subs(SIZE, found.size) / sympy.cos(ANGLE) ** 2
    size, shape = sympy.factor_terms(along).as_independent(ANGLE, as_Add=False)
    decimal = size * sympy.Integral(shape, (ANGLE, *found.angles)).evalf()
    with suppress(NoClosedFormError, TypeError):
        whole = in_angle(primitive(density)).subs(SIZE, found.size)
        first, last = (whole.subs(ANGLE, angle) for angle in found.angles)
        closed = sympy.simplify(last - first)
        one, other = (complex(each.xreplace(_scales(given)).doit()) for each in (closed, decimal))
        if abs(one - other) <= 1e-9 * abs(other):
            return closed
    if decimal.has(sympy.Integral, sympy.I, sympy.nan):
        raise NoClosedFormError(
            "The value of the functional along the solution cannot be found.",
            advice="Read `.first_integrals` instead, or approximate with `em.ritz`.",
        )
    return decimal


def _explicit_curve(
    given: Lagrangian, found: Fitted, points: list[tuple[float, ...]]
) -> sympy.Expr | None:
    """Return y as a function of x, if the equation for x can be solved for the slope."""
    x, y = found.family.curve
    known = given.known
    place = sympy.Dummy(real=True)
    for slope in _roots(x - place):
        field = attempted(partial(sympy.simplify, y.subs(SLOPE, slope)), None)
        if field is None:
            continue
        moved = {place: given.x - found.shift * known, SIZE: found.size}
        field = field.xreplace(moved) + found.shift * (1 - known)
        scaled = field.xreplace(_scales(given))
        if all(
            abs(complex(scaled.subs(given.x, p[0])) - p[1]) < 1e-8 * (1 + abs(p[1]))
            for p in points[20::90]
        ):
            return field
    return None


def _is_minimum(given: Lagrangian, points: list[tuple[float, ...]]) -> bool:
    """Test Legendre's condition along the curve. Then test Jacobi's condition, as the sign of the
    second variation on sine waves that the end conditions allow.
    """
    density = given.density.xreplace(_scales(given))
    y = given.y
    seconds = [density.diff(SLOPE, 2), density.diff(y, SLOPE), density.diff(y, 2)]
    factors = sympy.lambdify((given.x, y, SLOPE), seconds, "math")
    low, high = (float(end[0].xreplace(_scales(given))) for end in given.ends)
    start, end = (0.5 * (value is None) for _, value in given.ends)
    matrix = [[0.0] * _WAVES for _ in range(_WAVES)]
    for x, height, slope, step in points:
        stiff, mixed, plain = factors(x, height, slope)
        if stiff < 0:
            return False
        rates = [math.pi * (n + 1 - start - end) / (high - low) for n in range(_WAVES)]
        angles = [rate * (x - low) + math.pi * start for rate in rates]
        waves = [(math.sin(a), rate * math.cos(a)) for a, rate in zip(angles, rates, strict=True)]
        for row, (a, da) in zip(matrix, waves, strict=True):
            for j, (b, db) in enumerate(waves):
                row[j] += (stiff * da * db + mixed * (a * db + da * b) + plain * a * b) * step
    return is_semidefinite(arb_mat(matrix))


def is_convex_in_the_slope(given: Lagrangian) -> bool:
    """Tell whether Legendre's condition, once it holds along a curve, holds for every slope.

    It does if no factor of the second derivative changes its sign with the slope. Weierstrass's
    condition for a strong minimum then follows.
    """
    place = {each: sympy.Dummy(real=True, nonzero=True) for each in (given.x, given.y)}
    curvature = sympy.factor(given.density.diff(SLOPE, 2)).xreplace(place)
    for factor in sympy.Mul.make_args(curvature):
        base, power = factor.as_base_exp()
        is_root = power.is_Rational and power.q % 2 == 0  # it is positive wherever it is real
        if factor.has(SLOPE) and not (is_root or factor.is_nonnegative or base.is_nonnegative):
            return False
    return True
