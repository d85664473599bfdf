"""Sample values are repeatable, and satisfy the inequalities that they are drawn for."""

from itertools import pairwise

import pytest
import sympy
from algebra.reference import L, a, b, x
from hypothesis import given, settings
from hypothesis import strategies as st

from energymethods.algebra.numeric.sampling import draw_values
from energymethods.errors import AssumptionError


@settings(max_examples=12)
@given(st.permutations([a, 3 * b, L / 2, x]), st.integers(0, 99))
def test_drawn_values_satisfy_a_chain_of_inequalities_with_room_to_spare(chain, seed):
    conditions = [low < high for low, high in pairwise(chain)]
    values = draw_values(["P"], conditions, {"L": sympy.S(5)}, seed)
    sizes = [each.xreplace({s: values[s.name] for s in (a, b, L, x)}) for each in chain]
    assert all(0 < low * 1.05 < high for low, high in pairwise(sizes))
    assert values["L"] == 5 and 0.5 < values["P"] < 2
    assert values == draw_values(["P"], conditions, {"L": sympy.S(5)}, seed)


def test_a_symbol_is_negative_only_if_a_condition_needs_it():
    values = draw_values("ab", [a < 0, 1000 * b < 1])
    assert values["a"] < 0 < values["b"] < 0.001


def test_a_narrow_range_is_found():
    values = draw_values("aL", [a < L, a > 99 * L / 100, 9 * L / 10 < L])
    assert 0.99 < values["a"] / values["L"] < 1


def test_contradictory_conditions_are_refused():
    with pytest.raises(AssumptionError, match="No values were found"):
        draw_values("a", [a < 1], {"a": sympy.S(2)})
