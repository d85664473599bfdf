"""The one place that writes a number as a decimal for a reader."""

from typing import SupportsFloat

import sympy

from energymethods.algebra.numeric.evaluator import as_decimal


def decimal_text(number: SupportsFloat, digits: int = 6) -> str:
    """Return a number to some significant figures, such as 0.0125 or 1.2e+07."""
    if isinstance(number, sympy.Expr) and not number.is_Number:
        number = as_decimal(number)
    return f"{float(number) + 0.0:.{digits}g}"


def with_decimal(value: sympy.Expr | float) -> str:
    """Return a closed form for a summary, followed by its decimal if it is a number such as a surd.

    A closed form that holds the root of a polynomial gives way to its decimal.
    """
    if isinstance(value, float):
        return decimal_text(value)
    if value.has(sympy.CRootOf):
        return str(as_decimal(value, 7))
    if value.is_number and not value.is_Atom:
        return f"{value} = {as_decimal(value, 6)}"
    return str(value)
