"""The errors for what an analysis finds wrong with a structure.

The exact side and the finite elements both raise these, so that they say the same of the same
fault.
"""

from collections.abc import Mapping, Sequence

from energymethods.errors import (
    ConflictingConstraints,
    MechanismError,
    ModelError,
    NoRotation,
    NotDetermined,
    listing,
)
from energymethods.model.questions.question import Question
from energymethods.model.structure.structure import Structure


def free_motion(
    structure: Structure, moving: Mapping[str, Sequence[str]], is_critical: bool
) -> MechanismError:
    """Describe a mechanism from the components in which its nodes and released ends move.

    It `is_critical` if it has restraints enough, and only its geometry lets it move.
    """
    shifts = {
        n: [c for c in moving[n] if c.startswith("u")] for n in structure.nodes if n in moving
    }
    shifted = [node for node, components in shifts.items() if components]
    advice = ""
    if shifted:
        first = shifted[0]
        together = [n for n in shifted if shifts[n] == shifts[shifted[0]]]
        verb = "moves" if len(together) == 1 else "move"
        motion = f"{listing(together, 4)} {verb} in {listing(shifts[first])}"
        pivots = {
            name: member.end if member.start in shifted else member.start
            for name, member in structure.members.items()
            if (member.start in shifted) != (member.end in shifted)
        }
        if pivots and not structure.releases:
            about = listing(dict.fromkeys(pivots.values()), 4)
            motion += (
                f" while {listing(pivots, 4)} turn{'s' if len(pivots) == 1 else ''} about {about}"
            )
        hinged = {h.node for h in structure.hinges}.union(
            *(m.hinged for m in structure.members.values())
        )
        advice = f'Add a support, as in `add_support("{first}", {shifts[first][0]}=0)`'
        advice += ", or remove the hinge there." if first in hinged else "."
        if not any(first in (m.start, m.end) for m in structure.members.values()):
            advice = f"No member meets {first}. Connect that node, support it, or remove it."
    elif shifts:
        first = next(iter(shifts))
        motion = f"{listing(shifts, 4)} turn{'s' if len(shifts) == 1 else ''} freely"
        motion += f" in {listing(filter(None, moving[first]))}" if any(moving[first]) else ""
        advice = f"Add a support that holds the rotation of {first}."
    else:
        motion = f"{listing(moving)} moves between its released ends"
        advice = "Remove one of its releases."

    is_truss = all(member.kind == "bar" for member in structure.members.values())
    if is_critical and is_truss:
        advice += (
            " If the bars stiffen only as they turn, as bars in line do, use the "
            "large-displacement analysis: `em.large_displacements(structure)`, or "
            "`em.fem.solve(structure, values, large_displacements=True)`."
        )
    return MechanismError(
        f"The structure can move without straining: {motion}.", motion, advice=advice
    )


def _a_member_at(structure: Structure, node: str) -> tuple[str, str]:
    """Return a member that meets a node, and the position of that end of it."""
    meeting = [m for m in structure.members.values() if node in (m.start, m.end)]
    meeting.sort(key=lambda member: (member.kind == "bar", member.start != node))
    if not meeting:
        return "a member", "position"
    return meeting[0].name, "0" if meeting[0].start == node else "its length"


def couple_on_hinge(structure: Structure, node: str) -> ModelError:
    member, at = _a_member_at(structure, node)
    return ModelError(
        f"The joint {node} cannot carry a couple, because every member end there turns freely.",
        advice="Hold the rotation of the joint, or put the couple on the end of a beam, such as "
        f"{member} at {at}.",
    )


def rotation_of_hinge(structure: Structure, question: Question) -> ModelError:
    member, at = _a_member_at(structure, question.place)
    return NoRotation(
        f"{question}: The joint {question.place} has no rotation of its own, because every "
        "member end there turns freely.",
        advice="Ask for the rotation of a member's end, as in "
        f"{question.quantity.component}({member}, {at}).",
    )


def spinning_member(name: str) -> MechanismError:
    return MechanismError(
        f"{name} spins about its own axis under its couple, because both its ends twist freely.",
        advice='At one end, release only the bending moments, with `components=["My", "Mz"]` in '
        "`add_release`.",
    )


def stretched_rigid(members: Sequence[str]) -> ConflictingConstraints:
    return ConflictingConstraints(
        "A settlement, a temperature or a misfit would stretch, bend or twist "
        f"{listing(dict.fromkeys(members))}. A member is rigid where its rigidity is left out, so "
        "its force would be infinite.",
        advice=f"Give {members[0] if members else 'the member'} that rigidity, such as "
        '`EA="EA"`, or free a support.',
    )


def conflicting_supports(node: str) -> ConflictingConstraints:
    return ConflictingConstraints(
        f"The supports at {node} conflict, because they hold one direction at two "
        "different values.",
        advice="Keep only one of those supports.",
    )


def within_rounding(is_mechanism: bool) -> MechanismError | ModelError:

    if is_mechanism:
        return MechanismError(
            "To within the rounding of its coordinates, the structure can move without "
            "straining: its reactions meet in a point, or its hinges lie in line.",
            advice="Move a support or a hinge, or add a support.",
        )
    return ModelError(
        "Whether the members that do not stretch lock each other depends on the rounding "
        "of the coordinates.",
        advice='Give the members `EA=`, or give exact coordinates, such as "4*cos(25 deg)".',
    )


def unbalanced_loads() -> MechanismError:
    return MechanismError(
        "The loads on this free structure do not balance, so it would move off as a rigid body.",
        advice="Add the loads that balance them, or add supports and leave `free=True` out.",
    )


def changed_by_rigid_motion(question: object) -> NotDetermined:
    return NotDetermined(
        f"{question} changes if the free structure moves as a rigid body, so it has no "
        "single value.",
        advice='Ask for a relative displacement, such as "elongation(A, B)" or "rz(B) - rz(A)".',
    )


def turned_hinge(constraint: object, node: str) -> ModelError:
    return ModelError(
        f"The constraint {constraint} turns the joint {node}, where every member end turns freely.",
        advice=f"Constrain the displacements of {node} instead.",
    )


def repeated_constraint(constraint: object) -> ModelError:
    return ModelError(
        f"The constraint {constraint} holds only what the supports and the other "
        "constraints hold already.",
        advice="Leave that constraint out.",
    )
