"""A linear combination of other questions. A derivation applies their unit loads together."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Generic, TypeVar

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.mechanics.assembly.assembly import Assembly, LoadCase
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.mechanics.assembly.shapes import Imposed, Shape
from energymethods.mechanics.questions.requested import (
    RequestedDisplacement,
    RequestedForce,
    RequestedQuantity,
)
from energymethods.model.questions.question import Question

_Part = TypeVar("_Part", bound=RequestedQuantity)


class Combined(RequestedQuantity, Generic[_Part]):
    def __init__(
        self,
        assembly: Assembly,
        question: Question,
        symbols: Mapping[str, sympy.Expr],
        terms: Sequence[tuple[Exact, _Part]],
    ) -> None:
        super().__init__(assembly, question, symbols)
        self.terms = terms

    def linear_form(self, case: LoadCase) -> LinearForm:
        motions = Row()
        forces = Row()
        constant = self.field.zero
        for factor, part in self.terms:
            form = part.linear_form(case)
            add_to(motions, form.of_motions, factor)
            add_to(forces, form.of_forces, factor)
            constant += factor * form.constant
        return LinearForm(motions, forces, constant)

    def write(self, value: Exact) -> sympy.Expr:
        written = super().write(value)
        is_rounded = any(factor.has(sympy.Float) for factor, _ in self.question.terms)
        return written.evalf(10) if is_rounded else written


class CombinedDisplacement(Combined[RequestedDisplacement], RequestedDisplacement):
    def conjugate_load(self, size: Exact | int = 1) -> LoadCase:
        loads = (part.conjugate_load(factor * size) for factor, part in self.terms)
        return reduce(LoadCase.joined, loads)

    def in_shape(self, shape: Shape) -> Exact:
        return total(self.field, (factor * part.in_shape(shape) for factor, part in self.terms))

    def freedoms(self) -> Row:
        return {row: size for _, part in self.terms for row, size in part.freedoms().items()}


class CombinedForce(Combined[RequestedForce], RequestedForce):
    @property
    def sense(self) -> int:  # type: ignore[override]
        return self.terms[0][1].sense

    def release(self, size: Exact) -> Imposed:
        return reduce(Imposed.joined, (part.release(factor * size) for factor, part in self.terms))


def reversed_displacement(sought: RequestedDisplacement) -> RequestedDisplacement:
    """Return the same displacement, taken positive the other way."""
    return _Reversed(
        sought.assembly, sought.question, sought.symbols, [(-sought.field.one, sought)]
    )


class _Reversed(CombinedDisplacement):
    def loads_on_it(self, case: LoadCase) -> list[Exact]:
        return [-size for size in self.terms[0][1].loads_on_it(case)]
