"""Springs, foundations and masses whose size is zero or infinite."""

import sympy

from energymethods.model.parts.records import (
    MOTIONS,
    ONE,
    SPRINGS,
    ZERO,
    Constraint,
    ConstraintTerm,
    Support,
)
from energymethods.model.structure.structure import Structure


def resolve_limits(structure: Structure) -> None:
    """Change a structure so that each such part is what it amounts to: absent, or rigid."""
    for number, spring in enumerate(structure.springs):
        rigid = [index for index, size in spring.stiffnesses().items() if size is sympy.oo]
        for motion in (MOTIONS[index] for index in rigid):
            if spring.to is None:
                structure.supports.append(Support(spring.node, **{motion: ZERO}))
            else:
                terms = (
                    ConstraintTerm(ONE, spring.node, motion),
                    ConstraintTerm(-ONE, spring.to, motion),
                )
                structure.constraints.append(Constraint(terms, ZERO))
        if rigid:
            structure.springs[number] = spring._replace(**{SPRINGS[i]: ZERO for i in rigid})
    foundations = (
        each._replace(kx=each.kx or None, ky=each.ky or None) for each in structure.foundations
    )
    structure.foundations = [each for each in foundations if each.kx or each.ky]
    for name, member in structure.members.items():
        if member.mass is ZERO:
            structure.members[name] = member._replace(mass=None)
