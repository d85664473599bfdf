"""Assembles a whole structure into the two relations from which every method starts.

The unknown forces q are the basic forces of the members, and the forces in supports and springs.
The unknown displacements u are the degrees of freedom. Equilibrium is B q = P. Compatibility is B'
u = F q + e, where B' is the transpose of B, F is the flexibility, and e holds the deformations from
temperature, misfit, settlement and the loads along members.

In the code, a "row" is the number of a freedom, and a "column" is the number of an unknown force.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import NamedTuple, TypeVar

from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.numeric.near_rank import rank_within_rounding
from energymethods.algebra.solvers.linear import Elimination, Row, add_to, dot, transposed
from energymethods.errors import MechanismError, ModelError
from energymethods.mechanics.assembly.free_structures import holds_against
from energymethods.mechanics.assembly.freedoms import Freedoms, loads_on
from energymethods.mechanics.assembly.links import links_of
from energymethods.mechanics.members.axes import StraightAxis
from energymethods.mechanics.members.catalogue import elements_of
from energymethods.mechanics.members.elements import Element, naming
from energymethods.mechanics.members.force_distributions import ConjugatePair, ForceDistribution
from energymethods.mechanics.members.loads import MemberLoad, PointLoad, action_of, member_loads
from energymethods.mechanics.symbols import field_for
from energymethods.model.geometry.rounding import aligned, has_rounded_geometry
from energymethods.model.parts.records import Load, together
from energymethods.model.structure.checked import (
    CheckedStructure,
    require_checked,
)
from energymethods.model.validation.refusals import (
    couple_on_hinge,
    free_motion,
    spinning_member,
    unbalanced_loads,
    within_rounding,
)

_Part = TypeVar("_Part")


class LoadCase(NamedTuple):
    """Some loads, resolved for one assembly.

    Each load on a member has one of the `distributions` of internal force, which carries that load
    to the ends of the member. `forces` then holds the loads on the freedoms.
    """

    on_nodes: list[tuple[str, ConjugatePair]]
    on_members: dict[str, list[MemberLoad]]
    distributions: dict[str, list[ForceDistribution]]
    forces: Row  # P: what is left for the basic forces to balance

    def joined(self, other: "LoadCase") -> "LoadCase":
        loads = _joined(self.on_members, other.on_members)
        distributions = _joined(self.distributions, other.distributions)
        return LoadCase(
            self.on_nodes + other.on_nodes,
            loads,
            distributions,
            add_to(dict(self.forces), other.forces),
        )


def _joined(
    first: dict[str, list[_Part]], second: dict[str, list[_Part]]
) -> dict[str, list[_Part]]:
    return first | {name: first.get(name, []) + more for name, more in second.items()}


NO_LOADS = LoadCase([], {}, {}, {})


class Assembly:
    """The members, supports and springs of a structure, joined at its freedoms.

    `columns` holds B by columns. A free structure is held against its rigid motions by supports
    that carry nothing, unless it is left `floating`. Without `exact_foundations`, the foundations
    are left to the caller.
    """

    def __init__(
        self,
        structure: CheckedStructure,
        exact_foundations: bool = True,
        floating: bool = False,
        field: Field | None = None,
    ) -> None:
        require_checked(structure)
        self._is_rounded = has_rounded_geometry(structure)
        if self._is_rounded:
            structure = aligned(structure)
        self.structure = structure
        self.field = field or field_for(structure)
        self.elements = elements_of(structure, self.field, exact_foundations)
        for load in together(structure.loads, structure.line_loads):
            for position in (load.at,) if isinstance(load, Load) else load.over or ():
                if position is not None:
                    axis = self.elements[load.on].axis
                    axis.place(axis.position(position, is_load=True), load.on)
        self.freedoms = Freedoms(structure, self.field, self.elements)
        self.columns: list[Row] = []
        self.columns_of: dict[str, range] = {}
        for name, element in self.elements.items():
            self.columns_of[name] = range(len(self.columns), len(self.columns) + len(element.modes))
            self.columns += [self.balanced_by(name, mode) for mode in element.modes]
        self.links = dict(enumerate(links_of(structure, self.freedoms), len(self.columns)))
        self.columns += [link.column for link in self.links.values()]
        self.rigid_motions: list[Row] = []
        self.floating_motions = 0
        if structure.free:
            self._hold_the_free_body(floating)
        if self._is_rounded:
            self._refuse_near_coincidence()

    def _hold_the_free_body(self, floating: bool) -> None:
        """Add statically determinate supports, against the rigid motions of a free structure."""
        motions = Elimination(self.field, self.columns, len(self.freedoms)).null_vectors()
        holds = holds_against(motions, self.structure, self.freedoms, self.links.values())
        if floating and len(holds) == len(motions):
            self.floating_motions = len(motions)
            return
        self.links |= dict(enumerate(holds, len(self.columns)))
        self.columns += [link.column for link in holds]
        if len(holds) < len(motions):
            raise self.mechanism(self.rows)
        self.rigid_motions = motions

    def works_on_rigid_motion(self, loads: Row) -> bool:
        pairs = ([(size, m[r]) for r, size in loads.items() if r in m] for m in self.rigid_motions)
        return not all(dot(self.field, each).is_zero() for each in pairs)

    def _rank_within_rounding(self, columns: Iterable[int]) -> int:
        probe = self.field.probe
        owners = self.freedoms.owners
        lengths = [e.axis.chord.dot(e.axis.chord) for e in self.elements.values()]
        reach = max((abs(complex(probe(square))) for square in lengths), default=0) ** 0.5 or 1
        arms = [1 if owner.component.startswith("u") else reach for owner in owners]
        return rank_within_rounding(
            {row: complex(probe(entry)) / arms[row] for row, entry in self.columns[column].items()}
            for column in columns
        )

    def _refuse_near_coincidence(self) -> None:
        """Refuse a structure in which only rounding holds a motion."""
        every = list(range(len(self.columns)))
        for columns in (every, self.rigid_columns):
            exact = Elimination(self.field, [self.columns[c] for c in columns], len(self.freedoms))
            if self._rank_within_rounding(columns) < len(exact.pivots):
                raise within_rounding(is_mechanism=columns is every)

    def balanced_by(self, member: str, forces: ForceDistribution) -> Row:
        """Return the loads on the freedoms that the end forces of a distribution
        hold in balance.
        """
        start, end = self.freedoms.ends[member]
        return add_to(loads_on(end, forces.end), loads_on(start, forces.start), -1)

    def start_motions(self, member: str) -> dict[int, ConjugatePair]:
        """Return the motion of a member's start section under a unit of each freedom."""
        zero = Vector.zero(self.field)
        axis = self.elements[member].axis
        start, end = self.freedoms.ends[member]
        if self.structure.members[member].kind == "bar" and isinstance(axis, StraightAxis):
            # A bar turns with its chord.
            motions = {row: ConjugatePair(way, axis.shear_for(way)) for row, _, way in start}
            return motions | {row: ConjugatePair(zero, -axis.shear_for(way)) for row, _, way in end}
        return {
            row: ConjugatePair(zero, way) if turns else ConjugatePair(way, zero)
            for row, turns, way in start
        }

    def owner(self, column: int) -> str:
        """Return the name of the member, the support or the spring that an unknown force belongs
        to.
        """
        if column in self.links:
            return self.links[column].label
        return next(name for name, columns in self.columns_of.items() if column in columns)

    @cached_property
    def rows(self) -> list[Row]:
        return transposed(self.columns, len(self.freedoms))

    @cached_property
    def equilibrium(self) -> Elimination:
        """The equations of equilibrium, reduced. A mechanism is refused here."""
        system = Elimination(self.field, self.rows, len(self.columns))
        if system.dependent_rows:
            raise self.mechanism(self.rows, is_critical=bool(system.free_columns))
        return system

    def mechanism(self, rows: list[Row], is_critical: bool = False) -> MechanismError:
        """Name a free motion, from the rows of equilibrium and those of any forces released."""
        system = Elimination(self.field, transposed(rows, len(self.columns)), len(rows))
        motion = system.null_vector(system.free_columns[0])
        owners = [owner for row, owner in enumerate(self.freedoms.owners) if row in motion]
        moving = defaultdict(list)
        for owner in owners:
            moving[owner.member or owner.node].append(owner.component)
        return free_motion(self.structure, moving, is_critical)

    @cached_property
    def flexibility(self) -> list[Row]:
        """The matrix F: the basic deformations under a unit of each basic force."""
        rows: list[Row] = []
        for name, element in self.elements.items():
            rows += [self.spread(name, row) for row in element.flexibility]
        for column, link in self.links.items():
            rows.append(
                {column: link.stiffness.inverse()} if isinstance(link.stiffness, Exact) else {}
            )
        return rows

    def spread(self, member: str, values: Iterable[Exact]) -> Row:
        """Place one value for each mode of a member in that member's columns."""
        return {c: value for c, value in zip(self.columns_of[member], values, strict=True) if value}

    @cached_property
    def rigid_columns(self) -> list[int]:
        """The unknown forces that strain nothing: reactions, and forces whose rigidity was left
        out.
        """
        modes = [
            self.columns_of[n][mode] for n, e in self.elements.items() for mode in e.rigid_modes
        ]
        return modes + [column for column, link in self.links.items() if link.stiffness is None]

    @cached_property
    def bending_columns(self) -> set[int]:
        """The rigid columns that are bending moments."""
        return {
            self.columns_of[name][mode]
            for name, element in self.elements.items()
            for mode in element.rigid_modes
            if element.omitted(True).keys() & element.modes[mode].pieces[0].forces.keys()
        }

    @cached_property
    def free_deformations(self) -> Row:
        """The deformations under no force: from temperature, misfit and settlement."""
        found = {column: link.gap for column, link in self.links.items() if link.gap}
        for name, element in self.elements.items():
            if element.free_strains:
                found |= self.spread(name, element.free_deformations)
        return found

    def deformations(self, case: LoadCase) -> Row:
        """Return the basic deformations that the loads along members cause."""
        found: Row = {}
        for name, distributions in case.distributions.items():
            for forces in distributions:
                add_to(found, self.spread(name, self.elements[name].deformations(forces)))
        return found

    def real_loads(self, loads: CheckedStructure | None = None) -> LoadCase:
        """Resolve the loads of the structure, or of another structure with the same members.

        If the order of two positions is open, `Undecided` is raised.
        """
        source = loads or self.structure
        case = LoadCase([], {}, {}, {})
        shared: dict[tuple[Element, Hashable], list[tuple[MemberLoad, ForceDistribution]]] = {}
        for load in together(source.loads, source.line_loads):
            if isinstance(load, Load) and load.at is None:
                self._load_node(case, load.on, action_of(self.field, load))
                continue
            element = self.elements[load.on]
            key = (element, load[1:])
            if key not in shared:
                with naming(load.on):
                    resolved = member_loads(element.axis, load)
                shared[key] = [(each, element.carrying(each)) for each in resolved]
            for each, forces in shared[key]:
                self._load_member(case, load.on, each, forces)
        for name, element in self.elements.items():
            for forces in element.self_restraint(element.free_strains):
                case.distributions.setdefault(name, []).append(forces)
        if self.works_on_rigid_motion(case.forces):
            raise unbalanced_loads()
        return case

    def point_load(self, place: str, at: Exact | None, action: ConjugatePair) -> LoadCase:
        """Return the load case of one action, on a node or on a member."""
        case = LoadCase([], {}, {}, {})
        if at is None:
            self._load_node(case, place, action)
        else:
            load = PointLoad(at, action)
            self._load_member(case, place, load, self.elements[place].carrying(load), is_real=False)
        return case

    def _load_node(self, case: LoadCase, node: str, action: ConjugatePair) -> None:
        if action.about and not self.freedoms.can_turn(node, action.about):
            raise couple_on_hinge(self.structure, node)
        case.on_nodes.append((node, action))
        add_to(case.forces, loads_on(self.freedoms.nodes[node], action))

    def _load_member(
        self,
        case: LoadCase,
        name: str,
        load: MemberLoad,
        forces: ForceDistribution,
        is_real: bool = True,
    ) -> None:
        can_spin = is_real and name in self.freedoms.spinning
        if can_spin and not forces.end.about.dot(self.elements[name].axis.chord).is_zero():
            raise spinning_member(name)
        case.on_members.setdefault(name, []).append(load)
        case.distributions.setdefault(name, []).append(forces)
        add_to(case.forces, self.balanced_by(name, forces), -1)

    def refuse_foundations(self, method: str) -> None:
        if self.structure.foundations:
            raise ModelError(
                f"The method {method} needs a finite number of redundants, but the "
                f"foundation under {self.structure.foundations[0].on} has a redundant at every "
                "point.",
                advice='Use `method="castigliano1"`, `method="unit_displacement"` or '
                '`method="potential_energy"`.',
            )
