"""A value is written back with its size unchanged, in the form that a textbook prints."""

import pytest
import sympy
from algebra.reference import L, a, b, close, equals, new_field, polynomials, sums_of, value_at, x
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, cos, cosh, exp, log, sin, sinh, sqrt, tanh

from energymethods.algebra.calculus.integration import integrate

P, q, EI, GA = sympy.symbols("P q EI GA")
LENGTH = sqrt(a**2 + b**2)


def written(expression, *facts):
    field = new_field(*facts)
    field.loads = {"P", "q"}
    field.rigidities = {"EI", "GA"}
    field.symbols |= {symbol.name: symbol for symbol in (P, q, EI, GA)}
    return field.express(field(expression))


@given(st.lists(st.tuples(polynomials, st.sampled_from([1, 2, 3, -1, -2])), max_size=3))
def test_a_product_of_polynomials_keeps_its_value(factors):
    expression = sympy.Mul(*(factor**count for factor, count in factors))
    assert close(value_at(written(expression, L - a)), value_at(expression))


@pytest.mark.parametrize(
    "terms",
    [
        [1, a, exp(a), exp(-a), L * exp(2 * a), exp(a / 2), L * exp(-2 * a)],
        [1, L, sin(x), cos(x), sin(2 * x), cos(3 * x), cos(a), sin(a / 2)],
        [a**3, L, LENGTH, a * LENGTH**3, sqrt(3), log(a / L), b * log(a / L)],
    ],
    ids=["exponentials", "waves", "roots"],
)
@given(data=st.data())
def test_a_fraction_of_related_functions_keeps_its_value(terms, data):
    expression = data.draw(sums_of(terms)) / data.draw(sums_of(terms, most=2))
    assert close(value_at(written(expression)), value_at(expression))


@given(sums_of([a, a * b, b * L**2, a / L, b / L, a**2 * b, x], most=5))
def test_splitting_by_load_and_by_rigidity_keeps_the_value(expression):
    field = new_field()
    field.loads = {"a", "x"}
    field.rigidities = {"b", "L"}
    assert equals(field(expression / (b * L)), expression / (b * L))


@pytest.mark.parametrize(
    "form",
    [
        P * L**3 / (3 * EI) + P * L / GA,
        P * a**2 * (3 * L - a) / (6 * EI),
        P * (L - a) ** 3 / EI + q * (L + b) ** 4 / EI,
        q * x * (L - x) / 2,
        q * x**2 * (6 * L**2 - 4 * L * x + x**2) / 24,
        (a**3 + b**3) / L,
        a / (a**3 + LENGTH**3),
        LENGTH**3 / L,
        LENGTH * (L + LENGTH),
        L * (P + q),
        sin(a) ** 3,
        a * tanh(b),
        a * sinh(b),
        a * (cosh(b) - 1),
        a * sin(b) ** 2,
        a * (sqrt(2) - 1),
        a * (sympy.pi - 3),
        (L + a) * log(a + 1) + b,
    ],
    ids=str,
)
def test_a_textbook_form_is_recovered_from_its_expansion(form):
    assert written(sympy.expand(form), L - a) == form


def test_a_long_polynomial_is_still_factored():
    form = a * (a + b + L + P + 1) ** 3 * (q + EI + 2)
    assert written(form) == form


def test_a_long_sum_is_the_very_expression_that_sympy_would_build():
    expression = sympy.expand((a + 2 * b - L + 1) ** 3 + a * b)
    assert written(expression) == expression


def test_a_symbol_can_be_written_under_another_name():
    field = new_field()
    assert field.express(field(sin(a) * b), {"a": P}) == sin(P) * b


def test_a_value_that_holds_a_rounded_number_is_written_in_decimals():
    field = new_field()
    third = field.decimal(fmpq(1, 3), 30)
    scalar = field.express((third * field(sqrt(2) * a) + 1) / field(2 * b + sympy.pi * L))
    assert scalar.has(sympy.Float) and not scalar.has(sympy.pi)
    assert close(value_at(scalar), value_at((sqrt(2) * a / 3 + 1) / (2 * b + sympy.pi * L)), 1e-14)
    curve = field.express(third * field(x**2))
    assert close(value_at(curve), value_at(x**2 / 3), 1e-29)
    assert field.express((third * 3 - 1) * field(a) + third * field(b)).free_symbols == {b}


def test_integrals_over_one_range_are_joined_into_one():
    f = sympy.Function("f")
    field = new_field()
    value = integrate(field(Rational(2, 3) * a * (L - x) * f(x)), field(x), field.zero, field(L))
    assert field.express(value) == 2 * a * sympy.Integral((L - x) * f(x), (x, 0, L)) / 3


@pytest.mark.parametrize("wave", [cos(a), sin(a), exp(a)], ids=str)
@pytest.mark.parametrize(("below", "above"), [(1, 1), (1, 2), (2, -1), (-2, -2)])
def test_pairing_the_factors_of_a_difference_of_squares_keeps_the_value(wave, below, above):
    expression = (wave - 1) ** below * (wave + 1) ** above
    assert close(value_at(written(expression)), value_at(expression))
