"""`minimise` says when it has only a stationary point, and `bounds` gives true bounds."""

import pytest
import sympy
from helpers import EI, L, truss, x
from sympy import Integral
from sympy import Rational as R

import energymethods as em

w = sympy.Function("w")(x)
M = sympy.Function("M")(x)


def ends(first, last, field=w):
    return {field.subs(x, 0): first, field.subs(x, 1): last}


@pytest.mark.parametrize(
    ("density", "end"), [((w.diff(x) ** 2 - 1) ** 2, R(4, 5)), (w.diff(x) ** 3, 1)]
)
def test_a_curve_that_a_zigzag_beats_is_only_stationary(density, end):
    with pytest.warns(em.ModelWarning, match="Weierstrass"):
        em.Functional(Integral(density, (x, 0, 1)), [w], ends(0, end)).minimise()


@pytest.mark.parametrize("sign", [1, -1])
def test_a_mixed_principle_has_a_saddle(sign):
    density = M.diff(x) * w.diff(x) - sign * M**2 / 2 - w
    mixed = em.Functional(Integral(density, (x, 0, 1)), [w, M], ends(0, 0) | ends(0, 0, M))
    with pytest.warns(em.ModelWarning, match="saddle"):
        assert mixed.minimise().energy == -sign * R(1, 240)


@pytest.mark.parametrize(
    ("density", "held"),
    [(2 * w.diff(x) ** 2 + w**2, ends(1, 2)), (1 + 4 * x**2 + w.diff(x) ** 2, ends(0, 1))],
)
def test_a_geodesic_whose_quadrature_is_not_found_is_refused(density, held):
    with pytest.raises(em.NoClosedFormError):
        em.Functional(Integral(sympy.sqrt(density), (x, 0, 1)), [w], held).minimise()


def test_bounds_under_a_misfit_are_the_same_from_the_two_functionals():
    bar = truss({"A": (0, 0), "B": (1, 0)}, "AB", "AB", 1 + x)
    bar.add_misfit("AB", 1)
    potential = em.Functional(
        Integral((1 + x) * (w.diff(x) - 1) ** 2 / 2, (x, 0, 1)), [w], ends(0, 0)
    )
    dual = em.Functional(
        Integral(M**2 / (2 * (1 + x)) + M, (x, 0, 1)), [M], constraints=[M.diff(x)]
    )
    for pair in ((potential, dual), (em.potential_energy(bar), em.complementary_energy(bar))):
        found = em.bounds(pair[0], terms=1, complementary=pair[1])
        assert found.lower == 1 / (2 * sympy.log(2))
        assert found.upper == R(13, 18)
    loaded = em.Functional(potential.expression - Integral(w, (x, 0, 1)), [w], ends(0, 0))
    with pytest.raises(em.ModelError, match="do not bound"):
        em.bounds(loaded, terms=1, complementary=dual)


def test_reduced_integration_of_a_term_that_a_rigidity_divides():
    element = em.Functional(Integral(M**2 / (2 * EI), (x, 0, L)), [M])
    assert em.element_matrices(element, "linear", {"EI": 2}).stiffness[0] == L / (3 * EI)
    assert em.element_matrices(element, "linear", {"EI": 1}).stiffness[0] == L / (4 * EI)


@pytest.mark.parametrize("low", [1, -1])
def test_a_sine_series_may_start_anywhere(low):
    string = Integral(w.diff(x) ** 2 / 2 - w, (x, low, low + 2))
    held = {w.subs(x, low): 0, w.subs(x, low + 2): 0}
    series = em.sine_series(em.Functional(string, [w], held))
    assert series.coefficient.subs(series.indices[0], 1) == 16 / sympy.pi**3
