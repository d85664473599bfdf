"""Eigenvalues of functionals and of structures; lines of members; domains; nonlinear Ritz."""

import math
import pickle

import pytest
import sympy
from helpers import EA, EI, L, P, a, frame, k, m, q, same, x
from scipy.optimize import brentq
from scipy.special import ellipk
from sympy import Integral, cos, exp, oo, pi, sin

import energymethods as em

y, z = em.symbols("y z")
w, u = (sympy.Function(name)(x) for name in "wu")
PINNED = {w.subs(x, 0): 0, w.subs(x, L): 0}


def along_x(density, held=PINNED, fields=w):
    return em.Functional(Integral(density, (x, 0, L)), fields, held)


def test_two_coupled_fields_with_a_linear_parameter():
    held = PINNED | {u.subs(x, 0): 0, u.subs(x, L): 0}
    density = EI * w.diff(x, 2) ** 2 / 2 + k * u.diff(x) ** 2 / 2 + P * u * w.diff(x, 2)
    found = em.eigenvalues(along_x(density, held, [w, u]), "P", "sine", 2)
    assert found.values == tuple(n * pi * sympy.sqrt(EI * k) / L for n in (1, 2))
    assert pickle.loads(pickle.dumps(found)).values == found.values


def test_three_variables_and_repeated_values():
    p = sympy.Function("p")(x, y, z)
    density = sum(p.diff(v) ** 2 for v in (x, y, z)) - k**2 * p**2
    faces = {p.subs(v, end): 0 for v in (x, y, z) for end in (0, 1)}
    room = em.Functional(Integral(density, (x, 0, 1), (y, 0, 1), (z, 0, 1)), p, faces)
    found = em.eigenvalues(room, k, "sine", 2)
    assert found.values[:4] == (sympy.sqrt(3) * pi, *[sympy.sqrt(6) * pi] * 3)
    assert len({mode[p] for mode in found.modes}) == 8


def test_the_sign_of_the_whole_and_the_loads_play_no_part():
    found = em.eigenvalues(along_x(m * w**2 - EA * w.diff(x) ** 2 + q * w), m, "sine", 1)
    assert found.values == (pi**2 * EA / L**2,) and found.is_upper_bound


@pytest.mark.parametrize(
    ("density", "why"),
    [
        (w.diff(x) ** 2 + P * w**2, "only stiffens"),
        (w.diff(x) ** 2 - 50 * w**2 / L**2 - P * w**2, "already unstable"),
        (w.diff(x) ** 2 - P**3 * w**2, "first or second power"),
        (w.diff(x) ** 2 - P * w**4, "not quadratic"),
        (w.diff(x) ** 2 - P * w, "does not multiply any term"),
        (w.diff(x) ** 2 - P * w**2 + P**2 * w**2, "need not be real"),
    ],
)
def test_refusals(density, why):
    with pytest.raises(em.ModelError, match=why):
        em.eigenvalues(along_x(density), P)


def test_rigid_motions_are_left_out_and_a_basis_without_them_is_no_bound():
    rod = along_x(w.diff(x) ** 2 - m * w**2, {})
    assert em.eigenvalues(rod, m, "sine", 2).values == (pi**2 / L**2,)
    with pytest.warns(em.ModelWarning) as given:
        assert not em.eigenvalues(rod, m, [x]).is_upper_bound
    assert any("without storing energy" in str(each.message) for each in given)
    with pytest.warns(em.ModelWarning, match="buckles at P = 0"):
        em.eigenvalues(along_x(w.diff(x, 2) ** 2 - P * w.diff(x) ** 2, {w.subs(x, 0): 0}), P)


def test_a_free_ring_drops_the_motions_that_polynomials_only_come_near():
    ring = em.Structure(free=True)
    ring.add_node("A", 1, 0)
    ring.add_arc("A", "A", center=(0, 0), EI=1, mass=1)
    assert em.fem.vibration(ring, count=2) == pytest.approx((36 / 5,) * 2, rel=1e-6)  # Hoppe's
    assert 36 / 5 <= em.vibration(ring, terms=8).values[0] < 7.5


