"""The assumptions and the signs that open a structure's derivation: only those that it needs."""

from collections.abc import Iterator, Mapping

import sympy

from energymethods.algebra.names import positive_symbol
from energymethods.errors import listing
from energymethods.model.parts.records import GUIDE, IN_TORSION
from energymethods.model.structure.description import active_components, register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import has_decimals
from energymethods.report.content.steps import Prose, listed, prose

_NEGLECTED = {
    0: ("EA", "axial"),
    1: ("GAs", "shear"),
    3: ("GJ", "torsional"),
    5: ("EIz", "bending"),
}


def assumptions(
    structure: Structure, symbols: Mapping[str, sympy.Expr], backwards: Mapping[str, sympy.Symbol]
) -> tuple[Prose, ...]:
    found = [prose("The material is elastic and displacements are small."), *_strains(structure)]
    if units := register_of(structure).units:
        found.append(prose("Numbers are in {} and {}.", units.force, units.length))
    if structure.assumptions:
        found.append(prose("It is given that {}.", listed(structure.assumptions)))
    if structure.free:
        found.append(prose("The loads balance, so holding the structure changes no force."))
    if any(support.kind == GUIDE for support in structure.supports):
        found.append(prose("Everything moves along one axis."))
    if has_decimals(structure):
        found.append(prose("The working is exact, but long numbers are shown to six digits."))
    found += [*_signs(structure), *_coordinates(structure, symbols)]
    if backwards:
        ends = listing(f"{structure.members[name].end} on {name}" for name in backwards)
        found.append(
            prose(
                "To shorten the working, {} runs back from {}.",
                next(iter(backwards.values())),
                ends,
            )
        )
    return tuple(found)


def _strains(structure: Structure) -> Iterator[Prose]:
    members = structure.members.values()
    if rigid := [member.name for member in members if member.is_rigid]:
        yield prose("{} {} rigid.", listing(rigid), "is" if len(rigid) == 1 else "are")
    beams = [member for member in members if member.kind != "bar" and not member.is_rigid]
    neglected: dict[str, list[str]] = {}
    for index in sorted(_NEGLECTED.keys() & active_components(structure)):
        rigidity, strain = _NEGLECTED[index]
        if stiff := [member.name for member in beams if getattr(member, rigidity) is None]:
            where = "" if len(beams) == len(members) else " in the beams"
            where = f" in {listing(stiff)}" if len(stiff) < len(beams) or rigid else where
            neglected.setdefault(where, []).append(strain)
    for where, strains in neglected.items():
        verb = "strain is" if len(strains) == 1 else "strains are"
        yield prose("{} {} neglected{}.", listing(strains).capitalize(), verb, where)
    if thick := [member.name for member in members if member.thick]:
        star, force, moment, radius = sympy.symbols("Nstar N M R")
        yield prose(
            "For {}, Winkler's energy is written as a sum of squares: in {}, which is {} plus {} "
            "for a moment that stretches the outer face, and in {}, whose rigidity is {}. Here {} "
            "is the radius of the centroid, and {} its distance from the neutral axis.",
            *(listing(thick), star, force, moment / radius, moment),
            sympy.Symbol("EA") * radius**2 * sympy.Symbol("e") / (radius - sympy.Symbol("e")),
            *(radius, sympy.Symbol("e")),
        )


def _signs(structure: Structure) -> Iterator[Prose]:
    if active_components(structure) == IN_TORSION:
        yield prose("Torques and angles of twist are positive by the right-hand rule about x.")
        return
    axes = "to the right, upwards and anticlockwise"
    about = ""
    side = (
        "on the right of someone who walks from its start to its end (the underside, from left to "
        "right)"
    )
    if structure.is_spatial:
        axes = "along the right-handed axes"
        about = " about local z"
        side = "on its local -y side"
    yield prose("Loads, reactions and displacements are positive {}.", axes)
    yield prose("An axial force is positive in tension.")
    if any(member.kind != "bar" for member in structure.members.values()):
        yield prose("A bending moment{} is positive when it stretches a member {}.", about, side)
        yield prose("A shear force is the slope of the moment.")


def _coordinates(structure: Structure, symbols: Mapping[str, sympy.Expr]) -> Iterator[Prose]:
    for name, what in (("x", "distance"), ("theta", "angle")):
        own = [member for member in structure.members.values() if member.coordinate == name]
        is_used = structure.line_loads or name in symbols or any(m.kind != "bar" for m in own)
        if not own or not is_used:
            continue
        starts = listing(f"{member.start} on {member.name}" for member in own)
        if [member.kind for member in own] == ["parabola"]:
            what = "horizontal distance"
        yield prose(
            "The coordinate {} is the {} from {}.",
            symbols.get(name, positive_symbol(name)),
            what,
            starts if len(own) < 5 else "a member's start node",
        )
