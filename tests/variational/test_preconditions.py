"""Functionals: minima that exist, bases that can converge, and singular ends."""

import math

import pytest
import sympy
from helpers import EA, EI, L, P, at, frame, k, q, same, x
from pytest import approx
from sympy import Function, Integral, Piecewise, cos, cosh, log, pi, sin, sinh

import energymethods as em

R = sympy.Rational
y = sympy.Symbol("y", real=True)
w, u = Function("w")(x), Function("u")(x, y)
slope, curvature = w.diff(x), w.diff(x, 2)
PINNED = {w.subs(x, 0): 0, w.subs(x, 1): 0}
RIM = {w.subs(x, 1): 0, slope.subs(x, 1): 0}
SQUARE = (x, 0, 1), (y, 0, 1)


def on_the_unit_line(density, essential, points=0):
    return em.Functional(Integral(density, (x, 0, 1)) + points, [w], essential)


def unit_beam(**supports):
    beam = frame({"A": (0, 0), "B": (1, 0)}, "AB", supports, EI=1)
    beam.add_line_load("AB", qy=-1)
    return beam


def test_sines_from_math():
    basis = [sin(n * math.pi * x) for n in (1, 3)]
    found = em.ritz(unit_beam(A="pin", B="roller"), basis)
    assert float(found["uy(AB, 1/2)"]) == approx(-0.0130172642)


def test_modes_from_a_table():
    def mode(b):
        share = (math.cosh(b) - math.cos(b)) / (math.sinh(b) - math.sin(b))
        return cosh(b * x) - cos(b * x) - share * (sinh(b * x) - sin(b * x))

    with pytest.warns(em.ModelWarning, match="misses the support.*by 1e-08"):
        found = em.ritz(
            unit_beam(A="fixed", B="fixed"), list(map(mode, (4.73004074, 7.85320462, 10.99560784)))
        )
    assert float(at(found["uy(AB, 1/2)"], {})) == approx(-2.601097e-3, rel=1e-6)


def test_an_end_that_was_computed_twice():
    bar = Integral(slope**2 / 2, (x, 0, math.sqrt(2))) - w.subs(x, 2 / math.sqrt(2))
    found = em.Functional(bar, [w], {w.subs(x, 0): 0}).minimise()
    assert found[w] == x


def test_a_variable_that_a_field_lacks_is_integrated_out():
    p = (1 - y**2) * w
    energy = Integral((p.diff(x) ** 2 + p.diff(y) ** 2) / 2 - 2 * p, (x, -1, 1), (y, -1, 1))
    found = em.Functional(energy, [w], {w.subs(x, -1): 0, w.subs(x, 1): 0}).minimise()
    assert same(found[w.subs(x, 0)], 1 - 1 / cosh(sympy.sqrt(R(5, 2))))
    assert found.derivation.verify()


def test_a_natural_condition_given_as_essential():
    energy = on_the_unit_line(
        slope**2 / 2 - w**2 / 2 + x**2 * w, {w.subs(x, 0): 0, slope.subs(x, 1): 1}
    )
    with pytest.warns(em.ModelWarning, match="natural condition, put it in the functional"):
        em.ritz(energy)
    with pytest.raises(em.ModelError, match="put it in the functional"):
        energy.minimise()


def test_a_natural_condition_that_the_solution_meets_may_be_imposed():
    moments = {curvature.subs(x, 0): 0, curvature.subs(x, 1): 0}
    found = em.ritz(on_the_unit_line(curvature**2 / 2 - w, PINNED | moments), terms=1)
    assert found[w.subs(x, R(1, 2))] == R(5, 384)


def test_a_point_load_on_a_membrane():
    edges = {u.subs(v, end): 0 for v in (x, y) for end in (0, 1)}
    energy = em.energies.laplace(u, over=[(0, 1), (0, 1)]) - u.subs({x: R(1, 2), y: R(1, 2)})
    with pytest.warns(em.ModelWarning, match="infinite displacement"):
        em.ritz(em.Functional(energy, [u], edges), terms=1)


