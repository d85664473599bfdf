"""Units in calls, values, sections, laws, files and commands."""

import json

import pint
import pytest
import sympy
from scipy.integrate import quad

import energymethods as em
from energymethods.checks.known import against_expected
from energymethods.cli.main import main

GIVEN = {"L": "3 m", "P": "5 kN", "E": "200 GPa", "I": "30e6 mm^4"}


def in_symbols(units=None):
    beam = em.templates.cantilever("L", EI="E*I", units=units)
    beam.add_load("B", Fy="-P")
    return beam


def in_numbers(units="kN m", **member):
    beam = em.templates.cantilever("3 m", units=units, **(member or {"EI": "6000 kN m^2"}))
    beam.add_load("B", Fy=pint.Quantity(-5, "kN"))
    return beam


@pytest.mark.parametrize("units", [None, "kN m", "N mm", "kip ft"])
def test_every_result_gives_the_same_number(units):
    beam = in_symbols(units)
    for result in (em.solve(beam), em.ritz(beam), em.potential_energy(beam).minimise()):
        assert result.value("uy(B)", "mm", GIVEN) == pytest.approx(-7.5, rel=1e-14)
        assert result.value("M(AB, 1 m)", "kN m", GIVEN) == pytest.approx(-10, rel=1e-14)
    assert em.fem.solve(beam, GIVEN).value("rz(B)", "mrad") == pytest.approx(-3.75)
    assert em.cross_check(beam, GIVEN).passed


def test_answers_are_in_the_models_units_or_else_in_si():
    assert em.solve(in_numbers("N mm"))["uy(B)"] == sympy.Rational(-15, 2)
    assert em.solve(in_symbols()).value("Fy(A)", values=GIVEN) == 5000
    assert em.solve(in_symbols("kN m")).value("Fy(A)", values=GIVEN | {"P": 7}) == 7


def test_sections_and_laws_are_read_in_the_models_units():
    section = em.sections.rectangle("45 mm", "20 cm", E="200 GPa")  # I = 30e6 mm^4
    solution = em.solve(in_numbers(section=section))
    assert solution.value("uy(B)", "mm") == -7.5
    assert solution.value("sigma_top(AB, 0)", "MPa") == 50
    bar = em.Structure(units="N mm")
    bar.add_node("A", 0)
    bar.add_node("B", "2 m")
    bar.add_bar("A", "B", EA=em.Law(force="8e6 kN * e^3"))
    bar.add_support("A", "pin")
    bar.add_load("B", Fx="1 kN")
    assert em.solve(bar)["ux(B)"] == 10


