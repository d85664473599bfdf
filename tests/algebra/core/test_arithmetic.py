"""Arithmetic on fractions of polynomials, against the same arithmetic on numbers."""

import operator

import pytest
import sympy
from algebra.reference import (
    POINT,
    L,
    a,
    b,
    close,
    equals,
    fractions,
    new_field,
    polynomials,
    size_at,
    sums_of,
    value_at,
)
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from energymethods.algebra.core.exact import horner, total
from energymethods.algebra.core.rounding import is_long, rounded
from energymethods.algebra.core.vectors import Vector

OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]


def is_cancelled(value):
    top, bottom = value.parts()
    return top.gcd(bottom).is_one() and bottom.leading_coefficient() == 1


@given(fractions, fractions, polynomials)
def test_each_operation_gives_the_right_fraction_in_lowest_terms(first, second, shared):
    field = new_field()
    for operation in OPERATIONS:
        found = operation(field(first / shared), field(second / shared))
        assert close(size_at(found), operation(value_at(first / shared), value_at(second / shared)))
        assert is_cancelled(found)


@given(fractions, st.sampled_from([1, -1, 2, -3]))
def test_a_plain_integer_may_stand_on_either_side(fraction, number):
    value = new_field()(fraction)
    size = value_at(fraction)
    for operation in OPERATIONS:
        assert close(size_at(operation(value, number)), operation(size, number))
        assert close(size_at(operation(number, value)), operation(number, size))
    assert close(size_at(value**number), size**number)


@given(fractions, fractions, fractions)
def test_the_laws_of_a_field_hold_term_for_term(first, second, third):
    field = new_field()
    p, q, r = map(field, (first, second, third))
    assert (p * (q + r)).key() == (p * q + r * p).key()
    assert ((p + q) - q).key() == p.key() != (p + 1).key()
    assert (p * q / q).key() == p.key()
    assert (p / p).rational() == 1
    assert (p - p).rational() == (p * 0).rational() == 0


@given(st.lists(fractions, max_size=4))
def test_sums_and_polynomials_of_many_values_have_the_right_size(terms):
    field = new_field()
    values = list(map(field, terms))
    assert equals(total(field, [*values, field.zero, *values[:2]]), sum(terms + terms[:2]))
    assert equals(horner(values, field(L)), sum(term * L**n for n, term in enumerate(terms)))


@given(polynomials)
def test_coefficients_come_lowest_power_first(polynomial):
    field = new_field()
    found = field(polynomial / b).coefficients(field(a).index)
    expected = sympy.Poly(polynomial, a).all_coeffs()[::-1]
    assert all(equals(part, size / b) for part, size in zip(found, expected, strict=True))


def test_only_a_constant_is_a_rational_number():
    field = new_field()
    assert field((2 * a + 2) / (3 * a + 3)).rational() == fmpq(2, 3)
    assert [field(each).rational() for each in (a, 1 / a, sympy.pi)] == [None] * 3


def test_a_value_survives_the_arrival_of_many_more_symbols():
    field = new_field()
    early = field(a / (a + b))
    key = early.key()
    others = sympy.symbols("s:30")
    late = field(sum(others))
    assert (early * late / late).key() == key
    assert equals(early * late, 30 * L * a / (a + b), POINT | dict.fromkeys(others, POINT[L]))


@given(sums_of([sympy.sin(a), sympy.sqrt(b + 1), sympy.exp(a * L), 2**b, sympy.pi, L]))
def test_a_value_depends_on_the_symbols_inside_its_functions(expression):
    field = new_field()
    value = field(expression)
    assert {s for s in (a, b, L) if value.depends_on(field(s))} == expression.free_symbols


@pytest.mark.parametrize("zero", [sympy.S.Zero, sympy.sin(a) ** 2 + sympy.cos(a) ** 2 - 1])
def test_division_by_zero_is_refused_however_the_zero_is_spelled(zero):
    field = new_field()
    with pytest.raises(ZeroDivisionError):
        field.one / field(zero)


def test_rounding_the_constants_shortens_a_long_value_and_keeps_its_size():
    field = new_field()
    expression = (a + sympy.pi + sympy.sqrt(2) - sympy.log(3) + 1) ** 8 / (b + sympy.pi)
    value = field(expression)
    assert is_long(value) and not is_long(field(a + sympy.pi))
    assert len(rounded(value)) == 9 + 2
    assert equals(rounded(value), expression)


vectors = st.tuples(*[st.sampled_from([0, 0, 1, -2, a, -b, a + L])] * 3).map(sympy.Matrix)


@given(vectors, vectors)
def test_vector_algebra_agrees_with_sympy(first, second):
    field = new_field()
    u = Vector(*map(field, first))
    v = Vector(*map(field, second))
    assert all(map(equals, u.cross(v), first.cross(second)))
    assert all(map(equals, -u + v * 2 - u / field(L), -first + second * 2 - first / L))
    assert equals(u.dot(v), first.dot(second))
    assert u.is_zero() == (not u) == (not any(first))
    assert set(u.row()) == {axis for axis in range(3) if first[axis] != 0}
    assert [u.dot(Vector.unit(field, axis)).key() for axis in range(3)] == list(u.key())
    if any(first):
        assert all(map(equals, u.direction(), first / sympy.sqrt(first.dot(first))))
