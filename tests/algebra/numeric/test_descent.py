"""The numeric search for the lowest minimum, on functions whose minima are known."""

import pytest
import sympy
from algebra.reference import x
from sympy import Integral, exp, log

from energymethods.algebra.numeric.descent import lowest_minimum

u, v = sympy.symbols("u v")


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        # The slope is 12 u (u - 1) (u + 2), and the well at -2 is the deeper of the two.
        (3 * u**4 + 4 * u**3 - 12 * u**2, [-2]),
        # Of two wells that tie, the one on the positive side counts.
        ((u**2 - 9) ** 2, [3]),
        (exp(u) - 2 * u + (v - 3 * u) ** 2, [log(2), 3 * log(2)]),
        # The best multiple of x for x^2 between 1 and 2 is (15/4) / (7/3).
        (Integral((u * x - x**2) ** 2, (x, 1, 2)), [45 / 28]),
        # The best constant for x v over the unit square is the mean, 1/4.
        (Integral((u - x * v) ** 2, (x, 0, 1), (v, 0, 1)), [1 / 4]),
        # With t = u/10^4 the slope is 12 (t - 1) (t - 2) (t - 5), and the far well is the deeper.
        ((3 * u**4 - 32 * u**3 + 102 * u**2 - 120 * u).subs(u, u / 10**4), [50_000]),
    ],
    ids=str,
)
def test_the_lowest_minimum_is_found(function, expected):
    found = lowest_minimum(function, [u, v][: len(expected)])
    assert list(map(float, found.place)) == pytest.approx(list(map(float, expected)), rel=1e-11)
    assert found.is_bounded


def test_a_local_minimum_of_a_function_that_falls_without_bound_is_marked():
    found = lowest_minimum(u**3 - 3 * u, [u])
    assert float(found.place[0]) == pytest.approx(1)
    assert not found.is_bounded


def test_a_function_with_no_minimum_gives_no_place():
    assert lowest_minimum(u - u**2, [u]) == (None, False)
