"""Cases and combinations; envelopes; trains."""

import cmath
import pickle

import pytest
import sympy
from helpers import EA, EI, METHODS, L, P, a, at, cantilever, frame, h, k, q, same, simple_beam, x
from oracles import trains
from oracles.tally import WRONG

import energymethods as em
from energymethods.cli.main import main


def two_spans():
    beam = em.templates.continuous_beam([L, L], EI=EI)
    for span in beam.members:
        beam.add_line_load(span, qy=-q, case="dead")
        beam.add_line_load(span, qy=-2 * q, case="live")
    beam.add_combination("ULS", {"dead": 1.35, "live": 1.5})
    beam.add_combination("dead alone", {"dead": 1})
    return beam


def under_every_action():
    beam = em.Structure()
    beam.add_node("A", 0)
    beam.add_node("B", L)
    beam.add_beam("A", "B", EI=EI, EA=EA, mass="m")
    beam.add_support("A", "fixed")
    beam.add_support("B", "pin", uy=-a, case="settlement")
    beam.add_gravity("g", case="weight")
    beam.add_load("B", Mz=P * L)
    beam.add_temperature("AB", alpha="alpha", change="dT", case="heat")
    beam.add_misfit("AB", h, case="misfit")
    return beam


class TestCombinations:
    @pytest.mark.parametrize(
        ("case", "question", "share"),
        [
            ("settlement", "Fy(B)", "-3*EI*a/L**3"),
            ("weight", "Fy(B)", "3*m*g*L/8"),
            ("heat", "Fx(B)", "-EA*alpha*dT"),
            ("misfit", "Fx(B)", "-EA*h/L"),
        ],
    )
    def test_each_action_takes_its_factor_and_one_with_no_case_counts_once(
        self, case, question, share
    ):
        always = -3 * P / 2 if question == "Fy(B)" else 0
        found = em.solve(under_every_action(), combination={case: k})[question]
        assert same(found, always + k * sympy.sympify(share))

    @pytest.mark.parametrize("method", METHODS)
    def test_every_method_takes_one(self, method):
        found = em.derive(two_spans(), "rz(A)", method, combination={"live": k})
        assert found.result == -k * q * L**3 / (24 * EI)

    def test_a_page_names_its_combination(self):
        page = " ".join(str(em.derive(two_spans(), "Fy(B)", combination="ULS")).split())
        assert "ULS" in page and "1.35 on dead and 1.5 on live" in page

    def test_finite_elements_take_one(self):
        numeric = em.fem.solve(two_spans(), {L: 4, q: 1, EI: 1}, combination="ULS")
        assert numeric["Fy(B)"] == pytest.approx(5 * 4.35)
        assert em.cross_check(under_every_action(), combination={"heat": 2, "weight": k}).passed

    def test_a_factor_applies_before_a_gap_closes(self):
        beam = em.templates.cantilever(1, EI=1)
        beam.add_support("B", "roller", gap=1)
        beam.add_load("B", Fy=-2, case="live")
        found = [em.solve(beam, combination={"live": n})["Fy(B)"] for n in (1, 4)]
        assert found == [0, 5]

    @pytest.mark.parametrize("given", [{"liv": 1}, "ULZ", ["live"], {"live": "1,5"}])
    def test_a_bad_one_is_refused(self, given):
        with pytest.raises(em.ModelError):
            em.solve(two_spans(), combination=given)

    @pytest.mark.parametrize("build", [two_spans, under_every_action])
    def test_a_file_keeps_them(self, build, tmp_path):
        em.write_model(build(), tmp_path / "beam.toml")
        read = em.read_model(tmp_path / "beam.toml")
        assert (read.cases, read.combinations) == (build().cases, build().combinations)

    def test_the_commands_take_them(self, tmp_path, capsys):
        em.write_model(two_spans(), file := str(tmp_path / "beam.toml"))
        assert main(["solve", file, "--find", "Fy(B)", "--combination", "live=2"]) == 0
        assert "5*q*L" in capsys.readouterr().out
        assert main(["envelope", file, "--pattern", "live"]) == 0
        assert "-87*L**2*q/160 on AB at L, under ULS" in capsys.readouterr().out
        assert main(["solve", file, "--combination", "wind=1"]) == 2


class TestEnvelopes:
    def test_the_curves_change_where_a_share_changes_its_sign(self):
        found = em.envelope(two_spans(), [{"live": 0.5}], "live")
        own, far = q * x * (7 * L - 8 * x) / 16, -q * L * x / 16
        for place, upper, lower in ((0.5, own, far), (0.9, 0, own + far)):
            numbers = {L: 1, q: 1, x: place}
            assert at(found.upper("M(AB)") - upper, numbers) == 0
            assert abs(at(found.lower("M(AB)") - lower, numbers)) < 1e-25

    def test_what_the_symbols_decide_is_not_guessed(self):
        beam = em.templates.cantilever(L, EI=EI)
        beam.add_load("B", Fy=-P, case="point")
        beam.add_line_load("AB", qy=-q, case="spread")
        found = em.envelope(beam, [{"point": 1}, {"spread": 1}])
        with pytest.raises(em.AssumptionError, match="assume"):
            found.extremes("Fy(A)")
        assert found.upper("Fy(A)").doit() == sympy.Max(P, q * L)
        assert found.extremes("Fy(A)", {P: 3, q: 1, L: 4}).maximum.combination == {"spread": 1}

    def test_a_node_is_loaded_or_not_on_its_own(self):
        truss = em.templates.warren_truss(3, 2, 1, EA=EA)
        for node in ("B1", "B2"):
            truss.add_load(node, Fy=-P, case="live")
        most, least = em.envelope(truss, pattern="live").extremes("N(B1T2)")
        assert (most.value, least.value) == (sympy.sqrt(2) * P / 3, -sympy.sqrt(2) * P / 3)
        assert (most.loaded, least.loaded) == (("B1",), ("B2",))


