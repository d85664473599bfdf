"""Reads the linear combination that a constraint holds."""

import re
from collections.abc import Mapping

import sympy

from energymethods.algebra.names import substituted
from energymethods.errors import excerpt
from energymethods.model.parts.records import MOTIONS, ConstraintTerm, Node
from energymethods.model.parts.symbol_register import GEOMETRY
from energymethods.model.structure.arguments import ArgumentReader

_MOTION = re.compile(r"(?<!\w)([ur][xyz])\s*\(([^()]*)\)", re.IGNORECASE)


def tied_motions(
    read: ArgumentReader, given: object, nodes: Mapping[str, Node]
) -> tuple[ConstraintTerm, ...]:
    advice = 'Write a sum of nodes\' displacements, each times a factor, as in "uy(B) - 2*uy(D)".'
    if not isinstance(given, str) or "=" in given:
        raise read.fault(
            f"{excerpt(repr(given))} is not a combination of displacements.",
            advice=f"{advice} Give its value with `value=`.",
        )
    found: dict[tuple[str, str], sympy.Symbol] = {}

    def set_aside(match: re.Match[str]) -> str:
        key = read.known("node", match[2], nodes), read.choice("motion", match[1], MOTIONS)
        return f" {found.setdefault(key, sympy.Symbol(f'motion{len(found)}_'))} "

    whole = read.measured("the combination", _MOTION.sub(set_aside, given), None)
    whole = substituted(whole, {symbol.name: symbol for symbol in found.values()})
    factors = {key: whole.diff(symbol) for key, symbol in found.items()}
    is_linear = not any(factor.has(*found.values()) for factor in factors.values())
    if (
        not is_linear
        or whole.subs(dict.fromkeys(found.values(), 0)) != 0
        or not any(factors.values())
    ):
        raise read.fault(f"{excerpt(given)!r} is not a linear combination.", advice=advice)
    return tuple(
        ConstraintTerm(read.value("a factor", factor, GEOMETRY, is_typed=True), *key)
        for key, factor in factors.items()
        if factor != 0
    )
