"""The axial forces of a linear solution, as functions that buckling and second-order analysis can
evaluate quickly.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.polynomial import chebyshev

from energymethods.fem.linear.solution import NumericSolution, curve_of, largest_force, state_of
from energymethods.fem.members.rods import Array
from energymethods.model.parts.records import Foundation, LineLoad

_DEGREE = 24


class AxialForceCurves:
    def __init__(self, solution: NumericSolution) -> None:
        self._solution = solution
        self.mesh, self._forces = state_of(solution)
        self._noise = 1e-11 * largest_force(solution)
        self._known: dict[str, Callable[[Array], Array] | None] = {}

    def _cleaned(self, forces: Array) -> Array:
        return np.where(np.abs(forces) < self._noise, 0, forces)

    def at_ends(self, names: list[str]) -> Array:
        """Return the force at both ends of some plain members, between which it is linear."""
        middle = self._forces[[self.mesh.plain[name][0] for name in names]]
        change = np.array([self.mesh.axial_loads.get(name, 0.0) for name in names]) / 2
        return self._cleaned(np.column_stack([middle + change, middle - change]))

    def along(self, name: str) -> Callable[[Array], Array] | None:
        """Return the force as a function of the coordinate; or None, if there is none."""
        if name not in self._known:
            self._known[name] = self._fitted(name)
        return self._known[name]

    def where_taut(self, name: str) -> Callable[[Array], Array] | None:
        """Return the force as `along` does, but only for a member whose middle is in tension."""
        force = self.along(name)
        middle = self.mesh.rod(self.mesh.structure.members[name]).line.end / 2
        return force if force is not None and force(np.array([middle]))[0] > 0 else None

    def _fitted(self, name: str) -> Callable[[Array], Array] | None:
        """Fit a Chebyshev series to the force on each stretch where its loads are smooth."""
        rod = self.mesh.rod(self.mesh.structure.members[name])
        curve = curve_of(self._solution, f"N({name})")
        cuts = np.unique([0, *rod.changes(), rod.line.end])
        is_even = name in self.mesh.plain or not any(
            isinstance(each, LineLoad | Foundation) for each in self.mesh.extras.get(name, ())
        )
        series = []
        for ends in zip(cuts, cuts[1:], strict=False):
            fit = chebyshev.Chebyshev.interpolate(
                lambda s: self._cleaned(curve(s)), 1 if is_even else _DEGREE, ends
            )
            if (
                not is_even
                and np.abs(fit.coef[-2:]).max() > 1e-10 * np.abs(fit.coef).max() + self._noise
            ):
                return curve
            series.append(fit.trim(self._noise / 100))
        return partial(_in_pieces, cuts, series) if any(fit.coef.any() for fit in series) else None


def _in_pieces(cuts: Array, series: list[chebyshev.Chebyshev], places: Array) -> Array:
    pieces = np.searchsorted(cuts[1:-1], places)
    return np.select([pieces == n for n in range(len(series))], [fit(places) for fit in series])
