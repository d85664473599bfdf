"""The sign prover is sound: a sign that it proves holds wherever the assumptions hold."""

import random
from itertools import product

import pytest
import sympy
from algebra.reference import MONOMIALS, L, a, b, mp, new_field, sums_of, value_at, x
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, asin, atan, cos, exp, log, pi, sin, sqrt

from energymethods.algebra.signs.order import Undecided
from energymethods.errors import AssumptionError


def random_points(seed, count=24):
    """Draw points with 0 < a < b < L, whose sizes and gaps span several orders of magnitude."""
    draw = random.Random(seed)
    for _ in range(count):
        first, second, third = (mp.mpf(10 ** draw.uniform(-2, 1.3)) for _ in range(3))
        yield {a: first, b: first + second, L: first + second + third}


ORDERED = list(random_points(0))
UNORDERED = ORDERED[:12] + [{a: p[L], b: p[b], L: p[a]} for p in ORDERED[12:]]
ANY_SIGN_OF_A = ORDERED[:12] + [point | {a: -point[a]} for point in ORDERED[12:]]
FUNCTIONS = [1, pi, a, b, sqrt(a**2 + b**2), sin(a), b * cos(a), exp(a), log(b / L), atan(a - b)]


def check_soundness(field, expression, points):
    sign = field.order.sign(field(expression))
    assert sign is None or {mp.sign(value_at(expression, point)) for point in points} == {sign}


@given(sums_of(MONOMIALS, most=4), sums_of(MONOMIALS, most=2))
def test_a_sign_proved_of_a_fraction_holds_at_every_admissible_point(top, bottom):
    for expression in (top, top / bottom):
        check_soundness(new_field(b - a, L - b), expression, ORDERED)
    check_soundness(new_field(), top, UNORDERED)
    check_soundness(new_field(L - b, positive="bL"), top, ANY_SIGN_OF_A)


@given(sums_of(FUNCTIONS))
def test_a_sign_proved_of_functions_holds_at_every_admissible_point(expression):
    check_soundness(new_field(b - a, L - b), expression, ORDERED)
    check_soundness(new_field(positive="bL"), expression, ANY_SIGN_OF_A)


@given(sums_of([b - a, L - b, a * (L - b), L**2 - a**2, b * L], sizes=(1, 2, 5)))
def test_a_positive_combination_of_the_assumptions_is_proved_positive(expression):
    field = new_field(b - a, L - b)
    assert field.order.sign(field(expression)) == 1
    assert field.order.sign(field(-1 / expression)) == -1


@pytest.mark.parametrize(
    ("expression", "facts"),
    [
        (sqrt(a**2 + b**2) - a, []),
        (a + b - sqrt(a**2 + b**2), []),
        (3 - 2 * sin(a), []),
        (1 + cos(a), []),
        ((L - a) ** 2 + b**2, []),
        (a**2 - a * b + b**2, []),
        ((a - b) ** 2 * (a + L), []),
        ((a - b) ** 2 * (a + L) / 2, []),
        (pi * a - 3 * a, []),
        (sin(1) * (L - a) + log(2) * (L - b), [L - a, L - b]),
        (-cos(2) * (L - a), [L - a]),
        (pi / 2 - atan(a), []),
        (pi - atan(a) - atan(b), []),
        (atan(b) - atan(a), [b - a]),
        (atan(a) + atan(b) - pi / 2, [a * b - 1]),
        (pi / 2 - atan(a) - atan(b), [1 - a * b]),
        (log(L / a), [L - a]),
        (asin(b - a), [b - a]),
        (sin(a), [pi - a]),
        (-sin(a), [a - pi, 2 * pi - a]),
        (cos(a), [pi / 2 - a]),
        (-cos(a), [a - pi / 2, pi - a]),
        (b * cos(a), [cos(a)]),
        (-b * cos(a), [-cos(a)]),
        (L**3 - a**3, [b - a, L - b]),
        ((a - b) / (a - L), [(a - b) * (a - L)]),
        (a - b, [(a - b) / (1 + L)]),
        (sqrt(2) + sqrt(3) - pi, []),
        (Rational(1, 10**80) + sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2), []),
    ],
    ids=str,
)
def test_a_textbook_inequality_is_proved(expression, facts):
    field = new_field(*facts)
    assert field.order.sign(field(expression)) == 1
    assert field.order.sign(field(-expression)) == -1


