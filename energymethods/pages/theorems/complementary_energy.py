"""The principle of least complementary energy, written out."""

from energymethods.algebra.unevaluated import partial
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.page import Conclusion
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.report.content.steps import Prose, Step, condition, definition, prose
from energymethods.report.derivation import Derivation
from energymethods.theorems.complementary_energy import LeastComplementaryEnergy

TITLE = "the principle of least complementary energy"


def linear(page: AnswerPage, found: LeastComplementaryEnergy) -> Worked:
    forces = found.forces
    write = page.write
    energy = page.name("Pistar")
    page.run_from_free_ends(forces.segments)
    shared = ForceSteps(page, forces)
    values = found.redundants.values
    steps = _opening(shared)
    if found.functional is None:
        return page.concluded(steps, shared.force_sought(found.formula, values))

    line = definition(energy, shared.complementary_energy(), page.energy(found.functional))
    reasoning = _admissible(shared) + prose(" Their total complementary energy is a quadratic.")
    lines = (line,) if forces.redundants else (line, *page.vanishing(forces.dummy))
    steps.append(Step("The functional", reasoning + shared.free_strain_remark(), lines))
    if forces.redundants:
        pairs = zip(forces.redundants, found.redundants.equations, strict=True)
        slopes = [condition(partial(energy, write(x)), write(s), 0) for x, s in pairs if s]
        least = _stationary(
            page, "any change of the redundants adds the energy of its own forces, a sum of squares"
        )
        stationarity = Step("Stationarity", least, (*page.vanishing(forces.dummy), *slopes))
        steps += shared.solved(stationarity, found.redundants)
    if forces.dummy is None:
        return page.concluded(steps, shared.force_sought(found.formula, values))
    sides = [partial(energy, write(forces.dummy)), write(found.formula)]
    answer = write.at(found.formula, values)
    figures = shared.figures.real_and_virtual(lambda: forces.at(values), shared.whole)
    return page.concluded(
        steps, Conclusion("Result", _growth(shared), sides, answer, None, figures)
    )


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleForces]) -> Derivation:
    forces = found.admissible
    energy = page.name("Pistar")
    shared = ForceSteps(page, forces)
    laws = LawSteps(page, found, shared.whole)
    steps = _opening(shared)
    if forces.dummy or forces.redundants:
        reasoning = _admissible(shared) + prose(" Put them into the area beside each law, and add.")
        steps.append(laws.energy_step("The functional", reasoning, energy, is_named=False))
    slopes = [partial(energy, page.write(redundant)) for redundant in forces.redundants]
    least = _stationary(page, "the laws rise, so the functional is convex")
    steps += laws.solved("Stationarity", least, forces.dummy, slopes)
    if forces.dummy is None:
        return laws.derivation(TITLE, steps, "Result", shared.by_equilibrium(), [])
    slope = partial(energy, page.write(forces.dummy))
    return laws.derivation(TITLE, steps, "Result", _growth(shared), [slope], forces.dummy)


def _opening(shared: ForceSteps) -> list[Step]:
    if shared.forces.dummy is None:
        return shared.equilibrium()
    reasoning = prose(
        "The principle compares forces. To find a displacement with it, add {}.",
        shared.dummy_load(),
    )
    return [Step("Dummy load", reasoning), *shared.equilibrium()]


def _admissible(shared: ForceSteps) -> Prose:
    forces = shared.forces
    free = (
        shared.write(forces.dummy) if forces.dummy and not forces.redundants else "the redundants"
    )
    return prose("These forces are in equilibrium whatever {} may be.", free)


def _stationary(page: AnswerPage, why: str) -> Prose:
    return prose(
        "Of all forces in equilibrium, the compatible ones make {} stationary. "
        "That is a minimum: {}.",
        page.name("Pistar"),
        why,
    )


def _growth(shared: ForceSteps) -> Prose:
    page = shared.page
    dummy = shared.forces.dummy
    assert dummy is not None
    words = "The least {} grows with {} at a rate that is {}."
    return prose(words, page.name("Pistar"), page.write(dummy), page.what)
