"""Statically admissible forces: those in equilibrium, in terms of the redundants.

Every force method starts from these.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.limits import check_answer
from energymethods.algebra.solvers.linear import Row
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.mechanics.assembly.assembly import LoadCase
from energymethods.mechanics.assembly.rigid_members import bends, rigid_self_stresses
from energymethods.mechanics.assembly.segments import (
    Forces,
    Segment,
    forces_in,
    rigid_segments,
    segments,
    split_at,
)
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.members.force_distributions import AXIAL
from energymethods.mechanics.questions.on_members import InternalForce
from energymethods.mechanics.questions.requested import RequestedDisplacement, RequestedQuantity
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.redundants import PrimaryStructure
from energymethods.mechanics.statics.symmetry import Mirror, mirrors_of, symmetric_cut
from energymethods.mechanics.statics.virtual_work import virtual_works
from energymethods.model.questions.question import FORCE, REACTION, Question

_MOST_FOR_A_DIRECT_CHOICE = 2  # redundants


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

    def __init__(
        self, task: Task, loads: LoadCase, dummy: Exact | None = None, dummies: Sequence[Exact] = ()
    ) -> None:
        """`dummies` are all the dummy loads among `loads`, and `dummy` is that of the question."""
        assembly = task.assembly
        self.unknowns = task.unknowns
        self.field = assembly.field
        self.dummy = dummy
        self.dummies = dummies
        self.dummy_questions = list[Question]()  # the displacement that each dummy load acts on
        degree = len(assembly.equilibrium.free_columns)
        check_answer(2 * degree * len(assembly.elements))  # each may act in every member
        mirrors = list(mirrors_of(assembly)) if task.takes_short_cuts else []
        cuts = (
            symmetric_cut(each, assembly.real_loads()) for each in mirrors if not task.redundants
        )
        self.cut = next(filter(None, cuts), None)
        self.primary = (
            self.cut.primary
            if self.cut
            else PrimaryStructure(assembly, task.redundants, _sought_redundants(task, degree))
        )
        self.rigid_states = rigid_self_stresses(assembly) if degree else []
        self.known: Row = {}  # the redundants that need no equation, by their number in `primary`
        if self.cut:
            shear = self.cut.shear(loads)
            self._shear_follows_the_dummy = shear is not None
            self._real_shear = self.cut.shear(assembly.real_loads()) or self.field.zero
            self.known[0] = self._real_shear if shear is None else shear
        self._set_up(loads)
        if task.takes_short_cuts and self._drop_idle_redundants():
            self._set_up(loads)
        mirrors = [self.cut.mirror] if self.cut else mirrors
        self.mirror = next((each for each in mirrors if each.holds_for(self.state)), None)
        if self.mirror:
            self._halve(self.mirror)

    def _set_up(self, loads: LoadCase) -> None:
        numbered = enumerate(self.primary.redundants)
        self.released = [each for number, each in numbered if number not in self.known]
        count = len(self.released)
        suffixes = [f"_{n + 1}" for n in range(count)] if count > 1 else [""] * count
        self.redundants = [self.unknowns.new(f"X{each}", f"Y{each}") for each in suffixes]
        self.state = self._state(loads, self.known, self.redundants)
        sections = (each.force for each in self.primary.redundants)
        cuts = [(each.member, each.at) for each in sections if isinstance(each, InternalForce)]
        self.segments = split_at(segments(self.state), cuts)

    def _state(self, loads: LoadCase, known: Row, values: Sequence[Exact]) -> State:
        others = iter(values)
        numbers = range(len(self.primary.redundants))
        return self.primary.state(
            loads, [known[n] if n in known else next(others, self.field.zero) for n in numbers]
        )

    def _drop_idle_redundants(self) -> bool:
        """Set to zero each redundant that strains nothing and that no load reaches.

        The horizontal reaction of a beam with two fixed ends is the usual example.
        """
        used = {index for each in self.segments for index in each.force.generators()}
        numbers = (n for n in range(len(self.primary.redundants)) if n not in self.known)
        by_index = dict(zip((each.index for each in self.redundants), numbers, strict=True))
        kept = []
        for state, tie in zip(self.rigid_states, self.rigid_ties(), strict=True):
            (first, *others), constant = self.unknowns.linear(tie.work)
            if others or constant or first in used:
                kept.append(state)
            else:
                self.known[by_index[first]] = self.field.zero
        has_dropped = len(kept) < len(self.rigid_states)
        self.rigid_states = kept
        return has_dropped

    def _halve(self, mirror: Mirror) -> None:
        across = (name for name, image in mirror.images.items() if image == (name, True))
        middles = [(name, mirror.assembly.elements[name].axis.end / 2) for name in across]
        side = (self.cut and mirror.sides[self.cut.member]) or -1
        half = mirror.half(split_at(self.segments, middles), side)
        if len(half) < len(self.segments):
            self.segments = half
        else:  # one formula holds right across the axis, so nothing would be saved
            self.mirror = None

    def real_state(self, values: Sequence[Exact] = ()) -> State:
        """Return the state under the real loads. The redundants are zero, or have `values`."""
        known = self.known | ({0: self._real_shear} if self.cut else {})
        return self._state(self.primary.assembly.real_loads(), known, values)

    def virtual_state(self, loads: LoadCase, values: Sequence[Exact] = ()) -> State:
        """Return the state under a unit load, or under a unit of a redundant."""
        known = dict.fromkeys(self.known, self.field.zero)
        if self.cut and self._shear_follows_the_dummy:
            known[0] = self.cut.shear(loads) or self.field.zero
        return self._state(loads, known, values)

    @staticmethod
    def with_dummy_load(
        task: Task, loaded: Collection[RequestedQuantity] = ()
    ) -> "AdmissibleForces":
        """Return the forces under the real loads, and a dummy load on each displacement sought.

        A displacement that is `loaded` already has a real load that can serve, and gets no dummy.
        """
        loads = task.assembly.real_loads()
        asked = [
            each
            for each in task.companions or [task.sought]
            if isinstance(each, RequestedDisplacement) and each not in loaded
        ]
        dummies = []
        for sought in asked:
            alike = [e for e in asked if e.question.is_rotational == sought.question.is_rotational]
            index = f"_{alike.index(sought) + 1}" if len(alike) > 1 else ""
            usual = "CQFW" if sought.question.is_rotational else "QFW"
            letters = [each for each in usual if each not in task.structure.nodes] or list(usual)
            dummies.append(task.unknowns.new(*(letter + index for letter in letters)))
            loads = loads.joined(sought.conjugate_load(dummies[-1]))
        own = (size for size, sought in zip(dummies, asked, strict=True) if sought is task.sought)
        forces = AdmissibleForces(task, loads, next(own, None), dummies)
        forces.dummy_questions = [each.question for each in asked]
        return forces

    def without_dummy(self, value: Exact) -> Exact:
        return self.unknowns.without(value, *self.dummies) if self.dummies else value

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
        return forces_in(self.virtual_state(loads), self.segments)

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


def _sought_redundants(task: Task, degree: int) -> list[Question]:
    """Return the reactions and bar forces asked for, which are the most direct redundants.

    With many redundants, it matters more to keep their equations short.
    """
    members = task.structure.members
    asked = (each.question for each in task.companions or [task.sought])
    return [
        each
        for each in (asked if degree <= _MOST_FOR_A_DIRECT_CHOICE else ())
        if not each.terms
        and (
            (each.kind == REACTION and each.place in task.structure.nodes)
            or (
                each.kind == FORCE
                and each.index == AXIAL
                and each.is_curve
                and members[each.place].kind == "bar"
            )
        )
    ]
