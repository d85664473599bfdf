"""Integrates the first variation by parts, until no variation under an integral is differentiated.

Each integral is first cut at the knots: the places where a term starts, ends or acts at a point.
Integrating by parts on each piece leaves boundary terms at the knots as well as at the ends, and
those give the jump conditions. See jets.py for the word "jet".
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import sympy

from energymethods.algebra.calculus.integration import integrate
from energymethods.algebra.core.exact import INFINITY, Exact
from energymethods.errors import EnergyMethodsError, ModelError
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Limit, Problem, Term
from energymethods.variational.problem.singular_ends import singular_ends

FAR = sympy.Symbol(INFINITY, positive=True)
"""Infinity, where SymPy must not yet take the limit."""


class Varied(NamedTuple):
    """One term of the first variation: the integral of `factor` times the variation of `jet`."""

    factor: sympy.Expr
    jet: Jet
    limits: tuple[Limit, ...]


def knots_of(problem: Problem) -> dict[sympy.Expr, tuple[tuple[Exact, ...], ...]]:
    """Return the places where each field may have a kink. These are the places where a term in the
    field, or in a field coupled to it, starts, ends or acts.
    """
    exact = problem.field
    places: dict[tuple[sympy.Expr, sympy.Symbol], list[Exact]] = defaultdict(list)
    for density, limits in (
        *problem.terms,
        *(Term(c.left - c.value, ()) for c in problem.conditions),
    ):
        jets = problem.jets.of(density).values()
        for jet in jets:
            for variable, at in zip(jet.field.args, jet.at, strict=True):
                places[jet.field, variable] += [] if at is None else [exact(at)]
        for variable, low, high in limits:
            shared = [exact(low), exact(high)]
            partners = [places[jet.field, variable] for jet in jets if variable in jet.free]
            shared += [
                place for own in {id(own): own for own in partners}.values() for place in own
            ]
            places |= {
                key: shared
                for key, own in places.items()
                if any(own is other for other in partners)
            }
    compare = exact.order.compare
    return {
        field: tuple(
            tuple(
                k
                for k in exact.order.sorted(places[field, v])
                if compare(low, k) <= 0 and compare(k, high) <= 0
            )
            for v, (low, high) in zip(field.args, problem.domains[field], strict=True)
        )
        for field in problem.fields
    }


def first_variation(problem: Problem) -> list[Varied]:
    return [
        Varied(density.diff(symbol), jet, limits)
        for density, limits in in_own_variables(problem)
        for symbol, jet in problem.jets.of(density).items()
    ]


def in_own_variables(problem: Problem) -> list[Term]:
    """Return the terms, with each integrated over any variable that none of its
    fields depends on.
    """
    return [integrated_out(problem, term) for term in problem.terms]


def integrated_out(problem: Problem, term: Term) -> Term:
    exact = problem.field
    density, limits = term
    jets = problem.jets.of(density)
    for limit in term.limits if any(jet.free for jet in jets.values()) else ():
        if not any(limit[0] in jet.free for jet in jets.values()):
            with suppress(EnergyMethodsError):  # then it stays an integral
                value = integrate(exact(density), *map(exact, limit))
                if not exact.is_cut_off(value):
                    density = exact.express(value, {symbol.name: symbol for symbol in jets})
                    limits = tuple(other for other in limits if other != limit)
    return Term(density, limits)


class IntegrationByParts:
    """Carries out the integration by parts for one problem."""

    def __init__(self, problem: Problem) -> None:
        if problem.has_sloping_edges or problem.inner_terms:
            what = "a function of an integral" if problem.inner_terms else "a sloping edge"
            raise ModelError(
                f"This functional has {what}, so its differential equations and boundary "
                "conditions cannot be derived here.",
                advice="Approximate its solution with `em.ritz`.",
            )
        self.problem = problem
        self.knots = knots_of(problem)
        self.singular = singular_ends(problem)

    def beside(self, field: sympy.Expr, variable: sympy.Symbol, place: sympy.Expr) -> sympy.Expr:
        """Return the place itself. At a singular end, return a place just inside it, from which a
        limit is taken later.
        """
        for end in self.singular:
            if end[:2] == (field, variable) and not self.problem.field(place) - end.place:
                return place + end.side * self.small
        return place

    @cached_property
    def small(self) -> sympy.Symbol:
        exact = self.problem.field
        return sympy.Symbol(exact.generators[exact.cut_off.index].name, positive=True)

    def in_cells(self, varied: Varied) -> Iterator[Varied]:
        """Cut a term at the knots of its field."""
        exact = self.problem.field
        knots = dict(zip(varied.jet.field.args, self.knots[varied.jet.field], strict=True))
        stretches = []
        for variable, low, high in sorted(varied.limits, key=lambda limit: limit[0].name):
            ends = [exact(low), exact(high)]
            if variable in varied.jet.free:
                ends = [
                    k
                    for k in knots[variable]
                    if exact.order.compare(ends[0], k) <= 0 and exact.order.compare(k, ends[1]) <= 0
                ]
            stretches.append(
                [(variable, exact.express(a), exact.express(b)) for a, b in pairwise(ends)]
            )
        at = tuple(
            None if place is None else exact.express(exact(place)) for place in varied.jet.at
        )
        return (
            Varied(varied.factor, varied.jet._replace(at=at), limits)
            for limits in product(*stretches)
        )

    def is_inside(self, jet: Jet) -> bool:
        """Tell whether a jet is held at a place within its domain, not on the boundary."""
        places = zip(jet.at, self.problem.domains[jet.field], strict=True)
        return any(
            at is not None and all(self.problem.field(at) - end for end in ends)
            for at, ends in places
        )

    def once(self, varied: Varied) -> list[Varied] | None:
        """Integrate one term by parts once. Return None if its variation has no derivative left."""
        factor, jet, limits = varied
        jets = self.problem.jets
        orders = dict(zip(jet.field.args, jet.orders, strict=True))
        limit = next((l for l in limits if l[0] in jet.free and orders[l[0]]), None)
        if limit is None:
            return None
        variable, low, high = limit
        lower = jet.raised(variable, -1)
        rest = tuple(other for other in limits if other != limit)
        found = [Varied(-jets.slope(factor, variable), lower, limits)]
        for place, sign in ((high, 1), (low, -1)):
            side = -sign * self.is_inside(Jet.of(jet.field).moved(variable, place))
            near = self.beside(jet.field, variable, place) if jets.of(factor) else place
            if place.is_infinite and factor.has(variable):
                near = sign * FAR
            found.append(
                Varied(
                    sign * jets.moved(factor, variable, near, side),
                    lower.moved(variable, place),
                    rest,
                )
            )
        return found

    def rounds(self) -> list[list[Varied]]:
        """Return the variation after each round of integration by parts, starting with none."""
        found = [
            gathered(
                [cell for varied in first_variation(self.problem) for cell in self.in_cells(varied)]
            )
        ]
        while any(steps := [self.once(varied) for varied in found[-1]]):
            found.append(
                gathered(
                    [
                        each
                        for old, new in zip(found[-1], steps, strict=True)
                        for each in new or [old]
                    ]
                )
            )
        return found


def gathered(terms: list[Varied]) -> list[Varied]:
    """Add the factors of each variation on each range."""
    sums: dict[tuple[Jet, tuple[Limit, ...]], list[sympy.Expr]] = defaultdict(list)
    for factor, jet, limits in terms:
        sums[jet, limits].append(factor)
    return [
        Varied(whole, *key) for key, factors in sums.items() if (whole := sympy.Add(*factors)) != 0
    ]
