"""The one rule for floats: what was typed is exact, and what was computed is good to its rounding.

A number of 14 or more digits was computed. It stands for the short decimal or fraction within its
rounding, if there is one, and in an angle for the short multiple of pi. If there is none it keeps
its digits, and `is_rounded` tells later steps that what it nearly meets, it meets.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

import sympy

ROUNDING = 1e-13
"""Rounded values that differ by less than this, relative to their scale, coincide."""

_LEAST_COMPUTED = 10**13  # the digits of a number, read as a whole one
_FEW_ULPS = 1e-14
_SHORT_DENOMINATOR = 10**4  # one random float in 100,000 is so near to such a fraction
_WAVES = sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc


def from_float(value: float) -> sympy.Rational:
    """Return the exact number that a finite float stands for."""
    typed = Fraction(repr(value))  # Python's shortest form is the decimal that was typed
    if _is_long(typed.numerator, typed.denominator):
        typed = short_number(value, _FEW_ULPS) or typed
    return sympy.Rational(typed.numerator, typed.denominator)


def short_number(value: float, tolerance: float = ROUNDING) -> Fraction | None:
    """Return the short decimal or fraction that a float is, to a relative tolerance."""
    decade = Fraction(10) ** math.floor(math.log10(abs(value) or 1))
    fraction = (Fraction(value) / decade).limit_denominator(_SHORT_DENOMINATOR) * decade
    for short in (Fraction(f"{value:.9g}"), fraction):
        if abs(short - Fraction(value)) <= tolerance * abs(value):
            return short
    return None


def is_rounded(*values: sympy.Basic) -> bool:
    """Tell whether some values hold a number with the digits of a computed float."""
    for value in values:
        numbers = (value,) if value.is_Rational else value.atoms(sympy.Rational)
        if any(_is_long(number.p, number.q) for number in numbers):
            return True
    return False


def _is_long(numerator: int, denominator: int) -> bool:
    """Tell whether a fraction has 14 or more significant digits, and so was computed, not typed."""
    digits = abs(numerator)
    if denominator > 1:
        digits *= _to_decimal(denominator)
    while digits >= _LEAST_COMPUTED and digits % 10 == 0:
        digits //= 10
    return digits >= _LEAST_COMPUTED


def _to_decimal(denominator: int) -> int:
    """Return what turns the twos and fives of a denominator into a power of ten."""
    twos, fives = (sympy.multiplicity(prime, denominator) for prime in (2, 5))
    return int(5 ** (twos - fives) if twos > fives else 2 ** (fives - twos))


def with_exact_angles(value: sympy.Expr) -> sympy.Expr:
    """Put pi back into each angle that was computed from `math.pi`."""

    def exact(term: sympy.Expr) -> sympy.Expr:
        number, rest = term.as_coeff_Mul()
        turns = short_number(float(number) / math.pi, _FEW_ULPS) if is_rounded(number) else None
        return term if turns is None else sympy.Rational(turns) * sympy.pi * rest

    return value.replace(
        lambda part: isinstance(part, _WAVES) and is_rounded(part),
        lambda wave: wave.func(sympy.Add(*map(exact, sympy.Add.make_args(wave.args[0])))),
    )


class Coincidences:
    """Gives one value to numbers that differ only by rounding: the first that was met."""

    def __init__(self, numbers: Iterable[sympy.Expr] = ()) -> None:
        self._known = sorted(numbers, key=is_rounded)

    def __call__(self, value: sympy.Expr) -> sympy.Expr:
        changes = {}
        for number in filter(is_rounded, value.atoms(sympy.Rational)):
            size = abs(number)
            near = (k for k in self._known if abs(abs(float(k)) / float(size) - 1) < ROUNDING)
            twin = abs(next(near, size))
            if twin == size:
                self._known.append(size)
            else:
                changes[number] = twin * sympy.sign(number)
        return value.xreplace(changes) if changes else value
