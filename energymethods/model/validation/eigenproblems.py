"""What buckling and vibration need of a structure, so that every analysis asks the same."""

import math

import sympy

from energymethods.algebra.numeric.floating import Numbers
from energymethods.errors import ModelError, sentence, warn
from energymethods.model.geometry.centreline import Centreline
from energymethods.model.parts.records import Member
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_for_superposition, refuse_free
from energymethods.model.variants.copies import unloaded
from energymethods.model.variants.guides import unguided


def no_compression() -> ModelError:
    return ModelError(
        "No member that is free to deflect is in compression, so the structure cannot buckle.",
        advice='Add an axial load, such as `add_load("B", Fx="-P")`. If a member is in compression '
        "already, give a Ritz estimate more trial functions with `terms=`.",
    )


def no_mass() -> ModelError:
    return ModelError(
        "No mass is free to move, so the structure cannot vibrate.",
        advice='Give a member `mass="m"`, or put a mass on a free node with `add_mass`.',
    )


def for_buckling(structure: Structure, what: str = "a buckling analysis") -> CheckedStructure:
    """Check a structure for an analysis in which its axial forces work on its deflections."""
    structure = unguided(checked_for_superposition(structure, what))
    refuse_free(structure, what)
    if structure.is_spatial or not all(member.is_straight for member in structure.members.values()):
        raise ModelError(
            f"{sentence(what)} is only for plane structures of straight members.",
            advice="Model the plane in which the structure buckles, with short beams in place of "
            "a curved member.",
        )
    return structure


def for_second_order(structure: Structure) -> CheckedStructure:
    return for_buckling(structure, "a second-order analysis")


def for_vibration(structure: Structure, preload: bool = False) -> CheckedStructure:
    if reader("vibration").flag("preload", preload):
        structure = for_buckling(structure, "a vibration under preload")
    else:
        structure = unloaded(checked_for_superposition(structure, "a vibration analysis"))
    if any(member.kind == "beam" and member.EA for member in structure.members.values()):
        # A guide would change how the beam vibrates along its axis.
        structure = unguided(structure)
    if structure.free and structure.foundations:
        raise ModelError(
            "A structure on a foundation is not free.",
            advice="Leave `free=True` out, and support the directions that the foundation does "
            "not hold.",
        )
    if not structure.masses and all(member.mass is None for member in structure.members.values()):
        raise no_mass()
    return structure


def twisting_inertia(structure: Structure, member: Member) -> sympy.Expr | None:
    """Return a member's moment of inertia about its own axis, per unit length, if that is known.

    It is the mass times (Iy + Iz)/A, so it needs a section. It plays a part only in space.
    """
    section = member.section
    if not structure.is_spatial or member.kind == "bar" or member.mass is None or section is None:
        return None
    if None in (section.EA, section.EIy, section.EIz):
        return None
    return member.mass * (section.EIy + section.EIz) / section.EA


def warn_of_missing_twist(structure: Structure, number: Numbers, highest: float) -> None:
    """Warn if a member with no section could twist at a lower frequency than one that was found."""
    for name, member in structure.members.items() if structure.is_spatial else ():
        sizes = (member.mass, member.GJ, member.EA, member.EIy, member.EIz)
        if None in sizes or twisting_inertia(structure, member) is not None:
            continue
        line = Centreline(structure, member, number)
        mass, twisting, axial, about_y, about_z = (
            number.at(size, member.coordinate, line.end / 2) for size in sizes
        )
        length = line.end * line.at(line.end / 2).speed
        # This is the first twisting mode of the member alone, if it were held at one end.
        if (math.pi / (2 * length)) ** 2 * twisting * axial / (
            mass * (about_y + about_z)
        ) < highest:
            warn(
                f"The mass of {name} lies on its axis, so the modes in which it twists are "
                "left out. One of those may lie among the modes that were found.",
                advice="To include them, give the member a `section=`.",
            )
            return


def past_buckling(factor: float | None = None) -> ModelError:
    where = "" if factor is None else f" It buckles at {factor:.6g} times these loads."
    return ModelError(
        f"The loads reach or pass the buckling loads, so the structure has no stable state.{where}",
        advice="Lower the loads, or stiffen the structure.",
    )


def inertia_on_hinge(node: str) -> ModelError:
    return ModelError(
        f"Nothing turns the rotary inertia at {node}, because every member end there turns freely.",
        advice=f"Join one member rigidly to {node}, or leave `rotary=` out.",
    )
