"""Mathematics as plain text."""

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.parsing.values import LongNumberPrinter
from energymethods.algebra.unevaluated import InUnit
from energymethods.report.notation.lettering import text_name
from energymethods.report.notation.notation import Notation


class Text(Notation, LongNumberPrinter):
    """Writes one line of plain text, with ^ for powers."""

    side_mark = "%s"
    limit_mark = "lim[%s -> 0] %s"
    determinant_mark = "det"
    power_of_ten = "%se%d"
    thousands_mark = ""

    def side_by_side(self, factors: list[str]) -> str:
        return "*".join(factors).replace(")*(", ")(")

    def dotted(self, name: str, order: int) -> str:
        return name[0] + "\u0307\u0308"[order - 1] + name[1:]

    def _print_Between(self, between: sympy.Expr) -> str:
        function, _, low, high = between.args
        return f"[{self(function)}][{self.angle(low)}..{self.angle(high)}]"

    def _print_SumOver(self, total: sympy.Expr) -> str:
        (term,) = total.args
        return ("Σ" if term.is_Symbol else "Σ ") + self.factor(term)

    def _print_Indefinite(self, general: sympy.Expr) -> str:
        return f"∫ {self.factor(general.args[0])} d{self(general.args[1])}"

    def _print_ColumnHeading(self, heading: sympy.Expr) -> str:
        return f"{self(heading.args[0])} ({heading.args[1].name})"

    def bracketed(self, text: str) -> str:
        return f"({text})"

    def fraction(self, above: list[sympy.Expr], below: list[sympy.Expr]) -> str:
        top, bottom = ("*".join(map(self.factor, factors)) for factors in (above, below))
        if len(below) > 1 or (below and below[0].is_Mul):
            bottom = f"({bottom})"
        return (top or "1") + (f"/{bottom}" if below else "")

    def raised(self, base: sympy.Expr, exponent: sympy.Expr) -> str:
        if exponent is sympy.S.Half:
            return f"sqrt({self(base)})"
        return f"{self(base) if base.is_Function else self.base(base)}^{self.base(exponent)}"

    def evaluated_at(self, text: str, where: str) -> str:
        return f"[{text} at {where}]"

    def _print_Symbol(self, symbol: sympy.Expr) -> str:
        return text_name(symbol.name)

    _print_Dummy = _print_Symbol

    def _print_Relational(self, relation: sympy.Expr) -> str:
        if isinstance(relation, sympy.Eq):
            return f"{self(relation.lhs)} = {self(relation.rhs)}"
        return super()._print_Relational(relation)

    def _print_InUnit(self, measure: InUnit) -> str:
        return f"{self.decimal(measure.number)} {measure.unit}".strip()

    def _print_Exp1(self, _: sympy.Expr) -> str:
        return "exp(1)"

    def _print_Function(self, function: sympy.Expr) -> str:
        if isinstance(function, AppliedUndef):
            return text_name(function.name) + self.place_of(function)
        return f"{type(function).__name__}({', '.join(map(self.angle, function.args))})"

    def _print_Integral(self, integral: sympy.Expr) -> str:
        signs = "".join(
            f"∫[{self.angle(a)}..{self.angle(b)}] " for _, a, b in reversed(integral.limits)
        )
        measures = "".join(f" d{self(limit[0])}" for limit in integral.limits)
        return f"{signs}{self.factor(integral.function)}{measures}"

    def _print_Derivative(self, derivative: sympy.Expr) -> str:
        if primed := self.ordinary_derivative(derivative):
            return self.primed(*primed) + self.place_of(primed[0])
        order = derivative.derivative_count
        below = "".join(
            f"∂{self(v)}" + (f"^{n}" if n > 1 else "") for v, n in derivative.variable_count
        )
        return f"∂{f'^{order} ' if order > 1 else ''}{self.base(derivative.expr)}/{below}"

    def _print_Piecewise(self, piecewise: sympy.Expr) -> str:
        return "; ".join(
            f"{self(value)} " + ("otherwise" if holds == sympy.true else f"for {self(holds)}")
            for value, holds in piecewise.args
        )

    def _print_MatrixBase(self, matrix: sympy.Expr) -> str:
        return "[" + "; ".join(", ".join(map(self, row)) for row in matrix.tolist()) + "]"

    def _print_MatMul(self, product: sympy.Expr) -> str:
        return " ".join(map(self.factor, product.args))
