"""Statically admissible forces: those in equilibrium, in terms of the redundants.

Every force method starts from these.
"""

from collections.abc import Sequence
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.limits import check_answer
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.mechanics.assembly.assembly import LoadCase
from energymethods.mechanics.assembly.rigid_members import bends, rigid_self_stresses
from energymethods.mechanics.assembly.segments import (
    Forces,
    Segment,
    forces_in,
    rigid_segments,
    segments,
)
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.questions.requested import RequestedDisplacement
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.redundants import PrimaryStructure
from energymethods.mechanics.statics.virtual_work import virtual_works


class RigidTie(NamedTuple):
    """The condition for a `self_stress` that only rigid members carry. See rigid_members.py.

    The `real` forces in those members must do no `work` on it.
    """

    real: Forces
    self_stress: Forces
    work: Exact


class Redundants(NamedTuple):
    """The values that make some `equations`, and the `ties` of rigid members, vanish."""

    equations: list[Exact]
    ties: list[RigidTie]
    values: Solved


class Compatibility(NamedTuple):
    """The equations of the force method: `coefficients[i, j]` is the gap at i that j opens.

    The redundants count from 1, and 0 stands for the loads.
    """

    states: list[Forces]
    coefficients: dict[tuple[int, int], Exact]
    imposed: Sequence[Exact] | None  # gaps that stand in for the free strains' share
    redundants: Redundants


class AdmissibleForces:
    """`segments` are the forces under some loads, the `redundants` and perhaps a `dummy` load."""

    def __init__(self, task: Task, loads: LoadCase, dummy: Exact | None = None) -> None:
        self.unknowns = task.unknowns
        self.field = task.assembly.field
        self.dummy = dummy
        degree = len(task.assembly.equilibrium.free_columns)
        check_answer(2 * degree * len(task.assembly.elements))  # each may act in every member
        self.primary = PrimaryStructure(task.assembly, task.redundants)
        count = len(self.primary.redundants)
        suffixes = [f"_{n + 1}" for n in range(count)] if count > 1 else [""] * count
        self.redundants = [self.unknowns.new(f"X{each}", f"Y{each}") for each in suffixes]
        self.rigid_states = rigid_self_stresses(task.assembly) if count else []
        self.state = self.primary.state(loads, self.redundants)
        self.segments = segments(self.state)

    @staticmethod
    def with_dummy_load(task: Task) -> "AdmissibleForces":
        """Return the forces under the real loads; for a displacement, with a dummy load on it."""
        loads = task.assembly.real_loads()
        sought = task.sought
        if not isinstance(sought, RequestedDisplacement):
            return AdmissibleForces(task, loads)
        names = ("Mbar", "C") if sought.question.is_rotational else ("Q", "Pbar")
        dummy = task.unknowns.new(*names)
        return AdmissibleForces(task, loads.joined(sought.conjugate_load(dummy)), dummy)

    def without_dummy(self, value: Exact) -> Exact:
        return value if self.dummy is None else self.unknowns.without(value, self.dummy)

    def real(self) -> list[Segment]:
        """Return the forces with no dummy load, in terms of the redundants."""
        return [each.under(self.without_dummy(each.force)) for each in self.segments]

    def at(self, values: Solved) -> list[Segment]:
        """Return the forces for some values of the redundants, and zero for the rest."""
        return [each.under(self.unknowns.at(each.force, values)) for each in self.segments]

    def rate(self, load: Exact) -> list[Segment]:
        """Return the derivative of the forces by a load or a redundant."""
        return [each.under(derivative(each.force, load)) for each in self.segments]

    def under(self, loads: LoadCase) -> list[Segment]:
        """Return the forces of the primary structure under other loads."""
        return forces_in(self.primary.state(loads), self.segments)

    def solve(self, equations: list[Exact]) -> Redundants:
        ties = self.rigid_ties()
        if not self.redundants:
            return Redundants([], [], {})
        values, _ = self.unknowns.solve([*equations, *(tie.work for tie in ties)], self.redundants)
        return Redundants(equations, ties, values)

    def rigid_ties(self) -> list[RigidTie]:
        """Return what decides the forces that rigid members can share in any way."""
        assembly = self.state.assembly
        ties = []
        for basic_forces in self.rigid_states:
            rigid = rigid_segments(self.state, bends(assembly, basic_forces))
            state = State.unloaded(assembly, basic_forces)
            sizes = (
                state.read(r.linear_form(assembly, state.case)) for r in self.primary.redundants
            )
            scale = next(filter(None, sizes))
            pairs = [
                (own.under(self.without_dummy(own.force)), unit.under(unit.force / scale))
                for own, unit in zip(rigid, forces_in(state, rigid), strict=True)
                if not unit.force.is_zero()
            ]
            real = [pair[0] for pair in pairs]
            self_stress = [pair[1] for pair in pairs]
            ties.append(
                RigidTie(real, self_stress, total(self.field, virtual_works(self_stress, real)))
            )
        return ties

    def compatibility(self, imposed: Sequence[Exact] | None = None) -> Compatibility:
        """Close the gap at each release, which a unit of its redundant finds by virtual work."""
        states: list[Forces] = [self.at({}), *map(self.rate, self.redundants)]
        coefficients = {}
        equations = []
        for i in range(1, len(states)):
            by_loads = virtual_works(states[i], states[0], with_free_strains=imposed is None)
            coefficients[i, 0] = total(self.field, [*by_loads, *(imposed or ())[i - 1 : i]])
            for j in range(i, len(states)):
                works = virtual_works(states[i], states[j], with_free_strains=False)
                coefficients[i, j] = coefficients[j, i] = total(self.field, works)
            gaps = (coefficients[i, j] * size for j, size in enumerate(self.redundants, 1))
            equations.append(total(self.field, [coefficients[i, 0], *gaps]))
        return Compatibility(states, coefficients, imposed, self.solve(equations))
