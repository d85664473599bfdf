"""Mathematics in an engineer's order, as LaTeX and as plain text.

SymPy sorts factors by the alphabet and so prints L^4 q; an engineer writes q L^4. Both printers
share the rules for order and brackets, and differ only in their marks.
"""

import re
from collections.abc import Mapping
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from energymethods.algebra.names import name_of
from energymethods.algebra.unevaluated import OrderedSum, in_order
from energymethods.report.lettering import latex_name, text_name

LOAD, RIGIDITY, LENGTH, COORDINATE, UNKNOWN = 10, 20, 30, 40, 65
"""The ranks of symbols in a product. A symbol with no rank counts as a length."""


def is_sum(expression: Any) -> bool:
    return isinstance(expression, sympy.Add | OrderedSum)


class RootOf(sympy.Expr):
    """A real or a positive root in t, by its rank from the lowest, with its polynomial in view."""

    is_commutative = True

    @staticmethod
    def opened(root: Any) -> "RootOf":
        is_positive = not isinstance(root, sympy.CRootOf)
        rank, *parts = root.args if is_positive else (root.index + 1, *root.poly.all_coeffs()[::-1])
        terms = [c * sympy.Symbol("t") ** n for n, c in enumerate(parts)]
        return RootOf(sympy.S(rank), sympy.S(int(is_positive)), in_order(terms[::-1]))


class _Notation:
    """The rules that both printers share."""

    printmethod = None
    _print: Any
    side_mark: str
    limit_mark: str
    determinant_mark: str

    def __init__(self, ranks: Mapping[str, int]) -> None:
        super().__init__()
        self.ranks = ranks
        self._written: dict[Any, str] = {}

    def __call__(self, expression: Any) -> str:
        if expression not in self._written:
            self._written[expression] = self._print(expression)
        return self._written[expression]

    def bracketed(self, text: str) -> str:
        raise NotImplementedError

    def fraction(self, above: list[Any], below: list[Any]) -> str:
        raise NotImplementedError

    def raised(self, base: Any, exponent: Any) -> str:
        raise NotImplementedError

    def signed_terms(self, expression: Any) -> list[tuple[bool, str]]:
        """Return the terms of a sum as they are written: whether each is negative, and its size."""
        terms = list(expression.args) if is_sum(expression) else [expression]
        if isinstance(expression, sympy.Add):
            terms.sort(key=self._term_order)
        written = []
        for term in terms:
            if isinstance(term, OrderedSum):
                written += self.signed_terms(term)
            else:
                text = self.bracketed(self(term)) if is_sum(term) and len(terms) > 1 else self(term)
                written.append((text.startswith("-"), text.lstrip("-")))
        if isinstance(expression, sympy.Add) and written[0][0]:
            first = next((i for i, (negative, _) in enumerate(written) if not negative), 0)
            if len(written) == 2 or not any(term.free_symbols for term in terms):
                written.insert(0, written.pop(first))
        return written

    def _term_order(self, term: Any) -> Any:
        powers = [f.as_base_exp() for f in sympy.Mul.make_args(term) if not f.is_Rational]
        keyed = sorted(
            (self._rank(base), self(base), -float(power) if power.is_Number else 0.0)
            for base, power in powers
        )
        along = sum(-power for rank, _, power in keyed if rank == COORDINATE)
        return along, keyed

    def _rank(self, base: Any) -> float:
        if base.is_Symbol:
            return self.ranks.get(name_of(base), COORDINATE if base.name == "x" else LENGTH)
        if base.is_Atom:
            return 1 if base.is_Number else 2
        if is_sum(base) and not base.free_symbols:
            return 3
        return 70 if isinstance(base, sympy.Integral) else 50 if is_sum(base) else 60

    def _print_Add(self, expression: Any, order: Any = None) -> str:
        return joined(self.signed_terms(expression))

    _print_OrderedSum = _print_Add

    def _print_Mul(self, expression: Any) -> str:
        factors = list(sympy.Mul.make_args(expression))
        negative, above, below = False, [], []
        if factors[0].is_Rational:
            number = factors.pop(0)
            negative = number.p < 0
            above += [sympy.Integer(abs(number.p))] if abs(number.p) != 1 else []
            below += [sympy.Integer(number.q)] if number.q != 1 else []
        elif factors[0].is_Float and factors[0] < 0:
            negative, factors[0] = True, -factors[0]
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
        return "-" * negative + self.fraction(above, below)

    def _print_Pow(self, expression: Any) -> str:
        if expression.exp.is_Rational and expression.exp < 0:
            return self._print_Mul(expression)
        return self.raised(*expression.args)

    def factor(self, factor: Any) -> str:
        text = self(factor)
        return self.bracketed(text) if is_sum(factor) or text.startswith("-") else text

    def base(self, base: Any) -> str:
        plain = base.is_Symbol or isinstance(base, AppliedUndef) or base is sympy.pi
        plain = (plain and "^" not in self(base)) or (base.is_Integer and base >= 0)
        return self(base) if plain else self.bracketed(self(base))

    def ordinary_derivative(self, expression: Any) -> tuple[Any, int] | None:
        """Return the function and the order, if a derivative can be written with primes."""
        function = expression.expr if isinstance(expression, sympy.Derivative) else None
        if isinstance(function, AppliedUndef) and len(function.args) == 1:
            return function, int(expression.derivative_count)
        return None

    def _print_Subs(self, expression: Any) -> str:
        inner, moves = (
            expression.expr,
            list(zip(expression.variables, expression.point, strict=True)),
        )
        if (primed := self.ordinary_derivative(inner)) and len(moves) == 1:
            return f"{self.primed(*primed)}({self(expression.point[0])})"
        return self.evaluated_at(self(inner), ", ".join(f"{self(v)} = {self(p)}" for v, p in moves))

    def place_of(self, function: Any) -> str:
        """Return a function's arguments, which go without saying where they are coordinates."""
        if all(a.is_Symbol and self._rank(a) == COORDINATE for a in function.args):
            return ""
        return f"({', '.join(map(self, function.args))})"

    def _print_Determinant(self, determinant: Any) -> str:
        return self.determinant_mark + self(determinant.arg)

    def _print_Limit(self, limit: Any) -> str:
        inner, variable, point, side = limit.args
        if inner.has(AppliedUndef):  # a value on one side of a jump
            place = self.base(point) + self.side_mark % side
            return self.evaluated_at(self(inner), f"{self(variable)} = {place}")
        return self.limit_mark % (self(variable), self.factor(inner))

    def primed(self, function: Any, order: int) -> str:
        return str(self(sympy.Symbol(function.name))) + "'" * order

    def evaluated_at(self, text: str, where: str) -> str:
        raise NotImplementedError


