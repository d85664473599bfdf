"""The unit load method, written out."""

from collections.abc import Callable, Iterator

import sympy

from energymethods.algebra.presented import equals
from energymethods.mechanics.assembly.assembly import NO_LOADS
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.questions.requested import RequestedDisplacement, RequestedQuantity
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked, part_letter
from energymethods.pages.shared.columns import Column
from energymethods.pages.steps import formulas, solving, sums
from energymethods.pages.steps.compatibility import CompatibilitySteps
from energymethods.pages.steps.free_extensions import free_extensions
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.pages.text import forces as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Step, paragraph
from energymethods.report.derivation import Derivation
from energymethods.theorems.unit_load import UnitLoadWorking

TITLE = "the unit load method"


def linear(page: AnswerPage, found: UnitLoadWorking) -> Worked:
    forces = found.forces
    values = found.compatibility.redundants.values
    shared = CompatibilitySteps(page, forces)
    columns, compatibility = shared.compatibility(found.compatibility, forces.real_state())
    steps = [
        *shared.choice(),
        *(free_extensions(page, forces.segments) if columns else ()),
        *compatibility,
    ]
    if not isinstance(page.sought, RequestedDisplacement):
        return shared.by_statics(steps, values)

    # Redundants with long closed forms keep their names in the real forces.
    solved = forces.real_state([values[each.index] for each in forces.redundants])
    is_abridged = solving.are_long(values)
    state = forces.real_state(forces.redundants) if is_abridged else solved
    real = shared.column(state)
    unit_state = forces.virtual_state(page.sought.conjugate_load())
    virtual = shared.column(unit_state, _index(page), shared.load_dimension)
    working = [each for each in forces.segments if each.is_bar or not virtual.value(each).is_zero()]
    needed = [
        each
        for each in (forces.segments if page.companions else working)
        if each.is_bar or not real.value(each).is_zero()
    ]
    if columns:
        steps += shared.superposed(columns, real, needed, values)
    elif any(real.value(each) for each in needed):
        closing = paragraph(
            shared.halving(),
            () if page.companions else shared.left_out(working, text.NO_VIRTUAL_FORCE),
        )
        steps += shared.state_steps(state, real, needed).in_full(closing=closing)
    is_stressed = any(real.value(each) for each in forces.segments)
    if not columns:
        steps += free_extensions(
            page, forces.segments, () if is_stressed else text.NO_REAL_FORCES()
        )

    # A member that the real loads do not strain does no work, whatever the unit load does there.
    strained = [each for each in working if each.is_bar or each.free_strain or real.value(each)]
    idle = shared.left_out(
        [each for each in forces.segments if each in strained or each not in working],
        text.NO_REAL_FORCE,
    )
    working = strained or working

    def diagrams() -> Iterator[Panel]:
        if not (is_abridged or page.is_repeat):
            yield from shared.figures.diagrams(solved, real, is_primary=False)
        yield from shared.figures.diagrams(unit_state, virtual, is_primary=True)

    is_first = any(
        not each.is_uniform and not any(c.value(each) for c in (real, *columns)) for each in working
    )
    steps.append(_unit_load(shared, unit_state, virtual, working, diagrams, is_first, is_stressed))
    bars, others = sums.tabled(working)
    table, more = None, list[sympy.Expr]()
    if bars:
        named = [(page.letter(bars[0], each), each) for each in (real, virtual)[not is_stressed :]]
        table, (more,) = sums.bar_table(page, bars, named, [sums.BarSum(real, virtual, True)])
    worked = sums.term_by_term(page, sums.works(page, others, real, virtual), more=more)

    def unit_force(segment: Segment) -> sympy.Expr:
        return page.letter(segment, virtual)

    general, letters = formulas.general_sum(
        page,
        working if is_stressed else [each._replace(rigidity=None) for each in working],
        lambda s: [page.letter(s, real), unit_force(s)],
        unit_force,
    )
    reasoning = paragraph(
        text.VIRTUAL_WORK(
            movement=page.movement, formula=formulas.displayed(page.symbol_sought, general)
        ),
        letters,
    )
    if page.is_repeat:
        reasoning = text.IN_THE_SAME_WAY(
            symbol=page.symbol_sought,
            forces=formulas.forces_in_words(page, working, virtual) or "its unit load",
        )
    if page.companions:
        loaded = [each for each in forces.segments if not virtual.value(each).is_zero()]
        reasoning = paragraph(reasoning, shared.left_out(loaded, text.NO_VIRTUAL_FORCE))
    last = Step("Virtual work", paragraph(reasoning, idle), tuple(worked.lines), table)
    return page.concluded(steps, last, [worked.total], page.write.at(found.formula, values))