def test_each_equation_comes_with_its_region():
    modulus, flux = Piecewise((1, x < R(1, 2)), (2, True)), Integral(u.subs(x, 1), (y, 0, R(1, 2)))
    energy = Integral(modulus * (u.diff(x) ** 2 + u.diff(y) ** 2) / 2 - u, *SQUARE) - flux
    variation = em.vary(em.Functional(energy, [u], {u.subs(x, 0): 0}))
    (equation,) = variation.equations
    for place, size in ((R(1, 4), 1), (R(3, 4), 2)):
        sides = (side.subs(u, x**2).doit().subs({x: place, y: R(1, 3)}) for side in equation.args)
        assert list(sides) == [2 * size, -1]
    (edge,) = (c for c in variation.natural_conditions if c.has(u.diff(x).subs(x, 1)))
    assert [edge.rhs.subs(y, place) for place in (R(1, 4), R(3, 4))] == [1, 0]
    assert "where" in repr(variation) and variation.derivation.verify()


def test_stretches_in_one_variable_have_their_regions():
    variation = em.vary(on_the_unit_line(slope**2 / 2 - Piecewise((w, x < R(1, 2)), (0, True)), {}))
    assert [variation.regions[each] for each in variation.equations] == [x < R(1, 2), x > R(1, 2)]


def test_sines_that_vanish_at_a_free_end_are_refused():
    beam = frame({"A": (0, 0), "B": (1, 0)}, "AB", {"A": "pin"}, EI=1)
    beam.add_foundation("AB", ky=1)
    beam.add_load("B", Fy=-1)
    with pytest.raises(em.ModelError, match="can represent every shape"):
        em.sine_series(beam)


def test_a_series_on_a_square_with_two_free_edges():
    energy = em.energies.laplace(u, source=1, over=[(0, 1), (0, 1)])
    series = em.sine_series(em.Functional(energy, [u], {u.subs(x, 0): 0, u.subs(x, 1): 0}))
    term, (m, n) = (series.coefficient * series.shape).subs({x: 0.5, y: 0.5}), series.indices
    total = sum(term.subs({m: i, n: j}) for i in range(1, 40) for j in (1, 2, 3))
    assert float(total) == approx(1 / 8, rel=1e-4) and series.derivation.verify()


@pytest.mark.parametrize("extra", [u.diff(x) * u.diff(y) / 2, cos(2 * pi * x) * u.diff(x) ** 2 / 4])
def test_waves_that_are_coupled_in_pairs_only(extra):
    energy = Integral((u.diff(x) ** 2 + u.diff(y) ** 2) / 2 + extra - u, *SQUARE)
    edges = {u.subs(v, end): 0 for v in (x, y) for end in (0, 1)}
    with pytest.raises(em.ModelError, match="not orthogonal"):
        em.sine_series(em.Functional(energy, [u], edges))


def disc(pressure=1, points=0):
    return on_the_unit_line(((curvature + slope / x) ** 2 / 2 - pressure * w) * x, RIM, points)


def test_a_trial_function_with_infinite_energy_is_not_admissible():
    found = em.ritz(disc(), "polynomial", 3)
    assert found[w.subs(x, 0)] == R(1, 64) and found.derivation.verify()
    assert em.ritz(disc(), [(1 - x) ** 2, x * (1 - x) ** 2, x**2 * (1 - x) ** 2])[w] == found[w]


def test_a_trial_function_that_is_a_limit_at_the_centre():
    loaded = disc(0, -w.subs(x, 0))
    found = em.ritz(loaded, [1 - x**2 + 2 * x**2 * log(x)])
    assert found[w.subs(x, 0)] == R(1, 8) == loaded.minimise()[w.subs(x, 0)]


@pytest.mark.parametrize(
    ("energy", "known"),
    [
        (on_the_unit_line(x * (slope**2 / 2 - w), {w.subs(x, 1): 0}), (1 - x**2) / 4),
        (on_the_unit_line(x**2 * (slope**2 / 2 - w), {w.subs(x, 1): 0}), (1 - x**2) / 6),
        (disc(), (1 - x**2) ** 2 / 64),
    ],
)
def test_at_a_singular_end_the_field_is_bounded(energy, known):
    found = energy.minimise()
    assert same(found[w], known) and found.derivation.verify()


def test_an_exponent_that_is_a_symbol():
    n = em.symbols("n")
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_load("B", Fy=-P)
    beam.assume(n > 2)
    known = -P * L**3 * (2 * n - 3) / (EI * n**2 * (n - 1) ** 2)
    assert same(em.ritz(beam, [x**n])["uy(B)"], known, n=2.5)


