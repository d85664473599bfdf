"""The extremes and the signs of curves whose stationary points and zeros are known beforehand."""

from math import prod

import pytest
import sympy
from algebra.reference import L, a, b, close, equals, mp, new_field, size_at, x
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, cos, exp, log, pi, sin

from energymethods.algebra.calculus.bernstein import may_be_highest, powers_on
from energymethods.algebra.calculus.peaks import Stretch, highest, sign_runs
from energymethods.algebra.signs.order import Undecided

sides = st.sampled_from([1, -1])
# A polynomial is given by the places where it is stationary, and by its value at zero.
curves = st.tuples(st.lists(st.integers(-1, 9), max_size=3), sides, st.integers(-20, 20))


def polynomial_of(stationary, sign, start):
    slope = sympy.Poly(sign * prod(x - place for place in stationary), x, domain="QQ")
    return slope.integrate() + start


def stretch_of(field, curve, low, high, tag=None):
    return Stretch(field(curve), field(x), field(sympy.S(low)), field(sympy.S(high)), tag)


@given(st.lists(curves, min_size=1, max_size=4), sides)
def test_the_extreme_of_several_curves_is_at_the_best_end_or_stationary_point(drawn, side):
    field = new_field()
    stretches = []
    candidates = []
    for tag, (stationary, sign, start) in enumerate(drawn):
        polynomial = polynomial_of(stationary, sign, start)
        curve = a * polynomial.as_expr().xreplace({x: x / L})
        stretches.append(stretch_of(field, curve, tag * L, (tag + 5) * L, tag))
        places = [tag, tag + 5, *(place for place in stationary if tag < place < tag + 5)]
        candidates += [(a * polynomial(place), place * L, tag) for place in places]
    best = max((value for value, _, _ in candidates), key=lambda value: side * value / a)
    peak = highest(stretches, side)
    assert field.express(peak.value) == best
    assert (best, field.express(peak.place.at), peak.tag) in candidates
    assert peak.tag == min(tag for value, _, tag in candidates if value == best)


@given(st.lists(curves, min_size=2, max_size=5), sides)
def test_bernstein_bounds_keep_the_best_curve_and_drop_those_far_behind(drawn, side):
    field = new_field()
    shapes = []
    heights = []
    for stationary, sign, start in [*drawn, ([2], 1, -5000 * side)]:
        polynomial = polynomial_of(stationary, sign, start)
        box = [(field(x), field.one, field.number(8))]
        shapes.append(powers_on(field(a * polynomial.as_expr()), box))
        places = [1, 8, *(place for place in stationary if 1 < place < 8)]
        heights.append(max(side * polynomial(place) for place in places))
    kept = may_be_highest([*shapes, None], side)
    assert kept[heights.index(max(heights))]
    assert kept[-2:] == [False, True]


@pytest.mark.parametrize(
    ("curve", "high", "side", "value", "place"),
    [
        (3 * sin(x) + 4 * cos(x), pi, 1, 5, sympy.atan(Rational(3, 4))),
        (a * x * (L**2 - x**2), L, 1, 2 * a * L**3 / 27 ** Rational(1, 2), L / sympy.sqrt(3)),
        (x * exp(-x), 3, 1, exp(-1), 1),
        (a * sin(pi * x / L), 2 * L, -1, -a, 3 * L / 2),
        (x * log(x), Rational(1, 4), 1, 0, 0),
    ],
    ids=str,
)
def test_a_textbook_extreme_is_found_exactly(curve, high, side, value, place):
    peak = highest([stretch_of(new_field(), curve, 0, high)], side)
    assert peak.place.is_exact
    assert equals(peak.value, value) and equals(peak.place.at, place)


def test_the_highest_of_many_crests_is_found_in_numbers():
    peak = highest([stretch_of(new_field(), a * x * sin(x), 0, 18)], 1)
    place = mp.findroot(lambda t: mp.sin(t) + t * mp.cos(t), 14.2)
    assert not peak.place.is_exact
    assert close(size_at(peak.place.at), place)


def test_rival_peaks_whose_order_is_open_are_not_ranked():
    field = new_field()
    rivals = [stretch_of(field, size * x, 0, 1) for size in (a, b)]
    with pytest.raises(Undecided):
        highest(rivals, 1)
    assert equals(highest([*rivals, stretch_of(field, (a + b) * x, 0, 1)], 1).value, a + b)


@settings(max_examples=15)
@given(st.lists(st.integers(-1, 7), min_size=1, max_size=4), sides)
def test_the_sign_of_a_curve_is_given_between_each_pair_of_zeros(zeros, sign):
    field = new_field()
    curve = sign * prod(6 * x - zero * L for zero in zeros)
    ends = [*sorted({zero for zero in zeros if 0 < zero < 6}), 6]
    expected = [(sign * (-1) ** sum(zero >= end for zero in zeros), end * L / 6) for end in ends]
    runs = sign_runs(field(curve), field(x), field.zero, field(L))
    assert [(found, field.express(end.at)) for found, end in runs] == expected
