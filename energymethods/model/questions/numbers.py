"""Prepares a question for an answer in numbers: checks the values, and finds the unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.names import name_of, names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values
from energymethods.algebra.units import dimensions
from energymethods.algebra.units.dimensions import Dimension, dimension_of
from energymethods.algebra.units.given import GivenValues
from energymethods.errors import ModelError, NoClosedFormError
from energymethods.model.questions.compound_questions import ELONGATION, STRESSES
from energymethods.model.questions.extremes import Extremes
from energymethods.model.questions.question import Question, QuestionLike
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.values import check_numbers, given_for, with_numbers


class QuestionInNumbers(NamedTuple):
    """A question with checked values. `factor` turns its answer into a number of `unit`."""

    question: Question
    given: GivenValues
    factor: sympy.Expr
    unit: str  # empty where there is none
    place: sympy.Expr | None = None  # the value given for the coordinate of a curve
    is_unit_open: bool = False  # the user asked for no unit

    def in_numbers(self) -> Question:
        """Return the question as it is put to the structure that has these numbers in it."""
        constants = {name: size for name, size in self.given.numbers.items() if name != "x"}
        if self.place is None:
            return self.question.with_values(constants)
        return self.question.placed(self.place).with_values(self.given.numbers)

    def number(self, answer: sympy.Expr) -> float:
        """Put the values into a closed form."""
        if self.question.is_curve and names_in(answer) & {"x", "theta"} - self.given.numbers.keys():
            raise self.whole_curve()
        return Numbers(self.given.numbers)(answer * self.factor) + 0.0

    def whole_curve(self) -> ModelError:
        return ModelError(
            f"{self.question} varies along the member, so it is not one number.",
            advice="Give a position, as in "
            f'"{self.question.quantity.component}({self.question.place}, 0)".',
        )


def question_in_numbers(
    structure: Structure, question: QuestionLike | Question, unit: object, values: Values | None
) -> QuestionInNumbers:
    """Read a question, check the values against the model, and find the factor for the unit."""
    given = given_for(structure, values, _names_asked(question))
    if given.units and not structure.units:  # so that a position may have a unit too
        structure = structure.copy()
        register_of(structure).units = given.units
    try:
        asked = resolve(structure, question, given.numbers)
    except NoClosedFormError:  # the stress in a twisted rectangle needs the ratio of its sides
        asked = resolve(with_numbers(structure, given.numbers), question, given.numbers)
    place = None
    if asked.is_curve:
        place = given.numbers.get(structure.members[asked.place].coordinate)
    positions = asked.positions if place is None else [(asked.place, place)]
    check_numbers(structure, given.numbers, positions)
    dimension = dimension_asked(asked, given)
    factor = given.factor(dimension, unit, asked)
    name = given.units.name(dimension) if given.units and dimension is not None else ""
    return QuestionInNumbers(
        asked, given, factor, name if unit is None else str(unit), place, unit is None
    )


def _names_asked(question: QuestionLike | Question) -> set[str]:
    if isinstance(question, Question):
        return set(map(name_of, question.symbols))
    return set(re.findall(r"\w+", str(question)))


def dimension_asked(question: Question, given: GivenValues) -> Dimension | None:
    """Return the dimension of an answer, unless a factor in the question leaves it open."""
    component = question.quantity.component
    if question.dimension is not None:
        return question.dimension
    if component in STRESSES:
        return dimensions.STRESS
    if question.terms and (question.text or component != ELONGATION):
        found = []
        for factor, basic in question.terms:
            own = dimension_of(factor, given.dimensions)
            if own is not None:
                found.append(own * dimension_asked(basic, given))
        # Beside a displacement, the number on a rotation is an arm; and likewise for forces.
        by_length = sorted(found, key=lambda each: each.as_powers_dict().get(dimensions.LENGTH, 0))
        return by_length[-1] if found else None
    return question.own_dimension


def in_unit(
    found: Extremes,
    structure: Structure,
    questions: Sequence[Question],
    unit: str,
    values: Values | None,
) -> Extremes:
    """Return the extremes of some questions as numbers of a unit, which must suit each of them."""
    asked, *_ = [question_in_numbers(structure, each, unit, values) for each in questions]
    return Extremes(
        *(each._replace(value=asked.number(sympy.sympify(each.value))) for each in found)
    )
