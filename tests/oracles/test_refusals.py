"""The judging of refusals: a sound problem that is refused must fail, whatever the message says."""

import random
import time

import pytest
import sympy
from sympy import Min, S

import energymethods as em
from energymethods.errors import TooFewFunctions
from oracles import (
    beam_columns,
    eigenproblems,
    load_paths,
    rounded_structures,
    spectral,
    spectral_judge,
    stated_parts,
    structures,
    trains,
    weak_forms,
)
from oracles.beam_modes import Line, Span
from oracles.functionals_1d import load, square
from oracles.load_paths import Law, e
from oracles.refusals import judge_refusal
from oracles.spectral import Held, Problem, X
from oracles.structure_refusals import (
    judge_either_refusal,
    judge_exact_refusal,
    judge_skipped_questions,
)
from oracles.tally import CUT, LIMIT, NEEDLESS, RIGHT, WRONG, Outcome, main, tally
from oracles.truss_paths import Truss

MECHANISM = em.MechanismError("the structure can move without straining")
NO_GENERAL_TERM = em.ModelError("the waves are not orthogonal, so it has no general term")
VARYING = em.NoClosedFormError("an equation with variable coefficients has no closed form")
PINNED = [Held(0, 0), Held(0, 1)]


def refusing(refusal):
    def refuse(*arguments, **options):
        raise refusal

    return refuse


@pytest.mark.parametrize(
    ("family", "seed", "owner", "names", "refusal"),
    [
        (structures, 2, em, "solve cross_check", MECHANISM),
        (structures, 2, em, "cross_check", em.TooLargeError("too large")),
        (stated_parts, 1, em, "solve", MECHANISM),
        (stated_parts, 1, em, "solve", em.NoClosedFormError("on a foundation")),
        (rounded_structures, 2, em, "solve", MECHANISM),
        (rounded_structures, 2, em.fem, "solve", MECHANISM),
        (beam_columns, 3, em, "buckling_equation", MECHANISM),
        (beam_columns, 3, em.fem, "buckling", MECHANISM),
        (eigenproblems, 2, em, "buckling vibration", TooFewFunctions("Only the zero combination")),
        (trains, 0, em, "solve", MECHANISM),
        (trains, 0, em, "moving_load", em.ModelError("no")),
        (weak_forms, 0, em, "weak_form", em.ModelError("no")),
        (load_paths, 0, em, "solve derive", em.ConvergenceError("no equilibrium")),
    ],
)
def test_refusing_a_sound_problem_fails(monkeypatch, family, seed, owner, names, refusal):
    for name in names.split():
        monkeypatch.setattr(owner, name, refusing(refusal))
    _, failures = tally(family.trial, [seed])
    assert {(each.verdict, each.detail) for each in failures[seed]} == {(NEEDLESS, str(refusal))}


def test_two_sides_must_refuse_for_the_same_cause():
    beam = em.templates.cantilever(1, EI=1)
    beam.supports.clear()
    beam.add_support("A", "pin")
    conflict = em.ModelError("a misfit would stretch, bend or twist AB")
    assert judge_exact_refusal(beam, {}, MECHANISM).verdict == RIGHT
    assert judge_exact_refusal(beam, {}, conflict).verdict == NEEDLESS


def test_a_refusal_by_a_check_that_both_sides_share_is_not_confirmed(monkeypatch):
    refusal = em.ModelError("the model is malformed")
    monkeypatch.setattr(em, "solve", refusing(refusal))
    monkeypatch.setattr(em.fem, "solve", refusing(refusal))
    beam = em.templates.cantilever(1, EI=1)
    assert judge_either_refusal("solve", beam, {}, refusal).verdict == NEEDLESS


@pytest.mark.parametrize(("value", "verdict"), [(1, RIGHT), (0, LIMIT)])
def test_the_rank_test_confirms_only_a_constraint_that_conflicts(value, verdict):
    beam = em.templates.cantilever(1, EI=1)
    beam.add_constraint("uy(A)", value)
    refusal = em.ModelError("it holds only what the supports and the other constraints hold")
    assert judge_exact_refusal(beam, {}, refusal).verdict == verdict


def test_a_question_that_a_cross_check_skips_is_judged():
    class Check:
        values = {}
        reasons = {"rz(B)": "the joint B has no rotation of its own"}

    beam = em.templates.simple_beam(1, EI=1)
    assert [each.verdict for each in judge_skipped_questions(beam, Check)] == [NEEDLESS]
    beam.add_hinge("B")
    assert [each.verdict for each in judge_skipped_questions(beam, Check)] == [RIGHT]


