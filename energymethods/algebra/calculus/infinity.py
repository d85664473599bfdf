"""Limits at the far end of an unbounded range.

Exponentials outgrow all else, so they are compared first. What is left of equal growth is a limit
in the reciprocal, which `asymptotics` takes.
"""

from collections.abc import Iterator
from functools import cmp_to_key
from typing import NamedTuple

from energymethods.algebra.calculus.asymptotics import lasting_terms, limit
from energymethods.algebra.core.exact import Exact, horner, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import functions_of, substitute
from energymethods.errors import NoClosedFormError


class _Term(NamedTuple):
    """exp(growth) times `factor`, and times some sines and cosines if it `waves`."""

    growth: Exact
    waves: bool
    factor: Exact


def in_the_limit(value: Exact) -> Exact | None:
    """Let improper integrals reach their ends: poles, and infinity. None is no finite limit."""
    field = value.field
    found = at_infinity(value) if field.reaches_infinity(value) else value
    return limit(found, field.cut_off) if found and field.is_cut_off(found) else found


def at_infinity(value: Exact) -> Exact | None:
    """Return the limit as the far end of a range grows without bound, or None if it
    is not finite.
    """
    field = value.field
    found = []
    for index in functions_of(value, field.infinity):
        kind, _, argument, _, _ = field.generators[index]
        if kind in ("atan", "erf") and at_infinity(argument) is None:  # these level off
            parts = [at_infinity(part) for part in value.coefficients(index)]
            if None in parts or index in value.denominator().generators():
                raise _no_limit()
            level = field.pi / 2 if kind == "atan" else field.one
            known = [part for part in parts if part is not None]
            return horner(known, level * field.order.require_sign(argument))
    for growth, waves, factor in _terms(value):
        sign = field.order.require_sign(growth)
        end = field.zero if sign < 0 else limit(*_in_reciprocal(factor))
        if sign > 0 or end is None or (waves and end):
            return None
        found.append(end)
    return total(field, found)


def lasting_at_infinity(value: Exact) -> Iterator[Exact]:
    """Yield the size of each term that does not die away."""
    field = value.field
    for growth, _, factor in _terms(value):
        sign = field.order.require_sign(growth)
        if sign > 0:
            yield from filter(None, factor.coefficients(field.infinity.index))
        elif sign == 0:
            yield from (term.coefficient for term in lasting_terms(*_in_reciprocal(factor)))


def _in_reciprocal(value: Exact) -> tuple[Exact, Exact]:
    small = value.field.infinitesimal("h·")
    return substitute(value, value.field.infinity, 1 / small), small


def _terms(value: Exact) -> list[_Term]:
    """Split a value, with only the fastest terms of its denominator kept."""
    value = reduced(value)
    order = value.field.order
    below = _of_polynomial(value.denominator())
    fastest = max((term.growth for term in below), key=cmp_to_key(order.compare))
    leading = [term for term in below if (term.growth - fastest).is_zero()]
    if len(leading) > 1 or leading[0].waves:
        raise _no_limit()
    return [
        _Term(growth - fastest, waves, factor / leading[0].factor)
        for growth, waves, factor in _of_polynomial(value.numerator())
    ]


def _of_polynomial(polynomial: Exact) -> list[_Term]:
    field = polynomial.field
    terms = [_Term(field.zero, False, polynomial)]
    for index in functions_of(polynomial, field.infinity):
        kind, _, argument, _, _ = field.generators[index]
        if kind in ("exp", "sin", "cos") and at_infinity(argument) is None:
            rate = argument if kind == "exp" else field.zero
            terms = [
                _Term(growth + rate * count, waves or (count > 0 and kind != "exp"), part)
                for growth, waves, factor in terms
                for count, part in enumerate(factor.coefficients(index))
                if part
            ]
    return terms


def _no_limit() -> NoClosedFormError:
    return NoClosedFormError(
        "A limit at infinity cannot be found.",
        advice="Use functions that die away exponentially, such as `exp(-x/L)`.",
    )
