"""Factors a value, and estimates how long each factored form is in print.

textbook.py uses the estimates to choose the shortest way to write an answer.
"""

from __future__ import annotations

from functools import reduce
from itertools import permutations
from typing import NamedTuple

from flint import fmpq

from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.polynomials import Polynomial, factorised, split, used_in

_READABLE = 60  # terms: a longer factor is only counted
_SEARCHED = 1000  # terms, in a few generators
Factors = list[tuple[Polynomial, int]]


class Product(NamedTuple):
    """A rational `content` times some `factors` with their powers.

    `length` is its size in print.
    """

    content: fmpq
    factors: Factors
    length: int


def _factors(polynomial: Polynomial) -> tuple[fmpq, Factors]:
    """Factor a polynomial.

    A long one loses only what gcds find, since a full search may never end.
    """
    if len(polynomial) <= _READABLE:
        return factorised(polynomial)
    used = used_in(polynomial)
    common = polynomial.term_content()
    for index in used if common.is_constant() else ():
        if not (common := polynomial.gcd(polynomial.derivative(index))).is_constant():
            break
    if not common.is_constant():
        first, found = _factors(common)
        second, more = _factors(polynomial / common)
        found = [(f, n + sum(m for g, m in more if g == f)) for f, n in found]
        return first * second, found + [(g, m) for g, m in more if all(g != f for f, _ in found)]
    if len(used) < 5 and len(polynomial) < _SEARCHED:
        return polynomial.factor()
    sizes = polynomial.coeffs()
    content = reduce(fmpq.gcd, sizes) * (1 if sizes[0] > 0 else -1)
    return content, [(polynomial / content, 1)]


def factored(value: Exact) -> Product:
    field = value.field
    (above, tops), (below, bottoms) = map(_factors, value.parts())
    factors = [(f, int(n)) for f, n in tops] + [(f, -int(n)) for f, n in bottoms]
    content = above / below
    factors = _without_cyclotomic_splits(factors)
    for index in _long_roots(field, *value.parts()):
        factors = _with_root_outside(field, index, factors)
    printed_length = content.height_bits() // 8 + sum(_printed_length(field, f) for f, _ in factors)
    # A number such as 3 - sqrt(2) is cleared from the denominator, even at some cost.
    surds = sum(len(f) > 1 and not field.polynomial(f).symbols() for f, _ in bottoms)
    return Product(content, factors, printed_length + 4 * surds)


def _without_cyclotomic_splits(factors: Factors) -> Factors:
    """Keep a^3 + b^3 whole, since its factors are longer."""
    for (short, n), (long, m) in permutations(factors if len(factors) < 12 else (), 2):
        if n == m and len(short) == 2 < len(long) < 6 and len(short * long) == 2:
            others = [(f, k) for f, k in factors if f is not short and f is not long]
            return [*others, (short * long, n)]
    return factors


def _long_roots(field: Field, *polynomials: Polynomial) -> list[int]:
    """Return the square roots of sums, such as a sloping member's length, that some hold."""
    return [
        index
        for index in field.functions
        if (root := field.generators[index]).kind == "root"
        and root.exponent == 2
        and len(root.argument) > 2
        and root.argument.parts()[1].is_one()
        and any(polynomial.degrees()[index] > 0 for polynomial in polynomials)
    ]


def _with_root_outside(field: Field, index: int, factors: Factors) -> Factors:
    """Write r^2 A + r B as r (r A + B), and gather the powers of r."""
    root = field.ring.gen(index)
    radicand = field.generators[index].argument.parts()[0]
    count = 0
    kept = []
    for factor, power in factors:
        while len(factor) <= _READABLE and len(parts := split(factor, index)) < 3:
            quotient, rest = divmod(parts[0], radicand)
            if not rest.is_zero():
                break
            factor = quotient * root + sum(parts[1:])
            count = count + power
        kept += [(factor, power)] if not factor.is_one() else []
    return kept + ([(root, count)] if count else [])


def _long_functions(field: Field, polynomial: Polynomial) -> list[int]:
    return _long_roots(field, polynomial) + [
        index
        for index in field.functions
        if field.generators[index].kind in ("log", "atan", "asin", "asinh")
        and field.generators[index].symbols
        and polynomial.degrees()[index] > 0
    ]


def gathered(field: Field, polynomial: Polynomial) -> list[Product]:
    """Write a sum so that each long function stands once, as in a^3 + (a^2 + h^2)^(3/2)."""
    functions = _long_functions(field, polynomial) if 1 < len(polynomial) <= _READABLE else []
    if not functions:
        return []
    groups = [(field.unit, polynomial)]
    for index in functions:
        groups = [
            (outside * field.ring.gen(index) ** power, part)
            for outside, whole in groups
            for power, part in enumerate(split(whole, index))
            if not part.is_zero()
        ]
    found = []
    for outside, part in groups:
        if outside.is_one():
            terms = (field.ring.term(c, powers) for powers, c in part.terms())
            found += [factored(field.polynomial(term)) for term in terms]
        else:
            found.append(factored(field.polynomial(outside * part)))
    return found


def _printed_length(field: Field, polynomial: Polynomial) -> int:
    if len(polynomial) > _READABLE:
        return 5 * len(polynomial)
    if groups := gathered(field, polynomial):
        return sum(group.length + (abs(group.content) != 1) + 2 for group in groups) - 2
    arguments = [field.generators[index].argument for index in _long_functions(field, polynomial)]
    inside = sum(
        _printed_length(field, part) for argument in arguments for part in argument.parts()
    )
    terms = sum(
        sum(map(bool, powers)) + (abs(c) != 1) + c.height_bits() // 8
        for powers, c in polynomial.terms()
    )
    return 2 * (len(polynomial) - 1) + terms + inside
