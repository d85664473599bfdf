"""Cancels a fraction whose coefficients hold surds, such as sqrt(2) and sqrt(3).

FLINT has no gcd over such numbers. Modulo a suitable prime each surd is a whole number, of either
sign. The fraction is cancelled for every choice of signs, its coefficients are rebuilt from those
images, and the outcome is checked exactly.
"""

from __future__ import annotations

from functools import cache
from itertools import count, product
from math import prod

from flint import fmpq, fmpz, fmpz_mod_mpoly_ctx

from energymethods.algebra.core.exact import Field
from energymethods.algebra.core.polynomials import Polynomial, times
from energymethods.algebra.core.surds import Surds, surds_of

_MOST_SURDS = 3  # each doubles the number of gcds
_FEWEST_TERMS = 20  # in a shorter fraction, rationalising finds the common factors
_Surds = dict[int, int]  # the number under each root, by the index of its generator


def cancelled(field: Field, top: Polynomial, bottom: Polynomial) -> list[Polynomial] | None:
    """Return both parts without their common factor, or None if none is found."""
    surds = {
        index: number
        for index, number in surds_of(field).items()
        if max(top.degrees()[index], bottom.degrees()[index]) > 0
    }
    if not 0 < len(surds) <= _MOST_SURDS or len(top) + len(bottom) < _FEWEST_TERMS:
        return None
    lowered = Surds(surds).lowered
    top, bottom = lowered(top), lowered(bottom)
    for bits in (62, 256, 1024, 4096):
        if (images := _images(top, bottom, surds, bits)) is None:
            return None
        above, below = (_rebuilt(top, part, surds, bits) for part in zip(*images, strict=True))
        if above and below and lowered(times(above, bottom) - times(below, top)).is_zero():
            return [above, below]
    return None


@cache
def _modulus(numbers: tuple[int, ...], bits: int) -> tuple[int, list[int]]:
    """Return a prime, and the roots of some numbers. By reciprocity, 1 + 8 k n gives n a root."""
    step = 8 * prod(numbers)
    prime = next(p for p in count(2**bits // step * step + 1, step) if fmpz(p).is_probable_prime())
    return prime, [int(fmpz(number).sqrtmod(prime)) for number in numbers]


def _images(
    top: Polynomial, bottom: Polynomial, surds: _Surds, bits: int
) -> list[list[Polynomial]] | None:
    """Cancel modulo the prime, once for each choice of the surds' signs."""
    prime, roots = _modulus(tuple(surds.values()), bits)
    ring = fmpz_mod_mpoly_ctx.get(top.context().names(), prime, "lex")
    images = []
    modular = [
        ring.from_dict({m: int(c.p) * pow(int(c.q), -1, prime) for m, c in part.terms()})
        for part in (top, bottom)
    ]
    for signs in product((1, -1), repeat=len(surds)):
        values = {i: sign * root % prime for i, sign, root in zip(surds, signs, roots, strict=True)}
        above, below = (part.subs(values) for part in modular)
        if below.is_zero() or (common := above.gcd(below)).is_constant():
            return None
        common *= below.leading_coefficient()
        images.append([above / common, below / common])
    return images


def _rebuilt(
    like: Polynomial, images: tuple[Polynomial, ...], surds: _Surds, bits: int
) -> Polynomial | None:
    """Find the factor of each product of surds, as a signed mean of the images."""
    prime, roots = _modulus(tuple(surds.values()), bits)
    choices = list(product((1, -1), repeat=len(surds)))
    terms = {}
    for powers in product((0, 1), repeat=len(surds)):
        weights = (prod(map(pow, signs, powers)) for signs in choices)
        mean: Polynomial = sum(image * n for image, n in zip(images, weights, strict=True))
        mean *= pow(len(images) * prod(map(pow, roots, powers)), -1, prime)
        own = dict(zip(surds, powers, strict=True))
        for monomial, residue in mean.terms():
            if (number := _fraction(int(residue), prime)) is None:
                return None
            terms[tuple(own.get(index, n) for index, n in enumerate(monomial))] = number
    return like.context().from_dict(terms)


def _fraction(residue: int, prime: int) -> fmpq | None:
    """Return the small fraction with a residue, by half of Euclid's algorithm."""
    before, top = (prime, residue)
    earlier, bottom = (0, 1)
    while top * top > prime:
        times_over = before // top
        before, top = top, before - times_over * top
        earlier, bottom = bottom, earlier - times_over * bottom
    return fmpq(top, bottom) if abs(top * bottom) < prime >> 16 else None
