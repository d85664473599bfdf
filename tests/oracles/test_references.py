"""The oracles' own solvers against closed forms, and their judging against spoiled answers."""

import random
from functools import partial
from math import cos, cosh, pi, sqrt

import numpy as np
import pytest
import sympy
from scipy.optimize import brentq
from scipy.special import iv, jv
from sympy import Rational as R

import energymethods as em
from oracles import eigenproblems, load_paths, rounded_structures
from oracles.beam_modes import Line, Span, eigenvalues, x
from oracles.load_paths import Law, N, e
from oracles.outcomes import judge
from oracles.tally import NEEDLESS, RIGHT, WRONG
from oracles.truss_paths import Truss, Unsure, collapse_factor, least_energy, trace

FIXED, PINS = {(0, 0), (0, 1)}, {(0, 0), (1, 0)}
CANTILEVER = brentq(lambda b: cos(b) * cosh(b) + 1, 1, 3) ** 4
HEAVY_COLUMN = (1.5 * brentq(lambda z: jv(-1 / 3, z), 1, 3)) ** 2
WEDGE = (brentq(lambda z: jv(1, z) * iv(2, z) + iv(1, z) * jv(2, z), 3, 6) / 2) ** 4
HALVES = [Span(R(1, 2), mass=1), Span(R(1, 2), mass=1, breaks=(R(1, 5),))]


@pytest.mark.parametrize(
    ("line", "problem", "lowest"),
    [
        (Line([Span(2)], PINS, forces={1: -1}), "buckling", [pi**2 / 4, pi**2, 9 * pi**2 / 4]),
        (Line([Span(1)], {(0, 0)}, {(1, 0): 9.9}, forces={1: -1}), "buckling", [pi**2, 9.9]),
        (Line([Span(1, foundation=5)], PINS, forces={1: -1}), "buckling", [pi**2 + 5 / pi**2]),
        (Line([Span(R(1, 2), qx=-1)] * 2, FIXED), "buckling", [HEAVY_COLUMN]),
        (Line(HALVES, FIXED), "vibration", [CANTILEVER]),
        (Line([Span(1, EI=(1 - x) ** 3, mass=1 - x)], FIXED), "vibration", [WEDGE]),
        (Line([Span(1)], {(0, 0)}, {(0, 1): 2}, {1: 3}), "vibration", [1 / (3 * (1 / 3 + 1 / 2))]),
    ],
)
def test_eigenvalues(line, problem, lowest):
    assert eigenvalues(line, problem)[: len(lowest)] == pytest.approx(lowest, rel=1e-8)


def test_no_eigenvalue_for_a_mechanism_or_a_tie():
    assert not len(eigenvalues(Line([Span(1, mass=1)], {(0, 0)}), "vibration"))
    assert not len(eigenvalues(Line([Span(1)], PINS, forces={1: 1}), "buckling"))


@pytest.mark.parametrize("problem", ["buckling", "vibration"])
@pytest.mark.parametrize("seed", range(3))
def test_a_near_tie_is_near(problem, seed):
    first, second, _ = eigenvalues(eigenproblems.near_tie(random.Random(seed), problem), problem)
    assert 0.0009 < second / first - 1 < 0.021


@pytest.mark.parametrize(
    ("kinematics", "drop", "load"),
    [  # half span 4, rise 3, EA = 1
        ("shallow", 3 - sqrt(3), 3 * sqrt(3) / 32),
        ("moderate", (3 - sqrt(3)) * 25 / 16, 3 * sqrt(3) / 40),
        ("exact", 3 - sqrt(80 ** (2 / 3) - 16), 2 * (1 - 0.8 ** (2 / 3)) ** 1.5),
    ],
)
def test_limit_points_under_a_spring_that_snaps_back(kinematics, drop, load):
    truss = load_paths.arch({"series"}, 4, 4, 3, 1, 0, 0.01)
    stops = -np.linspace(0.2, 9, 30)
    _, (first, second) = trace(truss, kinematics, truss.vector({("D", 1): -1}), ("B", 1), stops)
    assert first == pytest.approx([0, -drop, -drop - 100 * load, load], abs=1e-7)
    assert second[-1] == pytest.approx(-load)


def bar(shape):
    return Truss({"A": (0, 0), "B": (2, 0)}, [("B", 0)], [("A", "B", Law(R(1), shape))])


@pytest.mark.parametrize(
    ("shape", "load", "strain"),
    [
        (e**2, -4, -2),
        (N**3, -2, -8),
        (e / (1 + e), -0.75, -3),
        (sympy.Max(e, 3 * e - 1), -2, -1),
        (sympy.Piecewise((e, e >= 0), (3 * e, True)), -1, -1 / 3),
    ],
)
def test_least_energy(shape, load, strain):
    assert least_energy(bar(shape), np.array([load])) == pytest.approx([2 * strain])


def test_collapse():
    assert collapse_factor(bar(sympy.tanh(e)), np.array([-4.0])) == pytest.approx(1 / 4)
    with pytest.raises(Unsure):
        least_energy(bar(sympy.Min(e, 1)), np.array([1.0]))


w, F = sympy.symbols("w F")
ONE, SCALE = np.array([1.0]), np.ones(2)
BOUNDS = partial(eigenproblems.check_bounds, wanted=ONE, is_close=True)
LIMITS = partial(load_paths.check_limit_points, wanted=[(1, 2), (3, -2)], scale=SCALE)
RELATION = partial(load_paths.check_relation, states=[(0, 0), (2, 8)], scale=SCALE)
TURNED = partial(
    rounded_structures.check_answers,
    wanted={("ux", "A"): 1000.0, ("rz", "A"): 1.0, ("Fx", "A"): 2.0},
    scale=1000,
    tolerance=1e-7,
)


@pytest.mark.parametrize(
    ("check", "good", "spoiled"),
    [
        (partial(eigenproblems.check_values, wanted=ONE), [1], [[1.0001], [], [w], [sympy.nan]]),
        (BOUNDS, [1.001], [[0.9999], [1.1], [], [1, 2], [1 + sympy.I]]),
        (LIMITS, [(3, -2), (1, 2)], [[(1, 2)], [(1, 2), (3, 2)], [(1, 2), (3, -2), (4, 0)]]),
        (RELATION, F - w**3, [F - 1.0001 * w**3, F - w**3 + x, F - sympy.I * w**3, F + 0 * w]),
        (partial(load_paths.check_number, wanted=2, scale=2), 2 * F, [2.001, 2 * w]),
        (load_paths.check_no_number, sympy.sqrt(-F), [F, w]),
        (TURNED, [1000, 1, 2], [[1000, 1.00001, 2], [1000, 1, 2.00001]]),
    ],
)
def test_a_spoiled_answer_is_wrong(check, good, spoiled):
    assert judge("call", lambda: good, check).verdict == RIGHT
    for answer in spoiled:
        assert judge("call", lambda answer=answer: answer, check).verdict == WRONG


def test_a_refusal_is_right_only_where_there_is_no_answer():
    def refuse():
        raise em.EnergyMethodsError("no")

    assert judge("call", refuse, None).verdict == RIGHT
    assert judge("call", refuse, BOUNDS).verdict == NEEDLESS
    assert judge("call", lambda: 1, None).verdict == WRONG
    assert judge("call", lambda: 1 / 0, None).verdict == WRONG
