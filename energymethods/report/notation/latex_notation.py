"""Mathematics as LaTeX."""

import re

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from energymethods.algebra.presented import Between, Presented
from energymethods.algebra.unevaluated import InUnit, is_sum
from energymethods.report.notation.lettering import latex_name, latex_unit
from energymethods.report.notation.notation import COORDINATE, Notation, RootOf


class Latex(Notation, LatexPrinter):
    """Writes LaTeX that TeX and MathJax both read. Matplotlib reads its simpler part."""

    side_mark = "^{%s}"
    limit_mark = r"\lim_{%s \to 0} %s"
    determinant_mark = r"\det"
    power_of_ten = r"%s \times 10^{%d}"
    thousands_mark = r"\,"

    def side_by_side(self, factors: list[str]) -> str:
        return r"\,".join(factors).replace(r"\right)\,\left(", r"\right)\left(")

    def dotted(self, name: str, order: int) -> str:
        stem, mark, index = name.partition("_")
        return rf"\{'d' * order}ot{{{stem}}}{mark}{index}"

    def _print_Between(self, between: sympy.Expr) -> str:
        function, _, low, high = between.args
        return rf"\left[{self(function)}\right]_{{{self.angle(low)}}}^{{{self.angle(high)}}}"

    def _print_SumOver(self, total: sympy.Expr) -> str:
        (term,) = total.args
        return (r"\Sigma " if term.is_Symbol else r"\sum ") + self.factor(term)

    def _print_Indefinite(self, general: sympy.Expr) -> str:
        return rf"\int {self.factor(general.args[0])}\,\mathrm{{d}}{self(general.args[1])}"

    def _print_ColumnHeading(self, heading: sympy.Expr) -> str:
        unit = latex_unit(heading.args[1].name).removeprefix("\\ ")
        return rf"{self(heading.args[0])}\ ({unit})"

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)"

    def fraction(self, above: list[sympy.Expr], below: list[sympy.Expr]) -> str:
        if not below:
            return self.product(above, alone=False)
        # What is tall stands behind the fraction, so that fractions are not stacked.
        tall = [f for f in above if isinstance(f, sympy.Integral | Between) or self.is_tall(f)]
        top = self.product([factor for factor in above if factor not in tall])
        rest = self.product(tall, alone=False) if tall else ""
        gap = r" \cdot " if tall and tall[0].is_Mul and not rest.startswith(r"\left") else ""
        return rf"\frac{{{top}}}{{{self.product(below)}}}{gap}{rest}"

    def is_tall(self, factor: sympy.Expr) -> bool:
        base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
        is_compound = (
            is_sum(base)
            or isinstance(base, Presented)
            or base.is_Mul
            or base.is_Derivative
            or base.is_Rational
        )
        return bool(is_compound and r"\frac" in self(factor))

    def product(self, factors: list[sympy.Expr], alone: bool = True) -> str:
        if len(factors) == 1 and alone:
            return self(factors[0])
        text = ""
        stacked = any(factor.is_Mul or factor.is_Rational for factor in factors[1:])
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

    def raised(self, base: sympy.Expr, exponent: sympy.Expr) -> str:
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

    def _print_Symbol(self, symbol: sympy.Expr, style: str = "plain") -> str:
        return latex_name(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_InUnit(self, measure: InUnit) -> str:
        return self.decimal(measure.number) + latex_unit(measure.unit)

    def _print_Pi(self, _: sympy.Expr) -> str:
        return r"\pi"

    def _print_Exp1(self, _: sympy.Expr) -> str:
        return r"\mathrm{e}"

    def _print_exp(self, function: sympy.Expr) -> str:
        if len(self(function.exp)) > 40 or r"\frac" in self(function.exp):
            return rf"\exp{self.bracketed(self(function.exp))}"
        return rf"\mathrm{{e}}^{{{self(function.exp)}}}"

    def _print_Rational(self, number: sympy.Expr) -> str:
        return self.whole(number) if number.q == 1 else self._print_Mul(number)

    def _print_Function(self, function: sympy.Expr, exp: str | None = None) -> str:
        if isinstance(function, AppliedUndef):
            return latex_name(function.name) + self.place_of(function)
        kind = type(function).__name__
        argument = function.args[0]
        name = _FUNCTIONS.get(kind) or (
            f"\\{kind}" if kind in _WAVES else rf"\operatorname{{{kind}}}"
        )
        bare = argument.is_Atom and not self(argument).startswith(("-", r"\frac"))
        inner = (
            f" {self(argument)}"
            if bare
            else self.bracketed(", ".join(map(self.angle, function.args)))
        )
        return name + (f"^{{{exp}}}" if exp else "") + inner

    _print_log = _print_Function

    def _print_Integral(self, integral: sympy.Expr) -> str:
        signs = "".join(
            rf"\int_{{{self.angle(a)}}}^{{{self.angle(b)}}}"
            for _, a, b in reversed(integral.limits)
        )
        measures = "".join(rf"\,\mathrm{{d}}{self(limit[0])}" for limit in integral.limits)
        body = self(integral.function)
        body = self.bracketed(body) if is_sum(self.shown(integral.function)) else body
        return f"{signs} {body}{measures}"

    def _print_Derivative(self, derivative: sympy.Expr) -> str:
        if primed := self.ordinary_derivative(derivative):
            return self.primed(*primed) + self.place_of(primed[0])
        order = derivative.derivative_count
        inner = derivative.expr
        is_along = inner.is_Symbol and all(
            self._rank(v) == COORDINATE for v in derivative.variables
        )
        mark = r"\mathrm{d}" if is_along else r"\partial"
        top = mark + (f"^{{{order}}}" if order > 1 else "")
        below = r"\,".join(
            f"{mark} {self(v)}" + (f"^{{{n}}}" if n > 1 else "")
            for v, n in derivative.variable_count
        )
        if inner.is_Symbol or isinstance(inner, AppliedUndef):
            return rf"\frac{{{top} {self(inner)}}}{{{below}}}"
        return rf"\frac{{{top}}}{{{below}}}{self.bracketed(self(inner))}"

    def _print_Piecewise(self, piecewise: sympy.Expr) -> str:
        rows = [
            rf"\displaystyle {self(value)} & "
            + (r"\text{otherwise}" if holds == sympy.true else rf"\text{{for }} {self(holds)}")
            for value, holds in piecewise.args
        ]
        return r"\begin{cases}" + r" \\[2ex] ".join(rows) + r"\end{cases}"

    def _print_MatrixBase(self, matrix: sympy.Expr) -> str:
        rows = [
            " & ".join(rf"\displaystyle {self(entry)}" for entry in row) for row in matrix.tolist()
        ]
        gap = r" \\[2ex] " if any(r"\frac" in row for row in rows) else r" \\ "
        return rf"\left[\begin{{array}}{{{'c' * matrix.cols}}}{gap.join(rows)}\end{{array}}\right]"

    def _print_MatMul(self, product: sympy.Expr) -> str:
        return " ".join(map(self.factor, product.args))

    def _print_ComplexRootOf(self, root: sympy.Expr) -> str:
        return self(RootOf.opened(root))

    _print_PositiveRoot = _print_ComplexRootOf

    def _print_RootOf(self, root: sympy.Expr) -> str:
        rank, is_positive, polynomial = root.args
        name = r"\operatorname{root}" + ("^{+}" if is_positive else "")
        return f"{name}_{{{rank}}}{self.bracketed(self(polynomial))}"


_WAVES = ("sin", "cos", "tan", "cot", "sec", "sinh", "cosh", "tanh")
_FUNCTIONS = {"log": r"\ln", "atan": r"\arctan", "asin": r"\arcsin", "acos": r"\arccos"}
_FUNCTIONS["torsion_coefficient"] = r"\beta"


def _is_wordy(factor: sympy.Expr) -> bool:
    """Tell whether a factor needs air around it, as EI does in EI L."""
    base = factor.base if factor.is_Pow else factor
    if base.is_Symbol:
        return re.match("[A-Z][A-Za-z](?!ar|at)", base.name) is not None
    return bool(base.is_Function or base.is_Derivative or isinstance(base, sympy.Subs))
