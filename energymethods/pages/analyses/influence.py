"""An influence line by Betti's theorem, in Müller-Breslau's form."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import sympy

from energymethods.algebra.names import subscripted
from energymethods.drawing.sketch import name_nodes
from energymethods.model.questions.question import DISPLACEMENT
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.evidence import section_force, shape_equations
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.shared.page import Column
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Line, Step, definition, prose
from energymethods.report.derivation import Derivation
from energymethods.theorems.betti import ReciprocalWorks


def influence_page(
    page: AnswerPage, found: ReciprocalWorks, direct: Mapping[str, sympy.Expr]
) -> Derivation:
    """`direct` holds the lines as a travelling load gives them. They serve only as evidence."""
    structure = page.structure
    question = page.question
    shared = ForceSteps(page, found.forces)
    action = wording.release(structure, question, "unit")
    if question.kind == DISPLACEMENT:
        action = prose(
            "a unit {} that works on {}", wording.load_for(structure, question), page.what
        )
    states = prose(
        "State I is a unit downward force, anywhere. State II is the same structure with nothing "
        "on it but {}.",
        action,
    )
    steps = [Step("The auxiliary state", states), *shared.choice(is_real=False)]
    steps += shared.compatibility(found.compatibility)
    forces = Column(found.strained, "II", evidence=partial(section_force, page, found.state))
    steps += page.listing(
        "Forces of state II", prose("These strain the structure."), found.strained, forces
    )
    source = (
        "Integrating its strains" if found.strained else "It strains nothing, so geometry alone"
    )
    reasoning = prose(
        "By Betti's theorem, what is sought equals the work of the unit force on the shape of "
        "state II{}. So the line {} is the {} displacement of that shape. {} gives it.",
        *(", with its sign turned" if found.sense < 0 else "", sympy.Symbol("eta")),
        *("upward" if found.sense < 0 else "downward", source),
    )
    lines = tuple(_lines(page, found, direct))
    checks = page.field.order.later(lambda: list(shape_equations(page, found.shape)))
    figures = shared.drawings.later(partial(_released, shared.drawings, found))
    steps.append(Step("The influence line", reasoning, lines, checks=checks, figures=figures))
    aim = prose("Find the influence line of {}, by Müller-Breslau's principle.", page.what)
    whole = page.framed(aim, steps, tuple(line.sides[-1] for line in lines))
    return replace(whole, title=structure.title or "Influence line")


def _released(draw: Drawings, found: ReciprocalWorks) -> list[Panel]:
    canvas = draw.shape(found.shape, is_released=True)
    if draw.page.question.kind == DISPLACEMENT:
        draw.conjugate_load(canvas, sympy.S.One)
    name_nodes(canvas)
    return [draw.panel(prose("The shape of state II"), canvas)]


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
                name, height, evidence=line, span=(x, page.write(low), page.write(high))
            )
