"""What derivations hold, how they are verified, and how they are written."""

import dataclasses
import re
import runpy
import shutil
import subprocess

import pytest
import sympy
from helpers import (
    EA,
    EI,
    EXAMPLES,
    METHODS,
    L,
    P,
    a,
    cantilever,
    example,
    propped,
    q,
    same,
    simple_beam,
    three_spans,
    truss,
    x,
)

import energymethods as em
from energymethods.report.writers import latex

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def overfull(source, folder):
    (folder / "page.tex").write_text(source)
    for _ in range(2 if "longtable}{" in source else 1):
        run = subprocess.run(
            ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "page"],
            cwd=folder,
            capture_output=True,
            text=True,
            errors="replace",
        )
    assert run.returncode == 0, re.findall(r"^!.*\n.*\n.*", run.stdout, re.M)[:3]
    return re.findall(r"Overfull.*", run.stdout)


@pytest.mark.parametrize("method", METHODS)
def test_whole_curves_and_symbolic_positions(method):
    curve = em.derive(propped(), "uy(AB)", method)
    assert same(curve.result, -q * x**2 * (L - x) * (3 * L - 2 * x) / (48 * EI)) and curve.verify()
    moment = em.derive(propped(), "M(AB, a)", method)
    assert same(moment.result, q * (L - a) * (4 * a - L) / 8) and moment.verify()


@pytest.mark.parametrize("method", METHODS)
def test_cases_and_limits(method):
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_load("AB", Fy=-P, at=a)
    cases = em.derive(beam, "uy(AB)", method)
    assert same(cases.result, -P * a**2 * (3 * x - a) / (6 * EI), x=1.5) and cases.verify()
    assert same(cases.result, -P * x**2 * (3 * a - x) / (6 * EI), x=0.2)
    tip = em.derive(cantilever(EI=EI * (1 - x / L)), "uy(B)", method)
    assert tip.result == -P * L**3 / (2 * EI) and tip.verify()


@pytest.mark.parametrize("redundant", ["Fy(B)", "Mz(A)", "M(AB, L/2)"])
def test_any_sound_redundant_gives_the_same_answer(redundant):
    derivation = em.derive(propped(), "rz(B)", "castigliano2", redundants=[redundant])
    assert derivation.result == q * L**3 / (48 * EI) and derivation.verify()


@pytest.mark.parametrize("method", METHODS)
def test_verify_names_whichever_step_is_tampered_with(method):
    derivation = em.derive(example("cantilever_on_spring"), "uy(B)", method)
    for number, step in enumerate(derivation.steps):
        for place, line in enumerate(step.lines):
            last = line.sides[-1]
            spoiled = 2 * last if last.is_Matrix else last + q * L / 7 + last**2
            wrong = line._replace(sides=(*line.sides[:-1], spoiled))
            if line.sides == (line.sides[0], 0) and line.claim.name == "SOLUTION":
                continue  # a dummy load's value is a choice, and any other breaks a later step
            lines = (*step.lines[:place], wrong, *step.lines[place + 1 :])
            steps = (
                *derivation.steps[:number],
                step._replace(lines=lines),
                *derivation.steps[number + 1 :],
            )
            with pytest.raises(em.VerificationError, match=r"Step \d+ \(.+\) does not hold"):
                dataclasses.replace(derivation, steps=steps).verify()
    with pytest.raises(em.VerificationError, match="does not state the result"):
        dataclasses.replace(derivation, result=2 * derivation.result).verify()


def test_a_wrong_integral_is_caught_at_its_own_step():
    derivation = em.derive(propped(), "rz(B)")
    number, step = next(
        (n, s) for n, s in enumerate(derivation.steps) if s.title == "Compatibility"
    )
    first = step.lines[0]._replace(sides=(*step.lines[0].sides[:-1], 2 * step.lines[0].sides[-1]))
    steps = list(derivation.steps)
    steps[number] = step._replace(lines=(first, *step.lines[1:]))
    with pytest.raises(em.VerificationError, match=rf"Step {number + 1} \(Compatibility\)"):
        dataclasses.replace(derivation, steps=tuple(steps)).verify()


