"""The page that takes differential equations to their weak form, and to their functional."""

from collections import defaultdict
from collections.abc import Sequence

import sympy

from energymethods.algebra.unevaluated import held_at, in_order, integral, partial
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.text import functionals as text
from energymethods.report.content.steps import (
    Step,
    definition,
    identity,
    listed,
    paragraph,
    statement,
)
from energymethods.report.derivation import Derivation
from energymethods.variational.problem.problem import Limit
from energymethods.variational.variation.weak_forms import Domain, Form, Weakened


def summed(terms: Sequence[tuple[sympy.Expr, tuple[Limit, ...]]]) -> list[sympy.Expr]:
    """Return one integral for each range, the widest first."""
    ranges = defaultdict[tuple[Limit, ...], list[sympy.Expr]](list)
    for density, limits in sorted(terms, key=lambda term: -len(term[1])):
        ranges[limits].append(density)
    return [
        part
        for limits, own in ranges.items()
        for part in ([integral(sympy.Add(*own), *limits)] if limits else own)
    ]


def written(domain: Domain, form: Form) -> list[sympy.Expr]:
    restored = domain.jets.restored
    return summed(
        [(restored(factor) * w.written(), domain.limits_of(w)) for w, factor in form.items()]
    )


def sides_of(found: Weakened) -> tuple[list[sympy.Expr], list[sympy.Expr]]:
    """Return the terms in the fields, and the work of what is given."""
    jets = found.domain.jets
    left = Form()
    right = Form()
    for weight, factor in found.form.items():
        for term in sympy.Add.make_args(factor):
            side, sign = (left, 1) if jets.of(term) else (right, -1)
            side[weight] = side.get(weight, 0) + sign * term
    return written(found.domain, left), written(found.domain, right)


def energy_of(found: Weakened) -> list[sympy.Expr]:
    return summed([(found.domain.jets.restored(d), limits) for d, limits in found.energy or ()])


def natural_conditions(found: Weakened) -> list[sympy.Eq]:
    jets = found.domain.jets
    equations = []
    for _, factor, rest in found.naturals:
        terms = sympy.Add.make_args(sympy.expand(factor - rest))
        left = sympy.Add(*(term for term in terms if jets.of(term)))
        sign = -1 if left.could_extract_minus_sign() else 1
        sides = sign * left, sign * (left - sympy.Add(*terms))
        equations.append(sympy.Eq(*map(jets.restored, sides), evaluate=False))
    return equations


def weak_form_page(found: Weakened, equations: Sequence[sympy.Eq], frame: Frame) -> Derivation:
    domain = found.domain
    residual = domain.name("R", "W")
    first, *rounds = found.rounds
    given = zip(equations, found.signs, domain.tests, strict=True)
    weighted = integral(
        sympy.Add(*(sign * (e.lhs - e.rhs) * v for e, sign, v in given)), *domain.limits
    )
    opening = text.WEIGHT(
        equations=listed(list(equations)),
        tests=listed([sign * test for sign, test in zip(found.signs, domain.tests, strict=True)]),
        R=residual,
    )
    line = definition(residual, in_order(written(domain, first)), evidence=weighted)
    steps = [Step("The weighted residual", opening, (line,))]
    if rounds:
        lines = tuple(identity(residual, in_order(written(domain, form))) for form in rounds)
        sharing = text.SHARE_DERIVATIVES()
        steps.append(Step("Integration by parts", sharing, lines))
        said = [text.WEIGHT_VANISHES()] if found.held else []
        if found.naturals:
            stated = listed(natural_conditions(found), 40)
            said.append(text.NATURAL_TERMS(conditions=stated))
        reasoning = paragraph(*said)
        steps.append(Step("The boundary", reasoning))
    steps.append(_functional(found, frame))
    left, right = map(in_order, sides_of(found))
    dropped = found.held | {each.weight: each.factor - each.rest for each in found.naturals}
    evidence = in_order([residual, *(-term for term in written(domain, dropped))])
    closing = text.WEAK_FORM()
    steps.append(Step("The weak form", closing, (statement(left, right, evidence=evidence),)))
    aim = text.FIND_WEAK_FORM()
    ranges = listed([text.RANGE(x=x, low=low, high=high) for x, low, high in domain.limits])
    problem = text.GIVEN_EQUATIONS(equations=listed(list(equations)), ranges=ranges)
    return frame.around(
        "A weak form", aim, steps, sympy.Eq(left, right, evaluate=False), {}, problem
    )


def _functional(found: Weakened, frame: Frame) -> Step:
    domain = found.domain
    if found.energy is None:
        return Step("No functional", text.NO_FUNCTIONAL())
    small = domain.name("epsilon")
    jets = domain.jets
    moved = []
    for density, limits in found.energy:
        weights = {
            symbol: jet._replace(field=domain.tests[domain.fields.index(jet.field)]).written()
            for symbol, jet in jets.of(density).items()
        }
        moved.append(
            (
                jets.restored(density.xreplace({s: s + small * w for s, w in weights.items()})),
                limits,
            )
        )
    change = held_at(partial(in_order(summed(moved)), small), {small: sympy.S.Zero})
    check = identity(
        change, in_order([*written(domain, found.form), *written(domain, found.unsymmetric)])
    )
    energy = in_order(energy_of(found))
    line = definition(
        domain.name(frame.name),
        energy,
        evidence=held_at(in_order(summed(moved)), {small: sympy.S.Zero}),
    )
    reasoning = text.HAS_FUNCTIONAL(Pi=line.sides[0])
    return Step("The functional", reasoning, (line,), checks=lambda: [check])
