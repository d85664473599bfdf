"""Puts decimals in place of the long fractions and surds that a model's own decimals give."""

from collections import defaultdict
from functools import lru_cache

import sympy

_DIGITS = 30  # so that what cancels does so cleanly
_MOST_BITS = 10  # in all the integers of a surd that is left exact
_MOST_TERMS = 200  # once multiplied out


@lru_cache(maxsize=4096)
def rounded(expression: sympy.Expr) -> sympy.Expr:
    """Multiply out a value that holds a long number, and round its coefficients.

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
    if expression.is_Atom:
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
    if value.is_Rational:
        # The 2 below an energy stays, as does a bare factor of a half.
        is_typed = 1000 % value.q == 0 and (value.q % 5 == 0 or (value.q > 1 and abs(value.p) > 1))
        return bool(is_typed or value.q > 99 or abs(value.p) > (999 if value.q > 1 else 10**7))
    if value.is_number:
        bits = sum((each.p * each.q).bit_length() for each in value.atoms(sympy.Rational))
        return bits > _MOST_BITS
    return any(map(_has_long_number, value.args[:1] if value.is_Pow else value.args))


def _coefficients(value: sympy.Expr) -> dict[sympy.Expr, sympy.Expr] | None:
    """Return the number before each term of a value. None stands for too many terms."""
    if value.is_number:
        return {sympy.S.One: value.evalf(_DIGITS)}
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
