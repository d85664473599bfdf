"""Input that may not say what was meant is read as meant, or gets a word."""

import io
import sys
import warnings

import pytest
import sympy
from helpers import EI, L, P, a, cantilever, frame, propped, q, same, x

import energymethods as em

R = sympy.Rational


def over_a_middle_support(middle, end=(2, 0)):
    beam = frame({"A": (0, 0), "B": middle, "C": end}, "AC", dict.fromkeys("ABC", "pin"), EI=1)
    beam.add_line_load("AC", qy=-1)
    return beam


@pytest.mark.parametrize("analysis", [em.solve, em.fem.solve, em.ritz])
def test_a_node_that_is_not_joined(analysis):
    with pytest.warns(em.ModelWarning, match="B lies on AC, but is not joined.*from A to B"):
        analysis(over_a_middle_support((1, 0)))


@pytest.mark.parametrize(("inner", "outer"), [(a, L), (L, a)])
def test_whatever_its_symbols_are_called(inner, outer):
    with pytest.warns(em.ModelWarning, match="not joined"):
        em.solve(over_a_middle_support((inner, inner), (outer, outer)))


def test_a_crown_that_is_not_joined():
    arch = frame({"A": (-1, 0), "B": (0, 1), "C": (1, 0)}, "", dict.fromkeys("ABC", "pin"))
    arch.add_arc("A", "C", center=(0, 0), clockwise=True, EI=1)
    with pytest.warns(em.ModelWarning, match="B lies on AC"):
        em.solve(arch)


def test_members_side_by_side_get_no_warning():
    beam = frame({"A": (0, 0), "B": (1, 0), "C": (2, 0)}, "AB BC AC", {"A": "fixed"}, EI=1, EA=1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert em.solve(beam).degree_of_indeterminacy == 3


def test_an_end_node_serves_as_a_position():
    solution = em.solve(propped())
    assert solution["M(AB, A)"] == -q * L**2 / 8
    assert solution["V(AB, B)"] == solution.internal_force("AB", "V", at="B") == -3 * q * L / 8
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_load("AB", Fy=-P, at="B")
    beam.add_line_load("AB", qy=-q, over=("A", "B"))
    assert same(em.solve(beam)["Mz(A)"], P * L + q * L**2 / 2)
    assert em.cross_check(beam).passed


def test_the_end_of_an_arc_by_name():
    angle = em.symbols("alpha")
    arc = frame(
        {"A": (L, 0), "B": (L * sympy.cos(angle), L * sympy.sin(angle))}, "", {"A": "fixed"}
    )
    arc.add_arc("A", "B", center=(0, 0), EI=EI)
    arc.add_load("B", Mz=P)
    assert em.solve(arc)["rz(AB, B)"] == P * L * angle / EI


def test_a_symbol_keeps_its_name_from_a_node():
    beam = em.templates.cantilever("2*B", EI=EI)
    beam.add_load("AB", Fy=-1, at="B")
    assert str(em.solve(beam)["Mz(A)"]) == "B"


def test_infinity_is_no_symbol():
    assert cantilever(EA="oo").members == cantilever().members
    with pytest.raises(em.ModelError, match="not finite"):
        cantilever().add_load("B", Fy="-oo")


@pytest.mark.parametrize(
    ("text", "hint"), [("-5 kN", "symbol kN"), ("200 GPa", "GPa"), ("P*sin(30)", r"30\*pi/180")]
)
def test_units_and_degrees_get_a_warning(text, hint):
    with pytest.warns(em.ModelWarning, match=hint):
        cantilever().add_load("B", Fy=text)


DIP = 1 - 2 * sympy.exp(-(10**6) * (x - R(37, 100)) ** 2)


@pytest.mark.parametrize("analysis", [em.vibration, em.fem.vibration])
@pytest.mark.parametrize("size", [1 - 3 * x / 2, (x - R(3, 10)) ** 2 - R(1, 10**6), DIP])
@pytest.mark.parametrize("what", ["mass", "EI"])
def test_a_mass_or_a_rigidity_that_is_negative_somewhere(analysis, size, what):
    with pytest.raises(em.ModelError, match="negative|not positive"):
        analysis(em.templates.cantilever(1, **{"EI": 1, "mass": 1, what: size}))


def test_with_symbols_too():
    beam = cantilever(EI=EI * ((x / L - R(3, 10)) ** 2 - R(1, 10**6)))
    with pytest.raises(em.ModelError, match="negative"):
        em.bounds(beam)


def test_a_sign_that_is_open_is_stated():
    beam = em.templates.cantilever(L, EI=EI, mass="m*(1 - c*x/L)")
    assert "It is assumed that c < 1" in " ".join(
        str(em.vibration(beam, terms=1).derivation).split()
    )


def test_the_figure_of_an_i_section_is_not_called_a_bound():
    assert "bound" not in str(em.sections.i_section(100, 200, 10, 6, E=1, G=1).derivation)


def test_a_windows_console(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="cp1252"))
    energy = em.potential_energy(cantilever())
    print(em.derive(cantilever(), "uy(B)", "castigliano2"), energy, em.vary(energy).derivation)
    sys.stdout.seek(0)
    assert "integral[0..L]" in sys.stdout.read()


def test_the_window_answers_to_the_figure_itself():
    from matplotlib import pyplot

    figure = em.plot(cantilever())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # there is no screen
        figure.show()
    assert pyplot.gcf() is figure and figure.canvas.callbacks.callbacks["key_press_event"]
    pyplot.close(figure)


@pytest.mark.parametrize("name", ["A^", "A_", "\\frac"])
def test_a_name_that_ends_as_a_formula_would_not(name):
    beam = em.Structure()
    beam.add_node(name, 0)
    beam.add_node("B", 1)
    beam.add_beam(name, "B", EI=1)
    beam.add_support(name, "fixed")
    assert "tikzpicture" in em.derive(beam, "uy(B)").latex()


def test_sentences_hold_no_python():
    assert (
        "v_AB(0) = 0" in (page := " ".join(str(em.ritz(cantilever()).derivation).split()))
        and "Eq(" not in page
    )


def test_a_guided_support_gets_the_right_hint():
    with pytest.raises(em.ModelError, match="rz=0"):
        cantilever().add_support("B", "guided")


def test_the_signs_of_vz_and_my_are_those_of_the_manual():
    beam = frame({"A": (0, 0, 0), "B": (L, 0, 0)}, "AB", {"A": "fixed"}, EI=EI)
    beam.add_load("B", Fz=P)
    solution = em.solve(beam)
    assert solution["Vz(AB)"] == P == solution["My(AB)"].diff(x)
    assert solution["My(AB, 0)"] == -P * L
