"""The page of an extremal that is found by quadrature."""

import sympy

from energymethods.algebra.unevaluated import integral
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.functionals.variation import variation_steps, with_samples
from energymethods.pages.text import functionals as text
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
from energymethods.variational.extremals.curves import Extremal
from energymethods.variational.extremals.families import ANGLE, SIZE, SLOPE, Lagrangian, in_angle
from energymethods.variational.variation.variation import FirstVariation


def extremal_page(
    variation: FirstVariation,
    given: Lagrangian,
    found: list[Extremal],
    parameter: sympy.Symbol,
    frame: Frame,
) -> Derivation:
    best = found[0]
    field = variation.problem.fields[0]
    name = variation.name
    steps = variation_steps(variation, frame)
    if best.fitted is None:
        reasoning = text.STRAIGHT_LINE()
        equations = [identity(*each.equation.args) for each in variation.statements]
        ends = [identity(field.subs(given.x, x), y) for x, y in given.ends if y is not None]
        steps.append(
            Step(
                "A straight line",
                reasoning,
                (definition(field, best.field),),
                checks=lambda: equations + ends,
            )
        )
        value = variation.problem.written()
    else:
        steps += _by_quadrature(variation, given, best, parameter)
        x, y = (sympy.Function(each.name)(parameter) for each in (given.x, field))
        density = given.density.xreplace({given.x: x, given.y: y, SLOPE: sympy.tan(parameter)})
        value = integral(density * x.diff(parameter), (parameter, *best.span[1:]))
    reasoning = text.VALUE_ON_CURVE(value=name(f"{frame.name}_0"))
    if len(found) > 1:
        reasoning = paragraph(reasoning, text.OTHER_CURVE(value=found[1].energy))
    line = solution(name(f"{frame.name}_0"), value, best.energy)
    steps.append(Step("Result", reasoning, (line,)))
    aim = text.FIND_EXTREMAL()
    return with_samples(
        frame.around("An extremal, by quadrature", aim, steps, best.energy, {}), variation
    )


def _by_quadrature(
    variation: FirstVariation, given: Lagrangian, best: Extremal, angle: sympy.Symbol
) -> list[Step]:
    assert best.fitted is not None
    sign, family = best.fitted.family
    field = variation.problem.fields[0]
    known = given.known
    size = variation.name("C", "K")
    shift = variation.name(f"{(field, given.x)[known].name}_0")
    x, y = both = [sympy.Function(each.name)(angle) for each in (given.x, field)]
    curve = [in_angle(each).xreplace({ANGLE: angle, SIZE: size}) for each in family]
    curve[1 - known] += shift
    conserved = given.conserved.xreplace({given.y: field, SLOPE: field.diff(given.x)})
    reasoning = text.QUADRATURE(
        missing=(field, given.x)[known],
        conserved=sympy.Eq(conserved, sign * size, evaluate=False),
        slope=sympy.tan(angle),
        first=both[known],
        second=both[1 - known],
        shift=shift,
    )
    span = (angle, *best.span[1:])
    along = given.conserved.xreplace({given.x: x, given.y: y, SLOPE: sympy.tan(angle)})
    checks = [
        condition(along, sign * size, span=span),
        condition(y.diff(angle), sympy.tan(angle) * x.diff(angle), span=span),
    ]
    lines = tuple(definition(both[n], curve[n]) for n in (known, 1 - known))
    ends = [variation.name(f"{angle}_{n}") for n in (1, 2)]
    fits: list[Line] = []
    for end, (at, height) in zip(ends, given.ends, strict=True):
        fits.append(condition(x.subs(angle, end), at))
        momentum = given.density.diff(SLOPE).xreplace(
            {given.x: x, given.y: y, SLOPE: sympy.tan(angle)}
        )
        fits.append(
            condition(momentum.subs(angle, end), 0)
            if height is None
            else condition(y.subs(angle, end), height)
        )
    values = zip(
        (*ends, size, shift),
        (*best.fitted.angles, best.fitted.size, best.fitted.shift),
        strict=True,
    )
    fits += [solution(*pair) for pair in values]
    return [
        Step("The quadrature", reasoning, lines, checks=lambda: checks),
        Step("The ends", text.END_CONDITIONS(ends=listed(ends), angle=angle), tuple(fits)),
    ]
