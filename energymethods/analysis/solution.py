"""The exact solution of a structure."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from typing import Self, cast

import sympy

from energymethods.algebra.parsing.values import Values, by_name
from energymethods.analysis.kinds.choice import analysis_for
from energymethods.analysis.kinds.linear import LinearAnalysis
from energymethods.errors import (
    ModelError,
    NoClosedFormError,
    TooLargeError,
    ZeroLength,
    warn,
)
from energymethods.keywords import methods_check_keywords
from energymethods.mechanics.statics.linear_state import Statics
from energymethods.model.questions.curves import Curves, curves_asked
from energymethods.model.questions.numbers import QuestionInNumbers
from energymethods.model.questions.question import (
    Question,
    Questions,
)
from energymethods.model.questions.response import StructureResponse
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.structure import Structure
from energymethods.model.structure.summary import headline
from energymethods.model.variants.values import named_numbers, with_numbers
from energymethods.results import Result, locked


@methods_check_keywords
class Solution(StructureResponse[sympy.Expr], Result):
    """The exact state of a structure. `solution[question]` is a SymPy expression.

    `em.solve` makes it. Only what a question needs is computed, and later questions reuse it.

    Parameters
    ----------
    structure, second_order
        As for `em.solve`.

    Raises
    ------
    MechanismError
        If the structure can move without straining.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_load("B", Fy="-P")
    >>> em.solve(beam).reaction("A", "Mz")
    L*P
    """

    def __init__(self, structure: Structure, *, second_order: bool = False) -> None:
        analysis = analysis_for(structure, reader("solve").flag("second_order", second_order))
        analysis.solve()
        super().__init__(analysis.structure)
        self._analysis = analysis
        self._lock = analysis.lock
        kind = cast(Callable[..., Self], type(self))
        self._recipe = partial(kind, analysis.structure, second_order=second_order)
        self._answers: dict[Question, sympy.Expr] = {}
        self._last_twin: tuple[dict[str, sympy.Expr], Solution] | None = None

    @property
    @locked
    def degree_of_indeterminacy(self) -> int:
        """The number of redundant forces."""
        return self._analysis.degree_of_indeterminacy()

    @property
    @locked
    def range(self) -> sympy.Basic:
        """The condition on the symbols for the loads to be below the buckling load, in a
        second-order analysis.
        """
        return self._analysis.stable_range()

    @locked
    def _answer(self, question: Question) -> sympy.Expr:
        if question not in self._answers:
            self._answers[question] = self._analysis.answer(question)
        return self._answers[question]

    @cached_property
    @locked
    def strain_energy(self) -> sympy.Expr:
        """The energy stored in the members, springs and foundations."""
        return self._analysis.strain_energy()

    extremes = locked(StructureResponse.extremes)  # type: ignore[type-var]
    zeros = locked(StructureResponse.zeros)  # type: ignore[type-var]

    def _curves(self, question: Questions, values: Values | None) -> Curves:
        questions, numbers = curves_asked(self._structure, question, values)
        return self._with(values, numbers)._analysis.curves(questions)

    @locked
    def _with(self, values: Values | None, extra: Iterable[str] = ()) -> "Solution":
        """Return the solution of the same structure with some numbers in place of its symbols."""
        numbers = named_numbers(self._structure, values, extra)
        if not numbers.keys() & self._structure.symbols.keys():
            return self
        if self._last_twin is None or self._last_twin[0] != numbers:
            structure = with_numbers(self._structure, values, extra)
            twin = Solution(structure, second_order=self._analysis.is_second_order)
            self._last_twin = numbers, twin
        return self._last_twin[1]

    def _number(self, asked: QuestionInNumbers) -> float:
        def in_numbers() -> sympy.Expr:
            twin = self._with(asked.given.numbers, asked.given.numbers)
            return twin._answer(asked.in_numbers())

        return checked_number(asked, in_numbers, partial(self._answer, asked.question))

    @locked
    def __repr__(self) -> str:
        kind, *rows = self._analysis.summary()
        heading = "; ".join(filter(None, [f"Solution: {headline(self._structure)}", kind]))
        return "\n  ".join([heading, *rows])


def checked_number(
    asked: QuestionInNumbers,
    in_numbers: Callable[[], sympy.Expr],
    closed_form: Callable[[], sympy.Expr],
) -> float:
    """Return an answer for some values, from the structure that has those numbers in it.

    A closed form holds only for general values of its symbols, and only for the signs that they
    were taken to have. The numbers may make a mechanism, or move a pole of a load onto its member.
    Solving again finds all that, just as if the numbers had been typed.
    """
    try:
        return asked.number(in_numbers())
    except (TooLargeError, NoClosedFormError):
        # Numbers can be harder than symbols, as an exponent of 0.37 is harder than one of n.
        if not asked.given.numbers or any(n.is_negative for n in asked.given.numbers.values()):
            raise
        return asked.number(closed_form())
    except ZeroLength as refusal:
        try:
            limit = asked.number(closed_form())
        except ModelError:
            raise refusal from None
        warn(
            f"{refusal.cause} The answer for these values is the limit as that length goes to zero."
        )
        return limit


def with_given_numbers(solution: Solution, values: Values | None) -> Solution:
    return solution._with(values, by_name(values))


def linear_statics(solution: Solution) -> Statics | None:
    """Return the state of a solution, if its closed forms hold for loads of any size."""
    analysis = solution._analysis
    return analysis.statics if type(analysis) is LinearAnalysis else None
