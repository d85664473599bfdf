"""The results of the variational methods, which hold fields and answer questions about them."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType

import sympy

from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.names import name_of, substituted
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values, by_name, is_sequence
from energymethods.algebra.units.dimensions import dimension_of
from energymethods.algebra.units.given import read_values
from energymethods.analysis.formula_curves import Formula, FormulaCurves, curves_along_members
from energymethods.analysis.functionals.formulations import Formulation, Key, is_question
from energymethods.analysis.page_styles import styled_page
from energymethods.errors import ModelError, ModelWarning, excerpt
from energymethods.keywords import methods_check_keywords
from energymethods.model.questions.curves import Curves, curves_asked
from energymethods.model.questions.numbers import question_in_numbers
from energymethods.model.questions.question import Quantity, Questions
from energymethods.model.questions.response import Response
from energymethods.model.structure.checked import CheckedStructure
from energymethods.model.variants.values import check_numbers, given_for, with_numbers
from energymethods.pages.functionals.exact import exact_page
from energymethods.pages.functionals.frame import ranks_of
from energymethods.report.derivation import Derivation
from energymethods.report.notation.text_notation import Text
from energymethods.results import Result, locked
from energymethods.variational.trial.found_fields import FoundFields
from energymethods.variational.variation.exact_solution import exact_working
from energymethods.variational.variation.variation import FirstVariation, multiplied_conditions

_DUMMY = sympy.Symbol("Q_dummy", real=True)


@methods_check_keywords
class Fields(Response[sympy.Expr], Result):
    """`fields[w]` is one field, and any expression in the fields may be asked, such as `w.diff(x)`.

    For a structure's functional, the structure's questions may be asked too.
    """

    def __init__(self, formulation: Formulation, found: FoundFields) -> None:
        self._formulation = formulation
        self._found = found
        self._lock = found.problem.field.lock

    @locked
    def __getitem__(self, key: Key) -> sympy.Expr:
        if loaded := self._formulation.with_dummy_load(key, _DUMMY):
            return self._by_dummy_load(loaded)
        with self._found.problem.field.order.scope():
            return self._formulation.answer(key, self._found)

    def _found_for(self, formulation: Formulation) -> "Fields":
        """Return the fields that the same means give for another functional."""
        return ExactFields(formulation, as_minimum=False)

    def _by_dummy_load(self, loaded: Formulation) -> sympy.Expr:
        """Find a displacement as the derivative of the least complementary energy by
        a dummy load.
        """
        found = self._found_for(loaded)._found
        size = found.problem.field(_DUMMY)
        return found.write(substitute(derivative(found.energy, size), size, size.field.zero))

    def value(self, question: Key, unit: str | None = None, values: Values | None = None) -> float:
        """Return an answer as a float, as `value` of a solution does."""
        structure = self._formulation.structure
        if structure is not None and is_question(question):
            asked = question_in_numbers(structure, question, unit, values)
            fields = self._for_numbers(asked.given.numbers)
            return asked.number(fields[asked.question if fields is self else asked.in_numbers()])
        given = read_values(values) if structure is None else given_for(structure, values)
        if structure is not None:
            check_numbers(structure, given.numbers)
        answer = self[question]
        try:
            dimension = dimension_of(answer, given.dimensions)
        except ModelError as error:
            raise ModelError(
                "With these values, the terms of the answer have different dimensions: "
                f"{error.cause}.",
                advice="Check the units of the values.",
            ) from None
        if (fields := self._for_numbers(given.numbers)) is not self:
            constants = self._formulation.constants_among(given.numbers)
            is_expression = isinstance(question, sympy.Basic)
            answer = fields[substituted(question, constants) if is_expression else question]
        return Numbers(given.numbers)(answer * given.factor(dimension, unit, excerpt(question)))

    def _structure_asked(self) -> CheckedStructure:
        if self._formulation.structure is None:
            raise ModelError(
                "These fields belong to a functional, which has no nodes or members.",
                advice=f"Ask for a field, as in `result[{self._found.problem.fields[0]}]`.",
            )
        return self._formulation.structure

    extremes = locked(Response.extremes)  # type: ignore[type-var]
    zeros = locked(Response.zeros)  # type: ignore[type-var]

    def _curves(self, question: Questions, values: Values | None) -> Curves:
        structure = self._formulation.structure
        keys = list(question) if is_sequence(question) else [question]
        if structure is None or not all(isinstance(key, str | Quantity) for key in keys):
            return self._curves_of_fields(keys, values)
        questions, numbers = curves_asked(structure, question, values)
        fields = self._for_numbers(numbers)
        return curves_along_members(
            with_numbers(structure, numbers, numbers),
            questions,
            lambda asked: substituted(fields[asked], numbers),
        )

    def _curves_of_fields(self, keys: Sequence[Key], values: Values | None) -> Curves:
        """Return some expressions in the fields, each over the range of its one variable."""
        structure = self._formulation.structure
        given = read_values(values) if structure is None else given_for(structure, values)
        numbers = {name: given.numbers[name] for name in by_name(values)}
        fields = self._for_numbers(numbers)
        problem = self._found.problem
        formulas = []
        for key in keys:
            meaning = self._formulation.meaning(key, self._found)
            own = [field for field in problem.fields if meaning.has(field)]
            ranges = {(field.args, tuple(problem.domains[field])) for field in own}
            if len(ranges) != 1 or len(own[0].args) != 1:
                raise ModelError(
                    f"{excerpt(key)} is not a function of one variable on one range, so it "
                    "has no extremes or zeros along a line.",
                    advice="Ask for a field of one variable.",
                )
            ends = map(problem.field.express, problem.domains[own[0]][0])
            curve, low, high = (substituted(each, numbers) for each in (fields[key], *ends))
            formulas.append(Formula(str(key), str(key), curve, name_of(own[0].args[0]), low, high))
        return FormulaCurves(problem.field, None, formulas)

    def _for_numbers(self, numbers: Mapping[str, sympy.Expr]) -> "Fields":
        """Return fields that hold for some numbers: these, unless they assumed something else."""
        constants = self._formulation.constants_among(numbers)
        with self._lock:
            if self._formulation.holds_for(constants):
                return self
        with warnings.catch_warnings(action="ignore", category=ModelWarning):  # given before
            return self._with_numbers(constants)

    def _with_numbers(self, numbers: Mapping[str, sympy.Expr]) -> "Fields":
        """Find the fields again, for the functional that has some numbers in it."""
        return self._found_for(self._formulation.with_values(numbers))

    @property
    @locked
    def energy(self) -> sympy.Expr:
        """The value of the functional."""
        return self._found.write(self._found.energy)

    @property
    @locked
    def multipliers(self) -> Mapping[sympy.Expr, sympy.Expr]:
        """Lagrange's multiplier of each essential condition: the reaction that enforces it."""
        return MappingProxyType(self._found.reactions())

    def __repr__(self) -> str:
        problem = self._found.problem
        write = Text(ranks_of(problem))
        rows = (f"  {write(f)} = {excerpt(write(self[f]), 200)}" for f in problem.fields[:12])
        return "\n".join([f"{type(self).__name__}:", *rows])


