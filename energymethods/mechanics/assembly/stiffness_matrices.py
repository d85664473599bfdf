"""The stiffness matrix of one member, and the rotation that takes it into the structure."""

from typing import NamedTuple

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, add_to, dot
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.freedoms import loads_on
from energymethods.mechanics.assembly.shapes import work_of
from energymethods.mechanics.members.force_distributions import AXIAL, ConjugatePair
from energymethods.model.structure.description import active_components

Matrix = list[list[Exact]]


class ElementStiffness(NamedTuple):
    """The stiffness matrix of a member: `local` in its own axes, and `turned` into the structure's.

    `ends` lists its local displacements, each as an end and a component. A unit of each causes some
    basic `forces`. `rotation` gives each local displacement in the freedoms `rows`.
    """

    member: str
    ends: list[tuple[int, int]]
    forces: list[Row]
    local: Matrix
    rows: list[int]
    rotation: Matrix
    turned: Matrix


def element_stiffness(assembly: Assembly, member: str) -> ElementStiffness:
    """Return a member's stiffness matrix.

    Each entry is the work of the basic forces that one end displacement causes, on the basic
    deformations that another causes.
    """
    element = assembly.elements[member]
    field = assembly.field
    zero = assembly.field.zero
    columns = assembly.columns_of[member]
    structure = assembly.structure
    is_plain_bar = structure.members[member].kind == "bar"
    ends = []
    deformations = []
    turning = []
    for end in (0, 1):
        directions = assembly.freedoms.end_directions(member, bool(end))
        for index in (AXIAL,) if is_plain_bar else active_components(structure):
            along, about = (directions[index], Vector.zero(field))[:: -1 if index > 2 else 1]
            motion = ConjugatePair(along, about)
            works = {
                columns[n]: reduced(mode.end.work(motion) if end else -mode.start.work(motion))
                for n, mode in enumerate(element.modes)
                if n in element.stiffness
            }
            if strained := add_to({}, works):
                ends.append((end, index))
                deformations.append(strained)
                turning.append(loads_on(assembly.freedoms.ends[member][end], motion))
    forces = [basic_forces(assembly, member, each) for each in deformations]
    local = [[simplest(work_of(force, each, zero)) for each in deformations] for force in forces]
    rows = sorted({row for each in turning for row in each})
    rotation = [[each.get(row, zero) for row in rows] for each in turning]
    turned = _product(_transposed(rotation), _product(local, rotation))
    return ElementStiffness(member, ends, forces, local, rows, rotation, turned)


def basic_forces(assembly: Assembly, member: str, deformations: Row) -> Row:
    """Return a member's elastic forces under some basic deformations."""
    columns = assembly.columns_of[member]
    found = Row()
    for i, row in assembly.elements[member].stiffness.items():
        pairs = (
            (k, deformations[columns[j]]) for j, k in row.items() if columns[j] in deformations
        )
        add_to(found, {columns[i]: reduced(dot(assembly.field, pairs))})
    return found


def _transposed(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def _product(left: Matrix, right: Matrix) -> Matrix:
    columns = _transposed(right)
    return [[reduced(dot(row[0].field, zip(row, c, strict=True))) for c in columns] for row in left]
