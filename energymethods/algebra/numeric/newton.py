"""Newton's method for a few equations in numbers, without NumPy or SciPy.

`iterated` is the loop, and the caller supplies the step. `newton_step` is the usual step, with a
Jacobian from forward differences. Residuals may be FLINT balls of many digits, so that the
differences do not drown in rounding. The finite elements have their own iteration, on sparse
matrices, because they must share no code with the results that they check.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from flint import arb, arb_mat

from energymethods.algebra.precision import precision

Point: TypeAlias = list[float]
Residuals: TypeAlias = Callable[[Point], Sequence[arb | float]]
_BITS = 200


class Outcome(NamedTuple):
    point: Point
    has_settled: bool


def iterated(
    step_from: Callable[[Point], Point],
    start: Point,
    tolerance: Callable[[Point], float],
    most_steps: int = 40,
) -> Outcome:
    """Take steps until one is no longer than the tolerance at the point that it reaches."""
    point = start
    for _ in range(most_steps):
        step = step_from(point)
        point = [part + change for part, change in zip(point, step, strict=True)]
        if max(map(abs, step)) <= tolerance(point):
            return Outcome(point, True)
    return Outcome(point, False)


def newton_step(residuals: Residuals, point: Point, increment: float) -> Point:
    """Solve J step = -r. Where the Jacobian J is singular, the step is not finite."""
    with precision(_BITS):
        here = list(map(arb, residuals(point)))
        columns = []
        for n, part in enumerate(point):
            moved = residuals([*point[:n], part + increment, *point[n + 1 :]])
            columns.append([(new - old) / increment for new, old in zip(moved, here, strict=True)])
        jacobian = arb_mat(columns).transpose().mid()
        step = jacobian.solve(arb_mat([[-each] for each in here]), nonstop=True)
        return list(map(float, step.entries()))


def damped_step(residuals: Residuals, point: Point) -> Point:
    """Return the longest share of Newton's step that brings the residuals down, or no step."""
    step = newton_step(residuals, point, 1e-9 * max(map(abs, point)))
    if all(map(math.isfinite, step)):
        with precision(_BITS):
            level = sum(map(abs, residuals(point)))
            for share in (1, 1 / 2, 1 / 8, 1 / 64):
                trial = [part + share * change for part, change in zip(point, step, strict=True)]
                if sum(map(abs, residuals(trial))) < level:
                    return [share * change for change in step]
    return [0.0] * len(point)
