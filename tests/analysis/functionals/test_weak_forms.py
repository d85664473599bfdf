"""Weak forms with further conditions, with two fields, and with no boundary-value problem."""

import math

import pytest
import sympy
from helpers import x
from sympy import Rational as R

import energymethods as em

w = sympy.Function("w")(x)
M = sympy.Function("M")(x)
START, END, MIDDLE = (w.subs(x, at) for at in (0, 1, R(1, 2)))


def string():
    return em.weak_form(w.diff(x, 2) + 1, [w], over=(0, 1), essential={START: 0})


def test_galerkin_adds_its_conditions_to_those_of_the_problem():
    for problem in (string(), string().functional, em.vary(string().functional)):
        assert em.galerkin(problem, terms=2, essential={START: 0, END: 0})[MIDDLE] == R(1, 8)


@pytest.mark.parametrize("argument", ["fields", "tests"])
def test_galerkin_says_which_arguments_a_weak_form_does_not_use(argument):
    with pytest.warns(em.ModelWarning, match=f"{argument} has no effect"):
        em.galerkin(string(), terms=2, **{argument: [M]})


def test_ritz_takes_a_weak_form_that_has_a_functional():
    assert em.ritz(string(), terms=2)[END] == R(1, 2)
    convected = em.weak_form(w.diff(x, 2) + w.diff(x), [w], over=(0, 1), essential={START: 1})
    with pytest.raises(em.ModelError, match="galerkin"):
        em.ritz(convected)


def test_a_flux_that_is_a_given_function_of_the_slope():
    g = sympy.Function("g")
    form = em.weak_form(g(w.diff(x)).diff(x) + 1, [w], over=(0, 1), essential={START: 0})
    v = form.tests[w]
    assert form.weak_form.lhs.function == g(w.diff(x)) * v.diff(x)
    assert form.weak_form.rhs.function == v


BASIS = {M: [x**n for n in range(5)], w: [x**n * (1 - x) for n in (1, 2, 3)]}


def mixed(end):
    equations = [w.diff(x) - M, M.diff(x) + 1 - w]
    return em.weak_form(equations, [M, w], over=(0, 1), essential={START: end, END: end})


@pytest.mark.parametrize("end", [0, 3])
def test_a_mixed_form_keeps_the_values_at_its_ends(end):
    basis = BASIS | {w: [1, x, *BASIS[w]]} if end else BASIS
    exact = 1 + (end - 1) / math.cosh(0.5)
    assert float(em.galerkin(mixed(end), basis)[MIDDLE]) == pytest.approx(exact, abs=1e-5)


def test_bases_that_do_not_match_get_a_warning():
    with pytest.warns(em.ModelWarning, match="too few trial functions"):
        em.galerkin(mixed(0), terms=3)


@pytest.mark.parametrize("kind", ["essential", "natural"])
def test_an_initial_value_problem_is_refused(kind):
    conditions = {"essential": {START: 1}, "natural": {}}
    conditions[kind][w.diff(x).subs(x, 0)] = 0
    with pytest.raises(em.ModelError, match="initial-value problem"):
        em.galerkin(em.weak_form(w.diff(x, 2) + w, [w], over=(0, 1), **conditions))
