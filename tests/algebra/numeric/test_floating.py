"""Closed forms in floating point, against mpmath."""

import math
import pickle

import numpy
import pytest
import sympy
from algebra.reference import POINT, L, a, b, mp, sums_of, value_at, x
from hypothesis import given, settings
from sympy import Rational, cos, exp, log, sin, sqrt

from energymethods.algebra.numeric.floating import Numbers, as_function
from energymethods.algebra.numeric.near_rank import rank_within_rounding
from energymethods.errors import ModelError

VALUES = {symbol.name: Rational(str(POINT[symbol])) for symbol in (a, b, L)}
TERMS = [Rational(2, 3), a / 7, x, L / x**2, sin(a * x), cos(x), sqrt(b), exp(-x), sqrt(x + L)]


@settings(max_examples=15)
@given(sums_of(TERMS))
def test_every_way_to_evaluate_a_curve_gives_its_value(curve):
    numbers = Numbers(VALUES)
    place = float(POINT[x])
    expected = pytest.approx(float(value_at(curve)), abs=1e-12)
    assert numbers.at(curve, "x", place) == expected
    assert numbers.roughly(curve, "x")(place) == expected
    assert list(numbers.along(curve, "x")(numpy.array([place, place]))) == [expected] * 2
    assert pickle.loads(pickle.dumps(numbers))(curve.subs(x, Rational(str(POINT[x])))) == expected


def test_a_missing_or_infinite_value_is_refused():
    numbers = Numbers({"a": Rational(1)})
    with pytest.raises(ModelError, match="no value for b"):
        numbers(a * b)
    with pytest.raises(ModelError, match="no value for b"):
        numbers.at(b * x, "x", 1.0)
    with pytest.raises(ModelError, match="not a finite real number"):
        numbers(1 / (a - 1))
    assert math.isnan(numbers.roughly(1 / x, "x")(0.0))


@pytest.mark.parametrize(
    "curve",
    [
        sympy.Abs(x - b),
        1 / (x - b),
        sympy.Max(x, b),
        sympy.Piecewise((x, x < b), (a, True)),
        sympy.floor(x / b),
    ],
    ids=str,
)
def test_a_switch_changes_sign_at_a_kink_a_jump_or_a_pole(curve):
    (switch,) = Numbers(VALUES).switches(curve, "x")
    assert switch(float(POINT[b]) - 1e-6) * switch(float(POINT[b]) + 1e-6) < 0


@pytest.mark.parametrize(
    ("formula", "places"),
    [
        ((x - sin(x)) / x**3, [1e-7, 1e-2, 2.0]),
        (log(cos(x)), [1e-6, 1.0]),
        (sympy.sinh(x) / sympy.cosh(x), [1.0, 900.0]),
    ],
    ids=str,
)
def test_a_function_keeps_its_digits_where_floats_cancel_or_overflow(formula, places):
    expected = [float(value_at(formula, {x: mp.mpf(place)})) for place in places]
    assert list(as_function(formula)(places)) == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_function_takes_its_arguments_in_the_order_asked_for_or_by_name():
    function = as_function(a / b + 10**30 * x, b)
    assert function(4, 2, 0) == function(x=0, a=2, b=4) == 0.5
    for arguments in ((4, 2), (4, 2, 0, 1)):
        with pytest.raises(ModelError, match="Give each of those values once"):
            function(*arguments)


@pytest.mark.parametrize("scale", [1e-20, 1.0, 1e20])
@pytest.mark.parametrize(("error", "rank"), [(1e-14, 2), (1e-8, 3)])
def test_a_vector_within_rounding_of_a_combination_adds_no_rank(scale, error, rank):
    first = numpy.array([0.3, -1.7, 0.9])
    second = numpy.array([2.1, 0.4, -0.6])
    third = first / 3 - 0.7 * second + [error, 0, 0]
    vectors = [dict(enumerate(scale * vector)) for vector in (first, second, third)]
    assert rank_within_rounding([{}, *vectors]) == rank
