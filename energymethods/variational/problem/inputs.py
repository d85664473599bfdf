"""Checks what a user gives as a functional, its fields and its essential conditions."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.names import name_of
from energymethods.algebra.parsing.values import Value, expression
from energymethods.errors import ModelError, excerpt

FieldList: TypeAlias = sympy.Expr | Sequence[sympy.Expr]
Equations: TypeAlias = sympy.Eq | sympy.Expr | Sequence[sympy.Eq | sympy.Expr]
Essential: TypeAlias = Mapping[sympy.Expr, Value] | Sequence[sympy.Eq]


_FAR = sympy.oo, -sympy.oo


def checked_expression(given: Value) -> sympy.Expr:
    if isinstance(given, str):
        raise ModelError(
            f"The functional {excerpt(given)!r} is text, but it must be a SymPy expression.",
            advice="Build it from `sympy.Function` and `sympy.Integral`.",
        )
    if not (isinstance(given, sympy.Expr) and given.has(*_FAR) and given.atoms(AppliedUndef)):
        return expression(given)
    hidden = {far: sympy.Dummy() for far in _FAR}  # a place may be infinite, but no value
    return expression(given.xreplace(hidden)).xreplace({d: far for far, d in hidden.items()})


def checked_essential(given: Essential | None) -> dict[sympy.Expr, sympy.Expr]:
    if isinstance(given, list | tuple) and all(isinstance(each, sympy.Eq) for each in given):
        given = dict(each.args for each in given)
    if not isinstance(given, Mapping | None):
        raise ModelError(
            "essential must be a dictionary from values of the fields to numbers or symbols.",
            advice="Write, for example, `essential={w.subs(x, 0): 0}`.",
        )
    return {checked_expression(key): expression(value) for key, value in (given or {}).items()}


def checked_equations(given: Equations, what: str) -> list[sympy.Eq]:
    """Accept one equation or several. An expression is set to zero."""
    listed = list(given) if isinstance(given, list | tuple) else [given]
    if not all(isinstance(each, sympy.Eq | sympy.Expr) for each in listed):
        raise ModelError(
            f"{what} must be equations in the fields.",
            advice="Write, for example, `sympy.Eq(M.diff(x, 2), -q)`.",
        )
    sides = (each.args if isinstance(each, sympy.Eq) else (each, 0) for each in listed)
    return [sympy.Eq(*map(expression, pair), evaluate=False) for pair in sides]


def checked_fields(given: FieldList, what: str = "fields") -> list[sympy.Expr]:
    fields: list[sympy.Expr] = list(given) if isinstance(given, list | tuple) else [given]
    for field in fields:
        if not isinstance(field, sympy.Symbol) and not _is_function(field):
            raise ModelError(
                f"{what}: {excerpt(field)} is neither a symbol nor a function of one to "
                "three variables.",
                advice='Make a field with `sympy.Function("w")(em.x)`.',
            )
    if len({name_of(field.name) for field in fields}) < len(fields):
        raise ModelError(f"Two {what} have the same name.", advice="List each one once.")
    return fields


def _is_function(field: object) -> bool:
    if not isinstance(field, AppliedUndef):
        return False
    return all(v.is_Symbol for v in field.args) and len(set(field.args)) == len(field.args) <= 3
