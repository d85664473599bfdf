"""Holds a free structure against its rigid motions, by supports that carry no force.

The supports are chosen one at a time. Each must stop a motion that the earlier ones allow, and its
reaction must be independent of theirs. Balanced loads then leave all of them unloaded.
"""

from collections.abc import Iterable

from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, Span, add_to, dot
from energymethods.mechanics.assembly.freedoms import Freedoms
from energymethods.mechanics.assembly.links import Link, hold
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.description import active_components


def holds_against(
    motions: list[Row], structure: CheckedStructure, freedoms: Freedoms, links: Iterable[Link]
) -> list[Link]:
    """Return supports that are statically determinate, so that they can hold no mechanism."""
    field = freedoms.field
    resultants = Span()
    stopped = Span()
    found = []

    def resultant(link: Link) -> Row:
        whole = link.action.moved_by(Vector(*map(field, structure.nodes[link.node].position)))
        return add_to({}, {index: whole.component(index) for index in range(6)})

    def moved(link: Link) -> Row:
        column = link.column.items()
        works = (dot(field, ((size, m[row]) for row, size in column if row in m)) for m in motions)
        return add_to({}, dict(enumerate(works)))

    for link in links:
        if not link.other:
            resultants.extend(resultant(link))
    for node in structure.nodes:
        for link in (hold(freedoms, node, index) for index in active_components(structure)):
            if not resultants.holds(resultant(link)) and stopped.extend(moved(link)):
                resultants.extend(resultant(link))
                found.append(link)
    return found