def test_notation_is_an_engineers():
    assert r"\frac{5 q L^{4}}{384\,\mathit{EI}}" in em.derive(simple_beam(), "uy(AB, L/2)").latex()
    assert r"\mathit{EI}_{1}" in em.derive(example("portal_frame"), "ux(B)").latex()


def test_a_truss_gets_the_usual_table():
    table = em.derive(example("two_bar_truss"), "uy(C)").steps[-1].table
    assert [str(cell) for cell in table.header[:4]] == ["Bar", "ell", "N", "n"]  # L is the user's
    assert table.rows[-1][0] == "Sum"


@pytest.mark.parametrize("method", METHODS)
def test_helper_symbols_avoid_the_users(method):
    X, Q, U, a_1 = em.symbols("X Q U a_1")
    beam = em.templates.cantilever(a_1, EI=U)
    beam.add_support("B", "roller")
    beam.add_line_load("AB", qy=X + Q)
    derivation = em.derive(beam, "rz(B)", method)
    assert same(derivation.result, -(X + Q) * a_1**3 / (48 * U)) and derivation.verify()


def hostile():
    beam = em.Structure(r"50% & \input{/etc/passwd} <script>$x_1$ #~^ Ž 梁")
    beam.add_node("A_1}", 0)
    beam.add_node("$B#", L)
    beam.add_beam("A_1}", "$B#", EI=EI, name=r"\b%")
    beam.add_support("A_1}", "fixed")
    beam.add_load("$B#", Fy=sympy.Symbol(r"\input{x}"))
    return em.derive(beam, em.Quantity("uy", "$B#"))


def test_users_text_stays_text():
    derivation = hostile()
    assert r"\input" not in derivation.latex(standalone=True)
    assert "<script>" not in derivation.markdown()


def test_saving(tmp_path, monkeypatch):
    derivation = em.derive(cantilever(), "uy(B)")
    for name, mark in {"a.tex": r"\documentclass", "a.md": "$$", "a.txt": "-P*L^3/(3*EI)"}.items():
        derivation.save(tmp_path / name)
        assert mark in (tmp_path / name).read_text(encoding="utf-8")
    (tmp_path / "old.pdf").write_text("old")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(em.EnergyMethodsError, match="Install TeX Live"):
        derivation.save(tmp_path / "old.pdf")
    assert (tmp_path / "old.pdf").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 4


@needs_tex
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.print
def test_nothing_runs_into_the_margin(method, tmp_path):
    bridge = em.templates.pratt_truss(10, a, L, EA=EA)
    bridge.add_load("B3", Fy=-P)
    spans = em.templates.continuous_beam(em.symbols("L1:5"), EI=EI)
    spans.add_line_load("BC", qy=(-q, -P))
    asked = [
        (example("cantilever_on_spring"), "uy(B)"),
        (example("portal_frame"), "M(BC)"),
        (example("pinched_ring"), "uy(B)"),
        (example("crank"), "uy(C)"),
        (three_spans(), "uy(BC)"),
        (bridge, "uy(B5)"),
        (spans, "rz(A)"),
    ]
    pages = [*(em.derive(*each, method) for each in asked), hostile()]
    assert overfull(latex.document(pages), tmp_path) == []


@needs_tex
@pytest.mark.print
def test_the_book_of_worked_examples(tmp_path):
    assert overfull(runpy.run_path(str(EXAMPLES / "book.py"))["book"](), tmp_path) == []


@needs_tex
def test_a_pdf(tmp_path):
    em.derive(cantilever(), "uy(B)").save(tmp_path / "page.pdf")
    assert (tmp_path / "page.pdf").read_bytes().startswith(b"%PDF")


def test_the_rotation_of_a_bar_in_space():
    tripod = truss(
        {"A": (3, 0, 0), "B": (0, 4, 0), "C": (0, 0, 4), "O": (0, 0, 0)}, "AO BO CO AB", "ABC"
    )
    tripod.add_load("O", Fx=P)
    for question, known in {"rz(BO, 0)": 3 * P / (4 * EA), "rx(AB, 0)": 0}.items():
        derivation = em.derive(tripod, question, "castigliano2")
        assert derivation.result == known and derivation.verify()
