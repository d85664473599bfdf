"""The degrees of freedom of a structure. Each has one equation of equilibrium.

A released member end has freedoms of its own. A node has a rotation only about the axes about which
a member, a support or a spring holds it. So a truss joint or a full hinge has no rotation, and is
not taken for a mechanism.
"""

from collections import defaultdict
from typing import NamedTuple

from energymethods.algebra.core.exact import Field
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, Span
from energymethods.mechanics.members.elements import Element
from energymethods.mechanics.members.force_distributions import ConjugatePair
from energymethods.model.parts.records import FORCES, IN_SPACE, MOTIONS
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.description import active_components
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import end_joints


class Freedom(NamedTuple):
    """A unit of the freedom with the number `row` moves a point along `vector`, or `turns` it."""

    row: int
    turns: bool
    vector: Vector


class Owner(NamedTuple):
    """The node that a freedom belongs to.

    `member` is set if it belongs to a released member end.
    """

    node: str
    component: str  # empty where the direction is along no global axis
    member: str = ""
    at_end: bool = False


def displacement_name(owner: Owner, structure: Structure) -> str:
    """Name a freedom as a textbook does: u_B, v_B, w_B or theta_B."""
    stem = {"ux": "u", "uy": "v", "uz": "w", "": "d"}.get(owner.component, "theta")
    axis = ""
    if stem == "theta" and active_components(structure) == IN_SPACE:
        axis = owner.component[1]
    return f"{stem}_{','.join(filter(None, [axis, owner.node, owner.member]))}"


def loads_on(freedoms: list[Freedom], action: ConjugatePair) -> Row:
    """Return the work that an action on a point does on a unit of each freedom."""
    found = ((row, action[turns].dot(vector)) for row, turns, vector in freedoms if action[turns])
    return {row: reduced(work) for row, work in found if work}


def component_along(vector: Vector, turns: bool) -> str:
    """Name the global component that a unit vector is, if it is one."""
    row = vector.row()
    return MOTIONS[3 * turns + min(row)] if [v.rational() for v in row.values()] == [1] else ""


class Freedoms:
    """The freedoms of each of the `nodes`, and of both `ends` of each member."""

    def __init__(
        self, structure: CheckedStructure, field: Field, elements: dict[str, Element]
    ) -> None:
        self.field = field
        self.owners = list[Owner]()
        self.joints = end_joints(structure)
        self._structure = structure
        self._elements = elements
        self._units = [Vector.unit(field, axis) for axis in range(3)]
        self._active = active_components(structure)
        self._turnable = [self._units[index - 3] for index in self._active if index > 2]
        self._spans: dict[str, Span] = {}
        held = self._held_axes()
        self.nodes = {name: self._of_node(name, held[name]) for name in structure.nodes}
        self.spinning: set[str] = set()  # straight members whose twist is free at both ends
        self.ends = {
            name: (self._of_end(name, False), self._of_end(name, True)) for name in elements
        }

    def __len__(self) -> int:
        return len(self.owners)

    def name_of(self, row: int) -> str:
        owner = self.owners[row]
        name = displacement_name(owner, self._structure)
        return name if self.owners.count(owner) == 1 else f"{name},{row}"  # about leaning axes

    def end_directions(self, member: str, at_end: bool) -> tuple[Vector, ...]:
        """Return the directions along and about which a member's end may be released."""
        axis = self._elements[member].axis
        return tuple(axis.frame_at(axis.end if at_end else self.field.zero)) * 2

    def _held_axes(self) -> dict[str, list[Vector]]:
        """Return, for each node, the axes about which something holds its rotation."""
        structure = self._structure
        held = defaultdict[str, list[Vector]](list)
        for name, member in structure.members.items():
            for at_end, node in enumerate(
                (member.start, member.end) if member.kind != "bar" else ()
            ):
                joint = self.joints.get((name, node))
                if not joint:
                    held[node] = self._turnable
                elif held[node] is not self._turnable:
                    axes = self.end_directions(name, bool(at_end))
                    turning = (index for index in self._active if index > 2)
                    held[node] += [axes[i] for i in turning if joint.get(FORCES[i], True)]
        grips = [
            (s.node, r.direction.index(1))
            for s in structure.supports
            for r in s.restraints(structure.is_spatial)
            if r.turns
        ]
        for spring in structure.springs:
            ends = [spring.node] if spring.to is None else [spring.node, spring.to]
            grips += [
                (node, index - 3) for node in ends for index in spring.stiffnesses() if index > 2
            ]
        for node, axis in grips:
            if held[node] is not self._turnable and axis + 3 in self._active:
                held[node].append(self._units[axis])
        return held

    def _of_node(self, node: str, held: list[Vector]) -> list[Freedom]:
        axes = held
        if held is not self._turnable:
            span = self._spans[node] = Span()
            axes = [axis for axis in held if span.extend(axis.row())]
            aligned = [unit for unit in self._turnable if axes and span.holds(unit.row())]
            axes = aligned if len(aligned) == len(axes) else axes
        shifts = (index for index in self._active if index < 3)
        found = [self._new(Owner(node, MOTIONS[i]), False, self._units[i]) for i in shifts]
        return found + [self._new(Owner(node, component_along(a, True)), True, a) for a in axes]

    def _new(self, owner: Owner, turns: bool, vector: Vector) -> Freedom:
        self.owners.append(owner)
        return Freedom(len(self.owners) - 1, turns, vector)

    def _of_end(self, name: str, at_end: bool) -> list[Freedom]:
        """Return the freedoms of a member's end: those of its node, with a new one for each
        release.
        """
        member = self._structure.members[name]
        node = member.end if at_end else member.start
        found = self.nodes[node]
        joint = self.joints.get((name, node))
        if member.kind == "bar":
            return [freedom for freedom in found if not freedom.turns]
        twists = [self.joints.get((name, n), {}).get("T") for n in (member.start, member.end)]
        if member.is_straight and twists == [[], []]:
            self.spinning.add(name)
        for force in joint or ():
            index = FORCES.index(force)
            turns = index > 2
            axis = self.end_directions(name, at_end)[index]
            found = [
                f._replace(vector=(f.vector - axis * axis.dot(f.vector)).map(reduced))
                if f.turns == turns
                else f
                for f in found
            ]
            # The spin of a member about its own axis strains nothing, and is taken as none.
            if not (force == "T" and name in self.spinning and not at_end):
                owner = Owner(node, component_along(axis, turns), name, at_end)
                found.append(self._new(owner, turns, axis))
        return [freedom for freedom in found if freedom.vector]

    def can_turn(self, node: str, axis: Vector) -> bool:
        """Tell whether a node has a rotation about an axis, and so can take a couple about it."""
        return node not in self._spans or self._spans[node].holds(axis.row())
