"""Adds the supports that a textbook problem leaves out, because no load acts in their direction.

Bars and springs along one axis are drawn with nothing to hold them across that axis. A straight
beam on springs or on a foundation is drawn with nothing to hold it along its axis. Strictly, both
are mechanisms. An added support, called a guide, holds each such motion. A guide carries no force,
and is neither drawn nor written to a file.
"""

from collections.abc import Iterable

from energymethods.model.parts.records import GUIDE, MOTIONS, ZERO, Support
from energymethods.model.structure.checked import (
    AnyStructure,
    variant_of,
)
from energymethods.model.structure.structure import Structure


def guided(structure: AnyStructure) -> AnyStructure:
    """Return a structure with a guide wherever it needs one."""
    twin = unguided(structure).copy()
    twin.supports += _guides(twin)
    return variant_of(structure, twin)


def _guides(structure: Structure) -> list[Support]:
    if (axis := _sliding_axis(structure)) is not None:
        first = next(iter(structure.members.values())).start
        return [Support(first, GUIDE, **{MOTIONS[axis]: ZERO})]
    along = _only_axis(structure)
    across = [axis for axis in range(2 + structure.is_spatial) if axis != along]
    if along is None or any(_is_loaded(structure, axis, 1, 2) for axis in across):
        return []
    held = {
        (support.node, axis)
        for support in structure.supports
        for restraint in support.restraints(structure.is_spatial)
        for axis in across
        if not restraint.turns and restraint.direction[axis] != 0
    }
    for spring in structure.springs:
        held.update((node, axis) for node in spring[:2] if node for axis in spring.stiffnesses())
    guides = []
    for node in structure.nodes:
        if loose := {MOTIONS[axis]: ZERO for axis in across if (node, axis) not in held}:
            guides.append(Support(node, GUIDE, **loose))
    return guides


def unguided(structure: AnyStructure) -> AnyStructure:
    """Return a structure with only the supports that the user gave it."""
    if all(support.kind != GUIDE for support in structure.supports):
        return structure
    twin = structure.copy()
    twin.supports = [support for support in twin.supports if support.kind != GUIDE]
    return variant_of(structure, twin)


def under_loads_along(structure: AnyStructure, indices: Iterable[int]) -> AnyStructure:
    """Take the guides away if an analysis applies its own loads, such as a unit load, against them.

    `indices` are the directions of those loads, as places in `MOTIONS`.
    """
    guides = (support for support in structure.supports if support.kind == GUIDE)
    across = {i for guide in guides for i, name in enumerate(MOTIONS) if getattr(guide, name) == 0}
    return unguided(structure) if across.intersection(indices) else structure


def _sliding_axis(structure: Structure) -> int | None:
    """Return the axis of a line of beams on springs, if nothing holds or loads it along that."""
    is_sprung = structure.springs or structure.foundations
    if not is_sprung or structure.free or structure.is_spatial or not structure.members:
        return None
    members = structure.members.values()
    nodes = structure.nodes.values()
    along = [axis for axis in (0, 1) if len({node.position[axis] for node in nodes}) > 1]
    if len(along) != 1 or any(member.kind != "beam" for member in members):
        return None
    (axis,) = along
    restraints = (each for support in structure.supports for each in support.restraints(False))
    is_held = (
        any(not each.turns and each.direction[axis] != 0 for each in restraints)
        or any(axis in spring.stiffnesses() for spring in structure.springs)
        or any(foundation.kx is not None for foundation in structure.foundations)
    )
    is_stretched = structure.misfits or any(heat.change != 0 for heat in structure.temperatures)
    return None if is_held or is_stretched or _is_loaded(structure, axis, 0) else axis


def _only_axis(structure: Structure) -> int | None:
    """Return the axis along which all bars and springs lie, if there is such an axis."""
    axes = set[int]()
    for member in structure.members.values():
        start, end = (structure.nodes[name].position for name in (member.start, member.end))
        axes.update(axis for axis in range(3) if start[axis] != end[axis])
        if member.kind != "bar" or len(axes) > 1:
            return None
    if not axes:
        axes = {axis for spring in structure.springs for axis in spring.stiffnesses() if axis < 3}
    return axes.pop() if len(axes) == 1 else None


def _is_loaded(structure: Structure, axis: int, *local_axes: int) -> bool:
    """Tell whether anything acts along a global axis, which is one of the members' `local_axes`."""
    for spread in structure.line_loads:
        across = [spread.components[i] for i in (local_axes if spread.axes == "local" else [axis])]
        if any(size != 0 for size in across):
            return True
    if any(term.motion == MOTIONS[axis] for each in structure.constraints for term in each.terms):
        return True
    return any(load.components[axis] != 0 for load in structure.loads)