@pytest.mark.parametrize(
    ("expression", "facts"),
    [
        (L - 2 * a, [L - a]),
        (L - a - b, [L - a, L - b]),
        (sqrt(a**2 + b**2) - 2 * a, []),
        (1 - 2 * sin(a), []),
        (1 + 2 * cos(a), []),
        (1 - 2 * sin(a), [pi - a]),
        (a**2 - 3 * a * b + b**2, []),
        ((a - b) ** 3, []),
        (atan(a) - pi / 4, []),
        (atan(a) + atan(b) - pi / 2, []),
        (2 * atan(a) - atan(b), [b - a]),
        (log(a), []),
        (cos(a), [pi - a]),
        (sin(a), [2 * pi - a]),
        (sin(a), [a - pi]),
        (sympy.Function("f")(a), []),
    ],
    ids=str,
)
def test_a_value_that_takes_both_signs_is_left_open(expression, facts):
    field = new_field(*facts)
    assert field.order.sign(field(expression)) is None
    with pytest.raises(Undecided):
        field.order.require_sign(field(expression))


def test_the_sign_of_a_sum_of_two_inverse_tangents_is_sound_in_every_quadrant():
    sizes = [mp.mpf(size) for size in ("0.1", "0.7", "1.6", "20")]
    grid = [{a: first, b: 1.1 * second} for first, second in product(sizes, sizes)]
    for fact in (a * b - 1, 1 - a * b, a - b):
        field = new_field(fact)
        points = [point for point in grid if value_at(fact, point) > 0]
        for first, second, quarters in product((1, -1), (1, -1), range(-2, 3)):
            check_soundness(field, first * atan(a) + second * atan(b) + quarters * pi / 2, points)


@given(st.lists(st.sampled_from([a, b, L, a / 2, (a + b) / 2, L + a, -a, L - L]), max_size=6))
def test_sorting_gives_each_value_once_in_rising_order(values):
    field = new_field(b - a, L - b)
    found = field.order.sorted(map(field, values))
    assert [each.key() for each in found] == [
        field(each).key() for each in sorted(set(values), key=value_at)
    ]


def test_an_assumption_that_contradicts_the_others_is_not_taken():
    field = new_field(L - a)
    assert not field.order.take_positive(field(a - L))
    assert not field.order.take_positive(field.zero)
    assert field.order.take_positive(field(2 * L - a))
    assert field.order.relations(field.express) == (sympy.Lt(a, L),)


def test_a_variable_is_compared_by_its_range_only_while_it_is_confined():
    field = new_field(b - a, L - b)
    order = field.order
    t = field.variable("t")
    with order.between(t, field(a), field(b)):
        assert [order.compare(t, field(end)) for end in (a / 2, a, b, L)] == [1, 1, -1, -1]
        assert order.sign((t - field(a)) * (field(b) - t)) == 1
        with pytest.raises(Undecided):
            order.compare(t, field((a + b) / 2))
    with pytest.raises(Undecided):
        order.compare(t, field(L))


def test_work_that_is_put_off_sees_the_assumptions_of_its_own_time():
    field = new_field()
    with field.order.scope():
        field.order.take_positive(field(a - b))
        sign = field.order.later(lambda: field.order.sign(field(a - b)))
    field.order.take_positive(field(b - a))
    assert sign() == 1
    assert field.order.sign(field(a - b)) == -1


def test_an_infinitesimal_is_positive_and_smaller_than_any_symbol():
    field = new_field()
    small = field.cut_off
    assert field.order.sign(field(a) - small * 1000) == 1
    assert field.order.sign(small**2 * field(L) - small) == -1


def test_a_condition_is_stated_without_the_factors_of_known_sign():
    field = new_field()
    value = field(-L * (a - b) * (a - L) ** 2 / (3 * a + 3 * b))
    assert field.order.relation(value) == sympy.Lt(a, b)


@pytest.mark.parametrize(
    ("expression", "advice"),
    [(L - a, "a < L"), (a * (2 * b - L), "2*b < L"), (sin(a), "a < pi"), (cos(a), "a < pi/2")],
)
def test_an_open_sign_suggests_the_likely_assumption(expression, advice):
    field = new_field()
    with pytest.raises(Undecided) as raised:
        field.order.require_sign(field(expression))
    assert raised.value.relation == advice


def test_a_search_stops_when_its_allowance_of_work_is_spent():
    field = new_field(b - a, L - b)
    field.order.patience = 1
    with pytest.raises(AssumptionError, match="Too many"):
        field.order.sign(field(L**3 - a**3))


def test_a_positive_coordinate_that_is_confined_from_zero_lies_below_the_far_end():
    field = new_field()
    field.order.confine(field(x), field.zero, field(L))
    assert field.order.sign(field(L**2 - x**2)) == 1
    assert field.order.sign(field(L - 2 * x)) is None
