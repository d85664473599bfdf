"""Turns a checked question into a `RequestedQuantity`.

A new basic question is listed in `_basic`.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import name_of, positive_symbol
from energymethods.algebra.parsing.values import expression
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly
from energymethods.mechanics.questions.at_nodes import NodeDisplacement, Reaction
from energymethods.mechanics.questions.combined import CombinedDisplacement, CombinedForce
from energymethods.mechanics.questions.on_members import (
    AtSection,
    InternalForce,
    SectionDisplacement,
)
from energymethods.mechanics.questions.requested import (
    RequestedDisplacement,
    RequestedForce,
    RequestedQuantity,
)
from energymethods.model.questions.question import DISPLACEMENT, Question
from energymethods.model.validation.refusals import changed_by_rigid_motion

ANYWHERE = "p·"
"""The position that a whole curve is asked at. It is written as the member's coordinate."""


@contextmanager
def posed(assembly: Assembly, question: Question) -> Iterator[RequestedQuantity]:
    """Take the position of a question to lie on its member, while the question is answered."""
    with assembly.field.order.scope():
        yield pose(assembly, question)


def pose(assembly: Assembly, question: Question) -> RequestedQuantity:
    """Return a question's mechanics, and take its position to lie on its member from now on."""
    sought = _combined(assembly, question) if question.terms else _basic(assembly, question)
    if assembly.rigid_motions and assembly.works_on_rigid_motion(
        sought.linear_form(NO_LOADS).of_motions
    ):
        raise changed_by_rigid_motion(question)
    return sought


def _combined(assembly: Assembly, question: Question) -> RequestedQuantity:
    field = assembly.field
    terms = []
    new = {name_of(symbol): symbol for symbol in question.symbols}
    symbols = {name: new[name] for name in new.keys() - {*field.symbols, "x", "theta"}}
    field.order.positive.update(symbols)
    for factor, basic in question.terms:
        part = _basic(assembly, basic)
        size = field(expression(factor))
        if isinstance(part, AtSection):  # the section of a tapered member varies
            size = substitute(size, part.element.axis.coordinate, part.at)
        symbols |= part.symbols
        terms.append((size, part))
    displacements = [
        (size, part) for size, part in terms if isinstance(part, RequestedDisplacement)
    ]
    if displacements:
        return CombinedDisplacement(assembly, question, symbols, displacements)
    forces = [(size, part) for size, part in terms if isinstance(part, RequestedForce)]
    return CombinedForce(assembly, question, symbols, forces)


def _basic(assembly: Assembly, question: Question) -> RequestedQuantity:
    if not question.on_member:
        at_node = NodeDisplacement if question.kind == DISPLACEMENT else Reaction
        return at_node(assembly, question)
    at_section = SectionDisplacement if question.kind == DISPLACEMENT else InternalForce
    return at_section(assembly, question, *_position(assembly, question))


def _position(assembly: Assembly, question: Question) -> tuple[dict[str, sympy.Expr], Exact]:
    field = assembly.field
    axis = assembly.elements[question.place].axis
    if question.at is None:
        coordinate = assembly.structure.members[question.place].coordinate
        symbols = {ANYWHERE: field.symbols.get(coordinate) or positive_symbol(coordinate)}
    else:
        new = (
            symbol for symbol in question.at.free_symbols if name_of(symbol) not in field.symbols
        )
        symbols = {name_of(symbol): symbol for symbol in new}
    field.order.positive.update(symbols)
    field.positions.update(symbols)
    if question.at is None:
        field.order.confine(at := field.variable(ANYWHERE), field.zero, axis.end)
        return symbols, at
    return symbols, axis.place(axis.position(question.at), question.place)
