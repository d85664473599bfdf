"""Limits at a point where a value cannot simply be substituted.

Near the point, a value is a sum of powers of a small distance, times powers of its logarithm,
times functions that have Taylor series. The leading terms above and below the line decide the
limit. SymPy's `limit` would do more, but is slow, and knows nothing of what is assumed.
"""

from collections.abc import Hashable, Iterator
from math import factorial
from typing import NamedTuple

from flint import fmpq

from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative, functions_of, substitute
from energymethods.errors import NoClosedFormError, excerpt

_MOST_DERIVATIVES = 12


class LeadingTerm(NamedTuple):
    """coefficient * small**exponent * log(small)**logs."""

    exponent: Exact
    logs: int
    coefficient: Exact

    def growth(self) -> int:
        """Return 1 if the term grows without bound, -1 if it vanishes, and else 0."""
        decay = self.exponent.field.order.require_sign(self.exponent)
        return -decay or (self.logs > 0) - (self.logs < 0)

    def over(self, other: "LeadingTerm") -> "LeadingTerm":
        ratio = self.coefficient / other.coefficient
        return LeadingTerm(self.exponent - other.exponent, self.logs - other.logs, ratio)


def limit(value: Exact, small: Exact) -> Exact | None:
    """Let a positive symbol vanish. Return None if there is no finite limit."""
    if not value.depends_on(small):
        return value
    if value.is_zero():
        return value.field.zero
    term = leading_term(value, small)
    return {1: None, 0: term.coefficient, -1: value.field.zero}[term.growth()]


def limit_at(value: Exact, variable: Exact, point: Exact, side: int) -> Exact:
    """Return a value at a point, or its limit from one side. A pole raises `ZeroDivisionError`."""
    try:
        return substitute(value, variable, point)
    except ZeroDivisionError:
        small = value.field.infinitesimal("h·")
        found = limit(substitute(value, variable, point + small * side), small)
        if found is None:
            raise
        return found


def leading_term_at(value: Exact, variable: Exact, point: Exact, side: int) -> LeadingTerm:
    """Return how a value that is not zero behaves on one side of a point."""
    small = value.field.infinitesimal("h·")
    return leading_term(substitute(value, variable, point + small * side), small)


def leading_term(value: Exact, small: Exact) -> LeadingTerm:
    """Return the term that outgrows the others, in a value that is not zero."""
    above, below = (_of_polynomial(p, small) for p in (value.numerator(), value.denominator()))
    return above.over(below)


def lasting_terms(value: Exact, small: Exact) -> Iterator[LeadingTerm]:
    """Yield the terms that do not vanish with `small`, the largest first."""
    while not value.is_zero() and (term := leading_term(value, small)).growth() >= 0:
        if term.logs < 0:  # the series in 1/log would never end
            raise _no_limit(value)
        yield term
        size = functions.power(small, term.exponent) * functions.log(small) ** term.logs
        value = value - term.coefficient * size


def _of_polynomial(polynomial: Exact, small: Exact) -> LeadingTerm:
    """Return the leading term of a polynomial, from the leading term of each of its series."""
    best = None
    for exponent, logs, factor in _series(polynomial, small):
        if not factor.is_zero():
            power, coefficient = _lowest_power(factor, small)
            term = LeadingTerm(exponent + power, logs, coefficient)
            if best is None or term.over(best).growth() > 0:
                best = term
    if best is None:
        raise _no_limit(polynomial)
    return best


def _series(polynomial: Exact, small: Exact) -> list[tuple[Exact, int, Exact]]:
    """Split into Taylor series, each times a power that is not whole and a power of the log."""
    field = polynomial.field
    parts = [(fmpq(0), field.zero, 0, polynomial)]  # the exponent's number and its symbols
    for index in functions_of(polynomial, small):
        kind, _, argument, degree, _ = field.generators[index]
        if kind not in ("root", "power", "log") or argument - small:
            continue
        parts = [
            (
                number + (fmpq(count, degree) if kind == "root" else 0),
                symbolic + (degree * count if kind == "power" else 0),
                logs + (count if kind == "log" else 0),
                factor,
            )
            for number, symbolic, logs, whole in parts
            for count, factor in enumerate(whole.coefficients(index))
            if factor
        ]
    merged: dict[Hashable, tuple[Exact, int, Exact]] = {}
    for number, symbolic, logs, factor in parts:
        whole_power = int(number.floor())
        exponent = symbolic + (number - whole_power)
        key = exponent.key(), logs
        so_far = merged[key][2] if key in merged else field.zero
        merged[key] = exponent, logs, so_far + factor * small**whole_power
    return list(merged.values())


def _lowest_power(series: Exact, small: Exact) -> tuple[int, Exact]:
    """Return the first term of a Taylor series: its power and its coefficient."""
    start = next(n for n, part in enumerate(series.coefficients(small.index)) if part)
    rest = series / small**start
    for count in range(_MOST_DERIVATIVES):
        try:
            value = substitute(rest, small, small.field.zero)
        except ZeroDivisionError:
            break
        if not value.is_zero():
            return start + count, value / factorial(count)
        rest = derivative(rest, small)
    raise _no_limit(series)


def _no_limit(value: Exact) -> NoClosedFormError:
    return NoClosedFormError(
        f"The limit of {excerpt(value)} at an end of its range cannot be found.",
        advice="Ask at a position inside the member, or use `em.fem.solve(structure, values)`.",
    )
