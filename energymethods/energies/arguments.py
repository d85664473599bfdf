"""Reads the fields, the constants and the ranges of an energy."""

from collections.abc import Sequence
from typing import TypeAlias

import sympy

from energymethods.algebra.parsing.parser import parse
from energymethods.algebra.parsing.values import Value, expression, is_sequence
from energymethods.errors import ModelError
from energymethods.variational.problem.inputs import checked_fields

Ranges: TypeAlias = Sequence[Value] | Sequence[Sequence[Value]]


def values_of(*given: Value) -> list[sympy.Expr]:
    return [expression(value, positive=True) for value in given]


def variables_of(fields: Sequence[sympy.Expr], count: int | None) -> tuple[sympy.Symbol, ...]:
    first, *others = checked_fields(fields) or [sympy.S.Zero]
    if (
        not first.args
        or count not in (None, len(first.args))
        or any(f.args != first.args for f in others)
    ):
        raise ModelError(
            f"This energy takes functions of the same {count or 'one to three'} variables.",
            advice=f"Correct the variables of {first}.",
        )
    return tuple(first.args)


def integral_over(density: sympy.Expr, field: sympy.Expr, over: Ranges) -> sympy.Expr:
    ranges: Sequence[Value] = over if is_sequence(over) else []
    if len(ranges) and not is_sequence(ranges[0]):
        ranges = [ranges]
    pairs = [ends for ends in ranges if is_sequence(ends) and len(ends) == 2]
    if not len(pairs) == len(ranges) == len(field.args):
        raise ModelError(
            f"over must give a range for each variable of {field}.",
            advice="Write each range as (low, high).",
        )
    return sympy.Integral(
        density, *((v, *map(_end, ends)) for v, ends in zip(field.args, pairs, strict=True))
    )


def _end(given: Value) -> sympy.Expr:
    end = parse(given) if isinstance(given, str) else given
    if end in (sympy.oo, -sympy.oo):
        return sympy.S(end)
    return expression(given, positive=True)
