"""The principle of least potential energy, written out."""

from energymethods.algebra.unevaluated import in_order, partial
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.page import Page
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.pages.steps.load_path import Equations, PathSteps
from energymethods.pages.steps.shape_steps import ShapeSteps
from energymethods.report.content.steps import Prose, Step, condition, definition, prose
from energymethods.report.derivation import Derivation
from energymethods.theorems.potential_energy import LeastPotentialEnergy

TITLE = "the principle of least potential energy"
_FUNCTIONAL = prose("The total potential energy is the strain energy less the work of the loads.")


def linear(page: AnswerPage, found: LeastPotentialEnergy) -> Worked:
    shapes = found.shapes
    write = page.write
    potential = page.name("Pi")
    shared = ShapeSteps(page, shapes)
    constants = [*page.constants(found.energy), *(-each for each in shared.work_constants)]
    difference = in_order([page.name("U"), -page.name("W")])
    functional = definition(potential, difference, in_order([write(found.potential), *constants]))
    lines = (shared.strain_energy(found.energy), shared.work, functional)
    steps = [*shared.description, Step("The functional", _FUNCTIONAL, lines)]
    pairs = zip(shapes.displacements, found.slopes, strict=True)
    slopes = [condition(partial(potential, write(size)), write(slope), 0) for size, slope in pairs]
    least = _stationary(page) + prose(
        " That is a minimum: any change of the displacements adds the energy of its own strains, "
        "which is positive because the structure is no mechanism."
    )
    steps += shared.solved("Stationarity", least, slopes, found.values)
    opening = partial(potential, write(shapes.release)) if shapes.release else None
    last = shared.conclusion(found.formula, found.values, _at_the_release(page), opening)
    return page.concluded(steps, last)


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleShapes]) -> Derivation:
    shapes, potential, energy, work = found.admissible, *map(page.name, ("Pi", "U", "W"))
    shared = ShapeSteps(page, shapes)
    laws = LawSteps(page, found, shared.strains)
    areas = prose(" Per unit length, each part stores the area under its law, up to its strain.")
    stored = laws.energy_step("The functional", _FUNCTIONAL + areas, energy, is_named=False)
    difference = definition(potential, in_order([energy, -work]), evidence=energy - work)
    steps = [*shared.description, stored._replace(lines=(*stored.lines, shared.work, difference))]
    least = _stationary(page) + prose(" That is a minimum: the laws rise, so it is convex.")
    slopes = [partial(potential, page.write(size)) for size in shapes.displacements]
    steps += laws.solved("Stationarity", least, shapes.release, slopes)
    if shapes.release is None:
        return laws.derivation(TITLE, steps, "Result", shared.by_geometry(), [])
    force = [partial(potential, page.write(shapes.release)) * shapes.sense]
    why = _at_the_release(page)
    return laws.derivation(TITLE, steps, "The force sought", why, force, shapes.release)


def large_displacement_steps(shared: PathSteps, equations: Equations) -> list[Step]:
    truss = shared.truss
    potential = shared.page.name("Pi")
    difference = in_order([shared.page.name("U"), -truss.work])
    functional = definition(potential, difference, evidence=truss.strain_energy - truss.work)
    pairs = zip(truss.unknowns, equations, strict=True)
    slopes = [condition(partial(potential, unknown), *sides) for unknown, sides in pairs]
    return [
        Step("The functional", _FUNCTIONAL, (*shared.strain_energy().lines, functional)),
        shared.solved("Stationarity", _stationary(shared.page), slopes),
    ]


def _stationary(page: Page) -> Prose:
    words = "Of all compatible shapes, the one in equilibrium makes {} stationary."
    return prose(words, page.name("Pi"))


def _at_the_release(page: Page) -> Prose:
    words = "Opening the release changes {} by the work that the force sought does on it."
    return prose(words, page.name("Pi"))
