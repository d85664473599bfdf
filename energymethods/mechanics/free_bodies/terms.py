"""The terms of an equation of equilibrium: one for each force, as its size times its arm."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.mechanics.free_bodies.bodies import FreeBodies, PointAction, SpreadAction

ALONG_THE_LOAD = "t·"
"""The variable that runs along a distributed load, while the coordinate stands for the cut."""


class Projection(NamedTuple):
    """What an equation adds up: the forces along `axis`, or the moments about it through `pole`."""

    axis: Vector
    turns: bool
    pole: Vector

    def lever(self, point: Vector, direction: Vector, turns: bool) -> Exact:
        """Return what a unit force or couple contributes."""
        if turns == self.turns:
            return reduced(direction.dot(self.axis))
        if turns:
            return self.axis.x.field.zero
        return reduced((point - self.pole).cross(direction).dot(self.axis))


class ForceTerm(NamedTuple):
    """`size` times `share` times `length` times `arm`.

    `share` is a direction cosine, or the 1/2 of a triangular load. If the term has `limits`, it is
    integrated over ALONG_THE_LOAD. `force` is the number of the force that `size` is the value of.
    """

    size: Exact
    share: Exact
    length: Exact | None = None
    arm: Exact | None = None
    force: int | None = None
    limits: tuple[Exact, Exact] | None = None


def terms_of(
    bodies: FreeBodies,
    projection: Projection,
    actions: Iterable[PointAction],
    spreads: Iterable[SpreadAction],
) -> list[ForceTerm]:
    """Return the terms of some forces, with the unknown forces before the loads."""
    actions = list(actions)
    levers = levers_of(projection, actions)
    unknown = [each for each in actions if each.force in levers]
    loads = [each for each in actions if each.force is None]
    # A force that is known to be zero, such as the moment at a hinge, needs no term.
    kept = (each for each in unknown if each.size or not bodies.forces[each.force or 0].is_given)
    found = [term for action in kept for term in _of_action(projection, action)]
    found += [term for spread in spreads for term in _of_spread(bodies, projection, spread)]
    return found + [term for action in loads for term in _of_action(projection, action)]


def levers_of(projection: Projection, actions: Iterable[PointAction]) -> Row:
    """Return the coefficient of each unknown force. Forces within the body cancel."""
    levers = Row()
    for action in actions:
        if action.force is not None:
            add_to(levers, {action.force: projection.lever(*action[1:4])})
    return {force: lever for force, lever in levers.items() if not lever.is_zero()}


def _of_action(projection: Projection, action: PointAction) -> Iterator[ForceTerm]:
    _, point, direction, turns, size, force, _ = action
    lever = projection.lever(point, direction, turns)
    if lever.is_zero():
        return
    if turns == projection.turns:
        yield ForceTerm(size, lever, force=force)
        return
    for axis, cosine in direction.row().items():  # a sloping force acts through its components
        arm = projection.lever(point, Vector.unit(size.field, axis), turns)
        if not arm.is_zero():
            yield ForceTerm(size, cosine, None, arm, force)


def _of_spread(
    bodies: FreeBodies, projection: Projection, spread: SpreadAction
) -> Iterator[ForceTerm]:
    """Replace a uniform or a triangular load by its resultant. Any other is left as an integral."""
    field = bodies.field
    piece, low, high, direction, turns, size = spread
    axis = bodies.assembly.elements[piece.member].axis
    t = field.variable(ALONG_THE_LOAD)

    def in_t(value: Exact) -> Exact:
        return substitute(value, axis.coordinate, t)

    point = bodies.point_on(piece.member, axis.coordinate).map(in_t)
    lever = projection.lever(point, direction.map(in_t), turns)
    size = in_t(size)
    if lever.is_zero():
        return
    if any(derivative(each, t).depends_on(t) for each in (size, lever)):
        yield ForceTerm(size, field.one, None, lever, limits=(low, high))
        return

    def resultant(height: Exact, share: Exact, centroid: Exact) -> Iterator[ForceTerm]:
        arm = reduced(substitute(lever, t, centroid))
        if height.is_zero() or arm.is_zero():
            return
        if turns == projection.turns:
            yield ForceTerm(reduced(height), share * arm, high - low)
        else:
            yield ForceTerm(reduced(height), share, high - low, arm)

    first = substitute(size, t, low)
    last = substitute(size, t, high)
    half = field.one / 2
    # The rectangle has the height at the end where the load is zero, or else at the fixed end.
    if last.is_zero() or (low.depends_on(axis.coordinate) and not first.is_zero()):
        yield from resultant(last, field.one, (low + high) / 2)
        yield from resultant(first - last, half, (2 * low + high) / 3)
    else:
        yield from resultant(first, field.one, (low + high) / 2)
        yield from resultant(last - first, half, (low + 2 * high) / 3)
