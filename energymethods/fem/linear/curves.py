"""A numeric answer along a whole member."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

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
                f"{self._question} takes positions as plain numbers, in the model's units. For a "
                "position with a unit, put it in the question, as in M(AB, 50 cm)."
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


def peaks(curve: Callable[[float], float], rod: Rod) -> Iterator[tuple[float, float]]:
    """Yield the value and the place of both ends of each smooth stretch, and of its turns."""
    end = rod.line.end
    cuts = sorted({0.0, end, *rod.changes()})
    count = 80 + 8 * len(rod.cuts())
    for low, high in (ends for ends in pairwise(cuts) if ends[1] - ends[0] > 1e-9 * end):
        places = np.linspace(low + 1e-12 * end, high, 3 + int(count * (high - low) / end))
        # Samples just inside the ends reveal a turn that lies close to one.
        places = np.insert(places, [1, -1], [low + 1e-5 * (high - low), high - 1e-5 * (high - low)])
        values = np.array([curve(place) for place in places])
        yield float(values[0]), float(low)
        rises = np.diff(values)
        noise = 1e-13 * np.abs(values).max()
        for n in np.flatnonzero((rises[:-1] * rises[1:] <= 0) & (np.abs(rises[:-1]) > noise)):
            side = np.sign(rises[n])
            found = scipy.optimize.minimize_scalar(
                lambda at, side=side: -side * curve(at),
                bounds=(places[n], places[n + 2]),
                method="bounded",
                options={"xatol": 1e-10 * end},
            )
            yield float(-side * found.fun), float(found.x)
        yield float(values[-1]), float(high)


def sign_changes(curve: Callable[[float], float], rod: Rod) -> list[float]:
    """Return where a curve changes its sign. Between its peaks it does so at most once."""
    samples = list(peaks(curve, rod))
    noise = 1e-9 * max(abs(value) for value, _ in samples)
    end = rod.line.end
    found = []
    signed = [n for n, (value, _) in enumerate(samples) if abs(value) > noise]
    for before, after in pairwise(signed):
        if samples[before][0] * samples[after][0] < 0:
            low = samples[before][1]
            high = samples[before + 1][1]
            is_jump = high - low < 1e-9 * end or after > before + 1
            found.append(
                high
                if is_jump
                else scipy.optimize.brentq(curve, low + 1e-12 * end, high, xtol=1e-14 * end)
            )
    return found
