"""Beam-columns and exact buckling equations, against the formulas of the textbooks."""

import math
import pickle

import pytest
import sympy
from helpers import EI, L, P, a, at, cantilever, frame, k, propped, q, same, simple_beam
from scipy.optimize import brentq

import energymethods as em

H = em.symbols("H")
K, W = sympy.sqrt(P / EI), sympy.Function("w")(em.x)


def pushed(beam, force=-P):
    beam.add_load("B", Fx=force)
    return beam


def with_tip_load(force):
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_load("B", Fx=force, Fy=H)
    return em.solve(beam, second_order=True)


def test_a_cantilever_in_compression_and_in_tension():
    assert same(with_tip_load(-P)["uy(B)"], H * (sympy.tan(K * L) - K * L) / (P * K))
    assert same(with_tip_load(P)["uy(B)"], H * (K * L - sympy.tanh(K * L)) / (P * K))
    assert with_tip_load(-P).range == sympy.Lt(P, sympy.pi**2 * EI / (4 * L**2))
    assert with_tip_load(P).range is sympy.true


def test_the_shear_is_normal_to_the_deformed_axis():
    assert same(with_tip_load(-P)["V(AB, L)"], -H / sympy.cos(K * L))


def test_a_load_anywhere():
    beam = pushed(em.templates.simple_beam(L, EI=EI))
    beam.add_load("AB", Fy=-H, at=a)
    moment = H * sympy.sin(K * a) * sympy.sin(K * (L - a)) / (K * sympy.sin(K * L))
    assert same(em.solve(beam, second_order=True)["M(AB, a)"], moment)


def test_the_answer_tends_to_the_linear_one():
    found = em.solve(pushed(propped()), second_order=True)["M(AB, 0)"]
    assert abs(at(found, {L: 2, EI: 3, q: 8, P: 1e-12}) + 4) < 1e-10


def test_eulers_load_is_no_singular_point_of_a_propped_beam():
    beam = pushed(propped(), -(sympy.pi**2) * EI / L**2)
    assert em.solve(beam, second_order=True)["M(AB, 0)"] == -2 * q * L**2 / sympy.pi**2


def test_an_open_sign_gives_both_cases():
    beam = pushed(cantilever(), H - k)
    found = em.solve(beam, second_order=True)["uy(B)"]
    given = {L: 1, EI: 1, P: 1, k: 2}
    assert abs(at(found, given | {H: 1}) + math.tan(1) - 1) < 1e-12
    assert abs(at(found, given | {H: 3}) + 1 - math.tanh(1)) < 1e-12


@pytest.mark.parametrize("size", [sympy.pi**2, 10, 45, 400])
def test_loads_at_or_past_buckling_are_refused(size):
    beam = pushed(simple_beam(mass=1), -size * EI / L**2)
    numbers = {L: 1, EI: 1, q: 1}
    for call in (
        lambda: em.solve(beam, second_order=True),
        lambda: em.derive(beam, "rz(A)", second_order=True),
        lambda: em.fem.solve(beam, numbers, second_order=True),
        lambda: em.vibration(beam, terms=1, preload=True),
        lambda: em.fem.vibration(beam, numbers, preload=True),
    ):
        with pytest.raises(em.ModelError, match="buckles"):
            call()


def test_values_are_checked_against_the_range_and_may_reverse_the_force():
    solution = pickle.loads(pickle.dumps(with_tip_load(-P)))
    given = {L: 1, EI: 1, H: 1}
    assert solution.value("uy(B)", values=given | {P: -1}) == pytest.approx(1 - math.tanh(1))
    with pytest.raises(em.ModelError, match="buckles at 0.8224"):
        solution.value("uy(B)", values=given | {P: 3})


