"""The page of one element's matrices."""

import sympy

from energymethods.algebra.unevaluated import in_order, partial
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.functionals.trial import TrialPage
from energymethods.pages.text import functionals as text
from energymethods.report.content.steps import Step, definition
from energymethods.report.derivation import Derivation
from energymethods.variational.ritz.elements import ElementWorking


def element_page(found: ElementWorking, frame: Frame) -> Derivation:
    page = TrialPage(found.admissible, frame)
    stiffness = found.stiffness
    unknowns = list(map(page.write, page.unknowns))
    energy = page.energy
    second = [[partial(energy, a, b) for b in unknowns] for a in unknowns]
    first = [
        in_order([-partial(energy, unknown), stiffness.row(n).dot(unknowns)])
        for n, unknown in enumerate(unknowns)
    ]
    lines = (
        definition(
            page.name("f"), found.load, evidence=sympy.ImmutableMatrix(first), is_answer=True
        ),
        definition(
            page.name("K"), stiffness, evidence=sympy.ImmutableMatrix(second), is_answer=True
        ),
    )
    reasoning = text.ELEMENT_MATRICES(Pi=energy, f=page.name("f"), K=page.name("K"))
    value = page.quadratic(found.gradient, page.unknowns) + found.constant
    steps = [
        *page.functions(),
        page.integrated(found.parts, value, "shape"),
        Step("Result", reasoning, lines),
    ]
    aim = text.FIND_ELEMENT()
    return frame.around("Element matrices", aim, steps, (found.load, stiffness), page.ranks())
