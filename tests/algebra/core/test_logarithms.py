"""Exponentials and logarithms, against mpmath and against their functional equations."""

import pytest
import sympy
from algebra.reference import (
    L,
    a,
    b,
    equals,
    new_field,
    positive_polynomials,
    positive_rationals,
    sums_of,
)
from hypothesis import given
from sympy import Rational

from energymethods.algebra.core.functions import cosh, exp, log, sinh

exponents = sums_of([1, a, b / 2, a / L], sizes=(1, -1, 2, -3, 7, -12, Rational(2, 3)), most=2)


@given(exponents, exponents)
def test_the_exponential_turns_sums_into_products(first, second):
    field = new_field()
    p, q = map(field, (first, second))
    assert equals(exp(p), sympy.exp(first))
    assert equals(exp(q), sympy.exp(second))
    assert (exp(p + q) - exp(p) * exp(q)).is_zero()
    assert (cosh(p) ** 2 - sinh(p) ** 2).rational() == 1


@given(positive_polynomials, positive_polynomials, positive_rationals)
def test_the_logarithm_turns_quotients_into_differences(top, bottom, number):
    field = new_field()
    p, q, n = map(field, (top, bottom, number))
    assert equals(log(n * p / q), sympy.log(number * top / bottom))
    assert (log(n * p / q) - log(n) - log(p) + log(q)).is_zero()
    assert (log(p / q) + log(q / p)).rational() == 0


@given(exponents, positive_rationals)
def test_the_logarithm_undoes_the_exponential(exponent, number):
    field = new_field()
    found = log(field(number) * exp(field(exponent)))
    assert (found - field(exponent) - log(field(number))).rational() == 0


def test_the_logarithm_of_zero_is_a_pole():
    with pytest.raises(ZeroDivisionError):
        log(new_field().zero)


def test_a_tiny_difference_between_huge_exponentials_is_not_taken_for_zero():
    field = new_field()
    huge = field.number(900)
    one = field(sympy.sin(1) ** 2 + sympy.cos(1) ** 2)
    zero = exp(huge) * (one - 1)
    assert zero.is_zero()
    assert not (zero + exp(-huge)).is_zero()
    assert field.order.sign(zero - exp(-huge)) == -1
