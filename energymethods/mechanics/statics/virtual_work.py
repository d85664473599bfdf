"""Work and energy: of forces on strains, and of loads on a shape. Each formula stands here once."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from energymethods.algebra.calculus.integration import antiderivative
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.errors import NoClosedFormError
from energymethods.mechanics.assembly.assembly import LoadCase
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.assembly.shapes import Shape
from energymethods.mechanics.members.axes import StraightAxis
from energymethods.mechanics.members.force_distributions import ConjugatePair
from energymethods.mechanics.members.loads import PointLoad, SpreadLoad


def virtual_works(virtual: Forces, real: Forces, with_free_strains: bool = True) -> list[Exact]:
    """Return, segment by segment, the work of one state's forces on the strains of another."""
    works = []
    for acting, strained in zip(virtual, real, strict=True):
        strain = strained.strain + strained.free_strain if with_free_strains else strained.strain
        works.append(strained.total(acting.force * strain) if acting.force else acting.force)
    return works


def strain_energy_density(segment: Segment) -> Exact:
    return segment.force * segment.strain / 2


def complementary_density(segment: Segment) -> Exact:
    return segment.force * (segment.strain / 2 + segment.free_strain)


class Energy(NamedTuple):
    """An energy in some unknowns. `constants` are the densities that have no closed integral.

    No unknown stands in those, so no derivative needs them.
    """

    value: Exact
    constants: list[tuple[Segment, Exact]]


def energy_of(forces: Forces, density: Callable[[Segment], Exact], unknowns: Unknowns) -> Energy:
    values = []
    constants = []
    for segment in forces:
        try:
            values.append(segment.total(density(segment)))
        except NoClosedFormError:
            constant = density(segment.under(unknowns.constant(segment.force)))
            values.append(segment.total(density(segment) - constant))
            constants.append((segment, constant))
    return Energy(total(unknowns.field, values), constants)


class Deflection(NamedTuple):
    """One component of a member's motion, on one of the stretches of a shape."""

    member: str
    stretch: int
    component: int  # local on a straight member, and else global; rotations from 3 on
    direction: Vector
    value: Exact


class PointWork(NamedTuple):
    load: Exact
    motion: Exact


class SpreadWork(NamedTuple):
    """The work of a distributed load. The integral of `constant` has no closed form."""

    load: Exact
    deflection: Deflection
    low: Exact
    high: Exact
    constant: Exact
    value: Exact


class LoadWork(NamedTuple):
    """`value` is the sum of the terms, less their constants."""

    terms: list[PointWork | SpreadWork]
    value: Exact


def load_work(shape: Shape, case: LoadCase, unknowns: Unknowns | None = None) -> LoadWork:
    """Return the work of some loads on a shape, which may be in terms of `unknowns`."""
    assembly = shape.assembly
    terms: list[tuple[PointWork | SpreadWork, Exact]] = []
    for node, action in case.on_nodes:
        terms += _at_a_point(action, shape.moved(assembly.freedoms.nodes[node]))
    for member, loads in case.on_members.items():
        for load in loads:
            if isinstance(load, PointLoad):
                terms += _at_a_point(load.action, shape.motion_of(member, load.at))
            else:
                terms += _along(shape, member, load, unknowns)
    value = reduced(total(assembly.field, (value for _, value in terms)))
    return LoadWork([term for term, _ in terms], value)


def deflection(shape: Shape, member: str, stretch: int, component: int) -> Deflection:
    motion = shape.curves(member)[stretch][2][component // 3]
    direction = _directions(shape, member)[component % 3]
    return Deflection(member, stretch, component, direction, reduced(motion.dot(direction)))


def _directions(shape: Shape, member: str) -> tuple[Vector, ...]:
    axis = shape.assembly.elements[member].axis
    if isinstance(axis, StraightAxis):
        return tuple(axis.frame)
    return tuple(Vector.unit(shape.assembly.field, index) for index in range(3))


def _at_a_point(action: ConjugatePair, motion: ConjugatePair) -> Iterator[tuple[PointWork, Exact]]:
    for index in range(6):
        load = action.component(index)
        moved = motion.component(index)
        if load and not moved.is_zero():
            yield PointWork(load, moved), load * moved


def _along(
    shape: Shape, member: str, load: SpreadLoad, unknowns: Unknowns | None
) -> Iterator[tuple[SpreadWork, Exact]]:
    element = shape.assembly.elements[member]
    field = shape.assembly.field
    for stretch, (start, end, _) in enumerate(shape.curves(member)):
        low = start if field.order.compare(load.low, start) <= 0 else load.low
        high = end if field.order.compare(end, load.high) <= 0 else load.high
        for component, direction in enumerate(_directions(shape, member) * 2):
            size = reduced(load.intensity[component // 3].dot(direction))
            if size.is_zero() or field.order.compare(low, high) >= 0:
                continue
            moved = deflection(shape, member, stretch, component)
            constant = field.zero
            try:
                value = element.integral(size * moved.value, low, high)
            except NoClosedFormError:
                if unknowns is None:
                    raise
                constant = size * unknowns.constant(moved.value)
                value = element.integral(size * moved.value - constant, low, high)
            yield SpreadWork(size, moved, low, high, constant, reduced(value)), value


def antiderivative_along(segment: Segment, integrand: Exact) -> Exact | None:
    """Return the antiderivative that a hand calculation would write, if it is a short one."""
    assert segment.element is not None
    x = segment.element.axis.coordinate
    field = integrand.field
    kinds = {field.generators[i].kind for i in integrand.generators() if field.gen(i).depends_on(x)}
    if integrand.denominator().depends_on(x) or not kinds <= {"symbol", "sin", "cos"}:
        return None
    return reduced(antiderivative(integrand, x, field.zero))
