"""The direct stiffness method: assemble the members' matrices, hold the supports, solve K u = f.

A support that holds one freedom is struck out. Any other tie, and each strain that is neglected,
borders the matrix with a multiplier.
"""

from dataclasses import dataclass
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.names import subscripted
from energymethods.algebra.solvers.linear import Row, Span, add_to, dot
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.mechanics.assembly.assembly import Assembly, LoadCase
from energymethods.mechanics.assembly.rigid_members import least_work, rigid_self_stresses
from energymethods.mechanics.assembly.shapes import work_of
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.assembly.stiffness_matrices import (
    ElementStiffness,
    Matrix,
    basic_forces,
    element_stiffness,
)
from energymethods.mechanics.questions.task import Task


class System(NamedTuple):
    """`matrix` times `unknowns` is `right`: the `free` displacements, and then the multipliers."""

    held: Row
    free: list[int]
    ties: list[int]  # the columns that have a multiplier
    unknowns: list[Exact]
    matrix: Matrix
    right: list[Exact]

    def sides(self) -> list[Exact]:
        """Return the left side of each equation."""
        return [dot(row[0].field, zip(row, self.unknowns, strict=True)) for row in self.matrix]


class Holding(NamedTuple):
    """The forces of the supports and rigid parts, by column, and the equations that give them."""

    forces: Row
    equations: list[Exact]


@dataclass(frozen=True)
class StiffnessWorking:
    """`stiffness` and `loads` are those of all the freedoms, before any is held."""

    elements: list[ElementStiffness]
    springs: dict[int, Exact]
    stiffness: list[Row]
    nodal_loads: Row
    fixed_end_loads: dict[str, Row]
    loads: Row
    system: System
    holding: Holding
    values: Solved
    formula: Exact  # the quantity sought, in terms of the unknowns


def direct_stiffness(task: Task) -> StiffnessWorking:
    assembly = task.assembly
    zero = task.assembly.field.zero
    self_stresses = rigid_self_stresses(assembly) if assembly.equilibrium.free_columns else []
    case = assembly.real_loads()
    gaps = add_to(assembly.deformations(case), assembly.free_deformations)
    elements = [element_stiffness(assembly, name) for name in assembly.elements]
    springs = {c: k for c, link in assembly.links.items() if isinstance(k := link.stiffness, Exact)}
    stiffness = _assembled(assembly, elements, springs)
    nodal, fixed_end, loads = _loads(assembly, case, gaps)

    system = _supported(task, stiffness, loads, gaps)
    misses = [side - load for side, load in zip(system.sides(), system.right, strict=True)]
    motions = system.held | dict(zip(system.free, system.unknowns, strict=False))
    forces = _elastic_forces(assembly, motions, gaps, springs)
    state = State(assembly, case, lambda c: forces.get(c, zero), lambda row: motions.get(row, zero))

    form = task.sought.linear_form(case)
    holding = Holding({}, [])
    if form.of_forces.keys() & set(assembly.rigid_columns):
        numbered = enumerate(assembly.rigid_columns, 1)
        held = {column: task.unknowns.new(f"R_{n}", f"H_{n}") for n, column in numbered}
        forces |= held
        rows = sorted({row for column in held for row in assembly.columns[column]})
        balances = [work_of(assembly.rows[r], forces, zero) - case.forces.get(r, 0) for r in rows]
        shares = [state.read(least_work(assembly, each, case)) for each in self_stresses]
        holding = Holding(held, list(map(reduced, balances + shares)))
    unknowns = [*system.unknowns, *holding.forces.values()]
    values, _ = task.unknowns.solve(misses + holding.equations, unknowns)
    formula = reduced(state.read(form))
    return StiffnessWorking(
        elements, springs, stiffness, nodal, fixed_end, loads, system, holding, values, formula
    )


def _assembled(assembly: Assembly, elements: list[ElementStiffness], springs: Row) -> list[Row]:
    stiffness: list[Row] = [{} for _ in range(len(assembly.freedoms))]
    for element in elements:
        for row, entries in zip(element.rows, element.turned, strict=True):
            add_to(stiffness[row], dict(zip(element.rows, entries, strict=True)))
    for column, k in springs.items():
        for row, share in assembly.columns[column].items():
            add_to(stiffness[row], assembly.columns[column], k * share)
    return stiffness


def _loads(assembly: Assembly, case: LoadCase, gaps: Row) -> tuple[Row, dict[str, Row], Row]:
    """Return the loads on the joints, what each member adds with its ends fixed, and the sum."""
    nodal = dict(case.forces)
    loads = Row()
    fixed_end = dict[str, Row]()
    for name in assembly.elements:
        own = Row()
        for carrying in case.distributions.get(name, ()):
            add_to(own, assembly.balanced_by(name, carrying), -1)
        add_to(nodal, own, -1)
        for column, force in basic_forces(assembly, name, gaps).items():
            add_to(own, assembly.columns[column], force)
        if own:
            fixed_end[name] = own
            add_to(loads, own)
    return nodal, fixed_end, add_to(loads, nodal)


def _supported(task: Task, stiffness: list[Row], loads: Row, gaps: Row) -> System:
    """Apply the supports: strike out each freedom that is held, and border the matrix for other
    ties.
    """
    assembly = task.assembly
    zero = task.assembly.field.zero
    held = Row()
    pending = list(assembly.rigid_columns)

    def left_of(column: int) -> tuple[Row, Exact]:
        row = assembly.columns[column]
        rest = {n: entry for n, entry in row.items() if n not in held}
        return rest, gaps.get(column, zero) - work_of(row, held, zero)

    while single := [column for column in pending if len(left_of(column)[0]) < 2]:
        for column in single:
            row, value = left_of(column)
            held |= {n: reduced(value / entry) for n, entry in row.items()}
            pending.remove(column)
    span = Span()
    ties = [column for column in pending if span.extend(left_of(column)[0])]
    borders = [_with_unit_lead(*left_of(column)) for column in ties]
    free = [row for row in range(len(stiffness)) if row not in held]
    matrix = [
        [*(stiffness[i].get(j, zero) for j in free), *(row.get(i, zero) for row, _ in borders)]
        for i in free
    ]
    matrix += [[*(row.get(j, zero) for j in free), *[zero] * len(ties)] for row, _ in borders]
    right = [reduced(loads.get(i, zero) - work_of(stiffness[i], held, zero)) for i in free]
    right += [value for _, value in borders]
    names = [assembly.freedoms.name_of(row) for row in free]
    if any(map(assembly.field.is_cut_off, (*right, *(e for row in matrix for e in row)))):
        names = [subscripted(name, "epsilon") for name in names]
    unknowns = [task.unknowns.new(name) for name in names]
    unknowns += [task.unknowns.new(f"lambda_{n}", f"mu_{n}") for n in range(1, len(ties) + 1)]
    return System(held, free, ties, unknowns, matrix, right)


def _with_unit_lead(row: Row, value: Exact) -> tuple[Row, Exact]:
    lead = row[min(row)]
    return {n: reduced(entry / lead) for n, entry in row.items()}, reduced(value / lead)


def _elastic_forces(assembly: Assembly, motions: Row, gaps: Row, springs: Row) -> Row:
    zero = assembly.field.zero
    strained = {c: work_of(column, motions, zero) for c, column in enumerate(assembly.columns)}
    add_to(strained, gaps, -1)
    forces = {column: k * strained.get(column, zero) for column, k in springs.items()}
    for name in assembly.elements:
        forces |= basic_forces(assembly, name, strained)
    return forces
