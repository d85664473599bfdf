"""Dimensions, as products of four symbols that no user can type.

A quantity is its size in newtons, metres, seconds and kelvins, times its dimension.
"""

from collections.abc import Mapping
from typing import TypeAlias

import sympy

from energymethods.algebra.names import name_of
from energymethods.errors import ModelError

Dimension: TypeAlias = sympy.Expr

BASES = sympy.symbols("force· length· time· temperature·", positive=True)
FORCE, LENGTH, TIME, TEMPERATURE = BASES
NUMBER = sympy.S.One
MOMENT = FORCE * LENGTH
STRESS = FORCE / LENGTH**2
MASS = FORCE * TIME**2 / LENGTH

_WORDS = {
    NUMBER: ("a plain number or an angle", "deg"),
    FORCE: ("a force", "kN"),
    LENGTH: ("a length", "m"),
    TIME: ("a time", "s"),
    TEMPERATURE: ("a temperature", "K"),
    MOMENT: ("a moment (force times length)", "kN m"),
    STRESS: ("a stress (force per length squared)", "kN/m^2"),
    MASS: ("a mass", "kg"),
    MASS / LENGTH: ("a mass per length", "kg/m"),
    FORCE / LENGTH: ("a force per length", "kN/m"),
    FORCE * LENGTH**2: ("a force times length squared", "kN m^2"),
    LENGTH**2: ("an area (length squared)", "mm^2"),
    LENGTH**4: ("a second moment of area (length^4)", "mm^4"),
    LENGTH / TIME**2: ("an acceleration", "m/s^2"),
    1 / TEMPERATURE: ("a strain per temperature", "1/K"),
}


def spelled_in(dimension: Dimension, names: tuple[str, ...]) -> str:
    """Write a dimension with a name for each base, as in kN/m^2."""
    powers = dimension.as_powers_dict()

    def side(sign: int) -> list[str]:
        own = ((name, sign * powers.get(base, 0)) for base, name in zip(BASES, names, strict=True))
        return [name if power == 1 else f"{name}^{power}" for name, power in own if power > 0]

    return "/".join([" ".join(side(1)) or "1", *side(-1)])


def in_words(dimension: Dimension) -> str:
    plain = f"a {spelled_in(dimension, ('force', 'length', 'time', 'temperature'))}"
    return _WORDS.get(dimension, (plain,))[0]


def usual_unit(dimension: Dimension) -> str:
    return _WORDS.get(dimension, ("", spelled_in(dimension, ("kN", "m", "s", "K"))))[1]


def has_dimension(value: sympy.Expr) -> bool:
    return not value.is_Rational and bool(value.has(*BASES))


def dimension_of(value: sympy.Basic, known: Mapping[str, Dimension]) -> Dimension | None:
    """Return the dimension of an expression, or None if it rests on a symbol that is not known.

    In a sum, a bare number takes the dimension of the other terms.
    """
    if value.is_Symbol:
        return value if value in BASES else known.get(name_of(value))
    if value.is_number:
        return NUMBER
    if isinstance(value, sympy.Piecewise):
        return _common([piece for piece, _ in value.args], known)
    if isinstance(value, sympy.Add | sympy.Min | sympy.Max | sympy.Abs):
        return _common(value.args, known)
    parts = [dimension_of(part, known) for part in value.args]
    if value.is_Mul:
        return None if None in parts else sympy.Mul(*parts)
    if value.is_Pow and value.exp.is_number:
        return None if parts[0] is None else parts[0] ** value.exp
    if value.is_Pow and parts[0] != NUMBER:
        return None
    for part in parts if not isinstance(value, sympy.sign) else ():
        if part not in (None, NUMBER):
            raise ModelError(f"it takes {type(value).__name__} of {in_words(part)}")
    return NUMBER


def _common(terms: list[sympy.Expr], known: Mapping[str, Dimension]) -> Dimension | None:
    found = dict.fromkeys(dimension_of(term, known) for term in terms if not term.is_number)
    found.pop(None, None)
    if len(found) > 1:
        first, second, *_ = map(in_words, found)
        raise ModelError(f"it adds {first} to {second}")
    return next(iter(found), None)


def check_dimension(
    value: sympy.Expr, wanted: Dimension | None, known: Mapping[str, Dimension]
) -> None:
    """Refuse a value of another dimension. The caller puts the value's name before the message."""
    advice = ""
    if wanted is not None:
        advice = f"It must be {in_words(wanted)}, in a unit such as {usual_unit(wanted)}."
    try:
        found = dimension_of(value, known)
    except ModelError as error:
        raise ModelError(
            f"has no single dimension: {error}.",
            advice=advice or "Give all its terms the same dimension.",
        ) from None
    if found is not None and wanted is not None and found != wanted:
        raise ModelError(f"is {in_words(found)}.", advice=advice)
