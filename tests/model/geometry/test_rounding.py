"""A typed decimal is exact, and a computed float is good to its rounding."""

import math

import pytest
import sympy
from helpers import EI, L, P, cantilever, frame, truss
from pytest import approx

import energymethods as em
from energymethods.algebra.parsing.values import expression

R = sympy.Rational


def polar(radius, degrees):
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (4 / 3, R(4, 3)),
        (0.1 + 0.2, R(3, 10)),
        (2e11 / 3, R(2 * 10**11, 3)),
        (1e-9 / 7, R(1, 7 * 10**9)),
        (0.333333333333, R(333333333333, 10**12)),
        (math.e, R("2.718281828459045")),
        ("0.3333333333333333", R("0.3333333333333333")),
        (sympy.sin(3 * math.pi * L), sympy.sin(3 * sympy.pi * L)),
    ],
)
def test_what_a_number_stands_for(given, meant):
    assert expression(given) == meant


def test_a_fraction_in_a_rigidity():
    assert em.solve(cantilever(EI=EI * (1 / 3)))["uy(B)"] == -P * L**3 / EI


def kinked(inner, last):
    beam = frame({"A": (0, 0), "B": inner, "C": last}, "AB BC", {"A": "pin", "C": "pin"}, EI=1)
    beam.add_load("B", Fy=-1)
    return beam


def test_noise_does_not_kink_a_beam():
    assert em.solve(kinked((4 / 3, 1), (4, 3)))["uy(B)"] == R(-320, 243)


@pytest.mark.parametrize("degrees", [25, 45, 60, 123.4])
@pytest.mark.parametrize("unit", [1, L])
def test_nor_a_beam_at_any_angle(degrees, unit):
    beam = kinked(polar(2 * unit, degrees), polar(5 * unit, degrees))
    known = -(2**2) * 3**2 / (3 * 5) * math.cos(math.radians(degrees)) ** 2
    assert float(em.solve(beam)["uy(B)"] / unit**3) == approx(known, rel=1e-12)
    assert em.derive(beam, "uy(B)").verify()


def test_a_rounded_node_between_exact_ones():
    share = 1 / math.sqrt(7)
    beam = kinked((4.137 * share, 3.291 * share), (4.137, 3.291))
    known = -((share * (1 - share)) ** 2) * math.hypot(4.137, 3.291) * 4.137**2 / 3
    assert float(em.solve(beam)["uy(B)"]) == approx(known, rel=1e-12)


def test_a_kink_that_was_typed_is_a_kink():
    assert em.solve(kinked((1, 1e-15), (2, 0)))["uy(B)"] == 0


@pytest.mark.parametrize("solver", [em.solve, em.fem.solve])
@pytest.mark.parametrize(
    ("end", "normal"),
    [((1, 0), (math.sin(math.pi / 2), math.cos(math.pi / 2))), (polar(3, 25), polar(1, 25))],
)
def test_a_roller_along_its_member_holds_nothing(solver, end, normal):
    beam = frame({"A": (0, 0), "B": end}, "AB", {"A": "pin"}, EI=1)
    beam.add_support("B", "roller", normal=normal)
    beam.add_line_load("AB", qy=-1)
    with pytest.raises(em.MechanismError):
        solver(beam)


def test_a_reaction_through_the_pin_of_a_bent_frame():
    nodes = {"A": (0, 0), "B": polar(2, 70), "C": polar(3, 25)}
    bent = frame(nodes, "AB BC", {"A": "pin"}, EI=1)
    bent.add_support("C", "roller", normal=polar(1, 25))
    with pytest.raises(em.MechanismError):
        em.solve(bent)


def test_bars_in_line_are_a_mechanism():
    with pytest.raises(em.MechanismError):
        em.solve(truss({"A": (0, 0), "B": polar(1, 31), "C": polar(3, 31)}, "AB BC", "AC"))


def test_an_arc_from_math():
    arc = frame({"A": (0, 5), "B": polar(5, 45)}, "", {"A": "fixed"})
    arc.add_arc("A", "B", center=(0, 0), clockwise=True, EI=1)
    arc.add_load("B", Fy=-1)
    assert float(em.solve(arc)["uy(B)"]) == approx(-15.1480751)
    assert float(em.solve(arc).displacement("AB", "uy", math.pi / 4)) == approx(-15.1480751)


@pytest.mark.parametrize(("end", "at"), [(polar(4, 25), 4), ((1, 1), math.sqrt(2))])
def test_a_position_at_an_end_to_within_rounding(end, at):
    on_member, on_node = (frame({"A": (0, 0), "B": end}, "AB", {"A": "fixed"}, EI=1) for _ in "12")
    on_member.add_load("AB", Fy=-1, at=at)
    on_node.add_load("B", Fy=-1)
    assert em.solve(on_member)["uy(B)"] == em.solve(on_node)["uy(B)"]


def test_a_file_follows_the_same_rule(tmp_path):
    beam = kinked((4 / 3, 1), (4, 3))
    em.write_model(beam, tmp_path / "beam.toml")
    text = (tmp_path / "beam.toml").read_text().replace('"4/3"', repr(4 / 3))
    (tmp_path / "beam.toml").write_text(text)
    assert "1.33333" in text and em.read_model(tmp_path / "beam.toml").nodes == beam.nodes
