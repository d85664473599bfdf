"""Chooses equations of equilibrium that give the unknown forces one at a time.

The candidates are those that a student would think of: the whole structure, with moments about a
support; the part on one side of a hinge; each part between cuts; and each joint of a truss. At
every stage the equation is taken that has one unknown left and rests on the fewest others. A joint
is taken up only once all its unknowns can be found there. Equations are solved together only where
no single one will do. At the end, the equations that the wanted forces do not rest on are dropped.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, Span
from energymethods.mechanics.free_bodies.bodies import (
    REACTION_FORCE,
    BeamJoint,
    BeamPiece,
    Body,
    FreeBodies,
    NoHandMethod,
)
from energymethods.mechanics.free_bodies.terms import ForceTerm, Projection, levers_of, terms_of

WHOLE = "whole"
PART = "part"
JOINT = "joint"
BESIDE_RELEASE = "beside a release"


class Balance(NamedTuple):
    """`component` is that of the sum, and `pole` names the node that moments are taken about."""

    kind: str
    body: Body
    component: int
    pole: str
    projection: Projection
    levers: Row  # of the forces that are not given
    joint: BeamJoint | None = None  # the release, or the cut that moments are taken about


class Stage(NamedTuple):
    """Some equations, with their terms, and the forces that they give."""

    equations: tuple[Balance, ...]
    forces: tuple[int, ...]
    terms: tuple[list[ForceTerm], ...] = ()


def stages_for(bodies: FreeBodies, wanted: Collection[int]) -> list[Stage]:
    """Return the stages that find some forces, in the order in which they are solved.

    The usual order starts with the reactions. Going straight for the wanted forces is chosen
    instead if that takes fewer equations, as at the free end of a cantilever truss.
    """
    missing = {force for force in wanted if not bodies.forces[force].is_given}
    equations = list(_candidates(bodies)) if missing else []
    plans = (_planned(equations, missing, is_direct) for is_direct in (False, True))
    shortest = min(plans, key=lambda plan: sum(len(stage.equations) for stage in plan))
    return [_with_terms(bodies, stage) for stage in shortest]


def _planned(equations: list[Balance], missing: set[int], is_direct: bool) -> list[Stage]:
    stages = list[Stage]()
    rests_on: dict[int, frozenset[int]] = {}  # for each force found, the stages that it needs

    def needs(stage: Stage) -> frozenset[int]:
        used = (force for each in stage.equations for force in each.levers)
        return frozenset().union(*(rests_on.get(force, ()) for force in used))

    def preference(stage: Stage) -> tuple[bool, bool, bool, int, int]:
        first = stage.equations[0]
        is_detour = is_direct and missing.isdisjoint(stage.forces)
        is_new_body = not stages or stages[-1].equations[0].body != first.body
        return is_detour, is_new_body, first.kind == JOINT, len(needs(stage)), len(stage.equations)

    while missing - rests_on.keys():
        options = list(_one_at_a_time(equations, rests_on.keys()))
        stage = min(options, key=preference) if options else _together(equations, rests_on.keys())
        rests_on |= dict.fromkeys(stage.forces, needs(stage) | {len(stages)})
        stages.append(stage)
    kept = sorted(frozenset().union(*(rests_on[force] for force in missing)))
    return [stages[number] for number in kept]


def _with_terms(bodies: FreeBodies, stage: Stage) -> Stage:
    def terms(equation: Balance) -> list[ForceTerm]:
        actions = (each for each in bodies.actions if each.holder in equation.body)
        spreads = (each for each in bodies.spreads if each.holder in equation.body)
        return terms_of(bodies, equation.projection, actions, spreads)

    return stage._replace(terms=tuple(map(terms, stage.equations)))


def _candidates(bodies: FreeBodies) -> Iterator[Balance]:
    holders: list[str | BeamPiece] = [*bodies.nodes, *bodies.ends]
    parts = list(dict.fromkeys(map(bodies.side, holders)))
    yield from _of_body(bodies, WHOLE, bodies.whole)
    for joint in bodies.closed:
        axes = bodies.assembly.elements[joint.member].axis.frame_at(joint.at) if joint.known else ()
        for component in sorted(joint.known):
            projection = Projection(
                axes[component % 3], component > 2, bodies.point_on(joint.member, joint.at)
            )
            sides = bodies.side(joint.before, joint.after), bodies.side(joint.after, joint.before)
            for body in sorted(sides, key=len):
                levers = _unknown_levers(bodies, body, projection)
                yield Balance(
                    BESIDE_RELEASE, body, component, joint.node, projection, levers, joint
                )
    for body in parts if len(parts) > 1 else ():
        is_node = len(body) == 1 and body <= bodies.nodes.keys()
        yield from _of_body(bodies, JOINT if is_node else PART, body)


def _unknown_levers(bodies: FreeBodies, body: Body, projection: Projection) -> Row:
    levers = levers_of(projection, (each for each in bodies.actions if each.holder in body))
    return {force: lever for force, lever in levers.items() if not bodies.forces[force].is_given}


def _of_body(bodies: FreeBodies, kind: str, body: Body) -> Iterator[Balance]:
    """Yield the sums of forces, and of moments about each place where an unknown force acts."""
    poles: dict[str, tuple[Vector, BeamJoint | None]] = {}
    for action in bodies.actions:
        force = None if action.force is None else bodies.forces[action.force]
        if force and action.holder in body and (kind != WHOLE or force.kind == REACTION_FORCE):
            name = force.joint.node if force.joint else str(action.holder)
            poles.setdefault(name, (action.point, force.joint))
    origin = Vector.zero(bodies.field)
    for component in bodies.active:
        axis = Vector.unit(bodies.field, component % 3)
        for pole, (point, joint) in (poles if component > 2 else {"": (origin, None)}).items():
            projection = Projection(axis, component > 2, point)
            if levers := _unknown_levers(bodies, body, projection):
                yield Balance(kind, body, component, pole, projection, levers, joint)


def _one_at_a_time(equations: list[Balance], found: Collection[int]) -> Iterator[Stage]:
    at_joints: dict[Body, list[Balance]] = {}
    for equation in equations:
        left = equation.levers.keys() - found
        if equation.kind == JOINT and left:
            at_joints.setdefault(equation.body, []).append(equation)
        elif len(left) == 1:
            yield Stage((equation,), tuple(left))
    for own in at_joints.values():
        if stage := _solvable(own, found):
            single = (each for each in own if len(each.levers.keys() - found) == 1)
            first = next(single, None)
            yield stage if first is None else Stage((first,), tuple(first.levers.keys() - found))


def _solvable(equations: Sequence[Balance], found: Collection[int]) -> Stage | None:
    """Return the independent ones of some equations, if they give all their unknowns."""
    unknown = sorted({force for each in equations for force in each.levers if force not in found})
    if not 0 < len(unknown) <= len(equations):
        return None
    span = Span()
    kept = [
        each
        for each in equations
        if span.extend({f: c for f, c in each.levers.items() if f not in found})
    ]
    return Stage(tuple(kept), tuple(unknown)) if len(kept) == len(unknown) else None


def _together(equations: list[Balance], found: Collection[int]) -> Stage:
    """Return the least set of equations that can be solved: one, a pair, or all that are left."""
    left = sorted(
        (each for each in equations if each.levers.keys() - found),
        key=lambda e: len(e.levers.keys() - found),
    )
    short = [each for each in left if len(each.levers.keys() - found) < 3]
    for group in (*([each] for each in short), *combinations(short, 2), left):
        if stage := _solvable(group, found):
            return stage
    raise NoHandMethod
