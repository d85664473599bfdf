"""Rigid members, shafts, free bodies, gaps and slack bars: each method, and each refusal."""

import warnings
from itertools import pairwise

import pytest
import sympy
from helpers import EA, EI, METHODS, L, P, a, at, example, frame, k, q, same, truss, x
from oracles import stated_parts
from oracles.stated_parts import VALUES
from oracles.tally import RIGHT
from stated_structures import stated_structure

import energymethods as em


def on_supports(**gaps):
    beam = frame({"A": (0,), "B": (L,), "C": (2 * L,)}, "AB BC", {}, EI=EI)
    beam.add_support("A", ux=0)
    for node in "ABC":
        beam.add_support(node, "roller", gap=gaps.get(node))
    return beam


@pytest.mark.parametrize("seed", range(200, 240))
def test_each_method_and_the_files_agree_with_solve(seed, tmp_path):
    structure, questions = stated_structure(seed)
    method = METHODS[seed % len(METHODS)]
    point = {name: sympy.Rational(value) for name, value in VALUES.items()}
    with warnings.catch_warnings(action="ignore"):
        em.write_model(structure, tmp_path / "model.toml")
        twin = em.read_model(tmp_path / "model.toml")
        assert twin.members.keys() == structure.members.keys()
        try:
            expected = em.solve(structure)[questions[-1]]
            page = em.derive(twin, questions[-1], method)
        except em.EnergyMethodsError as refusal:
            pytest.skip(f"refused: {type(refusal).__name__}")
    assert abs(at(page.result, point) - at(expected, point)) < 1e-20
    assert page.verify()


def test_an_end_that_is_not_held_down_lifts_off():
    beam = on_supports(C=0)
    beam.add_load("AB", Fy=-P, at=L / 2)
    solution = em.solve(beam)
    # AB is then a simple beam, whose end slope is P L^2/16 EI.
    assert (solution["Fy(C)"], solution["uy(C)"]) == (0, P * L**3 / (16 * EI))
    assert solution.value("Fy(C)", values={"P": -32, "L": 1, "EI": 1}) == 3


@pytest.mark.parametrize("solve", [em.solve, lambda s: em.fem.solve(s, {"L": 1, "EI": 1, "P": 1})])
def test_no_state_holds_a_beam_that_is_pulled_off_its_supports(solve):
    beam = on_supports(A=0, B=0, C=0)
    beam.add_load("B", Fy=P)
    with pytest.raises(em.MechanismError, match="No state holds"):
        solve(beam)


@pytest.mark.parametrize(
    "analysis",
    [em.ritz, em.contributions, em.buckling, lambda s: em.influence_line(s, "Fy(A)")],
)
def test_superposition_refuses_a_gap(analysis):
    with pytest.raises(em.ModelError, match="superposition"):
        analysis(on_supports(B=a))


def test_a_rigid_footing_presses_linearly():
    footing = frame({"A": (0,), "B": (L,)}, "AB", {}, EI="oo")
    footing.add_support("A", ux=0)
    footing.add_foundation("AB", ky=k)
    footing.add_load("B", Fy=-P)
    # The pressure under an edge load is P/L (1 + 3) there, and P/L (1 - 3) at the other edge.
    for result in (em.solve(footing), em.ritz(footing)):
        assert (result["uy(B)"], result["uy(A)"]) == (-4 * P / (k * L), 2 * P / (k * L))
    page = em.derive(footing, "M(AB, L/2)")
    assert page.result == -P * L / 8 and page.verify()


def test_a_rigid_beam_shares_its_load_as_a_very_stiff_one_would():
    beam = on_supports()
    beam.members = {n: m._replace(EIy=None, EIz=None) for n, m in beam.members.items()}
    for name in beam.members:
        beam.add_line_load(name, qy=-q)
    assert em.solve(beam)["Fy(B)"] == 5 * q * L / 4
    assert em.cross_check(beam).passed


def test_a_shafts_page_speaks_of_torque_and_twist():
    shaft = example("shaft_between_walls")
    page = " ".join(str(em.derive(shaft, "rx(B)")).split())
    assert em.solve(shaft).degree_of_indeterminacy == 1
    assert "angle of twist" in page and not any(w in page for w in ("bending", "axial", "R_"))


