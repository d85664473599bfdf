"""The derivation of a variation."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from functools import partial as bound

import sympy

from energymethods.algebra.presented import equals
from energymethods.algebra.unevaluated import held_at, in_order, integral, partial
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.text import functionals as text
from energymethods.report.content.figures import Prose
from energymethods.report.content.steps import (
    Limits,
    Line,
    Step,
    VirtualWork,
    definition,
    identity,
    listed,
    paragraph,
    statement,
    work,
)
from energymethods.report.derivation import Derivation
from energymethods.variational.problem.by_parts import Varied, first_variation
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Term
from energymethods.variational.trial.samples import sample_fields
from energymethods.variational.variation.first_integrals import FirstIntegral
from energymethods.variational.variation.variation import (
    EQUATION,
    JUMP,
    NATURAL,
    FirstVariation,
    Statement,
)

_REASONS = {
    EQUATION: ("Euler-Lagrange equations", text.EULER_LAGRANGE),
    NATURAL: ("Natural boundary conditions", text.NATURAL),
    JUMP: ("Jump conditions", text.JUMPS),
}


def variation_page(variation: FirstVariation, frame: Frame) -> Derivation:
    steps = variation_steps(variation, frame)
    if variation.first_integrals and not variation.is_linear():
        reasoning = text.FIRST_INTEGRALS(C=listed([each.rhs for each in variation.first_integrals]))
        lines = (_first_integral(variation, *each) for each in variation.first_integrals.items())
        steps.append(Step("First integrals", reasoning, tuple(lines)))
    governing = next((step.lines for step in steps if step.title == _REASONS[EQUATION][0]), ())
    if len(governing) == 1:
        governing = (governing[0]._replace(span=None),)
    titles = [_REASONS[kind][0] for kind in (NATURAL, JUMP)]
    conditions = [line for step in steps if step.title in titles for line in step.lines]
    reasoning = text.GOVERNED_BY()
    steps.append(
        Step(
            "Result",
            reasoning,
            tuple(each._replace(is_answer=True) for each in (*governing, *conditions)),
        )
    )
    equations = tuple(sympy.Eq(*line.sides, evaluate=False) for line in governing)
    aim = text.FIND_EQUATIONS()
    page = frame.around("Variation of a functional", aim, steps, equations, {})
    return with_samples(page, variation)


def with_samples(page: Derivation, variation: FirstVariation) -> Derivation:
    samples = bound(sample_fields, variation.problem, variation.parts.knots, variation.tests)
    return replace(page, samples=samples)


def variation_steps(variation: FirstVariation, frame: Frame) -> list[Step]:
    """Return the steps as far as the equations and the conditions."""
    problem = variation.problem
    energy = variation.name(frame.name)
    first = variation.name(f"delta{frame.name}")
    change = cache(bound(_rate_of_change, variation, variation.name("epsilon")))
    weak_form = in_order(variation.written(first_variation(problem)))
    steps = [
        Step(
            "The functional",
            text.THE_FUNCTIONAL(name=frame.energy_in_words, Pi=energy),
            (definition(energy, problem.written(), evidence=problem.expression),),
        ),
        Step(
            "The first variation",
            text.FIRST_VARIATION(
                fields=listed(list(problem.fields), 40),
                variations=listed([variation.varied(Jet.of(each)) for each in problem.fields], 40),
                Pi=energy,
                first=first,
            ),
            (definition(first, weak_form, evidence=change),),
        ),
    ]
    if rounds := variation.rounds[1:]:
        reasoning = text.BY_PARTS()
        lines = tuple(identity(first, in_order(variation.written(terms))) for terms in rounds)
        steps.append(Step("Integration by parts", reasoning, lines))
    for kind, (title, reason) in _REASONS.items():
        if lines := _statements(variation, kind, change):
            steps.append(
                Step(title, paragraph(_held(variation) if kind == NATURAL else (), reason()), lines)
            )
    if frame.page is None:  # the statement of the problem gives the functional
        return [steps[1].checking(*steps[0].lines), *steps[2:]]
    return steps


def _held(variation: FirstVariation) -> Prose:
    """State each variation that an essential condition sets to zero."""
    problem = variation.problem
    held = (problem.jets.of(each.left) for each in problem.conditions if not each.integrals)
    zeros = [equals(variation.varied(*jets.values()), 0) for jets in held if len(jets) == 1]
    return text.VARIATIONS_VANISH(variations=listed(zeros, 40)) if zeros else ()


def _rate_of_change(variation: FirstVariation, small: sympy.Symbol) -> sympy.Expr:
    """Return the derivative of the functional along the variation, for numbers to work out."""
    problem = variation.problem
    terms = []
    for density, limits in problem.terms:
        if jets := problem.jets.of(density):
            moved = density.xreplace({s: s + small * variation.varied(j) for s, j in jets.items()})
            cells = variation.parts.in_cells(Varied(density, next(iter(jets.values())), limits))
            terms += [Term(moved, cell.limits) for cell in cells]
    return held_at(partial(problem.written(terms), small), {small: sympy.S.Zero})


def _statements(
    variation: FirstVariation, kind: str, change: Callable[[], sympy.Expr]
) -> tuple[Line, ...]:
    """Return the equations of one kind. Each must make up the change of the functional."""
    lines = []
    regions = variation.regions()
    for equation in dict.fromkeys(s.equation for s in variation.statements if s.kind == kind):
        own = [each for each in variation.statements if each.equation == equation]
        line = statement(*equation.args, evidence=bound(_balance, variation, own, change))
        if len(own) == 1 == len(own[0].limits) == len(own[0].jet.field.args):
            line = line._replace(span=own[0].limits[0])
        elif regions[equation] is not sympy.true:
            line = line._replace(note=text.WHERE(region=regions[equation]))
        lines.append(line)
    return tuple(lines)


def _balance(
    variation: FirstVariation, own: list[Statement], change: Callable[[], sympy.Expr]
) -> VirtualWork:
    """Return the work that an equation must do on a test variation: all that nothing else does."""

    def weight(each: Statement) -> tuple[sympy.Expr, Limits]:
        return each.sign * variation.varied(each.jet), each.limits

    others = [
        work(each.equation.lhs - each.equation.rhs, *weight(each))
        for each in variation.statements
        if each not in own
    ]
    rest = in_order([change(), *(-term for term in others + _reactions(variation))])
    return VirtualWork(tuple(map(weight, own)), rest)


def _reactions(variation: FirstVariation) -> list[sympy.Expr]:
    """Return the work on the part of a variation that the essential conditions forbid."""
    exact = variation.problem.field
    shown = variation.forms.shown
    found = []
    for place, terms in variation.outside.items():
        jet, limits = place
        allowed = [
            exact.express(moved[place]) * variation.varied(free[0])
            for free, moved in variation.directions.items()
            if place in moved
        ]
        forbidden = variation.varied(jet) - sympy.Add(*allowed)
        if forbidden != 0:
            found += [work(shown(t.density), forbidden, t.limits + limits) for t in terms]
    return found


def _first_integral(variation: FirstVariation, equation: sympy.Eq, found: FirstIntegral) -> Line:
    """Away from a solution, a first integral grows by the integral of its rate."""
    x, low, _ = found.limit
    start = low + sympy.Rational(1, 3)  # clear of a singular end
    growth = integral(variation.forms.shown(found.rate), (x, start, x))
    grown = in_order([held_at(equation.lhs, {x: start}), growth])
    return statement(*equation.args, evidence=in_order([grown, -equation.rhs]))
