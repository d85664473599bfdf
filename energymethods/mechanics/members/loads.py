"""The loads on a member, in global components and per unit of its coordinate."""

from typing import NamedTuple, TypeAlias

from energymethods.algebra.calculus.stretches import by_stretches
from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.vectors import Vector
from energymethods.mechanics.members.axes import Axis
from energymethods.mechanics.members.force_distributions import ConjugatePair
from energymethods.model.parts import records


class PointLoad(NamedTuple):
    at: Exact
    action: ConjugatePair


class SpreadLoad(NamedTuple):
    low: Exact
    high: Exact
    intensity: ConjugatePair


MemberLoad: TypeAlias = PointLoad | SpreadLoad


def action_of(field: Field, load: records.Load) -> ConjugatePair:
    sizes = [field(size) for size in load.components]
    return ConjugatePair(Vector(*sizes[:3]), Vector(*sizes[3:]))


def member_loads(axis: Axis, load: records.Load | records.LineLoad) -> list[MemberLoad]:
    """Resolve one load of the model. An open order of the ends of `over` raises `Undecided`."""
    field = axis.end.field
    if isinstance(load, records.Load):
        return [PointLoad(axis.position(load.at), action_of(field, load))]
    first, last = map(axis.position, load.over) if load.over else (field.zero, axis.end)
    if (last - first).is_zero():
        return []

    def size(given: records.Intensity) -> Exact:
        if not isinstance(given, tuple):
            return field(given)
        start, end = map(field, given)
        return start + (end - start) * (axis.coordinate - first) / (last - first)

    ends = (last, first) if load.over and field.order.compare(first, last) > 0 else (first, last)

    def sizes() -> ConjugatePair:
        return ConjugatePair(Vector(*map(size, load.components)), Vector(*map(size, load.couples)))

    stretches = by_stretches(sizes, axis.coordinate, *ends)
    return [each for stretch in stretches for each in _spread(axis, load.axes, *stretch)]


def _spread(
    axis: Axis, axes: str, low: Exact, high: Exact, sizes: ConjugatePair
) -> list[SpreadLoad]:
    """Resolve an intensity that is one expression between two positions."""
    field = low.field
    order = low.field.order
    found = []
    if axes == "local":
        x, y, z = axis.frame
        sizes = ConjugatePair(*(x * own.x + y * own.y + z * own.z for own in sizes))
    if axes != "projected":
        return [SpreadLoad(low, high, sizes.times(axis.speed))] if any(sizes) else []
    for index, part in sizes.along.row().items():
        direction = Vector.unit(field, index)
        for start, end, shadow in axis.projected_lengths(direction):
            start = low if not start or order.compare(start, low) <= 0 else start
            end = high if end is axis.end or order.compare(high, end) <= 0 else end
            if shadow and order.compare(start, end) < 0:
                found.append(
                    SpreadLoad(start, end, ConjugatePair.unit(field, index).times(part * shadow))
                )
    return found
