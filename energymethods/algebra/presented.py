"""Expressions that say how a value is to be shown on a page, and still stand for that value.

Each has a `meaning`: the plain expression that verification evaluates. So a line is tested exactly
as it is printed.
"""

import sympy
from sympy.core.symbol import Str

from energymethods.algebra.unevaluated import held_at, in_order, unexpanded


class Presented(sympy.Expr):
    is_commutative = True

    @property
    def meaning(self) -> sympy.Expr:
        return self.args[0]

    def doit(self, **hints: bool) -> sympy.Expr:
        return self.meaning.doit(**hints)


class AsFraction(Presented):
    """A value that keeps its fractions on a page in decimals, such as the 3/5 of a sloping bar."""


class AsDecimal(Presented):
    """A value that is rounded even on a page in symbols, such as 2.467 EI/L²."""


class Factors(Presented):
    """A product with each factor in brackets, as a student writes (12)(6)(3) or R (6)."""

    @property
    def meaning(self) -> sympy.Expr:
        return unexpanded(*self.args)


def factors(*sizes: sympy.Expr) -> sympy.Expr:
    """Return a product to be shown factor by factor. It is zero if any factor is."""
    if any(size == 0 for size in sizes):
        return sympy.S.Zero
    return Factors(*sizes) if len(sizes) > 1 else sympy.Mul(*sizes)


class Between(Presented):
    """An antiderivative in square brackets. Its arguments are F, the variable and the limits."""

    @property
    def meaning(self) -> sympy.Expr:
        function, variable, low, high = self.args
        return in_order([held_at(function, {variable: high}), -held_at(function, {variable: low})])

    def doit(self, **hints: bool) -> sympy.Expr:
        function, variable, low, high = (part.doit(**hints) for part in self.args)
        return function.subs(variable, high) - function.subs(variable, low)


class Magnitude(Presented):
    """The size of a value whose sign is given in words. Its arguments are the size and the sign."""

    @property
    def meaning(self) -> sympy.Expr:
        return unexpanded(self.args[1], self.args[0])


class SumOver(Presented):
    """The sign of summation before an expression, in a general formula or an equation's label."""


class Indefinite(Presented):
    """An integral with no limits, in a general formula. Its arguments are f and the variable."""


class Displayed(Presented):
    """A general formula within prose, which is set on a line of its own."""


class ColumnHeading(Presented):
    """The heading of a table's column. Its arguments are the quantity and the name of its unit."""


def heading(quantity: sympy.Expr, unit: str) -> sympy.Expr:
    return ColumnHeading(quantity, Str(unit)) if unit else quantity


def equals(*sides: sympy.Expr) -> sympy.Basic:
    """Return an equation to quote in prose."""
    left, *rest = map(sympy.sympify, sides)
    right = rest[0] if len(rest) == 1 else equals(*rest)
    return sympy.Basic.__new__(sympy.Eq, left, right)


def squared(value: sympy.Expr) -> sympy.Expr:
    """Return a square that is shown as it stands, as in (3 x)^2."""
    return sympy.Pow(value, 2, evaluate=False)
