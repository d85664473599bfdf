"""Static condensation: displacements that follow from the others, by their own equilibrium.

A free end carries only its loads, and a pinned end no moment. Shapes that meet those natural
conditions need no unknown there.
"""

from collections import Counter
from collections.abc import Callable, Sequence

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.solvers.linear import Row, dot, solve_dense
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.shapes import Shape, work_of


def idle_freedoms(assembly: Assembly) -> set[int]:
    """Return the freedoms of free ends, and the rotations of ends that are pinned."""
    structure = assembly.structure
    freedoms = assembly.freedoms
    meeting = Counter(node for m in structure.members.values() for node in (m.start, m.end))
    users = Counter(f.row for ends in freedoms.ends.values() for end in ends for f in end)
    held = {row for link in assembly.links.values() for row in link.column}
    found = {row for row, owner in enumerate(freedoms.owners) if owner.member}
    for node, own in freedoms.nodes.items():
        is_free = meeting[node] == 1 and not any(f.row in held for f in own)
        found |= {f.row for f in own if is_free or (f.turns and users[f.row] == 1)}
    return found - held


def following_sizes(shape: Shape, loads: Row, units: Sequence[Shape]) -> list[Exact]:
    """Return how much of each unit shape to add, so that no force is left to work on it."""
    assembly = shape.assembly
    field = assembly.field

    def internal_work(force: Callable[[int], Exact], unit: Shape) -> Exact:
        columns = {column for row in unit.motions for column in assembly.rows[row]}
        moved = ((c, work_of(assembly.columns[c], unit.motions, field.zero)) for c in columns)
        return dot(field, ((force(column), size) for column, size in moved))

    stiffness = [[reduced(internal_work(other.force, unit)) for other in units] for unit in units]
    unbalanced = [
        work_of(loads, unit.motions, field.zero) - internal_work(shape.force, unit)
        for unit in units
    ]
    sizes = solve_dense(field, stiffness, unbalanced)
    assert sizes is not None  # or the structure would be a mechanism
    return [reduced(size) for size in sizes]
