"""Closed forms against the standard tables, and the rules of the model."""

import pickle

import numpy
import pytest
import sympy
from helpers import (
    EA,
    EI,
    GAs,
    L,
    P,
    a,
    b,
    cantilever,
    frame,
    h,
    k,
    propped,
    q,
    same,
    simple_beam,
    truss,
    x,
)
from sympy import cos, exp, pi, sin, sqrt

import energymethods as em


@pytest.mark.parametrize("symbols", [em.symbols, sympy.symbols])
def test_the_first_screen_answers_in_the_callers_symbols(symbols):
    L, q, k, EI = symbols("L q k EI")
    beam = em.Structure("Cantilever on a spring")
    beam.add_node("A", 0, 0)
    beam.add_node("B", 2 * L, 0)
    beam.add_beam("A", "B", EI=EI)
    beam.add_support("A", "fixed")
    beam.add_spring("B", ky=k)
    beam.add_line_load("AB", qy=-q)
    assert em.solve(beam)["uy(B)"] == -6 * L**4 * q / (3 * EI + 8 * L**3 * k)


@pytest.mark.parametrize(
    ("load", "midspan"),
    [
        (-q, -5 * q * L**4 / (384 * EI)),
        ((0, -q), -5 * q * L**4 / (768 * EI)),
        (-q * sin(pi * x / L), -q * L**4 / (pi**4 * EI)),
        (-4 * q * x * (L - x) / L**2, -61 * q * L**4 / (5760 * EI)),
    ],
)
def test_line_loads_on_a_simple_beam(load, midspan):
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_line_load("AB", qy=load)
    assert em.solve(beam)["uy(AB, L/2)"] == midspan


def test_an_exponential_load_satisfies_the_beam_equation():
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_line_load("AB", qy=q * exp(-x / a))
    curve = em.solve(beam)["uy(AB)"]
    assert same(EI * curve.diff(x, 4), q * exp(-x / a))
    assert all(same(curve.diff(x, n).subs(x, end), 0) for n, end in enumerate([0, 0, L, L]))


def test_values_at_a_jump_are_those_just_before_it():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_load("AB", Fy=-P, at=L / 4)
    beam.add_load("AB", Fy=-q, at=0)
    solution = em.solve(beam)
    assert [solution.internal_force("AB", "V", at) for at in (0, L / 4, L)] == [
        3 * P / 4,
        3 * P / 4,
        -P / 4,
    ]


def test_an_open_order_of_positions_gives_both_cases():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_load("AB", Fy=-P, at=a)
    moment = em.solve(beam).internal_force("AB", "M", b)
    assert same(moment, P * b * (L - a) / L, a=0.8, b=0.5)
    assert same(moment, P * a * (L - b) / L, a=0.5, b=0.8)


def test_rigid_members_share_a_force_as_one_large_rigidity_would():
    beam = frame(
        {"A": (0,), "B": (a,), "C": (a + b,)}, "AB BC", {"A": "fixed", "C": "fixed"}, EI=EI
    )
    beam.add_load("B", Fx=P)
    assert em.solve(beam)["Fx(A)"] == -P * b / (a + b)
    assert "very large rigidity" in " ".join(str(em.derive(beam, "Fx(A)")).split())


def test_a_symbolic_angle():
    alpha = em.symbols("alpha")
    bars = truss(
        {
            "A": (-L * sin(alpha), L * cos(alpha)),
            "B": (L * sin(alpha), L * cos(alpha)),
            "C": (0, 0),
        },
        "AC BC",
        "AB",
    )
    bars.add_load("C", Fy=-P)
    assert same(em.solve(bars)["uy(C)"], -P * L / (2 * EA * cos(alpha) ** 2))


def test_a_closed_frame_pinched_at_the_middles_of_two_sides():
    ring = frame(
        {"A": (0, 0), "B": (L, 0), "C": (L, L), "D": (0, L)},
        "AB BC CD DA",
        {"A": "pin", "B": "roller"},
        EI=EI,
    )
    ring.add_load("AB", Fy=P, at=L / 2)
    ring.add_load("CD", Fy=-P, at=L / 2)
    assert em.solve(ring)["M(AB, 0)"] == P * L / 16


def test_decimals_are_exact_and_names_are_symbols():
    beam = em.templates.cantilever(numpy.float64(0.1), EI="E*I")
    beam.add_load("B", Fy="-3*N*gamma/S")
    assert str(em.solve(beam)["uy(B)"]) == "-N*gamma/(1000*E*I*S)"


def test_strain_energy_is_half_the_work():
    assert em.solve(cantilever()).strain_energy == P**2 * L**3 / (6 * EI)
    assert em.solve(propped()).strain_energy == q**2 * L**5 / (640 * EI)


def test_a_result_outlives_changes_to_its_structure():
    beam = cantilever()
    solution = em.solve(beam)
    beam.add_support("B", "fixed")
    assert (
        pickle.loads(pickle.dumps(solution))["uy(B)"] == solution["uy(B)"] == -P * L**3 / (3 * EI)
    )


def test_summaries():
    assert "A fixed and B roller" in repr(propped())
    assert "Fy(B) = 3*L*q/8" in repr(em.solve(propped()))


