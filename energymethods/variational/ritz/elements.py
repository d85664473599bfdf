"""The stiffness matrix and the consistent loads of one element, from its shape functions."""

from collections.abc import Mapping
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.linear import Row
from energymethods.errors import ModelError
from energymethods.variational.problem.problem import Problem
from energymethods.variational.ritz.linear import Reduced, integration_parts
from energymethods.variational.trial.admissible import Admissible, trial_spaces
from energymethods.variational.trial.assembly import CONSTANT, Part, finite
from energymethods.variational.trial.bases import FAMILIES, Basis, Request
from energymethods.variational.trial.found_fields import value_of


class ElementWorking(NamedTuple):
    admissible: Admissible
    parts: list[Part]
    gradient: list[Row]
    constant: Exact  # the energy where all the coefficients vanish
    stiffness: sympy.ImmutableMatrix
    load: sympy.ImmutableMatrix


def element_working(problem: Problem, shapes: Basis, reduced: Reduced | None) -> ElementWorking:
    given = shapes.values() if isinstance(shapes, Mapping) else [shapes]
    if any(isinstance(each, str) and each.lower() in FAMILIES[:2] for each in given):
        raise ModelError(
            'A whole family such as "polynomial" or "sine" cannot be the shape functions '
            "of an element.",
            advice='Give "linear", "hermite" or a list of functions.',
        )
    admissible = Admissible(problem, trial_spaces(problem, shapes, Request(None, 1)))
    parts = integration_parts(problem, reduced)
    rows = [{c: finite(entry) for c, entry in row.items()} for row in admissible.gradient(parts)]
    write = problem.field.express
    zero = problem.field.zero
    stiffness = [[write(row.get(column, zero)) for column in range(len(rows))] for row in rows]
    load = [write(-row.get(CONSTANT, zero)) for row in rows]
    constant = value_of(problem, admissible.spaces, parts)
    matrices = map(sympy.ImmutableMatrix, (stiffness, load))
    return ElementWorking(admissible, parts, rows, constant, *matrices)
