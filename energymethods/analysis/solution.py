"""The exact solution of a linear structure."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

import sympy

from energymethods.algebra.parsing.values import Values, by_name
from energymethods.analysis.extremes import extremes, sign_changes
from energymethods.errors import (
    AssumptionError,
    EnergyMethodsError,
    ModelError,
    NoClosedFormError,
    excerpt,
)
from energymethods.mechanics.statics import Statics
from energymethods.model.answers import Answers
from energymethods.model.asking import whole_curves
from energymethods.model.extremes import Extremes
from energymethods.model.numbers import Numbered
from energymethods.model.questions import (
    REACTION,
    Question,
    QuestionLike,
    Questions,
    components,
    supported_nodes,
)
from energymethods.model.samples import with_numbers
from energymethods.model.structure import Structure
from energymethods.model.summary import headline
from energymethods.results import Result, locked

_MOST_SHOWN = 6  # redundants or supports, past which a glance would cost more than the solution


class Solution(Answers[sympy.Expr], Result):
    """The exact state of a structure. `solution[question]` is a SymPy expression.

    `em.solve` makes it. Only what a question needs is computed, and later questions reuse it.

    Parameters
    ----------
    structure
        A linear structure.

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

    _solver = Statics

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure)
        self._statics = self._solver(structure)
        self._lock = self._statics.field.lock
        self._answers: dict[Question, sympy.Expr] = {}

    @property
    def degree_of_indeterminacy(self) -> int:
        """The number of redundant forces."""
        return self._statics.equations.degree

    @property
    def range(self) -> sympy.Basic:
        """What the symbols must satisfy for the loads to lie below buckling, in second order."""
        return sympy.true

    @locked
    def _answer(self, question: Question) -> sympy.Expr:
        if question not in self._answers:
            self._answers[question] = self._statics.answer(question)
        return self._answers[question]

    @cached_property
    @locked
    def strain_energy(self) -> sympy.Expr:
        """The energy stored in the members, springs and foundations."""
        return self._statics.strain_energy()

    @locked
    def extremes(
        self, question: QuestionLike | Iterable[QuestionLike], values: Values | None = None
    ) -> Extremes:
        """Return the largest and the smallest value along members, and where each is.

        Parameters
        ----------
        question
            A whole curve such as "M(AB)", a list of them, or a bare component such as "M" for all
            members.
        values
            Numbers for some symbols.

        Raises
        ------
        AssumptionError
            If the outcome depends on symbols that have no numbers.
        """
        return extremes(*self._curves(question, values))

    @locked
    def zeros(self, question: Questions, values: Values | None = None) -> list[sympy.Expr]:
        """Return the positions inside a member at which a curve changes its sign, in order.

        Parameters
        ----------
        question
            A whole curve, such as "M(AB)". It may change its sign by a jump.
        values
            Numbers for some symbols.

        Raises
        ------
        AssumptionError
            If the outcome depends on symbols that have no numbers.

        Examples
        --------
        >>> import energymethods as em
        >>> beam = em.templates.cantilever("L", EI="EI")
        >>> beam.add_support("B", "roller")
        >>> beam.add_line_load("AB", qy="-q")
        >>> em.solve(beam).zeros("M(AB)")
        [L/4]
        """
        statics, curves = self._curves(question, values)
        if len(curves) != 1:
            raise ModelError('zeros are those of one curve. Ask as in "M(AB)".')
        return sign_changes(statics, curves[0])

    def _curves(self, question: Questions, values: Values | None) -> tuple[Statics, list[Question]]:
        structure = with_numbers(self._structure, values) if by_name(values) else self._structure
        statics = self._statics if structure is self._structure else self._solver(structure)
        return statics, whole_curves(structure, question)

    def _number(self, asked: Numbered) -> float:
        try:
            return super()._number(asked)
        except (ModelError, AssumptionError, NoClosedFormError):
            # A closed form may be 0/0 at special values, or need an order that only they settle.
            if not asked.given.numbers:
                raise
            twin = type(self)(with_numbers(self._structure, asked.given.numbers))
            return asked.number(twin._answer(asked.question.with_values(asked.given.numbers)))

    def __repr__(self) -> str:
        degree, structure = self.degree_of_indeterminacy, self._structure
        kind = f"indeterminate to degree {degree}" if degree else "determinate"
        rows = [f"Solution: {headline(structure)}; statically {kind}"]
        nodes = supported_nodes(structure)
        if degree <= _MOST_SHOWN and len(nodes) <= _MOST_SHOWN:
            for question in (f"{c}({n})" for n in nodes for c in components(structure, REACTION)):
                with suppress(EnergyMethodsError):
                    if (answer := self[question]) != 0:
                        rows.append(f"  {question} = {excerpt(answer)}")
        first = next(iter(structure.members or structure.nodes))
        example = f"{'N' if structure.members else 'ux'}({first})"
        return "\n".join([*rows, f'  Ask it a question, as in solution["{example}"].'])


def statics_of(solution: Solution) -> Statics:
    return solution._statics
