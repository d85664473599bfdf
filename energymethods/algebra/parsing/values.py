"""Turns whatever a user gives as a value into an exact SymPy expression."""

import math
import numbers
import sys
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias, TypeGuard, cast

import sympy
from flint import fmpz

from energymethods.algebra.names import name_of, positive_symbol
from energymethods.algebra.parsing.parser import (
    MAX_DIGITS,
    decimal,
    digits_in,
    doubts_about,
    parse,
    parse_relations,
)
from energymethods.algebra.parsing.rounding import from_float, with_exact_angles
from energymethods.errors import AssumptionError, ModelError, excerpt, warn

Value: TypeAlias = sympy.Expr | str | float | Fraction | Decimal
"""A SymPy expression, a number (NumPy's too) or a string."""

Values: TypeAlias = Mapping[sympy.Symbol | str, Value] | Mapping[str, Value]
"""Numbers for symbols, keyed by the symbols or by their names."""


Relations: TypeAlias = "str | sympy.Basic | bool | Sequence[Relations]"
"""One inequality or several, as text or from SymPy."""


def expression(value: object, positive: bool = False, with_doubts: bool = True) -> sympy.Expr:
    """Return a value as an exact, finite, real expression. A decimal is exact: 0.1 is 1/10.

    With `positive`, the symbols of a string are those that `symbols` would make.
    """
    if type(value) in (int, float):
        return _number(value)
    if isinstance(value, str):
        parsed = parse(value)
        for doubt in doubts_about(value, with_units=with_doubts):
            warn(doubt)
        if parsed.has(sympy.oo, -sympy.oo):
            raise _not_finite(value)
        return parsed.xreplace(
            {s: positive_symbol(s.name) for s in parsed.free_symbols if positive}
        )
    if is_quantity_object(value):
        raise ModelError(
            f"{excerpt(value)} is a quantity with a unit, which cannot be used here.",
            advice='Give the structure `units="kN m"`, or give a plain number.',
        )
    if isinstance(value, sympy.Expr) and not value.is_Matrix:
        return value if value.is_Symbol else _exact(value)
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        return _number(cast(Hashable, value))
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        return expression(value.item())
    raise ModelError(
        f"{excerpt(repr(value))} is not a value.",
        advice='Give a number, a string such as "2*L", or a SymPy expression.',
    )


def is_quantity_object(value: object) -> bool:
    """Tell whether a value carries a unit of some library. Read as a number, it would lose that."""
    if isinstance(value, sympy.Basic):
        # No expression can hold one of SymPy's units until their module has been imported.
        units = sys.modules.get("sympy.physics.units")
        return units is not None and bool(value.has(units.Quantity))
    return any(hasattr(value, name) for name in ("units", "unit", "dimensionality", "dimensions"))


@lru_cache(maxsize=1 << 16, typed=True)
def _number(value: Any) -> sympy.Rational:
    if isinstance(value, numbers.Rational):
        number = sympy.Rational(int(value.numerator), int(value.denominator))
        if digits_in(number) > MAX_DIGITS:
            raise ModelError(
                f"A number has more than {MAX_DIGITS} digits.", advice="Use a symbol in its place."
            )
        return number
    if not (value.is_finite() if isinstance(value, Decimal) else math.isfinite(value)):
        raise _not_finite(value)
    return from_float(float(value)) if isinstance(value, float) else decimal(str(value))


def _exact(value: sympy.Expr) -> sympy.Expr:
    if value.is_Mul and all(part.is_Symbol or part.is_Rational for part in value.args):
        return value
    decimals = {}
    for atom in value.atoms():
        if atom is sympy.I:
            raise ModelError(
                f"{excerpt(value)} holds SymPy's imaginary unit I.",
                advice='For a second moment of area, make a symbol with `em.symbols("I")`.',
            )
        if atom in (sympy.nan, sympy.zoo, sympy.oo, sympy.S.NegativeInfinity):
            raise _not_finite(value)
        if atom.is_Float:
            is_double = atom._prec <= 53 and 1e-300 < abs(atom) < 1e300
            decimals[atom] = from_float(float(atom)) if is_double else decimal(str(atom))
    value = with_exact_angles(value.xreplace(decimals)) if decimals else value
    return value.replace(_is_step, _as_pieces) if value.atoms(sympy.Function) else value


