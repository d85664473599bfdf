"""The page that answers one question: its statement, its cases, and its last lines."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from string import ascii_lowercase
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import CUT_OFF, Exact
from energymethods.algebra.names import subscripted
from energymethods.algebra.signs.cases import Case, piecewise
from energymethods.algebra.units import dimensions
from energymethods.algebra.units.given import GivenValues
from energymethods.errors import sentence
from energymethods.mechanics.questions.task import Task
from energymethods.model.questions.numbers import dimension_asked
from energymethods.model.questions.question import DISPLACEMENT, FORCE
from energymethods.pages.shared import answers, wording
from energymethods.pages.shared.abridging import abridged
from energymethods.pages.shared.page import Page, is_long
from energymethods.pages.text import problems as text
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    condition,
    listed,
    paragraph,
    prose,
    solution,
)
from energymethods.report.derivation import Derivation


class Worked(NamedTuple):
    """All the steps of one case, and its answer. `readable` stands in for one that is too long."""

    steps: list[Step]
    answer: sympy.Expr
    sign: int | None = None
    readable: sympy.Expr | None = None


class AnswerPage(Page):
    """`symbol_sought` names the answer, and `what` says in words what it is.

    The working finds `sense` times the quantity asked for, since the style may reverse its sign.
    """

    def __init__(self, task: Task) -> None:
        super().__init__(task.structure, task.assembly, task.unknowns)
        self.sought = task.sought
        self.question = task.sought.question
        self.companions = task.companions
        for each in task.companions:  # so that they have the same names on the page of each
            self.symbol_of(each.question)
        self.symbol_sought = self.symbol_of(self.question)
        self.sense = wording.sense_of(self.structure, self.question)
        self.what = wording.described(self.structure, self.question)
        self.needs_only_statics = False
        self.last_title = wording.title_of(self.structure, self.question)
        self.forces_named.update(each.index for each in self.question.basic if each.kind == FORCE)

    def free_the_coordinate(self) -> None:
        """Integrate in another letter, where the coordinate names the place asked for."""
        asked = (each.question for each in self.companions or [self.sought])
        if any(wording.varies(self.structure, question) for question in asked):
            self.write.symbols |= {"x": self.name("xi", "z"), "theta": self.name("psi", "phi")}

    @property
    def is_repeat(self) -> bool:
        """Tell whether an earlier part of the page has found a displacement, by the
        same formula.
        """
        asked = [each for each in self.companions if each.question.kind == DISPLACEMENT]
        return self.sought in asked[1:]

    @property
    def movement(self) -> str:
        return "rotation" if self.question.is_rotational else "displacement"

    @property
    def answer_dimension(self) -> dimensions.Dimension:
        return dimension_asked(self.question, GivenValues({}, {}, None)) or dimensions.NUMBER

    def concluded(
        self,
        steps: Sequence[Step],
        last: Step,
        sides: Sequence[sympy.Expr],
        value: Exact,
        lead: Prose = (),
    ) -> Worked:
        """End the step `last` with the line whose `sides` lead to the answer.

        With no sides, a line that is there already gives the answer.
        """
        finite = self.sought.finite(value)
        answer = self.write(finite)
        sign = None if wording.varies(self.structure, self.question) else self.sign(finite)
        steps = [*steps, last]
        if self.field.is_cut_off(value):
            return Worked(self._in_the_limit(steps, sides, value, answer), answer, sign)
        readable = sides[-1] if sides and is_long(value) else None
        if sides:
            unit = self.unit(self.answer_dimension, answer)
            shown = sides if readable is not None else [*sides, answer]
            line = solution(self.symbol_sought, *shown, unit=unit, lead=lead)
            steps[-1] = last._replace(lines=(*last.lines, line))
        if self.field.has(CUT_OFF):
            # The answer is free of the cut-off, but the working holds only while that is small.
            steps[0] = steps[0]._replace(vanishing=(self.write(self.field.cut_off),))
        return Worked(steps, answer, sign, readable)

    def _in_the_limit(
        self, steps: list[Step], sides: Sequence[sympy.Expr], value: Exact, answer: sympy.Expr
    ) -> list[Step]:
        small = self.write(self.field.cut_off)
        short = self.write(value)
        line = solution(self.name(subscripted(self.symbol_sought.name, "epsilon")), *sides, short)
        limit = sympy.Expr.__new__(sympy.Limit, short, small, sympy.S.Zero, sympy.Symbol("+"))
        last = Step(
            "The limit",
            text.LET_IT_VANISH(epsilon=small),
            (solution(self.symbol_sought, limit, answer),),
        )
        return [*steps[:-1], steps[-1]._replace(lines=(*steps[-1].lines, line)), last]

    def task(self, method: str) -> Prose:
        asked = [each.question for each in self.companions or [self.sought]]
        what = [wording.sought(self.structure, each, self.symbol_of(each)) for each in asked]
        if len(what) > 1:
            what = [prose("({}) {}", part_letter(number), each) for number, each in enumerate(what)]
        return text.FIND(what=prose(" and ".join("{}" for _ in what), *what), method=method)

    def _signs(self) -> Prose:
        asked = (each.question for each in self.companions or [self.sought])
        groups = defaultdict[str, list[sympy.Symbol]](list)
        for each in asked:
            directions = wording.directions(self.structure, each)
            if each.kind == DISPLACEMENT and not each.terms and directions:
                groups[directions[0]].append(self.symbol_of(each))
        stated = [
            text.TAKEN_POSITIVE(
                symbol=listed(own), are=wording.is_or_are(len(own)), direction=direction
            )
            for direction, own in groups.items()
        ]
        return text.SIGNS(signs=listed(stated)) if stated else ()

    def derivation(self, method: str, cases: list[tuple[Case, Worked]]) -> Derivation:
        steps, shown, sign, readable = cases[0][1]
        result = piecewise(
            [(case, worked.answer * self.sense) for case, worked in cases], self.write
        )
        if len(cases) > 1:
            shown = piecewise([(case, worked.answer) for case, worked in cases], self.write)
            sign, *others = {worked.sign for _, worked in cases}
            sign = None if others or isinstance(shown, sympy.Piecewise) else sign
            readable = None
            together = solution(self.symbol_sought, shown, evidence=self._by_cases(cases))
            steps = [*self._joined(cases), Step("Result", text.ALL_CASES()).checking(together)]
        return self.finished(
            method,
            steps,
            result,
            shown if readable is None else readable,
            sign,
            readable is not None,
        )

    def finished(
        self,
        method: str,
        steps: Sequence[Step],
        result: sympy.Expr,
        shown: sympy.Expr,
        sign: int | None,
        is_abridged: bool = False,
    ) -> Derivation:
        """Box the answer, which is `shown` in the style's own sign, and state the problem."""
        method = text.STATICS if self.needs_only_statics else method
        last = steps[-1]._replace(closing=text.TOO_LONG()) if is_abridged else steps[-1]
        last = answers.boxed(last, self.structure, self.question, self.symbol_sought, shown, sign)
        last = last.checking(condition(self.symbol_sought * self.sense, result))
        working = list(map(abridged, [*steps[:-1], last]))
        framed = self.framed(self.task(method), working, result, self._signs())
        return replace(framed, title=self.structure.title or sentence(method.removeprefix("the ")))

    def _by_cases(self, cases: list[tuple[Case, Worked]]) -> sympy.Expr:
        pieces = [(worked.answer, sympy.And(*self._holds(case))) for case, worked in cases]
        return sympy.Piecewise(*pieces, evaluate=False)

    def _holds(self, case: Case) -> tuple[sympy.Rel, ...]:
        pairs = case.conditions + case.exclusions
        return tuple(sympy.Le(*map(self.write, pair), evaluate=False) for pair in pairs)

    def _joined(self, cases: list[tuple[Case, Worked]]) -> list[Step]:
        """Return the steps of all cases, showing once those that they all begin with."""
        looks = zip(*(map(look, worked.steps) for _, worked in cases), strict=False)
        shared = next((number for number, row in enumerate(looks) if len(set(row)) > 1), 0)
        steps = cases[0][1].steps[:shared]
        for number, (case, worked) in enumerate(cases, 1):
            holds = self._holds(case)
            opening = text.CASE(conditions=listed(list(holds)))
            for step in worked.steps[shared:]:
                title = f"Case {number}: {step.title}"
                steps.append(
                    step._replace(
                        title=title, reasoning=paragraph(opening, step.reasoning), case=holds
                    )
                )
                opening = ()
        return steps


def part_letter(number: int) -> str:
    """Return the letter of one of several questions, counted from 0."""
    return ascii_lowercase[number] if number < len(ascii_lowercase) else str(number + 1)


def look(step: Step) -> tuple[object, ...]:
    """Return what a reader sees of a step, so that one that is repeated can be shown once."""
    lines: list[Line] = list(step.all_lines())
    return step.title, step.reasoning, tuple((line.sides, line.span) for line in lines)
