"""The pages of a flexibility matrix and of a stiffness matrix."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.unevaluated import partial
from energymethods.mechanics.statics.virtual_work import Energy
from energymethods.model.questions.question import Question
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.columns import Column
from energymethods.pages.steps.compatibility import CompatibilitySteps
from energymethods.pages.steps.shape_steps import ShapeSteps
from energymethods.pages.text import analyses as text
from energymethods.pages.theorems.complementary_energy import energy_step
from energymethods.report.content.steps import Step, definition, identity, listed, prose
from energymethods.report.derivation import Derivation
from energymethods.theorems.matrices import FlexibilityWorking, StiffnessOfShapes


def _matrix(page: AnswerPage, entries: Sequence[Sequence[Exact]]) -> sympy.ImmutableMatrix:
    return sympy.ImmutableMatrix(
        [[page.write(page.sought.finite(e)) for e in row] for row in entries]
    )


def _second_derivatives(energy: sympy.Expr, sizes: Sequence[sympy.Expr]) -> sympy.ImmutableMatrix:
    return sympy.ImmutableMatrix([[partial(energy, a, b) for b in sizes] for a in sizes])


def _finished(
    page: AnswerPage, kind: str, questions: Sequence[Question], steps: list[Step]
) -> Derivation:
    what = listed([wording.described(page.structure, each) for each in questions])
    framed = page.framed(
        text.FIND_MATRIX(kind=kind, what=what), steps, steps[-1].lines[-1].sides[-1]
    )
    return replace(framed, title=page.structure.title or f"A {kind} matrix")


def flexibility_page(
    page: AnswerPage, found: FlexibilityWorking, questions: Sequence[Question]
) -> Derivation:
    forces = found.forces
    sizes = list(map(page.write, found.loads))
    shared = CompatibilitySteps(page, forces)
    energy = page.generic("Ustar", "U_c")
    loads = [
        wording.load_on(page.structure, question, "point", size)
        for size, question in zip(sizes, questions, strict=True)
    ]
    steps = [Step("Loads", text.APPLY_LOADS(loads=listed(loads))), *shared.choice()]
    statics = shared.in_terms_of_unknowns(forces.segments)[1]
    real = shared.whole
    if forces.redundants:
        columns, statics = shared.compatibility(
            found.compatibility, forces.virtual_state(forces.state.case)
        )
        real = Column(found.solved)
        statics += shared.superposed(
            columns, real, found.solved, found.compatibility.redundants.values
        )
    steps += [*statics, energy_step(shared, energy, Energy(found.energy, []), real)]
    flexibility = _matrix(page, found.flexibility)
    reasoning = text.FLEXIBILITIES(U=energy, F=page.name("F"))
    line = definition(
        page.name("F"),
        flexibility,
        evidence=_second_derivatives(energy, sizes),
        is_answer=found.stiffness is None,
    )
    labels = tuple(page.symbol_of(each) for each in questions)
    slopes = [
        definition(
            label, partial(energy, page.write(load)), page.write(derivative(found.energy, load))
        )
        for label, load in zip(labels, found.loads, strict=True)
    ]
    steps.append(Step("The flexibility matrix", reasoning, (*slopes, line._replace(rows=labels))))
    if found.stiffness is not None:
        stiffness = _matrix(page, found.stiffness)
        check = identity(
            sympy.MatMul(flexibility, stiffness), sympy.ImmutableMatrix.eye(len(sizes))
        )
        line = definition(page.name("K"), stiffness, evidence=stiffness, is_answer=True)
        inverse = text.INVERSE_OF_FLEXIBILITY()
        steps.append(Step("The stiffness matrix", inverse, (line,), checks=lambda: [check]))
    kind = "flexibility" if found.stiffness is None else "stiffness"
    return _finished(page, kind, questions, steps)


def stiffness_page(
    page: AnswerPage, found: StiffnessOfShapes, questions: Sequence[Question]
) -> Derivation:
    shared = ShapeSteps(page, found.shapes)
    sizes = list(map(page.write, found.displacements))
    meanings = [
        prose("{}, {}", size, wording.described(page.structure, question))
        for size, question in zip(sizes, questions, strict=True)
    ]
    imposed = text.IMPOSE(meanings=wording.in_turn(meanings))
    energy = page.generic("U", "U_i")
    reasoning = text.STIFFNESSES(U=energy)
    line = definition(
        page.name("K"),
        _matrix(page, found.stiffness),
        evidence=_second_derivatives(energy, sizes),
        is_answer=True,
    )
    steps = [
        Step("Displacements", imposed),
        *shared.description[1:],
        shared.strain_energy(found.energy),
        Step("The stiffness matrix", reasoning, (line,)),
    ]
    return _finished(page, "stiffness", questions, steps)
