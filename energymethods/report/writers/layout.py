"""Fits formulas to the page: long sums break across rows, and long parts get a name.

Widths are estimates, in widths of an average letter, made from the LaTeX itself.
"""

import re
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import sympy

from energymethods.algebra.names import Namer, names_in
from energymethods.algebra.presented import Between, Magnitude
from energymethods.algebra.solvers.positive_roots import PositiveRoot
from energymethods.algebra.unevaluated import in_order, is_sum
from energymethods.report.content.document import Document
from energymethods.report.content.steps import Line, unit_of_span
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.notation.lettering import latex_unit
from energymethods.report.notation.notation import RootOf, joined

PAGE_WIDTH = 74.0
_MOST_SHRUNK = 1.5  # a matrix up to this much too wide is set in smaller type
_BRACKETED_NUMBER = re.compile(r"\\left\(([\d.]+)\\right\)")
_FACTOR = re.compile(r"[\d.]+|\S+")
_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}(?:\{c+\})?|\\\\(?:\[2ex\])?|\\[A-Za-z]+|\\.|\S")
_WIDTHS = {"+": 2.2, "-": 2.2, "=": 2.4, r"\cdot": 1.3, r"\int": 1.8, r"\sqrt": 1.6, r"\,": 0.3}
_WIDTHS |= {r"\quad": 2.0, r"\qquad": 4.0, r"\times": 2.2, r"\leq": 2.4, r"\Rightarrow": 3.0}
_WIDTHS |= dict.fromkeys("()[]", 1.0) | dict.fromkeys(("'", ",", "I", "l"), 0.7) | {"&": 2.0}
_WIDTHS |= {
    "\\" + name: 0.9 * len(name) for name in ("sin", "cos", "sinh", "cosh", "arctan", "lim")
}
_WIDTHS |= {
    "\\" + name: 0.0
    for name in "left right mathit mathrm bar hat dot ddot text displaystyle".split()
}


@lru_cache(maxsize=4096)
def width(latex: str) -> float:
    """Estimate how wide a formula is."""
    tokens = _TOKEN.findall(latex)[::-1]

    def group(closer: str) -> float:
        widest = list[float]()
        columns = 0
        cell = 0.0
        while True:
            token = tokens.pop() if tokens else closer
            if token == "&" or token.startswith(("\\\\", closer)):
                widest += [0.0] * (columns + 1 - len(widest))
                widest[columns] = max(widest[columns], cell)
                columns = columns + 1 if token == "&" else 0
                cell = 0.0
                if token.startswith(closer):
                    return sum(widest) + _WIDTHS["&"] * (len(widest) - 1)
            else:
                cell += item(token)

    def item(token: str) -> float:
        if token == "{":
            return group("}")
        if token.startswith(r"\begin"):
            return group(r"\end") + 2
        if token == r"\frac":
            return max(item(tokens.pop()), item(tokens.pop())) + 0.5
        if token in "^_":
            return 0.75 * item(tokens.pop())
        return _WIDTHS.get(token, 1.4 if token.isupper() else 1.0)

    return group("}")


class Row(NamedTuple):
    """One row of a display, in two parts that meet at the alignment point."""

    left: str
    right: str


