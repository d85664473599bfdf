"""A numeric answer along a whole member."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from energymethods.algebra.numeric.sampled_curves import SampledStretch
from energymethods.algebra.units.quantities import holds_unit
from energymethods.errors import ModelError
from energymethods.fem.members.rods import Rod
from energymethods.model.questions.question import Question


class NumericCurve:
    """A function of a member's coordinate, which takes arrays."""

    def __init__(self, question: Question, answer: Callable[[Question, float], float]) -> None:
        self._question = question
        self._answer = partial(answer, question)

    def __call__(self, at: ArrayLike) -> float | NDArray[np.float64]:
        if isinstance(at, str) or holds_unit(at):
            raise ModelError(
                f"{self._question} takes positions as plain numbers, in the units of the model.",
                advice="For a position with a unit, put the position in the question, as in "
                '"M(AB, 50 cm)".',
            )
        return np.vectorize(self._answer, otypes=[float])(at)[()]

    def __repr__(self) -> str:
        return f"<{self._question} along the member: call it with a position, or an array of them>"


class ConstantCurve(float):
    """A force that does not vary along its member: a number, and a function like any curve."""

    _curve: NumericCurve

    def __new__(cls, curve: NumericCurve) -> "ConstantCurve":
        made = super().__new__(cls, curve(0.0))
        made._curve = curve
        return made

    def __call__(self, at: ArrayLike) -> float | NDArray[np.float64]:
        return self._curve(at)

    def __reduce__(self) -> tuple[object, ...]:
        return float, (float(self),)


def smooth_stretches(curve: Callable[[float], float], rod: Rod) -> list[SampledStretch]:
    """Split a curve where the loads or the properties of its member change."""
    end = rod.line.end
    cuts = sorted({0.0, end, *rod.changes()})
    steps = 80 + 8 * len(rod.cuts())  # a finely divided member may have many waves
    return [
        SampledStretch(curve, low, high, 2 + int(steps * (high - low) / end))
        for low, high in pairwise(cuts)
        if high - low > 1e-9 * end
    ]
