"""The extremes and zeros of results that have only a SymPy formula for each curve.

Those results are Ritz estimates, the fields of functionals, modes, impacts and nonlinear solutions.
Each formula is read into the exact engine, stretch by stretch, so that the search is the one that a
linear solution uses. A formula that is in decimals anyway, or that is beyond the engine, is sampled
instead. Sampling needs a number for every symbol.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeVar

import sympy

from energymethods.algebra.calculus.peaks import Stretch
from energymethods.algebra.calculus.stretches import by_stretches
from energymethods.algebra.core.exact import Field
from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.evaluator import as_decimal
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.numeric.sampled_curves import SampledStretch
from energymethods.analysis.extremes import ExactCurves
from energymethods.errors import AssumptionError, ModelError, NoClosedFormError, listing
from energymethods.mechanics.symbols import field_for
from energymethods.model.parts.extents import extent
from energymethods.model.questions.curves import Curves, SampledCurve, SampledCurves
from energymethods.model.questions.extremes import Extreme, Extremes
from energymethods.model.questions.question import Question
from energymethods.model.structure.checked import CheckedStructure

_STEPS = 200  # on each smooth stretch that is sampled
_Found = TypeVar("_Found")


class Formula(NamedTuple):
    """A function of `variable` from `low` to `high`. `place` names its member, or its field."""

    name: str
    place: str
    expression: sympy.Expr
    variable: str
    low: sympy.Expr
    high: sympy.Expr

    def __str__(self) -> str:
        return self.name

    def constants(self) -> set[str]:
        return names_in(self.expression, self.low, self.high) - {self.variable}


def curves_along_members(
    structure: CheckedStructure,
    questions: Iterable[Question],
    answer: Callable[[Question], sympy.Expr],
) -> "FormulaCurves":
    formulas = []
    for question in questions:
        member = structure.members[question.place]
        end = extent(structure.nodes, member)
        formula = answer(question)
        formulas.append(
            Formula(str(question), member.name, formula, member.coordinate, sympy.S.Zero, end)
        )
    return FormulaCurves(field_for(structure), structure, formulas)


@dataclass
class FormulaCurves:
    field: Field
    structure: CheckedStructure | None
    formulas: Sequence[Formula]

    def __len__(self) -> int:
        return len(self.formulas)

    def extremes(self) -> Extremes:
        found = self._search(lambda curves: curves.extremes())
        return Extremes(
            *(Extreme(self._written(e.value), e.member, self._written(e.at)) for e in found)
        )

    def zeros(self) -> list[sympy.Expr]:
        return list(map(self._written, self._search(lambda curves: curves.zeros())))

    def _has_decimals(self) -> bool:
        return any(each.expression.has(sympy.Float) for each in self.formulas)

    def _written(self, value: sympy.Expr | float) -> sympy.Expr:
        """What follows from a formula in decimals is a decimal too."""
        return (
            as_decimal(sympy.sympify(value), 10) if self._has_decimals() else sympy.sympify(value)
        )

    def _search(self, search: Callable[[Curves], _Found]) -> _Found:
        constants = set().union(*(each.constants() for each in self.formulas))
        if constants or not self._has_decimals():
            try:
                return search(
                    ExactCurves(self.field, self.structure, self.formulas, self._stretches)
                )
            except (NoClosedFormError, ModelError):  # such as an integral that was left unevaluated
                if constants:
                    raise AssumptionError(
                        f"The extremes and zeros of {listing(self.formulas, 4)} can be "
                        "found only numerically.",
                        advice=f"Give numbers for {listing(sorted(constants))} in `values=`.",
                    ) from None
        return search(SampledCurves(map(_sampled, self.formulas)))

    def _stretches(self, formula: Formula) -> list[Stretch[Formula]]:
        field = self.field
        x = field.variable(formula.variable)
        decimals = formula.expression.atoms(sympy.Float)
        expression = formula.expression.xreplace({d: sympy.Rational(str(d)) for d in decimals})
        low = field(formula.low)
        high = field(formula.high)
        with field.order.between(x, low, high):
            pieces = by_stretches(partial(field, expression), x, low, high)
        return [Stretch(curve, x, start, end, formula) for start, end, curve in pieces]


def _sampled(formula: Formula) -> SampledCurve:
    number = Numbers({})
    low = number(formula.low)
    high = number(formula.high)
    function = partial(number.at, formula.expression, formula.variable)
    inside = (
        at for at in number.piece_ends(formula.expression, formula.variable) if low < at < high
    )
    cuts = sorted({low, *inside, high})
    return SampledCurve(
        formula.place,
        [SampledStretch(function, start, end, _STEPS) for start, end in pairwise(cuts)],
    )
