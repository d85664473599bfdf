"""Nonlinear laws, large displacements, buckling and vibration."""

import numpy
import pytest
import sympy
from helpers import EA, EI, L, P, a, at, cantilever, frame, h, k, m, q, same, simple_beam, truss, x
from pytest import approx
from sympy import pi, sqrt

import energymethods as em

K, n, e, N = em.symbols("K n e N")
ITERATIONS = ["newton", "picard", "broyden"]


def three_bars(law):
    bars = truss({"A": (-L, L), "B": (0, L), "C": (L, L), "O": (0, 0)}, "AO BO CO", "ABC", law)
    bars.add_load("O", Fy=-P)
    return bars


def two_bars(rise):
    bars = truss({"A": (0, 0), "B": (a, rise), "C": (2 * a, 0)}, "AB BC", "AC")
    bars.add_load("B", Fy=-P)
    return bars


@pytest.mark.parametrize(
    "method",
    [
        "castigliano1",
        "castigliano2",
        "unit_load",
        "unit_displacement",
        "potential_energy",
        "complementary_energy",
    ],
)
def test_an_indeterminate_truss_with_a_power_law(method):
    # The inclined bars have half the strain of the upright one.
    derivation = em.derive(three_bars(em.Law(force=K * e ** (1 / n))), "uy(O)", method)
    assert same(derivation.result, -L * (P / K / (1 + sqrt(2) * 2 ** (-1 / n))) ** n)
    assert derivation.verify()


def test_nonlinear_bending_and_its_strain_energy():
    solution = em.solve(cantilever(EI=em.Law(strain=(N / K) ** n)))
    assert same(solution["uy(B)"], -((P / K) ** n) * L ** (n + 2) / (n + 2))
    assert same(solution.strain_energy, -P * solution["uy(B)"] * n / (n + 1))


def test_a_beam_on_a_quadratic_spring():
    beam = cantilever()
    beam.add_spring("B", ky=em.Law(force=k * e**2))
    sag = -em.solve(beam)["uy(B)"]
    assert same(3 * EI * sag / L**3 + k * sag**2, P)


def test_without_a_closed_form_the_equations_are_quoted_and_solved_in_numbers():
    bars = three_bars(em.Law(strain=N / EA + (N / K) ** 5))
    with pytest.raises(em.NoClosedFormError, match="governing equations.*X"):
        em.solve(bars)["uy(O)"]
    bars.values = {
        name: sympy.Integer(value) for name, value in {"L": 2, "P": 3, "EA": 50, "K": 4}.items()
    }
    derivation = em.derive(bars, "uy(O)")
    assert derivation.verify() and float(derivation.result) == approx(
        em.fem.solve(bars)["uy(O)"], rel=1e-8
    )


@pytest.mark.parametrize("method", ITERATIONS)
@pytest.mark.parametrize("power", [3, sympy.Rational(1, 3)])
def test_laws_that_start_flat_or_upright_converge(method, power):
    found = em.fem.solve(
        three_bars(em.Law(force=K * e**power)), {L: 2, P: 1, K: 5}, method=method, steps=2
    )
    assert found["uy(O)"] == approx(
        -2 * float(5 + 5 * sqrt(2) / 2**power) ** -float(1 / power), rel=1e-8
    )
    assert found.history[-1].load_factor == 1 and found.history[-1].residuals[-1] < 1e-10


@pytest.mark.parametrize("method", ITERATIONS)
def test_bars_in_line_are_solved_though_their_first_tangent_is_singular(method):
    sag = -em.fem.solve(two_bars(0), {a: 2, EA: 1e3, P: 5}, True, method=method)["uy(B)"]
    assert 2e3 * sag * (1 / 2 - 1 / numpy.hypot(2, sag)) == approx(5, rel=1e-8)


def tie(law, load, spring=None):
    bar = frame({"A": (0, 0), "B": (1, 0)}, "AB", {"A": "pin", "B": "roller"}, "bar", EA=law)
    bar.add_load("B", Fx=load)
    if spring:
        bar.add_spring("B", kx=spring)
    return bar


