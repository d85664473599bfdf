"""The positive roots of a polynomial whose roots are all real, as those of an eigenproblem are.

A root is written in radicals where that is practical. Otherwise it is a `PositiveRoot`: an exact
SymPy function that gives a decimal once its symbols have numbers.
"""

from itertools import pairwise
from math import prod
from typing import NamedTuple

import mpmath
import sympy

from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact, horner
from energymethods.algebra.precision import mpmath_context
from energymethods.algebra.signs.order import Undecided
from energymethods.algebra.solvers.roots import real_roots


class PositiveRoot(sympy.Function):
    """`PositiveRoot(k, c0, c1, ...)` is the k-th smallest positive root of c0 + c1 t + ... ."""

    is_positive = is_extended_positive = is_real = is_finite = True

    def _eval_evalf(self, prec: int) -> sympy.Expr:
        if not self.free_symbols:
            digits = prec // 3 + 30
            context = mpmath_context(digits)
            numbers = (context.mpf(str(part.evalf(digits))) for part in self.args)
            found = self.numeric(context, *numbers)
            return sympy.nan if context.isnan(found) else sympy.Float(found, precision=prec)
        return None

    @staticmethod
    def numeric(
        context: mpmath.MPContext, rank: mpmath.mpf, *coefficients: mpmath.mpf
    ) -> mpmath.mpf:
        highest_first = list(coefficients[::-1])
        while not highest_first[0]:
            highest_first.pop(0)
        roots = context.polyroots(
            highest_first, maxsteps=2000, extraprec=2 * context.prec + 30 * len(coefficients)
        )
        positive = sorted(root.real for root in roots if root.real > 0)
        return positive[int(rank) - 1] if rank <= len(positive) else context.nan

    @staticmethod
    def _imp_(*arguments: sympy.Expr) -> sympy.Expr:
        """SymPy's `lambdify` calls this to evaluate the root for arrays."""
        import numpy

        context = mpmath_context(17)

        def root(*numbers: float) -> float:
            return float(PositiveRoot.numeric(context, *map(float, numbers)))

        return numpy.vectorize(root)(*arguments)


class Root(NamedTuple):
    written: sympy.Expr
    value: Exact | None  # where the engine can hold it
    factor: Exact  # the irreducible polynomial that it is a root of
    repeats: int


def positive_roots(polynomial: Exact, variable: Exact, all_positive: bool) -> list[list[Root]]:
    """Return the roots of each irreducible factor, lowest first."""
    factors = ((f, n) for f, n in functions.factors(polynomial)[1] if f.depends_on(variable))
    found = (
        [Root(*each, factor, count) for each in _of_factor(factor, variable, all_positive)]
        for factor, count in factors
    )
    return [roots for roots in found if roots]


def _of_factor(
    factor: Exact, variable: Exact, all_positive: bool
) -> list[tuple[sympy.Expr, Exact | None]]:
    field = factor.field
    parts = factor.coefficients(variable.index)
    order = field.order
    if not parts[0]:
        return []
    if len(parts) > 2 and not any(parts[1::2]):
        squares = _of_factor(horner(parts[::2], variable), variable, all_positive=False)
        return [(sympy.sqrt(written), _square_root(value)) for written, value in squares]
    if len(parts) == 3:
        order.take_positive(parts[1] ** 2 - 4 * parts[0] * parts[2])
    # The unit of the roots is what the symbols make of the ratio of neighbouring coefficients.
    step = next(n for n in range(1, len(parts)) if parts[n])
    ratio = functions.factors(parts[0] / parts[step])[1]
    scale = prod(
        (f ** (n // step) for f, n in ratio if len(f) == 2 and order.sign(f) == 1), start=field.one
    )
    exact = real_roots(factor, variable, scale) if len(parts) != 5 or parts[1] else None
    if exact is not None:
        if len(parts) == 3 and order.require_sign(parts[2]) < 0:
            exact.reverse()
        return [
            (field.express(root), root)
            for root in exact
            if all_positive or order.require_sign(root) > 0
        ]
    signs = [] if all_positive else [order.require_sign(part) for part in parts if part]
    count = len(parts) - 1 if all_positive else sum(a != b for a, b in pairwise(signs))  # Descartes
    scaled = [part * scale**n for n, part in enumerate(parts)]
    written = [field.express(part / scaled[-1]) for part in scaled]
    return [
        (field.express(scale) * PositiveRoot(rank + 1, *written), None) for rank in range(count)
    ]


def _square_root(value: Exact | None) -> Exact | None:
    if value is None:
        return None
    kinds = {value.field.generators[index].kind for index in value.generators()}
    return functions.root(value) if kinds <= {"symbol", "pi"} else None


def in_rising_order(groups: list[list[Root]]) -> list[Root] | None:
    """Merge the roots of several factors, or return None if the symbols decide their order."""
    roots = [root for group in groups for root in group]
    if len(groups) < 2:
        return roots
    ratios = [sympy.factor(root.written / roots[0].written) for root in roots]
    if not any(ratio.free_symbols for ratio in ratios):
        return [roots[n] for n in sorted(range(len(roots)), key=lambda n: ratios[n].evalf(30))]
    values = [root.value for root in roots if root.value is not None]
    try:
        ordered = values[0].field.order.sorted(values) if len(values) == len(roots) else None
    except Undecided:
        return None
    return (
        None
        if ordered is None
        else [
            root
            for value in ordered
            for root in roots
            if root.value is not None and (root.value - value).is_zero()
        ]
    )
