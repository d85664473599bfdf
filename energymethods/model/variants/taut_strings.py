"""Structures that only their tension holds sideways, such as a taut string or a pendulum.

In linear theory they are mechanisms, and so have no axial forces for a second-order analysis to
start from. But a support across a line of members changes no force along that line. So the axial
forces are found with such supports in place, and the supports are then taken away.
"""

from collections import defaultdict

import sympy

from energymethods.model.parts.records import ZERO, Member, Support
from energymethods.model.structure.checked import (
    AnyStructure,
    variant_of,
)
from energymethods.model.structure.structure import Structure


def held_sideways(structure: AnyStructure) -> AnyStructure | None:
    """Return a plane structure with supports across its lines of members, if it has any."""
    meeting = defaultdict[str, list[Member]](list)
    for member in structure.members.values():
        meeting[member.start].append(member)
        meeting[member.end].append(member)
    if structure.constraints or not meeting:
        return None
    every_chord = [_chord(structure, member) for member in structure.members.values()]
    holds = {node: _restrained_directions(structure, node) for node in meeting}
    # A beam passes sideways forces on to its neighbours, so they must all lie in the same line.
    is_one_line = _are_parallel(every_chord) and all(
        _are_parallel([every_chord[0], way]) or every_chord[0].dot(way).equals(0)
        for ways in holds.values()
        for way in ways
    )
    held = structure.copy()
    for node, members in meeting.items():
        chords = [_chord(structure, member) for member in members]
        are_bars = all(member.kind == "bar" for member in members)
        if (are_bars or is_one_line) and _are_parallel([*chords, *holds[node]]):
            x, y = chords[0]
            held.supports.append(Support(node, "roller", normal=(-y, x, ZERO)))
    return variant_of(structure, held) if len(held.supports) > len(structure.supports) else None


def _chord(structure: Structure, member: Member) -> sympy.Matrix:
    start = structure.nodes[member.start]
    end = structure.nodes[member.end]
    return sympy.Matrix([end.x - start.x, end.y - start.y])


def _restrained_directions(structure: Structure, node: str) -> list[sympy.Matrix]:
    """Return each direction in which a support or a spring holds a node."""
    supports = (support for support in structure.supports if support.node == node)
    restraints = (each for support in supports for each in support.restraints(False))
    found = [sympy.Matrix(each.direction[:2]) for each in restraints if not each.turns]
    for spring in (each for each in structure.springs if node in (each.node, each.to)):
        found += [sympy.eye(2)[:, axis] for axis in spring.stiffnesses() if axis < 2]
    return found


def _are_parallel(vectors: list[sympy.Matrix]) -> bool:
    x, y = vectors[0]
    return all(sympy.expand(x * other[1] - y * other[0]) == 0 for other in vectors[1:])
