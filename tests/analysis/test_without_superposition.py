"""Envelopes, beam-columns and `em.Solution` for structures that a linear solve cannot take."""

import re

import pytest
import sympy
from helpers import EI, L, P, a, frame, q, tip, truss, x
from sympy import Rational as R

import energymethods as em


def test_the_class_does_all_that_solve_does():
    heavy = em.templates.cantilever(1, EI=1, mass=1)
    heavy.add_gravity(10)
    assert em.Solution(heavy)["Fy(A)"] == 10
    gapped = tip(1, -1, None, EI=1)
    gapped.add_support("B", "roller", gap=1)
    assert em.Solution(gapped)["Fy(B)"] == 0


def test_an_envelope_of_a_bay_with_slack_braces():
    bay = truss({"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)}, "AB BC CD", "AD", 1)
    for start, end in ("AC", "BD"):
        bay.add_bar(start, end, EA=1, only="tension")
    bay.add_load("B", Fx=8, case="wind")
    found = em.envelope(bay, [{"wind": 1}, {"wind": -1}])
    assert found.extremes(["N(AC)", "N(BD)"]).maximum.value == 10
    assert [found.lower("N(AC)"), found.upper("N(AC)"), found.upper("N(BD)")] == [0, 10, 10]
    assert em.plot(found, show="N").axes
    with pytest.raises(em.ModelError, match="superposition"):
        em.envelope(bay, pattern="wind")


def test_an_envelope_of_a_free_beam_whose_cases_balance_only_together():
    beam = em.Structure(free=True)
    beam.add_node("A", 0)
    beam.add_node("B", 2)
    beam.add_beam("A", "B", EI=1)
    beam.add_line_load("AB", qy=-1, case="weight")
    beam.add_load("AB", Fy=-2, at=1, case="crane")
    for node in "AB":
        beam.add_load(node, Fy=1, case="lift")
    assert em.envelope(beam, [{"weight": 1, "lift": 1}]).extremes("M").maximum.value == R(1, 2)
    both = em.envelope(beam, [{"weight": 1, "lift": 1}, {"crane": 1, "lift": 1}])
    assert both.upper("M(AB)").subs(x, R(3, 2)) == R(1, 2)
    assert both.lower("M(AB)").subs(x, R(3, 2)) == R(3, 8)


def test_an_envelope_under_a_nonlinear_law():
    bar = truss({"A": (0, 0), "B": (1, 0)}, "AB", "A", em.Law(force="e^3"))
    bar.add_load("B", Fx=1, case="pull")
    found = em.envelope(bar, [{"pull": 8}, {"pull": 27}]).extremes("ux(B)")
    assert (found.minimum.value, found.maximum.value) == (2, 3)


def test_a_column_is_split_at_a_load_along_it():
    column = em.templates.cantilever(2, EI=1)
    column.add_load("AB", Fx=-1, at=1)
    assert em.buckling_equation(column).values[0] == sympy.pi**2 / 4
    in_symbols = em.templates.cantilever(L, EI=EI)
    in_symbols.add_load("AB", Fx=-P, at=a)
    assert em.buckling_equation(in_symbols).values[0] == sympy.pi**2 * EI / (4 * P * a**2)


def test_so_is_a_beam_column():
    beam = em.templates.simple_beam(3, EI=2, EA=50)
    beam.add_load("AB", Fx=-1, Fy=-1, at=2)
    beam.add_load("AB", Mz=1, at=1)
    beam.add_line_load("AB", qy=(-1, -2), over=(0.5, 2.5))
    beam.add_temperature("AB", alpha=0.1, gradient=x)
    assert em.cross_check(beam, second_order=True).passed
    numeric = em.fem.solve(beam, second_order=True)
    exact = em.solve(beam, second_order=True)
    assert float(exact.extremes("M").maximum.value) == pytest.approx(
        numeric.extremes("M").maximum.value
    )
    assert float(exact["uy(AB, a)"].subs(a, 2.5)) == pytest.approx(numeric["uy(AB, 2.5)"])
    page = em.derive(beam, "uy(AB, 2.5)", second_order=True)
    assert float(page.result) == pytest.approx(numeric["uy(AB, 2.5)"])
    assert page.verify()


def string(tension):
    structure = truss({"A": (0, 0), "B": (1, 0), "C": (2, 0)}, "AB BC", "A", 10**6)
    structure.add_support("C", "roller")
    structure.add_load("C", Fx=tension)
    structure.add_load("B", Fy=100)
    return structure


def test_tension_holds_a_string_in_second_order():
    assert em.solve(string(800), second_order=True)["uy(B)"] == R(1, 16)
    assert em.solve(string(P), second_order=True)["uy(B)"] == 50 / P
    assert em.derive(string(800), "uy(B)", second_order=True).result == R(1, 16)
    assert em.cross_check(string(800), second_order=True).passed


def test_and_a_beam_that_hangs_from_a_pin():
    pendulum = frame({"A": (0, 0), "B": (0, -L)}, "AB", {"A": "pin"}, EI=EI)
    pendulum.add_load("B", Fx=q, Fy=-P)
    assert em.solve(pendulum, second_order=True)["ux(B)"] == q * L / P


@pytest.mark.parametrize("solve", [em.solve, em.fem.solve])
@pytest.mark.parametrize("tension", [0, -800])
def test_without_tension_a_string_is_a_mechanism(solve, tension):
    with pytest.raises(em.MechanismError):
        solve(string(tension), second_order=True)


def test_the_advice_for_a_train_on_an_open_span_can_be_followed():
    beam = em.templates.simple_beam(L, EI=1)
    beam.assume("L > 28")
    axles = [(0, 8), (14, 32), (28, 32)]
    with pytest.raises(em.AssumptionError) as refusal:
        assert em.moving_load(beam, "M", axles).maximum
    value, narrower = re.search(r'"L": ([\d.]+)}.*assume\("(.*)"\)', str(refusal.value)).groups()
    assert em.moving_load(beam, "M", axles, values={"L": value}).maximum.value > 0
    beam.assume(narrower)
    assert (
        sympy.cancel(em.moving_load(beam, "M", axles).maximum.value - (18 * L - 280 + 392 / L)) == 0
    )


@pytest.mark.parametrize("count", [5, 7, 9])
def test_a_ring_under_equal_radial_loads(count):
    ring = em.Structure(free=True)
    for i in range(count):
        cosine = sympy.cos(2 * sympy.pi * i / count)
        sine = sympy.sin(2 * sympy.pi * i / count)
        ring.add_node(f"N{i}", a * cosine, a * sine)
        ring.add_load(f"N{i}", Fx=-P * cosine, Fy=-P * sine)
    for i in range(count):
        ring.add_arc(f"N{i}", f"N{(i + 1) % count}", center=(0, 0), EI=EI)
    by_symmetry = (count / sympy.pi - sympy.cot(sympy.pi / count)) / 2
    assert abs(float(em.solve(ring)["M(N0N1, 0)"] / (P * a))) == pytest.approx(float(by_symmetry))
