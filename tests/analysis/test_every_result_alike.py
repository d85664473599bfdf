"""Every kind of result answers questions, values, extremes and zeros in the same way."""

import math

import pytest
import sympy
from scipy.integrate import quad
from scipy.optimize import brentq

import energymethods as em

L, q, EI = sympy.symbols("L q EI", positive=True)
NUMBERS = {"L": 8, "q": 2, "EI": 5}


def propped():
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_support("B", "roller")
    beam.add_line_load("AB", qy=-q)
    return beam


RESULTS = {
    "exact": lambda: em.solve(propped()),
    "second order": lambda: em.solve(propped(), second_order=True),
    "Ritz": lambda: em.ritz(propped(), terms=3),
    "minimised": lambda: em.potential_energy(propped()).minimise(),
    "finite elements": lambda: em.fem.solve(propped(), NUMBERS),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_a_propped_cantilever_has_its_handbook_values(kind):
    result = RESULTS[kind]()
    maximum, minimum = result.extremes("M", values=NUMBERS)
    assert float(maximum.value) == pytest.approx(9 * 2 * 8**2 / 128)
    assert (maximum.member, float(maximum.at)) == ("AB", pytest.approx(5))
    assert float(minimum.value) == pytest.approx(-16)
    assert list(map(float, result.zeros("M(AB)", values=NUMBERS))) == pytest.approx([2])
    assert result.value("Fy(B)", values=NUMBERS) == pytest.approx(6)
    assert result.reaction("B", "Fy") == result["Fy(B)"]
    assert result.displacement("B", "rz") == result["rz(B)"]
    assert result.internal_force("AB", "M", 0) == result["M(AB, 0)"]
    with pytest.raises(em.ModelError, match="one curve"):
        result.zeros(["M(AB)", "V(AB)"])


def test_a_ritz_estimate_has_exact_extremes_of_its_own():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_line_load("AB", qy=-q)
    lowest = em.ritz(beam, basis="sine", terms=1).extremes("uy").minimum
    assert (lowest.value, lowest.at) == (-4 * q * L**4 / (sympy.pi**5 * EI), L / 2)


def test_elements_give_a_curve_in_pieces_whose_jump_is_a_zero():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_load("AB", Fy="-P", at=L / 2)
    assert em.ritz(beam, basis="hermite", elements=2).zeros("V(AB)") == [L / 2]


def test_the_field_of_a_functional_has_extremes_and_zeros():
    u = sympy.Function("u")(em.x)
    energy = sympy.Integral(u.diff(em.x) ** 2 / 2 - q * u, (em.x, 0, L))
    held = {u.subs(em.x, 0): 0, u.subs(em.x, L): 0}
    found = em.Functional(energy, [u], essential=held).minimise()
    highest = found.extremes(u).maximum
    assert (highest.value, highest.at) == (q * L**2 / 8, L / 2)
    assert found.zeros(u.diff(em.x), values={"L": 6}) == [3]
    with pytest.raises(em.ModelError, match="no nodes"):
        found.reaction("A", "Fy")


def test_a_nonlinear_beam_has_extremes():
    # The curvature is (M/B)^2, so the tip falls by the integral of (P s/B)^2 s.
    beam = em.templates.cantilever(L, EI=em.Law(force="B*sqrt(e)"))
    beam.add_load("B", Fy="-P")
    P, B = (beam.symbols[name] for name in "PB")
    lowest = em.solve(beam).extremes("uy").minimum
    assert (lowest.value, lowest.at) == (-(P**2) * L**4 / (4 * B**2), L)


def test_a_curve_with_no_closed_form_is_sampled():
    def curvature(moment):
        return moment + moment**5

    def rise_of_the_prop(reaction):  # by the unit load method, with s measured from the prop
        return quad(lambda s: curvature(reaction * s - 3 * max(s - 1, 0)) * s, 0, 2, points=[1])[0]

    reaction = brentq(rise_of_the_prop, 0, 3)
    beam = em.templates.cantilever(2, EI=em.Law(strain="N + N^5"))
    beam.add_support("B", "roller")
    beam.add_load("AB", Fy=-3, at=1)
    solution = em.solve(beam)
    assert float(solution.zeros("M(AB)")[0]) == pytest.approx(2 - 3 / (3 - reaction))
    highest = solution.extremes("M").maximum
    assert (float(highest.value), float(highest.at)) == pytest.approx((reaction, 1))


def test_an_impact_has_extremes():
    beam = em.templates.cantilever(1, EI=1)
    struck = em.impact(beam, "B", weight=3, height="h")
    lowest = struck.extremes("M", values={"h": 1}).minimum
    assert float(lowest.value) == pytest.approx(-3 * (1 + math.sqrt(3)))
