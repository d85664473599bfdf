"""The state of a linear structure under its loads, and the answers to questions about it.

If the symbols leave the order of some positions open, there is one state for each order, and an
answer is a `Piecewise`.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TypeVar

import sympy

from energymethods.algebra.calculus.peaks import Stretch
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.rounding import is_long, rounded
from energymethods.algebra.signs.cases import MOST_CASES, Case, by_cases, in_pieces, piecewise
from energymethods.algebra.signs.order import Undecided
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.state import Equations, State
from energymethods.mechanics.members.force_distributions import ForceDistribution, combined
from energymethods.mechanics.questions.catalogue import ANYWHERE, posed
from energymethods.mechanics.questions.requested import RequestedQuantity, finite
from energymethods.model.questions.question import Question
from energymethods.model.structure.checked import (
    CheckedStructure,
)

_Used = TypeVar("_Used")
_FEW_CASES = 16
_LONG = 150


class Statics:
    def __init__(self, structure: CheckedStructure) -> None:
        self.structure = structure
        self.assembly = Assembly(structure)
        self.field = self.assembly.field
        self.equations = self._first_order_equations()
        self._take_as_given()
        self._states = by_cases(self.field.order, self._loaded)

    @property
    def degree(self) -> int:
        """The number of redundant forces."""
        return self.equations.degree

    def _first_order_equations(self) -> Equations:
        return Equations(self.assembly)

    def _take_as_given(self) -> None:
        """A linear answer holds for loads of either sign."""

    def _loaded(self) -> State:
        return self.equations.state(self.assembly.real_loads())

    def state(self) -> State:
        """Return the state that holds by what is known now, or say which order is open."""
        return self._states[0][1] if len(self._states) == 1 else self._loaded()

    def has_long_forms(self) -> bool:
        """Tell whether the closed forms are so long that asking for all would take minutes."""
        forces = map(self._states[0][1].force, range(min(3, len(self.assembly.columns))))
        return any(len(force) > _LONG and len(force.symbols()) > 2 for force in forces)

    def answer(self, question: Question, to_draw: bool = False) -> sympy.Expr:
        """Return the answer to a question. A curve that is only `to_draw` may have rounded
        constants.
        """
        with posed(self.assembly, question) as sought:
            if question.is_curve and len(self._states) == 1:
                with suppress(Undecided):
                    return self._whole_curve(sought, to_draw)
            if len(self._states) > 1 or type(self.state()) is not State:
                return self._in_every_case(sought.in_state, sought.write)
            try:
                return self._in_every_case(sought.in_state, sought.write, _FEW_CASES)
            except Undecided:
                return self._load_by_load(sought)

    def _load_by_load(self, sought: RequestedQuantity) -> sympy.Expr:
        """Where many loads may each lie on either side of a section, each gets its own cases."""

        def under(distributions: dict[str, list[ForceDistribution]], state: State) -> Exact:
            return sought.in_state(state.under(state.case._replace(distributions=distributions)))

        def share(name: str, forces: ForceDistribution, state: State) -> Exact:
            return under({name: [forces]}, state) - under({}, state)

        distributions = self.state().case.distributions
        shares = [
            partial(share, name, forces) for name, own in distributions.items() for forces in own
        ]
        return sympy.Add(
            *(self._in_every_case(each, sought.write) for each in (partial(under, {}), *shares))
        )

    def _whole_curve(self, sought: RequestedQuantity, to_draw: bool) -> sympy.Expr:
        def written(each: Stretch[Question]) -> tuple[sympy.Expr, Exact]:
            curve = rounded(each.curve) if to_draw and is_long(each.curve) else each.curve
            return sought.write(curve), each.high

        pieces = self._along(sought, written)
        return in_pieces(self.field.variable(ANYWHERE), pieces, sought.write)

    def stretches(self, question: Question) -> list[Stretch[Question]]:
        """Return a whole curve, on each stretch of its member where it is smooth."""
        with posed(self.assembly, question) as sought:
            return self._along(sought, lambda each: each)

    def _along(
        self, sought: RequestedQuantity, use: Callable[[Stretch[Question]], _Used]
    ) -> list[_Used]:
        """While a stretch is in `use`, the position is taken to lie on it."""
        field = self.field
        state = self.state()
        member = sought.question.place
        x = field.variable(ANYWHERE)
        ends = [(field.zero, self.assembly.elements[member].axis.end)]
        if own := state.case.distributions.get(member):
            whole = combined([(field.one, each) for each in own]) if len(own) > 1 else own[0]
            state = state.under(
                state.case._replace(distributions=state.case.distributions | {member: [whole]})
            )
            ends = [(piece.low, piece.high) for piece in whole.pieces]
        found = []
        for low, high in ends:
            with field.order.between(x, low, high):
                curve = sought.finite(sought.in_state(state))
                found.append(use(Stretch(curve, x, low, high, sought.question)))
        return found

    def strain_energy(self) -> sympy.Expr:
        def write(energy: Exact) -> sympy.Expr:
            return self.field.express(finite(energy, "the strain energy"))

        return self._in_every_case(lambda state: state.strain_energy(), write)

    def _in_every_case(
        self,
        compute: Callable[[State], Exact],
        write: Callable[[Exact], sympy.Expr],
        most: int = MOST_CASES,
    ) -> sympy.Expr:
        def written(state: State) -> sympy.Expr:
            return write(compute(state))

        found = []
        for outer, state in self._states:
            with self._within(outer):
                inner = by_cases(self.field.order, partial(written, state), most)
            found += [(Case(outer.conditions + case.conditions, ()), each) for case, each in inner]
        return piecewise(found, write)

    @contextmanager
    def _within(self, case: Case) -> Iterator[None]:
        with self.field.order.scope():
            for low, high in case.conditions + case.exclusions:
                self.field.order.take_positive(high - low)
            yield
