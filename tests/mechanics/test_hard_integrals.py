"""Structures that have an answer get it."""

import pytest
import sympy
from helpers import EI, L, P, at, cantilever, h, q, same, x
from pytest import approx

import energymethods as em

R = sympy.Rational


@pytest.mark.parametrize("power", [R(1, 2), R(3, 2), R(5, 2), R(7, 3)])
@pytest.mark.parametrize("method", ["unit_load", "castigliano2", "castigliano1"])
def test_terms_are_added_before_convergence_is_judged(power, method):
    beam = cantilever(EI=EI * (1 - x / L) ** power)
    known = -P * L**3 / ((3 - power) * EI)
    derivation = em.derive(beam, "uy(B)", method)
    assert em.solve(beam)["uy(B)"] == known == derivation.result and derivation.verify()


def test_what_still_diverges_is_infinite():
    with pytest.raises(em.ModelError, match="is infinite"):
        em.solve(cantilever(EI=EI * (1 - x / L) ** R(5, 2)))["rz(B)"]


def test_a_case_that_can_never_hold_is_left_out():
    arch = em.Structure()
    arch.add_node("A", 0, 0)
    arch.add_node("B", L, 0)
    arch.add_arc("A", "B", center=(L / 2, h / 2 - L**2 / (8 * h)), clockwise=True, EI=EI)
    arch.add_support("A", "pin")
    arch.add_support("B", "pin")
    arch.add_line_load("AB", qy=-q, axes="projected")
    arch.assume(2 * h < L)
    thrust = em.solve(arch)["Fx(A)"]
    assert not thrust.has(sympy.Piecewise)
    assert float(at(thrust, {L: 20, h: 4, q: 10})) == approx(122.103457)


@pytest.mark.parametrize(("load", "scale"), [(1, 1), (P, EI)])
def test_square_roots_of_integers_cost_as_numbers_do(load, scale):
    girder = em.Structure()
    for i in range(7):
        girder.add_node(f"B{i}", 2 * i, 0)
    for i in range(6):
        girder.add_node(f"T{i}", 2 * i + 1, 1)
    for i in range(6):
        pairs = [(f"B{i}", f"B{i + 1}"), (f"B{i}", f"T{i}"), (f"T{i}", f"B{i + 1}")]
        pairs += [(f"T{i}", f"T{i + 1}"), (f"B{i}", f"T{i + 1}")] if i < 5 else []
        pairs += [(f"B{i}", f"T{i + 2}")] if i < 3 else []
        for pair in pairs:
            girder.add_beam(*pair, EI=1000 * scale, EA=10**5 * scale)
    girder.add_support("B0", "pin")
    girder.add_support("B6", "roller")
    girder.add_load("T1", Fy=-load)
    found = em.solve(girder)["uy(T1)"] * scale / load
    assert float(at(found, {})) == approx(-4.02101523606e-4, rel=1e-10)


def test_a_notch_hinge():
    notch = em.templates.cantilever(10, EI=(11 - 2 * sympy.sqrt(x * (10 - x))) ** 3 / 12)
    notch.add_load("B", Mz=1)
    assert float(em.solve(notch)["rz(B)"]) == approx(30.79993)
    assert em.cross_check(notch).passed


@pytest.mark.parametrize("rigidity", [1 + sympy.sqrt(x), 1 + sympy.sqrt(1 + x**2)])
def test_other_roots_in_a_rigidity(rigidity):
    beam = em.templates.cantilever(2, EI=rigidity)
    beam.add_load("B", Mz=1)
    known = sympy.Integral(1 / rigidity, (x, 0, 2)).evalf(30)
    assert same(em.solve(beam)["rz(B)"], known)
