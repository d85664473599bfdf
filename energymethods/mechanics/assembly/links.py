"""Supports, constraints and springs. Each is a link: an element with one force and no length."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, Span, add_to
from energymethods.mechanics.assembly.freedoms import Freedom, Freedoms, loads_on
from energymethods.mechanics.members.force_distributions import ConjugatePair
from energymethods.mechanics.symbols import positive
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import FORCES, MOTIONS, SPRINGS
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.validation.refusals import (
    conflicting_supports,
    repeated_constraint,
    turned_hinge,
)


class Link(NamedTuple):
    """A support, a constraint or a spring. Its force, times `action`, acts on `node`.

    A support or a constraint is rigid, and has None as its `stiffness`.
    """

    node: str
    action: ConjugatePair
    column: Row  # the loads that a unit of its force balances
    stiffness: Exact | Law | None
    gap: Exact  # its deformation under no force: minus the settlement of a support
    other: str = ""  # the node or the member at its far end, or what a constraint holds
    name: str = ""  # of a spring
    pushing: int | None = None  # the number of its support, if that only pushes

    @property
    def label(self) -> str:
        if self.other and self.stiffness is None:
            return f"the constraint {self.other}"
        if self.other:
            return f"the spring between {self.node} and {self.other}"
        return f"the {'support' if self.stiffness is None else 'spring'} at {self.node}"


def links_of(structure: CheckedStructure, freedoms: Freedoms) -> list[Link]:
    supports = list(_supports(structure, freedoms))
    return [
        *supports,
        *_constraints(structure, freedoms, supports),
        *_springs(structure, freedoms),
        *_end_springs(structure, freedoms),
    ]


def _between(near: list[Freedom], far: list[Freedom], action: ConjugatePair) -> Row:
    return add_to(loads_on(far, action), loads_on(near, action), -1)


def hold(freedoms: Freedoms, node: str, index: int) -> Link:
    """Return a support of one component, which keeps a free structure from drifting."""
    action = ConjugatePair.unit(freedoms.field, index)
    return Link(node, action, _between(freedoms.nodes[node], [], action), None, freedoms.field.zero)


def _action(direction: Vector, turns: bool) -> ConjugatePair:
    zero = Vector.zero(direction.x.field)
    return ConjugatePair(zero, direction) if turns else ConjugatePair(direction, zero)


def _supports(structure: CheckedStructure, freedoms: Freedoms) -> Iterator[Link]:
    field = freedoms.field
    held = defaultdict[str, list[Link]](list)
    actions: dict[Hashable, tuple[Vector, ConjugatePair]] = {}
    for number, support in enumerate(structure.supports):
        for turns, direction, value, only_pushes in support.restraints(structure.is_spatial):
            if (turns, direction) not in actions:
                normal = Vector(*map(field, direction))
                actions[turns, direction] = normal, _action(normal, turns)
            normal, action = actions[turns, direction]
            column = _between(freedoms.nodes[support.node], [], action)
            gap = field.zero if value == 0 else -field(value) * normal.length()
            link = Link(support.node, action, column, None, gap)
            if only_pushes:
                yield link._replace(pushing=number)
            elif column:
                held[support.node].append(link)
    for node, links in held.items():
        directions = Span()
        with_values = Span()
        for link in links:
            is_new = len(links) == 1 or directions.extend(link.column)
            if len(links) > 1 and with_values.extend(link.column | {-1: link.gap}) and not is_new:
                raise conflicting_supports(node)
            if is_new:
                yield link


def _constraints(
    structure: CheckedStructure, freedoms: Freedoms, supports: list[Link]
) -> Iterator[Link]:
    field = freedoms.field
    held = Span()
    for support in supports if structure.constraints else ():
        held.extend(support.column)
    for constraint in structure.constraints:
        column = Row()
        first = constraint.terms[0].node
        action = ConjugatePair.zero(field)
        for factor, node, motion in constraint.terms:
            own = ConjugatePair.unit(field, MOTIONS.index(motion)).times(field(factor))
            if own.about and not freedoms.can_turn(node, own.about):
                raise turned_hinge(constraint, node)
            add_to(column, _between(freedoms.nodes[node], [], own))
            action = action.plus(own) if node == first else action
        if not held.extend(column):
            raise repeated_constraint(constraint)
        gap = -field(constraint.value)
        yield Link(first, action, column, None, gap, str(constraint), constraint.name or "")


def _springs(structure: CheckedStructure, freedoms: Freedoms) -> Iterator[Link]:
    field = freedoms.field
    for spring in structure.springs:
        far = [] if spring.to is None else freedoms.nodes[spring.to]
        for index, given in spring.stiffnesses().items():
            # It is stretched as its node moves forwards, and so pulls that node back.
            action = ConjugatePair.unit(field, index).times(-1)
            what = f"{SPRINGS[index]} at {spring.node}"
            stiffness = given if isinstance(given, Law) else positive(field(given), what)
            if spring.to is not None and not isinstance(given, Law):
                # Either sign gives the same answers. This one makes a positive force a tension.
                here, there = (
                    structure.nodes[n].position[index % 3] for n in (spring.node, spring.to)
                )
                is_ahead = there != here and not (there - here).could_extract_minus_sign()
                action = action.times(-1) if is_ahead else action
            column = _between(freedoms.nodes[spring.node], far, action)
            ends = spring.to or "", spring.name or ""
            yield Link(spring.node, action, column, stiffness, field.zero, *ends)


def _end_springs(structure: CheckedStructure, freedoms: Freedoms) -> Iterator[Link]:
    field = freedoms.field
    for (name, node), joint in freedoms.joints.items():
        at_end = node != structure.members[name].start
        for force, springs in joint.items():
            if springs:
                what = f"the end spring of {name} at {node}"
                stiffness = total(field, (positive(field(each), what) for each in springs))
                action = _action(freedoms.end_directions(name, at_end)[FORCES.index(force)], True)
                column = _between(freedoms.nodes[node], freedoms.ends[name][at_end], action)
                yield Link(node, action, column, stiffness, field.zero, name)
