"""The numeric side against closed forms from the tables, and the cross-check."""

import numpy
import pytest
import sympy
from helpers import EI, L, P, a, cantilever, frame, propped, q, simple_beam, truss, x
from pytest import approx

import energymethods as em


def test_values_inside_a_loaded_member():
    solution = em.fem.solve(propped(), {L: 4, "q": 3, EI: 7})
    places = numpy.linspace(0, 4, 7)
    assert solution["uy(AB)"](places) == approx(
        -3 * places**2 * (4 - places) * (12 - 2 * places) / (48 * 7), abs=1e-11
    )
    assert solution["M(AB, 5*L/8)"] == approx(9 * 3 * 16 / 128)


@pytest.mark.parametrize("shear", [1e-2, 1e12])
def test_timoshenko_beams_do_not_lock(shear):
    assert em.fem.solve(cantilever(GAs=shear), {L: 2, P: 3, EI: 5})["uy(B)"] == approx(
        -1.6 - 6 / shear, rel=1e-10
    )


def test_a_cantilever_of_a_thousand_members_in_newtons_and_millimetres():
    beam = em.Structure()
    for node in range(1001):
        beam.add_node(node, 10 * node)
    for node in range(1000):
        beam.add_beam(node, node + 1, EI=2.1e13, EA=2.1e9, name=f"M{node}")
    beam.add_support(0, "fixed")
    beam.add_load(1000, Fy=-1e4)
    assert em.fem.solve(beam)["uy(1000)"] == approx(-1e4 * 1e12 / (3 * 2.1e13), rel=1e-9)


def test_a_taper_is_refined_to_the_tolerance():
    found = em.fem.solve(cantilever(EI=EI * (1 - x / L / 2)), {L: 1, P: 1, EI: 1})["uy(B)"]
    assert found == approx(1 - 2 * numpy.log(2), rel=1e-7)


def test_it_says_when_it_cannot_reach_the_tolerance():
    with pytest.raises(em.ConvergenceError, match="does not converge"):
        em.fem.solve(cantilever(EI=EI * (1 - x / L) ** 3), {L: 1, P: 1, EI: 1})["uy(B)"]


def test_a_mechanism_is_named_however_it_is_scaled():
    bars = truss(
        {"A": (0, 0), "B": (1e3 / 3, 1e3 / 7), "C": (2e3 / 3, 2e3 / 7)}, "AB BC", "AC", 1e12
    )
    with pytest.raises(em.MechanismError, match="B moves"):
        em.fem.solve(bars)


def test_missing_values_are_named():
    with pytest.raises(em.ModelError, match='"EI": 1, "P": 1'):
        em.fem.solve(cantilever(), {L: 1})


def test_the_cross_check_fails_on_a_wrong_closed_form():
    right = -5 * q * L**4 / (384 * EI)
    assert em.cross_check(simple_beam(), answers={"uy(AB, L/2)": right}).passed
    wrong = em.cross_check(simple_beam(), answers={"uy(AB, L/2)": right * sympy.Rational(385, 384)})
    assert not wrong.passed and wrong.max_error > 1e-4 and "FAILS" in str(wrong)


def test_the_cross_check_fails_if_the_exact_side_goes_wrong(monkeypatch):
    from energymethods.mechanics.members.elements import Element

    work = Element.work
    monkeypatch.setattr(Element, "work", lambda *arguments: work(*arguments) * 1001 / 1000)
    assert not em.cross_check(cantilever()).passed


def test_drawn_values_respect_the_assumptions():
    beam = frame({"A": (0,), "B": (a,), "C": (L,)}, "AB BC", {"A": "fixed"}, EI=EI)
    beam.assume(5 * a < L)
    beam.add_load("C", Fy=P)
    check = em.cross_check(beam)
    assert check.passed and 5 * check.values["a"] < check.values["L"]


def test_a_closed_form_becomes_a_numpy_function():
    tip = em.as_function(em.solve(cantilever())["uy(B)"])
    assert tip(L=numpy.array([1, 2]), P=3, EI=1) == approx([-1, -8])


@pytest.mark.parametrize("seed", range(4))
def test_rounding_at_a_vanishing_tip_never_passes_for_an_answer(seed):
    beam = em.templates.cantilever(L, EI=EI * (1 - x / L) ** 3)
    beam.add_line_load("AB", qy=(-q, 0))
    assert em.solve(beam)["rz(B)"] == -q * L**3 / (6 * EI)  # its curvature is constant
    assert em.cross_check(beam, seed=seed).passed


@pytest.mark.parametrize("seed", range(5))
def test_drawn_values_stay_moderate_where_a_position_leaves_no_room(seed):
    beam = cantilever()
    beam.add_load("AB", Fy=q, at=9 * L / 10)
    assert all(0.1 < value < 10 for value in em.cross_check(beam, seed=seed).values.values())


def test_a_force_that_cannot_vary_is_a_number_and_a_curve():
    found = em.fem.solve(cantilever(), {L: 2, P: 3, EI: 1})
    assert abs(found["V(AB)"]) == approx(3) and found["V(AB)"]([0, 1]) == approx(found["V(AB)"])
    assert not isinstance(found["M(AB)"], float) and "M(AB)" in repr(found["M(AB)"])
    loaded = cantilever()
    loaded.add_load("AB", Fy=1, at=L / 2)
    assert not isinstance(em.fem.solve(loaded, {L: 2, P: 3, EI: 1})["V(AB)"], float)
