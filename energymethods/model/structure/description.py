"""All that a structure holds. The `add_` calls fill it, and the analyses read it."""

from collections.abc import Iterator
from typing import Protocol, TypeAlias

import sympy

from energymethods.algebra.names import substituted
from energymethods.algebra.parsing.values import Value
from energymethods.algebra.units.systems import Units
from energymethods.errors import excerpt, warn
from energymethods.keywords import methods_check_keywords
from energymethods.model.parts import records
from energymethods.model.parts.extents import extent
from energymethods.model.parts.symbol_register import SymbolRegister
from energymethods.model.structure.arguments import ArgumentReader
from energymethods.report.style import Style

BasicLoad: TypeAlias = records.Load | records.LineLoad | records.Temperature | records.Misfit


class CompoundLoad(Protocol):
    """A kind of load, such as gravity, that is turned into basic loads once the structure is whole.

    It is a named tuple of the arguments of its call. `table` is the name of that call without
    `add_`, and also the name of its table in a model file. `basic_loads` yields the point loads,
    line loads, temperatures and misfits that it amounts to.
    """

    @property
    def table(self) -> str: ...

    @property
    def case(self) -> str | None: ...

    def basic_loads(self, structure: "Description") -> Iterator[BasicLoad]: ...


@methods_check_keywords
class Description:
    """The lists of a structure's parts.

    Nodes, members and springs must all have different names.
    """

    def __init__(self, title: str, units: Units | None, free: bool) -> None:
        self._register = SymbolRegister(units)
        self._free = free
        self.title = title
        self.is_spatial = False
        self.nodes: dict[str, records.Node] = {}
        self.members: dict[str, records.Member] = {}
        self.hinges: list[records.Hinge] = []
        self.releases: list[records.Release] = []
        self.end_springs: list[records.EndSpring] = []
        self.supports: list[records.Support] = []
        self.springs: list[records.Spring] = []
        self._constraints: list[records.Constraint] = []
        self.masses: list[records.Mass] = []
        self.foundations: list[records.Foundation] = []
        self.loads: list[records.Load] = []
        self.line_loads: list[records.LineLoad] = []
        self.temperatures: list[records.Temperature] = []
        self.misfits: list[records.Misfit] = []
        self._compound_loads: list[CompoundLoad] = []
        self._combinations: list[records.Combination] = []
        self.assumptions: list[sympy.Rel] = []
        self.source = ""
        self.find: list[str] = []
        self.values: dict[str, Value] = {}
        self.expect: dict[str, sympy.Expr] = {}
        self.style: Style | None = None

    @property
    def free(self) -> bool:
        """Whether it needs no supports, as long as its loads balance."""
        return self._free

    @property
    def constraints(self) -> list[records.Constraint]:
        """The linear ties between nodes."""
        return self._constraints

    @property
    def combinations(self) -> list[records.Combination]:
        """The combinations of load cases that have names."""
        return self._combinations

    @property
    def cases(self) -> list[str]:
        """The names of the load cases."""
        kinds = self._compound_loads, self.loads, self.line_loads, self.temperatures, self.misfits
        named = (each.case for each in records.together(*kinds, self.supports, self._constraints))
        return [case for case in dict.fromkeys(named) if case is not None]

    @property
    def compound_loads(self) -> list[CompoundLoad]:
        """Loads such as gravity, which an analysis turns into the basic kinds."""
        return self._compound_loads

    @property
    def units(self) -> str | None:
        """The force and the length that bare numbers and answers are in, if they were given."""
        return None if self._register.units is None else str(self._register.units)

    @property
    def symbols(self) -> dict[str, sympy.Symbol]:
        """The symbols of the model by name, as the objects that answers are written in."""
        return {name: self._register.symbol(name) for name in sorted(self._register.roles)}

    def _arguments(self, *subject: object) -> ArgumentReader:
        return ArgumentReader(self._register, *subject)

    def _new_name(self, read: ArgumentReader, given: object) -> str:
        name = read.name(given)
        if name in self.nodes or name in self.members:
            holder = "node" if name in self.nodes else "member"
            raise read.fault(
                f"There is already a {holder} {excerpt(name)!r}.", advice="Give another name."
            )
        if name in self._register.springs:
            raise read.fault(
                f"There is already a spring {excerpt(name)!r}.", advice="Give another name."
            )
        return name


def register_of(structure: Description) -> SymbolRegister:
    """Return what is known of a structure's symbols. It is no part of the public interface."""
    return structure._register


def arguments_for(structure: Description, *subject: object) -> ArgumentReader:
    """Return a reader for the values of an analysis, in the units of a structure."""
    return structure._arguments(*subject)


def active_components(structure: Description) -> tuple[int, ...]:
    """Return which of the six components a structure has. Shafts along x only twist."""
    if not structure.is_spatial:
        return records.IN_PLANE
    nodes = structure.nodes
    members = structure.members.values()
    are_in_line = (
        each.kind == "shaft" and nodes[each.start].position[1:] == nodes[each.end].position[1:]
        for each in members
    )
    return records.IN_TORSION if members and all(are_in_line) else records.IN_SPACE


def end_named(structure: Description, name: str, given: Value) -> sympy.Expr | None:
    """Return the position of an end of a member, if that is what a name stands for."""
    node = str(given).strip() if isinstance(given, str | sympy.Symbol) else ""
    member = structure.members[name]
    if (
        node not in structure.nodes
        or node in register_of(structure).roles
        or node == member.coordinate
    ):
        return None
    if node == member.start:
        return sympy.S.Zero
    if node == member.end:
        return substituted(extent(structure.nodes, member), structure.symbols)
    if node[0].isalpha():
        warn(
            f"The position {node} on {name} is read as a symbol, because the node {node} "
            "is not an end of that member.",
            advice=f"Give the distance from the start of {name}, or rename the symbol.",
        )
    return None
