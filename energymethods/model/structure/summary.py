"""Describes a structure in a few lines of text."""

from collections import Counter

from energymethods.errors import counted, listing
from energymethods.model.parts.records import IN_PLANE, IN_SPACE
from energymethods.model.parts.symbol_register import GEOMETRY, LOAD, POSITION, RIGIDITY
from energymethods.model.structure.description import Description, active_components, register_of
from energymethods.report.notation import notation


def headline(structure: Description) -> str:
    kinds = Counter(member.kind for member in structure.members.values())
    sizes = [counted(len(structure.nodes), "node"), *(counted(n, k) for k, n in kinds.items())]
    title = f"{structure.title!r}, " if structure.title else ""
    kind = {IN_PLANE: "plane", IN_SPACE: "spatial"}.get(active_components(structure), "in torsion")
    return f"{title}{kind}, {listing(sizes)}"


def summary(structure: Description) -> str:
    actions = [f"point on {load.on}" for load in structure.loads]
    actions += [f"line on {load.on}" for load in structure.line_loads]
    actions += [f"temperature of {heat.on}" for heat in structure.temperatures]
    actions += [f"misfit of {misfit.on}" for misfit in structure.misfits]
    actions += [load.table for load in structure.compound_loads]
    rows = {
        "units": [structure.units] if structure.units else [],
        "members": list(structure.members),
        "supports": [f"{support.node} {support.kind or 'held'}" for support in structure.supports],
        "springs": [spring.node for spring in structure.springs],
        "constraints": [f"{each} = {each.value}" for each in structure.constraints],
        "foundations": [foundation.on for foundation in structure.foundations],
        "hinges": [hinge.node for hinge in structure.hinges],
        "loads": actions,
        "load cases": structure.cases,
        "combinations": [each.name for each in structure.combinations],
        "symbols": list(structure.symbols),
        "assuming": [str(relation) for relation in structure.assumptions],
    }
    lines = [f"  {label}: {listing(entries, 12)}" for label, entries in rows.items() if entries]
    return "\n".join([f"Structure: {headline(structure)}", *lines])


def ranks(structure: Description) -> dict[str, int]:
    """Return the place of each symbol in a product: loads, then rigidities, then lengths."""
    register = register_of(structure)
    found = dict.fromkeys(register.with_role(LOAD), notation.LOAD)
    found |= dict.fromkeys(register.with_role(RIGIDITY), notation.RIGIDITY)
    found |= dict.fromkeys(register.with_role(GEOMETRY, POSITION), notation.LENGTH)
    return found | {member.coordinate: notation.COORDINATE for member in structure.members.values()}
