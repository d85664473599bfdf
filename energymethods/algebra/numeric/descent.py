"""Finds the lowest minimum of a function of a few unknowns, by Newton's descent from many starts.

Newton's step leads to any stationary point, a saddle too. So the Hessian is diagonalised, and each
of its eigenvalues is replaced by its size, which makes every step lead downhill. The starts are
seeded, so the outcome is the same on every run. A minimum that no start leads to is missed.

The search is in floats, with one fixed Gauss rule for any integrals. The best point is then
corrected with adaptive quadrature in many digits.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import sympy
from flint import arb

from energymethods.algebra.numeric.evaluator import Evaluator, over_a_finite_range
from energymethods.algebra.numeric.newton import iterated
from energymethods.algebra.precision import mpmath_context
from energymethods.errors import ConvergenceError

_Point = list[float]
_RULES = {1: 48, 2: 16, 3: 8}  # Gauss points along each variable
_RUNAWAY = 1e30


class Lowest(NamedTuple):
    place: list[sympy.Float] | None  # None if every descent ran away
    is_bounded: bool  # nothing lower was met


def lowest_minimum(function: sympy.Expr, unknowns: Sequence[sympy.Symbol]) -> Lowest:
    search = _Search(function, unknowns)
    count = len(unknowns)
    ends = [search.descent([0.0] * count)]
    ends += map(search.descent, _starts(ends[0] or [0.0] * count))
    found = [end for end in ends if end is not None]
    if not found:
        return Lowest(None, False)
    least = min(map(search.height, found))
    ties = [end for end in found if search.height(end) <= least + 1e-11 * abs(least)]
    size = max(abs(part) for end in ties for part in end) or 1.0
    best = max(ties, key=lambda end: [round(part / size, 5) for part in end])
    return Lowest(search.corrected(best), search.lowest_seen >= least - 1e-9 * abs(least) - 1e-14)


def _starts(first: _Point) -> Iterator[_Point]:
    draws = random.Random(0)
    size = max(map(abs, first))
    yield [-part for part in first]
    for scale in (0.5, 2, 10, 100) if size else (1e-3, 1e-1, 1, 10, 1e3):
        for _ in range(min(len(first), 3)):
            start = [draws.gauss(0, scale * (size or 1)) for _ in first]
            yield from (start, [-part for part in start])


class _Search:
    def __init__(self, function: sympy.Expr, unknowns: Sequence[sympy.Symbol]) -> None:
        self._names = [each.name for each in unknowns]
        self.lowest_seen = math.inf
        self._slopes = [function.diff(each) for each in unknowns]
        curvatures = [slope.diff(each) for slope in self._slopes for each in unknowns]
        self._mpmath = mpmath_context(17)
        self._height = _compiled([function], unknowns)
        self._rates = _compiled([*self._slopes, *curvatures], unknowns)

    def height(self, point: _Point) -> float:
        try:
            found = float(self._height(point)[0])
        except (ArithmeticError, ValueError, TypeError):  # outside the function's domain
            return math.inf
        self.lowest_seen = min(self.lowest_seen, found)
        return found

    def _step(self, point: _Point, slopes: _Point | None = None) -> tuple[_Point, bool]:
        """Return Newton's step, turned downhill; and whether the function curves up every way."""
        rates = self._rates(point)
        n = len(point)
        scales = [math.sqrt(abs(rates[n + i * n + i])) or 1.0 for i in range(n)]
        rows = [[rates[n + i * n + j] / scales[i] / scales[j] for j in range(n)] for i in range(n)]
        values, ways = self._mpmath.eigsy(self._mpmath.matrix(rows))
        curvatures = list(map(float, values))
        step = [0.0] * n
        for k in range(n):
            way = [float(ways[i, k]) / scales[i] for i in range(n)]
            slope = math.fsum(w * s for w, s in zip(way, slopes or rates, strict=False))
            size = -slope / max(abs(curvatures[k]), 1e-12)
            if curvatures[k] < -1e-12 and not size:  # on a saddle, either side leads down
                size = 1e-6
            step = [old + size * w for old, w in zip(step, way, strict=True)]
        return step, min(curvatures) > -1e-12

    def descent(self, point: _Point) -> _Point | None:
        for _ in range(200 if math.isfinite(self.height(point)) else 0):
            try:
                step, is_convex = self._step(point)
            except (ArithmeticError, ValueError, TypeError, RuntimeError):
                return None
            lower = self._along(point, step, is_convex)
            if lower is not None and max(map(abs, lower)) > _RUNAWAY:
                return None
            if lower is None or max(map(abs, step)) < 1e-11 * max(map(abs, point)):
                return point if is_convex else None
            point = lower
        return None

    def _along(self, point: _Point, step: _Point, is_convex: bool) -> _Point | None:
        """Return a lower point on a line. Where the function curves down, go as far as it falls."""

        def moved(share: float) -> _Point:
            return [part + share * change for part, change in zip(point, step, strict=True)]

        level = self.height(point)
        share = next((0.25**n for n in range(30) if self.height(moved(0.25**n)) < level), None)
        if share is None:
            return None
        while not is_convex and share < _RUNAWAY:
            if not self.height(moved(2 * share)) < self.height(moved(share)):
                break
            share *= 2
        return moved(share)

    def corrected(self, start: _Point) -> list[sympy.Float]:
        """Polish a minimum, with slopes from adaptive quadrature in many digits."""

        def step(point: _Point) -> _Point:
            at = Evaluator(dict(zip(self._names, map(arb, point), strict=True)), bits=128)
            return self._step(point, [float(at(slope)) for slope in self._slopes])[0]

        def noise(point: _Point) -> float:
            return 1e-13 * max(map(abs, point)) + 1e-40

        point, has_settled = iterated(step, start, noise, most_steps=12)
        if has_settled:
            return [sympy.Float(part if abs(part) > noise(point) else 0, 13) for part in point]
        raise ConvergenceError(
            "The coefficients do not settle at the minimum, because the functional is "
            "nearly flat there.",
            advice="Move the loads a little away from their critical values.",
        )


