"""Writes the values that hold a rounded number. Such a value is not exact, so it shows decimals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

import sympy
from flint import arb, fmpq

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.forms.writer import Writer
from energymethods.algebra.precision import precision

BITS = 400
_KEPT = 90
_NOISE = 1e-60  # the digits of a rounded number; and what is left where terms cancel


def as_fraction(ball: arb, digits: int = _KEPT) -> fmpq:
    return fmpq(*Fraction(ball.str(digits, radius=False)).as_integer_ratio())


def digits_of(value: Exact) -> int:
    """Return the digits that a value is to be written with; 0 if it is exact."""
    generators = (value.field.generators[index] for index in value.generators())
    return max((each.exponent or 0 for each in generators if each.kind == "named"), default=0)


def numeric_terms(polynomial: Exact) -> Iterator[tuple[arb, Exact]]:
    """Yield each product of what holds symbols, with the sum of the numbers that multiply it."""
    field = polynomial.field
    groups = defaultdict[tuple[int, ...], list[arb]](list)
    balls = {
        i: field.probe(field.gen(i), BITS).real
        for i in polynomial.generators()
        if not field.is_symbolic(i)
    }
    with precision(BITS):
        for powers, coefficient in polynomial.parts()[0].terms():
            size = arb(coefficient)
            for index, ball in balls.items():
                size *= ball ** powers[index]
            groups[tuple(0 if i in balls else n for i, n in enumerate(powers))].append(size)
        sums = {powers: (sum(sizes), max(map(abs, sizes))) for powers, sizes in groups.items()}
    for powers, (size, largest) in sums.items():
        if abs(size) > largest * _NOISE:
            yield size, field.polynomial(field.ring.term(1, powers))


def in_decimals(value: Exact, symbols: Mapping[str, sympy.Expr]) -> sympy.Expr:
    """A curve has the digits that its rounded numbers ask for, since its terms may cancel."""
    writer = Writer(value.field, symbols)
    digits = 15
    if value.symbols() & value.field.variables:
        digits = digits_of(value)
    above, below = (list(numeric_terms(part)) for part in (value.numerator(), value.denominator()))

    def written(terms: list[tuple[arb, Exact]], unit: arb) -> Iterator[sympy.Expr]:
        for size, product in terms:
            with precision(BITS):
                number = sympy.Float((size / unit).str(digits + 5, radius=False), digits)
            yield number * writer.sum(product.parts()[0])

    unit, first = below[0]
    bottom = sympy.Add(writer.sum(first.parts()[0]), *written(below[1:], unit))
    return sympy.Add(*(term / bottom for term in written(above, unit)))
