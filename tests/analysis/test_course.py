"""Matrices, ties, undefined functions, weak forms, continua and the classical problems."""

import math
import pickle

import pytest
import sympy
from helpers import EA, EI, METHODS, L, P, a, cantilever, example, h, k, propped, q, same
from kinds import beam_by_its_equation, shortest_line, soap_film
from scipy.optimize import brentq

import energymethods as em

x, y = em.symbols("x y")
f, stiffness = (sympy.Function(name) for name in ("f", "B"))
u, w = (sympy.Function(name)(x) for name in "uw")


def put_in(answer, **functions):
    for name, body in functions.items():
        answer = answer.replace(sympy.Function(name), sympy.Lambda(x, body))
    return answer.doit()


@pytest.mark.parametrize("method", METHODS)
def test_any_load_and_any_rigidity(method):
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_support("B", "roller")
    beam.add_line_load("AB", qy=f(x))
    prop = em.derive(beam, "Fy(B)", method)
    assert (
        same(put_in(prop.result, f=-q * x / L), 11 * q * L / 40) and prop.verify() and prop.latex()
    )
    tip = em.derive(cantilever(EI=stiffness(x)), "uy(B)", method)
    assert same(put_in(tip.result, B=EI / (1 + x / L)), -5 * P * L**3 / (12 * EI)) and tip.html()


def test_both_undefined_along_a_whole_curve():
    beam = em.templates.cantilever(L, EI=stiffness(x))
    beam.add_line_load("AB", qy=f(x))
    solution = em.solve(beam)
    known = -q * x**2 * (6 * L**2 - 4 * L * x + x**2) / (24 * EI)
    assert same(put_in(solution["uy(AB)"], f=-q, B=EI), known)
    assert same(put_in(solution["uy(B)"], f=-q, B=EI / (1 + x / L)), -3 * q * L**4 / (20 * EI))
    assert same(put_in(em.ritz(beam, terms=1)["uy(B)"], f=-q, B=EI), -q * L**4 / (12 * EI))
    assert same(put_in(em.flexibility(beam, ["rz(B)"])[0], B=EI), L / EI)
    with pytest.raises(em.ModelError, match="no numeric value"):
        em.fem.solve(beam, {"L": 1})


@pytest.mark.parametrize("method", METHODS)
def test_a_lever_between_two_cantilevers(method):
    """With the tip stiffness c of each, the energy c (4 v^2 + v^2)/2 - P v gives v = P/5c."""
    pair = em.templates.cantilever(L, EI=EI)
    pair.add_node("C", 0, h)
    pair.add_node("D", L, h)
    pair.add_beam("C", "D", EI=EI)
    pair.add_support("C", "fixed")
    pair.add_constraint("uy(B) - 2*uy(D)", name="S")
    pair.add_load("D", Fy=P)
    for question, known in {"uy(D)": P * L**3 / (15 * EI), "Fy(S)": 2 * P / 5}.items():
        derivation = em.derive(pair, question, method)
        assert derivation.result == known and derivation.verify() and derivation.latex()
    assert em.ritz(pair, terms=2)["uy(D)"] == P * L**3 / (15 * EI)


def test_a_constraint_in_a_file(tmp_path):
    beam = cantilever()
    beam.add_constraint("-uy(B)/3 + (L + a)*rz(B)", "d", name="S")
    em.write_model(beam, tmp_path / "beam.toml")
    assert same(em.solve(em.read_model(tmp_path / "beam.toml"))["Fy(S)"], em.solve(beam)["Fy(S)"])


@pytest.mark.parametrize(
    ("combination", "cause"),
    [
        ("uy(B)*rz(B)", "not a linear combination"),
        ("uy(B) = 0", "value="),
        ("uy(Z)", "no node"),
        ("Fy(A)", "not a function"),
        ("uz(B)", "out of the plane"),
        ("uy(A)", "hold already"),
    ],
)
def test_a_bad_constraint_is_refused(combination, cause):
    beam = cantilever()
    with pytest.raises(em.ModelError, match=cause):
        beam.add_constraint(combination)
        em.solve(beam)["uy(B)"]


def test_a_varying_foundation_names_the_ways_out():
    beam = cantilever()
    beam.add_foundation("AB", ky=k * x)
    with pytest.raises(em.NoClosedFormError, match=r"em\.ritz.*em\.fem\.solve"):
        em.solve(beam)["uy(B)"]


@pytest.mark.parametrize(
    ("unknowns", "method", "cause"),
    [
        (["uy(B)"], "castigliano1", "cannot be the unknowns"),
        (["uy(AB, L/2)"], "castigliano1", "put a node there"),
        (["rz(B)"], "unit_load", "does not let you choose the unknown"),
        ([], "potential_energy", "list of unknowns is empty"),
    ],
)
def test_a_bad_choice_of_unknowns_is_refused(unknowns, method, cause):
    with pytest.raises(em.ModelError, match=cause):
        em.derive(propped(), "rz(B)", method, unknowns=unknowns)


