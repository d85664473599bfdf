"""A quantity is read as it was meant, or it is flagged. Its unit is never lost."""

import math

import numpy
import pint
import pytest
import sympy
import unyt
from helpers import EI, L, P, spread, tip, unit_cantilever
from sympy import Rational as R
from sympy.physics import units

import energymethods as em

registry = pint.UnitRegistry()


@pytest.mark.parametrize(
    "load",
    [-5000 * unyt.N, unyt.unyt_quantity(-5, "kN"), -5000 * units.newton, registry("-5e6 mN")],
    ids=str,
)
def test_the_quantities_of_each_library_are_converted(load):
    assert em.solve(tip(Fy=load))["Fy(A)"] == 5
    assert em.solve(tip(Fy="P")).value("Fy(A)", values={"P": load}) == 5
    with pytest.raises(em.ModelError, match="units="):
        tip(Fy=load, units=None)


def test_an_array_of_quantities_keeps_its_unit():
    assert em.solve(spread(qy=[-2000, -2000] * unyt.Unit("N/m")))["Fy(A)"] == 3


def test_the_quantity_of_an_unknown_library_is_refused():
    class Force(float):
        unit = "N"

    with pytest.raises(em.ModelError, match="library that is not known"):
        tip(Fy=Force(-5000))


def test_a_unit_means_what_its_own_registry_says():
    own = pint.UnitRegistry(on_redefinition="ignore")
    own.define("ton = 1000 kg")
    own.define("bay = 1.5 m")
    structure = em.templates.cantilever(2 * own.bay, EI=1, units="kN m")
    structure.add_mass("B", 2 * own.ton)
    structure.add_gravity(10)
    assert em.solve(structure)["Fy(A)"] == 20
    assert em.solve(structure)["Mz(A)"] == 60


def test_a_formula_takes_quantities_in_si():
    deflection = em.as_function(-P * L**3 / (3 * EI))
    given = {"P": registry("5 kN"), "L": numpy.array([3000, 0]) * registry.mm, "EI": "6000 kN m^2"}
    with pytest.warns(em.ModelWarning, match="newtons, metres and seconds"):
        assert deflection(**given) == pytest.approx([-5 * 27 / 18000, 0])


def test_a_numeric_curve_refuses_a_position_with_a_unit():
    with pytest.raises(em.ModelError, match="plain numbers"):
        em.fem.solve(tip())["M(AB)"](registry("50 cm"))


@pytest.mark.parametrize("rigidity", ["6000 kNm^2", "6000 kNm2", "6e12 Nmm2", "6000 kNm²"])
def test_a_power_on_a_moment_belongs_to_its_length(rigidity):
    assert em.solve(tip(EI=rigidity))["uy(B)"] == R(-75, 10000)


@pytest.mark.parametrize(
    "rigidity",
    [
        "29,000 ksi * 100 in^4",
        "29000 ksi * 100 in.^4",
        "29,000,000 psi * 100 in.⁴",
        "2.9e6 k-in.^2",
    ],
)
def test_american_spellings(rigidity):
    assert em.solve(tip(120, -1, "kip in", EI=rigidity))["uy(B)"] == R(-144, 725)


def test_k_per_foot_is_kips_per_foot():
    assert em.solve(spread(20, "-2 k/ft", "kip ft"))["Fy(A)"] == 20


def test_a_comma_that_may_be_a_decimal_point_is_still_refused():
    with pytest.raises(em.ModelError, match="comma is ambiguous"):
        tip("1,500 m")


@pytest.mark.parametrize(
    ("make", "advice"),
    [
        (lambda: tip(EI="200 GP * 30e6 mm^4"), "write GPa"),
        (lambda: spread(qy="-5 kN/M"), "write m"),
        (lambda: tip("6 M"), "write m"),
        (lambda: tip("6M"), "write m"),
        (lambda: tip("6 metrs"), "write met"),
        (lambda: tip(Fy="-2 ton"), "ton is ambiguous"),
        (lambda: tip(Fy="-10 k", units="kip ft"), "write kip"),
        (lambda: tip(Fy="-300 kp"), "write kgf"),
        (lambda: spread(qy="-2 t/m"), "write tf"),
        (lambda: tip(section=em.sections.circle(1, E="200 GP")), "write GPa"),
    ],
)
def test_a_mistyped_unit_gets_a_warning(make, advice):
    with pytest.warns(em.ModelWarning, match=advice):
        make()


