"""A style changes the notation of a page, and never its result."""

import pickle

import pytest
from helpers import EI, METHODS, L, P, cantilever, propped, q, same
from kinds import LAW_METHODS, beam_column, bent_by_a_law, over_a_gap

import energymethods as em
from energymethods.cli.main import main

REVERSED = em.Style(deflection="down", rotation="clockwise")


def text_of(page):
    return " ".join(str(page).split())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("question", "known"),
    [("uy(AB, L/2)", -q * L**4 / (192 * EI)), ("rz(B)", q * L**3 / (48 * EI))],
)
def test_reversed_signs_leave_the_result_alone(method, question, known):
    page = em.derive(propped(), question, method, style=REVERSED)
    assert page.result == known and page.verify()
    assert text_of(page).endswith("downwards" if "uy" in question else "anticlockwise")


@pytest.mark.parametrize(
    ("make", "question", "options"),
    [
        *((bent_by_a_law, "uy(B)", {"method": name}) for name in LAW_METHODS[:3]),
        (beam_column, "rz(A)", {"second_order": True}),
        (over_a_gap, "uy(B)", {}),
    ],
)
def test_reversed_signs_in_problems_that_are_not_linear(make, question, options):
    page = em.derive(make(), question, style=REVERSED, **options)
    assert page.result == em.derive(make(), question, **options).result and page.verify()


def test_names_origins_and_the_letter_of_the_energy():
    style = em.Style(names={"Fy(B)": "V_B", "dummy": "C"}, origins={"AB": "A"}, energy="U*")
    page = em.derive(propped(), "rz(B)", "dummy_load", style=style)
    text = text_of(page)
    assert all(each in text for each in ("V_B = 3*q*L/8", "couple C at B", "x from A", "U*"))
    assert "R_B" not in text and page.verify()


def test_redundants_may_be_given_with_their_names():
    page = em.derive(propped(), "rz(B)", "force_method", redundants={"Mz(A)": "X_1"})
    assert "X_1 = q*L^2/8" in text_of(page) and page.verify()


@pytest.mark.parametrize("method", METHODS)
def test_several_questions_share_their_working(method):
    page = em.derive(propped(), ["Fy(B)", "rz(B)"], method)
    assert page.result == (3 * q * L / 8, q * L**3 / (48 * EI)) and page.verify()
    assert text_of(page).count("Answer:") == 2
    assert text_of(page).count("Take the vertical reaction") <= 1


def test_a_brief_page_drops_the_terms_and_is_still_verified():
    full, brief = (
        em.derive(propped(), "rz(B)", style=em.Style(detail=d)) for d in ("full", "brief")
    )
    assert len(str(brief)) < len(str(full)) and brief.verify()


def test_digits_reach_other_pages_and_survive_a_pickle():
    column = em.templates.cantilever(L, EI=EI)
    column.add_load("B", Fx=-P)
    found = em.buckling(column, terms=2, style=em.Style(digits=3))
    for each in (found, pickle.loads(pickle.dumps(found))):
        assert text_of(each.derivation).endswith("2.49*EI/L^2")


def test_a_choice_that_a_page_cannot_use_is_warned_of():
    with pytest.warns(em.ModelWarning, match="ignores deflection"):
        em.ritz(cantilever(), terms=1, style=em.Style(deflection="down"))


def test_the_style_of_a_file_changes_no_other_result():
    beam = propped()
    beam.style = REVERSED
    matrix = em.derive_matrix(beam, ["uy(AB, L/2)", "rz(B)"], "flexibility")
    assert matrix.result == em.flexibility(propped(), ["uy(AB, L/2)", "rz(B)"]) and matrix.verify()
    line = em.influence_line(beam, "rz(B)").derivation
    assert same(line.result[0], em.influence_line(propped(), "rz(B)")["AB"]) and line.verify()


def test_a_style_is_read_from_a_model_file_and_from_its_own_file(tmp_path, capsys):
    beam = cantilever()
    beam.style = em.Style(names={"uy(B)": "w"})
    em.write_model(beam, tmp_path / "beam.toml")
    assert em.read_model(tmp_path / "beam.toml").style == beam.style
    (tmp_path / "style.toml").write_text('names = { "uy(B)" = "delta" }')
    command = ["derive", str(tmp_path / "beam.toml"), "--find", "uy(B)"]
    assert main(command) == 0 and "Answer: w =" in capsys.readouterr().out
    assert main([*command, "--style", str(tmp_path / "style.toml")]) == 0
    assert "Answer: delta =" in capsys.readouterr().out


@pytest.mark.parametrize(
    "choices",
    [
        {"deflection": "left"},
        {"digits": 0},
        {"names": {"uy(Z)": "w"}},
        {"names": {"uy(B)": "P"}},
        {"origins": {"AB": "C"}},
    ],
)
def test_a_bad_style_is_refused(choices):
    with pytest.raises(em.ModelError):
        em.derive(cantilever(), "uy(B)", style=em.Style(**choices))


def test_a_name_stays_text():
    page = em.derive(cantilever(), "uy(B)", style=em.Style(names={"uy(B)": r"\input{x}"}))
    assert r"\input" not in page.latex()


@pytest.mark.parametrize("method", METHODS)
def test_forces_and_reversed_displacements_on_one_page(method):
    page = em.derive(
        cantilever(), ["Fy(A)", "M(AB, L/2)", "uy(B)", "rz(B)"], method, style=REVERSED
    )
    assert page.result == (P, -P * L / 2, -P * L**3 / (3 * EI), -P * L**2 / (2 * EI))
    assert page.verify()


@pytest.mark.parametrize("detail", ["full", "brief"])
def test_a_step_that_two_parts_share_is_verified_in_the_symbols_of_each(detail):
    style = em.Style(detail=detail)
    assert em.derive(propped(), ["rz(B)", "Fy(A)"], "unit_displacement", style=style).verify()


def test_two_reactions_share_the_step_that_finds_the_redundant():
    page = em.derive(propped(), ["Fy(B)", "Mz(A)"], "least_work")
    assert sum("Least work" in step.title for step in page.steps) == 1 and page.verify()


def test_a_real_load_serves_one_part_and_a_dummy_load_the_other():
    page = em.derive(cantilever(), ["uy(B)", "rz(B)"], "castigliano2")
    assert "dummy load" not in text_of(page).replace("Dummy load", "")
    assert "dummy couple" in text_of(page) and page.verify()
