"""Finds the angles of a curve's two ends from one or two equations in numbers."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import product

import mpmath
import sympy

from energymethods.algebra.precision import mpmath_context

# The search is in asinh(slope), so that steep ends are told apart.
_GRID = [math.sinh(n / 20) * 2 + 0.013 for n in range(-52, 53)]
_FAILURES = (ArithmeticError, ValueError, TypeError)
_Function = Callable[..., list[float]]


def end_angles(
    equations: Sequence[sympy.Expr], angles: Sequence[sympy.Symbol]
) -> Iterator[dict[sympy.Symbol, sympy.Expr]]:
    """Yield each root. An angle is exact if it is a simple share of pi, and else a decimal."""
    if not angles:
        yield {}
        return
    spread = sympy.symbols(f"t:{len(angles)}", real=True)
    by_slope = [sympy.atan(sympy.sinh(t)) for t in spread]
    stretched = [each.xreplace(dict(zip(angles, by_slope, strict=True))) for each in equations]
    context = mpmath_context(40)
    quick = sympy.lambdify(spread, stretched, "math")
    sharp = sympy.lambdify(spread, stretched, [_functions_of(context), "mpmath"])
    roots: list[list[float]] = []
    for start in _starts(quick, len(angles)):
        root = _newton(quick, start)
        if root and all(math.dist(root, other) > 1e-5 for other in roots):
            roots.append(root)
    for root in roots:
        try:
            polished = (
                context.findroot(sharp, root)
                if len(root) > 1
                else [context.findroot(lambda t: sharp(t)[0], root[0])]
            )
        except _FAILURES:
            continue
        found = [sympy.Float(context.atan(context.sinh(t)), 30) for t in polished]
        shares = [
            sympy.Rational(float(angle / sympy.pi)).limit_denominator(24) * sympy.pi
            for angle in found
        ]
        exact = dict(zip(angles, shares, strict=True))
        is_near = all(
            abs(angle - share).evalf(30) < 1e-20 for angle, share in zip(found, shares, strict=True)
        )
        if is_near and all(sympy.simplify(each.xreplace(exact)) == 0 for each in equations):
            yield exact
        else:
            yield {
                angle: sympy.Float(value, 15) for angle, value in zip(angles, found, strict=True)
            }


def _functions_of(context: mpmath.MPContext) -> dict[str, object]:
    """Return the functions and constants of a context by name, as `lambdify` takes them."""
    return {name: getattr(context, name) for name in dir(mpmath) if hasattr(context, name)}


def _starts(function: _Function, count: int) -> Iterator[list[float]]:
    """Yield the places of a grid beside which the first equation changes its sign."""
    for fixed, axis in product(product(_GRID, repeat=count - 1), range(count)):
        before = math.nan
        for t in _GRID:
            point = [*fixed[:axis], t - 0.007, *fixed[axis:]]
            try:
                here = float(function(*point)[0])
            except _FAILURES:
                here = math.nan
            if before * here <= 0:
                yield point
            before = here


def _newton(function: _Function, point: list[float]) -> list[float] | None:
    with suppress(*_FAILURES):
        for _ in range(40):
            values = function(*point)
            columns = [
                [
                    (new - old) / 1e-7
                    for new, old in zip(
                        function(*(t + 1e-7 * (i == j) for j, t in enumerate(point))),
                        values,
                        strict=True,
                    )
                ]
                for i in range(len(point))
            ]
            if len(point) == 1:
                step = [values[0] / columns[0][0]]
            else:
                (a, c), (b, d) = columns
                step = [
                    (d * values[0] - b * values[1]) / (a * d - b * c),
                    (a * values[1] - c * values[0]) / (a * d - b * c),
                ]
            size = math.hypot(*step)
            point = [t - each / max(1, 2 * size) for t, each in zip(point, step, strict=True)]
            if size < 1e-9:
                return point if max(map(abs, point)) < 16 else None
    return None
