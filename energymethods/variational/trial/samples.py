"""Makes arbitrary fields and variations of finite energy, on which the steps of a derivation are
tested.
"""

import math
import random
from collections.abc import Callable, Mapping
from itertools import product
from math import prod

import sympy

from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.parsing.values import Values
from energymethods.algebra.units.given import read_values
from energymethods.variational.problem.problem import Limit, Problem
from energymethods.variational.problem.singular_ends import decay_rates, singular_ends
from energymethods.variational.trial.spaces import Grid


def sample_fields(
    problem: Problem, knots: Mapping[sympy.Expr, Grid], tests: Mapping[sympy.Expr, sympy.Expr]
) -> dict[sympy.Expr, sympy.Expr]:
    """Return a function for each field, and one for its variation.

    A field kinks at each knot as sharply as its energy allows, so that no jump vanishes by chance.
    """
    exact = problem.field
    found = {}
    for field in (field for field in problem.fields if field.args):
        kinks = []
        for axis, (variable, own) in enumerate(zip(field.args, knots[field], strict=True)):
            lowest = max(problem.order(field, axis), 1)
            for number, knot in enumerate(map(exact.express, own[1:-1])):
                beyond = sum((variable - knot) ** n for n in range(lowest, 2 * lowest))
                kinks.append(sympy.Piecewise((beyond / (number + 3), variable > knot), (0, True)))
        # A nonlinear integrand may divide by a field, so keep that clear of zero.
        clear = 0 if all(map(problem.is_quadratic, problem.terms)) else 3
        function = _polynomial(field) + sympy.Add(*kinks) + clear
        found[field] = _with_finite_energy(problem, field, function)
        found[tests[field]] = _with_finite_energy(problem, field, _polynomial(tests[field]))
    return found


def sample_numbers(
    problem: Problem, values: Values | None, holds: sympy.Basic = sympy.true
) -> dict[str, sympy.Expr]:
    """Return the values given, and sample ones for the other symbols."""
    field = problem.field
    names = field.symbols.keys() - problem.variables.keys() - {each.name for each in problem.fields}
    wanted = [each for each in sympy.And.make_args(holds) if each.is_Relational]
    facts = [*field.order.relations(field.express), *wanted]
    return draw_values(names, facts, read_values(values).numbers)


def regions_of(problem: Problem, field: sympy.Expr) -> list[tuple[Limit, ...]]:
    """Return ranges that make up the domain of a field, the innermost first."""
    if problem.has_sloping_edges:
        ranges = (term.limits for term, _ in problem.uses(field, problem.energies or problem.terms))
        return list(dict.fromkeys(each for each in ranges if len(each) == len(field.args)))
    ends = (map(problem.field.express, each) for each in problem.domains[field])
    return [tuple((v, low, high) for v, (low, high) in zip(field.args, ends, strict=True))]


def through_the_middle(
    problem: Problem, field: sympy.Expr
) -> tuple[Limit, dict[sympy.Expr, sympy.Expr]]:
    """Return a line to draw a field along, and the places of its other variables."""
    (variable, *ends), *others = regions_of(problem, field)[0]
    middle: dict[sympy.Expr, sympy.Expr] = {}
    for other, low, high in reversed(others):
        finite = [end.subs(middle) for end in (low, high) if not end.is_infinite]
        middle[other] = sympy.Add(*finite) / max(len(finite), 1)
    return (variable, ends[0].subs(middle), ends[1].subs(middle)), middle


def window(limit: Limit, number: Numbers, curve: Callable[[float], float]) -> tuple[float, float]:
    """Return the range to draw a curve over. An unbounded one ends where the curve has settled."""
    known = [number(end) for end in limit[1:] if not end.is_infinite]
    if len(known) == 2:
        return known[0], known[1]
    origin = sum(known)
    way = 1 if limit[2].is_infinite else -1
    reaches = [1.5**n for n in range(-40, 41)]
    sizes = [abs(curve(origin + way * reach) - curve(origin + way * 1e8)) for reach in reaches]
    seen = [r for r, size in zip(reaches, sizes, strict=True) if size > max(sizes) / 100]
    reach = 1.5 * max(seen, default=1.0)
    return origin - reach * bool(limit[1].is_infinite), origin + reach * bool(limit[2].is_infinite)


def _polynomial(function: sympy.Expr) -> sympy.Expr:
    draws = random.Random(function.name)
    variables = function.args
    degree = 6 if len(variables) == 1 else 4 if len(variables) == 2 else 3
    return sympy.Add(
        *(
            sympy.Rational(draws.randint(1, 9), 7 * 2 ** sum(powers))
            * prod(map(pow, variables, powers))
            for powers in product(range(degree + 1), repeat=len(variables))
            if sum(powers) <= degree
        )
    )


def _with_finite_energy(problem: Problem, field: sympy.Expr, function: sympy.Expr) -> sympy.Expr:
    """Flatten a function at each end where the energy has a pole, until that does no harm."""
    for variable, ends in zip(field.args, problem.domains[field], strict=True):
        if any(map(problem.field.reaches_infinity, ends)):
            function *= sympy.exp(-(variable**2) / 4)
    for end in singular_ends(problem):
        rates = decay_rates(problem, end) if end.field == field else {}
        orders = [
            order + math.ceil(-float(number) / 2)
            for order, rate in rates.items()
            if (number := rate.rational() or 0) < 0
        ]
        if orders:
            distance = end.variable - problem.field.express(end.place)
            level = 0 if problem.field.order.sign(rates.get(0, end.place * 0)) == -1 else 1
            function = level + function * distance ** max(orders)
    return function
