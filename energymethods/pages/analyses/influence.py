"""An influence line by Betti's theorem, in Müller-Breslau's form."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import sympy

from energymethods.algebra.names import subscripted
from energymethods.mechanics.statics.virtual_work import deflection
from energymethods.model.questions.question import DISPLACEMENT
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.evidence import shape_equations
from energymethods.pages.steps.compatibility import CompatibilitySteps
from energymethods.pages.steps.deflections import Deflections
from energymethods.pages.text import analyses as text
from energymethods.pages.theorems.betti import forces_of_system_ii, how_it_deflects, second_system
from energymethods.report.content.steps import Line, Step, definition, paragraph
from energymethods.report.derivation import Derivation
from energymethods.theorems.betti import ReciprocalWorks


def influence_page(
    page: AnswerPage, found: ReciprocalWorks, direct: Mapping[str, sympy.Expr]
) -> Derivation:
    """`direct` holds the lines as a travelling load gives them. They serve only as evidence."""
    structure = page.structure
    question = page.question
    shared = CompatibilitySteps(page, found.forces, system="II")
    action = wording.release(structure, question, "unit")
    if question.kind == DISPLACEMENT:
        action = wording.load_on(structure, question, "unit")
    steps = [
        Step("The two systems", text.INFLUENCE_SYSTEMS(action=action)),
        *forces_of_system_ii(shared, found)[1],
    ]
    direction = "upward" if found.sense < 0 else "downward"
    reasoning = paragraph(
        text.MULLER_BRESLAU(what=page.what, eta=sympy.Symbol("eta"), direction=direction),
        text.INFLUENCE_COORDINATE(
            x=page.write(next(iter(page.assembly.elements.values())).axis.coordinate)
        ),
    )
    lines = tuple(_lines(page, found, direct))
    checks = page.field.order.later(lambda: list(shape_equations(page, found.shape)))
    figures = shared.drawings.later(
        lambda: [second_system(shared.drawings, found, text.INFLUENCE_FIGURE())]
    )
    deflections = Deflections(page, found.shape, "II")
    for member in (name for name in direct if structure.members[name].kind == "beam"):
        for stretch in range(len(found.shape.curves(member))):
            deflections.named(deflection(found.shape, member, stretch, 1))
    words = paragraph(how_it_deflects(page, found), deflections.legend())
    steps.append(Step("System II: displacements", words, deflections.with_integration()))
    steps.append(Step("The influence line", reasoning, lines, checks=checks, figures=figures))
    aim = text.FIND_INFLUENCE_LINE(what=page.what)
    whole = page.framed(aim, steps, tuple(line.sides[-1] for line in lines))
    return replace(whole, title=structure.title or "Influence line")


def _lines(
    page: AnswerPage, found: ReciprocalWorks, direct: Mapping[str, sympy.Expr]
) -> Iterator[Line]:
    for member, line in direct.items():
        curves = found.shape.curves(member)
        x = page.write(page.assembly.elements[member].axis.coordinate)
        for number, (low, high, motion) in enumerate(curves, 1):
            name = page.name(subscripted("eta", member) + (f",{number}" if len(curves) > 1 else ""))
            height = page.sought.write(motion.along.y * -found.sense)
            yield definition(
                name,
                height,
                evidence=line,
                span=(x, page.write(low), page.write(high)),
                is_answer=True,
            )
