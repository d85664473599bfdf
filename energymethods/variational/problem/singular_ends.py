"""Finds singular ends: those where a coefficient of the energy is zero or infinite.

The centre of a disc and the tip of a wedge are examples. Two things change at such an end. The
energy may be finite only if the field meets a condition that the user did not give, such as u(0) =
0 at the centre of a disc. And the value of a field there may cost no energy at all, so that no
support can hold it and no point load can act on it. Both follow from the power of the distance with
which each coefficient vanishes.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import factorial
from typing import NamedTuple

import sympy

from energymethods.algebra.calculus.asymptotics import leading_term, leading_term_at
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import composed, derivative, substitute
from energymethods.algebra.solvers.linear import Elimination
from energymethods.errors import EnergyMethodsError
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Condition, Problem, Term

_SPARE_POWERS = 4  # of a Taylor series, past the highest derivative


class End(NamedTuple):
    """An end of a field's range along one variable. `side` points into the range."""

    field: sympy.Expr
    variable: sympy.Symbol
    place: Exact
    side: int

    def jet(self, order: int) -> Jet:
        place = self.place.field.express(self.place)
        return Jet.of(self.field).raised(self.variable, order).moved(self.variable, place)


def ends_of(problem: Problem, field: sympy.Expr) -> Iterator[End]:
    for variable, (low, high) in zip(field.args, problem.domains[field], strict=True):
        yield End(field, variable, low, 1)
        yield End(field, variable, high, -1)


def _density_at(problem: Problem, end: End) -> sympy.Expr:
    """Return the energy density next to an end, in the terms that hold its field."""
    reaching = (
        term.density
        for term in dict.fromkeys(term for term, _ in problem.uses(end.field, problem.energies))
        for variable, *ends in term.limits
        if variable == end.variable and not problem.field(ends[end.side < 0]) - end.place
    )
    return sympy.Add(*reaching)


def decay_rates(problem: Problem, end: End) -> dict[int, Exact]:
    """Return, for each derivative that is squared, the power with which its factor vanishes."""
    exact = problem.field
    density = _density_at(problem, end)
    rates: dict[int, Exact] = {}
    axis = end.field.args.index(end.variable)
    jets = problem.jets.of(density)
    for symbol, jet in jets.items():
        if jet.field != end.field or jet.at[axis] is not None:
            continue
        rate = exact.zero
        try:
            factor = derivative(exact(density), exact(symbol), 2)
            if factor.is_zero():
                continue
            x = exact(end.variable)
            if factor.depends_on(x) and not any(factor.depends_on(exact(s)) for s in jets):
                rate = leading_term_at(factor, x, end.place, end.side).exponent
        except (EnergyMethodsError, ZeroDivisionError):  # a function that is not given
            if density.diff(symbol, 2) == 0:
                continue
        known = rates.setdefault(jet.orders[axis], rate)
        if exact.order.sign(rate - known) == -1:
            rates[jet.orders[axis]] = rate
    return rates


def singular_ends(problem: Problem) -> list[End]:
    return [
        end
        for field in problem.fields
        if any(term.density.has(*field.args) for term, _ in problem.uses(field, problem.energies))
        for end in ends_of(problem, field)
        if _is_singular(decay_rates(problem, end))
    ]


def _is_singular(rates: dict[int, Exact]) -> bool:
    has_pole = any(rate.field.order.sign(rate) == -1 for rate in rates.values())
    return has_pole or bool(rates and rates[max(rates)])


def stores_energy(problem: Problem, jet: Jet) -> bool:
    """Tell whether changing a value or a slope of a field at one place must cost energy.

    By Sobolev's embedding theorem it does if 2 (m - k) > d + p. Here k is the order of the
    derivative that is changed, d is the number of variables that are fixed, m is the highest
    derivative that is squared, and its coefficient vanishes as the p-th power of the distance.
    """
    exact = problem.field
    held = [axis for axis, place in enumerate(jet.at) if place is not None]
    taken = sum(jet.orders[axis] for axis in held)
    ends = list(ends_of(problem, jet.field))
    for axis in held:
        rates = {problem.order(jet.field, axis): exact.zero}
        for end in ends[2 * axis : 2 * axis + 2]:
            if not exact(jet.at[axis]) - end.place:
                is_constrained = any(
                    j.field == jet.field
                    for c in problem.constraints
                    for j in problem.jets.of(c.left - c.value).values()
                )
                rates = rates if is_constrained else decay_rates(problem, end) or rates
        margins = (2 * (order - taken) - len(held) - rate for order, rate in rates.items())
        if all(exact.order.sign(margin) in (0, -1) for margin in margins):
            return False
    return True


def implied_conditions(problem: Problem) -> list[Condition]:
    """Return the conditions that a smooth field of one variable must meet to have finite energy."""
    given = {condition.left for condition in problem.conditions}
    found = []
    for end in singular_ends(problem):
        if len(end.field.args) == 1:
            with suppress(EnergyMethodsError):  # an integral will say so if it diverges
                found += [left for left in _finite_energy(problem, end) if left not in given]
    restored = problem.jets.restored
    return [
        Condition(restored(left), left, sympy.S.Zero, (), True) for left in dict.fromkeys(found)
    ]


def _finite_energy(problem: Problem, end: End) -> Iterator[sympy.Expr]:
    """Expand the fields in Taylor series at an end, and set to zero each term of the energy density
    whose integral diverges.
    """
    exact = problem.field
    jets = problem.jets
    flat = _density_at(problem, end)
    x = exact(end.variable)
    small = exact.infinitesimal("h·")
    density = exact(flat)
    if not density.denominator().depends_on(x) or not problem.is_quadratic(Term(flat, ())):
        return
    series = {}
    unknowns = {}
    for symbol, jet in jets.of(flat).items():
        if jet.free == [end.variable]:
            own = end._replace(field=jet.field)
            terms = []
            for order in range(jet.orders[0], problem.order(jet.field, 0) + _SPARE_POWERS):
                value = exact(jets.symbol(own.jet(order)))
                unknowns[value.index] = order
                power = order - jet.orders[0]
                terms.append(value * (small * end.side) ** power / factorial(power))
            series[exact(symbol).index] = total(exact, terms)
    density = composed(substitute(density, x, end.place + small * end.side), series)
    negated = composed(density, {index: -exact.gen(index) for index in unknowns})
    square = density + negated - 2 * composed(density, dict.fromkeys(unknowns, exact.zero))
    indices = list(unknowns)
    while not square.is_zero():
        term = leading_term(square, small)
        if exact.order.require_sign(term.exponent + 1) > 0:
            return
        slopes = [derivative(term.coefficient, exact.gen(index)) for index in indices]
        rows = [{n: derivative(s, exact.gen(i)) for n, i in enumerate(indices)} for s in slopes]
        system = Elimination(exact, rows, len(indices))
        free = [(exact.gen(indices[c]), system.null_vector(c)) for c in system.free_columns]
        solved = {
            indices[c]: total(exact, (size * vector[c] for size, vector in free if c in vector))
            for c in system.pivots
        }
        symbols = {symbol.name: symbol for symbol in jets.symbols}
        yield from (exact.express(exact.gen(i) - value, symbols) for i, value in solved.items())
        square = composed(square, solved)
