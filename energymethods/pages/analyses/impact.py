"""The balance of energy for a weight that is dropped, written out."""

from dataclasses import replace
from functools import cache, partial

import sympy

from energymethods.algebra.names import Namer, names_in
from energymethods.algebra.presented import AsDecimal, equals, factors
from energymethods.algebra.unevaluated import in_order, over, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.drawing.free_bodies import has_dashed_sides
from energymethods.drawing.quantities import as_given
from energymethods.drawing.sketch import sketch
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import unloaded
from energymethods.pages.shared import statement
from energymethods.pages.shared.answers import in_handy_unit
from energymethods.pages.steps.formulas import displayed
from energymethods.pages.text import analyses as text
from energymethods.report.content.steps import Step, condition, paragraph, solution
from energymethods.report.derivation import Derivation


def impact_page(
    static: Derivation,
    structure: Structure,
    node: str,
    weight: sympy.Expr,
    height: sympy.Expr,
    factor: sympy.Expr,
) -> Derivation:
    """Follow the derivation of the static displacement, taken downwards, with that of the peak."""
    assert not isinstance(static.result, tuple)
    stated = (side for step in static.steps for line in step.all_lines() for side in line.sides)
    name = Namer(names_in(weight, height, *stated))
    *steps, last = static.steps
    still = last.lines[-1].sides[0]
    peak = name("delta_max")
    ratio = name("n", "n_d")
    W = weight if weight.is_Symbol else name("W", "G")
    h = height if height.is_Symbol else name("h", "H")
    balance = condition(
        factors(weight, in_order([height, peak])),
        unexpanded(factors(weight, peak**2), over(factors(sympy.S(2), -static.result))),
    )
    root = 1 + sympy.sqrt(1 + 2 * height / still)
    put_in = 1 + sympy.Pow(
        in_order([sympy.S.One, unexpanded(factors(sympy.S(2), height), over(-static.result))]),
        sympy.S.Half,
        evaluate=False,
    )
    result = -factor * static.result
    units = register_of(structure).units
    shown = (
        in_handy_unit(result, dimensions.LENGTH, units)
        if result.is_number
        else unexpanded(ratio, -static.result)
    )
    lines = (
        solution(ratio, put_in, factor, evidence=root),
        condition(ratio, AsDecimal(factor) if factor.is_number else factor, is_answer=True),
        condition(peak, unexpanded(ratio, still), shown, words="downwards", is_answer=True),
    )
    steps += [
        last._replace(lines=last.lines[:-1], closing=()),
        Step(
            "Balance of energy",
            text.BALANCE_OF_ENERGY(
                node=node,
                W=W,
                h=h,
                stiffness=W / still,
                formula=displayed(unexpanded(W, h + peak), unexpanded(W, peak**2, over(2 * still))),
            ),
            (balance,),
        ),
        Step(
            "The impact factor",
            text.IMPACT_FACTOR(
                n=ratio,
                peak=equals(peak, ratio * still),
                formula=displayed(ratio, 1 + sympy.sqrt(1 + 2 * h / still)),
            ),
            lines,
        ).checking(solution(peak, result)),
    ]
    drop = text.DROPPED(height=as_given(structure, height, dimensions.LENGTH))
    task = text.FIND_IMPACT(
        weight=as_given(structure, weight, dimensions.FORCE),
        node=node,
        height=as_given(structure, height, dimensions.LENGTH),
        peak=peak,
        n=ratio,
        still=still,
    )
    return replace(
        static,
        title=structure.title or "Impact",
        aim=paragraph(statement.problem(unloaded(structure)), task),
        assumptions=(text.IMPACT_ASSUMPTIONS(), *static.assumptions),
        steps=tuple(steps),
        sketch=cache(partial(sketch, structure, None, has_dashed_sides(structure), {node: drop})),
        result=result,
    )
