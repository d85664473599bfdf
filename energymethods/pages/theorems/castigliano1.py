"""Castigliano's first theorem, written out."""

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.unevaluated import in_order, partial
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.pages.steps.load_path import Equations, PathSteps
from energymethods.pages.steps.shape_steps import ShapeSteps
from energymethods.pages.text import shapes as text
from energymethods.report.content.steps import Prose, Step, condition, paragraph
from energymethods.report.derivation import Derivation
from energymethods.theorems.castigliano1 import FirstTheorem

TITLE = "Castigliano's first theorem"


def linear(page: AnswerPage, found: FirstTheorem) -> Worked:
    shapes = found.shapes
    write = page.write
    shared = ShapeSteps(page, shapes)
    energy = page.generic("U", "U_i")
    steps = [*shared.description, shared.strain_energy(found.energy), _generalised_forces(shared)]
    lines = [
        condition(partial(energy, write(size)), write(resisting), write(acting))
        for size, (resisting, acting) in zip(shapes.displacements, found.equations, strict=True)
    ]
    equations = [resisting - acting for resisting, acting in found.equations]
    steps += shared.solved(TITLE, text.FIRST_THEOREM(U=energy), lines, found.values, equations)
    unbalanced = _unbalanced(shared, shapes.release) if shapes.release else None
    return shared.concluded(steps, found.formula, found.values, _at_the_release(shared), unbalanced)


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleShapes]) -> Derivation:
    shapes = found.admissible
    shared = ShapeSteps(page, shapes)
    energy = page.generic("U", "U_i")
    laws = LawSteps(page, found, shared.strains)
    stored = laws.energy_step("Strain energy", text.AREA_UNDER_LAW(U=energy), energy, is_named=True)
    steps = [*shared.description, stored, _generalised_forces(shared)]
    sides = [_unbalanced(shared, size) for size in shapes.displacements]
    steps += laws.solved(TITLE, text.FIRST_THEOREM(U=energy), shapes.release, sides)
    if shapes.release is None:
        return laws.derivation(TITLE, steps, "Result", text.SUBSTITUTE(what=page.what), [])
    force = [_unbalanced(shared, shapes.release) * shapes.sense]
    return laws.derivation(
        TITLE, steps, page.last_title, _at_the_release(shared), force, shapes.release
    )


def large_displacement_steps(shared: PathSteps, equations: Equations) -> list[Step]:
    energy = shared.page.name("U")
    pairs = zip(shared.truss.unknowns, equations, strict=True)
    lines = [condition(partial(energy, unknown), *sides) for unknown, sides in pairs]
    reasoning = paragraph(text.FIRST_THEOREM(U=energy), text.HOWEVER_LARGE())
    return [shared.strain_energy(), shared.solved(TITLE, reasoning, lines)]


def _generalised_forces(shared: ShapeSteps) -> Step:
    return shared.work_step(text.GENERALISED_FORCE(W=shared.page.generic("W", "W_e")))


def _at_the_release(shared: ShapeSteps) -> Prose:
    if shared.shapes.release is None:
        return ()
    return text.FIRST_THEOREM_AT_RELEASE(
        Delta=shared.write(shared.shapes.release), symbol=shared.page.symbol_sought
    )


def _unbalanced(shared: ShapeSteps, unknown: Exact) -> sympy.Expr:
    resisting = partial(shared.page.generic("U", "U_i"), shared.write(unknown))
    return in_order([resisting, -shared.shapes.generalised_force(unknown)])