def column(load, assume=()):
    density = EI * curvature**2 / 2 - load * slope**2 / 2 - q * w
    ends = {w.subs(x, 0): 0, w.subs(x, L): 0}
    return em.Functional(Integral(density, (x, 0, L)), [w], ends, assume)


@pytest.mark.parametrize("load", [20, 10, R(987, 100)])
def test_a_saddle_is_no_minimum(load):
    energy = on_the_unit_line(curvature**2 / 2 - load * slope**2 / 2 - w, PINNED)
    with pytest.raises(em.ModelError, match=r"no minimum.*vary\(...\).solve\(\)"):
        energy.minimise()
    with pytest.warns(em.ModelWarning, match="no minimum"):
        assert "is a minimum" not in str(em.ritz(energy, terms=1).derivation)
    rate = math.sqrt(load)
    known = (1 / math.cos(rate / 2) - 1) / load**2 - 1 / (8 * load)
    assert float(em.vary(energy).solve()[w.subs(x, R(1, 2))]) == approx(float(known))


def test_just_below_the_critical_load_there_is_one():
    energy = on_the_unit_line(curvature**2 / 2 - R(9869, 1000) * slope**2 / 2 - w, PINNED)
    assert energy.minimise().energy.evalf() < em.ritz(energy, terms=1).energy


def test_a_mode_of_many_waves_is_found():
    # On a stiff foundation the critical load is about 2 sqrt(k), in twenty half waves.
    density = curvature**2 / 2 + (20 * 3) ** 4 * w**2 / 2 - R(21, 10) * 60**2 * slope**2 / 2 - w
    with pytest.raises(em.ModelError, match="no minimum"):
        on_the_unit_line(density, PINNED).minimise()


def test_symbols_that_leave_it_open_get_their_condition():
    with pytest.warns(em.ModelWarning, match=r"minimum if L\*\*2\*P/EI < 9.8696"):
        assert "is a minimum if" in " ".join(str(column(P).minimise().derivation).split())
    assert column(P, assume=pi**2 * EI / L**2 > P).minimise()
    with pytest.raises(em.ModelError, match="no minimum"):
        column(P, assume=P > 10 * EI / L**2).minimise()


def test_a_function_of_a_few_unknowns():
    tilt = sympy.Symbol("phi")
    with pytest.warns(em.ModelWarning, match=r"minimum if L\*P < k"):
        em.Functional((k - P * L) * tilt**2 / 2 - q * tilt, [tilt]).minimise()


def test_a_list_that_starts_afresh_on_each_member():
    beam = frame({"A": (0, 0), "B": (R(1, 2), 0), "C": (1, 0)}, "AB BC", {"A": "fixed"}, EI=1)
    beam.add_load("C", Fy=-1)
    with pytest.warns(em.ModelWarning, match="starts afresh on each member"):
        em.ritz(beam, basis=[x**2, x**3])
    assert em.ritz(beam, basis=[1, x, x**2, x**3])["uy(C)"] == R(-1, 3)


def test_a_condition_on_an_integral():
    energy = on_the_unit_line(slope**2 / 2, PINNED | {Integral(w, (x, 0, 1)): 1})
    for found in (energy.minimise(), em.ritz(energy), em.ritz(energy, multipliers=True)):
        assert same(found[w], 6 * x * (1 - x)) and found.derivation.verify()
        assert found.multipliers[Integral(w, (x, 0, 1))] == 12


def test_a_table_starts_at_the_first_size_that_is_admissible():
    portal = em.templates.portal(L, L, EI=EI)
    portal.add_load("B", Fx=P)
    table = em.convergence(portal, "ux(B)")
    assert table.rows[0].terms > 1 and table.rows[-1].value == table.exact


def test_a_given_function_with_a_mixed_derivative():
    g = Function("g")(x, y)
    variation = em.vary(em.Functional(Integral(u.diff(x) * g.diff(y), *SQUARE), [u]))
    (equation,) = variation.equations
    assert equation.lhs - equation.rhs in (g.diff(x, y), -g.diff(x, y))
    assert variation.derivation.verify()


def test_a_cone_by_its_differential_equation():
    bar = em.energies.bar(w, EA=EA * (1 - x / L) ** 2, q=q * (1 - x / L) ** 2, over=(0, L))
    assert em.Functional(bar, [w], {w.subs(x, 0): 0}).minimise()[w.subs(x, L)] == q * L**2 / (
        6 * EA
    )
