"""Warns where a question brings in a symbol that the model lacks, and that looks like a slip.

A question may well name a new symbol, as "M(AB, a)" does to ask at any position.
"""

import re
from collections.abc import Iterable

from sympy.core.alphabets import greeks

from energymethods.algebra.names import name_of
from energymethods.algebra.units.catalogue import UNITS
from energymethods.errors import excerpt, warn
from energymethods.model.parts.extents import extent
from energymethods.model.parts.symbol_register import GEOMETRY
from energymethods.model.questions.question import Question
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure

_LIKE_A_SPAN = re.compile(r"[LlH](?:_?\d|_\w+)?|L[A-Za-z]{1,2}")


def warn_of_slips(structure: Structure, question: Question, with_values: Iterable[str]) -> None:
    names = {name_of(symbol) for symbol in question.symbols}
    if not names:
        return
    register = register_of(structure)
    known = {*register.roles, *register.dropped, *structure.values, *with_values, "x", "theta"}
    for name in sorted(names - known):
        if advice := _advice(structure, question, name):
            warn(
                f"{excerpt(question)}: The model has no symbol {name}, so {name} is read "
                "as a new symbol.",
                advice=advice,
            )


def _advice(structure: Structure, question: Question, name: str) -> str | None:
    for length in sorted(register_of(structure).with_role(GEOMETRY)):
        if length.lower() == name.lower():
            return f"Did you mean {length}?"
    # s is the usual name of a distance along a member, and no position is a time.
    is_unit = name in UNITS and name != "s" and (structure.units or len(name) > 1)
    if is_unit or (structure.units and name.lower() in ("m", "mm", "cm", "ft")):
        return f"For a quantity, write a number, a space and the unit, as in 3 {name.lower()}."
    is_word = len(name) > 2 and name.isalpha() and name.lower() not in greeks
    if not (is_word or _LIKE_A_SPAN.fullmatch(name)):
        return None
    for member, _ in question.positions:
        end = extent(structure.nodes, structure.members[member])
        return f"The coordinate of {member} runs from 0 to {excerpt(end)}. Give a position there."
    return "Give its number, or use a symbol of the model."
