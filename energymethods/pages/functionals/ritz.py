"""The page of an approximation by Ritz or by Galerkin."""

from collections.abc import Callable

import sympy

from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.numeric.evaluator import as_decimal
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.presented import AsDecimal, Magnitude, equals
from energymethods.algebra.solvers.linear import dot
from energymethods.algebra.unevaluated import in_order, partial, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.drawing.free_bodies import is_level
from energymethods.errors import EnergyMethodsError
from energymethods.model.structure.description import register_of
from energymethods.pages.functionals.figures import result_figures
from energymethods.pages.functionals.frame import Frame, one_or_all
from energymethods.pages.functionals.trial import TrialPage
from energymethods.pages.shared.answers import in_handy_unit
from energymethods.pages.shared.eigenvalue_boxes import percent
from energymethods.pages.shared.wording import axis_directions
from energymethods.pages.text import functionals as text
from energymethods.report.content.figures import Prose
from energymethods.report.content.steps import (
    Line,
    Step,
    condition,
    definition,
    identity,
    listed,
    paragraph,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.variational.problem.problem import Problem, Term
from energymethods.variational.ritz.linear import RitzWorking
from energymethods.variational.ritz.nonlinear import NonlinearRitz
from energymethods.variational.trial.assembly import finite
from energymethods.variational.trial.found_fields import value_of
from energymethods.variational.trial.samples import sample_numbers, through_the_middle
from energymethods.variational.trial.spaces import function_of

_MOST_COMPARED = 2  # fields


def ritz_page(
    found: RitzWorking, frame: Frame, exact: Callable[[sympy.Expr], sympy.Expr | None]
) -> Derivation:
    page = TrialPage(found.admissible, frame)
    fields = found.fields
    steps = page.functions()
    least = list[Line]()

    results = [
        condition(field, fields.put_into(field), is_answer=True)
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
        lines = [*results] or [condition(page.energy, fields.write(fields.energy))]
        least.append(condition(page.energy, fields.write(fields.energy)))
        if found.multipliers is None:
            steps += [*page.imposed(), *_stationarity(page, found)]
        else:
            steps += _with_multipliers(page, found)
    figures = result_figures(page.problem, {r.sides[0]: r.sides[-1] for r in results}, exact)
    compared = [
        _compared(frame, line.sides[0], line.sides[-1], exact) for line in results[:_MOST_COMPARED]
    ]
    units = register_of(frame.page.structure).units if frame.page else None
    if units and frame.page and frame.page.in_decimals:
        lines = [
            each._replace(words=f"(in {units.length})") if each.sides[0].name[0] in "uvw" else each
            for each in lines
        ]
    box = (*lines, *(line for _, peaks in compared for line in peaks))
    remarks = paragraph(*(words for words, _ in compared))
    steps.append(
        Step("Result", text.WITH_COEFFICIENTS(), box, figures=figures, closing=remarks).checking(
            *least
        )
    )
    result = one_or_all([line.sides[-1] for line in results or lines])
    aim = text.APPROXIMATE(fields=listed(list(page.problem.fields)), method=method)
    return frame.around(title, aim, steps, result, page.ranks())


def _compared(
    frame: Frame,
    field: sympy.Expr,
    found: sympy.Expr,
    exact: Callable[[sympy.Expr], sympy.Expr | None],
) -> tuple[Prose, list[Line]]:
    """Set the approximation beside the exact value, at the end or the middle where
    that is largest.
    """
    problem = frame.problem
    true = exact(field) if field.args else None
    if true is None:
        return (), []
    (x, low, high), middle = through_the_middle(problem, field)
    if sympy.Tuple(low, high).has(sympy.oo, -sympy.oo):
        return (), []
    try:
        number = Numbers(sample_numbers(problem, None))
        places = ({x: place, **middle} for place in ((low + high) / 2, high, low))
        place = max(places, key=lambda each: round(abs(number(true.subs(each))), 12))
    except EnergyMethodsError:  # no sample values suit, or the exact field is singular at an end
        return (), []
    mine, wanted = (sympy.factor(each.subs(place)) for each in (found, true))
    if wanted == 0 or sympy.Tuple(mine, wanted).has(sympy.Piecewise):
        return (), []
    ratio = sympy.factor(mine / wanted)
    units = register_of(frame.page.structure).units if frame.page else None
    box = []
    if units and mine.is_number and field.name.partition("_")[0] in ("u", "v", "w"):
        assert frame.page is not None
        is_negative = bool(as_decimal(mine, 15) < 0)
        size = in_handy_unit(-mine if is_negative else mine, dimensions.LENGTH, units)
        mine, wanted = (in_handy_unit(each, dimensions.LENGTH, units) for each in (mine, wanted))
        line = condition(field.subs(place), mine, is_answer=True)
        if is_level(frame.page.structure) and field.name[0] != "w":
            words = axis_directions(frame.page.structure, "uv".index(field.name[0]))[is_negative]
            line = line._replace(
                sides=(line.sides[0], Magnitude(size, sympy.S(-1 if is_negative else 1))),
                words=words,
            )
        box.append(line)
    elif mine.is_number and frame.page:
        mine, wanted = AsDecimal(mine), AsDecimal(wanted)
    approximate = equals(field.subs(place), mine)
    if ratio == 1:
        return text.EXACT_THERE(approximate=approximate), box
    if not ratio.is_number:
        return text.COMPARED_IN_SYMBOLS(approximate=approximate, exact=wanted), box
    side = "large" if as_decimal(ratio, 15) > 1 else "small"
    return text.COMPARED(
        approximate=approximate, exact=wanted, percent=percent(ratio), side=side
    ), box


def nonlinear_page(found: NonlinearRitz, frame: Frame, is_solved: bool) -> Derivation:
    """If it is not solved, the page ends with the equations."""
    page = TrialPage(found.admissible, frame)
    aim = text.APPROXIMATE(fields=listed(list(page.problem.fields)), method="the Ritz method")
    integrated = Step(
        "The functional",
        text.INTEGRATE(kind="trial", name=frame.energy_in_words, Pi=page.energy, how=""),
        (definition(page.energy, page.problem.written(), found.energy),),
    )
    steps = [*page.functions(), *page.imposed(), integrated]
    rates = [
        (partial(page.energy, c), slope)
        for c, slope in zip(found.unknowns, found.slopes, strict=True)
    ]
    if not is_solved:
        unsolved = text.NO_CLOSED_ROOTS()
        steps.append(Step("The coefficients", unsolved, tuple(identity(*each) for each in rates)))
        return frame.around("The Ritz method", aim, steps, one_or_all(found.slopes), page.ranks())
    fields = found.fields
    solved = found.solved
    reasoning = paragraph(
        text.STATIONARY(Pi=page.energy),
        text.SEVERAL_ROOTS(Pi=page.energy, search=text.BY_SEARCH if solved.is_searched else ""),
    )
    sizes = map(solution, found.unknowns, map(fields.write, solved.sizes))
    steps.append(
        Step("The coefficients", reasoning, (*(condition(*each, 0) for each in rates), *sizes))
    )
    results = [condition(field, fields.put_into(field), is_answer=True) for field in fields.spaces]
    figures = result_figures(
        page.problem, {r.sides[0]: r.sides[-1] for r in results}, lambda _: None
    )
    lines = (condition(page.energy, found.least), *results)
    steps.append(Step("Result", text.WITH_COEFFICIENTS(), lines, figures=figures))
    result = one_or_all([line.sides[-1] for line in results])
    return frame.around("The Ritz method", aim, steps, result, page.ranks())


def _stationarity(page: TrialPage, found: RitzWorking) -> list[Step]:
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
    reasoning = text.STATIONARY(Pi=page.energy)
    if slopes:
        lines = (*slopes, *page.solutions(page.free, found.sizes))
        steps.append(Step("The coefficients", reasoning, lines))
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
        page.integrated(parts, value, is_admissible=False),
        Step(
            "Lagrange multipliers",
            text.MULTIPLIERS(
                Pi=page.energy, whole=whole, multipliers=listed(list(map(write, multipliers)), 40)
            ),
            (definition(whole, in_order([page.energy, *added]), evidence=write(total)),),
        ),
        Step(
            "The coefficients",
            text.STATIONARY_WITH_MULTIPLIERS(whole=whole),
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
        text.WEIGHTED_RESIDUALS(),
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
