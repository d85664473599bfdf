"""Checks a whole structure before an analysis, and makes the `CheckedStructure` for it.

The `add_` calls check each argument. The checks here need the whole model, such as whether a load
lies out of the plane of a plane structure.
"""

from collections import defaultdict
from collections.abc import Iterator

import sympy

from energymethods.algebra.names import names_in
from energymethods.errors import ModelError, excerpt, listing, sentence, warn
from energymethods.model.geometry.unjoined_nodes import unjoined_nodes
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import (
    FORCES,
    IN_TORSION,
    MOTIONS,
    REACTIONS,
    SPRINGS,
    together,
)
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.checked import (
    CheckedStructure,
    frozen,
)
from energymethods.model.structure.description import active_components
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import with_basic_loads
from energymethods.model.variants.guides import guided
from energymethods.model.variants.limiting_parts import resolve_limits
from energymethods.model.variants.values import check_tapered_sections
from energymethods.sections.section import has_estimated_gj


def checked_copy(structure: Structure) -> CheckedStructure:
    """Check a complete structure, and return a frozen copy with only basic loads in it."""
    if not isinstance(structure, Structure):
        raise ModelError(
            f"{excerpt(repr(structure))} is not a Structure.",
            advice="Build one with `em.Structure()`, or read one with `em.read_model(path)`.",
        )
    if not structure.members and not structure.springs:
        raise ModelError(
            "The structure has no members.", advice="Add a member with `add_beam` or `add_bar`."
        )
    was_checked = isinstance(structure, CheckedStructure)
    structure = with_basic_loads(structure.copy())
    resolve_limits(structure)
    structure = guided(structure)
    if active_components(structure) == IN_TORSION and (faults := list(_not_torsion(structure))):
        raise ModelError(
            f"A line of shafts carries only torsion, and so cannot have {listing(faults)}.",
            advice="For bending or stretching, use `add_beam` with `GJ=`, and give a node a z "
            "coordinate.",
        )
    faults = [] if structure.is_spatial else list(_out_of_plane(structure))
    if faults:
        raise ModelError(
            "\n".join(f"{each} lies out of the plane of the structure." for each in faults[:10]),
            advice="Leave it out, or give a node a z coordinate to make the structure spatial. "
            "For torsion alone, use `add_shaft`.",
        )
    if not was_checked:
        check_tapered_sections(structure, {})
        _warn_of_likely_slips(structure)
    return frozen(structure)


def _warn_of_likely_slips(structure: Structure) -> None:
    for first, second in likely_products(structure):
        warn(
            f"{first}{second} is read as one symbol, though {first} and {second} are symbols too.",
            advice=f"For their product write {first}*{second}.",
        )
    for node, member in unjoined_nodes(structure)[:10]:
        warn(
            f"{node} lies on {member.name}, but is not joined to it, because a member is "
            "joined only at its ends.",
            advice=f"To join it, replace {member.name} by two members, from {member.start} to "
            f"{node} and from {node} to {member.end}.",
        )
    for name, member in structure.members.items() if structure.is_spatial else ():
        if member.section and member.GJ == member.section.GJ and has_estimated_gj(member.section):
            warn(
                f"The sides of the rectangle of {name} change their ratio along the "
                "member, so its GJ is only a lower bound, which may be 17% too low.",
                advice=f"If the twist of {name} matters, give it `GJ=`.",
            )


def checked_for_superposition(structure: Structure, what: str) -> CheckedStructure:
    """Check a structure for an analysis that rests on superposition. `what` names the analysis."""
    structure = checked_copy(structure)
    if nonlinear_parts(structure):
        raise no_superposition(structure, what)
    refuse_one_way_parts(structure, what)
    return structure


def no_superposition(structure: Structure, what: str) -> ModelError:
    return ModelError(
        f"{sentence(what)} rests on superposition, which the nonlinear law of "
        f"{nonlinear_parts(structure)[0]} does not allow.",
        advice='Use `em.solve(structure)`, or derive the answer with `method="castigliano1"` or '
        '`method="castigliano2"`.',
    )


def one_way_parts(structure: Structure) -> list[str]:
    """Name the bars that go slack, and the supports that only push."""
    bars = [f"the slack bar {name}" for name, member in structure.members.items() if member.only]
    return bars + [f"the gap at {each.node}" for each in structure.supports if each.gap is not None]


def refuse_one_way_parts(structure: Structure, what: str) -> None:
    if found := one_way_parts(structure):
        raise ModelError(
            f"{sentence(what)} rests on superposition, which {found[0]} does not allow.",
            advice="Find with `em.solve(structure)` which parts act, and model only those.",
        )


def kinematics_for(structure: Structure, given: bool | str) -> str:
    """Check that a structure can be analysed for large displacements, and return the kinematics."""
    refuse_one_way_parts(structure, "the analysis of large displacements")
    refuse_free(structure, "the analysis of large displacements")
    read = reader("large displacements")
    inside = [
        q.on
        for q in together(structure.loads, structure.line_loads, structure.foundations)
        if q.on in structure.members
    ]
    if structure.constraints:
        raise read.fault(
            "A linear constraint holds only for small displacements.",
            advice="Use a stiff bar instead.",
        )
    if beams := [name for name, member in structure.members.items() if member.kind != "bar"]:
        raise read.fault(
            f"This analysis is for trusses, and {beams[0]} is not a bar.",
            advice="For a frame, use `em.buckling(structure)`, or `second_order=True`.",
        )
    if rigid := [name for name, member in structure.members.items() if member.EA is None]:
        raise read.fault(
            f"This analysis needs the EA of {rigid[0]}.", advice=f"Give {rigid[0]} a large EA."
        )
    if any(names_in(heat.change) & {"x"} for heat in structure.temperatures):
        raise read.fault(
            "This analysis takes one temperature for a whole bar.",
            advice="Give the mean temperature of each bar.",
        )
    if inside:
        raise read.fault(
            "This analysis is for loads on joints.",
            advice=f"Move the load along {inside[0]} to the ends of that bar.",
        )
    return (
        "exact"
        if given is True
        else read.choice("kinematics", given, ("exact", "moderate", "shallow"))
    )


