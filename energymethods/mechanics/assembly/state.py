"""Solves for the one state that is both in equilibrium and compatible, by the fastest exact route.

This is the route of `em.solve`. The theorems do not use it: each computes by its own steps.
"""

from collections.abc import Callable
from copy import copy
from functools import cache, cached_property

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.solvers.linear import Elimination, Row, add_to, dot
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly, LoadCase
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.mechanics.assembly.rigid_members import least_work, rigid_self_stresses
from energymethods.mechanics.members.force_distributions import ForceDistribution, combined


def _no_motion(row: int) -> Exact:
    raise KeyError(row)


class State:
    """The basic forces and the freedoms under a load `case`. Each is found when first asked for.

    A state that is only in equilibrium, as in a force method, has no `motion`.
    """

    def __init__(
        self,
        assembly: Assembly,
        case: LoadCase,
        force: Callable[[int], Exact],
        motion: Callable[[int], Exact] = _no_motion,
    ) -> None:
        self.assembly = assembly
        self.case = case
        self.force = force
        self.motion = motion

    @staticmethod
    def unloaded(assembly: Assembly, forces: Row) -> "State":
        """Return the state of some basic forces alone."""
        return State(assembly, NO_LOADS, lambda column: forces.get(column, assembly.field.zero))

    def under(self, case: LoadCase) -> "State":
        """Return the same state, with its loads along members described in another way."""
        twin = copy(self)
        twin.case = case
        return twin

    def read(self, reading: LinearForm) -> Exact:
        """Return the value of a quantity that is a linear form in the freedoms and the basic
        forces.
        """
        pairs = [(share, self.motion(row)) for row, share in reading.of_motions.items()]
        pairs += [(share, self.force(column)) for column, share in reading.of_forces.items()]
        return dot(self.assembly.field, pairs) + reading.constant

    def forces_along(self, member: str) -> ForceDistribution:
        """Return the internal forces along a member."""
        assembly = self.assembly
        sizes = map(self.force, assembly.columns_of[member])
        modes = list(zip(sizes, assembly.elements[member].modes, strict=True))
        return combined(
            modes + [(assembly.field.one, f) for f in self.case.distributions.get(member, ())]
        )

    def strain_energy(self) -> Exact:
        """Return the strain energy by Clapeyron's theorem, which needs no product of
        two unknowns.
        """
        assembly = self.assembly
        case = self.case
        shares = add_to(add_to({}, assembly.free_deformations, -1), assembly.deformations(case), -1)
        own = []
        for name, distributions in case.distributions.items():
            element = assembly.elements[name]
            for forces in distributions:
                works = (element.work(mode, forces) for mode in element.modes)
                add_to(shares, assembly.spread(name, works), 2)
                own += [element.work(forces, other) for other in distributions]
        return self.read(LinearForm(case.forces, shares, total(assembly.field, own))) / 2


class Equations:
    """The equations of a structure, reduced once and then solved for any loads.

    A determinate structure needs equilibrium alone. An indeterminate one has equilibrium and
    compatibility in one system, so that the elimination can choose between forces and
    displacements.
    """

    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        self.degree = len(assembly.equilibrium.free_columns)
        self.rigid_states = rigid_self_stresses(assembly) if self.degree else []

    @cached_property
    def _compatibility(self) -> Elimination:
        assembly = self.assembly
        return Elimination(assembly.field, assembly.columns, len(assembly.freedoms))

    @cached_property
    def _both(self) -> Elimination:
        assembly = self.assembly
        count = len(self.assembly.columns)
        compatibility: list[Row] = [
            {count + row: -entry for row, entry in column.items()} | flexibility
            for column, flexibility in zip(assembly.columns, assembly.flexibility, strict=True)
        ]
        ties = [least_work(assembly, state, NO_LOADS).of_forces for state in self.rigid_states]
        rows = [*compatibility, *assembly.rows, *ties]
        return Elimination(assembly.field, rows, count + len(assembly.freedoms))

    def state(self, case: LoadCase, with_free_strains: bool = True) -> State:
        free = self.assembly.free_deformations if with_free_strains else {}
        return self.deformed(case, free)

    def deformed(self, case: LoadCase, free: Row) -> State:
        """Return the state under some loads, and some deformations that no force causes."""
        return (self._indeterminate if self.degree else self._determinate)(case, free)

    def _determinate(self, case: LoadCase, free: Row) -> State:
        assembly = self.assembly
        forces = assembly.equilibrium.solve(case.forces)

        @cache
        def motions() -> Callable[[int], Exact]:
            elastic = {
                column: dot(assembly.field, ((entry, forces[c]) for c, entry in row.items()))
                for column, row in enumerate(assembly.flexibility)
            }
            initial = add_to(assembly.deformations(case), free)
            return self._compatibility.solve(add_to(initial, elastic)).__getitem__

        return State(assembly, case, forces.__getitem__, lambda row: motions()(row))

    def _indeterminate(self, case: LoadCase, free: Row) -> State:
        assembly = self.assembly
        count = len(self.assembly.columns)
        right = add_to({}, add_to(assembly.deformations(case), free), -1)
        right |= {count + row: load for row, load in case.forces.items()}
        for row, state in enumerate(self.rigid_states, count + len(assembly.freedoms)):
            right[row] = -least_work(assembly, state, case).constant
        unknowns = self._both.solve(right)
        return State(assembly, case, unknowns.__getitem__, lambda row: unknowns[count + row])
