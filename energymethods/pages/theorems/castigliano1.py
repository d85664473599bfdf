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
from energymethods.report.content.steps import Prose, Step, condition, prose
from energymethods.report.derivation import Derivation
from energymethods.theorems.castigliano1 import FirstTheorem

TITLE = "Castigliano's first theorem"
_AT_THE_RELEASE = prose(
    "The theorem holds for the release too, where the force sought acts beside the loads."
)


def linear(page: AnswerPage, found: FirstTheorem) -> Worked:
    shapes = found.shapes
    write = page.write
    energy = page.name("U")
    shared = ShapeSteps(page, shapes)
    stored = prose("Each strain stores half its square times its rigidity.")
    steps = [
        *shared.description,
        Step("Strain energy", stored, (shared.strain_energy(found.energy),)),
    ]
    steps.append(_generalised_forces(shared))
    lines = [
        condition(partial(energy, write(size)), write(resisting), write(acting))
        for size, (resisting, acting) in zip(shapes.displacements, found.equations, strict=True)
    ]
    steps += shared.solved(TITLE, _theorem(energy), lines, found.values)
    unbalanced = _unbalanced(shared, shapes.release) if shapes.release else None
    last = shared.conclusion(found.formula, found.values, _AT_THE_RELEASE, unbalanced)
    return page.concluded(steps, last)


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleShapes]) -> Derivation:
    shapes = found.admissible
    energy = page.name("U")
    shared = ShapeSteps(page, shapes)
    laws = LawSteps(page, found, shared.strains)
    stored = prose("Per unit length, each part stores the area under its law, up to its strain.")
    steps = [*shared.description, laws.energy_step("Strain energy", stored, energy, is_named=True)]
    steps.append(_generalised_forces(shared))
    sides = [_unbalanced(shared, size) for size in shapes.displacements]
    steps += laws.solved(TITLE, _theorem(energy), shapes.release, sides)
    if shapes.release is None:
        return laws.derivation(TITLE, steps, "Result", shared.by_geometry(), [])
    force = [_unbalanced(shared, shapes.release) * shapes.sense]
    return laws.derivation(TITLE, steps, "The force sought", _AT_THE_RELEASE, force, shapes.release)


def large_displacement_steps(shared: PathSteps, equations: Equations) -> list[Step]:
    energy = shared.page.name("U")
    pairs = zip(shared.truss.unknowns, equations, strict=True)
    lines = [condition(partial(energy, unknown), *sides) for unknown, sides in pairs]
    reasoning = _theorem(energy) + prose(" That holds however large the displacements are.")
    return [shared.strain_energy(), shared.solved(TITLE, reasoning, lines)]


def _generalised_forces(shared: ShapeSteps) -> Step:
    reasoning = prose(
        "In the work of the loads, the factor of each displacement is its generalised force."
    )
    return Step("Generalised forces", reasoning, (shared.work,))


def _theorem(energy: sympy.Symbol) -> Prose:
    return prose(
        "The derivative of {} by each displacement equals the generalised force on it.", energy
    )


def _unbalanced(shared: ShapeSteps, unknown: Exact) -> sympy.Expr:
    resisting = partial(shared.page.name("U"), shared.write(unknown))
    return in_order([resisting, -shared.shapes.generalised_force(unknown)])