class TestTrains:
    def test_both_sides_of_a_jump_count(self):
        found = em.moving_load(simple_beam(), "V(AB, L/4)", [(0, P)])
        assert (found.maximum.value, found.minimum.value) == (3 * P / 4, -P / 4)

    def test_the_train_crosses_in_either_direction(self):
        axles = [(0, P), (L / 2, 2 * P)]
        found = [em.moving_load(simple_beam(), f"Fy({end})", axles).maximum for end in "AB"]
        assert [each.value for each in found] == [5 * P / 2] * 2
        assert [each.positions for each in found] == [(L / 2, 0), (L / 2, L)]

    def test_two_axles_that_just_fit_both_count(self):
        found = em.moving_load(cantilever(), "Fy(A)", [(0, P), (a, P)]).maximum.value
        assert [found.subs(a, share * L) for share in (sympy.S.Half, 1, 2)] == [2 * P, 2 * P, P]

    @pytest.mark.parametrize(("place", "count", "shear"), [(2, 1, 10), (1, 2, 20), (0, 3, 30)])
    def test_an_axle_on_a_free_tip_counts(self, place, count, shear):
        beam, axles = em.templates.cantilever(2, EI=1), [(n, 10) for n in range(count)]
        assert em.moving_load(beam, f"V(AB, {place})", axles).maximum.value == shear

    def test_over_an_arch(self):
        """The thrust of a unit load is sin(angle)^2/pi."""
        arch = em.Structure()
        arch.add_node("A", 0)
        arch.add_node("B", 20)
        arch.add_arc("A", "B", center=(10, 0), clockwise=True, EI=1)
        arch.add_support("A", "pin")
        arch.add_support("B", "pin")
        thrust = em.moving_load(arch, "Fx(A)", [(0, 100), (3, 50)]).maximum.value
        assert float(thrust) == pytest.approx(
            (150 + abs(100 + 50 * cmath.exp(0.6j))) / 2 / cmath.pi
        )

    def test_along_a_chord(self):
        truss, chord = em.templates.warren_truss(3, 2, 1, EA=EA), ["B0B1", "B1B2", "B2B3"]
        found = em.moving_load(truss, "N(T1T2)", [(0, P), (1, P)], chord)
        assert found.minimum.value == -P * (4 + 3) / 3

    @pytest.mark.parametrize("axles", [[], [(0,)], [(0, -1)], "P", [(0, 0)]])
    def test_a_bad_train_is_refused(self, axles):
        with pytest.raises(em.ModelError):
            em.moving_load(simple_beam(), "M", axles)


@pytest.mark.parametrize(
    "call", [lambda s: em.envelope(s, pattern="live"), lambda s: em.moving_load(s, "M", [(0, P)])]
)
def test_what_does_not_superpose_is_refused(call):
    beam = cantilever()
    beam.add_line_load("AB", qy=-1, case="live")
    beam.add_support("B", "roller", gap=a)
    with pytest.raises(em.EnergyMethodsError, match="gap"):
        call(beam)


def test_results_pickle_and_plot():
    found = em.envelope(two_spans(), pattern="live"), em.moving_load(simple_beam(), "M", [(0, P)])
    twins = pickle.loads(pickle.dumps(found))
    assert twins[0].extremes("M") == found[0].extremes("M") and twins[1].maximum == found[1].maximum
    chart = em.plot(found[0], {L: 1, q: 1, EI: 1}, show="M")
    assert min(min(line.get_ydata()) for line in chart.axes[0].lines) == pytest.approx(-87 / 160)
    assert em.plot(found[1]).axes


def test_a_member_that_runs_backwards_is_drawn_in_line():
    beam = frame(
        {"A": (0, 0), "B": (1, 0), "C": (2, 0)}, "AB CB", {"A": "pin", "C": "roller"}, EI=1
    )
    beam.add_line_load("CB", qy=-8, case="live")
    places, moments = (
        em.plot(em.envelope(beam, pattern="live"), show="M").axes[0].lines[0].get_data()
    )
    assert list(places) == sorted(places)
    assert all(
        abs(m - (2 * s - 4 * max(s - 1, 0) ** 2)) < 1e-6
        for s, m in zip(places, moments, strict=True)
    )


def test_the_oracle_notices_a_train_that_is_one_per_cent_too_heavy(monkeypatch):
    true = em.moving_load
    monkeypatch.setattr(
        em, "moving_load", lambda s, q, axles: true(s, q, [(d, w * 1.01) for d, w in axles])
    )
    assert WRONG in {each.verdict for seed in range(3) for each in trains.trial(seed)}


def test_a_notebook_shows_a_position_of_zero():
    found = em.moving_load(em.templates.cantilever(2, EI=1), "M", axles=[(0, 1)])
    minimum = next(row for row in found._repr_markdown_().splitlines() if "minimum" in row)
    assert minimum.split("|")[4].strip() == r"$\displaystyle 0$"
