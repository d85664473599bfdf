"""Nonlinear laws in floating point."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

from energymethods.errors import ModelError
from energymethods.fem.mesh import Mesh
from energymethods.model.materials import Law


class NumericLaw:
    """A law in numbers, as force against extension. Past its end it is NaN."""

    def __init__(self, law: Law, length: float, mesh: Mesh) -> None:
        formula = mesh.number.along(law.formula, law.variable)
        if not abs(float(formula(1e-300))) < 1e-12 * abs(float(formula(1e-3))) or not 0 < float(
            formula(1e-6)
        ) < float(formula(1e-4)):
            raise ModelError(f"the law {law.formula} must start from zero and rise. Correct it.")

        reach = _reach(formula)

        def given(value: float) -> float:
            if abs(value) > reach:
                return np.nan
            return float(np.sign(value) * formula(abs(value))) if value else 0.0

        force, strain = (
            (given, _inverted(given)) if law.force is not None else (_inverted(given), given)
        )
        self.force, self.extension = lambda e: force(e / length), lambda q: strain(q) * length

    def tangent(
        self, force: float, extension: float, typical: float, secant: bool
    ) -> tuple[float, float, float]:
        """Return a point of the curve near a state, and the flexibility there."""
        if not force and not extension:
            first = next(
                (e / q for q in typical / 4.0 ** np.arange(30) if (e := self.extension(q)) == e),
                1.0,
            )
            return 0.0, 0.0, first
        size = max(abs(force), 1e-9 * typical)
        ahead, here = self.extension(size * (1 + 1e-6)), self.extension(size)
        if (ahead / here - 1) / 1e-6 >= 1:  # it softens, so the extension is smooth in the force
            return (
                force,
                self.extension(force),
                here / size if secant else (ahead - here) / (1e-6 * size),
            )
        size = max(abs(extension), 1e-6 * here if here == here else 0)
        ahead, here = self.force(size * (1 + 1e-6)), self.force(size)
        return (
            self.force(extension),
            extension,
            size / here if secant else 1e-6 * size / max(ahead - here, 1e-14 * here),
        )


def _inverted(function: Callable[[float], float]) -> Callable[[float], float]:
    @lru_cache(maxsize=8)
    def inverse(value: float) -> float:
        low, high = 0.0, 1e-12
        for _ in range(400 if value else 0):
            reached = function(high)
            if reached >= abs(value) and np.isfinite(reached):
                return float(
                    np.sign(value)
                    * brentq(
                        lambda t: function(t) - abs(value),
                        low,
                        high,
                        xtol=1e-300,
                        rtol=1e-15,
                        maxiter=3000,
                    )
                )
            low, high = (high, high * 16) if reached < abs(value) else (low, (low + high) / 2)
        return np.nan if value else 0.0

    return inverse


@lru_cache(maxsize=16)
def _reach(formula: Callable[[Any], Any]) -> float:
    """Return where a law first falls or is not finite, by ever finer scans."""
    places = np.geomspace(1e-6, 1e15, 2000)
    for _ in range(4):
        heights = formula(places)
        falls = np.flatnonzero(~(heights[1:] >= heights[:-1] * (1 - 1e-9)))
        if not falls.size:
            return np.inf if places[-1] == 1e15 else float(places[heights.argmax()])
        places = np.linspace(places[max(falls[0] - 1, 0)], places[falls[0] + 1], 2000)
    return float(places[0])