class Layout:
    """Lays out the lines of one derivation, whose abbreviations are numbered throughout."""

    def __init__(self, derivation: Document) -> None:
        self.write = Latex(derivation.ranks, derivation.in_decimals, derivation.digits)
        self._length_unit = derivation.length_unit
        self._steps = derivation.steps
        self._namer: Namer | None = None
        self._names: dict[sympy.Expr, sympy.Symbol] = {}
        self._unexplained: list[tuple[sympy.Symbol, sympy.Expr]] = []

    def rows(self, line: Line) -> list[Row]:
        """Return a chain of equalities on as few rows as hold it."""
        # An antiderivative that is too wide to print is left out, since a name for it says nothing.
        sides = [
            each
            for each in line.sides
            if not isinstance(each, Between) or width(self.write(each)) < PAGE_WIDTH - 10
        ]
        # A step that changes nothing to the eye is left out.
        sides[1:] = [next(run) for _, run in groupby(sides[1:], self._to_the_eye)]
        if len(sides) > 2 and self.write(sides[0]) == self.write(sides[1]):
            del sides[1]
        left = self.write(sides[0])
        starts_with_equals = line.label is None and width(left) <= PAGE_WIDTH / 3
        if starts_with_equals:
            sides.pop(0)
        else:
            left = "" if line.label is None else rf"{self.write(line.label)}\!:"
        room = PAGE_WIDTH - width(left) - 3
        rows = list[str]()
        for number, side in enumerate(sides):
            first, *rest = self._side(side, room)
            first = f"= {first}" if starts_with_equals or number else first
            if rows and not rest and width(rows[-1] + first) <= room + 4 * (side == 0):
                rows[-1] += " " + first
            else:
                rows += [first, *rest]
        rows[-1] += self._ending(line)
        if (span := self.span(line)) and width(rows[-1] + span) + 4 <= room:
            rows[-1] += rf", \qquad {span}"
        elif span:
            rows.append(rf"\qquad \text{{for }} {span}")
        if line.label is not None:
            rows = [rf"\quad {row}" for row in rows]
        return [Row(left if number == 0 else "", row) for number, row in enumerate(rows)]

    def _side(self, side: sympy.Expr, room: float) -> list[str]:
        """Return one side as rows. Each piece of a wide curve gets rows of its own."""
        if side.is_Matrix and width(self.write(side)) < _MOST_SHRUNK * room:
            return [self.write(side)]
        if isinstance(side, Magnitude):
            side = side.args[0]
        if not isinstance(side, sympy.Piecewise) or width(self.write(side)) <= room:
            first, *rest = self.broken(side, room)
            return [first, *(rf"\qquad {{}} {row}" for row in rest)]
        rows = list[str]()
        for value, holds in side.args:
            first, *rest = self._side(value, room - 4)
            where = rf"\text{{for }} {self.cell(holds, room)}"
            where = r"\text{otherwise}" if holds == sympy.true else where
            rows += [f"= {first}" if rows else first, *rest, rf"\qquad\qquad {where}"]
        return rows

    def _to_the_eye(self, side: sympy.Expr) -> object:
        """Return what tells two sides apart, other than the order of their terms and factors."""
        if side.is_Matrix or not isinstance(side, sympy.Expr):
            return self.write(side)
        terms = [
            (
                sign,
                _BRACKETED_NUMBER.sub(r"\1 ", text, count=1) if text.count("left") == 1 else text,
            )
            for sign, text in self.write.signed_terms(side)
        ]
        return sorted(
            (
                is_negative,
                sorted(_FACTOR.findall(text.replace(r"\,", " ")))
                if r"\left" not in text and r"\frac" not in text
                else [text],
            )
            for is_negative, text in terms
        )

    def _ending(self, line: Line) -> str:
        """Return what follows the last side: the labels of its rows, its unit and its direction."""
        ending = latex_unit(line.unit)
        if line.rows:
            is_tall = r"[2ex]" in self.write(line.sides[-1])
            strut = r"\displaystyle \vphantom{\frac{0}{0}}" if is_tall else ""
            gap = r" \\[2ex] " if is_tall else r" \\ "
            labels = gap.join(strut + self.write(name) for name in line.rows)
            ending = rf"\begin{{array}}{{c}}{labels}\end{{array}}{ending}"
        return ending + (rf"\ \text{{{line.words}}}" if line.words else "")

    def span(self, line: Line) -> str:
        if not line.span:
            return ""
        variable, low, high = (self.write.angle(self.fitted(part, 25)) for part in line.span)
        unit = latex_unit(unit_of_span(line.span, self._length_unit))
        return rf"{low} \leq {variable} \leq {high}{unit}"

    def broken(self, side: sympy.Expr, room: float) -> list[str]:
        """Return a side as rows, broken before plus and minus signs."""
        side = self.write.shown(side)
        if width(self.write(side)) <= room or not is_sum(side):
            return [self.write(self.fitted(side, room))]
        if any(width(self.write(term)) > room - 6 for term in side.args):
            side = in_order([self.fitted(term, room - 6) for term in side.args])
        terms = self.write.signed_terms(side)
        rows = [joined(terms[:1])]
        used = width(rows[0])
        for negative, text in terms[1:]:
            piece = f"{'-' if negative else '+'} {text}"
            used += width(piece)
            if used > room:
                rows.append(piece)
                used = width(piece) + 4
            else:
                rows[-1] += " " + piece
        return rows

    def fitted(self, expression: sympy.Expr, room: float) -> sympy.Expr:
        """Name the widest parts of an expression until it fits."""
        while width(self.write(expression)) > room:
            roots = expression.atoms(sympy.CRootOf, PositiveRoot)
            expression = _replaced(expression, {root: RootOf.opened(root) for root in roots})
            parts = [part for part in _nameable(expression) if width(self.write(part)) > 5]
            if not parts:
                break
            widest = max(parts, key=lambda part: width(self.write(part)))
            before = expression
            expression = _replaced(expression, {widest: self.name(widest)})
            if expression == before:
                break
        return expression

    def cell(self, expression: sympy.Expr, room: float) -> str:
        fits = width(self.write(expression)) <= room
        return self.write(expression if fits else self.name(expression))

    def name(self, part: sympy.Expr) -> sympy.Symbol:
        if part not in self._names:
            if self._namer is None:
                sides = (s for step in self._steps for line in step.all_lines() for s in line.sides)
                self._namer = Namer(names_in(*sides))
            count = len(self._names) + 1
            self._names[part] = self._namer(f"C_{count}", f"D_{count}", f"Gamma_{count}")
            self._unexplained.append((self._names[part], part))
        return self._names[part]

    def abbreviations(self) -> list[tuple[sympy.Symbol, sympy.Expr]]:
        """Return the names given since this was last called."""
        fresh = self._unexplained
        self._unexplained = []
        return fresh


def _nameable(expression: sympy.Expr) -> list[sympy.Expr]:
    """Return the outermost sums inside an expression, or else its compound parts."""
    if expression.is_Matrix and hasattr(expression, "tolist"):
        return [entry for entry in expression if not entry.is_Symbol]
    found: list[sympy.Expr] = []
    for part in expression.args:
        if is_sum(part) and not part.is_Matrix:
            found.append(part)
        elif not part.is_Relational:
            found += _nameable(part)
    compound = [part for part in expression.args if part.is_Mul and not part.is_Matrix]
    return found or compound


def _replaced(expression: sympy.Expr, changes: dict[sympy.Expr, sympy.Expr]) -> sympy.Expr:
    with sympy.evaluate(False):
        return expression.xreplace(changes)
