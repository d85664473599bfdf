"""The analysis of a linear structure."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.signs.cases import by_cases
from energymethods.analysis.catalogue import METHODS
from energymethods.analysis.extremes import curves_of_statics
from energymethods.analysis.kinds.base import Analysis, DerivationRequest
from energymethods.errors import EnergyMethodsError, NoClosedFormError, excerpt
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.questions.task import in_directions, task_for
from energymethods.mechanics.statics.linear_state import Statics
from energymethods.model.questions.curves import Curves
from energymethods.model.questions.question import (
    DISPLACEMENT,
    REACTION,
    Question,
    components,
    supported_nodes,
)
from energymethods.model.questions.reading import resolve
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.wording import reversed_motions
from energymethods.report.derivation import Derivation

_MOST_SHOWN = 6  # redundants or supports, past which a summary would cost more than the solution


class LinearAnalysis(Analysis):
    @cached_property
    def statics(self) -> Statics:
        return Statics(self.structure)

    def solve(self) -> None:
        self.lock = self.statics.field.lock

    def answer(self, question: Question) -> sympy.Expr:
        return self.statics.answer(question)

    def strain_energy(self) -> sympy.Expr:
        return self.statics.strain_energy()

    def degree_of_indeterminacy(self) -> int:
        return self.statics.degree

    def curves(self, questions: Sequence[Question]) -> Curves:
        return curves_of_statics(self.statics, questions)

    def derivation(self, request: DerivationRequest) -> Derivation:
        structure = self.structure
        usual = "castigliano1" if structure.foundations and not request.redundants else "unit_load"
        name = request.method or usual
        method = METHODS[name]
        assembly = Assembly(structure)
        if method.has_redundants:
            assembly.refuse_foundations(name)
        task = task_for(
            structure, assembly, request.question, request.redundants, request.companions
        )
        task = task._replace(
            displacements=request.unknowns, takes_short_cuts=method.takes_short_cuts
        )
        task = in_directions(task, reversed_motions(structure))
        page = AnswerPage(task)
        if method.needs_shapes or request.question.kind == DISPLACEMENT:
            page.free_the_coordinate()
        _refuse_countless_orders(assembly)
        try:
            cases = by_cases(assembly.field.order, lambda: method.linear(task, page))
        except NoClosedFormError as error:
            if method.has_redundants or structure.foundations:
                raise
            way_out = 'A force method, such as `method="unit_load"`, needs fewer integrals.'
            raise NoClosedFormError(
                error.cause, advice=f"{way_out} {error.advice}".strip()
            ) from None
        return page.derivation(method.title, cases)

    def summary(self) -> list[str]:
        structure = self.structure
        degree = self.degree_of_indeterminacy()
        kind = f"indeterminate to degree {degree}" if degree else "determinate"
        first = next(iter(structure.members or structure.nodes))
        example = f"{'N' if structure.members else 'ux'}({first})"
        invitation = f'Ask it a question, as in solution["{example}"].'
        return [f"statically {kind}", *self._reactions_in_brief(), invitation]

    def _reactions_in_brief(self) -> Iterator[str]:
        nodes = supported_nodes(self.structure)
        if self.degree_of_indeterminacy() > _MOST_SHOWN or len(nodes) > _MOST_SHOWN:
            return
        for node in nodes:
            for component in components(self.structure, REACTION):
                question = f"{component}({node})"
                with suppress(EnergyMethodsError):
                    if (answer := self.answer(resolve(self.structure, question))) != 0:
                        yield f"{question} = {excerpt(answer)}"


def _refuse_countless_orders(assembly: Assembly) -> None:
    """Refuse six loads whose order along a member is unknown, because their 720 orders would each
    need a page.
    """
    order = assembly.field.order
    for name, element in assembly.elements.items():
        unordered: list[Exact] = []
        for load in (each for each in assembly.structure.loads if each.on == name and each.at):
            place = element.axis.position(load.at)
            if all(order.sign(place - other) is None for other in unordered):
                unordered.append(place)
            if len(unordered) == 6:
                order.compare(*unordered[:2])
