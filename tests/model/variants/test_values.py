"""Numbers that are put in late get the checks, and give the answers, of numbers that were typed."""

import pytest
import sympy
from helpers import EI, L, P, tip, truss, unit_cantilever, x

import energymethods as em

c = sympy.Symbol("c", real=True)


def drawn_shear(structure, values):
    """Return the shear force at the start of the member, as a plot draws it."""
    return em.plot([em.solve(structure)], values, show="V").axes[0].lines[0].get_ydata()[0]


def boxed_reaction(structure, values):
    *_, size, direction = str(em.derive(structure, "Fy(A)", values=values)).split()
    return float(size) * {"upwards": 1, "downwards": -1}[direction]


ROUTES = {
    "value": lambda s, values: em.solve(s).value("Fy(A)", values=values),
    "derive": boxed_reaction,
    "ritz": lambda s, values: em.ritz(s, terms=2).value("Fy(A)", values=values),
    "finite elements": lambda s, values: em.fem.solve(s, values)["Fy(A)"],
    "plot": drawn_shear,
    "cross-check": lambda s, values: next(
        row.exact for row in em.cross_check(s, values).rows if row.question == "Fy(A)"
    ),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("load", "values", "reaction"),
    [
        ("-v*abs(v)", {"v": -2}, -4),
        ("-abs(x - c)", {"c": -1}, 1.5),
        (-sympy.Heaviside(x - c), {"c": -1}, 1),
    ],
)
def test_a_value_of_the_other_sign_is_not_put_into_the_formula(route, load, values, reaction):
    structure = unit_cantilever(qy=load)
    if route == "ritz":  # it takes no load whose form depends on an open sign
        structure.assume(f"{next(iter(values))} < 0")
    assert ROUTES[route](structure, values) == pytest.approx(reaction, abs=1e-5)


def pointed():
    return tip(1, -1, None, section=em.sections.circle("r*(1 - x/H)", E=1))


def sprung():
    structure = tip(1, -1, None, EI=1)
    structure.add_spring("B", ky="k - c")
    return structure


def heavy():
    structure = em.templates.cantilever(1, EI=1, mass="m - n")
    structure.add_gravity("g")
    return structure


INVALID = {
    "a radius that passes zero": (pointed, {"r": 1, "H": 0.5}),
    "one that does so at an odd place": (pointed, {"r": 1, "H": 0.77}),
    "a negative spring": (sprung, {"k": 1, "c": 2}),
    "a negative mass": (heavy, {"m": 1, "n": 2, "g": 10}),
    "gravity that acts upwards": (heavy, {"m": 2, "n": 1, "g": -10}),
    "a rigidity of zero": (lambda: tip(1, -1, None, EI="EI"), {"EI": 0}),
    "flanges that overlap": (
        lambda: tip(1, -1, None, section=em.sections.i_section(1, "d", "t", 0.1, E=1)),
        {"d": 1, "t": 0.6},
    ),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("fault", INVALID)
def test_values_that_make_the_model_invalid_are_refused(route, fault):
    make, values = INVALID[fault]
    with pytest.raises(em.ModelError, match="not positive|upwards"):
        ROUTES[route](make(), values)


@pytest.mark.parametrize("route", ["value", "derive", "plot", "cross-check", "ritz"])
def test_a_pole_of_a_load_that_moves_onto_its_member_is_refused(route):
    structure = unit_cantilever(qy="-1/(c - x)^2")
    assert ROUTES[route](structure, {"c": 2}) == pytest.approx(0.5, abs=1e-5)
    with pytest.raises(em.EnergyMethodsError):
        ROUTES[route](structure, {"c": 0.5})


def test_the_coordinate_must_lie_on_the_member():
    solution = em.solve(unit_cantilever(qy=-2))
    assert solution.value("M(AB)", values={"x": 0.5}) == -0.25
    with pytest.raises(em.ModelError, match="outside AB"):
        solution.value("M(AB)", values={"x": 3})


def test_values_that_make_a_mechanism_are_refused():
    structure = truss({"A": (0, 0), "B": (1, "h"), "C": (2, 0)}, "AB BC", "AC", 1)
    structure.add_load("B", Fy=1)
    with pytest.raises(em.MechanismError):
        em.solve(structure).value("Fx(A)", values={"h": 0})


def test_a_member_that_shrinks_to_nothing_gives_the_limit_with_a_warning():
    beam = em.templates.continuous_beam([1, "a"], EI=1)
    beam.supports.pop()
    beam.add_line_load("AB", qy=-2)
    with pytest.warns(em.ModelWarning, match="limit"):
        assert em.solve(beam).value("Fy(A)", values={"a": 0}) == 1


def test_a_load_may_lift_a_beam_off_its_gap_on_a_page():
    beam = tip(1, "-P", None, EI=1)
    beam.add_support("B", "roller", gap=0)
    page = em.derive(beam, "uy(B)", values={"P": -3})
    assert page.steps[-1].lines[-1].sides[-1].number == 1
    assert page.verify()


def test_a_functional_checks_its_assumptions():
    u = sympy.Function("u")(x)
    density = (EI - P) * u.diff(x) ** 2 / 2 - u
    energy = em.Functional(sympy.Integral(density, (x, 0, 1)), [u], {u.subs(x, 0): 0}, P < EI)
    fields = energy.minimise()
    assert fields.value(u.subs(x, 1), values={EI: 3, P: 1}) == 0.25
    with pytest.raises(em.AssumptionError):
        fields.value(u.subs(x, 1), values={EI: 1, P: 3})


def test_a_misspelt_value_gets_a_warning():
    with pytest.warns(em.ModelWarning, match="Did you mean 'EI'"):
        em.plot(tip(L, -P, None, EI=EI), {"EII": 1})


def test_the_cross_check_is_not_fooled_by_special_values():
    structure = tip(L, -P, None, EI=EI)
    structure.values = {"L": 3, "P": 5, "EI": 7}
    assert not em.cross_check(structure, answers={"uy(B)": "-P*L^2/EI"}).passed
    for true in ("-P*L^3/(3*EI)", "-9*P/EI", "-45/7"):
        assert em.cross_check(structure, answers={"uy(B)": true}).passed


def test_a_claimed_formula_may_hold_on_one_side_of_a_kink_only():
    beam = em.templates.simple_beam(4, EI=1)
    beam.add_load("AB", Fy=-1, at="a")
    assert em.cross_check(beam, {"a": 2}, answers={"M(AB, 2)": "a/2"}).passed
