"""Compares computed answers with those that a model file expects."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.analysis.solution import with_given_numbers
from energymethods.analysis.solve import solve
from energymethods.model.questions.question import Question
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.samples import conditions
from energymethods.model.variants.values import given_values


class Verdict(NamedTuple):
    question: str
    expected: sympy.Expr
    found: sympy.Expr
    agrees: bool


def against_expected(structure: Structure) -> Iterator[Verdict]:
    solution = solve(structure)
    for question, expected in structure.expect.items():
        found = solution[question]
        if not names_in(expected):  # a number is the answer at the file's own values
            numbers = given_values(structure, None)
            asked = resolve(structure, question).with_values(numbers)
            found = with_given_numbers(solution, numbers)[asked]
        yield Verdict(
            question,
            expected,
            found,
            are_equal(structure, resolve(structure, question), expected, found),
        )


def are_equal(
    structure: Structure, question: Question, first: sympy.Expr, second: sympy.Expr
) -> bool:
    """Compare two closed forms to 60 digits, at several points that respect the assumptions."""
    if first == second:
        return True
    positions = question.positions
    if question.is_curve:
        positions = [(question.place, sympy.Symbol(structure.members[question.place].coordinate))]
    bounds = conditions(structure, positions)
    for seed in range(12 if second.has(sympy.Piecewise) else 3):
        point = Evaluator(draw_values(names_in(first, second), bounds, seed=seed))
        if not point.agree(first, second, 1e-60):
            return False
    return True
