"""The number field in which one analysis computes: conversion from and to SymPy, and the zero test.

A "field" in algebra/ is always the algebraic kind: a set of values in which one can add, multiply
and divide. Each analysis has its own, so two models never affect each other.

No rewriting decides whether sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2) or sin(2*a) - 2*sin(a)*cos(a) is zero
however it is spelled. So the value is evaluated in ball arithmetic, at a "generic point" where
every symbol has an arbitrary number. A ball that excludes zero proves that the value is not zero. A
ball that still holds zero a thousand bits past the size of its inputs is taken as zero, once
signs/branch_points.py has shown that this one point speaks for all.
"""

from collections.abc import Iterable, Mapping

import sympy
from flint import acb

from energymethods.algebra.core.conversion import from_sympy
from energymethods.algebra.core.exact import Exact, Field, Memory
from energymethods.algebra.core.polynomials import Polynomial
from energymethods.algebra.forms.textbook import textbook_form
from energymethods.algebra.signs.branch_points import vanishes_everywhere
from energymethods.algebra.signs.order import ProvenOrder
from energymethods.algebra.signs.points import Point


class SymbolicField(Field):
    """A `Field` with all its abilities.

    `positive` names the symbols that are known to be positive.
    """

    def __init__(
        self, symbols: Mapping[str, sympy.Symbol] | None = None, positive: Iterable[str] = ()
    ) -> None:
        super().__init__(symbols)
        self.order = ProvenOrder(self, positive)
        self._converted: Memory = {}
        self._generic_point = Point(self)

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
        if not self._generic_point.polynomial(polynomial, 192).contains(0):
            return False
        arguments = [self.generators[index].argument for index in self.functions if degrees[index]]
        parts = [polynomial, *(part for argument in arguments for part in argument.parts())]
        height = max(c.height_bits() for part in parts for c in part.coeffs())
        bits = 1024 * (1 + height // 64) + self._range_of_exponentials(polynomial)
        if not self._generic_point.polynomial(polynomial, bits).contains(0):
            return False
        return vanishes_everywhere(self.polynomial(polynomial))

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
        return self._generic_point.value(value, bits)
