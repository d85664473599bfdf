"""Shortens a long value by rounding its constants, where only decimals are wanted of it."""

from flint import fmpq

from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.polynomials import Polynomial, split
from energymethods.algebra.precision import precision

_LONG = 400  # terms
_KEPT_BITS = 256


def is_long(value: Exact) -> bool:
    return len(value) > _LONG and not all(map(value.field.is_symbolic, value.generators()))


def rounded(value: Exact, kept_bits: int = _KEPT_BITS) -> Exact:
    """Replace constants such as sin(1) by numbers. The symbols stay as they are."""
    field = value.field
    kept = list(filter(field.is_symbolic, value.generators()))
    return field.fraction(*(_rounded(field, part, kept, kept_bits) for part in value.parts()))


def _rounded(field: Field, polynomial: Polynomial, kept: list[int], kept_bits: int) -> Polynomial:
    if kept:
        parts = enumerate(split(polynomial, kept[0]))
        terms = (
            _rounded(field, part, kept[1:], kept_bits) * field.gens[kept[0]] ** n
            for n, part in parts
        )
        return sum(terms, polynomial * 0)
    for bits in (768, 8192):
        ball = field.probe(field.polynomial(polynomial), bits).real
        if ball.rel_accuracy_bits() > kept_bits:
            with precision(kept_bits):
                mantissa, exponent = (+ball).mid().man_exp()
            return field.unit * (mantissa * fmpq(2) ** int(exponent))
    return polynomial * 0  # all of so many bits have cancelled
