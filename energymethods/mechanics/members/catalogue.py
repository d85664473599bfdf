"""Makes the element of each member. A new kind of member is added to `_axis` here."""

from collections import defaultdict
from collections.abc import Hashable
from functools import partial

from energymethods.algebra.calculus.stretches import by_stretches
from energymethods.algebra.core.exact import Field
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.signs.order import Undecided
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.errors import AssumptionError, ModelError, NoClosedFormError, ZeroLength, excerpt
from energymethods.mechanics.members.axes import Axis, StraightAxis
from energymethods.mechanics.members.curves import Circle, Parabola
from energymethods.mechanics.members.elements import Element
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Z,
    FOUNDATION_X,
    FOUNDATION_Y,
)
from energymethods.mechanics.members.foundations import ElementOnFoundation
from energymethods.mechanics.symbols import positive, positive_along
from energymethods.model.parts.records import Foundation, Member, Misfit, Temperature, together
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.description import active_components


def elements_of(
    structure: CheckedStructure, field: Field, exact_foundations: bool = True
) -> dict[str, Element]:
    """Return the elements by member. Foundations that are not exact are left to the caller."""
    places = {name: Vector(*map(field, node.position)) for name, node in structure.nodes.items()}
    extras: dict[str, list[Foundation | Temperature | Misfit]] = defaultdict(list)
    foundations = structure.foundations if exact_foundations else []
    for extra in together(foundations, structure.temperatures, structure.misfits):
        extras[extra.on].append(extra._replace(on=""))
    shared: dict[Hashable, Element] = {}
    elements = {}
    active = active_components(structure)
    for name, member in structure.members.items():
        start = places[member.start]
        chord = places[member.end] - start
        center = Vector(*map(field, member.center)) - start if member.center else None
        # Members that differ only in their names and their places share one element.
        look = member._replace(name="", start="", end="", hinged=(), center=None, section=None)
        key = (look, chord.key(), None if center is None else center.key(), *extras.get(name, ()))
        if key not in shared:
            axis = _axis(member, chord, center)
            shared[key] = _element(member, axis, active, extras.get(name, []))
        elements[name] = shared[key]
    return elements


def _axis(member: Member, chord: Vector, center: Vector | None) -> Axis:
    if center is None and chord.is_zero():
        raise ZeroLength(
            f"{member.kind} {member.name}: The member has zero length, because "
            f"{member.start} and {member.end} coincide.",
            advice="Move one of the two nodes.",
        )
    try:
        if center is not None:
            return Circle(member, chord, center)
        return StraightAxis(member, chord) if member.is_straight else Parabola(member, chord)
    except Undecided as error:
        gap = error.high - error.low
        if str(gap).startswith("-"):
            gap = -gap
        raise AssumptionError(
            f"The geometry of {member.name} is undecided, because its size holds |{excerpt(gap)}|.",
            advice=f'Add `assume("{error.relation}")`, or the opposite inequality.',
        ) from None


def foundation_moduli(axis: Axis, foundations: list[Foundation], name: str) -> Row:
    field = axis.end.field
    x = axis.coordinate
    moduli = Row()
    for foundation in foundations:
        for index, label in ((FOUNDATION_X, "kx"), (FOUNDATION_Y, "ky")):
            if (given := getattr(foundation, label)) is None:
                continue
            what = f"{label} under {name}"
            (_, _, modulus), *others = by_stretches(partial(field, given), x, field.zero, axis.end)
            if others:
                raise ModelError(
                    f"{what} changes from one formula to another along the member.",
                    advice="Put a node at the change, or use `em.fem.solve(structure, values)`.",
                )
            if modulus.depends_on(x):
                add_to(
                    moduli, {index: positive_along(given, modulus, x, field.zero, axis.end, what)}
                )
            else:
                add_to(moduli, {index: positive(modulus, what)})
    return moduli


def _element(
    member: Member,
    axis: Axis,
    active: tuple[int, ...],
    extras: list[Foundation | Temperature | Misfit],
) -> Element:
    field = axis.end.field
    moduli = foundation_moduli(axis, [e for e in extras if isinstance(e, Foundation)], member.name)
    if any(modulus.depends_on(axis.coordinate) for modulus in moduli.values()):
        raise NoClosedFormError(
            f"The shape of {member.name} has no closed form, because the modulus of its "
            "foundation varies.",
            member.name,
            advice="Approximate it with `em.ritz(structure)`, or get numbers from "
            "`em.fem.solve(structure, values)`.",
        )
    element = (
        ElementOnFoundation(member, axis, active, moduli)
        if moduli
        else Element(member, axis, active)
    )
    for extra in extras:
        if isinstance(extra, Misfit):
            length = element.integral(axis.speed, field.zero, axis.end)
            add_to(element.free_strains, {AXIAL: field(extra.elongation) / length})
        elif not isinstance(extra, Foundation):
            add_to(element.free_strains, _heat(member, axis, extra), field(extra.alpha))
    if axis.coupling and AXIAL in element.free_strains:
        add_to(element.free_strains, {BENDING_Z: element.free_strains[AXIAL]}, -axis.coupling)
    return element


def _heat(member: Member, axis: Axis, heat: Temperature) -> Row:
    field = axis.end.field
    x = axis.coordinate

    def strains() -> Row:
        return {AXIAL: field(heat.change), BENDING_Z: -field(heat.gradient)}

    (_, step, found), *others = by_stretches(strains, x, field.zero, axis.end)
    if others:
        raise ModelError(
            f"The temperature of {member.name} changes from one formula to another at {x} "
            f"= {excerpt(step)}.",
            advice="Put a node there and give each member its own temperature, or get numbers "
            "from `em.fem.solve(structure, values)`.",
        )
    return found