def test_two_discs_on_a_free_shaft():
    shaft = em.Structure(free=True)
    for name, place in (("A", 0), ("B", L)):
        shaft.add_node(name, place)
        shaft.add_mass(name, 0, rotary=m if place else 2 * m)
    shaft.add_shaft("A", "B", GJ=k)
    assert em.vibration(shaft).values == (3 * k / (2 * L * m),)
    assert em.fem.vibration(shaft, {L: 1, m: 1, k: 2}) == pytest.approx((3,))


def test_a_large_frame_agrees_with_the_same_one_solved_whole(monkeypatch):
    grid = em.Structure()
    for j in range(7):
        for i in range(7):
            grid.add_node(f"N{i}x{j}", 4 * i, 3 * j)
            if not j:
                grid.add_support(f"N{i}x0", "fixed")
                continue
            grid.add_beam(f"N{i}x{j - 1}", f"N{i}x{j}", EI=9, GAs=400, mass=1)
            grid.add_load(f"N{i}x{j}", Fx=0.3, Fy=-0.1)
            if i:
                grid.add_beam(f"N{i - 1}x{j}", f"N{i}x{j}", EI=20, EA=900, mass=2)
    calls = em.fem.buckling, em.fem.vibration
    by_lanczos = [call(grid, count=4) for call in calls]
    monkeypatch.setattr("energymethods.fem.eigen.spectrum._MOST_DENSE", 10**6)
    for call, found in zip(calls, by_lanczos, strict=True):
        assert found == pytest.approx(call(grid, count=4), rel=1e-7)


def stepped(second="BC"):
    beam = frame({"A": (0, 0), "B": (a, 0), "C": (2 * a, 0)}, f"AB {second}", {"A": "fixed"}, EI=EI)
    beam.add_support("C", "roller")
    beam.add_line_load("AB", qy=-q)
    beam.add_line_load(second, qy=-q)
    return beam


@pytest.mark.parametrize("along", [["AB", "BC"], ["AB", "CB"], ["CB", "AB"]])
def test_a_line_that_can_take_the_exact_shape_gives_every_answer(along):
    (second,) = set(along) - {"AB"}
    found, exact = em.ritz(stepped(second), terms=2, along=along), em.solve(stepped(second))
    for question in ("uy(B)", "rz(C)", "Fy(C)", "Mz(A)", f"M({second})", f"uy({second})", "V(AB)"):
        assert same(found[question], exact[question]), question


def test_a_line_does_not_lock_a_hinge():
    beam = stepped()
    beam.add_hinge("B")
    with pytest.raises(em.ModelError, match="released at B"):
        em.ritz(beam, along=["AB", "BC"])


def test_unbounded_domains():
    well = Integral(w.diff(x) ** 2 + x**2 * w**2 - k * w**2, (x, -oo, oo))
    bell = exp(-(x**2) / 2)
    assert em.eigenvalues(em.Functional(well, w), k, [bell, x * bell]).values == (1, 3)
    pile = em.Functional(em.energies.bar(w, EA=1, k=4, over=(0, "oo")) - P * w.subs(x, 0), w)
    assert pile.minimise()[w] == P * exp(-2 * x) / 2
    assert em.vary(pile).derivation.verify()
    with pytest.raises(em.ModelError, match="infinite energy"):
        em.ritz(pile, [cos(x)])
    with pytest.raises(em.ModelError, match="List trial functions"):
        em.ritz(pile)


def test_a_condition_on_a_sloping_edge_is_imposed():
    p = sympy.Function("p")(x, y)
    density = p.diff(x) ** 2 + p.diff(y) ** 2 - k * p**2
    corner = em.Functional(Integral(density, (y, 0, 1 - x), (x, 0, 1)), p, {p.subs(y, 1 - x): 0})
    assert em.eigenvalues(corner, k, [x * y, x**2 * y, x * y**2]).values == (56,)
    with pytest.raises(em.ModelError, match="em.ritz"):
        em.vary(corner)
    with pytest.raises(em.AssumptionError, match="which is the larger"):
        em.Functional(Integral(density, (y, 0, 1 - x), (x, 0, 2)), p)


