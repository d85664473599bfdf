"""The methods of Ritz and Galerkin for linear problems.

Each field is a combination of trial functions that meets the essential conditions. Setting the
first variation to zero along each trial function gives linear equations for the coefficients.
"""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import name_of
from energymethods.algebra.parsing.values import whole_number
from energymethods.algebra.solvers.linear import Row
from energymethods.errors import (
    ModelError,
    excerpt,
    suggestion,
)
from energymethods.variational.problem.problem import Problem
from energymethods.variational.trial.admissible import (
    Admissible,
    idle_motions,
    trial_spaces,
    warn_if_unable_to_converge,
    warn_of_hidden_motion,
    warn_of_unmatched_bases,
)
from energymethods.variational.trial.assembly import Part, finite, parts_of
from energymethods.variational.trial.bases import Basis, Request
from energymethods.variational.trial.found_fields import FoundFields
from energymethods.variational.trial.preconditions import refuse_initial_values

Reduced: TypeAlias = Mapping[sympy.Symbol | str, int]
"""For some rigidities, the number of Gauss points that their terms are integrated with."""


class RitzWorking(NamedTuple):
    """Every stage of a Ritz solution, kept so that the derivation can show them."""

    admissible: Admissible
    gradient: list[Row]  # along every trial function
    equations: list[Row]  # along the admissible combinations
    sizes: list[Exact]  # of those combinations
    coefficients: list[Exact]
    fields: FoundFields
    multipliers: list[Exact] | None  # if they impose the conditions


def ritz_working(
    problem: Problem, basis: Basis, request: Request, reduced: Reduced | None = None
) -> RitzWorking:
    """Make a functional stationary, or a weak form vanish, over the admissible trial functions."""
    if problem.tests:
        refuse_initial_values(problem)
    parts = integration_parts(problem, reduced)
    spaces = trial_spaces(problem, basis, request)
    if problem.of_structure and not problem.tests and (driven := driven_fields(problem)):
        # What no load reaches, such as a beam's axial displacement, needs no functions.
        spaces = {f: s if f in driven else s._replace(functions=()) for f, s in spaces.items()}
    admissible = Admissible(problem, spaces)
    gradient = admissible.gradient(parts)
    equations = admissible.projected(gradient)
    sizes = admissible.solved(equations)
    coefficients = admissible.coefficients(sizes)
    fields = FoundFields(problem, admissible.fields(coefficients), parts)
    multipliers = None
    if not request.admissible:
        gradient = [{column: finite(entry) for column, entry in row.items()} for row in gradient]
        multipliers = fields.multipliers
    warn_if_unable_to_converge(problem, spaces)
    warn_of_unmatched_bases(admissible, equations)
    if idle_motions(problem, admissible):
        warn_of_hidden_motion(problem)
    return RitzWorking(admissible, gradient, equations, sizes, coefficients, fields, multipliers)


def integration_parts(problem: Problem, reduced: Reduced | None) -> list[Part]:
    """Check a request for reduced integration, and split the terms by it."""
    reduced = {} if reduced is None else reduced
    if not isinstance(reduced, Mapping) or not all(
        isinstance(key, str | sympy.Symbol) for key in reduced
    ):
        raise ModelError(
            "reduced must give a number of Gauss points for the symbol of a rigidity.",
            advice='Write, for example, `reduced={"GAs": 1}`.',
        )
    points = {}
    for key, count in reduced.items():
        if name_of(key) not in problem.field.rigidities:
            hint = suggestion(key, sorted(problem.field.rigidities))
            raise ModelError(
                f"reduced: {excerpt(key)} is not a rigidity of this problem.", advice=hint
            )
        points[name_of(key)] = whole_number(count, "the number of Gauss points", most=3)
    return parts_of(problem, points)


def driven_fields(problem: Problem) -> list[sympy.Expr]:
    """Return the fields that a load or a prescribed value reaches, directly or through others."""
    links = []
    driven = set()
    squares = (
        sympy.Add(c.left, -c.value, *(term.density for term in c.integrals)) ** 2
        for c in problem.conditions
    )
    for density in (*(term.density for term in problem.terms), *squares):
        jets = problem.jets.of(density)
        for key in problem.jets.products(density):
            links += [(jets[one].field, jets[other].field) for one in key for other in key]
            if len(key) == 1:
                driven.add(jets[key[0]].field)
    while reached := {b for a, b in links if a in driven} - driven:
        driven |= reached
    return [field for field in problem.fields if field in driven]
