"""The field that one analysis computes in: from SymPy, back again, and the test for zero.

No rewriting decides whether sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2) or sin(2*a) - 2*sin(a)*cos(a) is
zero however it is spelled. Ball arithmetic at a generic point does: a ball that excludes zero is a
proof, and one that still holds zero a thousand bits past the size of its inputs is taken as zero.
"""

import hashlib
from collections.abc import Iterable, Mapping

import sympy
from flint import acb, fmpq

from energymethods.algebra.core.conversion import from_sympy
from energymethods.algebra.core.exact import Exact, Field, Memory
from energymethods.algebra.core.order import ProvenOrder
from energymethods.algebra.core.polynomials import Polynomial
from energymethods.algebra.forms.textbook import textbook_form
from energymethods.algebra.numeric.precision import precision
from energymethods.algebra.numeric.real_roots import real_roots_of


def _generic(name: str) -> fmpq:
    """Return a symbol's value at the generic point: an arbitrary one between 1/4 and 3/4."""
    return fmpq(2**55 + int.from_bytes(hashlib.sha256(name.encode()).digest()[:7]), 2**57)


class SymbolicField(Field):
    """`positive` names the symbols that are known to be."""

    def __init__(
        self, symbols: Mapping[str, sympy.Symbol] | None = None, positive: Iterable[str] = ()
    ) -> None:
        super().__init__(symbols)
        self.order = ProvenOrder(self, positive)
        self._converted: Memory = {}
        self._balls: dict[tuple[int, int], acb] = {}

    def __call__(self, expression: sympy.Expr) -> Exact:
        return self.order.remembered(
            self._converted, expression, lambda: from_sympy(self, expression)
        )

    def express(self, value: Exact, symbols: Mapping[str, sympy.Expr] | None = None) -> sympy.Expr:
        return textbook_form(value, symbols or {})

    def vanishes(self, polynomial: Polynomial) -> bool:
        if not self.functions or len(polynomial) < 2:
            return bool(polynomial.is_zero())
        degrees = self.current(polynomial).degrees()
        if not any(degrees[index] for index in self.functions):
            return False
        if not self._ball(polynomial, 192).contains(0):
            return False
        arguments = [self.generators[index].argument for index in self.functions if degrees[index]]
        parts = [polynomial, *(part for argument in arguments for part in argument.parts())]
        height = max(c.height_bits() for part in parts for c in part.coeffs())
        bits = 1024 * (1 + height // 64) + self._range_of_exponentials(polynomial)
        return bool(self._ball(polynomial, bits).contains(0))

    def _range_of_exponentials(self, polynomial: Polynomial) -> int:
        """Return the bits that may cancel between terms such as exp(900) and exp(-900)."""
        degrees = self.current(polynomial).degrees()
        growth = sum(
            int(degrees[index]) * float(abs(self.probe(self.generators[index].argument)))
            for index in self.functions
            if degrees[index] > 0 and self.generators[index].kind == "exp"
        )
        return 1024 * int(min(growth, 1e5) / 300)

    def sign_of_constant(self, value: Exact) -> int | None:
        ball = self.probe(value).real
        if ball.contains(0):
            ball = self.probe(value, 2048 + self._range_of_exponentials(value.parts()[0])).real
        return 1 if ball > 0 else -1 if ball < 0 else None

    def probe(self, value: Exact, bits: int = 192) -> acb:
        top, bottom = value.parts()
        with precision(bits):
            return self._ball(top, bits) / self._ball(bottom, bits)

    def _ball(self, polynomial: Polynomial, bits: int) -> acb:
        used = [index for index, degree in enumerate(polynomial.degrees()) if degree > 0]
        if len(polynomial) > 24:  # FLINT puts in the symbols far faster than the loop below
            names = {index: self.generators[index].name for index in used}
            polynomial = polynomial.subs({i: _generic(name) for i, name in names.items() if name})
            used = [index for index in used if not names[index]]
        with precision(bits):
            balls = [(index, self._generator_ball(index, bits)) for index in used]
            value = acb(0)
            for powers, coefficient in polynomial.terms():
                term = acb(coefficient)
                for index, ball in balls:
                    if powers[index]:
                        term *= ball ** powers[index]
                value += term
            return value

    def _generator_ball(self, index: int, bits: int) -> acb:
        if (index, bits) not in self._balls:
            kind, name, argument, exponent, _ = self.generators[index]
            if kind == "symbol":
                ball = acb(_generic(name))
            elif kind in ("given", "integral"):  # as free as a symbol
                ball = acb(_generic(f"{kind} {index}"))
            elif kind == "pi":
                ball = acb.pi()
            elif kind == "algebraic":
                ball = real_roots_of(exponent[0])[exponent[1]]
            elif kind == "named":
                ball = self.probe(argument, bits)
            elif kind == "root":
                ball = self.probe(argument, bits).root(exponent)
            elif kind == "power":
                ball = self.probe(argument, bits) ** self.probe(exponent, bits)
            else:
                ball = getattr(self.probe(argument, bits), kind.lower())()
            self._balls[index, bits] = ball
        return self._balls[index, bits]
