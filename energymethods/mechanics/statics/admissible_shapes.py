"""Kinematically admissible shapes: those that are compatible, in generalised displacements.

Every displacement method starts from these.
"""

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.names import subscripted
from energymethods.algebra.solvers.linear import Row
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.errors import ModelError, listing
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly
from energymethods.mechanics.assembly.condensation import following_sizes, idle_freedoms
from energymethods.mechanics.assembly.rigid_members import rigid_self_stresses
from energymethods.mechanics.assembly.segments import Segment, forces_in, segments
from energymethods.mechanics.assembly.shapes import (
    FreeDisplacements,
    Imposed,
    Shape,
    imposed_by,
    with_room_for_release,
)
from energymethods.mechanics.questions.at_nodes import NodeDisplacement
from energymethods.mechanics.questions.requested import (
    RequestedDisplacement,
    RequestedForce,
    RequestedQuantity,
)
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.virtual_work import load_work
from energymethods.model.parts.records import MOTIONS
from energymethods.model.questions.question import DISPLACEMENT, Question

_NOTHING = Imposed({}, {}, {})


class AdmissibleShapes:
    """`shape` is in terms of the `displacements`, and for a force sought also of its `release`.

    `segments` are the forces of its strains, and `work` is that of the real loads on it.
    """

    def __init__(self, task: Task, is_linear: bool = True) -> None:
        self.assembly = task.assembly
        self.sought = task.sought
        self.unknowns = task.unknowns
        assembly = self.assembly
        sought = self.sought
        loads = self.assembly.real_loads()
        is_indeterminate = bool(assembly.equilibrium.free_columns)
        self.has_rigid_states = is_indeterminate and bool(rigid_self_stresses(assembly))
        moving = (
            each for each in task.companions or [sought] if isinstance(each, RequestedDisplacement)
        )
        wanted = {row: size for each in moving for row, size in each.freedoms().items()}
        asked = set().union(*map(_asked_for, task.companions or [sought]))
        idle = idle_freedoms(assembly) - asked if is_linear else set()
        chosen = [_freedom_of(assembly, each) for each in task.displacements or ()]
        self.is_chosen = bool(chosen)
        self._kinematics = FreeDisplacements(assembly, chosen or wanted, idle - set(chosen))
        free = self._kinematics.free
        self.freedoms = [row for row in free if row not in idle]
        if task.displacements is not None:
            if len(set(chosen) & set(free)) < len(chosen):
                raise ModelError(
                    f"{listing(task.displacements)} cannot be the unknowns, because a "
                    "support holds one of them, or rigid members tie it to another.",
                    advice="List only displacements that can move independently.",
                )
            self.freedoms = chosen
        elif not self.freedoms and isinstance(sought, RequestedDisplacement):
            self.freedoms = list(free)
        self._condensed = [row for row in free if row not in self.freedoms]
        self._units = [self._moved({row: assembly.field.one}, _NOTHING) for row in self._condensed]
        imposed = imposed_by(assembly, loads, with_free_strains=True)
        rows = (*assembly.flexibility, imposed.deformations, loads.forces)
        stops_short = any(assembly.field.is_cut_off(v) for row in rows for v in row.values())
        self.displacements = [self._unknown(row, stops_short) for row in self.freedoms]
        owners = (assembly.freedoms.owners[row].component for row in self.freedoms)
        turned = {MOTIONS[index] for index in task.reversed_motions}
        self.senses = [-1 if component in turned else 1 for component in owners]
        self.release: Exact | None = None
        if isinstance(sought, RequestedForce) and not (
            task.takes_short_cuts and _follows_from_strains(sought)
        ):
            self.release = self.unknowns.new("Delta", "Delta_0")
            imposed = imposed.joined(opened(sought, self.release))
        self.shape = self._shape(self.displacements, imposed, loads.forces)
        self.segments = [each for each in segments(self.shape) if each.rigidity is not None]
        self.work = load_work(self.shape, loads, self.unknowns)

    @property
    def has_tied_joints(self) -> bool:
        """Whether rigid members make some joints move with the unknown displacements."""
        free = self._kinematics.free
        return any(
            row not in free and motion
            for row, motion in self.shape.motions.items()
            if not self.assembly.freedoms.owners[row].member
        ) and any(each.rigid_modes for each in self.assembly.elements.values())

    @property
    def is_condensed(self) -> bool:
        return bool(self._condensed)

    def _unknown(self, row: int, stops_short: bool) -> Exact:
        """Where integrals stop short of an end, the true displacement is the limit of this one."""
        name = self.assembly.freedoms.name_of(row)
        return self.unknowns.new(subscripted(name, "epsilon") if stops_short else name)

    def _moved(self, sizes: Row, imposed: Imposed) -> Shape:
        listed = [sizes.get(row, self.assembly.field.zero) for row in self._kinematics.free]
        return Shape(self.assembly, self._kinematics.motions(listed, imposed.deformations), imposed)

    def _shape(self, sizes: list[Exact], imposed: Imposed, loads: Row) -> Shape:
        signed = (size * sense for size, sense in zip(sizes, self.senses, strict=True))
        given = dict(zip(self.freedoms, signed, strict=True))
        shape = self._moved(given, imposed)
        if not self._condensed:
            return shape
        following = following_sizes(shape, loads, self._units)
        return self._moved(given | dict(zip(self._condensed, following, strict=True)), imposed)

    def dummy_shape(self, unknown: Exact) -> Shape:
        """Return a unit of one unknown, with all the others held."""
        field = self.assembly.field
        sizes = [field.one if each is unknown else field.zero for each in self.displacements]
        if unknown is self.release and isinstance(self.sought, RequestedForce):
            return self._shape(sizes, opened(self.sought, field.one), {})
        return self._shape(sizes, _NOTHING, {})

    def dummy(self, unknown: Exact) -> list[Segment]:
        """Return the internal forces of the shape with a unit of one unknown."""
        return forces_in(self.dummy_shape(unknown), self.segments)

    def generalised_force(self, unknown: Exact) -> sympy.Expr:
        """Return the work of the loads on a unit of one unknown, written out."""
        return self.unknowns.plain(derivative(self.work.value, unknown))

    def closed(self, value: Exact) -> Exact:
        """Close the release."""
        return value if self.release is None else self.unknowns.without(value, self.release)

    def real(self) -> list[Segment]:
        return [each.under(self.closed(each.force)) for each in self.segments]

    def solve(self, equations: list[Exact]) -> Solved:
        return self.unknowns.solve(equations, self.displacements)[0]

    @property
    def sense(self) -> int:
        """The force sought is this, times the internal less the external work on its release."""
        return -self.sought.sense if isinstance(self.sought, RequestedForce) else 1

    def quantity_sought(self) -> Exact:
        """Return a displacement, or a force that needs no release, in terms of the unknowns."""
        if isinstance(self.sought, RequestedDisplacement):
            return self.sought.in_shape(self.shape)
        return reduced(self.sought.in_state(self.shape))


