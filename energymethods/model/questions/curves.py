"""Some whole curves, such as the bending moment of every member, with their extremes and zeros.

`SampledCurves` serves the results in floating point. `ExactCurves`, in analysis/extremes.py, serves
the closed forms.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import sympy

from energymethods.algebra.names import name_of
from energymethods.algebra.numeric.sampled_curves import SampledStretch, sign_changes
from energymethods.algebra.parsing.values import Values
from energymethods.model.questions.extremes import Extreme, Extremes
from energymethods.model.questions.question import Question, Questions
from energymethods.model.questions.reading import whole_curves
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.values import named_numbers


class Curves(Protocol):
    def __len__(self) -> int:
        """Return the number of curves."""

    def extremes(self) -> Extremes:
        """Return the largest and the smallest value on any of the curves."""

    def zeros(self) -> Sequence[sympy.Expr | float]:
        """Return where the first curve changes its sign."""


class SampledCurve(NamedTuple):
    member: str
    stretches: Sequence[SampledStretch]


class SampledCurves(list[SampledCurve]):
    def extremes(self) -> Extremes:
        peaks = [
            Extreme(float(peak.value), curve.member, float(peak.place))
            for curve in self
            for stretch in curve.stretches
            for peak in stretch.peaks()
        ]
        # Of places that tie to within rounding, the first counts.
        noise = 1e-11 * max(abs(peak.value) for peak in peaks)
        top = max(peak.value for peak in peaks)
        bottom = min(peak.value for peak in peaks)
        return Extremes(
            next(peak for peak in peaks if peak.value >= top - noise),
            next(peak for peak in peaks if peak.value <= bottom + noise),
        )

    def zeros(self) -> list[float]:
        return list(map(float, sign_changes(self[0].stretches)))


def curves_asked(
    structure: Structure, question: Questions, values: Values | None
) -> tuple[list[Question], dict[str, sympy.Expr]]:
    """Read a question for whole curves. Return them with the values put in, and those values."""
    curves = whole_curves(structure, question)
    factors = {name_of(symbol) for curve in curves for symbol in curve.symbols}
    numbers = named_numbers(structure, values, factors)
    return [curve.with_values(numbers) for curve in curves], numbers
