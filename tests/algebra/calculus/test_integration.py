"""Integrals by formula, against numeric quadrature and against tables of improper integrals."""

import math

import mpmath
import pytest
import sympy
from algebra.reference import (
    POINT,
    L,
    a,
    b,
    close,
    equals,
    new_field,
    size_at,
    sums_of,
    value_at,
    x,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, asin, atan, cos, exp, log, oo, pi, sin, sqrt

from energymethods.algebra.calculus.infinity import in_the_limit
from energymethods.algebra.calculus.integration import integrate
from energymethods.algebra.calculus.stretches import by_stretches
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.signs.order import Undecided
from energymethods.errors import ModelError, NoClosedFormError

polynomials = sums_of([1, x, a * x, x**2, x**3 / L], most=2)


def integral(field, integrand, low, high):
    return integrate(field(integrand), field(x), field(sympy.S(low)), field(sympy.S(high)))


def by_quadrature(integrand, low, high):
    """Integrate in floats, which is accurate to some 14 digits where the integrand is smooth."""
    function = sympy.lambdify([x, a, b, L], integrand, "math", docstring_limit=0)
    sizes = [float(POINT[symbol]) for symbol in (a, b, L)]
    ends = [float(value_at(end)) for end in (low, high)]
    return mpmath.fp.quad(lambda place: function(place, *sizes), ends)


def check_against_quadrature(integrand, low=a, high=b):
    found = integral(new_field(b - a, 1 - b, L - 2), integrand, low, high)
    assert close(size_at(found), by_quadrature(integrand, low, high), 1e-11)


@given(polynomials, st.sampled_from([0, a, -b]), st.sampled_from([1, a, L / b]))
def test_a_polynomial_integrates_to_its_area(polynomial, low, high):
    check_against_quadrature(polynomial / (a + L), low, high)


@settings(max_examples=15)
@given(
    polynomials,
    st.sampled_from([x, x + L, 2 - x, x**2 + 1, x**2 + x + 1, x**2 - 2]),
    st.integers(1, 2),
    st.sampled_from([1, 2 * x + 1]),
)
def test_a_rational_function_integrates_by_partial_fractions(top, factor, power, other):
    check_against_quadrature(top / (factor**power * other))


@settings(max_examples=15)
@given(
    st.sampled_from([1, x, x**2 - a]),
    st.lists(st.sampled_from([sin(x), cos(x), sin(2 * x), cos(3 * x + 1)]), max_size=3),
    st.sampled_from([1, exp(-x), exp(2 * x)]),
)
def test_products_of_powers_waves_and_exponentials_are_integrated(polynomial, waves, growth):
    check_against_quadrature(polynomial * math.prod(waves) * growth, 0, b)


@settings(max_examples=15)
@given(
    polynomials,
    st.sampled_from([x, 2 * x + L, 1 - x, x**2 + 1, 4 - x**2, 2 * x**2 + x + 1]),
    st.sampled_from([-3, -1, 1, 3]),
)
def test_half_powers_of_linear_and_quadratic_functions_are_integrated(top, radicand, power):
    check_against_quadrature(top * radicand ** Rational(power, 2), Rational(1, 4), Rational(1, 2))


@pytest.mark.parametrize(
    "integrand",
    [
        x * (1 + 2 * x) ** L,
        (L + x) ** Rational(1, 3) / (L + x) ** 2,
        x**2 / (x**3 + 2),
        1 / (x**2 + 2 * sqrt(2) * x + 2),
        (x**2 + 1) ** Rational(-7, 2),
        x * log(x) ** 2,
        log(x) / x,
        x * atan(x),
        atan(x) / (1 + x**2),
        asin(x),
        sympy.asinh(x),
        sympy.erf(x),
        sin(pi * x / L) * cos(a * x),
        1 / (1 + sqrt(x)),
        1 / (1 + (2 * x + 1) ** Rational(1, 3)),
        1 / (x + sqrt(4 * x**2 + 4 * x + 5)),
        1 / (1 + sqrt(4 * x**2 + 1)),
        1 / (3 + sqrt(8 + 4 * x - 4 * x**2)),
        1 / sqrt(x**2 + 4 * x + 1),
        exp(-(x**2)),
    ],
    ids=str,
)
def test_each_further_rule_of_integration_agrees_with_quadrature(integrand):
    check_against_quadrature(integrand, Rational(1, 4), Rational(1, 2))


@pytest.mark.parametrize(
    ("integrand", "high", "expected"),
    [
        (log(x), 1, -1),
        (1 / sqrt(x), L, 2 * sqrt(L)),
        (1 / sqrt(L**2 - x**2), L, pi / 2),
        (x**2 * exp(-a * x), oo, 2 / a**3),
        (exp(-a * x) * sin(b * x), oo, b / (a**2 + b**2)),
        (1 / (x**2 + a**2), oo, pi / (2 * a)),
        (1 / ((x + 1) * (x + 2)), oo, log(2)),
    ],
    ids=str,
)
def test_a_convergent_improper_integral_has_its_tabulated_value(integrand, high, expected):
    assert equals(in_the_limit(integral(new_field(), integrand, 0, high)), expected)


@pytest.mark.parametrize(
    ("integrand", "high"),
    [(1 / x, L), (1 / (L - x) ** 2, L), (x ** Rational(-3, 2), L), (1 / (1 + x), oo), (sin(x), oo)],
    ids=str,
)
def test_a_divergent_integral_has_no_limit(integrand, high):
    assert in_the_limit(integral(new_field(), integrand, 0, high)) is None


@pytest.mark.parametrize("distance", [x, 1 - x], ids=str)
def test_two_divergent_integrals_may_have_a_finite_difference(distance):
    field = new_field()
    first = integral(field, 1 / distance, 0, 1)
    second = integral(field, 1 / (distance * (1 + distance)), 0, 1)
    assert equals(in_the_limit(first - second), log(2))


def test_a_pole_inside_the_range_is_refused():
    with pytest.raises(ModelError, match="infinite at L/2"):
        integral(new_field(), 1 / (2 * x - L) ** 2, 0, L)


def test_an_integral_that_is_not_elementary_is_refused():
    with pytest.raises(NoClosedFormError):
        integral(new_field(), sin(x**2), 0, 1)


def test_repeated_integrals_of_an_undefined_function_hold_for_a_particular_function():
    f = sympy.Function("f")
    field = new_field()
    found = field(a * x * f(x) + 1 + f(x) / L)
    expected = a * x**3 + 1 + x**2 / L
    for _ in range(3):
        found = integrate(found, field(x), field(a), field(x))
        primitive = sympy.Poly(expected, x).integrate().as_expr()
        expected = primitive - primitive.subs(x, a)
    for value, reference in (
        (found, expected),
        (derivative(found, field(a)), expected.diff(a)),
        (substitute(found, field(x), field(b)), expected.subs(x, b)),
    ):
        written = field.express(value).replace(f, lambda place: place**2)
        written = written.replace(sympy.Integral, _polynomial_integral)
        assert close(value_at(written), value_at(reference))


def _polynomial_integral(integrand, limits):
    variable, low, high = limits
    primitive = sympy.Poly(integrand, variable).integrate().as_expr()
    return primitive.subs(variable, high) - primitive.subs(variable, low)


@settings(max_examples=10)
@given(st.lists(st.integers(-1, 7), min_size=1, max_size=3, unique=True))
def test_a_range_is_split_wherever_an_absolute_value_changes_its_law(kinks):
    field = new_field()
    expression = sum(sympy.Abs(x - kink * L / 6) for kink in kinks)
    found = by_stretches(lambda: field(expression), field(x), field.zero, field(L))
    ends = [kink * L / 6 for kink in sorted(kinks) if 0 < kink < 6]
    assert [field.express(end) for _, end, _ in found] == [*ends, L]
    for start, end, law in found:
        assert equals(law, expression, POINT | {x: size_at((start + 2 * end) / 3)})


def test_an_order_that_does_not_involve_the_coordinate_splits_no_range():
    field = new_field()
    with pytest.raises(Undecided):
        by_stretches(lambda: field(sympy.Abs(a - b)), field(x), field.zero, field(L))


def test_a_range_is_also_split_where_a_sign_changes_through_a_pole():
    field = new_field()
    expression = sympy.Max(1 / (2 * x - L), 0)
    found = by_stretches(lambda: field(expression), field(x), field.zero, field(L))
    assert [field.express(end) for _, end, _ in found] == [L / 2, L]
    assert all(map(equals, [law for _, _, law in found], [0, 1 / (2 * x - L)]))
