"""One question to one structure, as a theorem receives it."""

from collections.abc import Sequence
from typing import NamedTuple

from energymethods.algebra.core.exact import CUT_OFF
from energymethods.algebra.names import Namer, names_in
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.questions.catalogue import pose
from energymethods.mechanics.questions.requested import RequestedQuantity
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


def task_for(
    structure: CheckedStructure,
    assembly: Assembly,
    question: Question,
    redundants: Sequence[Question] = (),
) -> Task:
    sought = pose(assembly, question)
    return Task(structure, assembly, sought, redundants, unknowns_for(assembly, sought, redundants))


def unknowns_for(
    assembly: Assembly, sought: RequestedQuantity | None = None, redundants: Sequence[Question] = ()
) -> Unknowns:
    """Return a maker of unknowns whose names avoid those of a structure and of its question."""
    symbols = sought.symbols if sought else {}
    positions = (question.at for question in redundants if question.at is not None)
    coordinates = (member.coordinate for member in assembly.structure.members.values())
    name = Namer({*assembly.field.symbols, *names_in(*symbols.values(), *positions), *coordinates})
    return Unknowns(assembly.field, name, symbols | {CUT_OFF: name("epsilon")})
