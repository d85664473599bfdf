"""Takes a statically determinate structure apart into free bodies, as a student would.

The elimination in mechanics/assembly/ finds every force at once, but nobody can follow it. The
files of this folder find the equations that give the same forces one at a time.

Supports, bars and springs are replaced by their forces. What is left is nodes and pieces of beams.
These are cut at each redundant, and at a hinge of any closed loop, so that they form trees. A cut
anywhere in a tree then leaves a free body on each side.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.vectors import Vector
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Y,
    BENDING_Z,
    TWIST,
    ConjugatePair,
)
from energymethods.mechanics.members.loads import PointLoad, SpreadLoad
from energymethods.mechanics.questions.on_members import InternalForce
from energymethods.mechanics.statics.redundants import PrimaryStructure
from energymethods.model.parts.records import FORCES, MOTIONS
from energymethods.model.questions.question import supported_nodes
from energymethods.model.structure.description import active_components

REACTION_FORCE = "reaction"
BAR_FORCE = "bar"
LINK_FORCE = "link"  # of a spring between two nodes, or of a constraint
SECTION_FORCE = "section"
INCLINED = -1  # the index of a reaction that lies along no axis


class BeamPiece(NamedTuple):
    """A member, or the part of one between two cuts. They are numbered from its start."""

    member: str
    number: int


Holder: TypeAlias = str | BeamPiece
"""What a force acts on: a node, or a piece of a beam."""

Body: TypeAlias = frozenset[Holder]


class BeamJoint(NamedTuple):
    """Where a piece meets a node or the next piece. `known` are the forces released there."""

    member: str
    at: Exact
    before: Holder
    after: Holder
    known: frozenset[int]
    is_redundant: bool

    @property
    def node(self) -> str:
        """The node at the joint; or nothing, inside a member."""
        return next((each for each in (self.before, self.after) if isinstance(each, str)), "")


class UnknownForce(NamedTuple):
    """A force that is not a load. It `is_given` if it is a redundant, or known to be zero."""

    kind: str
    place: str  # a node or a member
    component: int
    value: Exact
    is_given: bool
    column: int = -1  # of a support, a spring or a constraint
    joint: BeamJoint | None = None  # of a section force


class PointAction(NamedTuple):
    """A point load, or one effect of the force that has the number `force`."""

    holder: Holder
    point: Vector
    direction: Vector
    turns: bool
    size: Exact
    force: int | None = None
    at: Exact | None = None  # the position on a piece of a beam


class SpreadAction(NamedTuple):
    """A distributed load on one piece. Its size and direction may vary with the coordinate."""

    holder: BeamPiece
    low: Exact
    high: Exact
    direction: Vector
    turns: bool
    size: Exact


class NoHandMethod(Exception):
    """The structure has a part for which no free bodies are worked out here."""


class FreeBodies:
    """The free bodies of one state. `bars` are the members that are replaced by their forces."""

    def __init__(self, primary: PrimaryStructure, state: State, bars: Collection[str]) -> None:
        self.assembly = assembly = primary.assembly
        self.structure = assembly.structure
        self.field = assembly.field
        self.state = state
        self.active = active_components(self.structure)
        if any(member.thick for member in self.structure.members.values()):
            raise NoHandMethod
        self.nodes = {
            name: Vector(*map(self.field, node.position))
            for name, node in self.structure.nodes.items()
        }
        self.forces = list[UnknownForce]()
        self.actions = list[PointAction]()
        self.spreads = list[SpreadAction]()
        self.ends: dict[BeamPiece, tuple[Exact, Exact]] = {}
        self._redundants = primary.redundants
        self._add_links()
        for name in bars:
            self._add_bar(name)
        joints = [
            each
            for name in self.structure.members
            if name not in bars
            for each in self._joints(name)
        ]
        self.closed = self._trees(joints)
        self._neighbours = defaultdict[Holder, list[Holder]](list)
        for joint in self.closed:
            self._neighbours[joint.before].append(joint.after)
            self._neighbours[joint.after].append(joint.before)
        self._add_loads()

    @property
    def whole(self) -> Body:
        return frozenset([*self.nodes, *self.ends])

    def side(self, first: Holder, without: Holder | None = None) -> Body:
        """Return all that hangs together with a holder, once it is cut from a neighbour."""
        found = {first}
        pending = [first]
        while pending:
            fresh = [
                each
                for each in self._neighbours[pending.pop()]
                if each not in found and each != without
            ]
            found.update(fresh)
            pending += fresh
        return frozenset(found)

    def point_on(self, member: str, at: Exact) -> Vector:
        axis = self.assembly.elements[member].axis
        along = axis.point if at is axis.coordinate else axis.point_at(at)
        return self.nodes[self.structure.members[member].start] + along

    def piece_at(self, member: str, at: Exact, is_before: bool = False) -> BeamPiece:
        """Return the piece that holds the place just after a position, or just before it."""
        *pieces, last = (piece for piece in self.ends if piece.member == member)
        compare = self.field.order.compare
        return next((each for each in pieces if compare(at, self.ends[each][1]) < is_before), last)

    def _add(self, force: UnknownForce, *effects: tuple[Holder, Vector, Vector, bool]) -> None:
        number = len(self.forces)
        self.forces.append(force)
        at = force.joint.at if force.joint else None
        self.actions += [PointAction(*effect, force.value, number, at) for effect in effects]

    def _released_columns(self) -> Iterator[int]:
        for redundant in self._redundants:
            if not isinstance(redundant.force, InternalForce):
                column, *others = redundant.linear_form(self.assembly, NO_LOADS).of_forces
                if others:  # the sum of a support's force and a spring's
                    raise NoHandMethod
                yield column

    def _add_links(self) -> None:
        released = set(self._released_columns())
        supported = supported_nodes(self.structure)
        constraints = {str(each): each for each in self.structure.constraints}
        for column, link in self.assembly.links.items():
            value = self.state.force(column)
            turns = bool(link.action.about)
            direction = link.action[turns]
            if link.other in self.structure.members:
                continue  # an end spring passes its moment on, as a rigid joint does
            if link.other:
                force = UnknownForce(
                    LINK_FORCE, link.node, INCLINED, value, column in released, column
                )
                pushes = [(link.node, link.action), (link.other, link.action.times(-1))]
                if link.stiffness is None:
                    pushes = [
                        (
                            node,
                            ConjugatePair.unit(self.field, MOTIONS.index(motion)).times(
                                self.field(factor)
                            ),
                        )
                        for factor, node, motion in constraints[link.other].terms
                    ]
                self._add(
                    force, *((n, self.nodes[n], a[bool(a.about)], bool(a.about)) for n, a in pushes)
                )
                continue
            (axis, share), *others = direction.row().items()
            share = direction.length() if others else share
            index = INCLINED if others else axis + 3 * turns
            # A guide, or the hold on a free structure, is no support of the user's.
            is_given = column in released or (link.node not in supported and not value)
            force = UnknownForce(
                REACTION_FORCE, link.node, index, reduced(value * share), is_given, column
            )
            self._add(force, (link.node, self.nodes[link.node], direction / share, turns))

    def _sections_released(self, member: str) -> list[InternalForce]:
        forces = (each.force for each in self._redundants)
        return [
            each for each in forces if isinstance(each, InternalForce) and each.member == member
        ]

    def _add_bar(self, name: str) -> None:
        member = self.structure.members[name]
        along = self.assembly.elements[name].axis.frame.x
        value = self.state.forces_along(name).pieces[0].forces.get(AXIAL, self.field.zero)
        force = UnknownForce(BAR_FORCE, name, AXIAL, value, bool(self._sections_released(name)))
        pulls = ((member.start, along), (member.end, -along))
        self._add(force, *((node, self.nodes[node], way, False) for node, way in pulls))

    def _joints(self, name: str) -> Iterator[BeamJoint]:
        member = self.structure.members[name]
        end = self.assembly.elements[name].axis.end
        released = self._sections_released(name)
        places = self.field.order.sorted([self.field.zero, *(each.at for each in released), end])
        pieces = [BeamPiece(name, number) for number in range(len(places) - 1)]
        self.ends |= dict(zip(pieces, pairwise(places), strict=True))
        holders: list[Holder] = [member.start, *pieces, member.end]
        points = [
            each.at
            for each in self.state.case.on_members.get(name, ())
            if isinstance(each, PointLoad)
        ]
        for at, (before, after) in zip(places, pairwise(holders), strict=True):
            redundants = {each.index for each in released if not each.at - at}
            joint = BeamJoint(name, at, before, after, frozenset(redundants), bool(redundants))
            if redundants and joint.node and any(not each - at for each in points):
                raise NoHandMethod  # the load stands between the node and the redundant
            springs = self.assembly.freedoms.joints.get((name, joint.node), {})
            free = {FORCES.index(force) for force, own in springs.items() if not own}
            if member.kind == "bar" and joint.node:
                free = {TWIST, BENDING_Y, BENDING_Z}
            yield joint._replace(known=frozenset(redundants | free).intersection(self.active))

    def _trees(self, joints: list[BeamJoint]) -> list[BeamJoint]:
        """Open the joints at redundants and those that close a loop. Return the others."""
        trees = {holder: {holder} for holder in self.whole}
        closed = []
        for joint in sorted(joints, key=lambda each: len(each.known)):
            first = trees[joint.before]
            second = trees[joint.after]
            if joint.is_redundant or first is second:
                self._open(joint)
            else:
                closed.append(joint)
                first |= second
                trees |= dict.fromkeys(second, first)
        return closed

    def _open(self, joint: BeamJoint) -> None:
        axis = self.assembly.elements[joint.member].axis
        forces = self.state.forces_along(joint.member)
        directions = axis.frame_at(joint.at).directions()
        point = self.point_on(joint.member, joint.at)
        for index in self.active:
            way = directions[index]
            turns = index > 2
            if joint.node:
                on_face = forces.start if isinstance(joint.before, str) else forces.end
                value = on_face[turns].dot(way)
            else:
                value = forces.force(index, axis.coordinate, joint.at)
            force = UnknownForce(
                SECTION_FORCE,
                joint.member,
                index,
                reduced(value),
                index in joint.known,
                joint=joint,
            )
            self._add(force, (joint.before, point, way, turns), (joint.after, point, -way, turns))

    def _add_loads(self) -> None:
        for node, action in self.state.case.on_nodes:
            self._add_point_load(node, self.nodes[node], action, None)
        for member, loads in self.state.case.on_members.items():
            for load in loads:
                if isinstance(load, PointLoad):
                    piece = self.piece_at(member, load.at)
                    self._add_point_load(
                        piece, self.point_on(member, load.at), load.action, load.at
                    )
                else:
                    self._add_spread_load(member, load)

    def _add_point_load(
        self, holder: Holder, point: Vector, action: ConjugatePair, at: Exact | None
    ) -> None:
        for index in range(6):
            if size := action.component(index):
                direction = Vector.unit(self.field, index % 3)
                self.actions.append(
                    PointAction(holder, point, direction, index > 2, size, None, at)
                )

    def _add_spread_load(self, member: str, load: SpreadLoad) -> None:
        compare = self.field.order.compare
        frames = [
            [Vector.unit(self.field, axis) for axis in range(3)],
            list(self.assembly.elements[member].axis.frame),
        ]
        for turns, intensity in enumerate(load.intensity):
            # A pressure on a sloping member is one load across it, not two along x and y.
            resolved = (
                [(way, size) for way in frame if (size := reduced(intensity.dot(way)))]
                for frame in frames
            )
            parts = min(resolved, key=len)
            for piece, (start, end) in self.ends.items():
                if piece.member == member:
                    low = start if compare(load.low, start) < 0 else load.low
                    high = end if compare(end, load.high) < 0 else load.high
                    if compare(low, high) < 0:
                        self.spreads += [
                            SpreadAction(piece, low, high, way, bool(turns), size)
                            for way, size in parts
                        ]


def sole_reaction(assembly: Assembly, column: int) -> int | None:
    """Return the component of the reaction that one support or spring gives by itself, if any."""
    link = assembly.links[column]
    index, *others = (each for each in range(6) if link.action.component(each))
    sharing = (
        each
        for each in assembly.links.values()
        if each.node == link.node and not each.other and each.action.component(index)
    )
    return None if link.other or others or len(list(sharing)) > 1 else index
