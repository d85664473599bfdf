"""Mathematics in an engineer's order.

SymPy sorts factors by the alphabet and so prints L^4 q; an engineer writes q L^4. Both printers
share the rules for order and brackets, and differ only in their marks.
"""

import re
from collections.abc import Callable, Mapping
from functools import cached_property

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.names import name_of
from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.algebra.parsing.values import digits_of_integer
from energymethods.algebra.presented import AsDecimal, AsFraction, Factors, Presented
from energymethods.algebra.solvers.positive_roots import PositiveRoot
from energymethods.algebra.unevaluated import OrderedSum, PutIn, in_order, is_sum
from energymethods.report.notation.decimals import engineering_text, rounded

LOAD = 10
RIGIDITY = 20
LENGTH = 30
COEFFICIENT = 35
COORDINATE = 40
UNKNOWN = 65
"""The ranks of symbols in a product. A symbol with no rank counts as a length."""


class RootOf(sympy.Expr):
    """A real or a positive root in t, by its rank from the lowest, with its polynomial in view."""

    is_commutative = True

    @staticmethod
    def opened(root: sympy.Expr) -> "RootOf":
        is_positive = not isinstance(root, sympy.CRootOf)
        rank, *parts = root.args if is_positive else (root.index + 1, *root.poly.all_coeffs()[::-1])
        terms = [c * sympy.Symbol("t") ** n for n, c in enumerate(parts)]
        return RootOf(sympy.S(rank), sympy.S(int(is_positive)), in_order(terms[::-1]))


