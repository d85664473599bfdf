"""Values that change their law: along a member, or with the order of two symbols."""

import pytest
import sympy
from helpers import EI, METHODS, L, P, a, b, cantilever, q, same, x
from sympy import Abs, Heaviside, Max, Min, Piecewise, SingularityFunction, pi, sin, sqrt

import energymethods as em

# Each shape on a length of 1, with the stretches on which it is smooth, written out by hand.
SHAPES = [
    (Abs(x - 0.5), [(0, "1/2", "1/2 - x"), ("1/2", 1, "x - 1/2")]),
    (sqrt(4 * x**2 - 4 * x + 1), [(0, "1/2", "1 - 2*x"), ("1/2", 1, "2*x - 1")]),
    (Abs(sin(2 * pi * x)), [(0, "1/2", "sin(2*pi*x)"), ("1/2", 1, "-sin(2*pi*x)")]),
    (Min(3 * x, 1, 4 - 4 * x), [(0, "1/3", "3*x"), ("1/3", "3/4", "1"), ("3/4", 1, "4 - 4*x")]),
    (sympy.sign(3 * x - 1), [(0, "1/3", "-1"), ("1/3", 1, "1")]),
    (Heaviside(x - 0.3), [("3/10", 1, "1")]),
    (SingularityFunction(x, 0.25, 2), [("1/4", 1, "(x - 1/4)**2")]),
    (Piecewise((1, (x > 0.99) & (x < 0.9901)), (0, True)), [("99/100", "9901/10000", "1")]),
    (Abs(x - 2), [(0, 1, "2 - x")]),
]


def loaded(shape, length=1):
    beam = em.templates.cantilever(length, EI=1)
    beam.add_line_load("AB", qy=-shape)
    return beam


