"""Finite elements find the lowest modes, and take the exact side's questions."""

import math

import pytest
import sympy
from helpers import frame, x
from pytest import approx

import energymethods as em


@pytest.mark.parametrize("spring", [9.9, 9.8697, 9.8695, 5])
def test_the_lowest_mode_of_a_near_tie(spring):
    strut = frame({"A": (0, 0), "B": (1, 0)}, "AB", {"A": "pin"}, EI=1)
    strut.add_spring("B", ky=spring)
    strut.add_load("B", Fx=-1)
    assert em.fem.buckling(strut) == approx((min(spring, math.pi**2),), rel=1e-7)
    assert em.fem.buckling(strut, count=2) == approx(sorted((spring, math.pi**2)), rel=1e-7)


def test_a_wedge_vibrates():
    wedge = em.templates.cantilever(1, EI=(1 - x) ** 3, mass=1 - x)
    assert em.fem.vibration(wedge)[0] == approx(28.2502819, rel=1e-7)


def test_a_cone_buckles_under_its_own_weight():
    cone = em.templates.cantilever(1, EI=(1 - x) ** 4)
    cone.add_line_load("AB", qx=-3 * (1 - x) ** 2)
    assert em.fem.buckling(cone)[0] == approx(10.1766165, rel=1e-7)


def test_a_mass_on_half_a_span():
    beam = em.templates.simple_beam(1, EI=1, mass=sympy.Piecewise((1, x < 0.5), (0, True)))
    assert em.fem.vibration(beam)[0] == approx(186.20449, rel=1e-7)


@pytest.mark.parametrize(("length", "EI", "mass"), [(3000, 6e12, 2e-5), (1e-4, 1e-15, 1e-9)])
def test_any_units_will_do(length, EI, mass):
    beam = em.templates.simple_beam(length, EI=EI, EA=1e6 * EI / length**2, mass=mass)
    known = [(n * math.pi / length) ** 4 * EI / mass for n in (1, 2, 3)]
    assert em.fem.vibration(beam, count=3) == approx(known, rel=1e-7)


def test_a_numeric_solution_has_extremes():
    beam = em.templates.cantilever(8, EI=1)
    beam.add_support("B", "roller")
    beam.add_line_load("AB", qy=-2)
    beam.add_load("AB", Mz=3, at=2)
    for question in ("M", "V(AB)", ["uy(AB)"]):
        exact, numeric = (solve(beam).extremes(question) for solve in (em.solve, em.fem.solve))
        for known, found in zip(exact, numeric, strict=True):
            assert found.value == approx(float(known.value), abs=1e-9)
            assert found.at == approx(float(known.at), abs=1e-6)
