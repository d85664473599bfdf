"""Whatever is written reads back the same."""

import unicodedata

import pint
import pytest
import sympy
from helpers import ROOT, L, P, a, tip, unit_cantilever, x

import energymethods as em


@pytest.fixture
def reread(tmp_path):
    def through_a_file(structure):
        em.write_model(structure, tmp_path / "model.toml")
        return em.read_model(tmp_path / "model.toml")

    return through_a_file


@pytest.mark.parametrize("title", ["one\u2028two", "a\x85b", "“1–2”", 'three """ quotes', "#\\"])
def test_a_title_comes_back_unchanged(reread, title):
    assert reread(em.Structure(title)).title == title


@pytest.mark.parametrize("quotes", ["'''", '"""'])
def test_long_strings_are_left_as_they_are(tmp_path, quotes):
    (tmp_path / "m.toml").write_text(f"title = {quotes}Euler's beam, 1–2{quotes}", "utf-8")
    assert em.read_model(tmp_path / "m.toml").title == "Euler's beam, 1–2"


@pytest.mark.parametrize("declared", [{}, {"real": True}, {"nonnegative": True}, {"integer": True}])
def test_a_symbol_keeps_what_was_declared_of_it(reread, declared):
    load = sympy.Symbol("P", **declared)
    beam = tip(1, load, None, EI=1)
    beam.add_support("B", "roller", gap=0)
    twin = reread(beam)
    assert twin.symbols["P"] == load
    assert em.solve(twin)["Fy(B)"] == em.solve(beam)["Fy(B)"]


def test_a_load_of_either_sign_still_closes_a_gap(reread):
    load = sympy.Symbol("P")
    beam = tip(1, load, None, EI=1)
    beam.add_support("B", "roller", gap=0)
    assert em.solve(reread(beam))["Fy(B)"].subs(load, -3) == 3


def test_a_declaration_that_contradicts_itself_is_refused(tmp_path):
    (tmp_path / "m.toml").write_text('[symbols]\nP = "positive negative"')
    with pytest.raises(em.ModelError, match="contradicts"):
        em.read_model(tmp_path / "m.toml")


@pytest.mark.parametrize("length", [(300, "cm"), (3000, "millimeter"), (3 / 0.9144, "yard")])
def test_values_and_answers_with_units(reread, length):
    beam = tip(L)
    beam.values = {"L": pint.Quantity(*length)}
    beam.expect = {"uy(B)": "-7.5 mm"}
    twin = reread(beam)
    assert em.solve(twin).value("uy(B)", "mm") == pytest.approx(-7.5)
    assert twin.expect == {"uy(B)": sympy.Rational(-3, 400)}


def test_a_tapered_box_stays_tapered(reread):
    beam = tip(a, -P, None, section=em.sections.box(a, a, (1 + x / a) / 10, E=1, G=1))
    assert reread(beam).members["AB"].GJ.subs({a: 1, x: 1}) == sympy.Rational(1, 5)


def test_a_write_that_could_not_be_read_leaves_the_old_file(tmp_path):
    path = tmp_path / "model.toml"
    beam = unit_cantilever()
    em.write_model(beam, path)
    before = path.read_text()
    beam.find = ["uy(Z)"]
    with pytest.raises(em.ModelError, match="was not written.*no node or member 'Z'"):
        em.write_model(beam, path)
    assert path.read_text() == before


def test_a_name_has_one_spelling_in_unicode():
    composed, decomposed = (unicodedata.normalize(form, "Träger") for form in ("NFC", "NFD"))
    beam = unit_cantilever()
    beam.add_node(decomposed, 2)
    beam.add_beam("B", composed, EI=1)
    beam.add_load("B", Fy=-1, case=composed)
    beam.add_load(composed, Fy=-2, case=decomposed)
    assert beam.cases == [composed]
    solution = em.solve(beam, combination={decomposed: 2})
    assert solution["Fy(A)"] == 6
    assert solution[f"uy({decomposed})"] == solution[f"uy({composed})"]


def test_the_third_format_keeps_a_load_of_either_sign():
    solution = em.solve(em.read_model(ROOT / "tests/formats/third.toml"))
    assert solution.value("Fy(B)", values={"P": -3}) == 3
    assert solution["Fy(B)"].has(sympy.Piecewise)
    assert solution.value("uy(B)", values={"P": 3}) == 1
