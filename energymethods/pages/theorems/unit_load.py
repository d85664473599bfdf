"""The unit load method, written out."""

import sympy

from energymethods.algebra.unevaluated import in_order, over, unexpanded
from energymethods.mechanics.assembly.segments import Forces
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.questions.requested import RequestedDisplacement
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.page import Column, Conclusion
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.report.content.steps import Prose, Step, Table, identity, prose
from energymethods.report.derivation import Derivation
from energymethods.theorems.unit_load import UnitLoadWorking

TITLE = "the unit load method"
_PRINCIPLE = prose(
    "The work of the unit load on the real displacement equals that of its forces on the real "
    "strains."
)


def linear(page: AnswerPage, found: UnitLoadWorking) -> Worked:
    forces = found.forces
    values = found.compatibility.redundants.values
    page.run_from_free_ends(forces.segments)
    shared = ForceSteps(page, forces)
    steps = [*shared.choice(), shared.reactions(with_dummy=False)]
    steps += shared.compatibility(found.compatibility)
    if forces.dummy is None:
        if not forces.redundants:
            steps += shared.internal_forces()
        return page.concluded(steps, shared.force_sought(found.formula, values))

    real = shared.at(found.real, values)
    virtual = shared.rate(found.virtual, forces.dummy, mark="bar")
    bars = [segment for segment in forces.segments if segment.is_bar]
    others = [segment for segment in forces.segments if not segment.is_bar]
    source = "Superposition" if forces.redundants else "Equilibrium of cut members"
    straining = prose("{} gives the forces that cause strain.", source)
    steps += page.listing("Real forces", straining, others, real, figures=shared.free_body(False))
    figures = shared.figures.real_and_virtual(lambda: found.real, real, (found.virtual, virtual))
    loaded = page.listing(
        "Virtual forces", _unit_load(page, forces), others, virtual, figures=figures
    )
    steps += loaded

    works = zip(forces.segments, found.works, strict=True)
    in_bars = [page.write(work) for segment, work in works if segment.is_bar]
    table = _table(page, bars, real, virtual, in_bars) if bars else None
    reasoning = _PRINCIPLE + shared.free_strain_remark()
    if table and not others:
        joints = prose(
            " Equilibrium of the joints gives the real forces {} and the virtual forces {}. ",
            *table.header[3:5],
        )
        reasoning = _unit_load(page, forces) + joints + reasoning
    sums = (page.work(others, how(virtual), how(real)) for how in (page.named, page.written))
    sides = [*(in_order([*in_bars, each]) for each in sums), page.write(found.formula)]
    answer = page.write.at(found.formula, values)
    last = Conclusion("Virtual work", reasoning, sides, answer, table, tuple if loaded else figures)
    return page.concluded(steps, last)


def _unit_load(page: AnswerPage, forces: AdmissibleForces) -> Prose:
    words = prose(
        "A unit {} that works on {} acts alone.",
        wording.load_for(page.structure, page.question),
        page.what,
    )
    if forces.redundants:
        words += prose(
            " Any forces that balance it will do, so it is put on the primary structure."
        )
    return words


def _table(
    page: AnswerPage, bars: Forces, real: Column, virtual: Column, works: list[sympy.Expr]
) -> Table:
    header, rows = page.table(bars, [real, virtual])
    _, length, rigidity, force, unit = header
    product = unexpanded(force, unit, length, over(rigidity))
    if any(bar.free_strain for bar in bars):
        product = in_order([product, unexpanded(unit, sympy.Symbol("e_0"))])
    products = (page.work([bar], page.named(virtual), page.named(real)) for bar in bars)
    cells = zip(rows, map(identity, products, works), strict=True)
    return Table((*header, product), tuple((*row, cell) for row, cell in cells))


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleForces]) -> Derivation:
    forces = found.admissible
    sought = page.sought
    shared = ForceSteps(page, forces)
    real = shared.at(forces.real(), {})
    laws = LawSteps(page, found, real)
    steps: list[Step] = [*shared.choice(), shared.reactions(with_dummy=False)]
    cut = prose("Equilibrium of the joints and of cut members gives the forces that cause strain.")
    steps += page.listing("Real forces", cut, forces.segments, real)
    if forces.dummy or forces.redundants:
        steps += laws.responses_step(
            "Real strains", prose("Each follows from its force by its law.")
        )
    units = [shared.rate(forces.rate(x), x, str(n)) for n, x in enumerate(forces.redundants, 1)]
    carried = prose("The primary structure carries, in turn, a unit of each redundant.")
    steps += (
        page.listing("Forces of unit redundants", carried, forces.segments, *units) if units else []
    )
    closing = prose(
        "The forces of a unit redundant, working on the real strains, give the gap at its release. "
        "Every gap is closed."
    )
    steps += laws.solved("Compatibility", closing, None, [laws.work(page.named(u)) for u in units])
    if forces.dummy is None or not isinstance(sought, RequestedDisplacement):
        return laws.derivation(TITLE, steps, "Result", shared.by_equilibrium(), [])
    virtual = shared.rate(forces.under(sought.conjugate_load()), forces.dummy, mark="bar")
    steps += page.listing("Virtual forces", _unit_load(page, forces), forces.segments, virtual)
    return laws.derivation(
        TITLE, steps, "Virtual work", _PRINCIPLE, [laws.work(page.named(virtual))]
    )
