"""Castigliano's second theorem, and Crotti and Engesser's, written out."""

from collections.abc import Sequence

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.unevaluated import partial, unexpanded
from energymethods.algebra.units.dimensions import Dimension
from energymethods.errors import sentence
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces, Redundants
from energymethods.model.parts.laws import Law
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.columns import UNIT_FORCE, Column
from energymethods.pages.steps import formulas, solving, sums
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.pages.steps.free_extensions import free_extensions
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    Table,
    condition,
    definition,
    identity,
    listed,
    paragraph,
)
from energymethods.report.derivation import Derivation
from energymethods.theorems.castigliano2 import LeastWork

TITLE = "Castigliano's second theorem"
_MOST_REDUNDANTS_IN_A_TABLE = 2


def linear(page: AnswerPage, found: LeastWork) -> Worked:
    forces = found.forces
    values = found.redundants.values
    shared = ForceSteps(page, forces)
    loads = found.loads
    if not (loads or forces.redundants):
        return shared.by_statics(shared.choice(), values)

    variables = [*forces.redundants, *loads]
    rates = {each.index: Column(forces.rate(each), style=UNIT_FORCE) for each in variables}
    needed = [
        s for s in forces.segments if s.is_bar or any(rate.value(s) for rate in rates.values())
    ]
    statics, equilibrium = shared.in_terms_of_unknowns(needed)
    steps = [*shared.dummy_step(text.DUMMY_LOAD), *shared.choice(with_dummy=True)]
    steps += _with_derivatives(shared, equilibrium, needed, variables, rates)
    steps += free_extensions(page, forces.segments)
    energy = energy_symbol(page, forces.segments)
    stated = _energy_in_words(shared, energy, needed)
    known = [definition(energy, shared.complementary_energy()), *page.vanishing(*forces.dummies)]
    if forces.redundants:
        steps += _least_work(shared, found.redundants, energy, needed, stated, known)
        stated = ()
    if found.load is None:
        if (
            forces.dummies and not forces.redundants
        ):  # the dummy loads are those of the page's other questions
            zero = text.DUMMY_IS_ZERO_FOR_FORCES(zero=shared.dummies_are_zero())
            steps.append(Step(page.last_title, zero).checking(*known))
        return shared.force_sought(steps, statics, forces.real_state(forces.redundants), values)

    load, sense = found.load
    size = page.write(load)
    is_abridged = solving.are_long(values)
    real = Column(forces.real() if is_abridged else found.solved)
    table, (worked,) = _derivatives(shared, needed, real, [(load, shared.load_dimension)])
    theorem = paragraph(
        stated,
        text.SECOND_THEOREM(
            movement=page.movement, load=size, formula=_rate_formula(page, energy, size, needed)
        ),
        text.REDUNDANTS_ARE_CONSTANT() if forces.redundants else (),
        text.DUMMY_IS_ZERO(zero=shared.dummies_are_zero())
        if forces.dummies and not forces.redundants
        else (),
    )
    again = text.IN_THE_SAME_WAY(symbol=page.symbol_sought, forces=text.DERIVATIVES_BY(load=size))
    reasoning = paragraph(
        again if page.is_repeat else theorem,
        text.AGAINST_THE_LOAD(load=size, symbol=page.symbol_sought)
        if sense.rational() == -1
        else (),
    )
    sign = page.write(sense)
    last = Step(TITLE, reasoning, tuple(worked.lines), table).checking(
        *([] if forces.redundants else known)
    )
    return page.concluded(
        steps,
        last,
        [
            sign * partial(energy, size),
            worked.total if sign == 1 else unexpanded(sign, worked.total),
        ],
        found.formula,
    )


def energy_symbol(page: AnswerPage, segments: Forces) -> sympy.Symbol:
    """The complementary energy equals the strain energy, unless some strain has no stress."""
    are_equal = not any(each.free_strain or isinstance(each.rigidity, Law) for each in segments)
    letter = page.style.energy or ("U" if are_equal else "U*")
    return page.generic(letter.replace("*", "star"), "U_c")


def _energy_in_words(shared: ForceSteps, energy: sympy.Symbol, segments: Forces) -> Prose:
    page = shared.page

    def letter(segment: Segment) -> sympy.Expr:
        return page.letter(segment, shared.whole)

    formula, letters = formulas.general_sum(page, segments, lambda s: [letter(s) ** 2], letter, 2)
    is_strain_energy = energy.name == "U" and not any(each.free_strain for each in segments)
    sentence = text.STRAIN_ENERGY if is_strain_energy else text.COMPLEMENTARY_ENERGY
    return paragraph(sentence(formula=formulas.displayed(energy, formula)), letters)


def _rate_formula(
    page: AnswerPage, energy: sympy.Symbol, load: sympy.Symbol, segments: Forces, *more: sympy.Expr
) -> sympy.Expr:
    def rate(segment: Segment) -> sympy.Expr:
        return partial(page.letter(segment, Column(())), load)

    formula, _ = formulas.general_sum(
        page, segments, lambda s: [page.letter(s, Column(())), rate(s)], rate
    )
    return formulas.displayed(partial(energy, load), formula, *more)


