"""The ways to ask a solution, exact or numeric."""

from typing import Generic, TypeVar

from energymethods.algebra.parsing.values import Value, Values
from energymethods.errors import ModelError, listing
from energymethods.keywords import methods_check_keywords
from energymethods.model.questions.numbers import Numbered, numbered
from energymethods.model.questions.question import (
    DISPLACEMENT,
    FORCE,
    REACTION,
    Quantity,
    Question,
    QuestionLike,
    components,
)
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.checked import CheckedStructure
from energymethods.model.structure.structure import Structure

_Answer = TypeVar("_Answer")


@methods_check_keywords
class Answers(Generic[_Answer]):
    """`solution[question]` serves for all."""

    def __init__(self, structure: CheckedStructure) -> None:
        self._structure = structure

    def _answer(self, question: Question) -> _Answer:
        raise NotImplementedError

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
        return self._number(numbered(self._structure, question, unit, values))

    def _number(self, asked: Numbered) -> float:
        return asked.number(self._answer(asked.question))

    __iter__ = None  # or Python would iterate by asking for [0], [1], ...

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
        question = resolve(self._structure, quantity)
        if question.kind != kind:
            names = listing(components(self._structure, kind))
            raise ModelError(f"{quantity} is no {kind}. The components of one are {names}.")
        return self._answer(question)
