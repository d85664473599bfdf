"""The page of an approximation by Ritz or by Galerkin."""

from collections.abc import Callable

import sympy

from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.solvers.linear import dot
from energymethods.algebra.unevaluated import in_order, partial, unexpanded
from energymethods.pages.functionals.figures import result_figures
from energymethods.pages.functionals.frame import Frame, one_or_all
from energymethods.pages.functionals.trial import TrialPage
from energymethods.report.content.steps import (
    Step,
    condition,
    definition,
    identity,
    prose,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.variational.problem.problem import Problem, Term
from energymethods.variational.ritz.linear import RitzWorking
from energymethods.variational.ritz.nonlinear import NonlinearRitz
from energymethods.variational.trial.assembly import finite
from energymethods.variational.trial.found_fields import value_of
from energymethods.variational.trial.spaces import function_of


def ritz_page(
    found: RitzWorking, frame: Frame, exact: Callable[[sympy.Expr], sympy.Expr | None]
) -> Derivation:
    page = TrialPage(found.admissible, frame)
    fields = found.fields
    steps = page.functions()
    results = [
        condition(field, fields.put_into(field))
        for field, space in fields.spaces.items()
        if space.functions
    ]
    if page.problem.tests:
        title = "Galerkin's method"
        method = "Galerkin's method"
        lines = results
        steps += [*page.imposed(), _weighted_residuals(page, found)]
    else:
        title = "The Ritz method"
        method = "the Ritz method"
        lines = [condition(page.energy, fields.write(fields.energy)), *results]
        if found.multipliers is None:
            steps += [*page.imposed(), *_stationarity(page, found, frame)]
        else:
            steps += _with_multipliers(page, found)
    figures = result_figures(page.problem, {r.sides[0]: r.sides[-1] for r in results}, exact)
    steps.append(Step("Result", prose("With these coefficients:"), tuple(lines), figures=figures))
    result = one_or_all([line.sides[-1] for line in results or lines])
    aim = prose("Approximate the fields by {}.", method)
    return frame.around(title, aim, steps, result, page.ranks())


def nonlinear_page(found: NonlinearRitz, frame: Frame, is_solved: bool) -> Derivation:
    """If it is not solved, the page ends with the equations."""
    page = TrialPage(found.admissible, frame)
    aim = prose("Approximate the fields by the Ritz method.")
    integrated = Step(
        "The functional",
        prose(
            "Put the trial functions into the functional. It is no quadratic in the coefficients."
        ),
        (definition(page.energy, page.problem.written(), found.energy),),
    )
    steps = [*page.functions(), *page.imposed(), integrated]
    rates = [
        (partial(page.energy, c), slope)
        for c, slope in zip(found.unknowns, found.slopes, strict=True)
    ]
    if not is_solved:
        unsolved = prose("Each of these rates must vanish. They have no roots in closed form.")
        steps.append(Step("Stationarity", unsolved, tuple(identity(*each) for each in rates)))
        return frame.around("The Ritz method", aim, steps, one_or_all(found.slopes), page.ranks())
    fields = found.fields
    solved = found.solved
    which = "the lowest minimum that a search finds" if solved.is_searched else "the lowest minimum"
    reasoning = prose(
        "The coefficients make {} stationary. Of the roots, take {}.", page.energy, which
    )
    sizes = map(solution, found.unknowns, map(fields.write, solved.sizes))
    steps.append(
        Step("Stationarity", reasoning, (*(condition(*each, 0) for each in rates), *sizes))
    )
    results = [condition(field, fields.put_into(field)) for field in fields.spaces]
    figures = result_figures(
        page.problem, {r.sides[0]: r.sides[-1] for r in results}, lambda _: None
    )
    lines = (condition(page.energy, found.least), *results)
    steps.append(Step("Result", prose("With these coefficients:"), lines, figures=figures))
    result = one_or_all([line.sides[-1] for line in results])
    return frame.around("The Ritz method", aim, steps, result, page.ranks())


def _stationarity(page: TrialPage, found: RitzWorking, frame: Frame) -> list[Step]:
    admissible = page.admissible
    write = page.write
    parts = found.fields.parts
    at_rest = admissible.fields(admissible.coefficients([page.field.zero] * len(page.free)))
    constant = finite(value_of(page.problem, at_rest, parts))
    steps = [page.integrated(parts, page.quadratic(found.equations, page.free) + constant)]
    slopes = [
        condition(partial(page.energy, write(c)), write(page.linear(row, page.free)), 0)
        for c, row in zip(page.free, found.equations, strict=True)
    ]
    reasoning = prose("The best coefficients make {} stationary.", page.energy)
    if frame.minimum and frame.minimum.exists:
        reasoning += prose(" That is a minimum, so the exact value is no higher.")
    if slopes:
        lines = (*slopes, *page.solutions(page.free, found.sizes))
        steps.append(Step("Stationarity", reasoning, lines))
    return steps


def _with_multipliers(page: TrialPage, found: RitzWorking) -> list[Step]:
    problem = page.problem
    write = page.write
    parts = found.fields.parts
    constant = value_of(problem, page.admissible.spaces, parts)
    value = page.quadratic(found.gradient, page.unknowns) + constant
    # A condition that the functions meet anyway needs no multiplier.
    missed = [number for number, rows in enumerate(page.admissible.rows) if rows]
    multipliers = [write.new(f"lambda_{n + 1}", f"mu_{n + 1}") for n in missed]
    misses = [page.linear(page.admissible.rows[n][0], page.unknowns) for n in missed]
    whole = page.name("Lambda")
    added = [
        unexpanded(write(multiplier), -page.miss(problem.conditions[n]))
        for multiplier, n in zip(multipliers, missed, strict=True)
    ]
    total = value - dot(page.field, zip(multipliers, misses, strict=True))
    unknowns = [*page.unknowns, *multipliers]
    slopes = [
        condition(partial(whole, write(unknown)), write(slope), 0)
        for unknown in unknowns
        if (slope := derivative(total, unknown))
    ]
    reactions = [found.fields.multipliers[n] for n in missed]
    sizes = page.solutions(unknowns, [*found.coefficients, *reactions])
    return [
        page.integrated(parts, value),
        Step(
            "Lagrange multipliers",
            prose(
                "Add each condition that the functions miss with a multiplier, which will be the "
                "reaction that enforces it."
            ),
            (definition(whole, in_order([page.energy, *added]), evidence=write(total)),),
        ),
        Step(
            "Stationarity",
            prose("{} is stationary in the coefficients and in the multipliers.", whole),
            (*slopes, *sizes),
        ),
    ]


def _weighted_residuals(page: TrialPage, found: RitzWorking) -> Step:
    problem = page.problem
    admissible = page.admissible
    lines = []
    checks = []
    pairs = zip(admissible.directions, found.equations, strict=True)
    for number, (direction, row) in enumerate(pairs, 1):
        sizes = [direction.get(column, page.field.zero) for column in range(admissible.size)]
        named = {}
        for field, weight in admissible.fields(sizes, with_lift=False).items():
            if weight.lift:
                test = problem.tests[field]
                named[test] = _numbered(page, test, number)
                function = function_of(problem, field, weight.grid, weight.lift)
                lines.append(definition(named[test], function))
        terms = [_weighted(problem, term, named) for term in problem.terms]
        sides = in_order(terms), page.write(page.linear(row, page.free))
        lines.append(condition(*sides, 0))
        checks.append(identity(*sides))
    return Step(
        "Weighted residuals",
        prose("The weak form must vanish with each admissible trial function as the weight."),
        (*lines, *page.solutions(page.free, found.sizes)),
        checks=lambda: checks,
    )


def _numbered(page: TrialPage, test: sympy.Expr, number: int) -> sympy.Expr:
    joint = "," if "_" in test.name else "_"
    symbol = page.name(f"{test.name}{joint}{number}")
    return sympy.Function(symbol.name)(*test.args) if test.args else symbol


def _weighted(problem: Problem, term: Term, weights: dict[sympy.Expr, sympy.Expr]) -> sympy.Expr:
    put = {}
    for symbol, jet in problem.jets.of(term.density).items():
        if jet.field in weights:
            put[symbol] = jet._replace(field=weights[jet.field]).written()
        elif jet.field in problem.tests.values():
            put[symbol] = sympy.S.Zero
    return problem.written([Term(term.density.xreplace(put), term.limits)])