def _with_derivatives(
    shared: ForceSteps,
    steps: list[Step],
    segments: Forces,
    variables: Sequence[Exact],
    rates: dict[int, Column],
) -> list[Step]:
    """Follow the line of each internal force with its derivatives. Those of bars go in a table."""
    page = shared.page
    _, others = sums.tabled(segments)
    by_symbol = {page.symbol(each, shared.whole): each for each in others}
    found = []
    for step in steps:
        lines = list[Line]()
        for line in step.lines:
            lines.append(line)
            segment = by_symbol.get(line.sides[0])
            for variable in variables if segment is not None else ():
                if (
                    segment is not None
                    and (rate := page.written(rates[variable.index])(segment)) != 0
                ):
                    lines.append(identity(partial(line.sides[0], page.write(variable)), rate))
        reasoning = step.reasoning
        if len(lines) > len(step.lines):
            reasoning = paragraph(
                reasoning, text.DERIVATIVES(loads=listed([page.write(each) for each in variables]))
            )
        found.append(step._replace(reasoning=reasoning, lines=tuple(lines)))
    return found


def _derivatives(
    shared: ForceSteps, segments: Forces, real: Column, loads: Sequence[tuple[Exact, Dimension]]
) -> tuple[Table | None, list[sums.WorkedSum]]:
    """Work out the derivative of the energy with respect to each of some loads."""
    page = shared.page
    rates = [Column(shared.forces.rate(load), style=UNIT_FORCE, per=per) for load, per in loads]
    bars, others = sums.tabled(segments)
    table = None
    in_table: list[list[sympy.Expr]] = [[] for _ in loads]
    if bars and len(loads) <= _MOST_REDUNDANTS_IN_A_TABLE:
        letter = page.letter(bars[0], real)
        named = [
            (letter, real),
            *(
                (partial(letter, page.write(load)), rate)
                for (load, _), rate in zip(loads, rates, strict=True)
            ),
        ]
        table, in_table = sums.bar_table(
            page, bars, named, [sums.BarSum(real, rate, True) for rate in rates]
        )
    else:
        others = list(segments)
    leads = [
        text.WITH_RESPECT_TO(X=page.write(load)) if len(loads) > 1 else () for load, _ in loads
    ]
    found = [
        sums.term_by_term(page, sums.works(page, others, real, rate), lead, more)
        for rate, lead, more in zip(rates, leads, in_table, strict=True)
    ]
    return table, found


def _least_work(
    shared: ForceSteps,
    redundants: Redundants,
    energy: sympy.Symbol,
    segments: Forces,
    stated: Prose,
    known: list[Line],
) -> list[Step]:
    page = shared.page
    forces = shared.forces
    loads = list(zip(forces.redundants, shared.redundant_dimensions, strict=True))
    table, worked = _derivatives(shared, segments, Column(forces.real()), loads)
    lines = list[Line]()
    for unknown, own, gap in zip(forces.redundants, worked, redundants.equations, strict=True):
        if gap:
            lines += [
                *own.lines,
                condition(
                    partial(energy, page.write(unknown)),
                    *sums.unless_long(own.total, gap),
                    page.write(gap),
                    0,
                ),
            ]
    reasoning = paragraph(
        stated,
        text.LEAST_WORK(
            reason=shared.why_compatible(),
            formula=_rate_formula(
                page, energy, page.write(forces.redundants[0]), segments, sympy.S.Zero
            ),
        ),
        text.EACH_REDUNDANT() if len(loads) > 1 else (),
        text.DUMMY_IS_ZERO(zero=shared.dummies_are_zero()) if forces.dummies else (),
    )
    steps = shared.solved(Step("Least work", reasoning, tuple(lines), table), redundants)
    return [steps[0].checking(*known), *steps[1:]]


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleForces]) -> Derivation:
    forces = found.admissible
    energy = energy_symbol(page, forces.segments)
    method = "the theorem of Crotti and Engesser"
    shared = ForceSteps(page, forces, is_linear=False)
    laws = LawSteps(page, found, shared.whole)
    steps = [
        *shared.dummy_step(text.DUMMY_LOAD),
        *shared.choice(with_dummy=True),
        *shared.in_terms_of_unknowns(forces.segments)[1],
    ]
    if forces.dummies or forces.redundants:
        steps.append(
            laws.energy_step(
                "Complementary energy", text.AREA_BESIDE_LAW(energy=energy), energy, is_named=True
            )
        )
    slopes = [partial(energy, page.write(redundant)) for redundant in forces.redundants]
    steps += laws.solved(
        "Least work",
        text.NONLINEAR_LEAST_WORK(
            energy=energy, reason=shared.why_compatible() if forces.redundants else ()
        ),
        forces.dummy,
        slopes,
    )
    if forces.dummy is None:
        return laws.derivation(method, steps, "Result", laws.by_equilibrium(), [])
    size = page.write(forces.dummy)
    theorem = text.CROTTI_ENGESSER(load=size, energy=energy)
    return laws.derivation(
        method, steps, sentence(method), theorem, [partial(energy, size)], forces.dummy
    )
