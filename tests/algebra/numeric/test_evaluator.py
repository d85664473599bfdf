"""The evaluator that checks derivations, against mpmath and against known values."""

import pytest
import sympy
from algebra.reference import POINT, L, a, b, close, mp, sums_of, value_at, x
from hypothesis import given
from hypothesis import strategies as st
from sympy import Derivative, Integral, Piecewise, Rational, cos, exp, log, oo, pi, sin, sqrt

from energymethods.algebra.numeric.evaluator import Accurate, Enclosure, Evaluator, as_decimal
from energymethods.algebra.numeric.real_roots import RealRoot
from energymethods.errors import ModelError

VALUES = {symbol.name: Rational(str(size)) for symbol, size in POINT.items()}
NAMES = "sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh atanh exp log erf Si Ci Ei"
TERMS = [getattr(sympy, name)(a) for name in NAMES.split()]
TERMS += [sympy.acosh(L), pi, sympy.E, sympy.EulerGamma, L**b, 1 / sqrt(b), (a - L) ** -3]
TERMS += [sympy.Abs(a - L), sympy.sign(a - b), sympy.atan2(a, -b)]


def number(ball):
    return mp.mpf(ball.mid().str(45, radius=False))


def test_each_function_agrees_with_mpmath():
    at = Evaluator(VALUES)
    assert [term for term in TERMS if not close(number(at(term)), value_at(term))] == []


@given(sums_of(TERMS), sums_of([1, a, L, pi]))
def test_every_evaluator_agrees_with_mpmath_on_a_fraction(top, bottom):
    for evaluate in (Evaluator(VALUES), Enclosure(VALUES).ball, Accurate(VALUES)):
        assert close(number(evaluate(top / bottom)), value_at(top / bottom))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (Integral(x**5, (x, a, L)), (L**6 - a**6) / 6),
        (Integral(sin(40 * x), (x, 0, b)), (1 - cos(40 * b)) / 40),
        (Integral(sqrt(x), (x, 0, L)), 2 * L * sqrt(L) / 3),
        (Integral(a * x, (x, 0, a), (a, 0, L)), L**4 / 8),
        (Integral(exp(-x), (x, a, oo)), exp(-a)),
        (Integral(1 / (1 + x**2), (x, -oo, oo)), pi),
        (Derivative(sin(a * x), x, x), -(a**2) * sin(a * x)),
        (Derivative(a**2 * x**3, a, x), 6 * a * x**2),
        (sympy.Subs(a * x**2, (x, a), (a, L)), L * a**2),
        (sympy.Limit(sin(a * x) / x, x, 0), a),
        (sympy.Determinant(sympy.ImmutableMatrix([[a, b], [1, L]])), a * L - b),
        (Piecewise((1, a > L), (b, (a < b) & (b < L)), (3, True)), b),
        (Piecewise((1, (a < b) & (b > L)), (b, (a > L) | (a < L)), (3, True)), b),
        (sympy.Min(a, b, L) + 2 * sympy.Max(a, b, L), a + 2 * L),
        (sympy.CRootOf(x**3 - 2, 0), 2 ** Rational(1, 3)),
        (RealRoot(x**2 - 3, 1), sqrt(3)),
        (sqrt(sin(a) ** 2 + cos(a) ** 2 - 1) + (sin(a) ** 2 + cos(a) ** 2 - 1) ** 2, 0),
    ],
    ids=str,
)
def test_an_unevaluated_operation_has_its_known_value(expression, expected):
    assert close(number(Evaluator(VALUES)(expression)), value_at(expected), 1e-19)


@given(st.integers(0, 2), st.integers(0, 2))
def test_a_comparison_ignores_rounding(first, second):
    at = Evaluator({"a": Rational(first, 3), "b": second})
    for relation in (sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge, sympy.Eq, sympy.Ne):
        assert at(relation(3 * a, b)) is bool(relation(first, second))


def test_a_value_that_is_not_real_is_nan_and_agrees_with_nothing():
    at = Evaluator(VALUES)
    for expression in (sqrt(a - L), log(-a), Piecewise((1, a > L))):
        assert at(expression).is_nan()
        assert not at.agree(expression, expression)
    with pytest.raises(ModelError, match="no numeric value"):
        at(sympy.Function("f")(a))


@pytest.mark.parametrize("scale", [Rational(1, 10**9), 1, 10**9])
def test_agreement_is_judged_relative_to_the_size_of_the_terms(scale):
    at = Evaluator(VALUES)
    near = scale * a * (1 + Rational(1, 10**13))
    far = scale * a * (1 + Rational(1, 10**9))
    assert at.agree(scale * a, near)
    assert at.disagreement([scale * a, near, far, far]) == (near, far)


def test_a_remembered_integral_follows_the_symbols_of_a_definition():
    at = Evaluator({"a": 2}, {"L": 3 * a})
    area = Integral(L * x, (x, 0, 1))
    assert at.agree(area, sympy.S(3))
    assert at.at(L, "a", 5) == 15
    at.point["a"] = at(sympy.S(4))
    assert at.agree(area, sympy.S(6))


@pytest.mark.parametrize("size", [10, 100, 500])
def test_digits_that_cancel_are_made_up_for(size):
    expression = sympy.cosh(a) - sympy.sinh(a)
    assert close(number(Accurate({"a": size})(expression)) * mp.exp(size), 1)
    decimal = as_decimal(expression.subs(a, size) * L)
    assert close(value_at(decimal / L) * mp.exp(size), 1, 1e-14)
    assert Accurate({"a": size})(sin(a) ** 2 + cos(a) ** 2 - 1) == 0


def test_quadrature_is_as_accurate_for_a_tiny_integrand_as_for_any_other():
    found = Evaluator({})(Integral(sin(200 * x) / 10**40, (x, 0, 1)))
    assert close(number(found) * 10**40, (1 - mp.cos(200)) / 200, 1e-19)


def test_a_real_root_of_a_polynomial_gives_as_many_digits_as_are_asked_for():
    root = RealRoot(x**3 - 2, 0)
    assert abs(root.evalf(200) ** 3 - 2) < 1e-198
    assert root.is_real and not root.is_imaginary
