"""A sample point may refute a claim, but it never establishes one."""

import math

import pytest
import sympy
from helpers import EI, tip

import energymethods as em
from energymethods.algebra.calculus.sign_over_range import search_for_negative, sign_over
from energymethods.algebra.field import SymbolicField

a, b, t = em.symbols("a b t")


@pytest.mark.parametrize(
    ("load", "at", "reaction"),
    [
        ("asin(sin(a)) - a", 2, 4 - math.pi),
        ("atan(tan(a)) - a", 2, math.pi),
        ("acos(cos(a)) - a", 4, 8 - 2 * math.pi),
        ("asin(sin(a/1000)) - a/1000", 2000, 4 - math.pi),
        ("atan(2*a/(1 - a^2)) - 2*atan(a)", 2, math.pi),
    ],
)
def test_what_vanishes_only_for_small_values_is_not_zero(load, at, reaction):
    answer = em.solve(tip(1, load, None, EI=EI))["Fy(A)"]
    assert float(answer.subs(a, at)) == pytest.approx(reaction)


def test_an_identity_counts_only_where_its_symbols_are_known_to_lie():
    angles = sympy.atan(a / b) + sympy.atan(b / a) - sympy.pi / 2
    assert SymbolicField(positive="ab")(angles).is_zero()
    assert not SymbolicField(positive="b")(angles).is_zero()


def test_a_search_that_gives_up_proves_nothing():
    # It is negative on a stretch 2e-8 wide, and intervals cannot clear it anywhere.
    narrow = sympy.expand((sympy.exp(t) - 2) ** 2 - sympy.Rational(1, 10**30))
    outcome = search_for_negative(narrow, "t", 1, {})
    assert not outcome.is_proved
    field = SymbolicField(positive="t")
    box = {field.variable("t").index: (field.zero, field.one)}
    assert sign_over(field(narrow), box) is None


def test_the_sign_of_a_polynomial_is_decided_however_narrow_its_dip():
    dip = sympy.expand((3 * t - 1) ** 2 - sympy.Rational(1, 10**20))
    assert search_for_negative(dip, "t", 1, {}).negative_at == pytest.approx(1 / 3)
    assert search_for_negative(sympy.expand((3 * t - 1) ** 4), "t", 1, {}).is_proved


def test_a_function_that_rises_from_zero_at_its_ends_is_proved_positive():
    assert search_for_negative(sympy.sin(sympy.pi * t), "t", 1, {}).is_proved
    assert search_for_negative(1 - sympy.cos(2 * sympy.pi * t), "t", 1, {}).is_proved


def test_constants_that_leave_a_law_open_in_compression_are_not_sampled():
    with pytest.raises(em.AssumptionError, match="depends on its constants"):
        assert em.Law(force="Piecewise(((K - c)*e, e < 0), (K*e, True))").in_compression


def test_a_branch_point_that_is_only_touched_counts_too():
    half_angle = sympy.sqrt(1 - sympy.cos(a)) - sympy.sqrt(2) * sympy.sin(a / 2)
    field = SymbolicField(positive="a")
    assert not field(half_angle).is_zero()  # it is 2 at a = 3 pi
    field.order.take_positive(field(2 * sympy.pi - a))
    assert field(half_angle).is_zero()


def test_the_zero_test_keeps_to_the_assumptions():
    beam = tip(1, "sqrt(1 - cos(a)^2) - sin(a)", None, EI=EI)
    beam.assume("pi < a < 2*pi")
    assert em.solve(beam).value("Fy(A)", values={"a": 4}) == pytest.approx(2 * math.sin(4))
    assert em.solve(beam)["Fy(A)"] != 0


def test_every_zero_of_a_wave_is_found():
    beam = em.templates.simple_beam("4*pi", EI=1)
    beam.add_line_load("AB", qy="sin(x)")
    assert em.solve(beam).zeros("M(AB)") == [n * sympy.pi for n in (1, 2, 3)]
    beam = em.templates.cantilever(12, EI=1)
    beam.add_line_load("AB", qy="-abs(sin(x))")
    assert em.solve(beam).value("Fy(A)") == pytest.approx(7 + math.cos(12))


@pytest.mark.parametrize("rigidity", ["(x^2 - 2)^2/(1 + x)", "cos(x)^2", "(x^3 - 2)^2"])
def test_a_pole_that_is_no_rational_number_is_not_integrated_over(rigidity):
    bar = em.templates.cantilever(2, EI=1, EA=rigidity)
    bar.add_load("B", Fx=1)
    with pytest.raises(em.ModelError, match="infinite at"):
        em.solve(bar)["ux(B)"]
