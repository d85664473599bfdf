"""A numeric answer along a whole member."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from energymethods.model.questions import Query


class NumericCurve:
    """A function of a member's coordinate, which takes arrays."""

    def __init__(self, query: Query, answer: Callable[[Query, float], float]) -> None:
        self._query, self._along = query, np.vectorize(partial(answer, query), otypes=[float])

    def __call__(self, at: Any) -> Any:
        return self._along(at)[()]

    def __repr__(self) -> str:
        return f"<{self._query} along the member: call it with a position, or an array of them>"


class ConstantCurve(float):
    """A force that does not vary along its member: a number, and a function like any curve."""

    _curve: NumericCurve

    def __new__(cls, curve: NumericCurve) -> "ConstantCurve":
        made = super().__new__(cls, curve(0.0))
        made._curve = curve
        return made

    def __call__(self, at: Any) -> Any:
        return self._curve(at)

    def __reduce__(self) -> tuple[Any, ...]:
        return float, (float(self),)
