"""The page of the exact fields of a linear problem in one variable."""

from itertools import pairwise

import sympy

from energymethods.algebra.core.relations import simplest
from energymethods.algebra.names import name_of
from energymethods.pages.functionals.frame import Frame, one_or_all
from energymethods.pages.functionals.variation import variation_steps, with_samples
from energymethods.pages.text import functionals as text
from energymethods.report.content.steps import (
    Step,
    condition,
    definition,
    identity,
    listed,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation
from energymethods.variational.problem.problem import Term
from energymethods.variational.trial.spaces import written
from energymethods.variational.variation.exact_solution import ExactWorking
from energymethods.variational.variation.variation import EQUATION


def exact_page(found: ExactWorking, frame: Frame) -> Derivation:
    fields = found.fields
    write = found.unknowns
    results = [condition(field, fields.put_into(field), is_answer=True) for field in fields.spaces]
    if not results:
        results = [definition(write.name(frame.name), fields.write(fields.energy))]
    working = [step for step in (_general_solution(found), _constants(found)) if step.lines]
    steps = [
        *variation_steps(found.variation, frame),
        *working,
        Step("Result", text.EXACT_SOLUTION(), tuple(results)),
    ]
    page = frame.around(
        "Exact solution of a variational problem",
        text.FIND_EXACT(fields=listed(list(fields.spaces)) if fields.spaces else "the solution"),
        steps,
        one_or_all([line.sides[-1] for line in results]),
        dict.fromkeys(map(name_of, write.shown), notation.COEFFICIENT),
    )
    return with_samples(page, found.variation)


def _general_solution(found: ExactWorking) -> Step:
    lines = []
    for field, space in found.general.items():
        if field.args:
            stretches = enumerate(pairwise(space.grid[0]))
            pieces = [
                ({field.args[0]: ends}, found.unknowns(space.lift[n,])) for n, ends in stretches
            ]
            lines.append(definition(field, written(found.fields.problem, pieces)))
    checks = [
        identity(*each.equation.args, span=each.limits[0])
        for each in found.variation.statements
        if each.kind == EQUATION and each.limits
    ]
    reasoning = text.GENERAL_SOLUTION(
        constants=listed([found.unknowns(each) for each in found.constants] or ["none"], 40)
    )
    return Step("General solution", reasoning, tuple(lines), checks=lambda: checks)


def _constants(found: ExactWorking) -> Step:
    problem = found.fields.problem
    write = found.unknowns
    shown = found.variation.forms.shown
    lines = []
    for terms, value in found.misses:
        if value and terms:
            stated = (problem.written([Term(shown(flat), limits)]) for flat, limits in terms)
            lines.append(condition(sympy.Add(*stated), write(value), 0))
        elif value:
            end = text.AT_SINGULAR_END() if problem.is_on_a_box else text.AT_INFINITY()
            lines.append(condition(write(value), 0, note=end))
    lines += [solution(write(c), write(simplest(found.solved[c.index]))) for c in found.constants]
    reasoning = text.CONSTANTS()
    return Step("Constants", reasoning, tuple(lines))