def test_mass_is_force_over_acceleration():
    beam = em.templates.cantilever(2, EI=1, mass="100 kg/m", units="kN m")
    beam.add_gravity("10 m/s^2")
    assert em.solve(beam)["Fy(A)"] == 2


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: in_numbers().add_load("B", Fy="5 kN/m"), "must be a force"),
        (lambda: in_numbers().add_line_load("AB", qy="5 kN"), "force per length"),
        (lambda: in_numbers().add_node("C", "1 m + 2 kN"), "adds"),
        (lambda: in_numbers().add_mass("B", "m"), "both a unit and a symbol"),
        (lambda: in_numbers(EI="200 GPa"), "force times length squared"),
        (lambda: in_symbols().add_load("B", Fy=pint.Quantity(5, "kN")), "units="),
        (lambda: em.Structure(units="kN kg"), "a force and a length"),
        (lambda: em.solve(in_numbers()).value("uy(B)", "kN"), "is a length"),
        (lambda: em.solve(in_numbers()).value("uy(B)", "furlongs"), "not a unit"),
        (lambda: em.solve(in_numbers()).value("uy(AB)"), "position"),
        (lambda: em.solve(in_numbers())["uy(AB, 2 kN)"], "must be a length"),
        (lambda: em.solve(in_symbols()).value("uy(B)", "mm", GIVEN | {"P": 5}), "all need"),
        (lambda: em.solve(in_symbols()).value("uy(B)", "mm", GIVEN | {"I": "3 mm^3"}), "EI"),
        (lambda: em.solve(in_symbols()).value("uy(AB, 4 m)", "mm", GIVEN), "outside"),
        (lambda: em.solve(in_symbols()).value("uy(B)", "mm", dict.fromkeys(GIVEN, 1)), "no units"),
        (lambda: em.fem.solve(em.templates.cantilever(3, EI="E*I"), GIVEN), "has no unit"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises(em.ModelError, match=message):
        mistake()


def test_without_units_a_quantity_is_a_product():
    beam = in_symbols()
    with pytest.warns(em.ModelWarning, match="units="):
        beam.add_load("B", Fx="5 kN")
    beam.add_load("B", Mz="2 m")
    assert {"kN", "m"} <= beam.symbols.keys()


def test_a_page_ends_with_the_numbers():
    page = em.derive(in_symbols(), "uy(B)", values=GIVEN, unit="mm")
    assert str(page).rstrip().endswith("= 7.5 mm downwards") and page.verify()
    assert page.result == em.solve(in_symbols())["uy(B)"]


def test_files_and_commands(tmp_path, capsys):
    beam, path = in_symbols(), tmp_path / "beam.toml"
    beam.values, beam.find = dict(GIVEN), ["uy(B)"]
    em.write_model(beam, path)
    assert main(["solve", str(path), "--json"]) == 0
    numbers = json.loads(capsys.readouterr().out)["numbers"]
    assert numbers == {"uy(B)": {"value": -0.0075, "unit": "m"}}
    assert main(["derive", str(path), "--unit", "mm"]) == 0
    assert "7.5 mm downwards" in capsys.readouterr().out
    em.write_model(in_symbols("N mm"), path)
    settings = [f"--set={name}={value}" for name, value in GIVEN.items()]
    assert main(["solve", str(path), "--find", "uy(B)", *settings]) == 0
    assert capsys.readouterr().out == "uy(B) = -15/2 = -7.5 mm\n"


def tip_load(text):
    beam = em.templates.cantilever(3, EI=6000, units="N in")
    beam.add_load("B", Fy=text)
    return beam.loads[0].Fy


@pytest.mark.parametrize(
    ("text", "newtons"),
    [
        ("12 500 N", 12500),
        ("10\u202f000 N", 10000),
        ("-1 250 000.5 N", -1250000.5),
        ("1 1/2 kN", 1500),
    ],
)
def test_grouped_digits_and_mixed_numbers_are_one_number(text, newtons):
    assert float(tip_load(text)) == newtons


@pytest.mark.parametrize("text", ["2-1/2 kN", "5 ft-6 in", "5 ft 6 in", "0.000 012 kN", "12 50 N"])
def test_numbers_side_by_side_are_never_multiplied_or_subtracted(text):
    with pytest.raises(em.ModelError, match="Cannot read"):
        tip_load(text)


@pytest.mark.parametrize("alpha", ["12 µm/(m°C)", "12 μm/(m℃)", "12e-6/°C"])
def test_a_temperature_is_no_angle(alpha):
    bar = em.templates.cantilever(100, EI=1, EA=1, units="N mm")
    with pytest.raises(em.ModelError, match="is an angle"):
        bar.add_temperature("AB", alpha=alpha, change="50°")
    bar.add_temperature("AB", alpha=alpha, change="50° C")
    assert em.solve(bar).value("ux(B)") == pytest.approx(0.06)


def test_the_unit_of_a_factor_counts_in_a_combination():
    beam = em.templates.cantilever(3, EI=6000, units="kN m")
    beam.add_load("B", Fy=-5)
    solution = em.solve(beam)
    assert solution.value("3 m * Fy(A)", "kN m") == 15
    assert solution.value("Fy(A)/(100 mm^2)", "MPa") == pytest.approx(50)
    for question, unit in [("3 m * Fy(A)", "N"), ("2 m * uy(B) + uy(B)", "mm")]:
        with pytest.raises(em.ModelError):
            solution.value(question, unit)


def test_a_number_is_expected_at_the_files_values():
    beam = em.templates.cantilever("L", EI=6000, units="kN m")
    beam.add_load("B", Fy="-P")
    beam.values = {"L": 3, "P": 5}
    beam.expect = {"uy(B)": sympy.Rational(-3, 400), "Fy(A)": sympy.S(6)}
    assert [verdict.agrees for verdict in against_expected(beam)] == [True, False]


def test_a_crane_hook_of_trapezoidal_section():
    """Winkler's stresses, with the integral of dA/r by quadrature."""
    inner, outer, load = 50, 150, 50_000

    def over_the_area(weight):
        return quad(lambda r: (90 - 0.6 * (r - inner)) * weight(r), inner, outer)[0]

    area = over_the_area(lambda r: 1)
    radius, neutral = over_the_area(lambda r: r) / area, area / over_the_area(lambda r: 1 / r)
    hook = em.Structure()
    hook.add_node("A", "275/3", 0)
    hook.add_node("B", 0, "275/3")
    section = em.sections.trapezoid(90, 30, 100, E=200_000)
    hook.add_arc("A", "B", center=(0, 0), section=section, thick=True)
    hook.add_support("A", "fixed")
    hook.add_load("B", Fy=load)
    for face, r in (("top", inner), ("bottom", outer)):
        bending = load * radius * (neutral - r) / (area * (radius - neutral) * r)
        assert em.solve(hook).value(f"sigma_{face}(AB, 0)") == pytest.approx(load / area + bending)
