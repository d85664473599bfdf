"""Real roots of polynomials and of waves, against mpmath and against known roots."""

from math import prod

import numpy
import pytest
import sympy
from algebra.reference import POINT, L, a, all_close, b, close, mp, new_field, size_at, value_at, x
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, cos, exp, pi, sin, sqrt

from energymethods.algebra.field import SymbolicField
from energymethods.algebra.solvers.positive_roots import (
    PositiveRoot,
    in_rising_order,
    positive_roots,
)
from energymethods.algebra.solvers.roots import zeros_between
from energymethods.errors import AssumptionError, TooLargeError

# These irreducible polynomials are given by their coefficients, highest power first.
FACTORS = [
    (1, -1),
    (3, 2),
    (1, 0, -2),
    (1, -1, -1),
    (1, 1, 1),
    (1, 0, -3, 1),
    (1, 0, -4, 0, 2),
    (1, 0, -2, 0, -1),
    (1, 0, 0, -4, 1),
]
ROOTS = {
    factor: [root.real for root in mp.polyroots(factor, 200) if abs(root.imag) < 1e-30]
    for factor in FACTORS
}


def zeros(field, expression, low, high):
    return zeros_between(field(expression), field(x), field(sympy.S(low)), field(sympy.S(high)))


def sizes_of(found):
    return sorted(size_at(zero.at) for zero in found)


@given(
    st.lists(st.sampled_from(FACTORS), min_size=1, max_size=2),
    st.sampled_from([(0, 1), (-2, 0), (-1, 2), (1, 3), (-3, -1)]),
    st.sampled_from([1, L]),
)
def test_the_zeros_of_a_polynomial_strictly_inside_a_range_are_found_once(factors, ends, unit):
    low, high = ends
    polynomial = prod(sum(c * (x / unit) ** n for n, c in enumerate(f[::-1])) for f in factors)
    found = zeros(new_field(), polynomial, low * unit, high * unit)
    inside = sorted(root for f in set(factors) for root in ROOTS[f] if low < root < high)
    assert all_close(sizes_of(found), [root * value_at(unit) for root in inside])
    assert all(zero.is_exact for zero in found)


@pytest.mark.parametrize(
    ("expression", "high", "expected"),
    [
        ((x - a) * (x + b) * (x - L) * (x - 2 * L), L, [a]),
        (x**2 - a * L, L, [sqrt(a * L)]),
        (x**2 - 2 * L * x + a**2, L, [L - sqrt(L**2 - a**2)]),
        (x**2 - a * x + L**2, L, []),
        (x**4 - 2 * a**4, 2 * L, [2 ** Rational(1, 4) * a]),
        (cos(x), 2 * pi, [pi / 2, 3 * pi / 2]),
        (sin(x) + cos(x), 2 * pi, [3 * pi / 4, 7 * pi / 4]),
        (a * sin(x) - b * cos(x), pi, [sympy.atan(b / a)]),
        (sin(3 * pi * x / L), L, [L / 3, 2 * L / 3]),
        (2 * sin(x) - 1, pi, [pi / 6, 5 * pi / 6]),
    ],
    ids=str,
)
def test_zeros_in_closed_form_are_found_exactly(expression, high, expected):
    found = zeros(new_field(L - a), expression, 0, high)
    assert all_close(sizes_of(found), list(map(value_at, expected)))
    assert all(zero.is_exact for zero in found)


@pytest.mark.parametrize(
    ("expression", "low", "high", "guesses"),
    [
        (cos(x) - x, 0, 1, [0.7]),
        (cos(x) * sympy.cosh(x) + 1, 1, 9, [1.9, 4.7, 7.85]),
        (exp(x) - sympy.E * x - Rational(1, 10**8), 0, 3, [0.9999, 1.0001]),
    ],
    ids=str,
)
def test_transcendental_zeros_are_found_to_many_digits(expression, low, high, guesses):
    """The last function has two zeros that are closer together than the samples of the search."""
    found = zeros(new_field(), expression, low, high)
    expected = [
        mp.findroot(lambda t: value_at(expression, {x: t}), (guess, guess + 1e-6))
        for guess in guesses
    ]
    assert all_close(sizes_of(found), expected)
    assert not any(zero.is_exact for zero in found)


