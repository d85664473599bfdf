"""Finds the slope angles at the two ends of an extremal, from one or two numeric equations.

The equations are transcendental and may have several roots, as they do for a catenary. A grid is
scanned for sign changes, and Newton's method starts from each one. Every root is then polished to
30 digits, so that an angle such as pi/2 can be recognised and proved exact.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import product

import mpmath
import sympy

from energymethods.algebra.numeric.newton import iterated, newton_step
from energymethods.algebra.precision import mpmath_context

# The search is in asinh(slope), so that steep ends are told apart.
_GRID = [math.sinh(n / 20) * 2 + 0.013 for n in range(-52, 53)]
_FAILURES = (ArithmeticError, ValueError, TypeError)
_Function = Callable[..., list[float]]


def end_angles(
    equations: Sequence[sympy.Expr], angles: Sequence[sympy.Symbol]
) -> Iterator[dict[sympy.Symbol, sympy.Expr]]:
    """Yield each root.

    An angle is exact if it is a simple fraction of pi, and a decimal otherwise.
    """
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
        root = _root_near(quick, start)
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


def _root_near(function: _Function, start: list[float]) -> list[float] | None:
    def short_step(point: list[float]) -> list[float]:
        # A step of at most 1/2 keeps the search near its start, so that every root is met.
        step = newton_step(lambda at: function(*at), point, 1e-7)
        return [each / max(1, 2 * math.hypot(*step)) for each in step]

    with suppress(*_FAILURES):
        root, has_settled = iterated(short_step, start, lambda _: 1e-9)
        if has_settled and all(abs(each) < 16 for each in root):  # beyond, the slope is infinite
            return root
    return None
