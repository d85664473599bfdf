"""Converts a SymPy expression into a value of the exact engine.

A function with a kink, such as Abs or Piecewise, is replaced by the one branch that applies. If the
symbols leave the branch open, `Undecided` is raised, and the caller tries each case in turn.
"""

from __future__ import annotations

from math import prod

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from energymethods.algebra.core import functions, trigonometry
from energymethods.algebra.core.exact import Exact, Field, UndefinedFunction, total
from energymethods.algebra.names import name_of
from energymethods.errors import ModelError, excerpt

_MAX_DEGREE = 1000


def from_sympy(field: Field, expression: sympy.Expr) -> Exact:
    """Convert an expression, adding the generators it needs."""
    if expression.is_Rational:
        return field.number(fmpq(expression.p, expression.q))
    if expression.is_Symbol:
        return field.symbol(name_of(expression))
    if expression is sympy.pi:
        return field.pi
    if expression is sympy.E:
        return functions.exp(field.one)
    if expression is sympy.oo or expression is sympy.S.NegativeInfinity:
        return field.infinity * (1 if expression > 0 else -1)
    if expression.is_Add:
        return total(field, map(field, expression.args))
    if expression.is_Mul:
        return prod(map(field, expression.args[1:]), start=field(expression.args[0]))
    try:
        return _function(field, expression)
    except ZeroDivisionError:
        raise ModelError(
            f"{excerpt(expression)} divides by zero.", advice="Correct its denominator."
        ) from None


def _function(field: Field, expression: sympy.Expr) -> Exact:
    name = type(expression).__name__
    if expression.is_Pow:
        if expression.exp.is_Rational and abs(expression.exp) > _MAX_DEGREE:
            raise ModelError(
                f"{excerpt(expression)} has an exponent above {_MAX_DEGREE}.",
                advice="Use a smaller exponent, or a symbol for it.",
            )
        return functions.power(field(expression.base), field(expression.exp))
    if name in ("Min", "Max"):
        ordered = field.order.sorted(map(field, expression.args))
        return ordered[0 if name == "Min" else -1]
    if isinstance(expression, sympy.Piecewise):
        for value, condition in expression.args:
            if _holds(field, condition):
                return field(value)
        raise ModelError(
            f"{excerpt(expression)} has no value where none of its conditions holds.",
            advice="End its pieces with `(0, True)`.",
        )
    if given := _undefined_function(field, expression):
        return given
    if name in FUNCTIONS and not isinstance(expression, AppliedUndef):
        return FUNCTIONS[name](field(expression.args[0]))
    raise _not_elementary(expression)


def _undefined_function(field: Field, expression: sympy.Expr) -> Exact | None:
    """Convert an undefined function of one variable, or its derivative."""
    slope = expression.expr if isinstance(expression, sympy.Subs) else expression
    call = slope.expr if isinstance(slope, sympy.Derivative) else slope
    if not isinstance(call, AppliedUndef) or len(call.args) != 1:
        return None
    (place,) = call.args
    order = 0 if call is slope else int(slope.derivative_count)
    if slope is not expression:
        place = place.xreplace(dict(zip(expression.variables, expression.point, strict=True)))
    return field.function("given", field(place), UndefinedFunction(call.func, order))


def _holds(field: Field, condition: sympy.Basic) -> bool:
    if condition in (sympy.true, sympy.false):
        return bool(condition)
    if isinstance(condition, sympy.And | sympy.Or):
        joined = all if isinstance(condition, sympy.And) else any
        return joined(_holds(field, part) for part in condition.args)
    if not isinstance(condition, sympy.Rel):
        raise _not_elementary(condition)
    left, right = map(field, condition.args)
    if isinstance(condition, sympy.Eq | sympy.Ne):  # symbols have general values
        return (left - right).is_zero() == isinstance(condition, sympy.Eq)
    return bool(condition.func(field.order.compare(left, right), 0))


def _not_elementary(expression: sympy.Basic) -> ModelError:
    return ModelError(
        f"{excerpt(expression)} is not an elementary expression.",
        advice="Use powers, roots, logarithms, exponentials and trigonometric functions, in "
        "pieces if need be. Give a concentrated force as a point load.",
    )


FUNCTIONS = {
    "sin": trigonometry.sin,
    "cos": trigonometry.cos,
    "tan": lambda a: trigonometry.sin(a) / trigonometry.cos(a),
    "cot": lambda a: trigonometry.cos(a) / trigonometry.sin(a),
    "sec": lambda a: 1 / trigonometry.cos(a),
    "csc": lambda a: 1 / trigonometry.sin(a),
    "atan": lambda a: trigonometry.inverse("atan", a),
    "asin": lambda a: trigonometry.inverse("asin", a),
    "acos": lambda a: a.field.pi / 2 - trigonometry.inverse("asin", a),
    "exp": functions.exp,
    "log": functions.log,
    "sinh": functions.sinh,
    "cosh": functions.cosh,
    "tanh": lambda a: functions.sinh(a) / functions.cosh(a),
    "asinh": lambda a: functions.odd("asinh", a),
    "acosh": lambda a: functions.log(a + functions.root(a * a - 1)),
    "atanh": lambda a: functions.log((1 + a) / (1 - a)) / 2,
    "erf": lambda a: functions.odd("erf", a),
    "Si": lambda a: functions.odd("Si", a),
    "Ci": lambda a: a.field.function("Ci", a),
    "Ei": lambda a: a.field.function("Ei", a),
    "torsion_coefficient": lambda a: a.field.function("torsion_coefficient", a),
    "Abs": lambda a: a * a.field.order.require_sign(a),
    "sign": lambda a: a.field.number(a.field.order.require_sign(a)),
}