@pytest.mark.parametrize(
    ("make", "diagonal"), [(em.templates.pratt_truss, "T1B2"), (em.templates.howe_truss, "B1T2")]
)
def test_truss_templates(make, diagonal):
    bridge = make(4, a, h, EA=EA)
    bridge.add_load("B2", Fy=-P)
    sign = 1 if make is em.templates.pratt_truss else -1
    assert em.solve(bridge)[f"N({diagonal})"] == sign * P * sqrt(a**2 + h**2) / (2 * h)


def test_long_answers_are_ordinary_sympy_expressions():
    beam = em.templates.continuous_beam(em.symbols("L1:5"), EI=EI)
    beam.add_line_load("AB", qy=-q)
    for part in em.solve(beam)["Fy(B)"].atoms(sympy.Add):
        assert part == sympy.Add(*(sympy.Mul(*term.args) for term in part.args))


class TestWiderMembers:
    def test_a_parabolic_arch(self):
        arch = frame({"A": (0,), "B": (L,)}, "", {"A": "pin", "B": "pin"})
        arch.add_parabola("A", "B", rise=h, secant=True, EI=EI)
        snow, crown = arch.copy(), arch.copy()
        snow.add_line_load("AB", qy=-q, axes="projected")
        crown.add_load("AB", Fy=-P, at=L / 2)
        assert (em.solve(snow)["Fx(A)"], em.solve(snow)["M(AB)"]) == (q * L**2 / (8 * h), 0)
        assert em.solve(crown)["Fx(A)"] == 25 * P * L / (128 * h)

    def test_a_quarter_circle_loaded_out_of_its_plane(self):
        R, GJ = em.symbols("R GJ")
        bow = frame({"A": (R, 0, 0), "B": (0, R, 0)}, "", {"A": "fixed"})
        bow.add_arc("A", "B", center=(0, 0), EI=EI, GJ=GJ)
        bow.add_load("B", Fz=P)
        assert same(em.solve(bow)["uz(B)"], P * R**3 * (pi / (4 * EI) + (3 * pi / 4 - 2) / GJ))

    def test_an_arc_of_symbolic_angle_under_an_end_couple(self):
        R, beta = em.symbols("R beta")
        bow = frame({"A": (R, 0), "B": (R * cos(beta), R * sin(beta))}, "", {"A": "fixed"})
        bow.add_arc("A", "B", center=(0, 0), EI=EI)
        bow.add_load("B", Mz=P)
        assert em.solve(bow)["rz(B)"] == P * R * beta / EI

    def test_a_rigidity_that_vanishes_at_the_tip(self):
        assert em.solve(cantilever(EI=EI * (1 - x / L)))["uy(B)"] == -P * L**3 / (2 * EI)
        with pytest.raises(em.ModelError, match="infinite"):
            em.solve(cantilever(EI=EI * (1 - x / L) ** 3))["uy(B)"]

    def test_shear_in_an_indeterminate_beam(self):
        ratio = EI / (GAs * L**2)
        assert same(
            em.solve(propped(GAs=GAs))["Fy(B)"], 3 * q * L / 8 * (1 + 4 * ratio) / (1 + 3 * ratio)
        )

    def test_a_beam_on_a_winkler_foundation_satisfies_its_equation(self):
        beam = simple_beam()
        beam.add_foundation("AB", ky=k)
        curve = em.solve(beam)["uy(AB)"]
        assert same(EI * curve.diff(x, 4) + k * curve, -q)
        assert all(same(curve.diff(x, n).subs(x, end), 0) for n in (0, 2) for end in (0, L))

    def test_misfit_and_an_end_spring(self):
        bars = truss({"A": (0,), "B": (L,)}, "AB", "AB")
        bars.add_misfit("AB", a)
        assert em.solve(bars)["N(AB)"] == -EA * a / L
        beam = cantilever()
        beam.add_end_spring("AB", "A", krz=k)
        assert same(em.solve(beam)["uy(B)"], -P * L**3 / (3 * EI) - P * L**2 / k)

    def test_sections(self):
        E, G, R = em.symbols("E G R")
        tube, circle = em.sections.tube(R, a, E=E, G=G), em.sections.circle(R, E=E, G=G)
        assert same(tube.EI, E * pi * (R**4 - a**4) / 4) and same(
            tube.GJ, G * pi * (R**4 - a**4) / 2
        )
        assert circle.GAs == 9 * G * pi * R**2 / 10
        joist = em.sections.i_section("B", "D", a, b, E=E)
        B, D = em.symbols("B D")
        assert same(joist.EI, E * (B * D**3 - (B - b) * (D - 2 * a) ** 3) / 12)
        assert em.solve(cantilever(EI=None, section=em.sections.rectangle(b, h, E=E)))[
            "uy(B)"
        ] == -4 * P * L**3 / (E * b * h**3)


def test_a_length_whose_root_has_a_negative_factor_below_the_line():
    beam = frame({"A": (0, 0), "B": (L, sympy.cot(99))}, "AB", {"A": "fixed"}, EI=EI)
    beam.add_load("B", Mz=P)
    assert same(em.solve(beam)["rz(B)"], P * sqrt(L**2 + sympy.cot(99) ** 2) / EI)


def test_the_error_for_an_open_direction_shows_the_length_rightly():
    beam = em.Structure()
    beam.add_node("A", "a")
    beam.add_node("B", "L")
    beam.add_beam("A", "B", EI=1)
    beam.add_support("A", "fixed")
    with pytest.raises(em.AssumptionError, match=r"holds \|(L - a|a - L)\|"):
        em.solve(beam)
