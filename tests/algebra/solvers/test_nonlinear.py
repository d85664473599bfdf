"""Gradients of convex energies, whose only zero is known from their construction."""

import pytest
import sympy
from algebra.reference import a, b, close, value_at, x
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Piecewise, Rational, sqrt

from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.solvers.nonlinear import (
    closed_roots,
    in_its_radical,
    is_settled,
    numeric_roots,
    zeros_of,
)
from energymethods.errors import ConvergenceError

u, v = sympy.symbols("u v")
VALUES = {"a": Rational(3, 2), "b": Rational(7, 5)}


@settings(max_examples=6)
@given(st.sampled_from([1, -2, 5]), st.integers(-5, 5), st.sampled_from([1, 1000]))
def test_two_coupled_hardening_springs_are_solved_in_numbers(first, second, coupling):
    forces = [u**3 + u + coupling * (u - v), v**3 + 2 * v - coupling * (u - v)]
    equations = [force - force.subs({u: first, v: second}) for force in forces]
    assert numeric_roots(equations, [u, v], {}) == pytest.approx([first, second], abs=1e-9)
    assert is_settled(equations, [u, v], Evaluator({"u": first, "v": second}))
    assert not is_settled(equations, [u, v], Evaluator({"u": first + 0.01, "v": second}))


def test_a_load_beyond_what_a_law_can_carry_is_refused():
    with pytest.raises(ConvergenceError, match="Lower the loads"):
        numeric_roots([sympy.tanh(u) - 2], [u], {})


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ([a * u**3 - b, v - 2 * u], [(b / a) ** Rational(1, 3), 2 * (b / a) ** Rational(1, 3)]),
        ([a * u**3 + b, v], [-((b / a) ** Rational(1, 3)), 0]),
        ([u**2 + a * u - b, v + a], [(sqrt(a**2 + 4 * b) - a) / 2, -a]),
        ([u**2 - 4 * v**2, u**3 + 8 * v**3 - 16 * a**3], [2 * a, a]),
        ([u**3 - 8 * (a - u) ** 3, v - u], [2 * a / 3, 2 * a / 3]),
        ([Piecewise((u, u < 1), (2 * u - 1, True)) - 4, sympy.Max(v, 3 * v) - 6], [2.5, 2]),
    ],
    ids=str,
)
def test_the_closed_form_is_the_root_that_the_sample_points_to(equations, expected):
    numbers = {a: VALUES["a"], b: VALUES["b"]}
    sizes = [float(sympy.S(each).subs(numbers)) for each in expected]
    found = closed_roots(equations, dict(zip((u, v), sizes, strict=True)), VALUES)
    assert close(value_at(found[u]), value_at(expected[0]))
    assert close(value_at(found[v]), value_at(expected[1]))


def test_an_equation_with_no_closed_form_gives_none():
    equation = u**5 + u - a
    (size,) = numeric_roots([equation], [u], VALUES)
    assert size**5 + size == pytest.approx(1.5)
    assert closed_roots([equation], {u: size}, VALUES) is None


def test_the_zeros_of_a_function_of_one_square_root_are_found():
    assert set(zeros_of((x**2 + 9) / sqrt(x**2 + 9) ** 3 - Rational(1, 5), x)) == {-4, 4}


def test_a_function_is_rewritten_in_the_one_square_root_that_it_depends_on():
    expression = x**2 / sqrt(x**2 + a) + b
    plain, root, radicand = in_its_radical(expression, x)
    assert not plain.has(x)
    assert close(value_at(plain.subs(root, sqrt(radicand))), value_at(expression))
    assert in_its_radical(x / sqrt(x**2 + a), x) is None
