"""Problems of ten times the usual size, by the routes that only they take."""

import gc
import math

import pytest
import sympy
from helpers import EA, EI, L, P, at, frame, x

import energymethods as em
from energymethods.analysis.solution import linear_statics


def under_loads(places):
    beam = em.templates.simple_beam(L, EI=EI)
    for place in places:
        beam.add_load("AB", Fy=-P, at=place)
    return beam


def grid(n, unit, **member):
    nodes = {f"N{i}x{j}": (4 * i * unit, 3 * j * unit) for j in range(n + 1) for i in range(n + 1)}
    structure, names = em.Structure(), list(nodes)
    for number, (name, place) in enumerate(nodes.items()):
        structure.add_node(name, *place)
        if number <= n:
            structure.add_support(name, "fixed")
            continue
        structure.add_beam(names[number - n - 1], name, **member)
        if number % (n + 1):
            structure.add_beam(names[number - 1], name, **member)
    structure.add_load(names[-1], Fx=P, Fy="-Q")
    return structure, names[-1]


def test_the_curves_under_many_loads():
    shares = [sympy.Rational(n, 41) for n in range(1, 41)]
    solution = em.solve(under_loads(share * L for share in shares))
    place, numbers = sympy.Rational(3, 10), {L: 1, P: 1, EI: 1, x: 0.3}
    near = [(min(s, place), 1 - max(s, place)) for s in shares]
    assert len(solution["M(AB)"].args) == 41
    assert math.isclose(at(solution["M(AB)"], numbers), sum(a * b for a, b in near))
    assert math.isclose(
        at(solution["uy(AB)"], numbers), -sum(a * b * (1 - a * a - b * b) for a, b in near) / 6
    )


def test_loads_in_no_known_order_are_added_one_by_one():
    beam, shares = (
        under_loads(f"a{n}" for n in range(8)),
        [0.9, 0.1, 0.5, 0.2, 0.8, 0.35, 0.6, 0.25],
    )
    numbers = {L: 1, P: 1, x: 0.3} | {f"a{n}": share for n, share in enumerate(shares)}
    expected = sum(min(s, 0.3) * (1 - max(s, 0.3)) for s in shares)
    assert math.isclose(at(em.solve(beam)["M(AB)"], numbers), expected)
    with pytest.raises(em.AssumptionError, match="assume"):
        em.derive(beam, "rz(A)")


@pytest.mark.parametrize(
    ("unit", "member"),
    [(1, {"EI": 7, "EA": 900}), (L, {"EI": EI, "EA": 90 * EI / L**2}), (1, {"EI": 7})],
)
def test_a_core_of_numbers_agrees_with_finite_elements(unit, member):
    structure, top = grid(6, unit, **member)
    numbers = {name: {"L": 2, "EI": 5, "P": 3, "Q": 11}[name] for name in structure.symbols}
    exact, numeric = em.solve(structure), em.fem.solve(structure, numbers)
    for question in (f"ux({top})", "Mz(N0x0)", "Fy(N3x0)"):
        assert math.isclose(
            at(exact[question], numbers), numeric[question], rel_tol=1e-6, abs_tol=1e-12
        )


def test_a_page_of_too_many_redundants_is_refused():
    beam = em.templates.continuous_beam([L] * 200, EI=EI)
    beam.add_load("N1", Mz=P * L)
    with pytest.raises(em.TooLargeError):
        em.derive(beam, "rz(N1)", "unit_load")


def test_the_extremes_along_many_waves():
    """Far from the ends, a load gives P/(4 beta), and the next peak is exp(-pi/2) of that."""
    beam = em.templates.simple_beam(30, EI=1)
    beam.add_foundation("AB", ky=4)
    beam.add_load("AB", Fy=-P, at=15)
    most, least = em.solve(beam).extremes("M")
    assert math.isclose(at(most.value, {P: 4}), 1)
    assert math.isclose(at(least.value, {P: 4}), -math.exp(-math.pi / 2))


def test_the_extremes_of_a_long_closed_form_are_decimals():
    beam = em.templates.simple_beam(10, EI=6400)
    beam.add_foundation("AB", ky=25000)
    for place in (2, 5):
        beam.add_load("AB", Fy=-110, at=place)
    for exact, numeric in zip(
        em.solve(beam).extremes("M"), em.fem.solve(beam).extremes("M"), strict=True
    ):
        assert exact.value.is_Float and math.isclose(exact.value, numeric.value, rel_tol=1e-7)


def test_long_closed_forms_are_checked_in_numbers_and_say_so():
    nodes = {
        chr(65 + 3 * j + i): (i * L, j * sympy.Symbol("h")) for j in range(3) for i in range(3)
    }
    structure = frame(
        nodes, "AD BE CF DG EH FI DE EF GH", dict.fromkeys("ABC", "fixed"), EI=EI, EA=EA
    )
    structure.add_beam("H", "I", EI="EI2", EA=EA)
    structure.add_load("G", Fx=P)
    check = em.cross_check(structure)
    assert check.passed and check.in_numbers and "too long" in repr(check)


def test_a_refusal_in_the_middle_of_a_curve_leaves_nothing_taken_as_given():
    solution = em.solve(under_loads([L / 3]))
    order = linear_statics(solution).field.order
    before, limit = list(order.facts), em.set_size_limit(100)
    try:
        with pytest.raises(em.TooLargeError) as held:  # as a notebook holds its last error
            solution["M(AB)"]
    finally:
        em.set_size_limit(limit)
    del held
    gc.collect()
    assert order.facts == before
