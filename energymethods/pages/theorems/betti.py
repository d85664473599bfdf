"""Betti's reciprocal theorem, written out."""

from functools import partial as bound

import sympy

from energymethods.algebra.presented import SumOver
from energymethods.algebra.unevaluated import in_order, unexpanded
from energymethods.drawing.sketch import name_nodes
from energymethods.mechanics.assembly.assembly import NO_LOADS
from energymethods.mechanics.members.force_distributions import BENDING_Z
from energymethods.mechanics.questions.requested import RequestedDisplacement
from energymethods.mechanics.statics.virtual_work import deflection
from energymethods.model.questions.question import DISPLACEMENT
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.columns import Column
from energymethods.pages.shared.evidence import shape_equations
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.steps import formulas, sums
from energymethods.pages.steps.compatibility import CompatibilitySteps
from energymethods.pages.steps.deflections import Deflections, support_conditions
from energymethods.pages.text import forces as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Line, Prose, Step, paragraph
from energymethods.theorems.betti import ReciprocalWorks

TITLE = "Betti's reciprocal theorem"


def linear(page: AnswerPage, found: ReciprocalWorks) -> Worked:
    shared = CompatibilitySteps(page, found.forces, system="II")
    if page.question.kind == DISPLACEMENT:
        systems = text.TWO_SYSTEMS(action=wording.load_on(page.structure, page.question, "unit"))
        first = text.FIRST_WORK_IS_DISPLACEMENT(symbol=page.symbol_sought)
    else:
        systems = text.TWO_SYSTEMS_RELEASED(
            action=wording.release(page.structure, page.question, "unit")
        )
        first = text.FIRST_WORK_IS_ZERO(symbol=page.symbol_sought)
    figures = shared.drawings.later(
        lambda: [second_system(shared.drawings, found, text.SYSTEM_II_FIGURE())]
    )
    forces, statics = forces_of_system_ii(shared, found)
    deflections = _of_loaded_beams(page, found)
    work = deflections.work(found.work)
    steps = [
        Step("The two systems", systems, figures=figures),
        *statics,
        _displacements(page, found, deflections),
    ]
    heated = [each for each in found.forces.segments if each.free_strain]
    free = sums.term_by_term(
        page, [each for each in sums.works(page, heated, forces, forces) if each.divisor is None]
    )
    reasoning = paragraph(_theorem(), first, text.ALSO_FREE_STRAINS() if free.lines else ())
    last = Step("The reciprocal works", reasoning, (*work.lines, *free.lines))
    return page.concluded(
        steps, last, [unexpanded(found.sense, in_order([work.total, free.total]))], found.answer
    )


def forces_of_system_ii(
    shared: CompatibilitySteps, found: ReciprocalWorks
) -> tuple[Column, list[Step]]:
    forces = found.forces
    column = shared.column(found.state, "II")
    strained = [each for each in forces.segments if not column.value(each).is_zero()]
    if not strained:
        return column, []
    if not forces.redundants:
        statics = shared.state_steps(found.state, column, strained)
        return column, [
            step._replace(title=f"System II: {step.title.lower()}") for step in statics.in_full()
        ]
    loads = (
        shared.page.sought.conjugate_load()
        if isinstance(shared.page.sought, RequestedDisplacement)
        else NO_LOADS
    )
    columns, steps = shared.compatibility(
        found.compatibility, forces.virtual_state(loads), is_real=False
    )
    values = found.compatibility.redundants.values
    return column, [
        *shared.choice(is_real=False),
        *steps,
        *shared.superposed(columns, column, strained, values),
    ]


def second_system(draw: Drawings, found: ReciprocalWorks, caption: Prose) -> Panel:
    canvas = draw.shape(found.shape, is_released=True)
    if draw.page.question.kind == DISPLACEMENT:
        draw.conjugate_load(canvas, sympy.S.One)
    name_nodes(canvas)
    return draw.panel(caption, canvas)


def _of_loaded_beams(page: AnswerPage, found: ReciprocalWorks) -> Deflections:
    deflections = Deflections(page, found.shape, "II")
    loaded = {load.on for load in page.structure.loads}
    for name, member in page.structure.members.items():
        if member.kind == "beam" and loaded & {name, member.start, member.end}:
            for stretch in range(len(found.shape.curves(name))):
                deflections.named(deflection(found.shape, name, stretch, 1))
    return deflections


def how_it_deflects(page: AnswerPage, found: ReciprocalWorks) -> Prose:
    if not found.strained:
        return text.RIGID_MOTION()
    if not any(each.component == BENDING_Z for each in found.strained):
        return text.BY_EXTENSIONS()
    stretches = sum(len(found.shape.curves(name)) for name in page.structure.members)
    conditions = support_conditions(page, found.shape) or text.BY_SPRINGS
    return paragraph(
        text.BY_INTEGRATION(conditions=conditions), text.CONTINUITY() if stretches > 1 else ()
    )


def _theorem() -> Prose:
    P_1, P_2, d_1, d_2 = sympy.symbols("P_I P_II delta_I delta_II")
    formula = formulas.displayed(SumOver(unexpanded(P_2, d_1)), SumOver(unexpanded(P_1, d_2)))
    return text.BETTI(P_1=P_1, P_2=P_2, d_1=d_1, d_2=d_2, formula=formula)


def _displacements(page: AnswerPage, found: ReciprocalWorks, deflections: Deflections) -> Step:
    reasoning = paragraph(how_it_deflects(page, found), deflections.legend())
    checks = page.field.order.later(bound(_checks, page, found))
    return Step(
        "System II: displacements", reasoning, deflections.with_integration(), checks=checks
    )


def _checks(page: AnswerPage, found: ReciprocalWorks) -> list[Line]:
    return list(shape_equations(page, found.shape))
