"""Each method takes its own steps, and states the true forces; load paths that turn back."""

import kinds
import pytest
import sympy
from helpers import EA, EI, L, P, a, h, k, q, same, truss, x

import energymethods as em


def titles(derivation):
    return tuple(step.title for step in derivation.steps)


def lines(derivation):
    return [line for step in derivation.steps for line in step.all_lines()]


def stiffening_fan():
    return kinds.three_bars(em.Law(force="K*e^3"))


def test_with_a_law_each_method_has_steps_of_its_own():
    found = {name: em.derive(stiffening_fan(), "uy(D)", name) for name in kinds.LAW_METHODS}
    # The middle bar has the strain w/4a, and the others 4w/25a: P = K e^3 (1 + 2 (4/5) (16/25)^3).
    expected = (
        -4
        * a
        * (P / em.symbols("K") / (1 + sympy.Rational(8, 5) * (16 / sympy.S(25)) ** 3))
        ** (sympy.S(1) / 3)
    )
    assert all(same(each.result, expected) for each in found.values())
    assert len({titles(each) for each in found.values()}) == len(found)
    assert "unit load" in str(found["unit_load"]).lower()
    assert any(line.sides[1].has(sympy.Derivative) for line in lines(found["castigliano2"]))


def test_with_large_displacements_each_method_has_steps_of_its_own():
    pages = [
        em.derive(kinds.shallow_truss(), "uy(B)", name, large_displacements="shallow")
        for name in kinds.LARGE_METHODS
    ]
    assert len(set(map(titles, pages))) == len(pages)
    assert len({page.result for page in pages}) == 1


@pytest.mark.parametrize("method", ["castigliano1", "unit_displacement"])
def test_a_displacement_method_states_the_true_forces_or_energy(method):
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_line_load("AB", qy=-q)
    stated = lines(em.derive(beam, "uy(B)", method))
    # Put the solved unknowns into whatever the page states.
    solved = {line.sides[0]: line.sides[-1] for line in stated if line.claim.name == "SOLUTION"}
    values = {str(line.sides[0]): line.sides[-1].xreplace(solved).doit() for line in stated}
    if method == "castigliano1":
        assert same(values["U"], q**2 * L**5 / (40 * EI))
    else:
        assert same(values["M_AB"], -q * (L - x) ** 2 / 2)


def test_a_path_that_snaps_back_has_its_limit_points():
    bars = truss({"A": (0, 0), "B": (1, 1), "C": (2, 0), "D": (1, 2)}, "AB CB", "AC", 1)
    bars.add_spring("D", ky=sympy.Rational(1, 2), to="B")
    bars.add_support("D", ux=0)
    bars.add_load("D", Fy="-F")
    path = em.large_displacements(bars, "uy(D)", "shallow")
    limit = 2 * sympy.sqrt(3) / 9
    assert [sympy.simplify(point.load) for point in path.limit_points] == [limit, -limit]
    with pytest.raises(em.NoClosedFormError, match="snaps back"):
        _ = path.relation


@pytest.mark.parametrize(("half_span", "rise"), [(a, h), (h, a)])
def test_limit_points_that_the_symbols_leave_open_need_an_assumption(half_span, rise):
    def path(*assumed):
        bars = truss({"A": (0, 0), "B": (half_span, rise), "C": (2 * half_span, 0)}, "AB CB", "AC")
        bars.add_spring("B", ky=k)
        bars.add_load("B", Fy=-P)
        bars.assume(*assumed)
        return em.large_displacements(bars, "uy(B)", "shallow")

    with pytest.raises(em.AssumptionError, match="assume"):
        _ = path().limit_points
    assert len(path(k * half_span**3 < EA * rise**2).limit_points) == 2
    assert path(k * half_span**3 > EA * rise**2).limit_points == ()


def test_a_law_with_two_sides_is_not_mirrored():
    e = sympy.Symbol("e")
    law = em.Law(force=sympy.Piecewise((e, e > 0), (3 * e, True)))
    bar = truss({"A": (0, 0), "B": (1, 0)}, "AB", "A", law)
    bar.add_support("B", "roller")
    bar.add_load("B", Fx=-1)
    assert em.solve(bar)["ux(B)"] == sympy.Rational(-1, 3)
    assert em.fem.solve(bar)["ux(B)"] == pytest.approx(-1 / 3)
