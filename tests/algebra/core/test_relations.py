"""Rewriting by r^2 = a^2 + b^2 or sin^2 + cos^2 = 1 keeps a value, and cancels hidden factors."""

import pytest
from algebra.reference import L, a, b, equals, new_field, sums_of
from hypothesis import given
from sympy import Rational, cos, sin, sqrt

from energymethods.algebra.core.relations import (
    applied,
    rationalised,
    reduced,
    rules_for,
    simplest,
    spellings,
)

TERMS = [1, a, sqrt(2), sqrt(4 * a**2 + b**2), L ** Rational(1, 3), sin(a), cos(a)]
sums = sums_of(TERMS, most=2)


@given(sums, sums)
def test_every_spelling_has_the_same_value(top, bottom):
    field = new_field()
    value = field(top) ** 3 / field(bottom) ** 2
    for spelling in (reduced(value), simplest(value), *spellings(value)):
        assert (spelling - value).is_zero()
    assert equals(reduced(value), top**3 / bottom**2)


@given(sums_of([1, a, sqrt(2), sqrt(3), sqrt(a + b)]))
def test_rationalising_leaves_no_square_root_in_the_denominator(bottom):
    field = new_field()
    value = 1 / field(bottom)
    found = rationalised(value, rules_for(value))
    assert field.express(found.denominator()).is_polynomial(a, b)
    assert set(found.denominator().generators()) <= {field(a).index, field(b).index}
    assert equals(found, 1 / bottom)


def test_powers_of_nested_roots_are_lowered_all_the_way():
    field = new_field()
    value = field(sqrt(1 + sqrt(a))) ** 4
    assert applied(value, rules_for(value)).key() == field(1 + 2 * sqrt(a) + a).key()


@given(sums_of([sin(a), cos(a), L * sin(a), b * cos(a)], most=2))
def test_a_factor_hidden_by_the_pythagorean_identity_is_cancelled(wave):
    field = new_field()
    common = field(wave + 7)
    expected = (sin(a) + 2 * cos(a) + L) / (sin(a) + 3)
    top = reduced(common * field(sin(a) + 2 * cos(a) + L))
    bottom = reduced(common * field(sin(a) + 3))
    assert reduced(top / bottom).key() == field(expected).key()


@pytest.mark.parametrize("size", [1, Rational(3, 7), 10**15 + 37])
@pytest.mark.parametrize("surd", [sqrt(2), sqrt(2) + sqrt(3)], ids=str)
def test_a_factor_hidden_by_surds_is_cancelled(surd, size):
    field = new_field()
    common = field(L**2 + surd * L * a + sqrt(2) * b + 3)
    above = a + size * sqrt(2) * b + 1
    below = a * b + surd * a + 5
    found = reduced(reduced(common * field(above)) / reduced(common * field(below)))
    assert not found.depends_on(field(L))
    assert equals(found, above / below)


def test_a_relation_that_is_read_backwards_keeps_the_value():
    """From r^2 = 4 a^2 + 9 b^2 the engine also takes a^2 = (r^2 - 9 b^2)/4."""
    expression = (a**2 + b**3) / (L + sqrt(4 * a**2 + 9 * b**2))
    found = spellings(new_field()(expression))
    assert len(found) > 2 and all(equals(spelling, expression) for spelling in found)


def test_a_hidden_factor_is_cancelled_when_only_the_numerator_holds_the_sine():
    field = new_field()
    value = field((2 + sin(a)) * (L + cos(a)) / (3 + cos(a) ** 2))
    assert reduced(value).key() == field((L + cos(a)) / (2 - sin(a))).key()
