"""The displacement of a section of a member, and the internal force there."""

from collections.abc import Mapping

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.solvers.linear import add_to
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly, LoadCase
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.mechanics.assembly.shapes import Cut, Imposed, Shape
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Z,
    ConjugatePair,
    ForceDistribution,
    combined,
)
from energymethods.mechanics.members.loads import PointLoad
from energymethods.mechanics.questions.requested import (
    RequestedDisplacement,
    RequestedForce,
    RequestedQuantity,
)
from energymethods.model.questions.question import Question


class AtSection(RequestedQuantity):
    """A question about the section of a member that lies `at` a position."""

    def __init__(
        self, assembly: Assembly, question: Question, symbols: Mapping[str, sympy.Expr], at: Exact
    ) -> None:
        super().__init__(assembly, question, symbols)
        self.member = question.place
        self.index = question.index
        self.at = at
        self.element = assembly.elements[self.member]


class SectionDisplacement(AtSection, RequestedDisplacement):
    def linear_form(self, case: LoadCase) -> LinearForm:
        """The section moves with the member's start, and by the strains up to it."""
        element = self.element
        at = self.at
        index = self.index
        with_the_start = {
            row: element.carried(motion, at).component(index)
            for row, motion in self.assembly.start_motions(self.member).items()
        }
        by_modes = (element.bent(mode.up_to(at)).component(index) for mode in element.modes)
        loads = case.distributions.get(self.member, [])
        rest = [element.bent(forces.up_to(at)).component(index) for forces in loads]
        if element.free_strains:
            rest.append(element.expanded(element.free_strains, at).component(index))
        return LinearForm(
            add_to({}, with_the_start),
            self.assembly.spread(self.member, map(reduced, by_modes)),
            total(self.field, rest),
        )

    def conjugate_load(self, size: Exact | int = 1) -> LoadCase:
        action = ConjugatePair.unit(self.field, self.index).times(size)
        return self.assembly.point_load(self.member, self.at, action)

    def in_shape(self, shape: Shape) -> Exact:
        return shape.motion_of(self.member, self.at).component(self.index)

    def loads_on_it(self, case: LoadCase) -> list[Exact]:
        return [
            load.action.component(self.index)
            for load in case.on_members.get(self.member, ())
            if isinstance(load, PointLoad) and (load.at - self.at).is_zero()
        ]


class InternalForce(AtSection, RequestedForce):
    def linear_form(self, case: LoadCase) -> LinearForm:
        by_loads = map(self._in, case.distributions.get(self.member, []))
        shares = self.assembly.spread(self.member, map(self._in, self.element.modes))
        return LinearForm({}, shares, total(self.field, by_loads))

    def _in(self, forces: ForceDistribution) -> Exact:
        axis = self.element.axis
        force = forces.force(self.index, axis.coordinate, self.at)
        if self.index == AXIAL and axis.coupling:
            return force - forces.force(BENDING_Z, axis.coordinate, self.at) * axis.coupling
        return force

    def release(self, size: Exact) -> Imposed:
        deformations = add_to({}, self.linear_form(NO_LOADS).of_forces, size)
        forces = combined([(size, self.element.dislocated(self.at, self.index))])
        cut = Cut(self.member, self.at, self.index, size)
        return Imposed(deformations, {self.member: [forces]}, {}, (cut,))
