"""The exact engine, piece by piece, against SymPy's own algebra and against quadrature."""

import pytest
import sympy
from helpers import L, a, b, same, x

from energymethods.algebra.calculus.asymptotics import limit_at
from energymethods.algebra.calculus.integration import integrate
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.field import SymbolicField
from energymethods.algebra.signs.cases import by_cases
from energymethods.algebra.signs.order import Undecided
from energymethods.algebra.solvers.linear import Elimination
from energymethods.algebra.solvers.roots import zeros_between


@pytest.fixture
def field():
    made = SymbolicField({"L": L, "a": a, "b": b, "x": x}, "Labx")
    made.variable("x")
    return made


@pytest.mark.parametrize(
    "zero",
    [
        sympy.sqrt(3 + 2 * sympy.sqrt(2)) - 1 - sympy.sqrt(2),
        sympy.sin(2 * a) - 2 * sympy.sin(a) * sympy.cos(a),
        sympy.log(a * b) - sympy.log(a) - sympy.log(b),
    ],
)
def test_a_zero_is_known_however_it_is_spelled(field, zero):
    assert field(zero).is_zero()
    assert not field(zero + sympy.Rational(1, 10**40)).is_zero()


def test_signs_follow_from_the_facts_and_are_forgotten_with_them(field):
    gap = field(L**2 - a**2)
    with field.order.scope():
        field.order.take_positive(field(L - a))
        assert field.order.sign(gap) == 1
    assert field.order.sign(gap) is None
    with pytest.raises(Undecided):
        field.order.require_sign(gap)


def test_every_order_of_three_values_is_a_case(field):
    values = [field(each) for each in (a, b, L)]
    cases = by_cases(field.order, lambda: tuple(map(str, field.order.sorted(values))))
    assert len({order for _, order in cases}) == 6


@pytest.mark.parametrize(
    "integrand",
    [
        x**3 / (L + x) ** 2,
        x * sympy.sin(3 * x) * sympy.exp(-x),
        sympy.sqrt(1 + x**2),
        1 / (L**2 + x**2),
        x * sympy.log(L + x),
    ],
)
def test_calculus_agrees_with_quadrature(field, integrand):
    found = field.express(integrate(field(integrand), field(x), field.zero, field(a)))
    numeric = sympy.Integral(integrand.subs(L, 2), (x, 0, 1)).evalf(20)
    assert abs(found.subs({L: 2, a: 1}).evalf(20) - numeric) < 1e-15
    slope = substitute(derivative(field(integrand), field(x)), field(x), field(b))
    assert same(field.express(slope), integrand.diff(x).subs(x, b))


def test_a_limit_at_a_removable_pole(field):
    value = field((1 - sympy.cos(a * x)) / x**2)
    assert field.express(limit_at(value, field(x), field.zero, 1)) == a**2 / 2


def test_elimination_solves_and_finds_what_is_free(field):
    matrix = sympy.Matrix([[a, b, 0], [b, L, 1], [a + b, b + L, 1]])
    rows = [{c: field(entry) for c, entry in enumerate(row) if entry} for row in matrix.tolist()]
    system = Elimination(field, rows, 3)
    (free,) = system.null_vectors()
    vector = sympy.Matrix([field.express(free.get(c, field.zero)) for c in range(3)])
    assert vector != sympy.zeros(3, 1) and sympy.simplify(matrix * vector) == sympy.zeros(3, 1)
    assert system.solve({0: field.one}).conflicts()


def test_only_the_zeros_inside_a_range_are_found(field):
    value = field((3 * x - L) * (x - 2 * L) * (2 * x**2 - L**2))
    zeros = zeros_between(value, field(x), field.zero, field(L))
    assert {field.express(zero.at) for zero in zeros} == {L / 3, sympy.sqrt(2) * L / 2}
