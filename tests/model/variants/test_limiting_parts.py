"""Springs of zero or infinite stiffness, and beams that nothing holds along their axis."""

import pytest
import sympy
from helpers import EI, L, frame, q, simple_beam

import energymethods as em


@pytest.mark.parametrize(("stiffness", "moment"), [(0, 0), ("oo", q * L**2 / 8)])
def test_a_rotational_spring_at_its_limits(stiffness, moment, tmp_path):
    beam = simple_beam()
    beam.add_spring("A", krz=stiffness)
    em.write_model(beam, tmp_path / "beam.toml")
    assert em.solve(em.read_model(tmp_path / "beam.toml"))["Mz(A)"] == moment
    assert em.derive(beam, "Mz(A)").result == moment
    assert em.cross_check(beam).passed


@pytest.mark.parametrize(("stiffness", "moment"), [(0, 0), (sympy.oo, q * L**2 / 8)])
def test_an_end_spring_at_its_limits(stiffness, moment):
    beam = simple_beam()
    beam.add_support("A", rz=0)
    beam.add_end_spring("AB", "A", krz=stiffness)
    assert em.solve(beam)["Mz(A)"] == moment
    assert em.cross_check(beam).passed


def test_an_infinite_spring_ties_two_nodes():
    pair = frame(
        {"A": (0, 0), "B": (1, 0), "C": (1, 1), "D": (2, 1)},
        "AB CD",
        {"A": "fixed", "D": "fixed"},
        EI=1,
    )
    pair.add_spring("B", ky="oo", to="C")
    pair.add_load("B", Fy=-2)
    assert em.solve(pair)["Fy(D)"] == 1


def test_parts_whose_size_becomes_zero_are_absent():
    beam = simple_beam(mass="m")
    beam.add_spring("A", krz="k")
    beam.add_foundation("AB", ky="c")
    values = {"k": 0, "c": 0, "m": 0, "L": 2, "EI": 1, "q": 3}
    assert em.fem.solve(beam, values)["rz(A)"] == pytest.approx(-1)
    assert em.solve(beam).value("rz(A)", values=values) == -1


def floating():
    beam = frame({"A": (0, 0), "B": (1, 0)}, "AB", {}, EI=EI)
    beam.add_line_load("AB", qy=-2)
    return beam


def test_a_beam_on_two_springs_needs_no_horizontal_support():
    beam = floating()
    for node in "AB":
        beam.add_spring(node, ky=1)
    assert em.solve(beam)["Fy(A)"] == 1
    assert em.derive(beam, "uy(A)").result == -1
    assert em.cross_check(beam).passed
    beam.add_load("B", Fx=1)
    with pytest.raises(em.MechanismError):
        em.solve(beam)


def test_nor_does_a_beam_on_a_foundation():
    beam = floating()
    beam.add_foundation("AB", ky=4 * EI)
    assert em.solve(beam)["uy(A)"] == -1 / (2 * EI)


def test_a_heated_beam_still_needs_one():
    beam = floating()
    beam.add_foundation("AB", ky=4 * EI)
    beam.add_temperature("AB", alpha=1, change=1)
    with pytest.raises(em.MechanismError):
        em.solve(beam)
