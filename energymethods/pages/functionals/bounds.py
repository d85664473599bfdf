"""The page of the two bounds on a strain energy."""

from dataclasses import replace

import sympy

from energymethods.algebra.names import Namer
from energymethods.report.content.steps import Step, condition, prose, solution
from energymethods.report.derivation import Derivation


def bounds_page(
    displacements: Derivation,
    forces: Derivation,
    found: tuple[sympy.Expr, ...],
    name: Namer,
    is_displaced: bool,
) -> Derivation:
    """Join the pages of two approximations. `found` holds the two bounds and the gap."""
    steps = [
        step._replace(title=f"{side}: {step.title.lower()}")
        for side, page in (("Displacements", displacements), ("Forces", forces))
        for step in page.steps
    ]
    lower, upper, gap = found
    below, above = ("Pistar", "Pi") if is_displaced else ("Pi", "Pistar")
    kinds = ("complementary", "potential") if is_displaced else ("potential", "complementary")
    lines = (
        solution(name("U_low"), -name(below), lower),
        solution(name("U_high"), name(above), upper),
        condition(name("U_high") - name("U_low"), gap),
    )
    reasoning = prose(
        "The exact {} energy is minus the strain energy, and the exact {} "
        "energy is the strain energy. Each approximation lies above its minimum, by the energy "
        "of its own error. So the gap between the bounds is the sum of those two.",
        *kinds,
    )
    return replace(
        displacements,
        aim=prose("Bound the strain energy from both sides, by the Ritz method."),
        steps=(*steps, Step("The bounds", reasoning, lines)),
        result=found,
        assumptions=tuple(dict.fromkeys((*displacements.assumptions, *forces.assumptions))),
        ranks={**forces.ranks, **displacements.ranks},
    )
