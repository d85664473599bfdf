"""The lines that a hand calculation has, on a beam, a truss and two estimates."""

import pytest
import sympy
from helpers import EI, METHODS, L, P, cantilever, propped, q, same, x

import energymethods as em
from energymethods.pages.shared.abridging import abridged
from energymethods.report.content.steps import Step, definition


def text_of(page):
    assert page.verify()
    return " ".join(str(page).split())


def overhanging_beam():
    beam = em.Structure(units="kN m")
    for name, place in zip("ABC", (0, 6, 8), strict=True):
        beam.add_node(name, place)
    for ends in ("AB", "BC"):
        beam.add_beam(*ends, EI="200 GPa * 60e6 mm^4")
    beam.add_support("A", "pin")
    beam.add_support("B", "roller")
    beam.add_line_load("AB", qy=-12)
    beam.add_load("C", Fy=-10)
    return beam


def test_a_beam_in_numbers_is_worked_term_by_term():
    page = text_of(em.derive(overhanging_beam(), "uy(C)", style=em.Style(deflection="down")))
    expected = [
        "(12)(6)(3) - (10)(2) = 0",
        "R_A = 32.67 kN",
        "32.67*x - 6*x^2",
        "= -136 kN",
        "= 26.67 kN",
    ]
    assert [each for each in expected if each not in page] == []
    assert page.endswith("9.111 mm upwards")


def test_least_work_finds_no_reaction_that_it_does_not_need():
    page = text_of(em.derive(propped(), "Fy(B)", "least_work"))
    assert "3 reactions and 2 equations" in page and "R_A" not in page
    assert page.endswith("R_B = 3*q*L/8 upwards")


def test_a_truss_is_solved_joint_by_joint_and_summed_in_a_table():
    truss = em.Structure(units="kN m")
    for name, place in {"A": (0, 0), "B": (4, 0), "C": (8, 0), "D": (4, 3)}.items():
        truss.add_node(name, *place)
    for ends in ("AB", "BC", "AD", "CD", "BD"):
        truss.add_bar(*ends, EA=100_000)
    truss.add_support("A", "pin")
    truss.add_support("C", "roller")
    truss.add_load("B", Fy=-30)
    truss.add_load("D", Fx=16)
    page = text_of(em.derive(truss, "uy(B)", style=em.Style(deflection="down")))
    expected = ["Joint C:", "21 + (3/5)*N_CD = 0", "N (kN)", "CD 5 -35 -0.8333 145.8", "Sum 447.7"]
    assert [each for each in expected if each not in page] == []
    assert page.endswith("4.477 mm downwards")


def test_a_frequency_is_given_in_both_units_beside_the_exact_one():
    beam = em.Structure(units="N m")
    beam.add_node("A", 0)
    beam.add_node("B", 6)
    beam.add_beam("A", "B", EI=12e6, mass=50)
    beam.add_support("A", "pin")
    beam.add_support("B", "roller")
    page = text_of(em.vibration(beam, [x * (6 - x)]).derivation)
    assert all(
        each in page for each in ("149.1 rad/s", "23.73 Hz", "134.3 rad/s", "11.0% too high")
    )


@pytest.mark.parametrize(
    ("far_end", "known"), [(None, "3.516"), ("roller", "15.42"), ("fixed", "22.37")]
)
def test_the_exact_frequency_of_a_uniform_beam_is_that_of_the_tables(far_end, known):
    beam = em.templates.cantilever(L, EI=EI, mass="m")
    if far_end:
        beam.add_support("B", far_end)
    assert f"exact value is {known}*" in text_of(em.vibration(beam, terms=1).derivation)


def test_buckling_ends_with_the_critical_load():
    column = em.templates.cantilever(L, EI=EI)
    column.add_load("B", Fx=-P)
    assert text_of(em.buckling(column, terms=2).derivation).endswith("= 2.486*EI/L^2")
    assert "Answer: P_cr" in text_of(em.buckling_equation(column).derivation)


def test_ritz_states_its_error():
    page = text_of(em.ritz(cantilever(), [x**2]).derivation)
    assert "25.0% too small" in page  # PL^3/4EI against PL^3/3EI


def test_units_do_not_round_a_problem_in_symbols():
    beam = em.Structure(units="kN m")
    beam.add_node("A", 0)
    beam.add_node("B", L)
    beam.add_beam("A", "B", EI=EI)
    beam.add_support("A", "fixed")
    beam.add_support("B", "roller")
    beam.add_line_load("AB", qy=-q)
    page = em.derive(beam, "uy(AB, L/2)")
    assert same(page.result, -q * L**4 / (192 * EI)) and "q*L^4/(192*EI)" in text_of(page)


def test_extremes_take_a_unit():
    found = em.solve(overhanging_beam()).extremes("M", unit="N*m")
    assert found.minimum.value == pytest.approx(-20_000)
    assert found.maximum.value == pytest.approx((98 / 3) ** 2 / 24 * 1000)
    with pytest.raises(em.ModelError):
        em.solve(overhanging_beam()).extremes("M", unit="mm")


def heated_bars():
    bars = em.Structure(units="N mm")
    for name, place in zip("ABC", (0, 400, 700), strict=True):
        bars.add_node(name, place)
        bars.add_support(name, "roller" if name == "B" else "pin")
    bars.add_bar("A", "B", section=em.sections.custom(E="200 GPa", A=400))
    bars.add_bar("B", "C", section=em.sections.custom(E="70 GPa", A=900))
    bars.add_temperature("AB", alpha=12e-6, change=50)
    bars.add_temperature("BC", alpha=23e-6, change=40)
    return bars


@pytest.mark.parametrize("method", METHODS)
def test_two_stresses_of_which_one_follows_from_the_redundant(method):
    page = em.derive(heated_bars(), ["sigma(AB)", "sigma(BC)"], method)
    force = -(0.24 + 0.276) / (400 / 80e6 + 300 / 63e6)  # free extension over flexibility
    assert list(map(float, page.result)) == pytest.approx([force / 400, force / 900])
    assert page.verify()


@pytest.mark.parametrize("ends", ["AB", "BA"])
def test_a_spring_that_is_pulled_has_a_positive_extension(ends):
    chain = em.Structure()
    chain.add_node("A", 0)
    chain.add_node("B", L)
    chain.add_support("A", "fixed")
    chain.add_spring(ends[0], to=ends[1], kx="k")
    chain.add_load("B", Fx=P)
    steps = em.derive(chain, "ux(B)", "potential_energy").steps
    (extension,) = next(step.lines for step in steps if step.title == "Extensions")
    assert str(extension.sides[-1]) == "u_B"


def test_a_line_that_no_one_could_read_is_verified_but_not_printed():
    long = sympy.Add(*(n * x**n for n in range(1, 200)))
    step = abridged(Step("", (), (definition(L, long), definition(P, x))))
    assert [line.sides[0] for line in step.lines] == [P] and L in step.closing
    assert [line.sides for line in step.checks()] == [(L, long)]