def refuse_free(structure: Structure, what: str) -> None:
    if structure.free:
        raise ModelError(
            f"{sentence(what)} needs supports.", advice="Add supports, and leave `free=True` out."
        )


def _given(part: object, names: tuple[str, ...], absent: object) -> list[str]:
    return [name for name in names if getattr(part, name, absent) != absent]


def _not_torsion(structure: Structure) -> Iterator[str]:
    for load in together(structure.loads, structure.line_loads, structure.temperatures):
        names = (*REACTIONS[:3], *REACTIONS[4:], "qx", "qy", "qz", "my", "mz", "alpha")
        yield from (f"{name} on {load.on}" for name in _given(load, names, 0))
    for spring in together(structure.springs, structure.end_springs):
        others = _given(spring, (*SPRINGS[:3], *SPRINGS[4:]), None)
        yield from (f"{name} at {spring.node}" for name in others)
    for each in structure.supports:
        moved = [n for n in _given(each, (*MOTIONS[:3], *MOTIONS[4:]), None) if getattr(each, n)]
        yield from (f"{name} at {each.node}" for name in moved + _given(each, ("gap",), None))
    yield from _tied(structure, (*MOTIONS[:3], *MOTIONS[4:]))
    yield from (f"the misfit of {each.on}" for each in structure.misfits)
    yield from (f"the foundation of {each.on}" for each in structure.foundations)


def _tied(structure: Structure, motions: tuple[str, ...]) -> Iterator[str]:
    terms = (term for constraint in structure.constraints for term in constraint.terms)
    return (f"{motion}({node}) in a constraint" for _, node, motion in terms if motion in motions)


def _out_of_plane(structure: Structure) -> Iterator[str]:
    yield from _tied(structure, MOTIONS[2:5])

    for support in structure.supports:
        tilted = ["normal"] if support.normal and support.normal[2] != 0 else []
        for name in _given(support, MOTIONS[2:5], None) + tilted:
            yield f"{name} of the support at {support.node}"
    for spring in together(structure.springs, structure.end_springs):
        yield from (
            f"{k} of the spring at {spring.node}" for k in _given(spring, SPRINGS[2:5], None)
        )
    for load in structure.loads:
        yield from (f"{name} of the load on {load.on}" for name in _given(load, REACTIONS[2:5], 0))
    for spread in structure.line_loads:
        names = _given(spread, ("qz", "mx", "my"), 0)
        yield from (f"{name} of the load on {spread.on}" for name in names)
    for release in structure.releases:
        yield from (f"{f} released on {release.on}" for f in release.components if f in FORCES[2:5])
    for member in (m for m in structure.members.values() if m.center or m.up or m.normal):
        tilted = ["center"] if member.center and member.center[2] != 0 else []
        for name in _given(member, ("up", "normal"), None) + tilted:
            yield f"{name} of {member.name}"


def likely_products(structure: Structure) -> list[tuple[str, str]]:
    """Return the two halves of each symbol such as qL, whose halves are both symbols too."""
    names = set(structure.symbols)
    return [
        (name[:cut], name[cut:])
        for name in sorted(names)
        for cut in range(1, min(len(name), 20))
        if name[:cut] in names and name[cut:] in names | {"x"}
    ]


def nonlinear_parts(structure: Structure) -> list[str]:
    """Name the members and springs that follow a nonlinear law."""
    members = structure.members.values()
    return [m.name for m in members if isinstance(m.EA, Law) or isinstance(m.EIz, Law)] + [
        f"the spring at {spring.node}"
        for spring in structure.springs
        if any(isinstance(stiffness, Law) for stiffness in spring)
    ]


def end_joints(structure: Structure) -> dict[tuple[str, str], dict[str, list[sympy.Expr]]]:
    """Return the member ends that are not joined rigidly, by the member and the node.

    Each has the internal forces that it does not pass on rigidly, with the springs that pass each
    force on instead. A force with no spring is released.
    """
    joints: dict[tuple[str, str], dict[str, list[sympy.Expr]]] = defaultdict(dict)
    hinges = {hinge.node for hinge in structure.hinges}
    active = [FORCES[index] for index in active_components(structure)]
    moments = [force for force in FORCES[3:] if force in active]
    for member in structure.members.values():
        if member.kind != "bar" and (hinges or member.hinged):
            for node in (member.start, member.end):
                if node in hinges or node in member.hinged:
                    joints[member.name, node] |= {moment: [] for moment in moments}
    for release in structure.releases:
        joints[release.on, release.node] |= {
            force: [] for force in release.components if force in active
        }
    for spring in structure.end_springs:
        for force, stiffness in zip(FORCES[3:], spring[2:], strict=True):
            if stiffness is not None:
                springs = joints[spring.on, spring.node].setdefault(force, [])
                springs += [] if stiffness == 0 else [stiffness]
    return {
        end: yielding
        for end, joint in joints.items()
        if (yielding := {force: own for force, own in joint.items() if sympy.oo not in own})
    }