class Notation:
    """The rules that both printers share."""

    printmethod = None
    _print: Callable[[sympy.Basic], str]
    side_mark: str
    limit_mark: str
    determinant_mark: str
    power_of_ten: str
    thousands_mark: str

    def __init__(
        self, ranks: Mapping[str, int], in_decimals: bool = False, digits: int | None = None
    ) -> None:
        """`digits` is given for a page.

        Without it, a decimal in a closed form keeps all its own.
        """
        super().__init__()
        self.ranks = ranks
        self._in_decimals = in_decimals
        self._digits = digits
        self._written: dict[sympy.Expr, str] = {}

    def __call__(self, expression: sympy.Expr) -> str:
        if expression not in self._written:
            self._written[expression] = self._print(self.shown(expression))
        return self._written[expression]

    def shown(self, expression: sympy.Expr) -> sympy.Expr:
        if isinstance(expression, AsDecimal):
            return rounded(expression.meaning)
        is_unwieldy = self._digits is not None and _is_root_in_numbers(expression)
        return rounded(expression) if self._in_decimals or is_unwieldy else expression

    @cached_property
    def exactly(self) -> "Notation":
        """The same notation, with no rounding of fractions."""
        return type(self)(self.ranks, False, self._digits) if self._in_decimals else self

    def angle(self, expression: sympy.Expr) -> str:
        """Write a limit or a function's argument, in which a multiple of pi is never rounded."""
        return self.exactly(expression) if expression.has(sympy.pi) else self(expression)

    def _print_AsFraction(self, presented: AsFraction) -> str:
        return self.exactly(presented.meaning)

    def _print_AsDecimal(self, presented: AsDecimal) -> str:
        return self(presented)

    def _print_Magnitude(self, presented: Presented) -> str:
        return self(presented.args[0])

    _print_Displayed = _print_Magnitude

    def _print_Factors(self, product: Factors) -> str:
        """Symbols stand bare, as in P L, and every other factor is in brackets."""
        bare = [
            factor.is_Symbol
            or isinstance(factor, AppliedUndef)
            or (factor.is_Pow and factor.exp == 2 and not factor.is_number)
            for factor in product.args
        ]
        texts = [
            self(f) if is_bare else self.bracketed(self(f))
            for f, is_bare in zip(product.args, bare, strict=True)
        ]
        return self.side_by_side(texts)

    def side_by_side(self, factors: list[str]) -> str:
        raise NotImplementedError

    def bracketed(self, text: str) -> str:
        raise NotImplementedError

    def fraction(self, above: list[sympy.Expr], below: list[sympy.Expr]) -> str:
        raise NotImplementedError

    def raised(self, base: sympy.Expr, exponent: sympy.Expr) -> str:
        raise NotImplementedError

    def signed_terms(self, expression: sympy.Expr) -> list[tuple[bool, str]]:
        """Return the terms of a sum as they are written: whether each is negative, and its size."""
        expression = self.shown(expression)
        terms = list(expression.args) if is_sum(expression) else [expression]
        if isinstance(expression, sympy.Add):
            terms.sort(key=self._term_order)
        written = []
        for given in terms:
            term = self.shown(given)
            if isinstance(term, OrderedSum) or (term.is_Add and not given.is_Add):
                written += self.signed_terms(term)
            else:
                text = self.bracketed(self(term)) if is_sum(term) and len(terms) > 1 else self(term)
                written.append((text.startswith("-"), text.lstrip("-")))
        if isinstance(expression, sympy.Add) and written[0][0]:
            first = next((i for i, (negative, _) in enumerate(written) if not negative), 0)
            if len(written) == 2 or not any(term.free_symbols for term in terms):
                written.insert(0, written.pop(first))
        return written

    def _term_order(self, term: sympy.Expr) -> tuple[object, ...]:
        powers = [f.as_base_exp() for f in sympy.Mul.make_args(term) if not f.is_Rational]
        keyed = sorted(
            (self._rank(base), self(base), -float(power) if power.is_Number else 0.0)
            for base, power in powers
        )
        along = sum(-power for rank, _, power in keyed if rank == COORDINATE)
        return along, keyed

    def _rank(self, base: sympy.Expr) -> float:
        if isinstance(base, PutIn):
            return self._rank(base.symbol)
        if base.is_Symbol:
            return self.ranks.get(name_of(base), COORDINATE if base.name == "x" else LENGTH)
        if base.is_Atom:
            return 1 if base.is_Number else 2
        if is_sum(base) and not base.free_symbols:
            return 3
        return 70 if isinstance(base, sympy.Integral) else 50 if is_sum(base) else 60

    def _print_Add(self, expression: sympy.Expr, order: str | None = None) -> str:
        return joined(self.signed_terms(expression))

    _print_OrderedSum = _print_Add

    def _print_Mul(self, expression: sympy.Expr) -> str:
        factors = list(sympy.Mul.make_args(expression))
        negative = False
        above = []
        below = []
        if self._in_decimals:
            factors = [factor if factor.is_Pow else self.shown(factor) for factor in factors]
        if factors[0].is_Rational:
            number = factors.pop(0)
            negative = number.p < 0
            above += [sympy.Integer(abs(number.p))] if abs(number.p) != 1 else []
            below += [sympy.Integer(number.q)] if number.q != 1 else []
        elif factors[0].is_Float and factors[0] < 0:
            negative = True
            factors[0] = -factors[0]
        if not any(factor.is_Mul or factor.is_Rational for factor in factors):
            factors.sort(key=lambda factor: self._rank(factor.base if factor.is_Pow else factor))
        for factor in factors:
            if factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                size = -factor.exp
                below.append(
                    factor.base if size == 1 else sympy.Pow(factor.base, size, evaluate=False)
                )
            else:
                above.append(factor)
        return ("-" if negative else "") + self.fraction(above, below)

    def _print_Pow(self, expression: sympy.Expr) -> str:
        if expression.exp.is_Rational and expression.exp < 0:
            return self._print_Mul(expression)
        return self.raised(*expression.args)

    def factor(self, factor: sympy.Expr) -> str:
        text = self(factor)
        return self.bracketed(text) if is_sum(self.shown(factor)) or text.startswith("-") else text

    def base(self, base: sympy.Expr) -> str:
        plain = base.is_Symbol or isinstance(base, AppliedUndef | sympy.Abs) or base is sympy.pi
        plain = (plain and "^" not in self(base)) or (base.is_Integer and base >= 0)
        plain = plain or (isinstance(base, PutIn) and self(base).replace(".", "").isdigit())
        return self(base) if plain else self.bracketed(self(base))

    def decimal(self, number: sympy.Expr, digits: int | None = None) -> str:
        if self._digits is None:
            figures, _, exponent = decimal_text(number).partition("e")
            power = int(exponent or 0)
        else:
            figures, power = engineering_text(number, digits or self._digits)
            figures = re.sub(
                r"^(-?\d{2,3})(\d{3})\b", lambda m: m[1] + self.thousands_mark + m[2], figures
            )
        return self.power_of_ten % (figures, power) if power else figures

    def whole(self, number: sympy.Integer) -> str:
        """On a page in decimals, a large whole number is written as any other decimal is."""
        if self._in_decimals and self._digits and abs(number) >= 10**4:
            return self.decimal(number, max(self._digits, 6) if abs(number) < 10**6 else None)
        return digits_of_integer(number.p)

    def _print_Integer(self, number: sympy.Integer) -> str:
        return self.whole(number)

    def _print_Float(self, number: sympy.Expr) -> str:
        if self._in_decimals or self._digits:
            return self.decimal(number)
        return str(super()._print_Float(number))  # type: ignore[misc]

    def _print_PutIn(self, put: PutIn) -> str:
        return self.decimal(put.number, 6)

    def ordinary_derivative(self, expression: sympy.Expr) -> tuple[sympy.Expr, int] | None:
        """Return the function and the order, if a derivative can be written with primes."""
        function = expression.expr if isinstance(expression, sympy.Derivative) else None
        if isinstance(function, AppliedUndef) and len(function.args) == 1:
            return function, int(expression.derivative_count)
        return None

    def _print_Subs(self, expression: sympy.Expr) -> str:
        inner = expression.expr
        moves = list(zip(expression.variables, expression.point, strict=True))
        if (primed := self.ordinary_derivative(inner)) and len(moves) == 1:
            return f"{self.primed(*primed)}({self(expression.point[0])})"
        return self.evaluated_at(self(inner), ", ".join(f"{self(v)} = {self(p)}" for v, p in moves))

    def place_of(self, function: sympy.Expr) -> str:
        """Return a function's arguments, which go without saying where they are coordinates."""
        if all(a.is_Symbol and self._rank(a) == COORDINATE for a in function.args):
            return ""
        return f"({', '.join(map(self, function.args))})"

    def _print_Relational(self, relation: sympy.Expr) -> str:
        if relation.rhs.is_Symbol and self._rank(relation.rhs) == COORDINATE:
            relation = relation.reversed
        return str(super()._print_Relational(relation))  # type: ignore[misc]

    def _print_Determinant(self, determinant: sympy.Expr) -> str:
        return self.determinant_mark + self(determinant.arg)

    def _print_Limit(self, limit: sympy.Expr) -> str:
        inner, variable, point, side = limit.args
        if inner.has(AppliedUndef):  # a value on one side of a jump
            place = self.base(point) + self.side_mark % side
            return self.evaluated_at(self(inner), f"{self(variable)} = {place}")
        return self.limit_mark % (self(variable), self.factor(inner))

    def primed(self, function: sympy.Expr, order: int) -> str:
        name = str(self(sympy.Symbol(function.name)))
        is_in_time = function.args[0].is_Symbol and function.args[0].name == "t"
        return self.dotted(name, order) if is_in_time and order < 3 else name + "'" * order

    def dotted(self, name: str, order: int) -> str:
        """Write a derivative in time."""
        raise NotImplementedError

    def evaluated_at(self, text: str, where: str) -> str:
        raise NotImplementedError


def _is_root_in_numbers(value: sympy.Basic) -> bool:
    """Tell whether a value holds the root of a polynomial that a decimal can stand for."""
    if not (value.is_Atom or value.is_Add or value.is_Mul or value.is_Pow or value.is_number):
        return False
    return any(not root.free_symbols for root in value.atoms(sympy.CRootOf, PositiveRoot))


def joined(terms: list[tuple[bool, str]]) -> str:
    """Write signed terms as a sum."""
    rest = "".join(f" {'-' if negative else '+'} {text}" for negative, text in terms[1:])
    return ("-" if terms[0][0] else "") + terms[0][1] + rest
