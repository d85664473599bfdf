"""Work that needs an unknown order is repeated for each order, and the cases cover every point."""

from itertools import permutations

import pytest
import sympy
from algebra.reference import L, a, b, new_field, x
from hypothesis import given, settings
from hypothesis import strategies as st

from energymethods.algebra.signs.cases import by_cases, in_pieces, piecewise
from energymethods.algebra.signs.order import Undecided

POINTS = [dict(zip((a, b, L), sizes, strict=True)) for sizes in permutations((7, 11, 29))]
values = st.lists(st.sampled_from([a, b, L, 2 * a, L / 2, a + b]), min_size=2, max_size=3)


@settings(max_examples=12)
@given(values)
def test_the_cases_of_a_maximum_join_into_the_maximum(expressions):
    field = new_field()
    cases = by_cases(field.order, lambda: field.order.sorted(map(field, expressions))[-1])
    joined = piecewise([(case, field.express(top)) for case, top in cases], field.express)
    for point in POINTS:
        assert joined.xreplace(point) == max(each.xreplace(point) for each in expressions)
    assert not field.order.facts


def test_each_point_meets_the_conditions_and_exclusions_of_exactly_one_case():
    field = new_field()
    cases = by_cases(field.order, lambda: field.order.sorted(map(field, (a, b, L))))
    for point in POINTS:
        holding = [
            list(map(field.express, result))
            for case, result in cases
            if all(
                field.express(high - low).xreplace(point) > 0
                for low, high in case.conditions + case.exclusions
            )
        ]
        assert holding == [sorted(point, key=point.get)]


def test_a_condition_that_a_later_one_implies_is_dropped():
    field = new_field()

    def both_comparisons():
        return [field.order.compare(field(size), field(L)) for size in (a, 2 * a)]

    case, signs = by_cases(field.order, both_comparisons)[0]
    assert signs == [-1, -1]
    assert [tuple(map(field.express, pair)) for pair in case.conditions] == [(2 * a, L)]


def test_more_cases_than_allowed_are_refused():
    field = new_field()
    with pytest.raises(Undecided):
        by_cases(field.order, lambda: field.order.sorted(map(field, (a, b, L))), most=3)


@given(st.lists(st.sampled_from([x, x**2, 1 - x]), min_size=1, max_size=8))
def test_a_curve_in_pieces_follows_each_piece_up_to_its_end(curves):
    field = new_field()
    pieces = [(curve, field.number(n + 1)) for n, curve in enumerate(curves)]
    joined = in_pieces(field(x), pieces, field.express)
    for n, curve in enumerate(curves):
        for place in (n + sympy.Rational(1, 3), sympy.S(n + 1)):
            assert joined.xreplace({x: place}) == curve.xreplace({x: place})
