"""No mode is left out of the eigenvalues that finite elements find."""

import math

import pytest
from sympy import Rational as R

import energymethods as em
from energymethods.fem.eigen import spectrum

CANTILEVER = 1.875104068711961**4


def row_of_cantilevers(alike, count=40):
    structure = em.Structure()
    for i in range(count):
        structure.add_node(f"A{i}", 0, i)
        structure.add_node(f"B{i}", 1, i)
        structure.add_support(f"A{i}", "fixed")
        structure.add_beam(f"A{i}", f"B{i}", EI=1 if i < alike else 1 + R(i, 10), mass=1)
        structure.add_load(f"B{i}", Fx=-1)
    return structure


@pytest.mark.parametrize(("alike", "count"), [(6, 6), (12, 14), (40, 20)])
def test_repeated_frequencies_are_all_found(alike, count):
    wanted = [CANTILEVER * (1 if i < alike else 1 + i / 10) for i in range(count)]
    assert em.fem.vibration(row_of_cantilevers(alike), count=count) == pytest.approx(wanted)


def test_repeated_buckling_loads_are_all_found():
    found = em.fem.buckling(row_of_cantilevers(6, 70), count=7)
    assert found == pytest.approx([math.pi**2 / 4] * 6 + [1.6 * math.pi**2 / 4])


def test_the_count_is_that_of_a_free_beam(monkeypatch):
    """Its rigid motions are no modes, so they must not be counted."""
    beam = em.Structure(free=True)
    for i in range(61):
        beam.add_node(f"N{i}", R(i, 60))
    for i in range(60):
        beam.add_beam(f"N{i}", f"N{i + 1}", EI=1, mass=1)
    counts = []
    count_below = spectrum._Problem.count_below

    def recorded(problem, value):
        counts.extend(count_below(problem, each) for each in (400, 600, 4000))
        return count_below(problem, value)

    monkeypatch.setattr(spectrum._Problem, "count_below", recorded)
    assert em.fem.vibration(beam, count=2) == pytest.approx([4.73004074**4, 7.85320462**4])
    assert counts[:3] == [0, 1, 2]


def shaft_in_space(**member):
    structure = em.Structure()
    structure.add_node("A", 0, 0, 0)
    structure.add_node("B", 1, 0, 0)
    structure.add_support("A", "fixed")
    structure.add_beam("A", "B", mass=1, **member)
    return structure


def test_a_member_with_a_section_has_twisting_modes():
    structure = shaft_in_space(section=em.sections.circle(R(1, 20), E=1, G=R(2, 5)))
    twisting = pytest.approx(math.pi**3 / 4000, rel=1e-5)
    assert twisting in em.fem.vibration(structure, count=10)
    assert twisting in map(float, em.vibration(structure, terms=4).values)


def test_without_a_section_their_absence_gets_a_warning():
    with pytest.warns(em.ModelWarning, match="twists"):
        em.fem.vibration(shaft_in_space(EA=800, EI=1, GJ=0.8), count=10)