def _compiled(
    expressions: list[sympy.Expr], unknowns: Sequence[sympy.Symbol]
) -> Callable[[_Point], _Point]:
    """Return a function of the unknowns. Users' names never reach the generated code."""
    whole = sympy.Tuple(*expressions)
    named = {each: sympy.Dummy() for each in sympy.ordered(whole.atoms(sympy.Integral))}
    depth = max((len(each.limits) for each in named), default=0)
    shares = [sympy.Dummy() for _ in range(depth)]
    densities = [_on_unit_cube(each, shares) for each in named]
    inner = sympy.lambdify([*unknowns, *shares], densities, "math", dummify=True, cse=True)
    outer = sympy.lambdify(
        [*unknowns, *named.values()], list(whole.xreplace(named)), "math", dummify=True
    )
    count = _RULES.get(depth, 0)
    line = [arb.legendre_p_root(count, k, weight=True) for k in range(count)]
    rule = [
        ([(float(t) + 1) / 2 for t, _ in each], math.prod(float(w) / 2 for _, w in each))
        for each in product(line, repeat=depth)
    ]

    def function(point: _Point) -> _Point:
        rows = [[weight * value for value in inner(*point, *place)] for place, weight in rule]
        return list(outer(*point, *map(math.fsum, zip(*rows, strict=True))))

    return function


def _on_unit_cube(whole: sympy.Integral, shares: Sequence[sympy.Symbol]) -> sympy.Expr:
    density = whole.function
    for (variable, *ends), share in zip(whole.limits, shares, strict=False):
        place, speed, low, high = over_a_finite_range(variable, *ends)
        density = density.xreplace({variable: place}) * speed * (high - low)
        density = density.xreplace({variable: low + (high - low) * share})
    return density
