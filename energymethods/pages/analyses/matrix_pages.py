"""The pages of a flexibility matrix and of a stiffness matrix."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.unevaluated import partial, unexpanded
from energymethods.model.questions.question import Question
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.pages.steps.shape_steps import ShapeSteps
from energymethods.report.content.steps import Prose, Step, definition, identity, listed, prose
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
        prose("Find the {} matrix for {}.", kind, what), steps, steps[-1].lines[-1].sides[-1]
    )
    return replace(framed, title=page.structure.title or f"A {kind} matrix")


def flexibility_page(
    page: AnswerPage, found: FlexibilityWorking, questions: Sequence[Question]
) -> Derivation:
    forces = found.forces
    sizes = list(map(page.write, found.loads))
    shared = ForceSteps(page, forces)
    energy = page.name("Ustar")
    meanings: list[Prose] = [
        prose(
            "a {} {} that works on {}",
            wording.load_for(page.structure, q),
            size,
            wording.described(page.structure, q),
        )
        for size, q in zip(sizes, questions, strict=True)
    ]
    steps = [Step("Loads", prose("Apply {}.", wording.in_turn(meanings))), *shared.choice()]
    steps += [shared.reactions(), *shared.compatibility(found.compatibility)]
    real = shared.at(found.solved, found.compatibility.redundants.values)
    steps += page.listing("Internal forces", prose("These cause strain."), found.solved, real)
    squares = unexpanded(sympy.S.Half, page.work(found.solved, page.named(real), page.named(real)))
    stored = prose("Each force stores its square over twice its rigidity.")
    line = definition(energy, squares if squares.args else 0, page.write(found.energy))
    steps.append(Step("Complementary energy", stored, (line,)))
    flexibility = _matrix(page, found.flexibility)
    reasoning = prose(
        "By Castigliano's second theorem each displacement is the derivative of {} by its load, so "
        "the flexibilities are its second derivatives.",
        energy,
    )
    line = definition(page.name("F"), flexibility, evidence=_second_derivatives(energy, sizes))
    steps.append(Step("The flexibility matrix", reasoning, (line,)))
    if found.stiffness is not None:
        stiffness = _matrix(page, found.stiffness)
        check = identity(
            sympy.MatMul(flexibility, stiffness), sympy.ImmutableMatrix.eye(len(sizes))
        )
        line = definition(page.name("K"), stiffness, evidence=stiffness)
        inverse = prose("It is the inverse of the flexibility.")
        steps.append(Step("The stiffness matrix", inverse, (line,), checks=lambda: [check]))
    kind = "flexibility" if found.stiffness is None else "stiffness"
    return _finished(page, kind, questions, [step._replace(figures=tuple) for step in steps])


def stiffness_page(
    page: AnswerPage, found: StiffnessOfShapes, questions: Sequence[Question]
) -> Derivation:
    shared = ShapeSteps(page, found.shapes)
    sizes = list(map(page.write, found.displacements))
    imposed = prose(
        "Impose {}. Every other displacement follows from its own equilibrium.",
        wording.in_turn(
            [
                prose("{}, {}", size, wording.described(page.structure, q))
                for size, q in zip(sizes, questions, strict=True)
            ]
        ),
    )
    energy = page.name("U")
    stored = prose("Each strain stores half its square times its rigidity.")
    reasoning = prose(
        "By Castigliano's first theorem each force is the derivative of {} by its displacement, so "
        "the stiffnesses are its second derivatives.",
        energy,
    )
    line = definition(
        page.name("K"), _matrix(page, found.stiffness), evidence=_second_derivatives(energy, sizes)
    )
    steps = [
        Step("Displacements", imposed),
        *shared.description[1:],
        Step("Strain energy", stored, (shared.strain_energy(found.energy),)),
        Step("The stiffness matrix", reasoning, (line,)),
    ]
    return _finished(page, "stiffness", questions, steps)