def test_a_zero_that_the_symbols_may_move_out_of_the_range_is_not_guessed():
    for expression in (x - a, cos(x) - a * x):
        with pytest.raises(AssumptionError):
            zeros(new_field(), expression, 0, 1)


def test_a_function_with_too_many_waves_is_refused():
    with pytest.raises(TooLargeError):
        zeros(new_field(), sin(1000 * x) - x, 0, 1)


@pytest.mark.parametrize("factor", [f for f in FACTORS if len(ROOTS[f]) == len(f) - 1], ids=str)
def test_the_positive_roots_of_a_product_come_in_rising_order(factor):
    field = SymbolicField(positive="aL")
    polynomial = sum(c * (x * a / L) ** n for n, c in enumerate(factor[::-1]))
    product = field(x * polynomial * (2 * a * x - 3 * L) ** 2)
    found = in_rising_order(positive_roots(product, field(x), all_positive=False))
    expected = sorted([*((root, 1) for root in ROOTS[factor] if root > 0), (1.5, 2)])
    sizes = [value_at(root.written * a / L) for root in found]
    assert all_close(sizes, [size for size, _ in expected])
    assert [root.repeats for root in found] == [repeats for _, repeats in expected]


@pytest.mark.parametrize("size", [2, 3, 4])
def test_the_eigenvalues_of_a_chain_of_springs_come_in_rising_order(size):
    field = new_field()
    stiffness = sympy.Matrix(size, size, lambda i, j: {0: 2, 1: -1}.get(abs(i - j), 0))
    stiffness[0, 0] += a
    characteristic = field(stiffness.charpoly(x).as_expr())
    expected = mp.eigsy(mp.matrix([list(map(value_at, row)) for row in stiffness.tolist()]))[0]
    (found,) = positive_roots(characteristic, field(x), all_positive=True)
    sizes = [root.written.xreplace({a: Rational(str(POINT[a]))}).evalf(30) for root in found]
    assert all_close(list(map(value_at, sizes)), list(expected))


def test_roots_of_different_factors_are_merged_only_if_their_order_is_known():
    field = new_field()
    groups = positive_roots(field((x - a) * (x - b)), field(x), all_positive=True)
    assert in_rising_order(groups) is None
    field.order.take_positive(field(a - b))
    assert [root.written for root in in_rising_order(groups)] == [b, a]


@settings(max_examples=10)
@given(st.lists(st.integers(-5, 9).filter(bool), min_size=1, max_size=4, unique=True))
def test_a_numbered_positive_root_evaluates_to_that_root(roots):
    coefficients = sympy.Poly(prod(x - root for root in roots), x).all_coeffs()[::-1]
    positive = sorted(root for root in roots if root > 0)
    for rank, root in enumerate(positive, 1):
        assert close(value_at(PositiveRoot(rank, *coefficients, 0).evalf(30)), root)
    assert PositiveRoot(len(positive) + 1, *coefficients).evalf() is sympy.nan


def test_a_quadratic_whose_roots_are_known_to_be_real_needs_no_further_assumption():
    field = new_field()
    (found,) = positive_roots(field(x**2 - L * x + a), field(x), all_positive=True)
    expected = [(L + side * sqrt(L**2 - 4 * a)) / 2 for side in (-1, 1)]
    assert all_close([value_at(root.written) for root in found], list(map(value_at, expected)))


def test_a_numbered_positive_root_can_be_swept_over_an_array():
    function = sympy.lambdify([a], PositiveRoot(1, -a, 0, 1))
    assert list(function(numpy.array([4.0, 9.0]))) == pytest.approx([2, 3])
