"""Least potential energy, where the axial forces work on the deflections."""

from dataclasses import dataclass

from energymethods.algebra.core.exact import Exact, Field, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.solvers.linear import add_to
from energymethods.mechanics.assembly.shapes import work_of
from energymethods.mechanics.members.beam_columns import Deflection
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.stability.second_order import SecondOrderState, first_order_equations


@dataclass(frozen=True)
class SecondOrderWorking:
    """The terms of the potential energy, and what is sought: all but `answer` in the unknowns."""

    state: SecondOrderState
    bending: dict[str, Exact]  # of each beam-column, between its ends
    elastic: Exact
    work: Exact
    potential: Exact
    formula: Exact
    answer: Exact
    curves: dict[str, list[Deflection]]  # of the members asked about, in `end_moments`


def end_moments(field: Field, member: str) -> tuple[Exact, Exact]:
    return field.symbol(f"start {member}··"), field.symbol(f"end {member}··")


def second_order(task: Task) -> SecondOrderWorking:
    assembly = task.assembly
    field = task.assembly.field
    state = SecondOrderState(assembly, first_order_equations(assembly))
    zero = field.zero
    bending = {}
    for name, member in state.columns.items():
        turns = [state.deformations[column] for column in assembly.columns_of[name][1:]]
        terms = zip(turns, member.end_moments(*turns), state.fixed_ends[name], strict=True)
        bending[name] = reduced(
            total(field, (turn * (moment / 2 + held) for turn, moment, held in terms))
        )
    strains = add_to(dict(enumerate(state.deformations)), state.initial, -1)
    rows = state.stiffness.plain.items()
    elastic = reduced(
        total(field, (strains.get(c, zero) * work_of(row, strains, zero) for c, row in rows)) / 2
    )
    leaning = [
        force * assembly.elements[name].axis.end * state.turns[name] ** 2 / 2
        for name, force in state.axial.items()
        if name in state.columns or state.stiffness.can_lean(name)
    ]
    work = reduced(work_of(state.loads.forces, state.motions, zero))
    potential = reduced(total(field, [*bending.values(), elastic, *leaning, -work]))
    formula = state.in_unknowns(task.sought.linear_form(state.case))
    curves = {
        name: state.curve(name, end_moments(field, name))
        for name in (each.place for each in task.sought.question.basic)
        if name in state.columns
    }
    return SecondOrderWorking(
        state, bending, elastic, work, potential, formula, state.settled(formula), curves
    )
