"""An equation that is singular inside its domain, or has several solutions at an end."""

import pytest
import sympy
from helpers import EA, L, P, a, x

import energymethods as em

w = sympy.Function("w")(x)
slope = w.diff(x)


def pulled_bar(rigidity):
    energy = sympy.Integral(rigidity * slope**2 / 2, (x, 0, L)) - P * w.subs(x, L)
    return em.Functional(energy, [w], {w.subs(x, 0): 0})


def test_a_rigidity_that_vanishes_inside_is_refused():
    with pytest.raises(em.NoClosedFormError, match="singular at x = L/2"):
        pulled_bar(EA * (1 - 2 * x / L) ** 2).minimise()


def test_a_rigidity_that_may_vanish_inside_gets_a_warning():
    with pytest.warns(em.ModelWarning, match="never zero inside"):
        em.vary(pulled_bar(EA * (1 - x / a) ** 2)).solve()


def test_finite_energy_picks_among_eulers_solutions():
    density = x**2 * slope**2 / 2 - sympy.Rational(3, 32) * w**2 - w
    energy = em.Functional(sympy.Integral(density, (x, 0, 1)), [w], {w.subs(x, 1): 0})
    # The exponents are -1/4 and -3/4, and only the first has finite energy.
    assert em.vary(energy).solve()[w.subs(x, sympy.Rational(1, 16))] == sympy.Rational(16, 3)


def test_fields_of_infinite_energy_are_no_minimum():
    energy = sympy.Integral(x * slope**2 / 2, (x, 0, 1)) - w.subs(x, 0)
    with pytest.warns(em.ModelWarning, match="energy is infinite"):
        em.Functional(energy, [w], {w.subs(x, 1): 0}).minimise()