def test_the_elastica_leaves_its_straight_saddle():
    column = em.Functional(
        Integral(w.diff(x) ** 2 / 2 + 4 * cos(w), (x, 0, 1)), w, {w.subs(x, 0): 0}
    )
    tip = brentq(lambda angle: ellipk(math.sin(angle / 2) ** 2) - 2, 0.1, 3)
    assert em.ritz(column, "sine", 3)[w.subs(x, 1)] == pytest.approx(tip, rel=1e-3)


def test_the_symbols_choose_the_minimum_past_buckling():
    c = sympy.Symbol("c", real=True)
    found = em.ritz(em.Functional((k - P) * c**2 / 2 + c**4 / 4, [c]))[c]
    assert [found.subs({k: 5, P: load}) for load in (1, 9)] == [0, 2]


def test_the_lower_of_two_wells_is_taken_and_a_local_one_is_said_to_be():
    c, d = sympy.symbols("c d", real=True)
    wells = (c**2 - 1) ** 2 + (d**2 - 4) ** 2 + c / 5 - c**2 * d / 9
    assert [float(each) > 0 for each in em.ritz(em.Functional(wells, [c, d])).coefficients] == [
        False,
        True,
    ]
    with pytest.warns(em.ModelWarning, match="only a local minimum"):
        assert em.ritz(em.Functional(c**2 / 2 - c**3 / 3, [c]))[c] == 0
    with pytest.raises(em.ModelError, match="no minimum"):
        em.ritz(em.Functional(c**3 + c, [c]))


def test_equations_are_given_where_the_fields_cannot_be():
    stretching = EA * Integral(w.diff(x) ** 2, (x, 0, L)) ** 2
    taut = em.Functional(em.energies.beam(w, EI=EI, q=q, over=(0, L)) + stretching, w, PINNED)
    found = em.ritz(taut, [sin(pi * x / L), sin(3 * pi * x / L)])
    assert len(found.equations) == 2 and found.derivation.verify()
    with pytest.raises(em.NoClosedFormError, match=".equations"):
        found[w]
    with pytest.raises(em.ModelError, match="em.ritz"):
        em.galerkin(taut)


def test_a_listed_basis_gets_the_rigid_motions_that_it_lacks():
    beam = em.Structure(free=True)
    beam.add_node("A", 0)
    beam.add_node("B", 1)
    beam.add_beam("A", "B", EI=1, mass=1)
    assert same(em.vibration(beam, [1, sin(pi * x)]).values[0], pi**4 / (1 - 8 / pi**2))


def test_kinks_in_a_nonlinear_density():
    energy = Integral(abs(w.diff(x)) ** 3 / 3, (x, 0, 1)) - 4 * w.subs(x, 1)
    found = em.ritz(em.Functional(energy, w, {w.subs(x, 0): 0}), [x])
    assert found[w.subs(x, 1)] == pytest.approx(2)


def test_a_fall_that_overflows_is_noticed():
    energy = Integral(w.diff(x) ** 2 / 2 - exp(w), (x, 0, 1))
    with pytest.warns(em.ModelWarning, match="only a local minimum"):
        em.ritz(em.Functional(energy, w, {w.subs(x, 0): 0, w.subs(x, 1): 0}), terms=1)


def test_a_root_of_a_huge_polynomial_gives_its_digits():
    frame = em.Structure()
    for name, place in {"A": (0, 0), "B": (0, 4), "C": (4, 4), "D": (7, 0)}.items():
        frame.add_node(name, *place)
    for (start, end), rigidity in {"AB": 17, "BC": 41, "CD": 53}.items():
        frame.add_beam(start, end, EI=rigidity, EA=1213)
    frame.add_support("A", "fixed")
    frame.add_support("D", "pin")
    frame.add_load("B", Fx=1, Fy=-7)
    frame.add_load("C", Fy=-3)
    value = em.buckling(frame, terms=4).values[0]
    assert value.has(sympy.CRootOf) and pickle.loads(pickle.dumps(value)) == value
    assert float(value) == pytest.approx(em.fem.buckling(frame)[0], rel=1e-3)