def test_a_free_structure_answers_only_what_no_rigid_motion_changes():
    square = example("square_of_bars")
    for solution in (em.solve(square), em.fem.solve(square)):
        with pytest.raises(em.ModelError, match="moves as a rigid body"):
            solution["ux(C)"]
    square.add_load("B", Fx=1)
    for solve in (em.solve, em.fem.solve):
        with pytest.raises(em.MechanismError, match="do not balance"):
            solve(square)
    del square.members["BD"]
    with pytest.raises(em.MechanismError, match="without straining"):
        em.solve(square)


def test_a_line_of_bars_is_held_across_only_while_nothing_loads_it_so():
    bars = truss({"A": (0,), "B": (L,), "C": (3 * L,)}, "AB BC", "A")
    bars.add_load("C", Fx=P)
    assert em.solve(bars)["ux(C)"] == 3 * P * L / EA
    for analysis in (em.buckling, lambda s: em.flexibility(s, "uy(C)")):
        with pytest.raises(em.MechanismError):
            analysis(bars)


def test_a_distributed_couple_adds_to_the_slope_of_the_moment():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_line_load("AB", mz=q * x / L)
    for result in (em.solve(beam), em.ritz(beam, terms=4)):
        assert same(result["V(AB)"], result["M(AB)"].diff(x) + q * x / L)
        assert same(result["V(AB)"], q / 2)


def test_the_shares_of_the_strain_energy():
    beam = em.templates.cantilever(L, EI=EI, GAs=k)
    beam.add_load("B", Fy=P)
    shares = em.contributions(beam).by_strain
    assert shares == {"bending": P**2 * L**3 / (6 * EI), "shear": P**2 * L / (2 * k)}


def test_a_curve_changes_its_sign_by_a_jump_too():
    beam = em.templates.simple_beam(3, EI=1)
    beam.add_load("AB", Fy=-1, Mz=6, at=1)
    for solution in (em.solve(beam), em.fem.solve(beam)):
        assert [float(each) for each in solution.zeros("M(AB)")] == [1]
        assert solution.zeros("V(AB)") == []


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ("uy(B) - Fy(A)", "one kind"),
        ("uy(B)*uy(A)", "not a linear combination"),
        ("uy(B) + 1", "not a linear combination"),
        ("uy(AB) - uy(B)", "whole curve"),
        ("elongation(A)", "two nodes"),
        ("sigma(AB)", "section"),
    ],
)
def test_a_bad_question_is_named(question, message):
    with pytest.raises(em.ModelError, match=message):
        em.solve(on_supports())[question]


def test_a_stop_that_shares_no_load_with_rigid_members_is_accepted():
    beam = em.templates.cantilever(1, EI=1)
    beam.add_support("B", "roller", normal=(-1, 0), gap=0)
    beam.add_line_load("AB", qy=-8)
    assert em.solve(beam)["uy(B)"] == -1
    beam.add_load("B", Fx=1)
    with pytest.raises(em.ModelError, match="taken as rigid"):
        em.solve(beam)


def rigid_beam_on_stops(*gaps):
    beam = em.Structure()
    names = "ABCD"[: len(gaps)]
    for number, (name, gap) in enumerate(zip(names, gaps, strict=True)):
        beam.add_node(name, 2 * number, 0)
        beam.add_support(name, "roller", gap=gap)
    for start, end in pairwise(names):
        beam.add_rigid(start, end)
    beam.add_support("A", ux=0)
    beam.add_load("AB", at="1/2", Fy=-4)
    return beam


def test_a_rigid_beam_that_touches_three_stops_is_refused():
    with pytest.raises(em.ModelError, match="taken as rigid"):
        em.solve(rigid_beam_on_stops(0, 0, 0))["Fy(A)"]


def test_wide_gaps_under_a_rigid_beam_stay_open():
    beam = rigid_beam_on_stops(0, 0, 1.4, 1.4)
    assert em.solve(beam)["Fy(A)"] == 3  # the lever rule
    assert em.fem.solve(beam)["Fy(A)"] == pytest.approx(3)


@pytest.mark.parametrize("seed", [1128, 1143])  # a sine of a hidden pi; a state that cannot hold
def test_random_structures_that_once_failed(seed):
    assert {outcome.verdict for outcome in stated_parts.trial(seed)} == {RIGHT}
