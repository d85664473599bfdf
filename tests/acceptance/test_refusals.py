"""Each fault gets its own message, which names the cause."""

import sys

import pytest
import sympy
from helpers import EA, EI, L, P, a, cantilever, frame, propped, q, simple_beam, truss, x
from sympy import cos, sin, sqrt

import energymethods as em
from energymethods.algebra.limits import Progress

t = em.symbols("t")


@pytest.mark.parametrize(
    "line",
    [
        [(0, 0), (L, a), (3 * L, 3 * a)],
        [(0, 0), (1, sqrt(3 + 2 * sqrt(2))), (2, 2 + 2 * sqrt(2))],
        [(0, 0), (L, sin(2 * t)), (2 * L, 4 * sin(t) * cos(t))],
        [(0, 1), (L, sin(t) ** 2 + cos(t) ** 2), (2 * L, 1)],
    ],
)
def test_bars_in_line_are_a_mechanism_however_they_are_written(line):
    bars = truss(dict(zip("ABC", line, strict=True)), "AB BC", "AC")
    with pytest.raises(em.MechanismError, match="B moves in .*large.displacement"):
        em.solve(bars)


def test_concurrent_reactions_are_a_mechanism():
    beam = frame({"A": (0,), "B": (L,), "C": (2 * L,)}, "AB BC", {"B": "roller"}, EI=EI)
    beam.add_support("A", "roller", normal=(1, 1))
    beam.add_support("C", "roller", normal=(-1, 1))
    for solve in (em.solve, lambda s: em.fem.solve(s, {L: 1, EI: 1})):
        with pytest.raises(em.MechanismError, match="can move without straining"):
            solve(beam)


FAULTS = [
    (lambda s: s.add_load("b", Fy=P), "no node or member 'b'. Did you mean 'B'"),
    (lambda s: s.add_line_load("BA", qy=q), "Did you mean 'AB'"),
    (lambda s: s.add_node("A", 1), "already a node 'A'"),
    (lambda s: (s.add_node("C", "L"), s.add_beam("B", "C", EI=EI)), "zero length"),
    (lambda s: s.add_load("AB", Fy=P, at=2 * L), "outside AB"),
    (lambda s: s.add_beam("A", "B", EI=0, name="twin"), "not positive"),
    (lambda s: s.add_beam("A", "B", EI=-EI, name="twin"), "not positive"),
    (lambda s: s.add_beam("A", "B", EI=EI * (1 - 2 * x / L), name="twin"), "not positive"),
    (lambda s: s.add_support("A", uy=-a), "supports at A conflict"),
    (lambda s: s.add_support("B", "pinn"), "Did you mean 'pin'"),
    (lambda s: (s.add_hinge("B"), s.add_load("B", Mz=P)), "joint B cannot carry a couple"),
    (lambda s: s.add_node("C", x), "coordinate"),
    (lambda s: s.add_load("B", Fz=P), "out of the plane"),
    (lambda s: s.add_load("B", Fy=float("nan")), "not finite"),
    (lambda s: s.add_support("B", ux=a), "rigid"),
]


@pytest.mark.parametrize(("change", "message"), FAULTS, ids=[message for _, message in FAULTS])
def test_faults_of_a_model(change, message):
    beam = cantilever()
    with pytest.raises(em.ModelError, match=message):
        change(beam)
        em.solve(beam)


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ("uy(C)", "no node or member"),
        ("Fy(B)", "no reaction"),
        ("M(B)", "Ask a member"),
        ("uy(AB, 2*L)", "outside"),
        ("uy B", "not a question"),
        (3, "not a question"),
    ],
)
def test_faults_of_a_question(question, message):
    with pytest.raises(em.ModelError, match=message):
        em.solve(cantilever())[question]


def test_undecided_geometry_quotes_the_assumption_that_mends_it():
    beam = frame({"A": (0,), "B": (a,), "C": (L,)}, "AB BC", {"A": "fixed"}, EI=EI)
    with pytest.raises(em.AssumptionError, match=r'assume\("a < L"\)'):
        em.solve(beam)


def test_an_integral_with_no_closed_form_names_the_member_and_the_way_out():
    with pytest.raises(em.NoClosedFormError, match="Member AB.*em.ritz.*em.fem.solve"):
        em.solve(cantilever(EI=EI * (2 + sympy.exp(x**2 / L**2))))["uy(B)"]


def test_a_closed_form_past_the_limit_is_refused_until_the_limit_is_raised():
    beam = em.templates.continuous_beam(em.symbols("L1:7"), EI=EI)
    beam.add_line_load("AB", qy=-q)
    default = em.set_size_limit(200)
    try:
        with pytest.raises(em.TooLargeError, match="numbers.*em.fem.solve.*set_size_limit"):
            em.solve(beam)["rz(A)"]
    finally:
        em.set_size_limit(default)
    assert em.solve(beam)["rz(A)"].has(q)


def test_a_bad_choice_of_redundants_is_refused_by_name():
    with pytest.raises(em.MechanismError, match=r"Releasing Fx\(A\)"):
        em.derive(propped(), "rz(B)", "unit_load", redundants=["Fx(A)"])


def test_an_unknown_method_gets_the_nearest():
    with pytest.raises(em.ModelError, match="Did you mean 'unit_load'"):
        em.derive(simple_beam(EA=EA), "rz(A)", "unitload")


def test_long_work_shows_its_progress_on_a_terminal_only(monkeypatch, capsys):
    monkeypatch.setattr(Progress, "QUIET_SECONDS", 0)
    em.solve(propped())
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    em.solve(propped())
    assert "Ctrl-C stops" in capsys.readouterr().err
