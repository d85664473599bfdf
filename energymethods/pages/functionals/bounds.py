"""The page of the two bounds on a strain energy."""

from dataclasses import replace

import sympy

from energymethods.algebra.names import Namer
from energymethods.pages.text import functionals as text
from energymethods.report.content.figures import Prose
from energymethods.report.content.steps import Step, condition, paragraph, solution, without_box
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
        without_box(step)._replace(title=f"{side}: {step.title.lower()}")
        for side, page in (("Displacements", displacements), ("Forces", forces))
        for step in page.steps
    ]
    lower, upper, gap = found
    below, above = ("Pistar", "Pi") if is_displaced else ("Pi", "Pistar")
    kinds = ("complementary", "potential") if is_displaced else ("potential", "complementary")
    lines = (
        solution(name("U_low"), -name(below), lower, is_answer=True),
        solution(name("U_high"), name(above), upper, is_answer=True),
        condition(name("U_high") - name("U_low"), gap),
    )
    reasoning = text.BOUNDS(first=kinds[0], second=kinds[1], low=name("U_low"), high=name("U_high"))
    return replace(
        displacements,
        aim=paragraph(
            *dict.fromkeys(_without_task(page) for page in (displacements, forces)),
            text.FIND_BOUNDS(),
        ),
        steps=(*steps, Step("The bounds", reasoning, lines)),
        result=found,
        assumptions=tuple(dict.fromkeys((*displacements.assumptions, *forces.assumptions))),
        ranks={**forces.ranks, **displacements.ranks},
    )


def _without_task(page: Derivation) -> Prose:
    """Return the statement of a Ritz page, up to the sentence that says what to find."""
    opening = text.APPROXIMATE.partition("{")[0]
    end = next(
        n for n, part in enumerate(page.aim) if isinstance(part, str) and part.endswith(opening)
    )
    return (*page.aim[:end], str(page.aim[end]).removesuffix(opening).rstrip())
