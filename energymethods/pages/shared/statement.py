"""States a structure as a textbook's problem does, and the assumptions that its solution uses."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from itertools import pairwise

import sympy

from energymethods.algebra.names import positive_symbol, substituted
from energymethods.algebra.presented import equals
from energymethods.algebra.unevaluated import unexpanded
from energymethods.algebra.units.dimensions import FORCE, LENGTH, MASS, MOMENT, NUMBER, STRESS
from energymethods.drawing.free_bodies import has_dashed_sides
from energymethods.drawing.quantities import as_given, in_model_units
from energymethods.drawing.sketch import length_of
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z, SHEAR_Y
from energymethods.model.parts.extents import extent
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import (
    FORCES,
    GUIDE,
    IN_TORSION,
    MOTIONS,
    RIGIDITY_OF,
    SPRINGS,
    Member,
    Support,
)
from energymethods.model.questions.question import supported_nodes
from energymethods.model.structure.description import active_components, register_of
from energymethods.model.structure.structure import Structure
from energymethods.pages.shared import stated_loads
from energymethods.pages.shared.wording import axis_directions, is_or_are
from energymethods.pages.text import forces as forces_text
from energymethods.pages.text import problems as text
from energymethods.report.content.steps import Prose, listed, paragraph, prose
from energymethods.sections.section import Section

_MOST_JOINTS = 12
_RIGIDITIES = {
    "EIz": FORCE * LENGTH**2,
    "EIy": FORCE * LENGTH**2,
    "EA": FORCE,
    "GAs": FORCE,
    "GJ": FORCE * LENGTH**2,
}


def problem(structure: Structure) -> Prose:
    kind = kind_of(structure)
    given = (
        text.GIVEN_THAT(relations=listed(structure.assumptions)) if structure.assumptions else ()
    )
    return paragraph(
        _geometry(structure, kind),
        *_supports(structure),
        *_members(structure, kind),
        *_joints(structure),
        *_rigidities(structure),
        *_masses(structure),
        *stated_loads.actions(structure, kind),
        given,
    )


def _chain(structure: Structure) -> list[str]:
    """Return the nodes of a structure that is one straight line of members, in their order."""
    members = list(structure.members.values())
    nodes = structure.nodes
    is_joined = all(first.end == second.start for first, second in pairwise(members))
    if not members or not is_joined or len(nodes) != len(members) + 1:
        return []
    moving = [
        axis for axis in range(3) if len({node.position[axis] for node in nodes.values()}) > 1
    ]
    is_straight = all(member.is_straight for member in members) and len(moving) == 1
    return [members[0].start, *(member.end for member in members)] if is_straight else []


def kind_of(structure: Structure) -> str:
    kinds = {member.kind for member in structure.members.values()}
    if chain := _chain(structure):
        is_upright = structure.nodes[chain[0]].y != structure.nodes[chain[-1]].y
        return (
            "bar"
            if kinds == {"bar"}
            else "shaft"
            if kinds == {"shaft"}
            else "column"
            if is_upright
            else "beam"
        )
    if kinds and kinds <= {"arc", "parabola"}:
        if len(structure.members) == len(structure.nodes):
            return "ring"
        return "arch" if len(supported_nodes(structure)) > 1 else "curved bar"
    return "truss" if kinds == {"bar"} else "frame" if kinds == {"beam"} else "structure"


def length_of_member(structure: Structure, member: Member) -> Prose:
    return as_given(
        structure, substituted(extent(structure.nodes, member), structure.symbols), LENGTH
    )


def _geometry(structure: Structure, kind: str) -> Prose:
    if len(structure.nodes) > _MOST_JOINTS:
        return text.AS_SHOWN(kind=kind)
    if chain := _chain(structure):
        members = list(structure.members.values())
        lengths = [
            prose("{} = {}", each.name, length_of_member(structure, each)) for each in members
        ]
        size = text.LENGTHS(lengths=listed(lengths))
        if len(members) == 1:
            size = text.ONE_LENGTH(length=length_of_member(structure, members[0]))
        name = (
            "".join(chain) if all(len(node) == 1 for node in chain) else f"{chain[0]}–{chain[-1]}"
        )
        return text.STRAIGHT(kind=kind, name=name, lengths=size)
    joints = []
    for name, node in structure.nodes.items():
        place = (
            substituted(each, structure.symbols)
            for each in node.position[: 2 + structure.is_spatial]
        )
        joints.append(prose("{} {}", name, sympy.Tuple(*place)))
    units = register_of(structure).units
    return text.WITH_JOINTS(
        kind=kind, joints=listed(joints), unit=text.IN_UNIT(unit=units.length) if units else ""
    )


def _members(structure: Structure, kind: str) -> Iterator[Prose]:
    groups = defaultdict[str, list[str]](list)
    radii = defaultdict[sympy.Expr, list[str]](list)
    for name, member in structure.members.items():
        if (
            member.only
            or member.is_rigid
            or (member.kind == "bar" and kind not in ("truss", "bar"))
        ):
            groups[member.only or ("rigid" if member.is_rigid else "bar")].append(name)
        if member.center is not None:
            spoke = sympy.Matrix(structure.nodes[member.start].position) - sympy.Matrix(
                member.center
            )
            radii[length_of(substituted(spoke, structure.symbols))].append(name)
        if member.rise is not None:
            span, rise = (
                substituted(each, structure.symbols)
                for each in (extent(structure.nodes, member), member.rise)
            )
            x = positive_symbol("x")
            height = unexpanded(4 * rise / span**2, x, span - x)
            yield text.PARABOLA(
                member=name, rise=as_given(structure, member.rise, LENGTH), x=x, height=height
            )
        if member.secant:
            yield text.SECANT(member=name)
    for radius, names in radii.items():
        yield text.ARC(
            members=listed(names),
            are=is_or_are(len(names)),
            radius=as_given(structure, radius, LENGTH),
        )
    for own, names in groups.items():
        yield text.MEMBERS_OF_KIND(
            members=listed(names),
            are=is_or_are(len(names)),
            kind=text.KINDS_OF_MEMBER[own][len(names) > 1],
        )


def _supports(structure: Structure) -> Iterator[Prose]:
    supports = [each for each in structure.supports if each.kind != GUIDE]
    usual = defaultdict[str, list[str]](list)
    others = []
    for support in supports:
        held = support.restraints(structure.is_spatial)
        if support.normal is not None:
            normal = sympy.Tuple(*support.normal[: 2 + structure.is_spatial])
            others.append(text.SLOPING_ROLLER(node=support.node, normal=normal))
        elif support.kind and len(held) == len(
            Support(support.node, support.kind).restraints(structure.is_spatial)
        ):
            usual[support.kind].append(support.node)
        else:
            motions = (text.MOTIONS[each.direction.index(1) + 3 * each.turns] for each in held)
            others.append(text.HELD(motions=listed(list(motions)), node=support.node))
    phrases = [
        text.SUPPORTS["rollers" if kind == "roller" and len(nodes) > 1 else kind](
            nodes=listed(nodes)
        )
        for kind, nodes in usual.items()
    ]
    if phrases or others:
        yield text.SUPPORTED(supports=listed([*phrases, *others]))
    for support in supports:
        yield from _movements(structure, support)


def _movements(structure: Structure, support: Support) -> Iterator[Prose]:
    if support.gap is not None:
        gap = as_given(structure, support.gap, LENGTH)
        yield (
            text.NO_GAP(node=support.node)
            if support.gap == 0
            else text.GAP(node=support.node, gap=gap)
        )
    for index, name in enumerate((*MOTIONS, "settlement")):
        if (value := getattr(support, name)) not in (None, 0):
            is_negative = value.could_extract_minus_sign()
            turns = name[0] == "r"
            size = as_given(
                structure, -value if is_negative else value, NUMBER if turns else LENGTH
            )
            direction = axis_directions(structure, 1 if name == "settlement" else index)[
                is_negative
            ]
            yield text.SUPPORT_MOVES(
                node=support.node,
                moves="turns" if turns else "moves",
                size=size,
                direction=direction,
            )


def _joints(structure: Structure) -> Iterator[Prose]:
    if structure.hinges:
        yield text.HINGES(nodes=listed([hinge.node for hinge in structure.hinges]))
    hinged = [(m.name, node, ("Mz",)) for m in structure.members.values() for node in m.hinged]
    for member, node, components in (*hinged, *structure.releases):
        names = dict.fromkeys(forces_text.FORCE_NAMES[FORCES.index(each)] for each in components)
        yield text.RELEASE(member=member, node=node, forces=" or ".join(names))
    for member, node, *springs in structure.end_springs:
        for k in dict.fromkeys(filter(None, springs)):
            yield text.END_SPRING(member=member, node=node, k=as_given(structure, k, MOMENT))
    for spring in structure.springs:
        for index, k in spring.stiffnesses().items():
            kind = text.SPRING_KINDS[index]
            if isinstance(k, Law):
                yield text.NONLINEAR_SPRING(kind=kind, node=spring.node)
                continue
            size = as_given(structure, k, MOMENT if SPRINGS[index][1] == "r" else FORCE / LENGTH)
            sentence = text.GROUND_SPRING if spring.to is None else text.SPRING
            yield sentence(kind=kind, k=size, node=spring.node, other=spring.to or "")
    for member, *moduli in structure.foundations:
        yield text.FOUNDATION(
            member=member,
            k=listed([as_given(structure, k, STRESS) for k in moduli if k is not None]),
        )
    for each in structure.constraints:
        yield text.CONSTRAINT(constraint=str(each), value=as_given(structure, each.value, None))


def _subject(structure: Structure, names: list[str]) -> dict[str, Prose | str]:
    if len(names) == len(structure.members) > 1:
        return {"members": text.EVERY_MEMBER, "have": "has"}
    return {"members": listed(names), "have": "has" if len(names) == 1 else "have"}


def _rigidities(structure: Structure) -> Iterator[Prose]:
    quoted = set[Prose]()
    groups = defaultdict[Hashable, list[Member]](list)
    for member in structure.members.values():
        groups[tuple(member.rigidities().items()), member.section].append(member)
    for members in groups.values() if len(groups) <= _MOST_JOINTS else ():
        member = members[0]
        stated = list(_rigidities_of(structure, member))
        subject = _subject(structure, [each.name for each in members])
        if member.section is not None and member.section.shape in text.SHAPES:
            yield text.SECTION(
                **subject,
                shape=text.SHAPES[member.section.shape],
                sizes=_sizes(structure, member.section),
                formulas=() if (words := _section_formulas(member)) in quoted else words,
                rigidities=listed(stated),
            )
            quoted.add(words)
        elif member.section is not None and stated:
            yield text.CUSTOM_SECTION(
                **subject, sizes=_sizes(structure, member.section), rigidities=listed(stated)
            )
        elif stated:
            yield text.RIGIDITIES(**subject, rigidities=listed(stated))


def _sizes(structure: Structure, section: Section) -> Prose:
    dimensions = {"E": STRESS, "G": STRESS, "A": LENGTH**2, "As": LENGTH**2}
    dimensions |= dict.fromkeys(("I", "Iy", "Iz", "J"), LENGTH**4)
    sizes = [
        text.SIZE(
            name=text.SIZE_NAMES.get(name, name.replace("_", " ")),
            size=as_given(structure, size, dimensions.get(name, LENGTH)),
        )
        for name, size in section.arguments
        if isinstance(size, sympy.Expr) and name != "nu"
    ]
    return listed(sizes, 40)


def _section_formulas(member: Member) -> Prose:
    """Quote the second moment that a rectangle or a circle needs, in words that clash
    with no symbol.
    """
    assert member.section is not None
    is_twisted = member.kind == "shaft"
    words = (
        None
        if member.kind == "bar"
        else text.SECOND_MOMENTS.get((member.section.shape, is_twisted))
    )
    return text.SECTION_FORMULAS(formulas=words) if words else ()


def _rigidities_of(structure: Structure, member: Member) -> Iterator[Prose]:
    active = active_components(structure)
    used = {RIGIDITY_OF[FORCES[index]] for index in active if member.kind != "bar" or not index}
    for name, dimension in _RIGIDITIES.items():
        value = getattr(member, name)
        is_only_ei = "EIy" not in used or member.EIy == member.EIz
        if (
            name not in used
            or value is None
            or isinstance(value, Law)
            or (name == "EIy" and is_only_ei)
        ):
            continue
        words = text.RIGIDITY_NAMES[name[:2] if is_only_ei and name == "EIz" else name]
        given = as_given(structure, value, dimension)
        units = register_of(structure).units
        if units and value.is_number:
            plain = in_model_units(structure, value, dimension)
            is_same = "".join(str(given[0]).split()) == "".join(str(plain[0]).split())
            given = plain if is_same else prose("{} = {}", given, plain)
        values = {getattr(each, name) for each in structure.members.values()} - {None}
        if value.is_number and len(values) == 1:  # so that the symbol has only one meaning
            letters = "EI" if is_only_ei and name == "EIz" else name.replace("EI", "EI_")
            given = prose("{} = {}", sympy.Symbol(letters), given)
        yield prose("the {} {}", words, given)


def _masses(structure: Structure) -> Iterator[Prose]:
    groups = defaultdict[sympy.Expr, list[str]](list)
    for name, member in structure.members.items():
        if member.mass is not None:
            groups[member.mass].append(name)
    for mass, names in groups.items():
        yield text.MASS_PER_LENGTH(
            **_subject(structure, names), mass=as_given(structure, mass, MASS / LENGTH)
        )
    for point in structure.masses:
        sentence = text.POINT_MASS if point.rotary is None else text.ROTARY_MASS
        inertia = as_given(structure, point.rotary_inertias()[2], MASS * LENGTH**2)
        yield sentence(mass=as_given(structure, point.mass, MASS), node=point.node, inertia=inertia)


def assumptions(structure: Structure, forces: Collection[int]) -> Iterator[Prose]:
    """Yield the strains that are counted, and the signs of those `forces` that a page uses."""
    active = active_components(structure)
    beams = [
        each for each in structure.members.values() if each.kind != "bar" and not each.is_rigid
    ]
    counted = {FORCES.index(force) for member in beams for force in member.rigidities()}
    strains = [
        text.STRAINS[index] for index in (5, 3, 0, 1) if index in counted and index in active
    ]
    if 0 < len(strains) < len(text.STRAINS.keys() & active):
        has_bars = any(member.kind == "bar" for member in structure.members.values())
        yield text.CONSIDERED(
            strains=listed(strains),
            are=is_or_are(len(strains)),
            where=text.IN_THE_BEAMS if has_bars else "",
        )
    if thick := [member.name for member in beams if member.thick]:
        star, force, moment, radius, e, rigidity = sympy.symbols("Nstar N M R e EA")
        yield text.WINKLER(
            members=listed(thick),
            star=equals(star, force + moment / radius),
            M=moment,
            R=radius,
            e=e,
            rigidity=rigidity * radius**2 * e / (radius - e),
        )
    if structure.free:
        yield text.BALANCED()
    if active == IN_TORSION:
        yield text.RIGHT_HAND_RULE()
    elif structure.is_spatial and beams:
        yield text.IN_SPACE()
    elif BENDING_Z in forces:
        yield text.DASHED_SIDE() if has_dashed_sides(structure) else text.SAGGING()
    if AXIAL in forces:
        yield text.TENSION()
    if SHEAR_Y in forces and not structure.is_spatial:
        yield text.SHEAR()
    if units := register_of(structure).units:
        yield text.UNITS(force=units.force, length=units.length)
