"""Mathematics in an engineer's order.

SymPy sorts factors by the alphabet and so prints L^4 q; an engineer writes q L^4. Both printers
share the rules for order and brackets, and differ only in their marks.
"""

from collections.abc import Callable, Mapping

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.names import name_of
from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.algebra.unevaluated import OrderedSum, PutIn, in_order, is_sum
from energymethods.report.notation.decimals import rounded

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

    def __init__(self, ranks: Mapping[str, int], in_decimals: bool = False) -> None:
        super().__init__()
        self.ranks = ranks
        self._in_decimals = in_decimals
        self._written: dict[sympy.Expr, str] = {}

    def __call__(self, expression: sympy.Expr) -> str:
        if expression not in self._written:
            self._written[expression] = self._print(self.shown(expression))
        return self._written[expression]

    def shown(self, expression: sympy.Expr) -> sympy.Expr:
        return rounded(expression) if self._in_decimals else expression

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

    def decimal(self, number: sympy.Expr) -> str:
        digits, _, exponent = decimal_text(number).partition("e")
        return self.power_of_ten % (digits, int(exponent)) if exponent else digits

    def _print_Float(self, number: sympy.Expr) -> str:
        if self._in_decimals:
            return self.decimal(number)
        return str(super()._print_Float(number))  # type: ignore[misc]

    def _print_PutIn(self, put: PutIn) -> str:
        return self.decimal(put.number)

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
        return str(self(sympy.Symbol(function.name))) + "'" * order

    def evaluated_at(self, text: str, where: str) -> str:
        raise NotImplementedError


def joined(terms: list[tuple[bool, str]]) -> str:
    """Write signed terms as a sum."""
    rest = "".join(f" {'-' if negative else '+'} {text}" for negative, text in terms[1:])
    return ("-" if terms[0][0] else "") + terms[0][1] + rest
