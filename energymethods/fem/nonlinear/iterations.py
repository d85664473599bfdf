"""Three ways to correct a guess at a nonlinear state: Newton's, Picard's and Broyden's."""

from collections.abc import Callable

import numpy as np

from energymethods.fem.members.rods import Array
from energymethods.fem.nonlinear.residuals import NonlinearSystem

_PATIENCE = 20  # iterations in which the residual must halve
_MOST_UPDATES = 15


class Newton:
    def __init__(self, system: NonlinearSystem) -> None:
        self.system = system

    def correction(self, unknowns: Array, target: float) -> Array:
        system = self.system
        return system.limited(system.solver(unknowns, target)(system.residual(unknowns, target)))

    def converged(
        self, start: Array, target: float, most: int, tolerance: float
    ) -> tuple[Array | None, tuple[float, ...]]:
        """Return the state at a target, unless the iteration fails, and the residuals."""
        unknowns = self.system.aimed(start, target)
        residuals = list[float]()
        for _ in range(most + 1):
            residuals.append(self.system.error(unknowns, target))
            if residuals[-1] < tolerance:
                return unknowns, tuple(residuals)
            if min(residuals[-_PATIENCE:]) > min(residuals[:-_PATIENCE], default=np.inf) / 2:
                break
            try:
                unknowns = unknowns + self.correction(unknowns, target)
            except RuntimeError:  # singular
                break
            if not np.all(np.isfinite(unknowns)):
                break
        return None, tuple(residuals)


class Picard(Newton):
    """Solves with secant stiffnesses. Aitken's relaxation damps the swings."""

    _weight = 1.0
    _step: Array = None

    def correction(self, unknowns: Array, target: float) -> Array:
        system = self.system
        scales = self.system.scales(unknowns)
        solve = system.solver(unknowns, target, secant=True)
        step = solve(system.residual(unknowns, target, secant=True))
        if self._step is not None:
            change = (step - self._step) / scales
            weight = -self._weight * (self._step / scales) @ change / (change @ change + 1e-300)
            self._weight = float(np.clip(weight, 0.05, 20))
        self._step = step
        return system.limited(step * self._weight)


class Broyden(Newton):
    """Factors once, and mends the inverse by rank one after each step. It restarts on a stall."""

    _solve: Callable[[Array], Array]
    _updates: list[tuple[Array, Array]]
    _step: Array
    _residual: Array
    _error = 0.0

    def _inverse(self, residual: Array) -> Array:
        step = self._solve(residual)
        for direction, weights in self._updates:
            step = step + direction * (weights @ step)
        return step

    def correction(self, unknowns: Array, target: float) -> Array:
        system = self.system
        residual = system.residual(unknowns, target)
        error = system.error(unknowns, target)
        if error < self._error and len(self._updates) <= _MOST_UPDATES:
            image = self._inverse(self._residual - residual)
            weights = self._step / system.scales(unknowns) ** 2
            self._updates.append(((self._step - image) / (weights @ image), weights))
        else:
            self._solve = system.solver(unknowns, target)
            self._updates = []
        self._step = system.limited(self._inverse(residual))
        self._residual = residual
        self._error = error
        return self._step


ITERATIONS = {"newton": Newton, "picard": Picard, "broyden": Broyden}
