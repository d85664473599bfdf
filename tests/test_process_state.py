"""The settings of the process belong to the caller, and Ctrl-C spoils no result."""

import errno
import gc
import itertools
import sys
import tempfile
import time

import matplotlib.colors
import matplotlib.image
import matplotlib.style
import matplotlib.text
import mpmath
import pytest
import sympy
from helpers import EI, L, propped, q, same, tip, x

import energymethods as em
from energymethods.algebra import attempts


def by_sympy():
    """Solve a beam whose load only SymPy can integrate."""
    beam = em.templates.cantilever(1, EI=EI)
    beam.add_line_load("AB", qy=q * sympy.exp(-(x**2)))
    return em.solve(beam)["Fy(A)"]


def test_the_outcome_does_not_depend_on_the_clock(monkeypatch):
    hours = itertools.count(0, 3600)
    for clock in ("monotonic", "time", "perf_counter"):
        monkeypatch.setattr(time, clock, lambda: next(hours))
    assert by_sympy() == -q * sympy.sqrt(sympy.pi) * sympy.erf(1) / 2


def test_work_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(attempts, "SYMPY_CALLS", 10)
    with pytest.raises(em.NoClosedFormError):
        by_sympy()


def settings():
    hooks = (sys.getprofile(), sys.gettrace())
    return *hooks, gc.isenabled(), sys.get_int_max_str_digits(), mpmath.mp.prec


def nonlinear_ritz():
    w = sympy.Function("w")(x)
    energy = sympy.Integral(sympy.cosh(w.diff(x)) - w, (x, 0, 1))
    return em.ritz(em.Functional(energy, [w], {w.subs(x, 0): 0}), terms=1).energy


@pytest.mark.parametrize(
    "work",
    [
        by_sympy,
        nonlinear_ritz,
        lambda: em.fem.solve(tip()),
        lambda: em.solve(tip(1, sympy.Rational(-1, 10**5000), None, EI=1))["uy(B)"],
    ],
)
def test_no_setting_changes_while_the_package_works(work):
    seen = set()

    def watch(frame, event, _):
        if event == "call" and "energymethods" in frame.f_code.co_filename:
            seen.add(settings())

    def watch_for_hooks(frame, event, called):
        watch(frame, event, called)
        if event == "c_call" and called in (sys.settrace, sys.setprofile, gc.disable):
            seen.add(frame.f_code.co_filename)

    sys.setprofile(watch_for_hooks)
    before = settings()
    try:
        work()
    finally:
        seen_in_the_work = set(seen)
        sys.setprofile(None)
    assert seen_in_the_work == {before}


def test_a_page_writes_a_number_that_python_will_not():
    beam = em.templates.cantilever("1.1^150 + 1.3^190", EI=EI)
    beam.add_line_load("AB", qy="x^20")
    derivation = em.derive(beam, "uy(B)")
    assert abs(derivation.result.as_coeff_Mul()[0].p) > 10**4300
    assert str(derivation) and derivation.latex() and repr(derivation)


def interrupted(work, after_lines):
    """Stop some work as Ctrl-C would. Return False if it finished first."""
    lines = itertools.count()

    def trace(frame, event, _):
        is_ours = "energymethods" in frame.f_code.co_filename
        if event == "line" and next(lines) == after_lines:
            raise KeyboardInterrupt
        return trace if is_ours and not frame.f_code.co_filename.endswith("results.py") else None

    sys.settrace(trace)
    try:
        work()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(None)
    return False


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_question_can_be_asked_again_after_ctrl_c():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_line_load("AB", qy=-q * sympy.sin(sympy.pi * x / L))
    a = em.symbols("a")
    known = -q * L**4 * sympy.sin(sympy.pi * a / L) / (sympy.pi**4 * EI)
    stops = 0
    for lines in (round(1.35**n) for n in range(10, 36)):
        solution = em.solve(beam)
        stops += interrupted(lambda: solution["uy(AB, a)"], lines)  # noqa: B023
        assert same(solution["uy(AB, a)"], known)
    assert stops > 20


def brightness(colour):
    return sum(matplotlib.colors.to_rgb(colour)) / 3


@pytest.mark.parametrize("as_list", [False, True])
def test_labels_stand_out_in_a_dark_style(tmp_path, as_list):
    solution = em.solve(propped())
    with matplotlib.style.context("dark_background"):
        picture = em.plot([solution] if as_list else solution)
        picture.savefig(tmp_path / "p.png")
    paper = matplotlib.image.imread(tmp_path / "p.png")[0, 0, :3].mean()
    shown = [text for axes in picture.axes for text in (*axes.texts, axes.title)] + picture.texts
    assert min(abs(brightness(text.get_color()) - paper) for text in shown if text.get_text()) > 0.4


def test_a_full_temporary_folder_is_named(monkeypatch, tmp_path):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr(tempfile, "TemporaryDirectory", full)
    with pytest.raises(em.ModelError, match="temporary folder: No space left"):
        em.derive(tip(), "uy(B)").save(tmp_path / "a.pdf")
