"""The spectral oracle against closed forms, and its judge against spoiled answers."""

import warnings

import pytest
from sympy import Piecewise, Rational, S, Symbol, cos, cosh, log, pi, sin, sqrt

import energymethods as em

from . import spectral
from . import spectral_judge as judge
from .functionals_1d import load, square
from .spectral import MINIMUM, NO_ANSWER, SADDLE, UNSURE, Held, Problem, Term, X, Y
from .tally import NEEDLESS, RIGHT, WRONG

PINNED = [Held(0, 0), Held(0, 1)]
CLAMPED_AT_1 = [Held(0, 1), Held(0, 1, 1)]
MEMBRANE = [Term((S.Half, 1), (d, d)) for d in [(1, 0), (0, 1)]]
PLATE = [Term((S.Half, 1), (d, d)) for d in [(2, 0), (0, 2), (1, 1), (1, 1)]]


def line(order, terms, held, **more):
    return Problem(order, [(0, 1)], terms, held, **more)


def string(softening=0):
    soft = square(-softening, 0)._replace(softens=True)
    return line(1, [square(1, 1), load(1), soft], PINNED)


def pressure(x=1, y=1):
    return Term((-x, y), ((0, 0),))


CLOSED_FORMS = {
    "cantilever": (
        line(2, [square(1, 2), load(1, 0, 0)], CLAMPED_AT_1),
        (2 - 3 * X + X**3) / 6,
    ),
    "stepped bar": (
        line(1, [square(Piecewise((1, X < 0.5), (2, True)), 1), load(1, 0, 1)], [Held(0, 0, 0, 3)]),
        3 + Piecewise((X, X < 0.5), (X / 2 + Rational(1, 4), True)),
    ),
    "spring": (line(1, [square(1, 1), square(2, 0, 0), load(1, 0, 1)], []), X + S.Half),
    "saddle": (string(16), (cos(4 * X - 2) / cos(2) - 1) / 16),
    "given area": (line(1, [square(1, 1)], [*PINNED, Held(0, (0, 1), 0, 1)]), 6 * X * (1 - X)),
    "pointed cantilever": (
        line(2, [square(X * sqrt(X), 2), load(1, 0, 0)], CLAMPED_AT_1, singular=[0]),
        (4 * X * sqrt(X) - 6 * X + 2) / 3,
    ),
    "disc under a central load": (
        line(
            2,
            [square(X, 2), square(1 / X, 1), load(1, 0, 0)],
            [*CLAMPED_AT_1, Held(0, 0, 1)],
            singular=[0],
        ),
        (1 - X**2 + 2 * X**2 * log(X)) / 8,
    ),
    "harmonic edges": (
        Problem(
            1,
            [(0, 1), (0, 2)],
            MEMBRANE,
            [Held(0, 0), Held(0, 1, 0, Y), Held(1, 0), Held(1, 2, 0, 2 * X)],
        ),
        X * Y,
    ),
    "Navier": (
        Problem(
            2,
            [(0, 1)] * 2,
            [*PLATE, pressure(sin(pi * X), sin(pi * Y))],
            [*PINNED, Held(1, 0), Held(1, 1)],
        ),
        sin(pi * X) * sin(pi * Y) / (4 * pi**4),
    ),
    "Kantorovich": (
        Problem(
            1,
            [(-1, 1)] * 2,
            [*MEMBRANE, pressure(2)],
            [Held(0, -1), Held(0, 1)],
            shapes={1: 1 - Y**2},
        ),
        (1 - Y**2) * (1 - cosh(sqrt(10) * X / 2) / cosh(sqrt(10) / 2)),
    ),
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name):
    problem, field = CLOSED_FORMS[name]
    solution = spectral.solve(problem)
    assert spectral.distance(solution.values, spectral.evaluate(problem, field)) < 1e-7


def test_the_nature_of_a_problem():
    assert spectral.first_critical(string(1)) == pytest.approx(float(pi**2))
    assert [spectral.solve(string(k)).state for k in (9, 10, 11)] == [MINIMUM, UNSURE, SADDLE]
    assert spectral.solve(line(2, [square(1, 2), load(1)], [Held(0, 0)])).state == NO_ANSWER
    assert spectral.solve(line(1, [square(1, 1), load(2 * X - 1)], [])).state == UNSURE


def test_a_spoiled_exact_answer_is_wrong():
    problem, field, energy = string(), X * (1 - X) / 2, Rational(-1, 24)
    solution = spectral.solve(problem)
    assert judge.check_exact(problem, solution, field, energy)[0] == RIGHT
    for factor in 1.00001, Symbol("a"), 1 + sqrt(-1), S.NaN:
        assert judge.check_exact(problem, solution, factor * field, energy)[0] == WRONG
        assert judge.check_exact(problem, solution, field, factor * energy)[0] == WRONG


def test_a_spoiled_ritz_estimate_is_wrong():
    problem, wave = string(), sin(pi * X)
    solution = spectral.solve(problem)

    def verdict(size, shift=0, polynomials=None):
        energy = size**2 * pi**2 / 4 - 2 * size / pi - shift
        return judge.check_ritz(problem, solution, size * wave + shift, energy, [wave], polynomials)

    best = 4 / pi**3
    assert verdict(best)[0] == RIGHT
    assert verdict(1.01 * best) == (WRONG, "not the best in its basis")
    assert verdict(best, shift=1e-4) == (WRONG, "misses a condition")
    assert verdict(best, shift=1) == (WRONG, "energy below the minimum")
    assert verdict(best, polynomials=1) == (WRONG, "differs from the same polynomials")


def test_a_spoiled_series_is_wrong():
    problem, n = string(), Symbol("n")
    solution, term = spectral.solve(problem), 2 * (1 - (-1) ** n) * sin(n * pi * X) / (n * pi) ** 3
    assert judge.check_series(problem, solution, term, [n])[0] == RIGHT
    assert judge.check_series(problem, solution, 1.001 * term, [n])[0] == WRONG


def test_a_refusal_is_right_only_where_there_is_no_answer():
    def refuse():
        raise em.ModelError("no")

    def verdicts(call):
        return [
            judge.judge("call", string(), call, lambda _: (RIGHT, ""), lacks).verdict
            for lacks in (None, "no minimum")
        ]

    assert verdicts(lambda: 1) == [RIGHT, WRONG]
    assert verdicts(refuse) == [NEEDLESS, RIGHT]
    assert verdicts(lambda: warnings.warn("hm", em.ModelWarning, stacklevel=1)) == [NEEDLESS, RIGHT]
    assert verdicts(lambda: 1 / 0) == [WRONG, WRONG]
