"""General solutions of linear ordinary differential equations.

Three kinds are solved: systems with constant coefficients, the equation (a w'')'' = q of a tapered
member, and the equidimensional equation of Euler that discs and circular plates lead to. They are
solved here, and not by SymPy's dsolve, so that the sign of each root follows from the user's
assumptions and the result stays in exact arithmetic.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import comb
from operator import mul
from typing import NamedTuple

from energymethods.algebra.calculus.integration import antiderivative
from energymethods.algebra.calculus.rational import linear_factors
from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.core.trigonometry import cos_and_sin
from energymethods.algebra.solvers.linear import Elimination, Span, dot, transposed
from energymethods.errors import NoClosedFormError, excerpt
from energymethods.variational.trial.spaces import by_shapes


class General(NamedTuple):
    """A particular solution, and the independent solutions of the homogeneous equations. Each lists
    all the fields.
    """

    particular: list[Exact]
    homogeneous: list[list[Exact]]


def general_solution(
    operator: Sequence[Sequence[Exact]], right: Sequence[Exact], x: Exact, d: Exact, origin: Exact
) -> General:
    """Solve a system whose entries are polynomials in `d`, which stands for the derivative."""
    field = x.field
    size = len(right)
    if any(entry.depends_on(x) for row in operator for entry in row):
        if size > 1:
            raise NoClosedFormError(
                "No closed form can be found for coupled equations with variable coefficients."
            )
        factors = operator[0][0].coefficients(d.index)
        found = _by_integration(factors, right[0], x, origin)
        found = found or _equidimensional(factors, right[0], x, d, origin)
        if found is None:
            raise NoClosedFormError(
                "No closed form can be found for this equation with variable coefficients."
            )
        return found
    system = Elimination(field, [dict(enumerate(row)) for row in operator], size)
    if system.free_columns:
        raise NoClosedFormError("The equations do not determine every field.")
    columns = [
        [solved[row] for row in range(size)]
        for solved in (system.solve({n: field.one}) for n in range(size))
    ]
    scalar = field.one
    for entry in (entry for column in columns for entry in column):
        scalar *= (entry * scalar).denominator()
    # With G the inverse times `scalar`, the fields are G g wherever scalar(d) g is the right side.
    rates = _rates(scalar, d)
    waves = [
        wave * x**n for rate, count in rates for wave in _waves(*rate, x) for n in range(count)
    ]

    def applied(column: list[Exact], value: Exact) -> list[Exact]:
        return [
            reduced(
                total(
                    field,
                    (
                        c * derivative(value, x, n)
                        for n, c in enumerate((e * scalar).coefficients(d.index))
                    ),
                )
            )
            for e in column
        ]

    lead = scalar.coefficients(d.index)[-1]
    shares = [
        applied(column, _particular(rates, load / lead, x, origin))
        for column, load in zip(columns, right, strict=True)
    ]
    spanning = (
        [applied(column, wave) for column in columns for wave in waves]
        if size > 1
        else [[wave] for wave in waves]
    )
    rows = [
        row
        for n in range(size)
        for row in by_shapes({i: each[n] for i, each in enumerate(spanning)})
    ]
    span = Span()
    kept = [
        each
        for each, vector in zip(spanning, transposed(rows, len(spanning)), strict=True)
        if span.extend(vector)
    ]
    return General([total(field, each) for each in zip(*shares, strict=True)], kept)


_Rate = tuple[Exact, Exact]  # the real and the imaginary part of a characteristic root


def _rates(polynomial: Exact, d: Exact) -> list[tuple[_Rate, int]]:
    """Return the roots of a characteristic polynomial, one of each conjugate pair."""
    field = d.field
    found = []
    for factor, count in functions.factors(polynomial)[1]:
        parts = [part / factor.coefficients(d.index)[-1] for part in factor.coefficients(d.index)]
        if len(parts) == 2:
            found.append(((-parts[0], field.zero), count))
        elif len(parts) == 3:
            found += [(rate, count) for rate in _of_quadratic(parts[1], parts[0])]
        elif len(parts) == 5 and not (parts[1] or parts[3]):
            found += [(rate, count) for rate in _of_quartic(parts[2], parts[0])]
        elif len(parts) > 1:
            raise NoClosedFormError(
                f"The roots of the characteristic equation {excerpt(factor)} = 0 have no "
                "practical closed form."
            )
    return sorted(found, key=lambda pair: not any(pair[0]))


def _of_quadratic(b: Exact, c: Exact) -> list[_Rate]:
    sign = b.field.order.require_sign(b * b / 4 - c)
    root = functions.root((b * b / 4 - c) * sign)
    return (
        [(-b / 2, root)] if sign < 0 else [(-b / 2 + root * side, b.field.zero) for side in (1, -1)]
    )


def _of_quartic(b: Exact, c: Exact) -> list[_Rate]:
    if b.field.order.require_sign(b * b / 4 - c) > 0:
        return [
            rate
            for square, _ in _of_quadratic(b, c)
            for rate in _of_quadratic(b.field.zero, -square)
        ]
    growth, turning = (
        functions.root(functions.root(c) / 2 + b * side / 4) if b else functions.root(c / 4, 4)
        for side in (-1, 1)
    )
    return [(growth, turning), (-growth, turning)]


def _waves(growth: Exact, turning: Exact, x: Exact) -> list[Exact]:
    return [functions.exp(growth * x) * wave for wave in cos_and_sin(turning * x) if wave]


def _particular(rates: list[tuple[_Rate, int]], load: Exact, x: Exact, origin: Exact) -> Exact:
    """Undo the factors of the operator one by one, by variation of the constants."""
    for (growth, turning), count in rates:
        envelope = functions.exp(growth * x)
        cosine, sine = cos_and_sin(turning * x)
        for _ in range(count if load else 0):
            even, odd = (
                antiderivative(load / envelope * wave, x, origin) for wave in (cosine, sine)
            )
            load = simplest(
                envelope * ((sine * even - cosine * odd) / turning if turning else even)
            )
    return load


def _by_integration(factors: list[Exact], load: Exact, x: Exact, origin: Exact) -> General | None:
    """Solve (a w^(m))^(m) = load, which is the equation of a tapered bar or beam."""
    order = len(factors) // 2
    a = factors[-1]
    leibniz = [a.field.zero] * order + [
        derivative(a, x, order - n) * comb(order, n) for n in range(order + 1)
    ]
    if len(leibniz) != len(factors) or not all(
        (one - other).is_zero() for one, other in zip(leibniz, factors, strict=True)
    ):
        return None

    def repeated(value: Exact) -> Exact:
        for _ in range(order):
            value = antiderivative(value, x, origin)
        return value

    free = [x**n for n in range(order)] + [repeated(x**n / a) for n in range(order)]
    return General([repeated(repeated(load) / a)], [[each] for each in free])


def _equidimensional(
    factors: list[Exact], load: Exact, x: Exact, d: Exact, origin: Exact
) -> General | None:
    """Solve Euler's equation, in which each derivative comes with one more power of a radius."""
    field = x.field
    order = len(factors) - 1
    ratios = [factor / factors[-1] for factor in factors]
    poles = (pole for ratio in ratios for pole in linear_factors(ratio.denominator(), x))
    centre = next(poles, None)
    if centre is None:
        return None
    radius = (x - centre) * (field.order.require_sign(origin - centre) or 1)
    numbers = [ratio * (x - centre) ** (order - n) for n, ratio in enumerate(ratios)]
    if any(number.depends_on(x) for number in numbers):
        return None
    falling = accumulate((d - n for n in range(order)), mul, initial=field.one)
    rates = _rates(dot(field, zip(numbers, falling, strict=True)), d)
    if any(turning for (_, turning), _ in rates):
        return None
    particular = load * (x - centre) ** order / factors[-1]
    free = []
    for (power, _), count in rates:
        shape = functions.power(radius, power)
        for repeat in range(count):
            free.append([shape * functions.log(radius) ** repeat])
            particular = shape * antiderivative(particular / (shape * (x - centre)), x, origin)
    return General([particular], free)