def joined(terms: list[tuple[bool, str]]) -> str:
    """Write signed terms as a sum."""
    rest = "".join(f" {'-' if negative else '+'} {text}" for negative, text in terms[1:])
    return "-" * terms[0][0] + terms[0][1] + rest


class Latex(_Notation, LatexPrinter):
    """Writes LaTeX that TeX and MathJax both read. Matplotlib reads its simpler part."""

    side_mark, limit_mark = "^{%s}", r"\lim_{%s \to 0} %s"
    determinant_mark = r"\det"

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)"

    def fraction(self, above: list[Any], below: list[Any]) -> str:
        if not below:
            return self.product(above, alone=False)
        # What is tall stands behind the fraction, so that fractions are not stacked.
        tall = [f for f in above if isinstance(f, sympy.Integral) or self.is_tall(f)]
        top = self.product([factor for factor in above if factor not in tall])
        rest = self.product(tall, alone=False) if tall else ""
        gap = r" \cdot " if tall and tall[0].is_Mul and not rest.startswith(r"\left") else ""
        return rf"\frac{{{top}}}{{{self.product(below)}}}{gap}{rest}"

    def is_tall(self, factor: Any) -> bool:
        base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
        is_compound = is_sum(base) or base.is_Mul or base.is_Derivative or base.is_Rational
        return bool(is_compound and r"\frac" in self(factor))

    def product(self, factors: list[Any], alone: bool = True) -> str:
        if len(factors) == 1 and alone:
            return self(factors[0])
        text, stacked = "", any(factor.is_Mul or factor.is_Rational for factor in factors[1:])
        for before, factor in zip([None, *factors], factors, strict=False):
            piece = self.factor(factor)
            if before is None:
                gap = ""
            elif piece[0].isdigit() or (stacked or before.is_Mul) and piece[:5] != r"\left":
                gap = r" \cdot "
            else:
                gap = r"\," if _is_wordy(before) or _is_wordy(factor) else " "
            text += gap + piece
        return text or "1"

    def raised(self, base: Any, exponent: Any) -> str:
        if exponent.is_Rational and exponent.p == 1 and exponent.q < 10:
            index = "" if exponent.q == 2 else f"[{exponent.q}]"
            return rf"\sqrt{index}{{{self(base)}}}"
        power = f"{exponent.p}/{exponent.q}" if exponent.is_Rational and exponent.q > 1 else None
        if exponent.is_Integer and type(base).__name__ in _WAVES:
            return self._print_Function(base, self(exponent))
        text = self.base(base)
        if base.is_Symbol and re.match("[A-Z]{2}", base.name):
            text = self.bracketed(text)
        return f"{text}^{{{power or self(exponent)}}}"

    def evaluated_at(self, text: str, where: str) -> str:
        return rf"\left[{text}\right]_{{{where}}}"

    def _print_Symbol(self, symbol: Any, style: str = "plain") -> str:
        return latex_name(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_Pi(self, _: Any) -> str:
        return r"\pi"

    def _print_Exp1(self, _: Any) -> str:
        return r"\mathrm{e}"

    def _print_exp(self, function: Any) -> str:
        if len(self(function.exp)) > 40 or r"\frac" in self(function.exp):
            return rf"\exp{self.bracketed(self(function.exp))}"
        return rf"\mathrm{{e}}^{{{self(function.exp)}}}"

    def _print_Rational(self, number: Any) -> str:
        return str(number.p) if number.q == 1 else self._print_Mul(number)

    def _print_Function(self, function: Any, exp: str | None = None) -> str:
        if isinstance(function, AppliedUndef):
            return latex_name(function.name) + self.place_of(function)
        kind, argument = type(function).__name__, function.args[0]
        name = _FUNCTIONS.get(kind) or (
            f"\\{kind}" if kind in _WAVES else rf"\operatorname{{{kind}}}"
        )
        bare = argument.is_Atom and not self(argument).startswith(("-", r"\frac"))
        inner = (
            f" {self(argument)}" if bare else self.bracketed(", ".join(map(self, function.args)))
        )
        return name + (f"^{{{exp}}}" if exp else "") + inner

    _print_log = _print_Function

    def _print_Integral(self, integral: Any) -> str:
        signs = "".join(
            rf"\int_{{{self(a)}}}^{{{self(b)}}}" for _, a, b in reversed(integral.limits)
        )
        measures = "".join(rf"\,\mathrm{{d}}{self(limit[0])}" for limit in integral.limits)
        body = self(integral.function)
        return f"{signs} {self.bracketed(body) if is_sum(integral.function) else body}{measures}"

    def _print_Derivative(self, derivative: Any) -> str:
        if primed := self.ordinary_derivative(derivative):
            return self.primed(*primed) + self.place_of(primed[0])
        order, inner = derivative.derivative_count, derivative.expr
        top = r"\partial" + (f"^{{{order}}}" if order > 1 else "")
        below = r"\,".join(
            rf"\partial {self(v)}" + (f"^{{{n}}}" if n > 1 else "")
            for v, n in derivative.variable_count
        )
        if inner.is_Symbol or isinstance(inner, AppliedUndef):
            return rf"\frac{{{top} {self(inner)}}}{{{below}}}"
        return rf"\frac{{{top}}}{{{below}}}{self.bracketed(self(inner))}"

    def _print_Piecewise(self, piecewise: Any) -> str:
        rows = [
            rf"\displaystyle {self(value)} & "
            + (r"\text{otherwise}" if holds == sympy.true else rf"\text{{if }} {self(holds)}")
            for value, holds in piecewise.args
        ]
        return r"\begin{cases}" + r" \\[2ex] ".join(rows) + r"\end{cases}"

    def _print_MatrixBase(self, matrix: Any) -> str:
        rows = [
            " & ".join(rf"\displaystyle {self(entry)}" for entry in row) for row in matrix.tolist()
        ]
        gap = r" \\[2ex] " if any(r"\frac" in row for row in rows) else r" \\ "
        return rf"\left[\begin{{array}}{{{'c' * matrix.cols}}}{gap.join(rows)}\end{{array}}\right]"

    def _print_MatMul(self, product: Any) -> str:
        return " ".join(map(self.factor, product.args))

    def _print_ComplexRootOf(self, root: Any) -> str:
        return self(RootOf.opened(root))

    _print_PositiveRoot = _print_ComplexRootOf

    def _print_RootOf(self, root: Any) -> str:
        rank, is_positive, polynomial = root.args
        name = r"\operatorname{root}" + "^{+}" * int(is_positive)
        return f"{name}_{{{rank}}}{self.bracketed(self(polynomial))}"


_WAVES = ("sin", "cos", "tan", "cot", "sec", "sinh", "cosh", "tanh")
_FUNCTIONS = {"log": r"\ln", "atan": r"\arctan", "asin": r"\arcsin", "acos": r"\arccos"}


def _is_wordy(factor: Any) -> bool:
    """Tell whether a factor needs air around it, as EI does in EI L."""
    base = factor.base if factor.is_Pow else factor
    if base.is_Symbol:
        return re.match("[A-Z][A-Za-z](?!ar|at)", base.name) is not None
    return bool(base.is_Function or base.is_Derivative or isinstance(base, sympy.Subs))


class Text(_Notation, StrPrinter):
    """Writes one line of plain text, with ^ for powers."""

    side_mark, limit_mark = "%s", "lim[%s -> 0] %s"
    determinant_mark = "det"

    def bracketed(self, text: str) -> str:
        return f"({text})"

    def fraction(self, above: list[Any], below: list[Any]) -> str:
        top, bottom = ("*".join(map(self.factor, factors)) for factors in (above, below))
        if len(below) > 1 or (below and below[0].is_Mul):
            bottom = f"({bottom})"
        return (top or "1") + (f"/{bottom}" if below else "")

    def raised(self, base: Any, exponent: Any) -> str:
        if exponent is sympy.S.Half:
            return f"sqrt({self(base)})"
        return f"{self(base) if base.is_Function else self.base(base)}^{self.base(exponent)}"

    def evaluated_at(self, text: str, where: str) -> str:
        return f"[{text} at {where}]"

    def _print_Symbol(self, symbol: Any) -> str:
        return text_name(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_Exp1(self, _: Any) -> str:
        return "exp(1)"

    def _print_Function(self, function: Any) -> str:
        if isinstance(function, AppliedUndef):
            return text_name(function.name) + self.place_of(function)
        return str(super()._print_Function(function))

    def _print_Integral(self, integral: Any) -> str:
        signs = "".join(f"∫[{self(a)}..{self(b)}] " for _, a, b in reversed(integral.limits))
        measures = "".join(f" d{self(limit[0])}" for limit in integral.limits)
        return f"{signs}{self.factor(integral.function)}{measures}"

    def _print_Derivative(self, derivative: Any) -> str:
        if primed := self.ordinary_derivative(derivative):
            return self.primed(*primed) + self.place_of(primed[0])
        order = derivative.derivative_count
        below = "".join(
            f"∂{self(v)}" + (f"^{n}" if n > 1 else "") for v, n in derivative.variable_count
        )
        return f"∂{f'^{order} ' if order > 1 else ''}{self.base(derivative.expr)}/{below}"

    def _print_Piecewise(self, piecewise: Any) -> str:
        return "; ".join(
            f"{self(value)} " + ("otherwise" if holds == sympy.true else f"if {self(holds)}")
            for value, holds in piecewise.args
        )

    def _print_MatrixBase(self, matrix: Any) -> str:
        return "[" + "; ".join(", ".join(map(self, row)) for row in matrix.tolist()) + "]"

    def _print_MatMul(self, product: Any) -> str:
        return " ".join(map(self.factor, product.args))
