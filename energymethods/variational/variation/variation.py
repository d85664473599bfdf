"""The first variation of a functional, and the equations and conditions that make it vanish.

After integration by parts, the coefficient of each independent variation must be zero. A variation
inside the domain gives an Euler-Lagrange equation, one on the boundary gives a natural condition,
and one at an inner knot gives a jump condition.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.linear import Elimination
from energymethods.algebra.unevaluated import integral
from energymethods.errors import ModelError, excerpt
from energymethods.variational.problem.by_parts import IntegrationByParts, Varied, first_variation
from energymethods.variational.problem.jets import Jet, covers
from energymethods.variational.problem.problem import Condition, Limit, Problem, Term
from energymethods.variational.problem.singular_ends import implied_conditions
from energymethods.variational.problem.written_forms import EquationWriter
from energymethods.variational.variation.first_integrals import FirstIntegral, first_integrals

EQUATION = "equation"
NATURAL = "natural condition"
JUMP = "jump condition"
Place = tuple[Jet, tuple[Limit, ...]]  # a value of a field, and the ranges of its free variables


class Statement(NamedTuple):
    """One equation or condition. `sign` times (left - right) is the coefficient of the variation of
    `jet`.
    """

    kind: str
    equation: sympy.Eq
    jet: Jet
    limits: tuple[Limit, ...]
    sign: int


class FirstVariation:
    """`rounds` is the variation before and after each integration by parts.

    The factors that are left are sorted into those `inside` the domains and those `outside`.
    """

    def __init__(self, given: Problem) -> None:

        self.problem = problem = _with_multipliers(given)
        self.parts = IntegrationByParts(problem)
        self.name = problem.namer()
        self.forms = EquationWriter(problem, self.parts)
        self.rounds = self.parts.rounds()
        self.tests = {field: self._test_for(field) for field in problem.fields}
        self.inside: dict[tuple[sympy.Expr, tuple[Limit, ...]], list[Term]] = defaultdict(list)
        self.outside: dict[Place, list[Term]] = defaultdict(list)
        for factor, jet, limits in self.rounds[-1]:
            own = tuple(limit for limit in limits if limit[0] in jet.free)
            term = Term(factor, tuple(limit for limit in limits if limit not in own))
            if jet.field.args and len(own) == len(jet.field.args):
                self.inside[jet.field, own].append(term)
            else:
                self.outside[jet, own].append(term)

    def _test_for(self, field: sympy.Expr) -> sympy.Expr:
        symbol = self.name(f"delta{field.name}")
        return sympy.Function(symbol.name)(*field.args) if field.args else symbol

    def varied(self, jet: Jet) -> sympy.Expr:
        return jet._replace(field=self.tests[jet.field]).written()

    def written(self, terms: Sequence[Varied]) -> list[sympy.Expr]:
        """Return the terms of a variation, with one integral for each range."""
        ranges: dict[tuple[Limit, ...], list[sympy.Expr]] = defaultdict(list)
        for factor, jet, limits in terms:
            ranges[limits].append(self.forms.shown(self.forms.tidy(factor)) * self.varied(jet))
        found = []
        for limits in sorted(ranges, key=len, reverse=True):
            own = ranges[limits]
            found += [integral(sympy.Add(*own), *limits)] if limits else own
        return found

    def weak_form(self) -> sympy.Expr:
        return sympy.Add(*self.written(first_variation(self.problem)))

    def weak_problem(self) -> Problem:
        """Return the weak form as a problem of its own, with the variations as its weights."""
        problem = self.problem
        tests = list(self.tests.values())
        return problem.restated(self.weak_form(), problem.fields, problem.essential, tests)

    def second_variation(self) -> sympy.Expr:
        problem = self.problem
        terms = []
        for density, limits in problem.terms:
            jets = {symbol: self.varied(jet) for symbol, jet in problem.jets.of(density).items()}
            products = (
                self.forms.tidy(density.diff(a, b)) * jets[a] * jets[b] for a in jets for b in jets
            )
            square = problem.jets.restored(sympy.Add(*products))
            terms.append(integral(square, *limits) if limits else square)
        return sympy.Add(*terms)

    def is_linear(self) -> bool:
        jets = self.problem.jets
        factors = (varied.factor for varied in self.rounds[0])
        return not any(jets.of(factor.diff(s)) for factor in factors for s in jets.of(factor))

    @cached_property
    def statements(self) -> list[Statement]:
        """Each factor that must vanish: first those within the domains, field by field."""
        inside = sorted(self.inside, key=lambda key: self.problem.fields.index(key[0]))
        factors = {(Jet.of(field), limits): self.inside[field, limits] for field, limits in inside}
        found = []
        for (jet, limits), terms in (factors | self.free_factors).items():
            sign, equation = self.forms.equation(terms)
            if equation.lhs != equation.rhs:
                found.append(Statement(self._kind(jet), equation, jet, limits, sign))
        return found

    def _kind(self, jet: Jet) -> str:
        if len(jet.free) == len(jet.field.args):
            return EQUATION
        return JUMP if self.parts.is_inside(jet) else NATURAL

    def _region(self, statement: Statement) -> sympy.Basic:
        """Return the bounds that confine a statement to a part of its domain, or of its edge."""
        exact = self.problem.field
        field = statement.jet.field
        bounds = []
        for variable, low, high in statement.limits:
            first, last = self.problem.domains[field][field.args.index(variable)]
            if exact(low) - first:
                bounds.append(sympy.Gt(variable, low, evaluate=False))
            if exact(high) - last:
                bounds.append(sympy.Lt(variable, high, evaluate=False))
        return sympy.And(*bounds)

    def _by_region(self, kind: str) -> list[dict[sympy.Eq, sympy.Basic]]:
        """Return, for each variation, its equations with the regions in which they hold."""
        groups: dict[Jet, dict[sympy.Eq, list[sympy.Basic]]] = defaultdict(dict)
        for each in self.statements:
            if each.kind == kind:
                groups[each.jet].setdefault(each.equation, []).append(self._region(each))
        return [
            {equation: self._union(jet, regions) for equation, regions in group.items()}
            for jet, group in groups.items()
        ]

    def _union(self, jet: Jet, regions: list[sympy.Basic]) -> sympy.Basic:
        knots = zip(jet.field.args, self.parts.knots[jet.field], strict=True)
        cells = prod(len(own) - 1 for variable, own in knots if variable in jet.free)
        return sympy.true if len(regions) >= cells else sympy.Or(*regions)

    def listed(self, kind: str) -> list[sympy.Eq]:
        """Return the statements of one kind. In several variables, regions join in a Piecewise."""
        found: list[sympy.Eq] = []
        for group in self._by_region(kind):
            is_whole = all(region is sympy.true for region in group.values())
            if is_whole or len(self.problem.variables) == 1:
                found += group
            else:
                left = sympy.Piecewise(*((each.lhs, region) for each, region in group.items()))
                right = sympy.Piecewise(*((each.rhs, region) for each, region in group.items()))
                found.append(sympy.Eq(left, right, evaluate=False))
        return list(dict.fromkeys(found))

    def regions(self) -> dict[sympy.Eq, sympy.Basic]:
        groups = (group for kind in (EQUATION, NATURAL, JUMP) for group in self._by_region(kind))
        return {equation: region for group in groups for equation, region in group.items()}

    @cached_property
    def free_factors(self) -> dict[Place, list[Term]]:
        """The coefficient of each independent variation on the boundary or at a knot."""
        write = self.problem.field.express
        return {
            place: [
                Term(term.density * write(size), term.limits)
                for other, size in moved.items()
                for term in self.outside.get(other, ())
            ]
            for place, moved in self.directions.items()
        }

    @cached_property
    def directions(self) -> dict[Place, dict[Place, Exact]]:
        """Each variation that the essential conditions leave free, with the other variations that
        it moves through conditions that tie them together.
        """
        problem = self.problem
        exact = self.problem.field
        held: list[Jet] = []
        ties = []
        for given, left, value, *_ in problem.conditions:
            factors = {
                next(self.parts.in_cells(Varied(left, jet, ()))).jet: (left - value).diff(s)
                for s, jet in problem.jets.of(left - value).items()
            }
            if len(factors) == 1:
                held += factors
            elif any(jet.free for jet in factors):
                raise ModelError(
                    f"The condition on {excerpt(given)} ties several fields together along "
                    "an edge, which `em.vary` cannot handle.",
                    advice="Approximate the solution with `em.ritz`.",
                )
            elif factors:
                ties.append(factors)
        keys = [*self.outside, *((jet, ()) for tie in ties for jet in tie)]
        keys = [key for key in dict.fromkeys(keys) if not any(covers(jet, key[0]) for jet in held)]
        keys.sort(key=lambda key: problem.fields.index(key[0].field))
        rows = [
            {keys.index((jet, ())): exact(f) for jet, f in tie.items() if (jet, ()) in keys}
            for tie in ties
        ]
        system = Elimination(exact, rows, len(keys))
        vectors = zip(system.free_columns, system.null_vectors(), strict=True)
        return {keys[c]: {keys[n]: size for n, size in vector.items()} for c, vector in vectors}

    @cached_property
    def first_integrals(self) -> dict[sympy.Eq, FirstIntegral]:
        """Each first integral, by the equation that sets it to a constant."""
        found = {}
        for number, each in enumerate(first_integrals(self.problem), 1):
            value = self.forms.shown(self.forms.tidy(each.value))
            found[sympy.Eq(value, self.name(f"C_{number}", f"K_{number}"), evaluate=False)] = each
        return found


def _with_multipliers(problem: Problem) -> Problem:
    """Move each condition on an integral, or on a whole domain, into the functional."""
    moved = multiplied_conditions(problem)
    if not moved:
        return problem
    name = problem.namer()
    expression = problem.expression
    essential = dict(problem.essential)
    multipliers = []
    for number, condition in enumerate(moved, 1):
        multiplier = name(f"lambda_{number}", f"mu_{number}")
        if condition.integrals:
            expression -= multiplier * (condition.given - essential.pop(condition.given))
        else:
            miss = condition.left - condition.value
            field = next(jet.field for jet in problem.jets.of(miss).values() if jet.free)
            ranges = zip(field.args, problem.domains[field], strict=True)
            limits = [(variable, *map(problem.field.express, ends)) for variable, ends in ranges]
            multiplier = sympy.Function(multiplier.name)(*field.args)
            expression -= sympy.Integral(multiplier * problem.jets.restored(miss), *limits)
        multipliers.append(multiplier)
    augmented = problem.restated(expression, [*problem.fields, *multipliers], essential)
    augmented.conditions += implied_conditions(augmented)
    return augmented


def multiplied_conditions(problem: Problem) -> list[Condition]:
    """Return the conditions that get a multiplier, in the order of those."""
    return [each for each in problem.conditions if each.integrals or each in problem.constraints]
