"""The least value of a polynomial, against a comparison of all its stationary points."""

import pytest
import sympy
from algebra.reference import a, close, mp, new_field, value_at, x
from hypothesis import example, given
from hypothesis import strategies as st

from energymethods.algebra.solvers.least import least_of
from energymethods.errors import ModelError, NoClosedFormError

sizes = st.integers(-6, 6)


@given(sizes, sizes, sizes)
@example(0, 0, 2)
@example(3, 3, -1)
@example(1, 2, 3)
@example(1, -6, 1)
@example(0, -1, -5)
@example(0, -4, 0)
def test_a_quartic_is_least_at_its_lowest_stationary_point(b, c, d):
    """The examples reach each of Cardano's cases for the slope x^3 + b x^2 + c x + d, and a tie."""
    field = new_field()
    slope = sympy.Poly([1, b, c, d], x)
    quartic = slope.integrate().as_expr()
    roots = mp.polyroots(list(map(int, slope.sqf_part().all_coeffs())), 200)
    places = [root.real for root in roots if abs(root.imag) < 1e-30]
    lowest = min(value_at(quartic, {x: place}) for place in places)
    expected = max(place for place in places if close(value_at(quartic, {x: place}), lowest))
    found = least_of(field(a * quartic), field(x))
    assert found.is_lowest and close(value_at(found.place), expected)


def test_a_cubic_has_only_a_local_minimum():
    field = new_field()
    assert least_of(field(x**3 - 3 * a**2 * x), field(x)) == (a, False)
    assert least_of(field(x**2 - x**4), field(x)) == (0, False)


@pytest.mark.parametrize("polynomial", [a, x, -(x**2), x**3 + x], ids=str)
def test_a_polynomial_with_no_minimum_is_refused(polynomial):
    field = new_field()
    with pytest.raises(ModelError, match="no minimum"):
        least_of(field(polynomial), field(x))


def test_a_minimum_with_no_closed_form_is_refused():
    field = new_field()
    with pytest.raises(NoClosedFormError):
        least_of(field(x**6 + x**2 - a * x), field(x))


@pytest.mark.parametrize("slope", [x**3 - 6 * x + 1, x**3 - x - 5], ids=str)
def test_the_place_of_a_minimum_is_written_with_real_functions_only(slope):
    field = new_field()
    place = least_of(field(sympy.Poly(slope, x).integrate().as_expr()), field(x)).place
    assert all(mp.im(value_at(part)) == 0 for part in sympy.preorder_traversal(place))