def is_infinite(value: object) -> bool:
    """Tell whether a value is plus infinity, however it is written."""
    if isinstance(value, str):
        return parse(value) is sympy.oo
    return value is sympy.oo or (isinstance(value, float | Decimal) and value == math.inf)


def _is_step(part: sympy.Basic) -> bool:
    is_ramp = isinstance(part, sympy.SingularityFunction) and part.args[2].is_nonnegative
    return bool(is_ramp or isinstance(part, sympy.Heaviside))


def _as_pieces(step: sympy.Expr) -> sympy.Expr:
    """Write a step, or Macaulay's bracket, as the one kind of piecewise function that is taken."""
    gap, start, power = (step.args[0], 0, 0) if isinstance(step, sympy.Heaviside) else step.args
    return sympy.Piecewise(((gap - start) ** power, gap > start), (0, True))


def _not_finite(value: object) -> ModelError:
    return ModelError(
        f"{excerpt(value)} is not finite.",
        advice="Give a finite value. For an infinite rigidity, leave the rigidity out.",
    )


def by_name(values: Values | None) -> dict[str, Value]:
    """Key the values given for symbols by their names."""
    if not isinstance(values, Mapping | None):
        raise ModelError(
            "The values must map symbols or their names to numbers.",
            advice='Write them as in `values={"L": 3}`.',
        )
    for key in values or ():
        if not isinstance(key, str | sympy.Symbol):
            raise ModelError(
                f"values: {excerpt(key)} is not a symbol.",
                advice='Give each value to one symbol, as in `values={"L": 3}`.',
            )
    return {name_of(key): value for key, value in (values or {}).items()}


def whole_number(value: object, what: str, least: int = 1, most: int = 10_000) -> int:
    """Check a count, such as a number of terms or of panels."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise ModelError(
            f"{what} must be a whole number, not {excerpt(repr(value))}.",
            advice=f"Give a whole number, such as {least}.",
        )
    if not least <= int(value) <= most:
        raise ModelError(
            f"{what} is {value}, but must lie between {least} and {most}.",
            advice="Give a number in that range.",
        )
    return int(value)


def inequalities(relation: Relations) -> list[sympy.Rel]:
    """Return the inequalities that one argument of `assume` states."""
    if isinstance(relation, str):
        return parse_relations(relation)
    if isinstance(relation, sympy.And | tuple | list):
        each = relation.args if isinstance(relation, sympy.And) else relation
        return [found for part in each for found in inequalities(part)]
    if relation is True or relation is sympy.true:
        return []
    if relation is False or relation is sympy.false:
        raise AssumptionError(
            "assume: SymPy finds this relation false, because of the way its symbols were "
            "declared.",
            advice="Correct the relation, or declare the symbol without positive=True.",
        )
    if not isinstance(relation, sympy.Lt | sympy.Le | sympy.Gt | sympy.Ge):
        raise ModelError(
            f"assume: {excerpt(relation)} is not an inequality.",
            advice='Write it as in `assume("a < L")`.',
        )
    return [relation.func(*map(expression, relation.args), evaluate=False)]


def as_text(value: sympy.Expr) -> str:
    """Write a value as `str` does, but for Euler's number: in a string, E is a symbol."""
    return str(_Spelling().doprint(value))


def digits_of_integer(number: int) -> str:
    """Write an integer of any length. Python's own `str` refuses one of over 4,300 digits."""
    return str(fmpz(number))


class LongNumberPrinter(sympy.printing.StrPrinter):
    """Writes an expression as `str` does, however many digits its numbers have."""

    def _print_Integer(self, number: sympy.Integer) -> str:
        return digits_of_integer(number.p)

    def _print_Rational(self, number: sympy.Rational) -> str:
        return f"{digits_of_integer(number.p)}/{digits_of_integer(number.q)}"


class _Spelling(LongNumberPrinter):
    def _print_Exp1(self, _: sympy.Expr) -> str:
        return "exp(1)"


def is_sequence(given: object) -> TypeGuard[Sequence[Any]]:
    if isinstance(given, tuple | list | sympy.Tuple | sympy.MatrixBase):
        return True
    return len(getattr(given, "shape", ())) == 1