def _freedom_of(assembly: Assembly, question: Question) -> int:
    is_of_a_node = question.kind == DISPLACEMENT and not (question.on_member or question.terms)
    rows = NodeDisplacement(assembly, question).freedoms() if is_of_a_node else {}
    if [share.rational() for share in rows.values()] != [1]:
        raise ModelError(
            f"{question} cannot be an unknown.",
            advice='Give displacements of nodes, such as "uy(B)". For a point inside a member, '
            "put a node there.",
        )
    return next(iter(rows))


def _follows_from_strains(force: RequestedForce) -> bool:
    """Tell whether Hooke's law gives a force. It does not give one in a support or a rigid part."""
    return force.linear_form(NO_LOADS).of_forces.keys().isdisjoint(force.assembly.rigid_columns)


def _asked_for(sought: RequestedQuantity) -> set[int]:
    """Return the freedoms that a displacement sought is read from."""
    if not isinstance(sought, RequestedDisplacement):
        return set()
    members = (each.place for each in sought.question.basic if each.on_member)
    ends = (end for member in members for end in sought.assembly.freedoms.ends[member])
    return {*sought.freedoms(), *(freedom.row for end in ends for freedom in end)}


def opened(force: RequestedForce, size: Exact) -> Imposed:
    """Return the release of a force, opened in the sense that a textbook draws it."""
    return with_room_for_release(force.assembly, force.release(size * force.sense))
