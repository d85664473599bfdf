"""Castigliano's second theorem, and Crotti and Engesser's, written out."""

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.unevaluated import in_order, partial, unexpanded
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.mechanics.statics.virtual_work import complementary_density
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.page import Column, Conclusion
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.report.content.steps import Prose, Step, condition, definition, prose
from energymethods.report.derivation import Derivation
from energymethods.theorems.castigliano2 import LeastWork

TITLE = "Castigliano's second theorem"


def linear(page: AnswerPage, found: LeastWork) -> Worked:
    forces = found.forces
    write = page.write
    energy = page.name("Ustar")
    page.run_from_free_ends(forces.segments)
    shared = ForceSteps(page, forces)
    values = found.redundants.values
    steps = _opening(shared)
    if found.load is None and not forces.redundants:
        return page.concluded(steps, shared.force_sought(found.formula, values))

    def by_densities() -> sympy.Expr:
        return in_order(
            [page.total(s, page.along(s, complementary_density(s))) for s in forces.segments]
        )

    stored = prose("Each force stores its square over twice its rigidity.")
    line = definition(energy, shared.complementary_energy(), evidence=by_densities)
    lines = (line, *page.vanishing(forces.dummy, "after differentiating"))
    steps.append(Step("Complementary energy", stored + shared.free_strain_remark(), lines))
    general = Column(forces.real())

    def under_the_integral(load: Exact, real: Column) -> list[sympy.Expr]:
        rates = forces.rate(load)
        size = write(load)
        used = [segment for segment in rates if not segment.force.is_zero()]
        named = page.named(shared.whole)
        return [
            partial(energy, size),
            page.work(used, lambda segment: partial(named(segment), size), named),
            page.work(used, page.written(Column(rates)), page.written(real)),
        ]

    gaps = zip(forces.redundants, found.redundants.equations, strict=True)
    least = tuple(
        condition(*under_the_integral(x, general), write(gap), 0) for x, gap in gaps if gap
    )
    reasoning = _least_work(energy) + prose(" Differentiate under the integral.")
    steps += shared.solved(Step("Least work", reasoning, least), found.redundants)
    if found.load is None:
        return page.concluded(steps, shared.force_sought(found.formula, values))
    load, sense = found.load
    sides = [
        unexpanded(write(sense), side) for side in under_the_integral(load, Column(found.solved))
    ]
    theorem = _theorem(page, forces, load, is_reversed=sense.rational() == -1)
    rates = forces.rate(load)
    figures = shared.figures.real_and_rate(found.solved, shared.whole, rates, write(load))
    return page.concluded(steps, Conclusion(TITLE, theorem, sides, found.formula, figures=figures))


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleForces]) -> Derivation:
    forces = found.admissible
    energy = page.name("Ustar")
    method = "the theorem of Crotti and Engesser"
    shared = ForceSteps(page, forces)
    laws = LawSteps(page, found, shared.whole)
    steps = _opening(shared)
    if forces.dummy or forces.redundants:
        stored = prose(
            "Per unit length, each part stores the area beside its law, up to its force."
        )
        steps.append(laws.energy_step("Complementary energy", stored, energy, is_named=True))
    slopes = [partial(energy, page.write(redundant)) for redundant in forces.redundants]
    steps += laws.solved("Least work", _least_work(energy), forces.dummy, slopes)
    if forces.dummy is None:
        return laws.derivation(method, steps, "Result", shared.by_equilibrium(), [])
    theorem = _theorem(page, forces, forces.dummy)
    slope = partial(energy, page.write(forces.dummy))
    title = "The theorem of Crotti and Engesser"
    return laws.derivation(method, steps, title, theorem, [slope], forces.dummy)


def _opening(shared: ForceSteps) -> list[Step]:
    if shared.forces.dummy is None:
        return shared.equilibrium()
    reasoning = prose(
        "The theorem needs a load of its own there, so add {}. It is set to zero once the "
        "derivatives are taken.",
        shared.dummy_load(),
    )
    return [Step("Dummy load", reasoning), *shared.equilibrium()]


def _least_work(energy: sympy.Symbol) -> Prose:
    return prose(
        "The derivative of {} by a redundant is the gap at its release, which must vanish.", energy
    )


def _theorem(
    page: AnswerPage, forces: AdmissibleForces, load: Exact, is_reversed: bool = False
) -> Prose:
    size = page.write(load)
    direction = prose(", taken in the direction of {}", size) if is_reversed else ""
    words = prose(
        "The derivative of {} by {} is {}{}.", page.name("Ustar"), size, page.what, direction
    )
    if forces.redundants:
        words += prose(
            " The redundants count as constants, since the energy is stationary in them."
        )
    return words
