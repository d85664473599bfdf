"""The derivation of a variation."""

import sympy

from energymethods.algebra.unevaluated import held_at, in_order, partial
from energymethods.report.derivation import Derivation
from energymethods.report.steps import Line, Step, definition, identity, prose, statement
from energymethods.variational.parts import first_variation
from energymethods.variational.problem import Term
from energymethods.variational.variation import Variation


def variation_steps(variation: Variation) -> list[Step]:
    """Return the steps as far as the equations and the conditions."""
    problem, name = variation._problem, variation._functional._name
    energy, first, small = (
        variation._name(name),
        variation._name(f"delta{name}"),
        variation._name("epsilon"),
    )

    def along_the_variation() -> sympy.Expr:
        terms = [
            Term(
                d.xreplace(
                    {s: s + small * variation._varied(jet) for s, jet in problem.jets.of(d).items()}
                ),
                limits,
            )
            for d, limits in problem.terms
        ]
        return held_at(partial(problem.written(terms), small), {small: sympy.S.Zero})

    weak = definition(
        first, in_order(variation._sum(first_variation(problem))), evidence=along_the_variation
    )
    steps = [
        Step(
            "The functional",
            prose("Seek the fields that make it stationary."),
            (definition(energy, problem.written()),),
        ),
        Step(
            "The weak form",
            prose(
                "Change each field by a small variation. To first order the functional "
                "changes by {}, which must vanish for every variation that the essential "
                "conditions allow.",
                first,
            ),
            (weak,),
        ),
    ]
    if len(variation._rounds) > 1:
        lines = tuple(
            identity(first, in_order(variation._sum(terms))) for terms in variation._rounds[1:]
        )
        steps.append(
            Step(
                "Integration by parts",
                prose("Move the derivatives off the variations, one at a time."),
                lines,
            )
        )
    ranges = {
        eq: own[0][0] for eq, own in variation._by_range.items() if len(own) == 1 == len(own[0])
    }
    groups = {
        "Euler-Lagrange equations": (
            "Within the domain each variation is arbitrary, so its factor vanishes.",
            variation.equations,
        ),
        "Natural conditions": (
            "On the boundary, the factor of each variation that no essential condition "
            "holds vanishes too.",
            variation.natural_conditions,
        ),
        "Jump conditions": (
            "The variations are continuous at inner points, so their factors from both "
            "sides vanish together.",
            variation.jump_conditions,
        ),
    }
    return steps + [
        Step(
            title,
            prose(reason),
            tuple(statement(*each.args, span=ranges.get(each)) for each in equations),
        )
        for title, (reason, equations) in groups.items()
        if equations
    ]


def variation_page(variation: Variation) -> Derivation:
    steps, equations = variation_steps(variation), variation.equations
    lines: list[Line] = [statement(*equation.args) for equation, _ in variation._first_integrals]
    if lines and not variation._is_linear():
        x = next(iter(variation._problem.variables.values()))
        checks = [
            identity(sympy.Derivative(equation.lhs, x), rate)
            for equation, rate in variation._first_integrals
        ]
        reasoning = prose(
            "Where the integrand lacks a field, or the variable itself (Beltrami), an "
            "equation integrates once."
        )
        steps.append(Step("First integrals", reasoning, tuple(lines), checks=lambda: checks))
    steps.append(
        Step(
            "Result",
            prose("With those conditions, the fields are governed by:"),
            tuple(statement(*each.args) for each in equations),
        )
    )
    aim = prose("Find the equations and the conditions that make the functional stationary.")
    return variation._functional._framed(
        "Variation of a functional", aim, steps, tuple(equations), {}
    )