@pytest.mark.parametrize(("shape", "stretches"), SHAPES, ids=[str(s) for s, _ in SHAPES])
def test_a_load_that_changes_its_law(shape, stretches):
    influence = x**2 * (3 - x) / 6
    tip = -sum(
        sympy.integrate(sympy.sympify(law, {"x": x}) * influence, (x, low, high))
        for low, high, law in stretches
    )
    beam = loaded(shape)
    assert same(em.solve(beam)["uy(B)"], tip)
    assert em.fem.solve(beam)["uy(B)"] == pytest.approx(float(tip), rel=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_a_load_with_a_kink(method):
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_line_load("AB", qy="-q*abs(2*x/L - 1)")
    derivation = em.derive(beam, "uy(AB, L/2)", method=method)
    # A uniform load less a triangular one, both from the tables.
    assert derivation.result == -(5 * q / 384 - q / 120) * L**4 / EI
    assert derivation.verify()


@pytest.mark.parametrize(("place", "reaction"), [(0.5, 1.25), (3, 4)])
def test_a_kink_may_lie_beyond_the_member(place, reaction):
    assert same(em.solve(loaded(Abs(x - a), L))["Fy(A)"], sympy.Rational(reaction), L=2, a=place)


@pytest.mark.parametrize("size", [Abs(a - b), Max(a, b), Piecewise((a, a < b), (2 * b, True))])
@pytest.mark.parametrize("values", [{"a": 1, "b": 3}, {"a": 3, "b": 1}])
def test_each_order_of_two_symbols_gets_its_own_value(size, values):
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_load("B", Fy=-size)
    for answer in (em.solve(beam)["uy(B)"], em.derive(beam, "uy(B)").result):
        assert same(answer, -size * L**3 / (3 * EI), **values)


@pytest.mark.parametrize(("order", "tip"), [("a < b", 2), ("b < a", 0.5)])
def test_a_haunch_is_real_in_either_order_and_refused_in_none(order, tip):
    beam = cantilever(EI=a + (b - a) * x**2 / L**2)
    with pytest.raises(em.AssumptionError, match=r'AB.*assume\("b < a"\)'):
        em.solve(beam)["uy(B)"]
    beam.assume(order)
    found = em.as_function(em.solve(beam)["uy(B)"])(a=1, b=tip, L=1, P=1)
    by_quadrature = sympy.Integral(-((1 - x) ** 2) / (1 + (tip - 1) * x**2), (x, 0, 1)).evalf()
    assert found == pytest.approx(float(by_quadrature))


def test_a_power_of_the_coordinate_needs_the_sign_of_its_exponent():
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_line_load("AB", qy="-q*(x/L)^n")
    with pytest.raises(em.AssumptionError, match=r'assume\("n > 0"\)'):
        em.solve(beam)
    beam.assume("n > 0")
    assert same(em.solve(beam)["Fy(A)"], q * L / (em.symbols("n") + 1))


def test_a_stepped_rigidity_needs_a_node_or_finite_elements():
    beam = cantilever(EI=Piecewise((2 * EI, x < L / 100), (EI, True)))
    with pytest.raises(
        em.ModelError, match="changes from one formula to another at x = L/100. Put a node"
    ):
        em.solve(beam)
    tip = em.fem.solve(beam, {L: 1, EI: 1, P: 6})["uy(B)"]
    assert tip == pytest.approx(-(1 + 0.99**3), rel=1e-9)


@pytest.mark.parametrize("shape", [sympy.DiracDelta(x - 0.5), sympy.Function("f")(x, 2 * x)])
@pytest.mark.parametrize("solve", [em.solve, em.fem.solve])
def test_a_load_with_no_values_is_refused(shape, solve):
    with pytest.raises(em.ModelError, match="elementary"):
        solve(loaded(shape))


@pytest.mark.parametrize(("shape", "place"), [(1 / x, "0"), (1 / (2 * x - 1), "0.5")])
def test_a_load_with_a_pole_gives_no_number(shape, place):
    with pytest.raises(em.ModelError, match=f"infinite at x = {place}. "):
        em.fem.solve(loaded(shape))["uy(AB, 0.5)"]
    with pytest.raises(em.ModelError, match="infinite"):
        em.solve(loaded(shape))["Fy(A)"]


def test_extremes_are_those_of_the_case_that_holds():
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_load("B", Fy="-abs(P) - 2*abs(Q)")
    assert same(em.solve(beam).extremes("M").minimum.value, -(P + 2 * em.symbols("Q")) * L)


def test_two_zeros_close_together_are_not_missed():
    with pytest.raises(em.NoClosedFormError, match="changes its sign"):
        em.solve(loaded(Abs(sin(pi * x) + x / 10**9 - 0.9999999)))


def test_extremes_follow_short_waves_or_refuse():
    # V is the load beyond the section: nearly (x cos(n pi x) - 1) / (n pi), for an even n.
    def least_shear(n):
        return em.solve(loaded(x * sin(n * pi * x))).extremes("V").minimum

    assert least_shear(190).at == sympy.Rational(189, 190)
    with pytest.raises(em.TooLargeError, match="waves"):
        least_shear(900)


def test_a_mass_that_changes_its_law():
    beam = em.templates.simple_beam(1, EI=1, mass="1 + abs(2*x - 1)")
    kinetic = 2 * sympy.integrate((2 - 2 * x) * sin(pi * x) ** 2, (x, 0, sympy.S.Half))
    assert same(em.vibration(beam, basis="sine", terms=1).values[0], pi**4 / 2 / kinetic)


def test_a_kink_in_a_functional_of_an_undeclared_variable():
    z = sympy.Symbol("z")
    v = sympy.Function("v")(z)
    energy = sympy.Integral(v.diff(z) ** 2 / 2 - Abs(z) * v, (z, -1, 1))
    string = em.Functional(energy, [v], essential={v.subs(z, -1): 0, v.subs(z, 1): 0})
    assert same(string.minimise()[v], (1 - Abs(z) ** 3) / 6, z=-0.3)
