"""One question to one structure, as a theorem receives it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import CUT_OFF
from energymethods.algebra.names import Namer, names_in
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.questions.catalogue import pose
from energymethods.mechanics.questions.combined import reversed_displacement
from energymethods.mechanics.questions.requested import RequestedDisplacement, RequestedQuantity
from energymethods.model.questions.question import Question
from energymethods.model.structure.checked import (
    CheckedStructure,
)


class Task(NamedTuple):
    """A question to a structure. If the structure has nonlinear laws, `assembly` is its linear
    copy's.
    """

    structure: CheckedStructure
    assembly: Assembly
    sought: RequestedQuantity
    redundants: Sequence[Question]  # those that the user chose
    unknowns: Unknowns
    displacements: Sequence[Question] | None = None  # the generalised ones, if they were chosen
    companions: Sequence[RequestedQuantity] = ()  # all the questions of a page, if it has several
    reversed_motions: frozenset[int] = frozenset()  # those of MOTIONS that count against their axis
    takes_short_cuts: bool = False  # such as symmetry, where the method allows them


def task_for(
    structure: CheckedStructure,
    assembly: Assembly,
    question: Question,
    redundants: Sequence[Question] = (),
    companions: Sequence[Question] = (),
) -> Task:
    """If there are `companions`, the question is one of them."""
    posed = [pose(assembly, each) for each in companions]
    sought = posed[companions.index(question)] if posed else pose(assembly, question)
    symbols = {name: symbol for each in (*posed, sought) for name, symbol in each.symbols.items()}
    return Task(
        structure,
        assembly,
        sought,
        redundants,
        unknowns_for(assembly, symbols, redundants),
        companions=posed,
    )


def in_directions(task: Task, reversed_motions: frozenset[int]) -> Task:
    """Return a task in which some kinds of displacement count against their axes."""

    def turned(each: RequestedQuantity) -> RequestedQuantity:
        is_turned = not each.question.terms and each.question.index in reversed_motions
        return (
            reversed_displacement(each)
            if is_turned and isinstance(each, RequestedDisplacement)
            else each
        )

    companions = [turned(each) for each in task.companions]
    sought = companions[task.companions.index(task.sought)] if companions else turned(task.sought)
    return task._replace(sought=sought, companions=companions, reversed_motions=reversed_motions)


def unknowns_for(
    assembly: Assembly,
    symbols: Mapping[str, sympy.Expr] | None = None,
    redundants: Sequence[Question] = (),
) -> Unknowns:
    """Return a maker of unknowns whose names avoid those of a structure and of its question."""
    symbols = dict(symbols or {})
    positions = (question.at for question in redundants if question.at is not None)
    coordinates = (member.coordinate for member in assembly.structure.members.values())
    name = Namer({*assembly.field.symbols, *names_in(*symbols.values(), *positions), *coordinates})
    return Unknowns(assembly.field, name, symbols | {CUT_OFF: name("epsilon")})
