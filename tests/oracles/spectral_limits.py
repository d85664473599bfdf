"""Tells from a spectral `Problem` alone whether it is under a limit of docs/functionals.md."""

from functools import partial, reduce
from itertools import product

import numpy as np
import sympy

import energymethods as em

from .refusals import Ground
from .spectral import VARIABLES, Space
from .tally import LIMIT

WAVE_NUMBERS = np.arange(1, 5)


def limits_of_solve(problem):
    """Return the limits of `solve()` and `minimise()`."""
    return [
        Ground(
            LIMIT,
            "varying coefficients, in neither a tapered member nor Euler's equation",
            em.NoClosedFormError,
            "variable coefficients",
            lambda: not is_listed_equation(problem),
        )
    ]


def is_listed_equation(problem):
    """Tell whether the differential equation is of a kind that the manual says is solved.

    The kinds are constant coefficients, a tapered bar or beam, and Euler's equation.
    """
    (axis,) = set(range(len(problem.spans))) - set(problem.shapes)
    x = VARIABLES[axis]
    terms = []  # Each has a coefficient, and the sum of the orders of its two derivatives.
    for term in problem.terms:
        coefficient = sympy.S(term.factors[axis])
        if len(term.derivatives) == 2 and term.region[axis] is None and coefficient != 0:
            terms.append((coefficient, sum(orders[axis] for orders in term.derivatives)))
    # The derivative of a stepped coefficient is zero in each of its pieces.
    is_constant = all(sympy.piecewise_fold(factor.diff(x)) == 0 for factor, _ in terms)
    is_tapered_member = all(orders == 2 * problem.order for _, orders in terms)
    # In Euler's equation, each coefficient is a multiple of x**(m + orders), with one m for all.
    first, *others = (factor / x**orders for factor, orders in terms)
    is_eulers = not any(sympy.cancel(other / first).has(x) for other in others)
    return is_constant or is_tapered_member or is_eulers


def limits_of_series(problem):
    """Return the limits of `sine_series`."""
    refusal = (em.ModelError, "has no general term")
    return [
        Ground(
            LIMIT,
            "no waves take every shape that the supports allow",
            *refusal,
            lambda: not fitting_waves(_polynomials(problem)),
        ),
        Ground(
            LIMIT,
            "the waves are not orthogonal in the energy",
            *refusal,
            partial(_are_all_coupled, problem),
        ),
    ]


def _polynomials(problem):
    """Return a space of polynomials whose degree is high enough to stand in for the waves."""
    return Space(problem, [24] * len(problem.spans))


def _are_all_coupled(problem):
    """Tell whether each family of waves that fits has a stiffness matrix that is not diagonal."""
    space = _polynomials(problem)
    for waves in fitting_waves(space):
        stiffness = waves.T @ space.stiffness @ waves
        coupling = stiffness - np.diag(np.diag(stiffness))
        if abs(coupling).max() < 1e-9 * abs(stiffness).max():
            return False
    return True


def fitting_waves(space):
    """Return a matrix for each family of waves that fits the supports, with a column a wave."""
    along_each_axis = [
        [waves for waves in _families(line) if _fits(space.problem, axis, line, waves)]
        for axis, line in enumerate(space.lines)
    ]
    return [reduce(np.kron, choice) for choice in product(*along_each_axis)]


def _families(line):
    """Yield the first waves of each series in sin, cos and 1 - cos, measured from either end."""
    nodes, _ = line.rule()
    inverse = np.linalg.pinv(line(nodes))
    share = (nodes - line.breaks[0]) / (line.breaks[-1] - line.breaks[0])
    for fraction in (share, 1 - share):
        whole = np.pi * np.outer(fraction, WAVE_NUMBERS)
        odd = np.pi * np.outer(fraction, WAVE_NUMBERS - 0.5)
        from_level = np.pi * np.outer(fraction, WAVE_NUMBERS - 1)
        series = np.sin(whole), np.sin(odd), np.cos(from_level), 1 - np.cos(whole), 1 - np.cos(odd)
        for values in series:
            yield inverse @ values


def _fits(problem, axis, line, waves):
    """Tell whether the waves meet each essential condition, and leave the ends otherwise free."""

    def vanish(place, derivative):
        return abs(line.row(place, derivative) @ waves).max() < 1e-6

    conditions = [held for held in problem.held if held.axis == axis]
    if not all(held.value == 0 and vanish(held.at, held.derivative) for held in conditions):
        return False
    at_the_ends = set(product(problem.spans[axis], range(problem.order)))
    free = at_the_ends - {(held.at, held.derivative) for held in conditions}
    return not any(vanish(end, derivative) for end, derivative in free)
