"""Small operations on FLINT's polynomials in many variables."""

from collections.abc import Hashable
from itertools import compress, count
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly

from energymethods.algebra.limits import check_product, check_size

Polynomial: TypeAlias = fmpq_mpoly


def key_of(polynomial: Polynomial) -> Hashable:
    """Return a polynomial's terms, whatever the size of its ring. FLINT's `str` leaks memory."""
    if polynomial.is_one():
        return 1
    monomials = (tuple(compress(enumerate(powers), powers)) for powers in polynomial.monoms())
    return (*monomials, *((number.p, number.q) for number in polynomial.coeffs()))


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    """Multiply two polynomials within the size limit."""
    if len(left) * len(right) < 64:
        return left * right
    check_product(len(left), len(right))
    product = left * right
    check_size(len(product))
    return product


def split(polynomial: Polynomial, index: int) -> list[Polynomial]:
    """Return the coefficients of the powers of one generator, lowest first."""
    generator = polynomial.context().gen(index)
    parts = []
    while not polynomial.is_zero():
        polynomial, rest = divmod(polynomial, generator)
        parts.append(rest)
    return parts


def used_in(polynomial: Polynomial) -> tuple[int, ...]:
    """Return the indices of the generators that a polynomial holds."""
    if polynomial.is_constant():
        return ()
    return tuple(compress(count(), polynomial.degrees()))


def factorised(polynomial: Polynomial) -> tuple[fmpq, list[tuple[Polynomial, int]]]:
    """Return the content and the irreducible factors. Most polynomials here are one term."""
    if len(polynomial) != 1:
        return polynomial.factor()
    ring = polynomial.context()
    powers = enumerate(polynomial.degrees())
    return polynomial.leading_coefficient(), [(ring.gen(i), int(n)) for i, n in powers if n]
