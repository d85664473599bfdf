"""One-way parts: bars that go slack, and supports that only push.

Once it is known which bars are slack and which gaps are open, an ordinary linear structure is left.
"""

from collections.abc import Collection, Mapping

import sympy

from energymethods.errors import MechanismError, ModelError, sentence
from energymethods.model.parts.records import AXES, Misfit, Support, together
from energymethods.model.structure.checked import (
    AnyStructure,
    variant_of,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import nonlinear_parts, one_way_parts


def check_one_way_parts(structure: Structure) -> None:
    if laws := nonlinear_parts(structure):
        raise ModelError(
            f"{sentence(one_way_parts(structure)[0])} and the nonlinear law of {laws[0]} "
            "cannot be analysed together.",
            advice="Leave one of them out.",
        )
    for load in together(structure.loads, structure.line_loads, structure.foundations):
        if load.on in structure.members and structure.members[load.on].only:
            raise ModelError(
                f"{load.on} may go slack, so it cannot carry a load or a foundation along "
                "its length.",
                advice=f"Move the load to the ends of {load.on}.",
            )


def no_state(structure: Structure) -> MechanismError:
    return MechanismError(
        f"No state holds these loads. With {', '.join(one_way_parts(structure)[:4])} "
        "acting only one way, the structure lifts off or collapses.",
        advice="Add a support or a bar that acts the other way.",
    )


def in_contact(
    structure: AnyStructure, slack: Mapping[str, sympy.Expr | None], opened: Collection[int]
) -> AnyStructure:
    """Return a structure whose parts all act both ways.

    A `slack` bar is made too long by so much that it carries nothing; or if that is None, left
    out. Supports that have `opened` are known by their place in the list.
    """
    twin = structure.copy()
    gone = {name for name, misfit in slack.items() if misfit is None}
    twin.members = {n: m._replace(only=None) for n, m in twin.members.items() if n not in gone}
    twin.temperatures = [heat for heat in twin.temperatures if heat.on not in gone]
    twin.misfits = [misfit for misfit in twin.misfits if misfit.on not in gone]
    twin.misfits += [Misfit(name, size) for name, size in slack.items() if size is not None]
    twin.supports = []
    for number, support in enumerate(structure.supports):
        if support.gap is None:
            twin.supports.append(support)
            continue
        rest = support._replace(kind=None, normal=None, gap=None)
        if rest.restraints(structure.is_spatial):
            twin.supports.append(rest)
        if number not in opened:
            normal = support.normal or AXES[1]
            twin.supports.append(Support(support.node, "roller", normal, settlement=-support.gap))
    return variant_of(structure, twin)
