"""Cases that depend on one symbol, or on one ratio, become intervals of it."""

import pytest
import sympy
from algebra.reference import L, a, b, new_field

from energymethods.algebra.signs.cases import by_cases
from energymethods.algebra.solvers.intervals import as_intervals


def cases_of_largest(field, *expressions):
    return by_cases(field.order, lambda: field.order.sorted(map(field, expressions))[-1])


@pytest.mark.parametrize("unit", [L, sympy.S.One])
def test_the_intervals_end_where_the_largest_value_changes(unit):
    field = new_field()
    cases = cases_of_largest(field, 2 * unit**2, a**2)
    found = as_intervals([case for case, _ in cases])
    assert [field.express(cases[each.number][1]) for each in found] == [2 * unit**2, a**2]
    assert {field.express(each.symbol) for each in found} == {a}
    assert field.express(found[0].end) == sympy.sqrt(2) * unit
    assert found[1].end is None


def test_an_assumption_ends_the_last_interval():
    field = new_field(L - a)
    found = as_intervals([case for case, _ in cases_of_largest(field, a, L - a)])
    assert [field.express(each.end) for each in found] == [L / 2, L]


@pytest.mark.parametrize("rivals", [(a, 2 * a), (a + b, L), (a**2, L), (sympy.exp(a), L)], ids=str)
def test_cases_that_do_not_depend_on_one_ratio_are_no_intervals(rivals):
    assert as_intervals([case for case, _ in cases_of_largest(new_field(), *rivals)]) is None