SOLVERS = [
    em.solve,
    em.fem.solve,
    lambda s: {"ux(B)": em.derive(s, "ux(B)", "castigliano1").result},
    lambda s: {"ux(B)": em.derive(s, "ux(B)", "castigliano2").result},
]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("law", "spring"),
    [
        (em.Law(force=e / (1 + e)), None),
        (em.Law(force=sympy.tanh(e)), None),
        (em.Law(force=e - e**2), 0.1),
        (em.Law(strain=N / (1 - N)), None),
        (em.Law(strain=N - N**2), 0.1),
    ],
)
def test_a_load_past_the_end_of_a_law_is_refused(solver, law, spring):
    with pytest.raises(em.ConvergenceError):
        solver(tie(law, 3, spring))["ux(B)"]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("law", "load", "spring", "stretch"),
    [
        (em.Law(force=e / (1 + e)), -0.8, 0.3, -1),
        (em.Law(strain=N - N**2), 0.1, None, 0.09),
        (em.Law(force=sympy.Min(e, (1 + e) / 2)), 5, 1, 3),
        (em.Law(force=sympy.Piecewise((e, e < 1), ((1 + e) / 2, True))), -2, None, -3),
    ],
)
def test_laws_with_an_end_or_a_corner_are_solved_before_it(solver, law, load, spring, stretch):
    assert float(solver(tie(law, load, spring))["ux(B)"]) == approx(stretch, rel=1e-9)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_load_that_a_law_only_approaches_is_refused(solver):
    with pytest.raises(em.ConvergenceError):
        solver(tie(em.Law(force=sympy.tanh(e)), 1))["ux(B)"]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("force", [e + 1, -e])
def test_a_law_must_start_from_zero_and_rise(solver, force):
    with pytest.raises(em.ModelError, match="start from zero and rise"):
        solver(tie(em.Law(force=force), 1))["ux(B)"]


def test_a_formula_that_outlives_its_law_carries_the_limit():
    derivation = em.derive(tie(em.Law(force=K * e / (1 + e)), P), "ux(B)")
    ((stretch, limit),) = derivation.result.args
    assert same(stretch, P / (K - P)) and (limit.lts, limit.gts) == (P, K) and derivation.verify()
    assert em.solve(tie(em.Law(force=K * sympy.tanh(e)), P))["ux(B)"] == sympy.atanh(P / K)


def test_a_root_that_holds_for_only_some_of_its_loads_is_not_given():
    with pytest.raises(em.NoClosedFormError):
        em.derive(tie(em.Law(strain=N - N**2), P), "ux(B)", "castigliano1")


def test_the_largest_moment_inside_a_member_limits_its_load():
    beam = simple_beam(EI=em.Law(strain=N - N**2 / (2 * K)))
    ((_, limit),) = em.solve(beam)["rz(A)"].args
    assert (limit.lts, limit.gts) == (q * L**2 / 8, K)


def test_a_truss_whose_middle_bar_has_yielded():
    # The middle bar carries 1, and the inclined ones the rest, at half its strain.
    bars = truss(
        {"A": (-1, 1), "B": (0, 1), "C": (1, 1), "O": (0, 0)},
        "AO BO CO",
        "ABC",
        em.Law(force=sympy.Min(e, 1)),
    )
    bars.add_load("O", Fy=-2)
    assert em.solve(bars)["uy(O)"] == -sqrt(2)
    assert em.fem.solve(bars)["uy(O)"] == approx(-(2**0.5))


def test_failure_keeps_the_last_converged_state():
    with pytest.raises(em.ConvergenceError, match="last_state") as failure:
        em.fem.solve(three_bars(em.Law(force=sympy.tanh(e))), {L: 1, P: 4}, steps=4)
    state = failure.value.last_state
    assert 0.5 <= state.load_factor < (1 + 2**0.5) / 4
    assert sum(state[f"Fy({node})"] for node in "ABC") == approx(4 * state.load_factor)


