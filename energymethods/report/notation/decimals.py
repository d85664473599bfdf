"""Puts decimals in place of fractions and surds, on the page of a problem in numbers."""

import math
from collections import defaultdict
from decimal import Decimal
from functools import lru_cache

import sympy

from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.algebra.numeric.evaluator import as_decimal

_DIGITS = 30  # so that what cancels does so cleanly

_MOST_TERMS = 200  # once multiplied out


@lru_cache(maxsize=4096)
def rounded(expression: sympy.Expr) -> sympy.Expr:
    """Multiply out a value that holds a fraction or a surd, and round its coefficients.

    What is only set up, such as an integral, is left: a printer asks for its parts in turn.
    """
    if not (_is_value(expression) and _has_long_number(expression)):
        return expression
    factors = sympy.Mul.make_args(expression)
    below = [
        f for f in factors if f.is_Pow and f.exp.is_negative and f.base.is_Add and f.free_symbols
    ]
    top = _coefficients(sympy.Mul(*(factor for factor in factors if factor not in below)))
    bottom = _coefficients(sympy.Mul(*(1 / factor for factor in below)))
    if top is None or bottom is None:
        return expression
    scale = max(bottom.values(), key=abs)
    above, under = (
        sympy.Add(*(_shown(size / scale) * rest for rest, size in each.items()))
        for each in (top, bottom)
    )
    return above / under


def _is_value(expression: sympy.Basic) -> bool:
    if expression.is_Atom or isinstance(expression, sympy.CRootOf):
        return isinstance(expression, sympy.Expr) and not expression.is_Float
    if expression.is_Mul:  # a product that shows its factors one by one is a step of the working
        inverted = (f.base if f.is_Pow and f.exp == -1 else f for f in expression.args[1:])
        if expression.args[0].is_Mul or any(f.is_Mul or f.is_Rational for f in inverted):
            return False
    is_arithmetic = (
        expression.is_Add or expression.is_Mul or expression.is_Pow or expression.is_Function
    )
    return bool(is_arithmetic and all(map(_is_value, expression.args)))


def _has_long_number(value: sympy.Expr) -> bool:
    if value.is_number:
        return not value.is_Integer
    if value.is_Function:  # the printer sees to its argument, where sin(pi x/6) must stay as it is
        return False
    return any(map(_has_long_number, value.args[:1] if value.is_Pow else value.args))


def _coefficients(value: sympy.Expr) -> dict[sympy.Expr, sympy.Expr] | None:
    """Return the number before each term of a value. None stands for too many terms."""
    if value.is_number:
        return {sympy.S.One: value.evalf(_DIGITS) if value.is_Atom else as_decimal(value, _DIGITS)}
    is_power = value.is_Pow and value.base.is_Add and value.exp.is_Integer and 1 < value.exp < 9
    if not (value.is_Add or value.is_Mul or is_power):
        return {value: sympy.Float(1, _DIGITS)}
    found = {} if value.is_Add else {sympy.S.One: sympy.S.One}
    for part in [value.base] * int(value.exp) if is_power else value.args:
        if (own := _coefficients(part)) is None or len(found) > _MOST_TERMS:
            return None
        terms = [*found.items(), *own.items()]
        if not value.is_Add:
            terms = [(a * b, m * n) for a, m in found.items() for b, n in own.items()]
        like = defaultdict[sympy.Expr, list[sympy.Expr]](list)
        for rest, size in terms:
            like[rest].append(size)
        found = {
            rest: sum(sizes)
            for rest, sizes in like.items()
            if abs(sum(sizes)) > max(map(abs, sizes)) / 10 ** (_DIGITS - 4)
        }
    return found or None


def _shown(size: sympy.Expr) -> sympy.Expr:
    """A small whole number stays one, so that a factor of 1 is left out."""
    whole = round(float(size)) if abs(size) < 1000 else 0
    return sympy.Integer(whole) if whole and abs(size - whole) < 1e-20 else size


def engineering_text(number: sympy.Expr, digits: int) -> tuple[str, int]:
    """Return the figures of a decimal, and its power of ten, which is a multiple of three or zero.

    A number that the figures give exactly has no trailing zeros: 0.5, but 136.0 for 136.04.
    """
    value = float(number if number.is_Number else as_decimal(number))
    if value == 0 or not math.isfinite(value):
        return decimal_text(value), 0
    figures = Decimal(f"{value:.{digits - 1}e}")
    if abs(float(figures) / value - 1) < 1e-13:
        figures = figures.normalize()
    power = 0 if -4 < figures.adjusted() < 6 else 3 * (figures.adjusted() // 3)
    return f"{figures.scaleb(-power):f}", power
