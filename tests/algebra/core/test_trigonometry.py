"""Sines, cosines and their inverses, against mpmath."""

import pytest
import sympy
from algebra.reference import L, a, b, close, equals, mp, new_field, size_at, sums_of, value_at, x
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, asin, atan, pi, sqrt

from energymethods.algebra.core.trigonometry import cos, cos_and_sin, inverse, sin

SIZES = (1, -1, 2, -3, Rational(1, 2), Rational(-5, 3))
angles = sums_of([1, a, x, pi / 2, pi * x / L, atan(b), asin(a)], sizes=SIZES, most=2)


@given(angles)
def test_the_cosine_and_the_sine_of_an_angle_have_the_right_values(angle):
    cosine, sine = cos_and_sin(new_field()(angle))
    assert close(size_at(cosine), mp.cos(value_at(angle)))
    assert close(size_at(sine), mp.sin(value_at(angle)))


@pytest.mark.parametrize("parts", [1, 2, 5, 7, 12])
def test_every_multiple_of_a_fraction_of_pi_has_the_right_cosine_and_sine(parts):
    field = new_field()
    for count in range(-parts, 2 * parts + 1):
        cosine, sine = cos_and_sin(field.pi * count / parts)
        assert close(size_at(cosine), mp.cos(mp.pi * count / parts))
        assert close(size_at(sine), mp.sin(mp.pi * count / parts))


@given(angles, angles)
def test_the_addition_theorem_is_recognised(first, second):
    field = new_field()
    p, q = map(field, (first, second))
    difference = sin(p + q) - sin(p) * cos(q) - cos(p) * sin(q)
    assert difference.is_zero()
    assert not (difference + field(a) / 10**30).is_zero()


@given(st.integers(-11, 11))
def test_the_inverse_functions_recover_a_fraction_of_pi(count):
    field = new_field()
    cosine, sine = cos_and_sin(field.pi * count / 24)
    assert field.express(inverse("atan", sine / cosine)) == pi * count / 24
    assert field.express(inverse("asin", sine)) == pi * count / 24


def test_a_ratio_that_is_only_near_a_special_value_is_not_rounded_to_it():
    field = new_field()
    ratio = sqrt(3) + Rational(1, 10**12)
    assert equals(inverse("atan", field(ratio)), atan(ratio))
    assert field.express(inverse("asin", -field.one)) == -pi / 2


def test_the_functions_of_an_inverse_tangent_are_algebraic():
    field = new_field()
    for count in (1, 2, -3, 4):
        found = sin(field(count * atan(a / b)))
        assert not field.express(found).has(sympy.sin, sympy.cos, atan)
        assert close(size_at(found), mp.sin(count * value_at(atan(a / b))))
