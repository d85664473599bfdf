"""Evaluates the engine's values at one point, in ball arithmetic.

A ball is a midpoint with a radius that surely holds the true value. So a ball that excludes zero
proves that the value is not zero.
"""

import hashlib
from collections.abc import Callable, Collection

from flint import acb, fmpq

from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.polynomials import Polynomial
from energymethods.algebra.numeric.real_roots import real_roots_of
from energymethods.algebra.precision import precision
from energymethods.algebra.torsion_series import stiffness_series


def generic_value(name: str) -> fmpq:
    """Return a symbol's value at the generic point: an arbitrary number between 1/4 and 3/4."""
    return fmpq(2**55 + int.from_bytes(hashlib.sha256(name.encode()).digest()[:7]), 2**57)


class Point:
    """A number for each symbol of a field. `value_of` gives it by the symbol's name.

    The generators in `free` get arbitrary numbers too, as if they were symbols.
    """

    def __init__(
        self,
        field: Field,
        value_of: Callable[[str], fmpq] = generic_value,
        free: Collection[int] = (),
    ) -> None:
        self._free = free
        self._field = field
        self._value_of = value_of
        self._balls: dict[tuple[int, int], acb] = {}

    def value(self, value: Exact, bits: int) -> acb:
        top, bottom = value.parts()
        with precision(bits):
            return self.polynomial(top, bits) / self.polynomial(bottom, bits)

    def polynomial(self, polynomial: Polynomial, bits: int) -> acb:
        used = [index for index, degree in enumerate(polynomial.degrees()) if degree > 0]
        if len(polynomial) > 24:  # FLINT puts in the symbols far faster than the loop below
            names = {index: self._field.generators[index].name for index in used}
            numbers = {index: self._value_of(name) for index, name in names.items() if name}
            polynomial = polynomial.subs(numbers)
            used = [index for index in used if not names[index]]
        with precision(bits):
            balls = [(index, self.generator(index, bits)) for index in used]
            value = acb(0)
            for powers, coefficient in polynomial.terms():
                term = acb(coefficient)
                for index, ball in balls:
                    if powers[index]:
                        term *= ball ** powers[index]
                value += term
            return value

    def generator(self, index: int, bits: int) -> acb:
        if (index, bits) not in self._balls:
            with precision(bits):
                self._balls[index, bits] = self._evaluated(index, bits)
        return self._balls[index, bits]

    def _evaluated(self, index: int, bits: int) -> acb:
        kind, name, argument, exponent, _ = self._field.generators[index]
        if kind == "symbol":
            return acb(self._value_of(name))
        if index in self._free or kind in ("given", "integral"):  # an undefined function is free
            return acb(generic_value(f"{kind} {index}"))
        if kind == "pi":
            return acb.pi()
        if kind == "algebraic":
            return acb(real_roots_of(exponent[0])[exponent[1]])
        inner = self.value(argument, bits)
        if kind == "named":
            return inner
        if kind == "torsion_coefficient":
            return acb(stiffness_series(inner.real))
        if kind == "root":
            return inner.root(exponent)
        if kind == "power":
            return inner ** self.value(exponent, bits)
        return getattr(inner, kind.lower())()