def _index(page: AnswerPage) -> str:
    """Return the subscript that tells one question's unit load from another's."""
    asked: list[RequestedQuantity] = [
        each for each in page.companions if isinstance(each, RequestedDisplacement)
    ]
    return part_letter(asked.index(page.sought)) if len(asked) > 1 else ""


def _unit_load(
    shared: CompatibilitySteps,
    state: State,
    virtual: Column,
    segments: Forces,
    diagrams: Callable[[], Iterator[Panel]],
    is_first: bool,
    is_stressed: bool = True,
) -> Step:
    page = shared.page
    is_loaded = page.structure.loads or page.structure.line_loads
    opening = (text.UNIT_LOAD if is_loaded else text.UNIT_LOAD_ALONE)(
        load=wording.load_on(page.structure, page.question, "unit")
    )
    if shared.forces.primary.redundants:
        opening = paragraph(opening, text.ON_PRIMARY())
    statics = shared.state_steps(state, virtual, segments, under=text.UNDER(load="the unit load"))
    return statics.in_one_step("The unit load", opening, diagrams, is_first, not is_stressed)


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleForces]) -> Derivation:
    forces = found.admissible
    sought = page.sought
    shared = CompatibilitySteps(page, forces, is_linear=False)
    state = forces.real_state(forces.redundants)
    real = shared.column(state)
    laws = LawSteps(page, found, real)
    unknowns = [page.write(each) for each in forces.redundants]
    steps = [*shared.choice(), *shared.state_steps(state, real, forces.segments).in_full(unknowns)]
    if forces.dummy or forces.redundants:
        steps += laws.responses_step("Real strains")
    units = []
    zeros = [page.field.zero] * len(unknowns)
    for number, (size, per) in enumerate(zip(unknowns, shared.redundant_dimensions, strict=True)):
        unit_state = forces.virtual_state(NO_LOADS, [*zeros[:number], page.field.one])
        units.append(shared.column(unit_state, str(number + 1), per))
        statics = shared.state_steps(
            unit_state, units[-1], forces.segments, under=text.UNDER(load=equals(size, 1))
        )
        steps.append(
            statics.in_one_step(
                "A unit redundant",
                text.PRIMARY_UNDER_UNIT(redundant=equals(size, 1)),
                lambda: iter(()),
            )
        )
    gaps = [laws.work(page.named(each)) for each in units]
    steps += laws.solved("Compatibility", text.NONLINEAR_COMPATIBILITY(), None, gaps)
    if forces.dummy is None or not isinstance(sought, RequestedDisplacement):
        return laws.derivation(TITLE, steps, "Result", laws.by_equilibrium(), [])
    unit_state = forces.virtual_state(sought.conjugate_load())
    virtual = shared.column(unit_state, per=shared.load_dimension)
    steps.append(_unit_load(shared, unit_state, virtual, forces.segments, lambda: iter(()), False))
    return laws.derivation(
        TITLE,
        steps,
        "Virtual work",
        text.NONLINEAR_VIRTUAL_WORK(),
        [laws.work(page.named(virtual))],
    )
