"""The principle of least complementary energy, written out."""

import sympy

from energymethods.algebra.unevaluated import partial
from energymethods.mechanics.assembly.segments import Segment
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.mechanics.statics.virtual_work import Energy
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.columns import Column
from energymethods.pages.steps import formulas, sums
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import Step, condition, definition, paragraph
from energymethods.report.derivation import Derivation
from energymethods.theorems.complementary_energy import LeastComplementaryEnergy

TITLE = "the principle of least complementary energy"


def linear(page: AnswerPage, found: LeastComplementaryEnergy) -> Worked:
    forces = found.forces
    write = page.write
    shared = ForceSteps(page, forces)
    values = found.redundants.values
    if found.functional is None:
        return shared.by_statics(shared.choice(), values)

    energy = _symbol(page)
    statics, equilibrium = shared.in_terms_of_unknowns(forces.segments)
    steps = [
        *shared.dummy_step(text.DUMMY_LOAD_FOR_ENERGY),
        *shared.choice(with_dummy=True),
        *equilibrium,
    ]
    steps.append(
        energy_step(shared, energy, found.functional).checking(*page.vanishing(*forces.dummies))
    )
    zero = text.DUMMY_IS_ZERO(zero=shared.dummies_are_zero()) if forces.dummies else ()
    if forces.redundants:
        pairs = zip(forces.redundants, found.redundants.equations, strict=True)
        slopes = tuple(
            condition(partial(energy, write(x)), write(slope), 0) for x, slope in pairs if slope
        )
        steps += shared.solved(
            Step("The minimum", paragraph(text.STATIONARY(energy=energy), zero), slopes),
            found.redundants,
        )
        zero = ()
    if forces.dummy is None:
        return shared.force_sought(steps, statics, forces.real_state(forces.redundants), values)
    last = Step(
        page.last_title,
        paragraph(text.RATE_OF_LEAST_VALUE(energy=energy, load=write(forces.dummy)), zero),
    )
    sides = [partial(energy, write(forces.dummy)), write(found.formula)]
    return page.concluded(steps, last, sides, write.at(found.formula, values))


def _symbol(page: AnswerPage) -> sympy.Symbol:
    return page.generic((page.style.energy or "Pi*").replace("*", "star"), "Pi_c")


def energy_step(
    shared: ForceSteps, energy: sympy.Symbol, found: Energy, real: Column | None = None
) -> Step:
    """Return the step that integrates the complementary energy, member by member."""
    page = shared.page
    real = real or shared.whole
    segments = shared.forces.segments

    def letter(segment: Segment) -> sympy.Expr:
        return page.letter(segment, real)

    formula, letters = formulas.general_sum(page, segments, lambda s: [letter(s) ** 2], letter, 2)
    reasoning = paragraph(
        text.COMPLEMENTARY_ENERGY(formula=formulas.displayed(energy, formula)), letters
    )
    if found.constants:  # an integral that has no closed form, and holds no unknown
        return Step(
            "Complementary energy",
            reasoning,
            (definition(energy, shared.complementary_energy(), page.energy(found)),),
        )
    products = [
        each._replace(divisor=each.divisor and 2 * each.divisor)
        for each in sums.works(page, segments, real, real)
    ]
    worked = sums.term_by_term(page, products)
    line = definition(
        energy,
        *sums.unless_long(worked.total, found.value),
        page.energy(found),
        evidence=shared.complementary_energy if real is shared.whole else None,
    )
    return Step("Complementary energy", reasoning, (*worked.lines, line))


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleForces]) -> Derivation:
    forces = found.admissible
    energy = _symbol(page)
    shared = ForceSteps(page, forces, is_linear=False)
    laws = LawSteps(page, found, shared.whole)
    steps = [
        *shared.dummy_step(text.DUMMY_LOAD_FOR_ENERGY),
        *shared.choice(with_dummy=True),
        *shared.in_terms_of_unknowns(forces.segments)[1],
    ]
    if forces.dummies or forces.redundants:
        steps.append(
            laws.energy_step(
                "Complementary energy", text.AREA_BESIDE_LAW(energy=energy), energy, is_named=False
            )
        )
    slopes = [partial(energy, page.write(redundant)) for redundant in forces.redundants]
    steps += laws.solved("The minimum", text.STATIONARY(energy=energy), forces.dummy, slopes)
    if forces.dummy is None:
        return laws.derivation(TITLE, steps, "Result", laws.by_equilibrium(), [])
    size = page.write(forces.dummy)
    reasoning = text.RATE_OF_LEAST_VALUE(energy=energy, load=size)
    return laws.derivation(
        TITLE, steps, page.last_title, reasoning, [partial(energy, size)], forces.dummy
    )