@pytest.mark.parametrize(
    ("order", "terms", "held", "verdict"),
    [
        (1, [square(1, 1)], PINNED, NEEDLESS),
        (2, [square(1, 2)], [Held(0, 0), Held(0, 0, 1)], NEEDLESS),
        (1, [square(1 + X, 1)], PINNED, LIMIT),
        (1, [square(1, 1), square(1, 0, S.Half)], PINNED, LIMIT),
        (2, [square(1, 2)], [*PINNED, Held(0, 0, 1)], LIMIT),
    ],
    ids=["string", "cantilever", "tapered bar", "inner spring", "propped cantilever"],
)
def test_a_series_may_be_refused_only_without_orthogonal_waves(
    monkeypatch, order, terms, held, verdict
):
    monkeypatch.setattr(em, "sine_series", refusing(NO_GENERAL_TERM))
    problem = Problem(order, [(0, 1)], [*terms, load(1)], held)
    assert spectral_judge.series(problem, spectral.Solution(spectral.MINIMUM)).verdict == verdict


@pytest.mark.parametrize(
    ("terms", "verdict"),
    [
        ([square(1, 1), square(4, 0)], NEEDLESS),
        ([square(sympy.Piecewise((1, X < 1.5), (2, True)), 1), square(4, 0)], NEEDLESS),
        ([square(1 + X, 1)], NEEDLESS),
        ([square(X, 1), square(1 / X, 0)], NEEDLESS),
        ([square(X, 1), square(X, 0)], LIMIT),
    ],
    ids=["constant", "stepped", "tapered bar", "Euler", "Bessel"],
)
def test_an_equation_may_be_refused_only_if_the_manual_does_not_list_it(
    monkeypatch, terms, verdict
):
    monkeypatch.setattr(em, "vary", refusing(VARYING))
    problem = Problem(1, [(1, 2)], [*terms, load(1)], [Held(0, 1)])
    solution = spectral.Solution(spectral.MINIMUM)
    assert spectral_judge.exact(problem, solution, minimum=False).verdict == verdict


@pytest.mark.parametrize(
    ("shape", "method", "verdict"),
    [
        (Min(e, 1), "unit_load", LIMIT),
        (Min(e, 1), "castigliano1", NEEDLESS),
        (e**3, "unit_load", NEEDLESS),
    ],
)
def test_only_a_law_with_a_plateau_may_lack_an_inverse(shape, method, verdict):
    bar = Truss({"A": (0, 0), "B": (2, 0)}, [("B", 0)], [("A", "B", Law(S.One, shape))])
    grounds = load_paths.law_grounds(bar, method, in_symbols=False)
    refusal = em.NoClosedFormError("the law has no inverse in closed form")
    assert judge_refusal(method, refusal, grounds).verdict == verdict


@pytest.mark.parametrize(("stiffness", "verdict"), [(0.01, RIGHT), (10, NEEDLESS)])
def test_only_a_path_that_snaps_back_may_lack_a_relation(stiffness, verdict):
    numbers = [4, 4, 3, 1, 0, stiffness]
    loaded = ("D", 1)
    grounds = load_paths.path_grounds({"series"}, numbers, "shallow", loaded, loaded, False)
    refusal = em.NoClosedFormError("The load cannot be written as a function of uy(D)")
    assert judge_refusal("relation", refusal, grounds).verdict == verdict


def test_the_count_of_free_ritz_coefficients():
    clamped = Line([Span(1), Span(1)], {(0, 0), (0, 1), (2, 0), (2, 1)})
    assert [eigenproblems.free_coefficients(clamped, terms) for terms in (1, 2)] == [0, 2]


def test_a_beam_with_no_second_support_is_a_mechanism():
    beam = trains.Beam(random.Random(0))
    assert not beam.is_mechanism()
    beam.held = [0]
    beam.springs = {}
    assert beam.is_mechanism()


@pytest.mark.parametrize(("normal", "swings"), [((3, 4), True), ((0, 1), False)])
def test_an_inclined_bar_swings_if_its_roller_holds_it_only_along_its_axis(normal, swings):
    bar = em.Structure()
    bar.add_node("A", 0, 0)
    bar.add_node("B", 3, 4)
    bar.add_bar("A", "B", EA=1)
    bar.add_support("A", "pin")
    bar.add_support("B", "roller", normal=normal)
    assert rounded_structures.is_inclined_truss_mechanism(bar) == swings


def test_a_seed_that_is_cut_short_is_counted_apart_and_keeps_its_failures():
    def trial(seed):
        yield Outcome(WRONG, "before the limit")
        if seed == 0:
            time.sleep(30)
        yield Outcome(RIGHT, "at the end")

    counts, failures = tally(trial, [0, 1], seconds=0.2)
    assert sorted(verdict for verdict, _ in counts.elements()) == [CUT, RIGHT, WRONG, WRONG]
    assert list(failures) == [0, 1]


def test_the_command_fails_on_a_needless_refusal(monkeypatch, capsys):
    assert main(["trains", "0", "1", "--seconds", "60"]) == 0
    monkeypatch.setattr(em, "solve", refusing(MECHANISM))
    assert main(["trains", "0", "1"]) == 1
    assert "seed 0, needless refusal: solve: MechanismError" in capsys.readouterr().out
