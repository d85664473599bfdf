"""Writes the quantities of a model as the user typed them, for its sketch and its statement."""

import re

import sympy

from energymethods.algebra.names import substituted
from energymethods.algebra.presented import AsFraction
from energymethods.algebra.units.dimensions import NUMBER, Dimension
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import has_decimals
from energymethods.report.content.figures import Prose
from energymethods.report.notation.decimals import engineering_text
from energymethods.report.notation.lettering import SUPERSCRIPTS

_RAISED = str.maketrans("0123456789-", SUPERSCRIPTS)


def as_given(structure: Structure, value: sympy.Expr, dimension: Dimension | None) -> Prose:
    """Return a value with its unit. With no dimension, any quantity of that size will do."""
    register = register_of(structure)
    if not value.is_number:
        return (substituted(value, structure.symbols),)
    typed = (
        text
        for (size, own), text in register.quoted.items()
        if size == abs(value) and dimension in (None, own)
    )
    if text := next(typed, None):
        return (("−" if value < 0 else "") + typeset(text.strip().lstrip("+-−").strip()),)
    if register.units is None or dimension in (None, NUMBER):
        return (_number(structure, value),)
    return in_model_units(structure, value, dimension)


def in_model_units(structure: Structure, value: sympy.Expr, dimension: Dimension) -> Prose:
    units = register_of(structure).units
    assert units is not None
    return (f"{_number_text(value)} {typeset(units.name(dimension))}",)


def _number(structure: Structure, value: sympy.Expr) -> str | sympy.Expr:
    is_decimal = value.is_Rational and (10**6 % value.q == 0 or value.q > 99)
    return _number_text(value) if is_decimal and has_decimals(structure) else AsFraction(value)


def _number_text(value: sympy.Expr) -> str:
    """Keep every digit of a number that was typed, and round any other."""
    is_typed = value.is_Rational and len(str(value.p).rstrip("0")) < 9 and 10**15 % value.q == 0
    figures, power = engineering_text(value, 12 if is_typed else 4)
    figures = re.sub(r"^(-?\d{2,3})(\d{3})\b", "\\1\u202f\\2", figures)
    return typeset(f"{figures}e{power}" if power else figures).replace("-", "−")


def typeset(text: str) -> str:
    """Turn text such as "60e6 mm^4" into 60 × 10⁶ mm⁴."""
    text = re.sub(r"(?<=\d)[eE]\+?(-?)0*(\d+)", r" × 10^\1\2", text.replace("**", "^"))
    text = re.sub(r"\^\(?(-?\d+)\)?", lambda found: found[1].translate(_RAISED), text)
    text = re.sub(r"(?<=[A-Za-z])[ *](?=[A-Za-z])", "·", text)
    return re.sub(r" *\* *", " × ", text).replace("degC", "°C").replace(" deg", "°")
