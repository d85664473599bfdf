"""The analysis of beam-columns, in which the axial forces work on the deflections."""

from functools import cached_property

import sympy

from energymethods.algebra.signs.cases import by_cases
from energymethods.analysis.kinds.base import DerivationRequest
from energymethods.analysis.kinds.linear import LinearAnalysis
from energymethods.errors import ModelError, excerpt
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.questions.task import in_directions, task_for
from energymethods.mechanics.stability.splitting import SplitStatics, split_at_axial_loads
from energymethods.mechanics.symbols import take_loads_as_declared
from energymethods.pages.analyses.beam_columns import TITLE, second_order_page
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.wording import reversed_motions
from energymethods.report.derivation import Derivation
from energymethods.theorems.second_order import second_order


class SecondOrderAnalysis(LinearAnalysis):
    is_second_order = True

    @cached_property
    def statics(self) -> SplitStatics:
        return SplitStatics(self.structure)

    def stable_range(self) -> sympy.Basic:
        return self.statics.conditions()

    def derivation(self, request: DerivationRequest) -> Derivation:
        if request.method not in (None, "potential_energy") or request.redundants:
            raise ModelError(
                "A second-order answer can be derived only from the potential energy, "
                "because the other methods rely on superposition.",
                advice="Leave out `method=` and `redundants=`.",
            )
        if request.unknowns is not None:
            raise ModelError(
                "A second-order derivation chooses its own unknown displacements.",
                advice="Leave out `unknowns=`.",
            )
        split = split_at_axial_loads(self.structure)
        question = split.on_one_piece(request.question)
        task = task_for(split.structure, Assembly(split.structure), question)
        task = in_directions(task, reversed_motions(self.structure))
        page = AnswerPage(task)
        page.free_the_coordinate()
        field = task.assembly.field
        take_loads_as_declared(field)
        cases = by_cases(field.order, lambda: second_order_page(page, second_order(task)))
        return page.derivation(TITLE, cases)

    def summary(self) -> list[str]:
        kind, *rest = super().summary()
        holds = self.stable_range()
        where = "" if holds is sympy.true else f", while {excerpt(holds, 200)}"
        return [f"{kind}; second order{where}", *rest]
