"""Limits at a point and at infinity, against the leading terms of well-known series."""

import pytest
import sympy
from algebra.reference import L, a, b, equals, new_field, x
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, atan, cos, exp, log, pi, sin, sqrt

from energymethods.algebra.calculus.asymptotics import lasting_terms, leading_term_at, limit_at
from energymethods.algebra.calculus.infinity import at_infinity, lasting_at_infinity
from energymethods.algebra.core.substitution import substitute
from energymethods.errors import NoClosedFormError

# Each function behaves as coefficient * x^exponent when x falls to zero.
SERIES = [
    (sin(a * x), a, 1),
    (1 - cos(x), Rational(1, 2), 2),
    (x - sin(x), Rational(1, 6), 3),
    (exp(b * x) - 1, b, 1),
    (log(1 + x) - x, Rational(-1, 2), 2),
    (sqrt(L + x) - sqrt(L), 1 / (2 * sqrt(L)), 1),
    (atan(2 * x), 2, 1),
    (3 * sqrt(x) + x, 3, Rational(1, 2)),
    (x ** Rational(4, 3) - x**2, 1, Rational(4, 3)),
    (L + x, L, 0),
]


@given(st.sampled_from(SERIES), st.sampled_from(SERIES))
def test_the_leading_term_of_a_quotient_is_the_quotient_of_the_leading_terms(above, below):
    top, top_size, top_power = above
    bottom, bottom_size, bottom_power = below
    field = new_field()
    value = field(top / bottom)
    ratio = sympy.S(top_size) / bottom_size
    term = leading_term_at(value, field(x), field.zero, 1)
    assert equals(term.coefficient, ratio)
    assert equals(term.exponent, top_power - bottom_power)
    if top_power < bottom_power:
        with pytest.raises(ZeroDivisionError):
            limit_at(value, field(x), field.zero, 1)
    else:
        expected = ratio if top_power == bottom_power else 0
        assert equals(limit_at(value, field(x), field.zero, 1), expected)


@pytest.mark.parametrize(
    ("expression", "place", "side", "expected"),
    [
        (x * log(x) ** 2 + b, 0, 1, b),
        (x**a * log(x), 0, 1, 0),
        (1 / log(x), 0, 1, 0),
        (log(a * x) / log(x**2), 0, 1, Rational(1, 2)),
        (log(x) - log(a * x), 0, 1, -log(a)),
        (sin(pi * x / L) / (L - x), L, -1, pi / L),
        (sqrt(1 - x**2) / sqrt(1 - x), 1, -1, sqrt(2)),
        (sin(x) / x, 0, -1, 1),
    ],
    ids=str,
)
def test_a_one_sided_limit_has_its_known_value(expression, place, side, expected):
    field = new_field()
    assert equals(limit_at(field(expression), field(x), field(sympy.S(place)), side), expected)


def test_the_terms_that_do_not_vanish_come_largest_first():
    field = new_field()
    small = field.cut_off
    value = substitute(field(exp(x) / x**2 + a * log(x)), field(x), small)
    found = [
        (field.express(term.exponent), term.logs, field.express(term.coefficient))
        for term in lasting_terms(value, small)
    ]
    assert found == [(-2, 0, 1), (-1, 0, 1), (0, 1, a), (0, 0, Rational(1, 2))]


def far_away(expression):
    field = new_field()
    return substitute(field(expression), field(x), field.infinity)


# Each of these is negligible beside the next when x grows without bound.
SCALE = [exp(-2 * x), x * exp(-x), 1 / x, sympy.S.One, log(x), sqrt(x), x**2, exp(x), x * exp(x)]
ranks = st.integers(1, len(SCALE) - 1)


@given(ranks, ranks)
def test_the_fastest_terms_decide_a_limit_at_infinity(top, bottom):
    above = a * SCALE[top] + SCALE[top - 1]
    below = b * SCALE[bottom] - SCALE[bottom - 1]
    found = at_infinity(far_away(above / below))
    if top > bottom:
        assert found is None
    else:
        assert equals(found, a / b if top == bottom else 0)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (atan(a * x) + 1, pi / 2 + 1),
        (atan(1 - x) ** 3, -(pi**3) / 8),
        (b * sympy.erf(x), b),
        (sin(x) / x + L, L),
        (sympy.tanh(x), 1),
        (x * sin(a / x), a),
    ],
    ids=str,
)
def test_a_function_that_levels_off_has_its_known_limit(expression, expected):
    assert equals(at_infinity(far_away(expression)), expected)


def test_a_wave_that_does_not_die_away_has_no_limit():
    assert at_infinity(far_away(cos(x) + 1)) is None
    with pytest.raises(NoClosedFormError):
        at_infinity(far_away(1 / (2 + sin(x))))


def test_the_coefficients_of_all_terms_that_last_at_infinity_are_found():
    value = far_away(a * x * exp(x) + b * x + L + 5 / x + 7 * exp(-x))
    assert {value.field.express(size) for size in lasting_at_infinity(value)} == {a, b, L}