def test_the_exact_limit_point_is_the_top_of_the_numeric_path():
    values, path = {a: 4, h: 1, EA: 100, P: 1}, em.large_displacements(two_bars(h))
    place, load = (float(at(part, values)) for part in path.limit_points[0])
    followed = em.fem.solve(two_bars(h), values, True, control=("uy(B)", -2 * place), steps=8)
    assert (
        max(step.load_factor for step in followed.history)
        == approx(load)
        == followed.history[3].load_factor
    )
    assert path.derivation.verify()


@pytest.mark.parametrize(
    "attempt",
    [
        lambda s: em.derive(s, "uy(O)", "betti"),
        lambda s: em.influence_line(s, "N(AO)"),
        lambda s: em.flexibility(s, ["uy(O)"]),
        lambda s: em.betti_check(s, s),
        lambda s: em.contributions(s, "uy(O)"),
    ],
)
def test_superposition_refuses_a_nonlinear_model(attempt):
    with pytest.raises(em.ModelError, match="superposition.*castigliano1"):
        attempt(three_bars(em.Law(force=K * e**3)))


@pytest.mark.parametrize("method", ["castigliano2", "unit_load", "betti", "complementary_energy"])
def test_complementary_methods_refuse_large_displacements(method):
    with pytest.raises(em.ModelError, match="undeformed shape.*castigliano1"):
        em.derive(two_bars(h), "uy(B)", method, large_displacements=True)


def column(foot, **head):
    strut = frame({"A": (0, 0), "B": (0, L)}, "AB", {"A": foot}, EI=EI, mass=m)
    strut.add_load("B", Fy=-P)
    if head:
        strut.add_support("B", **head)
    return strut


@pytest.mark.parametrize(
    ("strut", "known"),
    [
        (column("fixed"), pi**2 / 4),
        (column("pin", ux=0), pi**2),
        (column("fixed", ux=0), 4.493409457909064**2),
        (column("fixed", ux=0, rz=0), 4 * pi**2),
    ],
)
def test_the_four_euler_columns_converge_from_above(strut, known):
    found = [em.buckling(strut, terms=terms) for terms in (1, 3, 5, 7)]
    excess = [float(each.values[0] * P * L**2 / EI / known - 1) for each in found]
    assert excess == sorted(excess, reverse=True) and -1e-14 < excess[-1] < 1e-6
    assert em.fem.buckling(strut, {L: 1, P: 1, EI: 1, m: 1})[0] == approx(float(known), rel=1e-6)
    assert found[1].derivation.verify()


def test_a_column_under_its_own_weight():
    strut = column("fixed")
    strut.loads.clear()
    strut.add_line_load("AB", qy=-q)
    assert float(em.buckling(strut, terms=5).values[0] * q * L**3 / EI) == approx(7.83735, rel=1e-5)


def test_a_frame_with_a_taper_a_spring_and_a_point_mass():
    portal = em.templates.portal(3, 2, EI=1 + x / 3, mass=1, feet="pin")
    portal.add_spring("C", kx=1)
    portal.add_mass("B", 2)
    portal.add_load("B", Fy=-1)
    for analysis in ("buckling", "vibration"):
        bounds, numeric = (
            getattr(em, analysis)(portal, terms=5).values,
            getattr(em.fem, analysis)(portal, count=2),
        )
        assert all(
            -1e-6 < float(bound) / value - 1 < 2e-3
            for bound, value in zip(bounds, numeric, strict=False)
        )


def test_where_symbols_decide_the_lowest_value_it_is_a_minimum():
    strut = column("pin")
    strut.add_spring("B", kx=k)
    found = em.buckling(strut, "sine", terms=2)
    assert set(found.values[0].args) == {k * L / P, pi**2 * EI / (P * L**2)}
    with pytest.raises(em.AssumptionError, match="values="):
        found.modes[0]


