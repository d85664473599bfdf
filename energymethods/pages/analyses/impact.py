"""The balance of energy for a weight that is dropped, written out."""

from dataclasses import replace

import sympy

from energymethods.algebra.names import Namer, names_in
from energymethods.algebra.unevaluated import over, unexpanded
from energymethods.report.content.steps import Step, condition, prose, solution
from energymethods.report.derivation import Derivation


def impact_page(
    static: Derivation, node: str, weight: sympy.Expr, height: sympy.Expr, factor: sympy.Expr
) -> Derivation:
    """Follow the derivation of the static displacement with that of the peak."""
    assert not isinstance(static.result, tuple)
    stated = (side for step in static.steps for line in step.all_lines() for side in line.sides)
    name = Namer(names_in(weight, height, *stated))
    still = name("delta_st")
    peak = name("delta_max")
    ratio = name("n", "n_d")
    stored = unexpanded(weight, peak**2, over(2 * still))
    root = 1 + sympy.sqrt(1 + 2 * height / still)
    balance = Step(
        "Balance of energy",
        prose(
            "At rest, the weight lowers {} by {}, so the stiffness there is {}. At the peak {}, "
            "nothing moves: all the work of the weight is stored as strain energy.",
            *(node, still, weight / still, peak),
        ),
        (
            solution(still, -static.steps[-1].lines[-1].sides[0], -static.result),
            condition(unexpanded(weight, height + peak), stored),
        ),
    )
    found = Step(
        "The peak",
        prose("The larger root is {} times the static value, and so is every force.", ratio),
        (
            solution(ratio, root, factor),
            solution(peak, unexpanded(ratio, still), -factor * static.result),
        ),
    )
    aim = prose(
        "Find how far {} moves down when the weight {} falls {} onto it.", node, weight, height
    )
    result = -factor * static.result
    return replace(static, aim=aim, steps=(*static.steps, balance, found), result=result)
