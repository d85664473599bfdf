"""A SymPy expression keeps its value on the way into the engine and back."""

import pytest
import sympy
from algebra.reference import L, a, b, close, equals, mp, new_field, sums_of, value_at
from hypothesis import given
from hypothesis import strategies as st
from sympy import Abs, Max, Min, Piecewise, Rational, cos, exp, log, sin, sqrt

from energymethods.algebra.signs.order import Undecided
from energymethods.errors import ModelError

NAMES = "sin cos tan cot sec csc atan asin acos exp log sinh cosh tanh asinh atanh erf Si Ci Ei"
TERMS = [1, a, L, sympy.pi, sympy.E, sqrt(2), sqrt(a + b), sin(a), cos(2 * a), exp(-b), log(L)]


@pytest.mark.parametrize("name", NAMES.split())
def test_each_function_keeps_its_value(name):
    field = new_field()
    arguments = [a, b - a, a / (a + b), Rational(2, 7)]
    if name not in ("log", "Ci"):
        arguments.append(a - b)
    for argument in arguments:
        expression = getattr(sympy, name)(argument, evaluate=False)
        assert equals(field(expression), expression)


def test_the_inverse_hyperbolic_cosine_keeps_its_value():
    assert equals(new_field()(sympy.acosh(1 + a)), sympy.acosh(1 + a))


@given(sums_of(TERMS), sums_of(TERMS, most=2), st.integers(1, 2))
def test_a_fraction_of_mixed_functions_keeps_its_value(top, bottom, power):
    expression = top**power / bottom
    assert equals(new_field()(expression), expression)


@given(sums_of([1, sympy.pi, sqrt(2), 3 ** Rational(1, 3), 2 ** sqrt(2), sin(1), log(5), sympy.E]))
def test_the_numeric_probe_of_a_constant_is_its_true_value(constant):
    field = new_field()
    ball = field.probe(field(constant / (1 + sympy.pi))).real
    assert close(mp.mpf(ball.str(40, radius=False)), value_at(constant / (1 + sympy.pi)))


@pytest.mark.parametrize(
    "expression",
    [
        Abs(a - L),
        sympy.sign(a - L),
        Min(a, b, L),
        Max(a, b, L),
        Piecewise((1, a > L), (2, b <= L), (3, True)),
        Piecewise((1, (a < b) & (b > L)), (2, (a > L) | (a < L)), (3, True)),
        Piecewise((1, sympy.Eq(a, b)), (2, sympy.Ne(a, L)), (3, True)),
        Piecewise((1, a >= b), (3, True)),
    ],
    ids=str,
)
def test_a_choice_follows_the_known_order_and_is_open_without_it(expression):
    field = new_field(b - a, L - b)
    expected = expression.subs({a: 1, b: 2, L: 3})
    assert field.express(field(expression)).subs({a: 1, b: 2, L: 3}) == expected
    if not expression.has(sympy.Eq):
        with pytest.raises(Undecided):
            new_field()(expression)


def test_a_conversion_is_not_remembered_beyond_the_order_that_it_assumed():
    field = new_field()
    for larger, smaller in ((a, b), (b, a)):
        with field.order.scope():
            field.order.take_positive(field(larger - smaller))
            assert field.express(field(Max(a, b))) == larger


def test_an_undefined_function_and_its_derivatives_come_back_unchanged():
    field = new_field()
    f = sympy.Function("f")
    for expression in (f(a), f(a).diff(a, 2), f(a).diff(a).subs(a, 2 * L)):
        written = field.express(field(expression))
        assert equals(field(written.replace(f, sin).doit()), expression.replace(f, sin).doit())
    assert not field(f(a) - f(b)).is_zero()


def test_infinity_keeps_its_sign_and_exceeds_any_symbol():
    field = new_field()
    assert field.order.compare(field(sympy.oo), field(1000 * L**2)) == 1
    assert field.order.compare(field(-sympy.oo), field(-1000 * L)) == -1


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (1 / (sin(a) ** 2 + cos(a) ** 2 - 1), "divides by zero"),
        (a**1001, "exponent above 1000"),
        (sympy.gamma(a), "not an elementary expression"),
        (sympy.Function("f")(a, b), "not an elementary expression"),
        (Piecewise((1, a < 0)), "none of its conditions holds"),
        (sqrt(-a - b), "not real"),
        (log(-a), "not real"),
        (sympy.asin(2), "not real"),
    ],
    ids=str,
)
def test_an_expression_with_no_real_elementary_value_is_refused(expression, message):
    with pytest.raises(ModelError, match=message):
        new_field()(expression)


def test_the_highest_allowed_exponent_is_accepted():
    assert equals(new_field()(L**1000), L**1000)
