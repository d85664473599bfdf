"""An internal force, from the equilibrium of the free body on one side of a cut."""

from collections.abc import Callable
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact
from energymethods.mechanics.free_bodies.bodies import BeamPiece, Body, FreeBodies, PointAction
from energymethods.mechanics.free_bodies.terms import ForceTerm, Projection, terms_of


class CutBody(NamedTuple):
    """The free body on one side of a cut in `piece`. The internal force is the sum of `terms`."""

    piece: BeamPiece
    from_end: bool  # the body lies towards the member's end, not its start
    holders: Body  # all of it but the piece that is cut
    actions: list[PointAction]
    terms: list[ForceTerm]

    def forces(self) -> set[int]:
        return {term.force for term in self.terms if term.force is not None}


def cut_body(
    bodies: FreeBodies,
    member: str,
    component: int,
    place: Exact,
    from_end: bool,
    is_stretch: bool = True,
) -> CutBody:
    """Cut a member anywhere on the stretch that starts at `place`; or else just before `place`."""
    compare = bodies.field.order.compare
    axis = bodies.assembly.elements[member].axis
    cut = axis.coordinate if is_stretch else place
    is_before = not is_stretch and not place.is_zero()
    piece = bodies.piece_at(member, place, is_before)

    def is_passed(at: Exact) -> bool:
        return compare(at, place) < (0 if is_before else 1)

    neighbours = (
        joint.after if from_end else joint.before
        for joint in bodies.closed
        if (joint.before if from_end else joint.after) == piece
    )
    holders = frozenset().union(*(bodies.side(each, without=piece) for each in neighbours))
    actions = [
        each
        for each in bodies.actions
        if each.holder in holders
        or (each.holder == piece and _is_on_start_side(bodies, each, is_passed) != from_end)
    ]
    spreads = [each for each in bodies.spreads if each.holder in holders]
    for each in (each for each in bodies.spreads if each.holder == piece):
        if is_passed(each.low) and not is_passed(each.high):
            spreads.append(each._replace(low=cut) if from_end else each._replace(high=cut))
        elif is_passed(each.low) != from_end:
            spreads.append(each)
    direction = (axis.frame if is_stretch else axis.frame_at(place)).directions()[component]
    # The force acts on the +x face of the part before the cut, so it is minus that part's loads.
    projection = Projection(
        direction if from_end else -direction, component > 2, bodies.point_on(member, cut)
    )
    return CutBody(
        piece, from_end, holders, actions, terms_of(bodies, projection, actions, spreads)
    )


def _is_on_start_side(
    bodies: FreeBodies, action: PointAction, is_passed: Callable[[Exact], bool]
) -> bool:
    joint = None if action.force is None else bodies.forces[action.force].joint
    if joint is not None:
        return joint.after == action.holder
    assert action.at is not None
    return is_passed(action.at)


def effort(bodies: FreeBodies, body: CutBody) -> int:
    """Measure how much working a side needs. A force that must first be found counts threefold.

    A free body that reaches into other members is harder to draw, and has longer lever arms.
    """
    unknown = sum(not bodies.forces[force].is_given for force in body.forces())
    others = sum(isinstance(each, BeamPiece) for each in body.holders)
    return len(body.terms) + 2 * unknown + 2 * min(others, 1)
