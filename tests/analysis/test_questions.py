"""Influence lines, extremes, matrices, reciprocity, contributions and plots."""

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
    example,
    frame,
    h,
    k,
    propped,
    q,
    same,
    simple_beam,
    three_spans,
    x,
)
from sympy import Matrix, pi, sqrt

import energymethods as em


def test_influence_lines_of_an_indeterminate_beam():
    assert em.influence_line(propped(), "Fy(B)", along=["AB"])["AB"] == x**2 * (3 * L - x) / (
        2 * L**3
    )
    two_spans = em.templates.continuous_beam([L, L], EI=EI)
    line = em.influence_line(two_spans, "M(AB, L)")
    assert same(line["AB"], -x * (L**2 - x**2) / (4 * L**2))
    assert same(line["BC"], line["AB"].subs(x, L - x))


def test_an_influence_line_jumps_at_its_own_section():
    line = em.influence_line(simple_beam(), "V(AB, a)")["AB"]
    assert same(line, -x / L, x=0.1) and same(line, 1 - x / L, x=1.5)


def test_extremes_across_a_jump_and_a_hinge():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_load("AB", Mz=P, at=L / 4)
    found = em.solve(beam).extremes("M(AB)")
    assert (found.maximum, found.minimum) == ((P / 4, "AB", L / 4), (-3 * P / 4, "AB", L / 4))
    assert em.solve(example("hinge_between_fixed_ends")).extremes("uy").minimum == (
        -q * a**4 / (8 * EI),
        "AB",
        a,
    )


def test_extremes_in_radicals_and_in_waves():
    beam, wave = (em.templates.simple_beam(L, EI=EI) for _ in range(2))
    beam.add_line_load("AB", qy=(0, -q))
    assert em.solve(beam).extremes("M(AB)").maximum == (sqrt(3) * q * L**2 / 27, "AB", L / sqrt(3))
    assert same(
        em.solve(beam).extremes("uy(AB)").minimum.at, L * sqrt(1 - sqrt(sympy.Rational(8, 15)))
    )
    wave.add_line_load("AB", qy=-q * sympy.sin(pi * x / L))
    assert em.solve(wave).extremes("M(AB)").maximum == (q * L**2 / pi**2, "AB", L / 2)


def test_extremes_that_depend_on_the_symbols_take_values():
    solution = em.solve(three_spans())
    with pytest.raises(em.AssumptionError, match="depend on the values of the symbols.*values="):
        solution.extremes("M")
    assert solution.extremes("M", values={q: 0}).maximum == (7 * P * L / 40, "BC", L / 2)


def test_stiffness_of_a_free_beam_is_the_element_matrix():
    beam = frame({"A": (0,), "B": (L,)}, "AB", {}, EI=EI)
    beam.add_support("A", ux=0)
    found = em.stiffness(beam, ["uy(A)", "rz(A)", "uy(B)", "rz(B)"])
    assert list(found[0, :] * L**3 / EI) == [12, 6 * L, -12, 6 * L]


def test_stiffness_is_the_inverse_of_flexibility():
    portal = em.templates.portal(L, h, EI=EI)
    for questions in (["ux(B)", "rz(C)"], ["uy(BC, L/2)", "rz(B)"]):
        product = em.stiffness(portal, questions) * em.flexibility(portal, questions)
        assert product.applyfunc(sympy.cancel) == Matrix.eye(2)
    with pytest.raises(em.ModelError, match="cannot move independently"):
        em.stiffness(portal, ["ux(B)", "ux(C)"])


def test_bettis_theorem():
    first, second = simple_beam(), em.templates.simple_beam(L, EI=EI)
    second.add_load("AB", Fy=-P, at=L / 2)
    work = 5 * P * q * L**4 / (384 * EI)
    assert tuple(em.betti_check(first, second)) == (work, work, True)
    with pytest.raises(em.ModelError, match="differ in their supports"):
        em.betti_check(first, propped())


def test_contributions():
    elbow = frame(
        {"A": (0, 0), "B": (0, a), "C": (b, a)}, "AB BC", {"A": "pin"}, EI=EI, EA=EA, GAs=GAs
    )
    elbow.add_spring("A", krz=k)
    elbow.add_load("C", Fy=P)
    assert dict(em.contributions(elbow, "uy(C)").shares) == {
        ("AB", "axial"): P * a / EA,
        ("AB", "bending"): P * a * b**2 / EI,
        ("BC", "shear"): P * b / GAs,
        ("BC", "bending"): P * b**3 / (3 * EI),
        ("A", "spring"): P * b**2 / k,
    }


@pytest.mark.parametrize(
    ("name", "question"),
    [
        ("sinking_prop", "rz(B)"),
        ("heated_propped_cantilever", "rz(B)"),
        ("bar_on_axial_springs", "ux(B)"),
    ],
)
def test_contributions_add_up(name, question):
    assert same(em.contributions(example(name), question).total, em.solve(example(name))[question])


def labels(figure):
    return {axes.get_title(): [text.get_text() for text in axes.texts] for axes in figure.axes}


def test_a_symbolic_model_is_drawn_with_symbolic_peaks():
    assert set(labels(em.plot(em.solve(propped())))["Bending moment M, on the tension side"]) == {
        r"$-\frac{q L^{2}}{8}$",
        r"$\frac{9 q L^{2}}{128}$",
    }


def test_numbers_are_drawn_from_either_solver():
    values = {L: 8, q: 2, EI: 5}
    for figure in (
        em.plot(em.solve(propped()), values, "M"),
        em.plot(em.fem.solve(propped(), values), show="M"),
    ):
        assert set(*labels(figure).values()) == {"−16", "9"}


def test_bars_are_coloured_by_their_force():
    figure = em.plot(em.solve(example("two_bar_truss")), show="N")
    assert sorted(
        line.get_color() for line in figure.axes[0].lines if line.get_linewidth() > 2
    ) == ["#2166ac", "#b2182b"]


@pytest.mark.parametrize(
    "make",
    [
        lambda: example("pinched_ring"),
        lambda: em.solve(example("crank")),
        lambda: em.influence_line(three_spans(), "M(BC, L/2)"),
        lambda: em.ritz(cantilever(), terms=1),
        lambda: em.vibration(cantilever(mass="m"), terms=3),
        lambda: em.convergence(simple_beam(), "uy(AB, L/2)", "sine", 3),
    ],
)
def test_everything_renders(make):
    figure = em.plot(make())
    assert figure._repr_png_().startswith(b"\x89PNG") and all(axes.lines for axes in figure.axes)
