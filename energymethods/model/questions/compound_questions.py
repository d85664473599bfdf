"""Questions that are linear combinations of basic questions: stresses, and changes of distance.

Each is a `Question` with `terms`. Every method and the finite elements answer the terms and add
them up, so a new question of this kind needs no mechanics of its own.
"""

import sympy

from energymethods.algebra.names import substituted
from energymethods.errors import ModelError, located
from energymethods.model.parts.records import FORCES, MOTIONS, Member
from energymethods.model.questions.question import (
    DISPLACEMENT,
    FORCE,
    Quantity,
    Question,
    components,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.structure.thick_arcs import inward, radius_of
from energymethods.sections.peaks import SectionGeometry

ELONGATION = "elongation"
STRESSES = {
    "sigma": ("N", "mean normal stress"),
    "sigma_top": ("N", "normal stress on the local +y face"),
    "sigma_bottom": ("N", "normal stress on the local -y face"),
    "tau_V": ("Vy", "greatest transverse shear stress"),
    "tau_T": ("T", "greatest torsional shear stress"),
}
"""Each stress, with the internal force that it needs and its name in words."""


def stresses_of(structure: Structure) -> list[str]:
    active = components(structure, FORCE).values()
    return [name for name, (force, _) in STRESSES.items() if FORCES.index(force) in active]


def stress(structure: Structure, asked: Quantity) -> Question:
    member = structure.members[asked.place]
    if member.section is None:
        raise ModelError(
            f"{asked}: A stress needs the section of the member.",
            advice=f"Give {member.name} one with `section=`.",
        )
    try:
        factors = _per_unit_force(
            structure, member, asked.component, SectionGeometry(member.section)
        )
    except ModelError as error:
        raise located(error, str(asked)) from None
    names = {index: name for name, index in components(structure, FORCE).items()}
    terms = []
    for force, factor in factors.items():
        index = FORCES.index(force)
        question = Question(Quantity(names[index], asked.place, asked.at), FORCE, index, True)
        terms.append((substituted(factor, structure.symbols), question))
    return Question(asked, FORCE, terms[0][1].index, True, tuple(terms))


def _per_unit_force(
    structure: Structure, member: Member, component: str, profile: SectionGeometry
) -> dict[str, sympy.Expr]:
    """Return the stress that a unit of each internal force causes: N/A - M y/I, VQ/It or T r/J."""
    if component == "tau_V":
        return {"Vy": profile.under_shear()}
    if component == "tau_T":
        return {"T": profile.under_torque()}
    area = profile.area()
    if component == "sigma" or member.kind == "bar":
        return {"N": 1 / area}
    y = profile.face(1 if component == "sigma_top" else -1)
    if not member.thick:
        return {"N": 1 / area, "Mz": -y / profile.inertia()}
    # Winkler's formula for a curved bar: sigma = M (r - r_n)/(A e r), with e = R - r_n.
    radius = radius_of(structure.nodes, member)
    side = inward(member)
    neutral = profile.neutral_radius(radius, side)
    fibre = radius - side * y
    return {"N": 1 / area, "Mz": side * (fibre - neutral) / (area * (radius - neutral) * fibre)}


def elongation(structure: Structure, first: str, second: str) -> Question:
    """Return the change of distance between two nodes, as their displacements along the chord."""
    asked = Quantity(ELONGATION, f"{first}, {second}")
    start, end = (sympy.Matrix(structure.nodes[name].position) for name in (first, second))
    chord = substituted(end - start, structure.symbols)
    moving = [axis for axis in components(structure, DISPLACEMENT).values() if axis < 3]
    if chord.is_zero_matrix or not moving:
        raise ModelError(
            f"{asked}: There is no line between the two nodes to measure along.",
            advice="Ask for a difference of displacements, such as "
            f'"{next(iter(components(structure, DISPLACEMENT)))}({second}) - ...".',
        )
    length = sympy.sqrt(sympy.factor(chord.dot(chord)))
    terms = tuple(
        (sense * chord[i] / length, Question(Quantity(MOTIONS[i], node), DISPLACEMENT, i, False))
        for node, sense in ((second, 1), (first, -1))
        for i in moving
        if chord[i] != 0
    )
    distances = ((sympy.S.One, first, second),)
    return Question(asked, DISPLACEMENT, terms[0][1].index, False, terms, distances=distances)
