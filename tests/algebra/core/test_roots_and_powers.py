"""Roots and powers have their principal values, whatever the signs of their factors."""

from math import prod

import pytest
import sympy
from algebra.reference import (
    L,
    a,
    b,
    close,
    equals,
    new_field,
    positive_polynomials,
    positive_rationals,
    rationals,
    size_at,
    sums_of,
    value_at,
)
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, sqrt

from energymethods.algebra.core.functions import power, root
from energymethods.algebra.signs.order import Undecided

# The engine is told that a < b < L. It is not told how b and L compare with 1.
factors = st.tuples(st.sampled_from([a, a + L, a - b, L - b, b - L]), st.integers(-3, 4))
open_factors = st.sampled_from([1, b - 1, 1 / (L - 1), (b - 1) ** 3, (b - 1) / (1 - L)])


@given(positive_rationals, st.lists(factors, max_size=3), open_factors, st.integers(2, 4))
def test_the_root_of_a_product_is_its_positive_root(number, powers, open_factor, degree):
    field = new_field(b - a, L - b)
    product = number * open_factor * prod(base**count for base, count in powers)
    if value_at(product) < 0:
        product = -product
    if degree == 3 and open_factor == (b - 1) ** 3:
        field.order.take_positive(field(1 - b))
    found = root(field(product), degree)
    assert close(size_at(found), value_at(product ** Rational(1, degree)))


@given(positive_polynomials, positive_polynomials, st.integers(2, 3))
def test_the_roots_of_two_factors_multiply_to_the_root_of_the_product(first, second, degree):
    field = new_field()
    p, q = map(field, (first, second))
    assert (root(p, degree) * root(q, degree) - root(p * q, degree)).is_zero()
    assert (root(p, degree) ** degree - p).is_zero()
    assert not (root(p, degree) ** degree - q - p).is_zero()


def test_the_root_of_a_square_needs_the_sign_of_its_base():
    field = new_field()
    assert field.express(root(field((a - b) ** 4))) in ((a - b) ** 2, (b - a) ** 2)
    with pytest.raises(Undecided):
        root(field((a - b) ** 2))


def test_squares_are_taken_out_of_a_number():
    field = new_field()
    assert field.express(root(field.number(72) / 25)) == 6 * sqrt(2) / 5
    assert root(field.number(2**70 * 9)).rational() == 3 * 2**35
    assert root(field.zero).rational() == 0


bases = st.sampled_from([Rational(4, 9), 12 * a, a**2 / L, b - a, (a - b) / (a - L), L - 1, 1 - b])


@given(bases, rationals, st.one_of(st.just(0), sums_of([a, L / 2, a / b, sympy.pi], most=2)))
def test_a_power_has_the_right_value(base, number, symbolic):
    field = new_field(b - a, L - b)
    found = power(field(base), field(number + symbolic))
    assert close(size_at(found), value_at(base) ** value_at(number + symbolic))


@given(positive_polynomials, sums_of([1, a, b / 2], most=2), sums_of([1, a, L], most=2))
def test_exponents_add(base, first, second):
    field = new_field()
    p, m, n = map(field, (base, first, second))
    assert (power(p, m) * power(p, n) - power(p, m + n)).is_zero()


@pytest.mark.parametrize("exponent", [a, Rational(1, 2)])
def test_zero_has_positive_powers_only(exponent):
    field = new_field()
    assert power(field.zero, field(exponent)).rational() == 0
    with pytest.raises(ZeroDivisionError):
        power(field.zero, field(-exponent))


def test_a_power_is_not_split_over_factors_that_may_be_negative():
    base = (a - 1) * (b - 1)
    assert equals(new_field()(sympy.expand(base) ** L), base**L)
