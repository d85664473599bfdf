"""Betti's reciprocal theorem, written out."""

from functools import partial

import sympy

from energymethods.algebra.unevaluated import in_order, unexpanded
from energymethods.drawing.sketch import name_nodes
from energymethods.mechanics.statics.virtual_work import deflection
from energymethods.model.questions.question import DISPLACEMENT
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.evidence import section_force, shape_equations
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.shared.page import Column, Conclusion
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.pages.steps.shape_steps import Deflections
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Step, prose
from energymethods.theorems.betti import ReciprocalWorks

TITLE = "Betti's reciprocal theorem"


def linear(page: AnswerPage, found: ReciprocalWorks) -> Worked:
    shared = ForceSteps(page, found.forces)
    if page.question.kind == DISPLACEMENT:
        action = prose(
            "a unit {} that works on {}", wording.load_for(page.structure, page.question), page.what
        )
        first = "The first is the displacement sought."
    else:
        action = prose(
            "{} (Müller-Breslau)", wording.release(page.structure, page.question, "unit")
        )
        first = (
            "The first is nil, and in the second the force sought works through the unit movement."
        )
    states = prose(
        "State I is the real one. State II is the same structure with nothing on it but {}.", action
    )
    figures = shared.drawings.later(partial(_both_states, shared.drawings, found))
    steps = [Step("The auxiliary state", states, figures=figures), *shared.choice(is_real=False)]
    steps += shared.compatibility(found.compatibility)
    forces = Column(found.strained, "II", evidence=partial(section_force, page, found.state))
    straining = prose("These strain the structure in state II.")
    steps += page.listing("Forces of state II", straining, found.strained, forces)
    deflections = _of_loaded_beams(page, found)
    work = deflections.work(found.work)
    steps.append(_displacements(page, found, deflections))

    heated = [segment for segment in found.strained if segment.free_strain]
    free = [page.total(s, page.symbol(s, forces), page.write(s.free_strain)) for s in heated]
    reasoning = prose(
        "The work of state II on the displacements of state I equals the work of state I on those "
        "of state II. {}",
        first,
    )
    if heated:
        reasoning += prose(
            " The forces of state II also work on temperature, misfit and settlement."
        )
    sides = [unexpanded(found.sense, in_order([work, *free]))]
    return page.concluded(steps, Conclusion("Reciprocal works", reasoning, sides, found.answer))


def _both_states(draw: Drawings, found: ReciprocalWorks) -> list[Panel]:
    canvas = draw.shape(found.shape, is_released=True)
    if draw.page.question.kind == DISPLACEMENT:
        draw.conjugate_load(canvas, sympy.S.One)
    name_nodes(canvas)
    return [draw.real_state("State I"), draw.panel(prose("State II and its shape"), canvas)]


def _of_loaded_beams(page: AnswerPage, found: ReciprocalWorks) -> Deflections:
    deflections = Deflections(page, found.shape, "II")
    loaded = {load.on for load in page.structure.loads}
    for name, member in page.structure.members.items():
        if member.kind == "beam" and loaded & {name, member.start, member.end}:
            for stretch in range(len(found.shape.curves(name))):
                deflections.named(deflection(found.shape, name, stretch, 1))
    return deflections


def _displacements(page: AnswerPage, found: ReciprocalWorks, deflections: Deflections) -> Step:
    source = "It strains nothing, so geometry alone gives"
    if found.strained:
        source = "Integrating its strains from the supports gives"
    reasoning = prose("{} its displacements where the real loads act.", source)
    if deflections.lines:
        reasoning += prose(" {}", wording.displacement_letters(page.structure))
    checks = page.field.order.later(lambda: list(shape_equations(page, found.shape)))
    return Step("Displacements of state II", reasoning, deflections.lines, checks=checks)
