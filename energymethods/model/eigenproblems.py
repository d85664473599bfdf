"""What buckling and vibration need of a structure, so that every analysis asks the same."""

from energymethods.errors import ModelError
from energymethods.model.arguments import reader
from energymethods.model.guides import unguided
from energymethods.model.structure import Structure
from energymethods.model.validation import linear_copy, refuse_free
from energymethods.model.variants import unloaded

NO_COMPRESSION = (
    "the loads compress nothing that is free to bow, so the structure does not buckle. Add a load "
    "that compresses a member; in a Ritz estimate, raise terms."
)
NO_MASS = "no mass is free to move. Give a member its mass=, or use add_mass."


def for_buckling(structure: Structure, what: str = "a buckling analysis") -> Structure:
    """Return a snapshot of a structure whose axial forces are to work as it bows."""
    structure = unguided(linear_copy(structure, what))
    refuse_free(structure, what)
    if structure.is_spatial or not all(member.is_straight for member in structure.members.values()):
        raise ModelError(
            f"{what} is for plane structures of straight members. Model the plane that buckles, "
            "with short beams in place of a curved member."
        )
    return structure


def for_second_order(structure: Structure) -> Structure:
    return for_buckling(structure, "a second-order analysis")


def for_vibration(structure: Structure, preload: bool = False) -> Structure:
    if reader("vibration").flag("preload", preload):
        structure = for_buckling(structure, "a vibration under preload")
    else:
        structure = unloaded(linear_copy(structure, "a vibration analysis"))
    if structure.free and structure.foundations:
        raise ModelError(
            "a structure on a foundation is not free. Leave free=True out, and support what the "
            "foundation does not hold."
        )
    if not structure.masses and all(member.mass is None for member in structure.members.values()):
        raise ModelError(NO_MASS)
    return structure


def past_buckling(factor: float | None = None) -> ModelError:
    where = "" if factor is None else f": it buckles at {factor:.6g} times these loads"
    return ModelError(
        f"the loads reach or pass those at which the structure buckles{where}, so it has no stable "
        "state. Lower the loads, or stiffen it."
    )


def inertia_on_hinge(node: str) -> ModelError:
    return ModelError(
        f"the rotary inertia at {node} has nothing to turn it, since every member end there turns "
        "freely. Join one member rigidly, or leave rotary= out."
    )