def test_what_has_no_closed_form_goes_to_finite_elements():
    column = em.templates.cantilever(1, EI=1)
    column.add_line_load("AB", qx=-1)
    for call in (em.buckling_equation, lambda each: em.solve(each, second_order=True)):
        with pytest.raises(em.NoClosedFormError, match="axial force varies"):
            call(column)
    assert em.fem.buckling(column)[0] == pytest.approx(7.837347, rel=1e-6)  # Greenhill's
    column.add_load("B", Fy=1e-3)
    bending = em.Functional(
        sympy.Integral(W.diff(em.x, 2) ** 2 - (1 - em.x) * W.diff(em.x) ** 2, (em.x, 0, 1)) / 2
        - W.subs(em.x, 1) / 1000,
        W,
        {W.subs(em.x, 0): 0, W.diff(em.x).subs(em.x, 0): 0},
    )
    tip = float(em.ritz(bending, terms=9)[W.subs(em.x, 1)])
    assert em.fem.solve(column, second_order=True)["uy(B)"] == pytest.approx(tip, rel=1e-7)


def test_a_spoiled_answer_fails_the_cross_check():
    beam = pushed(simple_beam())
    assert em.cross_check(beam, second_order=True).passed
    linear = {"uy(AB, L/2)": -5 * q * L**4 / (384 * EI)}
    assert not em.cross_check(beam, answers=linear, second_order=True).passed


def test_no_root_of_a_clamped_column_is_skipped():
    column = pushed(em.templates.cantilever(L, EI=EI))
    column.add_support("B", uy=0, rz=0)
    first, second, third = em.buckling_equation(column, count=3).roots
    assert (first, third) == (2 * sympy.pi, 4 * sympy.pi)
    assert second == pytest.approx(2 * brentq(lambda u: math.tan(u) - u, 4, 4.6))


def test_a_repeated_root_is_listed_twice():
    places = {"A": (0, 0), "B": (0, 1), "C": (1, 0), "D": (1, 1)}
    pair = frame(places, "AB CD", {"A": "fixed", "C": "fixed"}, EI=1)
    for node in "BD":
        pair.add_load(node, Fy=-1)
    assert em.buckling_equation(pair, count=3).roots == (sympy.pi / 2,) * 2 + (3 * sympy.pi / 2,)


def test_the_sway_of_a_portal():
    portal = em.templates.portal(L, L, EI=EI)
    for node in "BC":
        portal.add_load(node, Fy=-P)
    root = brentq(lambda u: u / math.tan(u) + 6, 2, 3)
    assert em.buckling_equation(portal).roots[0] == pytest.approx(root)
    assert "% too high" in " ".join(str(em.buckling(portal, terms=2).derivation).split())


def test_roots_that_depend_on_the_symbols_are_not_guessed():
    column = pushed(em.templates.cantilever(L, EI=EI))
    column.add_spring("B", ky=k)
    exact = em.buckling_equation(column)
    assert exact.equation.has(k) and exact.derivation.verify()
    with pytest.raises(em.AssumptionError, match="values="):
        _ = exact.values
    root = brentq(lambda u: math.tan(u) - u + u**3 / 5, 1.6, 3.1)
    assert em.buckling_equation(column, {L: 1, EI: 1, k: 5}).roots[0] == pytest.approx(root)


def test_a_load_that_cannot_buckle_is_refused():
    for call in (em.buckling_equation, em.buckling, em.fem.buckling):
        with pytest.raises(em.ModelError, match="cannot buckle"):
            call(pushed(em.templates.cantilever(1, EI=1), 1))


def test_a_sway_portal_in_symbols():
    portal = em.templates.portal(L, L, EI=EI, feet="pin")
    portal.add_load("B", Fx=H, Fy=-P)
    portal.add_load("C", Fy=-P)
    solution, given = em.solve(portal, second_order=True), {L: 1, EI: 1, H: 0.1, P: 1}
    numeric = em.fem.solve(portal, given, second_order=True)["ux(B)"]
    assert solution.value("ux(B)", values=given) == pytest.approx(numeric, rel=1e-9)
    assert float(at(solution["ux(B)"], given)) == pytest.approx(numeric, rel=1e-9)
