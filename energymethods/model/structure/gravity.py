"""The weight of every mass."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy

from energymethods.algebra.names import names_in, substituted
from energymethods.errors import ModelError
from energymethods.keywords import methods_check_keywords
from energymethods.model.parts.extents import extent
from energymethods.model.parts.records import ZERO, LineLoad, Load
from energymethods.model.structure.description import BasicLoad, Description


@methods_check_keywords
class Gravity(NamedTuple):
    g: sympy.Expr
    case: str | None = None

    @property
    def table(self) -> str:
        return "gravity"

    def basic_loads(self, structure: Description) -> Iterator[BasicLoad]:
        heavy = [member for member in structure.members.values() if member.mass is not None]
        if not heavy and not structure.masses:
            raise ModelError(
                "Gravity has nothing to act on, because the structure has no mass.",
                advice='Give a member `mass="m"`, or use `add_mass`.',
            )
        for point in structure.masses:
            yield self._on_node(point.node, point.mass)
        for member in heavy:
            if member.only is None or "x" in names_in(member.mass):
                yield LineLoad(member.name, ZERO, -self.g * member.mass, ZERO, None, "global")
            else:  # a bar that may go slack hangs from its ends
                length = substituted(extent(structure.nodes, member), structure.symbols)
                for node in (member.start, member.end):
                    yield self._on_node(node, member.mass * length / 2)

    def _on_node(self, node: str, mass: sympy.Expr) -> Load:
        return Load(node, None, ZERO, -mass * self.g, ZERO, ZERO, ZERO, ZERO)
