"""Finds nodes that lie on a member without being joined to it, which is usually a slip.

Testing every node against every member would be slow for a large frame. So the nodes are sorted
along each axis, and a node is tested only if it lies between the member's ends in every such order.
"""

import math
from collections.abc import Iterator

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.errors import EnergyMethodsError
from energymethods.model.geometry.centreline import Centreline, Point, cross, linear_combination
from energymethods.model.parts.records import Member
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure

_CLOSE = 1e-9  # of the size of the structure


def unjoined_nodes(structure: Structure) -> list[tuple[str, Member]]:
    """Return each node that lies inside a member, for some values that the symbols may have."""
    if len(structure.nodes) < 3:
        return []
    found: dict[tuple[str, str], None] = {}
    for number in _samples(structure):
        try:
            found |= dict.fromkeys(_on_members(structure, number))
        except EnergyMethodsError:  # the analysis will say what is wrong with the geometry
            continue
    return [(node, structure.members[member]) for node, member in found]


def _samples(structure: Structure) -> Iterator[Numbers]:
    """Yield values for the geometry, and others in which each open order is reversed."""
    names = sorted(register_of(structure).with_role("geometry"))
    wanted = [each for each in structure.assumptions if names_in(each) & set(names)]
    try:
        values = draw_values(names, wanted)
    except EnergyMethodsError:
        return
    yield Numbers(values)
    if len(names) > 1 and not wanted:
        yield Numbers({name: 1 / value for name, value in values.items()})


def _on_members(structure: Structure, number: Numbers) -> Iterator[tuple[str, str]]:
    points: dict[str, Point] = {
        name: (number(node.x), number(node.y), 0.0 if node.z is None else number(node.z))
        for name, node in structure.nodes.items()
    }
    close = _CLOSE * (max(max(map(abs, point)) for point in points.values()) or 1)
    orders = [_Ordering(points, axis, close) for axis in range(2 + structure.is_spatial)]
    for name, member in structure.members.items():
        if not member.is_straight:
            line = Centreline(structure, member, number)
            yield from ((node, name) for node in points if line.passes(points[node], close))
            continue
        if all(order.between(member.start, member.end) for order in orders):
            start, end = points[member.start], points[member.end]
            between = (order.names(order.between(member.start, member.end)) for order in orders)
            for node in sorted(set.intersection(*between)):
                is_inside = _is_inside(points[node], start, end, close)
                if is_inside and not _runs_alongside(structure, points, node, member, close):
                    yield node, name


class _Ordering:
    """The nodes, sorted by one coordinate and then by the others."""

    def __init__(self, points: dict[str, Point], axis: int, close: float) -> None:
        keys = {
            name: (round(p[axis] / close), round(p[axis - 1] / close), round(p[axis - 2] / close))
            for name, p in points.items()
        }
        self._names = sorted(keys, key=keys.__getitem__)
        self._ranks = {name: rank for rank, name in enumerate(self._names)}

    def between(self, first: str, second: str) -> range:
        one = self._ranks[first]
        other = self._ranks[second]
        return range(one + 1, other) if one < other else range(other + 1, one)

    def names(self, ranks: range) -> set[str]:
        return set(self._names[ranks.start : ranks.stop])


def _off_line(point: Point, start: Point, end: Point) -> float:
    chord = linear_combination((1, end), (-1, start))
    return math.hypot(*cross(linear_combination((1, point), (-1, start)), chord)) / (
        math.hypot(*chord) or 1
    )


def _is_inside(point: Point, start: Point, end: Point, close: float) -> bool:
    farther = max(math.dist(point, start), math.dist(point, end))
    return farther < math.dist(start, end) - close and _off_line(point, start, end) <= close


def _runs_alongside(
    structure: Structure, points: dict[str, Point], node: str, member: Member, close: float
) -> bool:
    """A node with a member of its own on the same line is meant to stand beside this one."""
    start, end = points[member.start], points[member.end]
    return any(
        _off_line(points[own.end if own.start == node else own.start], start, end) <= close
        for own in structure.members.values()
        if node in (own.start, own.end) and own.is_straight
    )
