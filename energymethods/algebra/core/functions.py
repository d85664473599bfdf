"""Roots, powers, exponentials and logarithms, written in as few generators as possible.

Each new generator makes all later arithmetic slower, and hides cancellations. So a root is split
into the roots of its irreducible factors, and an exponential into those of its terms. sqrt(8 L^2)
then becomes 2 L sqrt(2), and exp(2a) becomes the square of the generator exp(a).
"""

from collections.abc import Iterator
from math import prod

from flint import fmpq, fmpz

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.polynomials import factorised
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.errors import ModelError, excerpt


def factors(value: Exact) -> tuple[fmpq, list[tuple[Exact, int]]]:
    """Return the rational content of a value and its irreducible factors, with their powers."""
    (above, tops), (below, bottoms) = map(factorised, value.parts())
    found = [(value.field.polynomial(factor), int(count)) for factor, count in tops]
    found += [(value.field.polynomial(factor), -int(count)) for factor, count in bottoms]
    return above / below, found


def _primes(number: fmpq) -> Iterator[tuple[int, int]]:
    """Factor a positive rational. A large cofactor stays whole: factoring it could take years."""
    for part, side in ((number.p, 1), (number.q, -1)):
        found = part.factor() if part.bit_length() < 64 else fmpz(part).factor_smooth(15)
        yield from ((int(prime), side * int(count)) for prime, count in found)


def root(value: Exact, degree: int = 2) -> Exact:
    """Return the positive root. Taking out a square whose sign is open raises `Undecided`."""
    field = value.field
    if value.is_zero():
        return field.zero
    content, found = factors(simplest(value))
    result = field.one
    # The factors whose signs are open stay together under one root, since only their product is
    # known to be positive.
    doubtful = field.one
    for factor, count in found:
        sign = field.order.sign(factor)
        whole, rest = divmod(count, degree)
        if abs(count) == 1 and factor.symbols() & field.variables:
            sign = None  # sqrt(L^2 - x^2) must stay whole to be integrated
        if sign is None and not (rest == 0 and whole % 2 == 0):
            if rest:
                doubtful *= factor**count
                continue
            sign = field.order.require_sign(factor)
        if sign == -1:
            factor = -factor
            content = content * (-1) ** (count % 2)
        result *= factor**whole
        if rest:
            result *= field.function("root", factor, degree) ** rest
    if content < 0:
        content = -content
        doubtful = -doubtful
    if doubtful.rational() == -1:
        raise ModelError(
            f"The root of {excerpt(value)} is not real, because that value is negative.",
            advice="Correct its sign.",
        )
    if doubtful.rational() is None:
        below = doubtful.denominator()
        if degree == 2 and (sign := field.order.sign(below)):
            doubtful = doubtful * below**2
            result = result / (below * sign)
        result *= field.function("root", doubtful, degree)
    for prime, count in _primes(content):
        whole, rest = divmod(count, degree)
        result *= fmpq(prime) ** whole
        if rest:
            share = fmpq(rest, degree)
            result *= field.function("root", field.number(prime), int(share.q)) ** int(share.p)
    return result


def power(base: Exact, exponent: Exact) -> Exact:
    """Raise to any power. The whole part of the exponent stays ordinary arithmetic."""
    field = base.field
    number = exponent.rational()
    if number is not None:
        whole = int(number.floor())
        if number == whole:
            return base**whole
        if base.is_zero() and number > 0:
            return field.zero
        return base**whole * root(base, int(number.q)) ** int(number.p - whole * number.q)
    if base.is_zero():
        if field.order.require_sign(exponent) < 0:
            raise ZeroDivisionError
        return field.zero
    result = field.one
    content, found = factors(base)
    signs = [field.order.sign(factor) or 1 for factor, _ in found]
    content *= prod(sign ** abs(count) for sign, (_, count) in zip(signs, found, strict=True))
    found = [(factor * sign, count) for sign, (factor, count) in zip(signs, found, strict=True)]
    bases = [(field.number(prime), count) for prime, count in _primes(abs(content))] + found
    if content < 0 or any(field.order.sign(factor) != 1 for factor, _ in found):
        bases = [(base, 1)]
    for share, term in terms(exponent):
        for factor, count in bases:
            if term.rational() is not None:
                result *= power(factor, term * share) ** count
            else:
                result *= field.function("power", factor, term / share.q) ** (count * int(share.p))
    return result


def terms(value: Exact) -> list[tuple[fmpq, Exact]]:
    """Write a value as a sum of rational multiples of monic terms."""
    field = value.field
    top, bottom = value.parts()
    return [(c, field.fraction(field.ring.term(1, powers), bottom)) for powers, c in top.terms()]


def multiple_of(kind: str, share: fmpq, term: Exact) -> tuple[int, Exact]:
    """Write `share * term` as a small whole multiple of an argument, a known one if possible."""
    field = term.field
    for index in field.functions:
        generator = field.generators[index]
        if generator.kind == kind and generator.symbols == term.symbols():
            count = (term * share / generator.argument).rational()
            if count is not None and count.q == 1 and abs(count) <= 8:
                return int(count.p), generator.argument
    if abs(share.p) <= 4:
        return int(share.p), term / share.q
    return (1 if share > 0 else -1), term * abs(share)


def exp(value: Exact) -> Exact:
    field = value.field
    result = value.field.one
    for share, term in terms(reduced(value)):
        count, argument = multiple_of("exp", share, term)
        result *= field.function("exp", argument) ** count
    return result


def sinh(value: Exact) -> Exact:
    return (exp(value) - exp(-value)) / 2


def cosh(value: Exact) -> Exact:
    return (exp(value) + exp(-value)) / 2


def log(value: Exact) -> Exact:
    """Return a logarithm. A ratio stays whole, so that its argument has no dimension."""
    field = value.field
    if value.is_zero():
        raise ZeroDivisionError("the logarithm of zero")
    value = reduced(value)
    if field.order.sign(value) == -1:
        raise ModelError(
            f"The logarithm of {excerpt(value)} is not real, because that value is negative.",
            advice="Correct its sign.",
        )
    if (number := value.rational()) is not None:
        logs = (field.function("log", field.number(p)) * count for p, count in _primes(number))
        return sum(logs, field.zero)
    content, found = factors(value)
    for small in map(field.gen, field.infinitesimals):
        if count := sum(n for factor, n in found if not factor - small):
            return field.function("log", small) * count + log(value / small**count)
    if all(field.generators[i].kind == "exp" for i in value.generators()) and len(value) == 2:
        exponents = (field.generators[f.index].argument * count for f, count in found)
        return sum(exponents, log(field.number(content)))
    # log(a/b) and log(b/a) must share one generator, so one of the two is chosen by a fixed rule.
    top, bottom = (prod(len(f) for f, count in found if count * side > 0) for side in (1, -1))
    if top < bottom or (top == bottom and _spelling(value) < _spelling(value.inverse())):
        return -field.function("log", value.inverse())
    return field.function("log", value)


def _spelling(value: Exact) -> str:
    return "|".join(map(str, value.parts()))


def odd(kind: str, value: Exact) -> Exact:
    """Return an odd function, with one generator for both signs of its argument."""
    if value.is_zero():
        return value.field.zero
    sign = 1 if value.parts()[0].leading_coefficient() > 0 else -1
    return value.field.function(kind, value * sign) * sign
