"""The page that answers one question: its aim, its cases, and its last line."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import CUT_OFF
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import subscripted
from energymethods.algebra.signs.cases import Case, piecewise
from energymethods.mechanics.assembly.segments import Forces
from energymethods.mechanics.questions.task import Task
from energymethods.pages.shared import wording
from energymethods.pages.shared.page import Conclusion, Page
from energymethods.report.content.steps import Prose, Step, listed, prose, solution
from energymethods.report.derivation import Derivation


class Worked(NamedTuple):
    """All the steps of one case, and its answer."""

    steps: list[Step]
    answer: sympy.Expr


class AnswerPage(Page):
    """`symbol_sought` names the answer, and `what` says in words what it is."""

    def __init__(self, task: Task) -> None:
        super().__init__(task.structure, task.assembly, task.unknowns)
        self.sought = task.sought
        self.question = task.sought.question
        self.symbol_sought = self.name(*wording.symbol_names(self.structure, self.question))
        self._is_settled = False  # every case keeps the coordinates of the first
        self.what = wording.described(self.structure, self.question)

    def free_the_coordinate(self) -> None:
        """Integrate in another letter, where the coordinate names the place asked for."""
        if wording.varies(self.structure, self.question):
            self.write.symbols |= {"x": self.name("xi", "s"), "theta": self.name("psi", "phi")}

    def run_from_free_ends(self, forces: Forces) -> None:
        """Measure from the tip of a cantilever, where its forces are shorter that way."""
        if self._is_settled or self.question.is_curve:
            return
        self._is_settled = True
        members = self.structure.members
        meeting = Counter(node for m in members.values() for node in (m.start, m.end))
        saved = Counter[str]()
        for segment in (each for each in forces if each.element and not each.is_uniform):
            member = members[segment.owner]
            axis = self.assembly.elements[segment.owner].axis
            if member.kind == "beam" and meeting[member.end] == 1:
                turned = substitute(segment.force, axis.coordinate, axis.end - axis.coordinate)
                saved[member.name] += len(segment.force) - len(reduced(turned))
        self.backwards = {name: self.name("s", "z") for name in saved if saved[name] > 0}

    def concluded(self, steps: list[Step], conclusion: Conclusion) -> Worked:
        title, reasoning, sides, value, table, figures = conclusion
        answer = self.write(self.sought.finite(value))
        if not self.field.is_cut_off(value):
            line = solution(self.symbol_sought, *sides, answer)
            if self.field.has(CUT_OFF):
                # The answer is free of the cut-off, but the working holds only while that is small.
                small = self.write(self.field.cut_off)
                steps = [steps[0]._replace(vanishing=(small,)), *steps[1:]]
            return Worked([*steps, Step(title, reasoning, (line,), table, figures=figures)], answer)
        small = self.write(self.field.cut_off)
        short = self.write(value)
        line = solution(self.name(subscripted(self.symbol_sought.name, "epsilon")), *sides, short)
        limit = sympy.Expr.__new__(sympy.Limit, short, small, sympy.S.Zero, sympy.Symbol("+"))
        stopping = prose(
            "A rigidity vanishes at an end, so the integrals stop {} short of it. Now let that "
            "vanish.",
            small,
        )
        last = Step("The limit", stopping, (solution(self.symbol_sought, limit, answer),))
        return Worked(
            [*steps, Step(title, reasoning, (line,), table, figures=figures), last], answer
        )

    def aim(self, method: str) -> Prose:
        symbols = self.sought.symbols
        return wording.aim(self.structure, self.question, self.symbol_sought, method, symbols)

    def derivation(self, method: str, cases: list[tuple[Case, Worked]]) -> Derivation:
        result = piecewise([(case, worked.answer) for case, worked in cases], self.write)
        steps = cases[0][1].steps
        if len(cases) > 1:
            together = (solution(self.symbol_sought, result, evidence=self._by_cases(cases)),)
            steps = [
                *self._joined(cases),
                Step("Result", prose("The cases together give:"), together),
            ]
        title = self.structure.title or method[0].upper() + method[1:]
        return replace(self.framed(self.aim(method), steps, result), title=title)

    def _by_cases(self, cases: list[tuple[Case, Worked]]) -> sympy.Expr:
        pieces = [(worked.answer, sympy.And(*self._holds(case))) for case, worked in cases]
        return sympy.Piecewise(*pieces, evaluate=False)

    def _holds(self, case: Case) -> tuple[sympy.Rel, ...]:
        pairs = case.conditions + case.exclusions
        return tuple(sympy.Le(*map(self.write, pair), evaluate=False) for pair in pairs)

    def _joined(self, cases: list[tuple[Case, Worked]]) -> list[Step]:
        """Return the steps of all cases, showing once those that they all begin with."""
        looks = zip(*(map(_look, worked.steps) for _, worked in cases), strict=False)
        shared = next((number for number, row in enumerate(looks) if len(set(row)) > 1), 0)
        steps = cases[0][1].steps[:shared]
        for number, (case, worked) in enumerate(cases, 1):
            holds = self._holds(case)
            opening = prose("Take {}. ", listed(list(holds)))
            for step in worked.steps[shared:]:
                title = f"Case {number}: {step.title}"
                step = step._replace(title=title, reasoning=opening + step.reasoning, case=holds)
                steps.append(step if number == 1 else step._replace(figures=tuple))
                opening = ()
        return steps


def _look(step: Step) -> tuple[object, ...]:
    return step.title, step.reasoning, tuple((line.sides, line.span) for line in step.all_lines())
