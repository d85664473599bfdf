"""Solves the Euler-Lagrange equations of a linear problem in one variable exactly.

The equations are integrated on each stretch between the knots. The constants of integration then
follow from the essential, continuity, jump and natural conditions. At a singular end or at
infinity, a condition becomes the demand that each growing term has a zero coefficient.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.calculus.asymptotics import lasting_terms
from energymethods.algebra.calculus.infinity import lasting_at_infinity
from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import composed, derivative
from energymethods.algebra.solvers.linear import dot
from energymethods.algebra.solvers.roots import zeros_between
from energymethods.algebra.solvers.unknowns import Solved, Unknowns
from energymethods.errors import (
    AssumptionError,
    MechanismError,
    NoClosedFormError,
    TooLargeError,
    excerpt,
    listing,
    warn,
)
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Limit, Problem, Term
from energymethods.variational.problem.singular_ends import decay_rates, stores_energy
from energymethods.variational.trial.assembly import Part
from energymethods.variational.trial.found_fields import FoundFields, value_of
from energymethods.variational.trial.preconditions import ill_posed
from energymethods.variational.trial.spaces import Space
from energymethods.variational.variation.general_solutions import general_solution
from energymethods.variational.variation.variation import FirstVariation


class ConditionResidual(NamedTuple):
    """An expression in the constants of integration that must be zero. `terms` states the condition
    in the fields, and is empty at a singular end.
    """

    terms: list[Term]
    value: Exact


class ExactWorking(NamedTuple):
    variation: FirstVariation
    unknowns: Unknowns
    general: Mapping[sympy.Expr, Space]  # in the constants
    constants: list[Exact]
    misses: list[ConditionResidual]
    solved: Solved
    fields: FoundFields


def exact_working(variation: FirstVariation) -> ExactWorking:
    """Integrate the equations stretch by stretch, and fit the constants to the conditions."""
    problem = variation.problem
    if any(len(field.args) > 1 for field in problem.fields) or not variation.is_linear():
        raise NoClosedFormError(
            "This problem cannot be solved exactly. An exact solution needs a single "
            "variable, and either linear equations or one field with a first integral.",
            advice="Read `.equations` and `.first_integrals`, or approximate with `em.ritz`.",
        )
    general = _GeneralFields(variation)
    misses = [miss for terms in _conditions(variation) for miss in general.misses(terms)]
    misses += general.unbounded_parts()
    solved = _fitted(problem, general, misses)
    if solved is None:  # at a singular end, several solutions may meet the natural conditions
        misses += general.parts_of_infinite_energy()
        solved = _fitted(problem, general, misses)
    if solved is None:
        raise MechanismError(
            "The solution is not unique, because the fields can change without storing energy.",
            advice="Add an essential condition that prevents this motion.",
        )
    spaces = {}
    for field, space in general.spaces.items():
        lift = {cell: general.unknowns.at(value, solved) for cell, value in space.lift.items()}
        spaces[field] = space._replace(lift=lift)
    fields = FoundFields(problem, spaces, list(map(Part, problem.terms)))
    return ExactWorking(
        variation, general.unknowns, general.spaces, general.constants, misses, solved, fields
    )


def _fitted(
    problem: Problem, general: "_GeneralFields", misses: list[ConditionResidual]
) -> Solved | None:
    """Return the constants, unless the conditions leave them open."""
    try:
        solved, is_unique = general.unknowns.solve([m.value for m in misses], general.constants)
    except MechanismError:
        for doubt in ill_posed(problem):
            raise doubt from None
        raise
    return solved if is_unique else None


def _refuse_inner_singularity(
    field: sympy.Expr,
    operator: Exact,
    loads: Sequence[Exact],
    d: Exact,
    stretch: tuple[Exact, Exact, Exact],
) -> None:
    """A general solution holds only as far as a zero of the rigidity, or a pole of the equation."""
    factors = operator.coefficients(d.index)
    for divisor in (*factors[-1:], *(each.denominator() for each in (*factors, *loads))):
        try:
            zeros = zeros_between(divisor, *stretch)
        except (AssumptionError, TooLargeError):
            warn(
                f"The solution for {field} holds only if {excerpt(divisor)} is never zero "
                "inside the domain, and the symbols do not settle that.",
                advice="Give its sign in `assume=`.",
            )
            continue
        if zeros:
            raise NoClosedFormError(
                f"The equation of {field} is singular at {stretch[0]} = {zeros[0].at}, "
                "inside the domain: a rigidity is zero there, or a load is infinite.",
                advice="Solve the problem on each side of that place separately.",
            )


def _conditions(variation: FirstVariation) -> Iterator[list[Term]]:
    """Yield what must vanish: for the supports, for continuity, and for each free variation."""
    problem = variation.problem
    symbol = variation.problem.jets.symbol
    yield from ([Term(held.left - held.value, ())] for held in problem.conditions)
    for field in (field for field in problem.fields if field.args):
        for knot in map(problem.field.express, variation.parts.knots[field][0][1:-1]):
            for order in range(problem.order(field, 0)):
                after, before = (symbol(Jet(field, (order,), (knot,), side)) for side in (1, -1))
                yield [Term(after - before, ())]
    yield from variation.free_factors.values()


def _coupled_groups(variation: FirstVariation) -> list[list[sympy.Expr]]:
    problem = variation.problem
    groups = [{field} for field in problem.fields if field.args]
    for (field, _), terms in variation.inside.items():
        jets = problem.jets.of(sympy.Add(*(term.density for term in terms)))
        joined = {field, *(jet.field for jet in jets.values() if jet.free)}
        merged = joined.union(*(group for group in groups if group & joined))
        groups = [*(group for group in groups if not group & joined), merged]
    rank = problem.fields.index
    return sorted((sorted(group, key=rank) for group in groups), key=lambda group: rank(group[0]))


class _GeneralFields:
    """The fields that meet the equations, in some constants."""

    def __init__(self, variation: FirstVariation) -> None:
        self._variation = variation
        self._problem = variation.problem
        self.unknowns = Unknowns(self._problem.field, self._problem.namer(), {})
        self.constants: list[Exact] = []
        self.spaces = {f: Space(variation.parts.knots[f], {}) for f in self._problem.fields}
        for field in (field for field in self._problem.fields if not field.args):
            self.constants.append(self.unknowns.standing_for(f"own {field}", field))
            self.spaces[field].lift[()] = self.constants[-1]
        for group in _coupled_groups(variation):
            for stretch in range(len(self.spaces[group[0]].grid[0]) - 1):
                self._integrate(group, stretch)

    def _integrate(self, group: list[sympy.Expr], stretch: int) -> None:
        exact = self._problem.field
        variable = group[0].args[0]
        low, high = self.spaces[group[0]].grid[0][stretch : stretch + 2]
        limit = (variable, exact.express(low), exact.express(high))
        d = exact.symbol("D·")
        operator, right = zip(*(self._equation(f, group, limit, d) for f in group), strict=True)
        _refuse_inner_singularity(group[0], operator[0][0], right, d, (exact(variable), low, high))
        try:
            particular, homogeneous = general_solution(operator, right, exact(variable), d, low)
        except NoClosedFormError as error:
            raise NoClosedFormError(
                f"{listing(group)}: {error.cause}",
                advice="Approximate the solution with `em.ritz`.",
            ) from None
        numbers = range(len(self.constants) + 1, len(self.constants) + 1 + len(homogeneous))
        constants = [self.unknowns.new(f"C_{n}", f"K_{n}") for n in numbers]
        self.constants += constants
        for n, field in enumerate(group):
            free = dot(exact, zip(constants, (each[n] for each in homogeneous), strict=True))
            self.spaces[field].lift[stretch,] = particular[n] + free

    def _equation(
        self, field: sympy.Expr, group: list[sympy.Expr], limit: Limit, d: Exact
    ) -> tuple[list[Exact], Exact]:
        """Return what acts on each field, as a polynomial in the derivative `d`, and the load."""
        exact = self._problem.field
        terms = self._variation.inside.get((field, (limit,)), [])
        if any(term.limits for term in terms):
            raise NoClosedFormError(
                f"The equation of {field} holds an integral that has no closed form.",
                advice="Approximate the solution with `em.ritz`.",
            )
        flat = sympy.Add(*(term.density for term in terms))
        jets = {exact(symbol): jet for symbol, jet in self._problem.jets.of(flat).items()}
        if any(jet.field.args and not jet.free for jet in jets.values()):
            raise NoClosedFormError(
                f"The equation of {field} holds the value of a field at a point, so it is "
                "not an ordinary differential equation.",
                advice="Approximate the solution with `em.ritz`.",
            )
        value = exact(flat)
        operator = []
        for other in group:
            own = ((symbol, jet.orders[0]) for symbol, jet in jets.items() if jet.field == other)
            operator.append(total(exact, (derivative(value, s) * d**order for s, order in own)))
        at_rest = {
            symbol.index: exact.zero if jet.free else self.spaces[jet.field].lift[()]
            for symbol, jet in jets.items()
        }
        return operator, -composed(value, at_rest)

    def misses(self, terms: list[Term]) -> list[ConditionResidual]:
        """Return what must vanish for a condition: at a singular end, each term that lasts."""
        exact = self._problem.field
        value = self._value(terms)
        if exact.reaches_infinity(value):
            return [ConditionResidual([], size) for size in lasting_at_infinity(value)]
        if self._variation.parts.singular and exact.is_cut_off(value):
            return [
                ConditionResidual([], term.coefficient)
                for term in lasting_terms(value, exact.cut_off)
            ]
        return [ConditionResidual(terms, value)]

    def unbounded_parts(self) -> Iterator[ConditionResidual]:
        """Yield what must vanish for a field of finite energy to stay bounded at a singular end."""
        problem = self._problem
        for end in self._variation.parts.singular:
            for jet in map(end.jet, range(problem.order(end.field, 0))):
                if stores_energy(problem, jet):
                    value = self._value([Term(problem.jets.symbol(jet), ())])
                    terms = lasting_terms(value, problem.field.cut_off)
                    yield from (
                        ConditionResidual([], term.coefficient)
                        for term in terms
                        if term.growth() > 0
                    )

    def parts_of_infinite_energy(self) -> Iterator[ConditionResidual]:
        """Yield what must vanish for the energy beside each singular end to be finite."""
        problem = self._problem
        small = self._problem.field.cut_off
        for end in self._variation.parts.singular:
            for order, rate in decay_rates(problem, end).items():
                value = self._value([Term(problem.jets.symbol(end.jet(order)), ())])
                root_of_energy = value * functions.power(small, (rate + 1) / 2)
                yield from (
                    ConditionResidual([], t.coefficient)
                    for t in lasting_terms(root_of_energy, small)
                )

    def _value(self, terms: list[Term]) -> Exact:
        near = [Part(Term(self._beside_singular_ends(flat), limits)) for flat, limits in terms]
        return value_of(self._problem, self.spaces, near)

    def _beside_singular_ends(self, flat: sympy.Expr) -> sympy.Expr:
        jets = self._problem.jets
        parts = self._variation.parts
        moved = {}
        for symbol, jet in jets.of(flat).items() if parts.singular else ():
            if jet.at and jet.at[0] is not None:
                place = parts.beside(jet.field, jet.field.args[0], jet.at[0])
                moved[symbol] = jets.symbol(jet._replace(at=(place,)))
        return flat.xreplace(moved)
