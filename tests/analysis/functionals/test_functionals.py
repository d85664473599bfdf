"""Functionals, their variation, and Ritz. The textbook cases are in worked_examples/."""

import pytest
import sympy
from helpers import (
    EA,
    EI,
    MODELS,
    GAs,
    L,
    P,
    a,
    at,
    cantilever,
    example,
    k,
    propped,
    q,
    same,
    simple_beam,
    x,
)
from sympy import Eq, Function, Integral, Limit, Piecewise, pi, sin

import energymethods as em

w, y = Function("w")(x), sympy.Symbol("y")
CLAMPED = {w.subs(x, 0): 0, w.diff(x).subs(x, 0): 0}


def loaded_and_sunk():
    beam = example("sinking_prop")
    beam.add_line_load("AB", qy=-q)
    return beam


def bending(work=q * w, essential=CLAMPED, rigidity=EI, points=0):
    return em.Functional(
        Integral(rigidity * w.diff(x, 2) ** 2 / 2 - work, (x, 0, L)) + points, [w], essential
    )


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_minimising_either_energy_gives_the_known_answers(path):
    model = em.read_model(path)
    point, asked = model.values | {"x": 0.31, "theta": 0.31}, 0
    for fields in (
        em.potential_energy(model).minimise(),
        em.complementary_energy(model).minimise(),
    ):
        for question, known in model.expect.items():
            try:
                found = fields[question]
            except em.ModelError:  # each energy leaves some quantities to the other
                continue
            asked += 1
            assert abs(at(found, point) - at(known, point)) < 1e-20, question
    assert asked >= len(model.expect)


@pytest.mark.parametrize(
    ("name", "question"),
    [
        ("cantilever_on_spring", "uy(AB)"),
        ("portal_frame", "M(BC)"),
        ("three_bar_truss", "ux(O)"),
        ("timoshenko_cantilever", "uy(AB)"),
        ("sinking_prop", "Fy(B)"),
        ("heated_propped_cantilever", "Mz(A)"),
        ("crank", "uy(C)"),
        ("hinge_between_fixed_ends", "rz(BC, 0)"),
    ],
)
def test_a_complete_basis_gives_the_exact_answer(name, question):
    found = em.ritz(example(name), "polynomial", terms=5)
    assert same(found[question], em.solve(example(name))[question]) and found.derivation.verify()


@pytest.mark.parametrize("basis", ["polynomial", "sine"])
@pytest.mark.parametrize(
    "name",
    [
        "midspan_load",
        "conical_cantilever",
        "portal_frame",
        "two_hinged_arch",
        "bar_on_axial_springs",
    ],
)
def test_more_terms_never_raise_the_potential_energy(name, basis):
    model = example(name)
    energies = [at(em.ritz(model, basis, terms).energy, model.values) for terms in range(2, 5)]
    exact = -at(em.solve(model).strain_energy, model.values)
    assert all(
        later <= earlier + 1e-25
        for earlier, later in zip(energies, [*energies[1:], exact], strict=True)
    )
    assert energies[-1] < 0


def test_ritz_converges_on_a_parabolic_arch():
    arch = em.templates.simple_beam(4, EI=1)
    arch.members.clear()
    arch.add_parabola("A", "B", rise=1, secant=True, EI=1)
    arch.add_line_load("AB", qy=-1, axes="projected")
    assert em.ritz(arch, terms=6)["ux(B)"] == sympy.Rational(1 * 4**3, 15)  # q h L^3 / 15 EI


def test_jump_conditions_and_a_piecewise_rigidity():
    variation = em.vary(
        bending(0, rigidity=Piecewise((2 * EI, x < a), (EI, True)), points=-P * w.subs(x, a))
    )
    before, after = (Limit(w.diff(x, 3), x, a, side) for side in "-+")
    assert Eq(EI * after - 2 * EI * before, P, evaluate=False) in variation.jump_conditions
    assert variation.solve()[w.subs(x, a)] == P * a**3 / (6 * EI)
    assert variation.solve().derivation.verify()


def test_the_weak_form_and_the_second_variation():
    variation = em.vary(bending())
    test = variation.tests[w]
    assert variation.weak_form.lhs == Integral(
        EI * w.diff(x, 2) * test.diff(x, 2) - q * test, (x, 0, L)
    )
    assert variation.second_variation == Integral(EI * test.diff(x, 2) ** 2, (x, 0, L))


def test_the_free_edge_of_a_plate_has_kirchhoffs_shear():
    D, nu = em.symbols("D nu")
    u = Function("u")(x, y)
    variation = em.vary(em.Functional(em.energies.plate(u, D=D, nu=nu, over=[(0, a), (0, L)]), [u]))
    trial = x**3 * y**4
    shear = D * (trial.diff(x, 3) + (2 - nu) * trial.diff(x, y, y)).subs(x, a)
    found = [
        c.lhs.replace(u.func, sympy.Lambda((x, y), trial)).doit()
        for c in variation.natural_conditions
    ]
    assert any(same(each, shear) for each in found)


def test_exact_fields_of_coupled_and_of_tapered_problems():
    phi = Function("phi")(x)
    energy = em.energies.timoshenko_beam(w, phi, EI=EI, GAs=GAs, q=q, over=(0, L))
    fields = em.Functional(energy, [w, phi], {w.subs(x, 0): 0, phi.subs(x, 0): 0}).minimise()
    assert same(fields[w.subs(x, L)], q * L**4 / (8 * EI) + q * L**2 / (2 * GAs))
    tapered = em.Functional(
        em.energies.bar(w, EA=EA * (1 + x / L), over=(0, L)) - P * w.subs(x, L),
        [w],
        {w.subs(x, 0): 0},
    )
    assert tapered.minimise()[w.subs(x, L)] == P * L * sympy.log(2) / EA


