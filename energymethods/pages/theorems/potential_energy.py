"""The principle of least potential energy, written out."""

import sympy

from energymethods.algebra.unevaluated import in_order, partial
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.page import Page
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.pages.steps.load_path import Equations, PathSteps
from energymethods.pages.steps.shape_steps import ShapeSteps
from energymethods.pages.text import shapes as text
from energymethods.report.content.steps import Prose, Step, condition, definition
from energymethods.report.derivation import Derivation
from energymethods.theorems.potential_energy import LeastPotentialEnergy

TITLE = "the principle of least potential energy"


def _symbols(page: Page) -> tuple[sympy.Symbol, sympy.Expr]:
    """Return the symbol of the total potential energy, and its formula."""
    return page.generic("Pi", "V"), in_order([page.generic("U", "U_i"), -page.generic("W", "W_e")])


def linear(page: AnswerPage, found: LeastPotentialEnergy) -> Worked:
    shapes = found.shapes
    write = page.write
    shared = ShapeSteps(page, shapes)
    potential, difference = _symbols(page)
    constants = [*page.constants(found.energy), *(-each for each in shared.work_constants)]
    functional = definition(potential, difference, in_order([write(found.potential), *constants]))
    pairs = zip(shapes.displacements, found.slopes, strict=True)
    slopes = [condition(partial(potential, write(size)), write(slope), 0) for size, slope in pairs]
    total = Step("Total potential energy", text.POTENTIAL_ENERGY(Pi=potential), (functional,))
    steps = [*shared.description, shared.strain_energy(found.energy), shared.work_step(), total]
    steps += shared.solved(
        "The minimum", text.STATIONARY(Pi=potential), slopes, found.values, found.slopes
    )
    opening = partial(potential, write(shapes.release)) if shapes.release else None
    return shared.concluded(steps, found.formula, found.values, _at_the_release(shared), opening)


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleShapes]) -> Derivation:
    shapes = found.admissible
    shared = ShapeSteps(page, shapes)
    potential, difference = _symbols(page)
    energy = difference.args[0]
    laws = LawSteps(page, found, shared.strains)
    stored = laws.energy_step(
        "Strain energy", text.AREA_UNDER_LAW(U=energy), energy, is_named=False
    )
    functional = definition(potential, difference, evidence=difference.doit())
    total = Step("Total potential energy", text.POTENTIAL_ENERGY(Pi=potential), (functional,))
    steps = [*shared.description, stored, shared.work_step(), total]
    slopes = [partial(potential, page.write(size)) for size in shapes.displacements]
    steps += laws.solved("The minimum", text.STATIONARY(Pi=potential), shapes.release, slopes)
    if shapes.release is None:
        return laws.derivation(TITLE, steps, "Result", text.SUBSTITUTE(what=page.what), [])
    force = [partial(potential, page.write(shapes.release)) * shapes.sense]
    return laws.derivation(
        TITLE, steps, page.last_title, _at_the_release(shared), force, shapes.release
    )


def large_displacement_steps(shared: PathSteps, equations: Equations) -> list[Step]:
    truss = shared.truss
    potential = shared.page.name("Pi")
    difference = in_order([shared.page.name("U"), -truss.work])
    functional = definition(potential, difference, evidence=truss.strain_energy - truss.work)
    pairs = zip(truss.unknowns, equations, strict=True)
    slopes = [condition(partial(potential, unknown), *sides) for unknown, sides in pairs]
    return [
        shared.strain_energy(),
        Step("Total potential energy", text.POTENTIAL_ENERGY(Pi=potential), (functional,)),
        shared.solved("Equilibrium", text.STATIONARY_LARGE(Pi=potential), slopes),
    ]


def _at_the_release(shared: ShapeSteps) -> Prose:
    page = shared.page
    if shared.shapes.release is None:
        return ()
    return text.POTENTIAL_AT_RELEASE(
        Delta=page.write(shared.shapes.release), Pi=_symbols(page)[0], symbol=page.symbol_sought
    )