def test_the_matrix_of_a_beam_is_the_textbooks():
    steps = em.derive(cantilever(), "uy(B)", "direct_stiffness").steps
    rows = [[12, 6 * L, -12, 6 * L], [6 * L, 4 * L**2, -6 * L, 2 * L**2]]
    assert steps[1].lines[0].sides[-1].as_explicit()[:2, :] == EI / L**3 * sympy.Matrix(rows)


def test_the_derived_stiffness_of_a_beam_with_no_supports():
    bar = em.Structure()
    bar.add_node("A", 0)
    bar.add_node("B", L)
    bar.add_bar("A", "B", EA=EA)
    derivation = em.derive_matrix(bar, ["ux(A)", "ux(B)"], "stiffness")
    assert derivation.result == EA / L * sympy.Matrix([[1, -1], [-1, 1]]) and derivation.verify()


def test_a_large_matrix_keeps_only_its_free_rows_and_labels_them():
    steps = em.derive(example("portal_frame"), "ux(B)", "direct_stiffness").steps
    stiffness = next(step for step in steps if step.title == "Assembly").lines[0]
    assert list(map(str, stiffness.rows)) == ["u_B", "theta_B", "u_C", "theta_C"]


def test_a_weak_form_goes_to_galerkin():
    found = beam_by_its_equation()
    known = (P * L**3 / 3 + q * L**4 / 8) / (EI + k * L**3 / 3)
    assert same(em.galerkin(found, terms=3)[w.subs(x, L)], known)
    assert same(found.functional.minimise()[w.subs(x, L)], known)


def test_convection_has_no_functional():
    found = em.weak_form(u.diff(x, 2) - u.diff(x) + 1, u, over=(0, 1), essential={u.subs(x, 0): 0})
    assert found.functional is None and found.derivation.verify()
    assert em.galerkin(found, terms=6)[u.subs(x, 1)] == pytest.approx(math.exp(-1), abs=1e-7)


def test_a_natural_condition_must_match_a_boundary_term():
    with pytest.raises(em.ModelError, match=r"does not match any boundary term.*EA\*Subs"):
        em.weak_form(
            EA * u.diff(x, 2) + q,
            u,
            over=(0, L),
            essential={u.subs(x, 0): 0},
            natural={u.diff(x, 2).subs(x, L): P},
        )


def test_a_plates_equation():
    z = sympy.Function("z")(x, y)
    edges = [(v, end) for v in (x, y) for end in (0, 1)]
    found = em.weak_form(
        z.diff(x, 4) + 2 * z.diff(x, 2, y, 2) + z.diff(y, 4) - 1,
        z,
        over=[(0, 1)] * 2,
        essential={z.subs(*edge): 0 for edge in edges},
        natural={z.diff(v, 2).subs(v, end): 0 for v, end in edges},
    )
    middle = z.subs({x: sympy.S.Half, y: sympy.S.Half})
    assert (
        em.galerkin(found, "sine", 1)[middle]
        == 4 / sympy.pi**6
        == em.ritz(found.functional, "sine", 1)[middle]
    )


def test_prandtls_function_bounds_the_torsion_of_a_square():
    phi = sympy.Function("phi")(x, y)
    edges = {phi.subs(v, end): 0 for v in (x, y) for end in (0, 1)}
    energy = em.Functional(em.energies.prandtl(phi, G=1, twist=1, over=[(0, 1)] * 2), phi, edges)
    assert 0.1405 < -2 * em.ritz(energy, terms=3).energy < 0.140578  # Saint-Venant: 0.140577


def test_stresses_and_airys_function_give_a_uniform_pull():
    square, phi = [(0, 1)] * 2, sympy.Function("phi")(x, y)
    sx, sy, tau = stresses = [sympy.Function(name)(x, y) for name in ("sx", "sy", "tau")]
    energy = em.energies.complementary("plane_stress", stresses, E=2, nu=0.25, over=square)
    faces = {s.subs(v, end): 0 for s, v in ((sy, y), (tau, x), (tau, y)) for end in (0, 1)}
    balance = [sx.diff(x) + tau.diff(y), tau.diff(x) + sy.diff(y)]
    pulled = em.Functional(
        energy, stresses, faces | {sx.subs(x, 0): P, sx.subs(x, 1): P}, constraints=balance
    )
    assert em.ritz(pulled, terms=2).energy == P**2 / 4
    airy = em.energies.airy(phi, E=2, nu=0.25, over=square)
    assert airy.subs(phi, P * y**2 / 2).doit() == P**2 / 4


def test_a_constraint_needs_functions_that_are_smooth_enough():
    energy = em.Functional(sympy.Integral(u**2, (x, 0, L)), u, constraints=[u.diff(x, 2) + q])
    with pytest.raises(em.ModelError, match="kink"):
        em.ritz(energy, "linear", elements=3)


def test_bounds_under_a_settlement_lie_either_side():
    beam = em.templates.cantilever(1, EI=1 + x)
    beam.add_support("B", uy=1)
    found = em.bounds(beam, terms=1)
    assert found.lower <= 1 / (8 * sympy.log(2) - 5) < found.upper and found.derivation.verify()


