"""Substitution and differentiation, against evaluation and numeric differentiation in mpmath."""

import pytest
import sympy
from algebra.reference import (
    POINT,
    L,
    a,
    b,
    close,
    equals,
    mp,
    new_field,
    size_at,
    sums_of,
    value_at,
    x,
)
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, cos, exp, log, sin, sqrt

from energymethods.algebra.core.substitution import (
    composed,
    derivative,
    is_polynomial,
    spelled_out,
    substitute,
)

INNER = a * x + x**2 / 2
FUNCTIONS = [
    *(getattr(sympy, n)(INNER) for n in "sin cos exp log atan asin asinh erf Si Ci Ei".split()),
    INNER ** Rational(2, 3),
    INNER**b,
    L**INNER,
    x**x,
]
sums = sums_of([1, x, a * x**2, L, sqrt(x + a), sin(2 * x), exp(-x), log(1 + x)], most=2)
places = st.sampled_from([Rational(1, 3), b, x / 2, a + b, a / L, a + b + x + 1, sqrt(2)])


def as_function_of_x(expression):
    return lambda place: value_at(expression, POINT | {x: place})


@given(sums, sums, places)
def test_substitution_agrees_with_evaluation_at_the_new_place(top, bottom, place):
    field = new_field()
    bottom += sympy.pi
    found = substitute(field(top / bottom), field(x), field(place))
    assert close(size_at(found), as_function_of_x(top / bottom)(value_at(place)))


@given(sums, sums, st.integers(0, 2))
def test_the_derivatives_of_a_quotient_agree_with_differences(top, bottom, order):
    field = new_field()
    found = derivative(field(top / bottom), field(x), order)
    assert close(size_at(found), mp.diff(as_function_of_x(top / bottom), POINT[x], order))


@pytest.mark.parametrize("function", FUNCTIONS, ids=str)
def test_each_function_obeys_the_chain_rule_and_takes_a_new_argument(function):
    field = new_field()
    value = field(function)
    slope = mp.diff(as_function_of_x(function), POINT[x])
    assert close(size_at(derivative(value, field(x))), slope)
    assert equals(substitute(value, field(x), field(b)), function, POINT | {x: POINT[b]})


@pytest.mark.parametrize(
    ("expression", "place"),
    [
        (1 / (x - a), a),
        (1 / (x**2 - 2), sqrt(2)),
        (1 / cos(x), sympy.pi / 2),
        (log(x), 0),
        (sympy.Ci(x), 0),
        (sympy.Ei(x), 0),
    ],
    ids=str,
)
def test_substitution_at_a_pole_is_refused(expression, place):
    field = new_field()
    with pytest.raises(ZeroDivisionError):
        substitute(field(expression), field(x), field(sympy.S(place)))


def test_several_symbols_are_replaced_at_once():
    field = new_field()
    swapped = composed(
        field(a**2 / (a + 2 * b)), {field(a).index: field(b), field(b).index: field(a)}
    )
    assert equals(swapped, b**2 / (b + 2 * a))


@given(sums, sums_of([1, x, L, sin(a)]))
def test_a_polynomial_in_the_coordinate_is_recognised(top, bottom):
    field = new_field()
    expression = sympy.cancel(top / bottom) if top.is_polynomial(x) else top
    assert is_polynomial(field(expression), field(x)) == bool(expression.is_polynomial(x))


def test_a_named_value_behaves_as_the_value_that_it_stands_for():
    field = new_field()
    expression = sqrt(a + x) + x**2
    name = field.named(field(expression))
    assert len(name.generators()) == 1
    assert equals(derivative(name**2, field(x)), (expression**2).diff(x))
    assert equals(substitute(name, field(x), field(b)), expression.subs(x, b))
    assert spelled_out(name * 3, [name, field(a), name + 1]).key() == field(3 * expression).key()
    assert field.order.sign(name) == 1


def test_an_undefined_function_obeys_the_chain_rule():
    field = new_field()
    f = sympy.Function("f")
    found = substitute(derivative(field(x * f(a * x)), field(x), 2), field(x), field(b))
    expected = (x * sin(a * x)).diff(x, 2).subs(x, b)
    assert close(value_at(field.express(found).replace(f, sin).doit()), value_at(expected))
