"""The state of a linear structure under its loads, in each order that its positions may have."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise

import sympy

from energymethods.algebra.calculus.peaks import Stretch
from energymethods.algebra.core.cases import Case, by_cases, piecewise
from energymethods.algebra.core.exact import Exact
from energymethods.mechanics.assembly import Assembly
from energymethods.mechanics.questions.catalogue import ANYWHERE, posed
from energymethods.mechanics.questions.sought import finite
from energymethods.mechanics.state import Equations, State
from energymethods.model.questions import Question
from energymethods.model.structure import Structure


class Statics:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.assembly = structure, Assembly(structure)
        self.field, self.equations = self.assembly.field, Equations(self.assembly)
        self._take_as_given()
        self._states = by_cases(self.field.order, self._loaded)

    def _take_as_given(self) -> None:
        """A linear answer holds for loads of either sign."""

    def _loaded(self) -> State:
        return self.equations.state(self.assembly.real_loads())

    def state(self) -> State:
        """Return the state that holds by what is known now, or say which order is open."""
        return self._states[0][1] if len(self._states) == 1 else self._loaded()

    def answer(self, question: Question) -> sympy.Expr:
        with posed(self.assembly, question) as sought:
            return self._in_every_case(sought.in_state, sought.write)

    def stretches(self, question: Question) -> list[Stretch[Question]]:
        """Return a whole curve, on each stretch of its member where it is smooth."""
        assembly, member, state = self.assembly, question.place, self.state()
        order, axis, found = self.field.order, assembly.elements[member].axis, []
        jumps = (piece.high for each in state.case.fields.get(member, ()) for piece in each.pieces)
        for low, high in pairwise(order.sorted([self.field.zero, *jumps, axis.end])):
            with posed(assembly, question) as sought:
                x = self.field.variable(ANYWHERE)
                order.take_positive(x - low)
                order.take_positive(high - x)
                found.append(Stretch(sought.finite(sought.in_state(state)), x, low, high, question))
        return found

    def strain_energy(self) -> sympy.Expr:
        def write(energy: Exact) -> sympy.Expr:
            return self.field.express(finite(energy, "the strain energy"))

        return self._in_every_case(lambda state: state.strain_energy(), write)

    def _in_every_case(
        self, compute: Callable[[State], Exact], write: Callable[[Exact], sympy.Expr]
    ) -> sympy.Expr:
        def written(state: State) -> sympy.Expr:
            return write(compute(state))

        found = []
        for outer, state in self._states:
            with self._within(outer):
                inner = by_cases(self.field.order, partial(written, state))
            found += [(Case(outer.conditions + case.conditions, ()), each) for case, each in inner]
        return piecewise(found, write)

    @contextmanager
    def _within(self, case: Case) -> Iterator[None]:
        with self.field.order.scope():
            for low, high in case.conditions + case.exclusions:
                self.field.order.take_positive(high - low)
            yield
