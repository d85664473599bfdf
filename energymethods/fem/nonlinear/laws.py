"""Nonlinear laws in floating point."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
import scipy

from energymethods.errors import ModelError
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.members.rods import Array
from energymethods.model.parts.laws import Law


class NumericLaw:
    """A law in numbers, as force against extension. Past its end it is NaN."""

    def __init__(self, law: Law, length: float, mesh: Mesh) -> None:
        tension = _one_side(law, mesh)
        # A law that goes slack is followed as if mirrored, and `holds_for` says where it ends.
        self._goes_slack = law.in_compression is None
        compression = law.in_compression or law
        sides = {  # keyed by whether the bar is in tension
            True: tension,
            False: tension if compression is law else _one_side(compression, mesh),
        }

        def force(strain: float) -> float:
            force_at, _ = sides[strain >= 0]
            return math.copysign(force_at(abs(strain)), strain)

        def strain(force: float) -> float:
            _, strain_at = sides[force >= 0]
            return math.copysign(strain_at(abs(force)), force)

        self.force = lambda e: force(e / length)
        self.extension = lambda q: strain(q) * length

    def holds_for(self, force: float) -> bool:
        return force >= 0 or not self._goes_slack

    def tangent(
        self, force: float, extension: float, typical: float, secant: bool
    ) -> tuple[float, float, float]:
        """Return a force and an extension on the curve near a state, and the flexibility there.

        `typical` is the size of the forces in the structure. It sets the steps of the differences,
        and the force for a first secant where the bar is still unloaded.
        """
        if not force and not extension:
            first = next(
                (
                    e / q
                    for q in typical / 4.0 ** np.arange(30)
                    if not math.isnan(e := self.extension(q))
                ),
                1.0,
            )
            return 0.0, 0.0, first
        sign = math.copysign(1, force or extension)
        size = sign * max(abs(force), 1e-9 * typical)
        ahead = self.extension(size * (1 + 1e-6))
        here = self.extension(size)
        if (ahead / here - 1) / 1e-6 >= 1:  # it softens, so the extension is smooth in the force
            return (
                force,
                self.extension(force),
                here / size if secant else (ahead - here) / (1e-6 * size),
            )
        sign = math.copysign(1, extension or force)
        size = sign * max(abs(extension), 0 if math.isnan(here) else 1e-6 * abs(here))
        ahead = self.force(size * (1 + 1e-6))
        here = self.force(size)
        return (
            self.force(extension),
            extension,
            size / here
            if secant
            else 1e-6 * abs(size) / max(sign * (ahead - here), 1e-14 * abs(here)),
        )


_Function = Callable[[float], float]


def _one_side(law: Law, mesh: Mesh) -> tuple[_Function, _Function]:
    """Return the force at a strain and the strain at a force, both for positive values."""
    formula = mesh.number.along(law.formula, law.variable)
    at_zero, first, second, third = (float(formula(at)) for at in (1e-300, 1e-6, 1e-4, 1e-3))
    if not (abs(at_zero) < 1e-12 * abs(third) and 0 < first < second):
        raise ModelError(
            f"The law {law.formula} must start from zero and rise.",
            advice="Correct the law.",
        )
    reach = _reach(formula)

    def given(value: float) -> float:
        if value > reach:
            return np.nan
        return float(formula(value)) if value else 0.0

    return (_inverted(given), given) if law.force is None else (given, _inverted(given))


def _inverted(function: Callable[[float], float]) -> Callable[[float], float]:
    @lru_cache(maxsize=8)
    def inverse(value: float) -> float:
        low, high = 0.0, 1e-12
        for _ in range(400 if value else 0):
            reached = function(high)
            if reached >= abs(value) and np.isfinite(reached):
                return float(
                    np.sign(value)
                    * scipy.optimize.brentq(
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
def _reach(formula: Callable[[Array], Array]) -> float:
    """Return where a law first falls or is not finite, by ever finer scans."""
    places = np.geomspace(1e-6, 1e15, 2000)
    for _ in range(4):
        heights = formula(places)
        falls = np.flatnonzero(~(heights[1:] >= heights[:-1] * (1 - 1e-9)))
        if not falls.size:
            return np.inf if places[-1] == 1e15 else float(places[heights.argmax()])
        places = np.linspace(places[max(falls[0] - 1, 0)], places[falls[0] + 1], 2000)
    return float(places[0])