def test_a_symbol_as_a_multiplier_gives_the_parabola_of_given_area():
    size = sympy.Symbol("lambda")
    energy = Integral(w.diff(x) ** 2 / 2 + size * w, (x, 0, L)) - size * a
    assert same(
        em.Functional(energy, [w, size], {w.subs(x, 0): 0, w.subs(x, L): 0}).minimise()[w],
        6 * a * x * (L - x) / L**3,
    )


@pytest.mark.parametrize("basis", ["polynomial", "sine", "linear", "hermite"])
def test_every_family_takes_prescribed_values_on_a_face(basis):
    u = Function("u")(x, y)
    held = {u.subs(x, 0): 0, u.subs(x, 1): 0, u.subs(y, 0): 0, u.subs(y, 1): sin(pi * x)}
    found = em.ritz(
        em.Functional(em.energies.laplace(u, over=[(0, 1), (0, 1)]), [u], held), basis, 3
    )
    assert found[u.subs(y, 1)] == sin(pi * x)
    assert abs(found[u.subs({x: 0.5, y: 0.5})] / (sympy.sinh(pi / 2) / sympy.sinh(pi)) - 1) < 0.03


def test_a_users_piecewise_function():
    hat = Piecewise((x, x < L / 2), (L - x, True))
    bar = em.Functional(
        em.energies.bar(w, EA=EA, q=q, over=(0, L)), [w], {w.subs(x, 0): 0, w.subs(x, L): 0}
    )
    assert em.ritz(bar, [hat])[w.subs(x, L / 2)] == q * L**2 / (8 * EA)


def test_reactions_balance_the_load_whatever_the_basis():
    for found in (
        em.ritz(simple_beam(), "sine", 1),
        em.ritz(simple_beam(), terms=1, multipliers=True),
    ):
        assert found["Fy(A)"] == found["Fy(B)"] == q * L / 2


def test_galerkin_on_a_problem_with_no_energy():
    v = Function("v")(x)
    form = Integral(w.diff(x) * v.diff(x) + w.diff(x) * v - v, (x, 0, 1))
    found = em.galerkin(
        form, terms=6, fields=[w], tests=[v], essential={w.subs(x, 0): 0, w.subs(x, 1): 0}
    )
    assert abs(at(found[w] - x + (sympy.exp(x) - 1) / (sympy.E - 1), {x: 0.4})) < 1e-8
    assert found.derivation.verify()


def test_bounds_close_in_on_a_winkler_beam():
    beam = simple_beam()
    beam.add_foundation("AB", ky=k)
    values = {L: 2, EI: 1, k: 30, q: 1}
    rough, fine = (em.bounds(beam, terms=terms) for terms in (1, 3))
    chain = [
        at(each, values)
        for each in (rough.lower, fine.lower, em.solve(beam).strain_energy, fine.upper, rough.upper)
    ]
    assert chain == sorted(set(chain))


def test_general_terms():
    series = em.sine_series(simple_beam())
    assert [series.coefficient.subs(series.indices[0], n) for n in (1, 2, 3)] == [
        -4 * q * L**4 / (pi**5 * EI * n**5) * (n % 2) for n in (1, 2, 3)
    ]
    wave = em.templates.simple_beam(L, EI=EI)
    wave.add_line_load("AB", qy=q * sin(2 * pi * x / L))
    series = em.sine_series(wave)
    assert [series.coefficient.subs(series.indices[0], n) for n in (1, 2)] == [
        0,
        q * L**4 / (16 * pi**4 * EI),
    ]


def test_a_convergence_table():
    assert "-1.447%" in repr(
        em.convergence(example("midspan_load"), "uy(AB, l/2)", "sine", terms=3)
    )


@pytest.mark.parametrize(
    ("attempt", "error", "message"),
    [
        (lambda: em.ritz(cantilever(), [1, x]), em.ModelError, "Only the zero combination"),
        (
            lambda: em.ritz(cantilever(), [x**2, x**3, x**2 * (L - x)]),
            em.ModelError,
            r"dependent: x\*\*2\*\(L - x\)",
        ),
        (lambda: em.ritz(cantilever(), "linear", 3), em.ModelError, "kink.*hermite"),
        (lambda: em.ritz(cantilever(), "sines"), em.ModelError, "Did you mean 'sine'"),
        (lambda: em.ritz(cantilever(), "sine", 0), em.ModelError, "terms is 0"),
        (
            lambda: em.ritz(example("sinking_prop"), [x**2 * (L - x)]),
            em.ModelError,
            "No combination",
        ),
        (lambda: em.ritz(bending(essential={}), terms=3), em.MechanismError, "stores no energy"),
        (lambda: bending(essential={}).minimise(), em.MechanismError, "Add a support"),
        (lambda: em.galerkin(bending(w**4), terms=1), em.ModelError, "not linear"),
        (
            lambda: em.ritz(bending(w * sympy.exp(sin(x))), terms=1),
            em.NoClosedFormError,
            r"integral of .*exp\(sin",
        ),
        (lambda: bending(points=w), em.ModelError, "still depends on x"),
        (lambda: bending(points=w.subs(x, 2 * L)), em.ModelError, "outside the domain"),
        (lambda: em.sine_series(propped()), em.ModelError, "no general term"),
        (lambda: em.bounds(loaded_and_sunk(), terms=1), em.ModelError, "settlement"),
        (lambda: em.vary(cantilever()), em.ModelError, "potential_energy"),
    ],
)
def test_refusals(attempt, error, message):
    with pytest.raises(error, match=message):
        attempt()
