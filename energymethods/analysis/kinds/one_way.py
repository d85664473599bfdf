"""Structures with bars that go slack, or supports that only push."""

from collections.abc import Collection, Sequence
from functools import cached_property

import sympy

from energymethods.analysis.catalogue import METHODS
from energymethods.analysis.kinds.base import Analysis, DerivationRequest
from energymethods.analysis.kinds.linear import LinearAnalysis
from energymethods.errors import AssumptionError, listing, warn
from energymethods.mechanics.statics.contact import Contact, ContactState, contact
from energymethods.model.parts.records import ONE, Misfit
from energymethods.model.questions.curves import Curves
from energymethods.model.questions.question import DISPLACEMENT, Question
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.validation.one_way import in_contact
from energymethods.model.validation.whole_model import refuse_one_way_parts
from energymethods.pages.analyses.one_way import one_way_page
from energymethods.report.derivation import Derivation


def acting(
    structure: CheckedStructure, state: ContactState, kept: Collection[str]
) -> CheckedStructure:
    """Return the linear structure of one state. Of its slack bars, only those `kept` stay."""
    slack = {}
    for name, play in state.plays.items():
        if isinstance(name, str):
            sense = -1 if structure.members[name].only == "tension" else 1
            slack[name] = play * sense if name in kept else None
    opened = [part for part in state.plays if isinstance(part, int)]
    twin = in_contact(structure.copy(), slack, opened)
    twin.assumptions += state.conditions
    return variant_of(structure, twin)


def by_states(states: list[ContactState], is_complete: bool, found: list[sympy.Expr]) -> sympy.Expr:
    holds = [sympy.And(*state.conditions) for state in states]
    if is_complete and len(set(found)) == 1:
        return found[0]
    if is_complete:
        holds[-1] = sympy.true
    return sympy.Piecewise(*zip(found, holds, strict=True), evaluate=False)


class OneWayAnalysis(Analysis):
    """Where the symbols decide which parts act, an answer is a `Piecewise`."""

    @cached_property
    def _contact(self) -> Contact:
        return contact(self.structure)

    @cached_property
    def _linear(self) -> list[LinearAnalysis]:
        """The linear analysis of each state, with only the parts that act in that state."""
        kept = self.structure.members
        return [LinearAnalysis(acting(self.structure, s, kept)) for s in self._contact.states]

    def solve(self) -> None:
        for linear in self._linear:
            linear.solve()

    def degree_of_indeterminacy(self) -> int:
        """Count the redundant forces while every part acts."""
        return LinearAnalysis(in_contact(self.structure, {}, ())).degree_of_indeterminacy()

    def answer(self, question: Question) -> sympy.Expr:
        if question.kind == DISPLACEMENT:
            self._warn_if_loose(question)
        return by_states(*self._contact, [linear.answer(question) for linear in self._linear])

    def _warn_if_loose(self, question: Question) -> None:
        for state, linear in zip(self._contact.states, self._linear, strict=True):
            for name in state.loose:
                moved = linear.structure.copy()
                moved.misfits.append(Misfit(name, ONE))
                other = LinearAnalysis(variant_of(linear.structure, moved))
                if other.answer(question) != linear.answer(question):
                    warn(
                        f"{question} is only one end of a range of possible values. {name} "
                        f"is only just taut, and the structure can move freely as {name} goes "
                        "slack."
                    )
                    return

    def strain_energy(self) -> sympy.Expr:
        return by_states(*self._contact, [linear.strain_energy() for linear in self._linear])

    def curves(self, questions: Sequence[Question]) -> Curves:
        if len(self._linear) > 1 or not self._contact.is_complete:
            conditions = listing(self._contact.states[0].conditions)
            raise AssumptionError(
                f"Which bars and supports carry load depends on whether {conditions}.",
                advice="Say which case holds with `assume`, or give numbers in `values=`.",
            )
        return self._linear[0].curves(questions)

    def derivation(self, request: DerivationRequest) -> Derivation:
        if request.method == "betti":
            refuse_one_way_parts(self.structure, METHODS["betti"].title)
        states, is_complete = self._contact
        kept = [each.place for each in request.question.basic]
        pages = [
            LinearAnalysis(acting(self.structure, state, kept)).derivation(request)
            for state in states
        ]
        result = by_states(states, is_complete, [page.result for page in pages])
        return one_way_page(self.structure, request.question, states, pages, result)

    def summary(self) -> list[str]:
        rows = [""]
        for state in self._contact.states:
            idle = listing(named(self.structure, part) for part in state.plays) or "nothing"
            where = f" if {listing(state.conditions)}" if state.conditions else ""
            rows.append(f"idle{where}: {idle}")
        return rows


def named(structure: CheckedStructure, part: str | int) -> str:
    return part if isinstance(part, str) else f"the support at {structure.supports[part].node}"
