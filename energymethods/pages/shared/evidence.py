"""Evidence that stated forces balance and stated shapes fit, for `verify` to test by numbers."""

from collections.abc import Iterable, Iterator

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import add_to
from energymethods.algebra.unevaluated import held_at, in_order, integral, partial
from energymethods.mechanics.assembly.assembly import LoadCase
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.mechanics.assembly.segments import Segment
from energymethods.mechanics.assembly.shapes import Shape
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.members.elements import Element
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z, SHEAR_Y
from energymethods.mechanics.members.foundations import ElementOnFoundation
from energymethods.mechanics.members.loads import PointLoad
from energymethods.mechanics.statics.virtual_work import Deflection
from energymethods.pages.shared.page import Page
from energymethods.report.content.steps import Line, identity


def joint_equations(page: Page, state: State) -> Iterator[Line]:
    """Put the basic forces back into the equations of the joints."""
    for number, row in enumerate(page.assembly.rows):
        terms = [
            page.write.plain(entry) * page.write.plain(state.force(c)) for c, entry in row.items()
        ]
        yield identity(
            in_order(terms), page.write.plain(state.case.forces.get(number, page.field.zero))
        )


def section_force(
    page: Page, state: State, segment: Segment, loads: LoadCase | None = None
) -> sympy.Expr:
    """Return a force from the balance of the member up to the section, its loads unintegrated."""
    if segment.element is None:
        return page.write.plain(state.force(segment.column))
    key = state, id(loads), segment.owner, segment.component
    if key not in page.free_bodies:  # it serves every segment of its member
        page.free_bodies[key] = loads, _by_balance(page, state, segment, segment.element, loads)
    found = page.free_bodies[key][1]
    axis = segment.element.axis
    write = page.write.plain
    return (
        held_at(found, {write(axis.coordinate): write(axis.end) / 2})
        if segment.is_uniform
        else found
    )


def _by_balance(
    page: Page, state: State, segment: Segment, element: Element, loads: LoadCase | None
) -> sympy.Expr:
    axis = element.axis
    write = page.write.plain
    x = write(axis.coordinate)
    start = Vector.zero(page.field)

    def matrix(vector: Vector) -> sympy.Matrix:
        return sympy.Matrix([write(part) for part in vector])

    ends = [
        (page.field.one, each.start) for each in state.case.distributions.get(segment.owner, ())
    ]
    sizes = map(state.force, page.assembly.columns_of[segment.owner])
    ends += [(size, mode.start) for size, mode in zip(sizes, element.modes, strict=True)]
    force, moment = (matrix(sum((pair[i] * size for size, pair in ends), start)) for i in (0, 1))
    point = matrix(axis.point)
    for load in (loads or state.case).on_members.get(segment.owner, ()):
        if isinstance(load, PointLoad):
            passed = sympy.Piecewise(
                (1, sympy.Lt(write(load.at), x, evaluate=False)), (0, True), evaluate=False
            )
            along, about = map(matrix, load.action)
            force = force - along * passed
            moment = moment - (about + matrix(axis.point_at(load.at)).cross(along)) * passed
        else:
            low, high = write(load.low), write(load.high)
            along, about = map(matrix, load.intensity)
            limits = (x, low, sympy.Max(low, sympy.Min(high, x, evaluate=False), evaluate=False))
            sums = (
                sympy.Matrix([integral(part, limits) for part in each])
                for each in (along, about + point.cross(along))
            )
            force = force - next(sums)
            moment = moment - next(sums)
    whole = force if segment.component < 3 else moment - point.cross(force)
    found = whole.dot(matrix(axis.frame.directions()[segment.component]))
    if segment.component == AXIAL and isinstance(axis.coupling, Exact):
        found += (moment - point.cross(force)).dot(matrix(axis.frame.z)) * write(axis.coupling)
    return found


def read_off(page: Page, state: State, reading: LinearForm, absent: Iterable[Exact]) -> sympy.Expr:
    """Return a quantity as a sum over the basic forces, with some dummy loads at zero."""
    write = page.write.plain
    terms = [write(share) * write(state.force(c)) for c, share in reading.of_forces.items()]
    return held_at(
        in_order([*terms, write(reading.constant)]),
        {write(dummy): sympy.S.Zero for dummy in absent},
    )


def deflection_by_strains(page: Page, shape: Shape, moved: Deflection) -> sympy.Expr:
    """Return a member's motion from that of its start, with its strains left to quadrature."""
    element = page.assembly.elements[moved.member]
    write = page.write.plain
    x = write(element.axis.coordinate)
    curves = shape.curves(moved.member)
    low, _, motion = curves[moved.stretch]
    slope = derivative(motion[moved.component // 3].dot(moved.direction), element.axis.coordinate)
    if moved.component < 3 and not isinstance(element, ElementOnFoundation):
        # The axis turns with its sections, and stretches and shears beside that.
        forces = shape.forces_along(moved.member).pieces[moved.stretch].forces
        strains = {i: force * element.compliances.get(i, 0) for i, force in forces.items()}
        add_to(strains, shape.imposed.strains.get(moved.member, {}))
        frame = element.axis.frame
        rate = motion.about.cross(frame.x)
        for index, direction in enumerate(frame.directions()[:3]):
            rate += direction * strains.get(index, page.field.zero)
        slope = rate.dot(moved.direction) * element.axis.speed
    middle = (low + curves[moved.stretch][1]) / 2
    start = held_at(write(moved.value), {x: write(middle)})
    return in_order([start, integral(write(reduced(slope)), (x, write(middle), x))])


def strain_by_geometry(page: Page, shape: Shape, segment: Segment) -> sympy.Expr:
    """Return a strain from the motion of the ends of a bar or a spring, or from a free body."""
    assembly = page.assembly
    write = page.write.plain
    if segment.element is None:
        column = assembly.columns[segment.column].items()
        return in_order([write(entry) * write(shape.motion(row)) for row, entry in column]) - write(
            shape.imposed.deformations.get(segment.column, page.field.zero)
        )
    if isinstance(segment.element, ElementOnFoundation):
        return write(segment.deformation)
    compliance = segment.under(page.field.one).deformation
    return section_force(page, shape, segment, assembly.real_loads()) * write(compliance)


def shape_equations(page: Page, shape: Shape) -> Iterator[Line]:
    """Put the displacements back into compatibility: at the joints, and along plain beams."""
    assembly = page.assembly
    write = page.write.plain
    for number, (column, row) in enumerate(
        zip(assembly.columns, assembly.flexibility, strict=True)
    ):
        moved = [write(entry) * write(shape.motion(r)) for r, entry in column.items()]
        strained = [write(entry) * write(shape.force(c)) for c, entry in row.items()]
        imposed = write(shape.imposed.deformations.get(number, page.field.zero))
        yield identity(in_order(moved), in_order([*strained, imposed]))
    for name, element in assembly.elements.items():
        if assembly.structure.members[name].kind != "beam" or SHEAR_Y in element.rigidities:
            continue
        x = write(element.axis.coordinate)
        across = element.axis.frame.y
        for (low, high, motion), piece in zip(
            shape.curves(name), shape.forces_along(name).pieces, strict=True
        ):
            moment = piece.forces.get(BENDING_Z, page.field.zero)
            curvature = moment * element.compliances.get(BENDING_Z, 0)
            curvature += shape.imposed.strains.get(name, {}).get(BENDING_Z, 0)
            yield identity(
                partial(write(motion.along.dot(across)), x, x),
                write(curvature),
                span=(x, write(low), write(high)),
            )
