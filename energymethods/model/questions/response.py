"""The protocol of every result that answers questions.

Exact, second-order, nonlinear, Ritz and finite-element results all take `[question]`, `value`,
`extremes` and `zeros`, with the same arguments. `Response` has those calls. `StructureResponse`
adds what every result of a structure shares; the fields of a functional need no structure.
"""

from collections.abc import Iterable
from typing import Generic, TypeVar

import sympy

from energymethods.algebra.parsing.values import Value, Values
from energymethods.errors import ModelError, listing
from energymethods.keywords import methods_check_keywords
from energymethods.model.questions.curves import Curves
from energymethods.model.questions.extremes import Extremes
from energymethods.model.questions.numbers import QuestionInNumbers, in_unit, question_in_numbers
from energymethods.model.questions.question import (
    DISPLACEMENT,
    FORCE,
    REACTION,
    Quantity,
    Question,
    QuestionLike,
    Questions,
    components,
)
from energymethods.model.questions.reading import resolve, whole_curves
from energymethods.model.structure.checked import CheckedStructure
from energymethods.model.structure.structure import Structure

_Answer = TypeVar("_Answer")


@methods_check_keywords
class Response(Generic[_Answer]):
    """A result that answers questions: `result[question]` serves for every kind of question."""

    __iter__ = None  # or Python would iterate by asking for [0], [1], ...

    def __getitem__(self, question: QuestionLike) -> _Answer:
        raise NotImplementedError

    def value(
        self, question: QuestionLike, unit: str | None = None, values: Values | None = None
    ) -> float:
        """Return an answer as a float."""
        raise NotImplementedError

    def _curves(self, question: Questions, values: Values | None) -> Curves:
        """Return the whole curves that a question names, with some numbers put in."""
        raise NotImplementedError

    def _structure_asked(self) -> CheckedStructure:
        """Return the structure whose nodes and members the questions name."""
        raise NotImplementedError

    def extremes(
        self,
        question: QuestionLike | Iterable[QuestionLike],
        values: Values | None = None,
        unit: str | None = None,
    ) -> Extremes:
        """Return the largest and the smallest value along members, and where each is.

        Parameters
        ----------
        question
            A whole curve such as "M(AB)", a list of curves, or a bare component such as "M" for
            all members.
        values
            Numbers for some symbols.
        unit
            The unit of the two values, which are then floats. Their positions stay in the model's
            unit of length.

        Raises
        ------
        AssumptionError
            If the outcome depends on symbols that have no numbers.
        """
        if unit is None:
            return self._curves(question, values).extremes()
        structure = self._structure_asked()
        curves = whole_curves(structure, question)
        return in_unit(self._curves(curves, values).extremes(), structure, curves, unit, values)

    def zeros(self, question: Questions, values: Values | None = None) -> list[sympy.Expr | float]:
        """Return the positions inside a member at which a curve changes its sign, in order.

        Parameters
        ----------
        question
            A whole curve, such as "M(AB)". A jump from one sign to the other counts as a zero.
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
        curves = self._curves(question, values)
        if len(curves) != 1:
            raise ModelError(
                "Zeros are found for one curve at a time.",
                advice='Ask for one curve, such as "M(AB)".',
            )
        return list(curves.zeros())

    def displacement(self, place: str, component: str, at: Value | None = None) -> _Answer:
        """Return a displacement or a rotation, of a node or along a member."""
        return self._of_kind(DISPLACEMENT, Quantity(component, place, at))

    def reaction(self, place: str, component: str) -> _Answer:
        """Return the force or couple that a node's supports and ground springs exert."""
        return self._of_kind(REACTION, Quantity(component, place))

    def internal_force(self, place: str, component: str, at: Value | None = None) -> _Answer:
        """Return an internal force, at a position or along a whole member."""
        return self._of_kind(FORCE, Quantity(component, place, at))

    def _of_kind(self, kind: str, quantity: Quantity) -> _Answer:
        structure = self._structure_asked()
        if resolve(structure, quantity).kind != kind:
            names = listing(components(structure, kind))
            raise ModelError(
                f"{quantity} is not a {kind}.", advice=f"The components of a {kind} are {names}."
            )
        return self[quantity]


@methods_check_keywords
class StructureResponse(Response[_Answer]):
    """The result of an analysis of a structure. A subclass supplies `_answer` and `_curves`."""

    def __init__(self, structure: CheckedStructure) -> None:
        self._structure = structure

    def _answer(self, question: Question) -> _Answer:
        raise NotImplementedError

    def _structure_asked(self) -> CheckedStructure:
        return self._structure

    @property
    def structure(self) -> Structure:
        """A copy of the structure as it was when it was solved."""
        return self._structure.copy()

    def __getitem__(self, question: QuestionLike | Question) -> _Answer:
        return self._answer(resolve(self._structure, question))

    def value(
        self,
        question: QuestionLike | Question,
        unit: str | None = None,
        values: Values | None = None,
    ) -> float:
        """Return an answer as a float.

        Parameters
        ----------
        question
            A question at one place.
        unit
            By default the model's units; or SI, if only the values have units.
        values
            Numbers or quantities for the symbols.

        Raises
        ------
        ModelError
            If a symbol has no value, or a unit does not fit.

        Examples
        --------
        >>> import energymethods as em
        >>> beam = em.templates.cantilever("3 m", EI="200 GPa * 30e6 mm^4", units="kN m")
        >>> beam.add_load("B", Fy="-5 kN")
        >>> em.solve(beam).value("uy(B)", "mm")
        -7.5
        """
        return self._number(question_in_numbers(self._structure, question, unit, values))

    def _number(self, asked: QuestionInNumbers) -> float:
        return asked.number(self._answer(asked.question))
