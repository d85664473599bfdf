"""The rigidities that a section's shape gives."""

import math

import mpmath
import pytest
import sympy
from helpers import a, b, tip, twisted, x
from sympy import Rational as R

import energymethods as em

t, G, d = em.symbols("t G d")


def torsion_constant(long, short):
    tangents = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 4000, 2))
    return long * short**3 / 3 * (1 - 192 * short * tangents / (math.pi**5 * long))


@pytest.mark.parametrize("sides", [(120, 8), (8, 120), (1, 1), (3, 2)])
def test_a_rectangle_twists_as_st_venant_found(sides):
    twist = 1 / torsion_constant(max(sides), min(sides))
    shaft = twisted(em.sections.rectangle(*sides, G=1))
    assert float(em.solve(shaft)["rx(B)"]) == pytest.approx(twist, rel=1e-12)
    assert em.derive(shaft, "rx(B)").verify()
    in_symbols = twisted(em.sections.rectangle(b, d, G=1))
    values = dict(zip("bd", sides, strict=True))
    assert em.as_function(em.solve(in_symbols)["rx(B)"])(**values) == pytest.approx(twist)
    assert em.cross_check(in_symbols, values).passed


def test_the_page_of_a_rectangle_ends_with_its_exact_rigidity():
    page = em.sections.rectangle(120, 8, G=1).derivation
    assert float(page.result[-1]) == pytest.approx(19619.5, abs=0.05)
    assert page.verify()


def test_a_rectangle_whose_proportions_vary_is_said_to_be_an_estimate():
    with pytest.warns(em.ModelWarning, match="lower bound"):
        em.solve(twisted(em.sections.rectangle(1, 1 + x, G=1)))


def test_the_peak_stress_does_not_depend_on_the_precision_of_mpmath():
    with mpmath.workdps(3):
        stress = em.solve(twisted(em.sections.rectangle(2, 1, G=1)))["tau_T(AB, 0)"]
    assert float(stress) == pytest.approx(2.033525995, rel=1e-9)


def test_values_give_the_ratio_that_the_peak_stress_needs():
    solution = em.solve(twisted(em.sections.rectangle(b, d, G=1)))
    assert solution.value("tau_T(AB, 0)", values={b: 2, d: 1}) == pytest.approx(2.033525995)


@pytest.mark.parametrize("bore", [R(1, 100), R(1, 2), R(99, 100)])
def test_a_tube_has_cowpers_shear_factor(bore):
    cowper = 6 * (1 + bore**2) ** 2 / (7 * (1 + bore**2) ** 2 + 20 * bore**2)
    section = em.sections.tube(1, bore, G=1)
    assert section.GAs == cowper * sympy.pi * (1 - bore**2)


def test_a_symbol_in_a_section_with_units_is_the_usual_one():
    sag = em.solve(tip(section=em.sections.rectangle("150 mm", "d", E="200 GPa")))["uy(B)"]
    assert sag.subs(d, R(3, 10)) == R(-1, 1500)


def test_a_symbol_in_text_gives_way_to_the_callers_own():
    own = sympy.Symbol("d", real=True)
    beam = tip(section=em.sections.rectangle(1, "d", E=12))
    beam.add_load("B", Mz=own)
    assert em.solve(beam)["uy(B)"].free_symbols == {own}


SQUARE = [(0, 0), (a, 0), (a, a), (0, a)]


def test_x_in_a_wall_is_ambiguous_where_a_side_scales_it():
    with pytest.warns(em.ModelWarning, match="s_wall for .*, or x_member"):
        section = em.sections.thin_closed(SQUARE, t * (1 + x / a), G=G)
    assert G * a**3 * t / sympy.log(2) == section.GJ


def test_each_reading_has_a_spelling_of_its_own():
    along_walls = em.sections.thin_closed(SQUARE, "t*(1 + s_wall/a)", G=G)
    tapered = em.sections.thin_closed(SQUARE, "t*(1 + x_member/a)", G=G)
    assert G * a**3 * t / sympy.log(2) == along_walls.GJ
    assert G * a**2 * t * (a + x) == tapered.GJ