def test_a_symbol_after_a_number_is_no_slip_where_no_unit_would_fit():
    structure = tip("2 L", "-3 P", EI="2 EI")
    structure.add_load("B", Mz="2 M")
    structure.add_spring("B", ky="2 k")
    structure.add_misfit("AB", "10 t")
    assert structure.symbols.keys() == {"L", "P", "EI", "M", "k", "t"}


@pytest.mark.parametrize("question", ["M(AB, 3m)", "uy(AB, L/2)", "M(AB, mid)", "uy(B) - L*rz(B)"])
def test_a_question_that_brings_in_a_slip_gets_a_warning(question):
    with pytest.warns(em.ModelWarning, match="has no symbol"):
        em.solve(spread(6))[question]


def test_a_question_may_name_a_new_position_or_come_with_its_values():
    solution = em.solve(spread(6))
    assert solution["M(AB, a)"].subs(em.symbols("a"), 3) == 9
    assert solution.value("uy(AB, L/2)", values={"L": 6}) == -9 / 1600


@pytest.mark.parametrize("angle", ["45/2 deg", "45/2°", "(40 + 5)/2 deg", "(45/2) deg", "22.5°"])
def test_degrees_belong_to_the_whole_fraction(angle):
    reaction = em.solve(tip(Fy=f"-10 kN*sin({angle})")).value("Fy(A)")
    assert reaction == pytest.approx(10 * math.sin(math.radians(22.5)))


def test_half_a_degree_as_a_rotation():
    structure = em.templates.simple_beam(1, EI=1)
    structure.add_support("A", rz="1/2°")
    assert em.solve(structure)["rz(A)"] == sympy.pi / 360


def test_a_symbol_over_degrees_gets_a_warning():
    with pytest.warns(em.ModelWarning, match="divided by an angle"):
        unit_cantilever(qy="sin(a/2 deg)")


@pytest.mark.parametrize("system", ["kN m", "N mm", "kip in"])
@pytest.mark.parametrize("load", ["-P/2 kN", "-2.5*P/5 kN", "-(P/2) kN"])
def test_a_unit_after_a_quotient_belongs_to_all_of_it(system, load):
    structure = tip("3 m", load, system)
    assert em.solve(structure).value("Fy(A)", "kN", {"P": 10}) == pytest.approx(5)


def test_a_unit_after_a_root_or_under_a_coordinate():
    structure = spread("sqrt(9) m", "-2 kN/m*x/3 m", "N mm")
    assert em.solve(structure).value("Fy(A)", "kN") == pytest.approx(1)


def test_the_coordinate_is_a_length():
    with pytest.raises(em.ModelError, match="is a force"):
        spread(qy="-2 kN/m*x")
    with pytest.raises(em.ModelError, match="is a force"):
        em.solve(spread(qy="-q*x")).value("Fy(A)", values={"q": "2 kN/m"})
    with pytest.warns(em.ModelWarning, match="measure in the model's units"):
        assert em.solve(spread(qy="-2 kN/m*x/3"))["Fy(A)"] == 1


def test_a_law_whose_meaning_depends_on_the_units_gets_a_warning():
    with pytest.warns(em.ModelWarning, match="The law ky"):
        tip().add_spring("B", ky=em.Law(force="5 kN*e^3"))


def test_a_long_constant_does_not_turn_the_dimension_check_off():
    values = {"E": "200 GPa", "d": "100 mm"}
    with pytest.warns(em.ModelWarning, match="is a moment"):
        em.solve(tip(EI="E*pi*d^3/64")).value("uy(B)", "m", values)
    right = em.solve(tip(EI="E*pi*d^4/64")).value("uy(B)", "m", values)
    assert right == pytest.approx(-0.144 / math.pi)
    assert em.solve(tip(EI="E*3e-5")).value("uy(B)", "m", {"E": "200 GPa"}) == -0.0075