def test_betti_for_two_functionals():
    stored, held = em.energies.bar(u, EA=EA, over=(0, L)), {u.subs(x, 0): 0}
    pulled = em.Functional(stored - P * u.subs(x, L), u, held)
    spread = em.Functional(stored - sympy.Integral(q * u, (x, 0, L / 2)), u, held)
    assert em.betti_check(pulled, spread) == (P * q * L**2 / (8 * EA),) * 2 + (True,)
    with pytest.raises(em.ModelError, match="stored energy"):
        em.betti_check(pulled, em.Functional(2 * stored, u, held))


def test_the_shortest_line():
    found = shortest_line().minimise()
    assert list(em.plot(found, {"L": 4, "h": 3}).axes[0].lines[0].get_xydata()[-1]) == [4, 3]
    assert pickle.loads(pickle.dumps(found)).curve == found.curve
    assert pickle.loads(pickle.dumps(beam_by_its_equation())).functional is not None
    assert found[w] == h * x / L and same(found.energy, sympy.sqrt(L**2 + h**2))


def test_of_two_catenoids_the_lower_is_given():
    waist = brentq(lambda c: c * math.cosh(0.5 / c) - 1, 0.5, 1)
    found = soap_film(a, a).minimise()
    assert float(found[w].subs(x, a / 2) / a) == pytest.approx(waist, rel=1e-10)
    assert float(found.energy / a**2) == pytest.approx(
        waist * (1 + waist * math.sinh(1 / waist)) / 2
    )
    with pytest.warns(em.ModelWarning, match="2 curves"):
        em.vary(soap_film(1, 1)).solve()


def test_rings_too_far_apart_hold_no_film():
    assert soap_film(1, sympy.Rational(132, 100)).minimise().energy > 0  # the limit is 1.3255
    with pytest.raises(em.ModelError, match="No solution curve"):
        soap_film(1, sympy.Rational(133, 100)).minimise()
    with pytest.raises(em.AssumptionError, match="in numbers"):
        soap_film().minimise()


@pytest.mark.parametrize(
    ("height", "turn"), [(0, 2 * math.pi), (None, math.pi), (1, 2.412011143913525)]
)
def test_brachistochrones_to_other_ends(height, turn):
    ends = {w.subs(x, 0): 0} | ({} if height is None else {w.subs(x, 1): height})
    found = em.Functional(
        sympy.Integral(sympy.sqrt((1 + w.diff(x) ** 2) / w), (x, 0, 1)), w, ends
    ).minimise()
    assert float(found.energy) == pytest.approx(turn * math.sqrt(2 / (turn - math.sin(turn))))
    with pytest.raises(em.NoClosedFormError, match="curve"):
        found[w]


def test_an_extremal_that_is_no_textbook_problem():
    """Light in a medium of index 1/x follows a circle: here x^2 + y^2 = 25."""
    path = sympy.Integral(sympy.sqrt(1 + w.diff(x) ** 2) / x, (x, 3, 4))
    found = em.Functional(path, w, {w.subs(x, 3): 4, w.subs(x, 4): 3}).minimise()
    assert float(found[w].subs(x, 3.5)) == pytest.approx(math.sqrt(25 - 3.5**2))
    assert float(found.energy) == pytest.approx(math.log(1.5)) and found.derivation.verify()


def test_a_thickness_may_still_taper_a_member():
    square = [(0, 0), (a, 0), (a, a), (0, a)]
    assert same(em.sections.thin_closed(square, h * (1 + x / L), G=1).GJ, a**3 * h * (1 + x / L))
    assert a**3 * h / sympy.log(2) == em.sections.thin_closed(square, "h*(1 + s_wall/a)", G=1).GJ


def test_only_bending_needs_principal_axes():
    triangle = em.sections.thin_closed([(0, 0), (4, 0), (0, 3)], h, E=1, G=1)
    with pytest.raises(em.ModelError, match="principal axes"):
        cantilever(EI=None, section=triangle)


def test_a_polygon_that_crosses_itself_is_refused():
    with pytest.raises(em.ModelError, match="walls cross"):
        em.sections.thin_closed([(0, 0), (4, 0), (1, 2), (3, 2)], h, G=1)


@pytest.mark.parametrize(
    ("density", "ends", "least"),
    [
        (w.diff(x) ** 4, {0: 0, 1: 1}, 1),
        (w.diff(x) ** 4 / 4 - w, {0: 0}, -9 / 28),
        (w * sympy.sqrt(1 + w.diff(x) ** 2), {1: 2}, 1.907248),
    ],
)
def test_powers_of_the_slope_and_free_ends(density, ends, least):
    held = {w.subs(x, at): value for at, value in ends.items()}
    found = em.Functional(sympy.Integral(density, (x, 0, 1)), w, held).minimise()
    assert float(found.energy) == pytest.approx(least)


def test_too_few_functions_do_not_hide_a_mechanism():
    z = sympy.Function("z")(x, y)
    hinged = em.Functional(
        em.energies.plate(z, D=1, nu=0, q=1, over=[(0, 1)] * 2), z, {z.subs(x, 0): 0}
    )
    with pytest.warns(em.ModelWarning, match="without storing energy"):
        em.ritz(hinged, "sine", terms=1)
