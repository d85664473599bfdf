"""The displacement of a node, and the reaction of its supports or of one spring."""

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly, LoadCase
from energymethods.mechanics.assembly.freedoms import loads_on
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.mechanics.assembly.shapes import Imposed, Shape
from energymethods.mechanics.members.force_distributions import ConjugatePair
from energymethods.mechanics.questions.requested import RequestedDisplacement, RequestedForce
from energymethods.model.questions.question import Question
from energymethods.model.validation.refusals import rotation_of_hinge


class NodeDisplacement(RequestedDisplacement):
    def __init__(self, assembly: Assembly, question: Question) -> None:
        super().__init__(assembly, question, {})
        self._node = question.place
        self._unit = ConjugatePair.unit(self.field, question.index)
        axis = Vector.unit(self.field, question.index % 3)
        if question.is_rotational and not assembly.freedoms.can_turn(self._node, axis):
            raise rotation_of_hinge(assembly.structure, question)

    def freedoms(self) -> Row:
        return loads_on(self.assembly.freedoms.nodes[self._node], self._unit)

    def linear_form(self, case: LoadCase) -> LinearForm:
        return LinearForm(self.freedoms(), {}, self.field.zero)

    def conjugate_load(self, size: Exact | int = 1) -> LoadCase:
        return self.assembly.point_load(self._node, None, self._unit.times(size))

    def in_shape(self, shape: Shape) -> Exact:
        return shape.moved(self.assembly.freedoms.nodes[self._node]).work(self._unit)

    def loads_on_it(self, case: LoadCase) -> list[Exact]:
        return [action.work(self._unit) for node, action in case.on_nodes if node == self._node]


class Reaction(RequestedForce):
    sense = -1

    def __init__(self, assembly: Assembly, question: Question) -> None:
        super().__init__(assembly, question, {})

    def linear_form(self, case: LoadCase) -> LinearForm:
        place = self.question.place
        shares = {
            column: link.action.component(self.question.index)
            for column, link in self.assembly.links.items()
            if link.name == place or (link.node == place and not link.other)
        }
        return LinearForm({}, add_to({}, shares), self.field.zero)

    def release(self, size: Exact) -> Imposed:
        return Imposed(add_to({}, self.linear_form(NO_LOADS).of_forces, size), {}, {})
