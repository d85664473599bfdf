"""The exact fields of a linear problem in one variable, from its equations and conditions."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import sympy

from energymethods.algebra.calculus import composed, derivative
from energymethods.algebra.exact import Exact, total
from energymethods.algebra.names import name_of
from energymethods.algebra.relations import simplest
from energymethods.algebra.unknowns import Unknowns
from energymethods.errors import MechanismError, NoClosedFormError, listing
from energymethods.report import notation
from energymethods.report.derivation import Derivation
from energymethods.report.steps import Step, condition, definition, identity, prose, solution
from energymethods.variational.assembly import Part
from energymethods.variational.equations import general_solution
from energymethods.variational.fields import Fields, value_of
from energymethods.variational.jets import Jet
from energymethods.variational.problem import Term
from energymethods.variational.spaces import Space, written
from energymethods.variational.variation_page import variation_steps

if TYPE_CHECKING:
    from energymethods.variational.variation import Variation


class ExactFields(Fields):
    """The outcome of `Variation.solve`: ask it for a field, or a structure's question."""

    def __init__(self, variation: Variation) -> None:
        self._variation, problem = variation, variation._problem
        if any(len(field.args) > 1 for field in problem.fields) or not variation._is_linear():
            raise NoClosedFormError(
                "only linear problems in one variable are solved exactly. Use .equations and "
                ".first_integrals, or em.ritz."
            )
        self._problem, self._unknowns = problem, Unknowns(problem.field, problem.namer(), {})
        self._constants: list[Exact] = []
        self._general = {
            field: Space(variation._parts.knots[field], {}) for field in problem.fields
        }
        for field in (field for field in problem.fields if not field.args):
            self._constants.append(self._unknowns.standing_for(f"own {field}", field))
            self._general[field].lift[()] = self._constants[-1]
        for group in self._groups():
            for stretch in range(len(self._general[group[0]].grid[0]) - 1):
                self._integrate(group, stretch)
        self._conditions = list(self._all_conditions())
        self._misses = [
            value_of(problem, self._general, list(map(Part, terms))) for terms in self._conditions
        ]
        self._solved, is_unique = self._unknowns.solve(self._misses, self._constants)
        if not is_unique:
            raise MechanismError(
                "the conditions leave the solution open: some change of the fields stores no "
                "energy. Hold it with an essential condition."
            )
        spaces = {
            f: s._replace(
                lift={cell: self._unknowns.at(v, self._solved) for cell, v in s.lift.items()}
            )
            for f, s in self._general.items()
        }
        super().__init__(variation._functional, spaces, list(map(Part, problem.terms)))

    def _groups(self) -> list[list[sympy.Expr]]:
        """Return the fields whose equations are coupled."""
        problem = self._problem
        groups = [{field} for field in problem.fields if field.args]
        for (field, _), factor in self._variation._inside.items():
            joined = {field, *(jet.field for jet in problem.jets.of(factor).values() if jet.free)}
            groups = [g for g in groups if not g & joined] + [
                joined.union(*(g for g in groups if g & joined))
            ]
        return sorted(
            (sorted(g, key=problem.fields.index) for g in groups),
            key=lambda g: problem.fields.index(g[0]),
        )

    def _integrate(self, group: list[sympy.Expr], stretch: int) -> None:
        problem, exact, variable = self._problem, self._problem.field, group[0].args[0]
        knots, d = self._general[group[0]].grid[0], exact.symbol("D·")
        limits = ((variable, *map(exact.express, knots[stretch : stretch + 2])),)
        operator, right = [], []
        for field in group:
            flat = self._variation._inside.get((field, limits), sympy.S.Zero)
            jets, value = problem.jets.of(flat), exact(flat)
            if any(jet.field.args and not jet.free for jet in jets.values()):
                raise NoClosedFormError(
                    f"the equation of {field} holds a field's value at a point. Use em.ritz."
                )
            operator.append(
                [
                    total(
                        exact,
                        (
                            derivative(value, exact(s)) * d ** j.orders[0]
                            for s, j in jets.items()
                            if j.field == other
                        ),
                    )
                    for other in group
                ]
            )
            right.append(
                -composed(
                    value,
                    {
                        exact(s).index: exact.zero if j.free else self._general[j.field].lift[()]
                        for s, j in jets.items()
                    },
                )
            )
        try:
            particular, homogeneous = general_solution(
                operator, right, exact(variable), d, knots[stretch]
            )
        except NoClosedFormError as error:
            raise NoClosedFormError(
                f"{listing(group)}: {error} Approximate with em.ritz."
            ) from None
        first = len(self._constants) + 1
        constants = [
            self._unknowns.new(f"C_{n}", f"K_{n}") for n in range(first, first + len(homogeneous))
        ]
        self._constants += constants
        for n, field in enumerate(group):
            self._general[field].lift[stretch,] = total(
                exact,
                [
                    particular[n],
                    *(c * each[n] for c, each in zip(constants, homogeneous, strict=True)),
                ],
            )

    def _all_conditions(self) -> Iterator[list[Term]]:
        """Yield what must vanish: for the supports, for continuity, and for each free variation."""
        problem = self._problem
        yield from ([Term(c.left - c.value, ())] for c in problem.conditions)
        for field in (field for field in problem.fields if field.args):
            for knot in self._general[field].grid[0][1:-1]:
                for order in range(problem.order(field, 0)):
                    after, before = (
                        problem.jets.symbol(
                            Jet(field, (order,), (problem.field.express(knot),), side)
                        )
                        for side in (1, -1)
                    )
                    yield [Term(after - before, ())]
        yield from (terms for _, terms in self._variation._free)

    @cached_property
    def derivation(self) -> Derivation:
        variation, problem, write = self._variation, self._problem, self._unknowns
        general = [
            definition(
                f,
                written(
                    problem,
                    [
                        ({f.args[0]: ends}, write(space.lift[n,]))
                        for n, ends in enumerate(pairwise(space.grid[0]))
                    ],
                ),
            )
            for f, space in self._general.items()
            if f.args
        ]
        checks = [
            identity(*equation.args, span=limits[0])
            for equation, ranges in variation._by_range.items()
            for limits in ranges
        ]
        lines = [
            condition(
                sympy.Add(
                    *(problem.written([Term(variation._shown(t.density), t.limits)]) for t in terms)
                ),
                write(miss),
                0,
            )
            for terms, miss in zip(self._conditions, self._misses, strict=True)
            if miss
        ]
        lines += [
            solution(write(c), write(simplest(self._solved[c.index]))) for c in self._constants
        ]
        results = [condition(field, self._expressed(field)) for field in problem.fields] or [
            definition(write.name(self._functional._name), self.energy)
        ]
        steps = [
            *variation_steps(variation),
            *[
                Step(
                    "General solution",
                    prose("Integrate the equations, stretch by stretch."),
                    tuple(general),
                    checks=lambda: checks,
                )
            ]
            * bool(general),
            *[
                Step(
                    "Constants",
                    prose(
                        "The essential conditions, continuity and the conditions found above "
                        "fix the constants."
                    ),
                    tuple(lines),
                )
            ]
            * bool(lines),
            Step("Result", prose("The exact fields are:"), tuple(results)),
        ]
        found = tuple(line.sides[-1] for line in results)
        ranks = dict.fromkeys(map(name_of, write.shown), notation.COEFFICIENT)
        aim = prose("Find the fields that make the functional stationary.")
        return self._functional._framed(
            "Exact solution of a variational problem",
            aim,
            steps,
            found[0] if len(found) == 1 else found,
            ranks,
        )