def fields_for(fields: Fields, numbers: Mapping[str, sympy.Expr]) -> Fields:
    return fields._for_numbers(numbers)


def source_of(fields: Fields) -> Formulation:
    """Return what some fields were found for."""
    return fields._formulation


class ExactFields(Fields):
    """The outcome of `minimise` or `Variation.solve`. It takes a structure's questions too."""

    def __init__(self, formulation: Formulation, as_minimum: bool) -> None:
        with formulation.problem.field.lock:
            self._working = exact_working(FirstVariation(formulation.problem))
        super().__init__(formulation, self._working.fields)
        minimum = formulation.minimum if as_minimum else None
        self._frame = replace(formulation.frame, problem=self._found.problem, minimum=minimum)

    @property
    @locked
    def multipliers(self) -> Mapping[sympy.Expr, sympy.Expr]:
        """Lagrange's multiplier of each essential condition: the reaction that enforces it."""
        given = self._formulation.problem
        on_integrals = (condition.given for condition in multiplied_conditions(given))
        added = map(self.__getitem__, self._found.problem.fields[len(given.fields) :])
        return MappingProxyType(
            self._found.reactions() | dict(zip(on_integrals, added, strict=True))
        )

    @cached_property
    @locked
    @styled_page
    def derivation(self) -> Derivation:
        """The variation, the general solution and its constants."""
        return exact_page(self._working, self._frame)
