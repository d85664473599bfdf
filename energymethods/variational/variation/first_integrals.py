"""First integrals: quantities that are constant along a solution, because the integrand lacks a
field or the variable.
"""

from collections.abc import Iterator
from typing import NamedTuple

import sympy

from energymethods.variational.problem.by_parts import in_own_variables
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Limit, Problem


class FirstIntegral(NamedTuple):
    """`rate` is the derivative of `value`, in terms of the equations. Jets are symbols in both."""

    value: sympy.Expr
    rate: sympy.Expr
    limit: Limit


def first_integrals(problem: Problem) -> Iterator[FirstIntegral]:
    """In one variable: yield the momentum of each absent field, then Beltrami's integral."""
    jets = problem.jets
    terms = in_own_variables(problem)
    ranges = {term.limits for term in terms if term.limits}
    if len(ranges) != 1 or len(limits := ranges.pop()) != 1:
        return
    x = limits[0][0]
    density = sympy.Add(*(term.density for term in terms if term.limits))
    beltrami = density
    rate = sympy.S.Zero
    for field in (field for field in problem.fields if field.args):
        momentum = sympy.S.Zero
        for order in range(problem.order(field, 0), 0, -1):
            symbol = jets.symbol(Jet.of(field).raised(x, order))
            momentum = density.diff(symbol) - jets.slope(momentum, x)
            beltrami -= momentum * symbol
        residual = density.diff(jets.symbol(Jet.of(field))) - jets.slope(momentum, x)
        rate += residual * jets.symbol(Jet.of(field).raised(x))
        if not density.has(jets.symbol(Jet.of(field))):
            yield FirstIntegral(momentum, -residual, limits[0])
    if not density.has(x):
        yield FirstIntegral(beltrami, rate, limits[0])