def test_roots_with_no_radical_form_evaluate_and_have_modes():
    strut = column("fixed")
    strut.add_spring("B", kx=k)
    found, values = em.buckling(strut, terms=4), {L: 1, P: 1, EI: 1, k: 5, m: 1}
    assert float(at(found.values[0], values)) == approx(em.fem.buckling(strut, values)[0], rel=1e-3)
    shape = found.modes[0]["ux(AB)"].xreplace({s: sympy.Integer(v) for s, v in values.items()})
    shape = sympy.expand(
        shape.xreplace({root: root.evalf(30) for root in shape.atoms(sympy.Function)})
    )
    energy, work = (
        sympy.integrate(shape.diff(x, 2) ** 2, (x, 0, 1)) + 5 * shape.subs(x, 1) ** 2,
        sympy.integrate(shape.diff(x) ** 2, (x, 0, 1)),
    )
    assert float(energy / work) == approx(float(at(found.values[0], values)))


def test_what_cannot_buckle_or_vibrate_says_so():
    tie = cantilever()
    tie.add_load("B", Fx=q)
    with pytest.raises(em.ModelError, match="cannot buckle"):
        em.buckling(tie, terms=2)
    with pytest.raises(em.ModelError, match="No mass"):
        em.vibration(tie, terms=2)


@pytest.mark.parametrize("kinematics", [True, "moderate"])
def test_small_loads_on_a_space_truss_give_the_linear_answer(kinematics):
    tripod = truss(
        {"A": (3, 0, 0), "B": (0, 4, 1), "C": (-1, 0, 4), "O": (0, 0, 0)}, "AO BO CO", "ABC", 1e9
    )
    tripod.add_spring("O", kz=2e8)
    tripod.add_misfit("AO", 1e-8)
    tripod.add_load("O", Fx=1, Fy=-2, Fz=3)
    exact, numeric = em.solve(tripod), em.fem.solve(tripod, large_displacements=kinematics)
    for question in ("ux(O)", "uz(O)", "N(BO, 0)", "Fx(A)", "rz(BO, 1)"):
        assert numeric[question] == approx(float(exact[question]), rel=1e-6)


def test_a_true_mechanism_is_refused_under_large_displacements_too():
    loose = truss({"A": (0, 0), "B": (1, 0), "C": (1, 1)}, "AB BC", "A", 1)
    loose.add_load("B", Fx=0.1)
    with pytest.raises(em.MechanismError, match="can move without straining"):
        em.fem.solve(loose, large_displacements=True)


def test_a_bar_on_a_spring_has_a_second_branch():
    post = truss({"A": (0, 0), "B": (0, L)}, "AB", "A")
    post.add_spring("B", kx=k)
    post.add_load("B", Fy=-P)
    path = em.large_displacements(post, kinematics="moderate")
    assert [branch.load for branch in path.branches] == [EA * path.displacement / L, k * L, k * L]


def slack_cable(law):
    cable = truss({"A": (-1, 0), "B": (0, 0), "C": (1, 0)}, "AB CB", "AC", law)
    cable.add_load("B", Fy=-P)
    return cable


def test_a_load_path_is_not_followed_past_the_end_of_a_law():
    with pytest.raises(em.NoClosedFormError, match=r"ends at 1/2.*em\.fem\.solve"):
        em.large_displacements(slack_cable(em.Law(force=e - e**2)))


def test_a_mirrored_law_gives_a_plain_load_path():
    # Each bar is strained by w^2/2 and turned by w, so P = 2 N w.
    path = em.large_displacements(slack_cable(em.Law(force=e / (1 + e))), kinematics="moderate")
    w = path.displacement
    assert same(path.relation.rhs, 2 * w**3 / (2 + w**2)) and path.derivation.verify()
    assert path.branches[0].stable.subs(w, 1) is sympy.true
    assert not path.branches[0].stable.has(sympy.DiracDelta, sympy.sign)
    assert em.plot(path).axes[0].lines


def test_a_mirrored_law_is_taken_with_exact_kinematics():
    # At w = 3/4 a bar is 5/4 long, so N = 1/16 and its slope has the sine 3/5.
    path = em.large_displacements(slack_cable(em.Law(force=e**2)))
    assert float(path.relation.rhs.subs(path.displacement, 0.75)) == approx(2 / 16 * 3 / 5)
