"""Reads the quantities of other unit libraries: pint's, unyt's and SymPy's."""

from __future__ import annotations

import math
from typing import Any

import sympy

from energymethods.algebra.parsing.values import expression, is_quantity_object
from energymethods.algebra.units.catalogue import BASE_DIMENSIONS, size_of
from energymethods.errors import ModelError, excerpt


def converted(given: Any) -> sympy.Expr:
    """Return a quantity as its size in SI times its dimension. A temperature is a difference."""
    assert is_quantity_object(given)
    if hasattr(given, "unit_items"):
        return _from_pint(given)
    if hasattr(getattr(given, "units", None), "base_value"):
        return _from_unyt(given)
    if isinstance(given, sympy.Expr):
        return _from_sympy(given)
    raise ModelError(
        f"{excerpt(given)} is a quantity from a unit library that is not known here.",
        advice='Write it as text, such as "5 kN", or use pint.',
    )


def _from_pint(given: Any) -> sympy.Expr:
    sizes = (_pint_unit(given, name) ** expression(power) for name, power in given.unit_items())
    return expression(given.magnitude) * sympy.Mul(*sizes)


def _pint_unit(given: Any, name: str) -> sympy.Expr:
    """Return the size of a unit as the quantity's own registry defines it."""
    make = type(given)
    one = make(1, name) - make(0, name)
    powers = {base.strip("[]"): power for base, power in one.dimensionality.items()}
    dimension = _dimension(given, powers)
    in_si = " * ".join(f"{_SI_NAMES[base]} ** {power}" for base, power in powers.items())
    size = float(one.to(in_si or "radian").magnitude)
    # The registry works in floats. Where our exact size agrees with it, that is the better one.
    try:
        exact = size_of(name)
    except ModelError:
        return expression(size) * dimension
    ratio = exact / dimension
    is_same = ratio.is_number and math.isclose(ratio, size, rel_tol=1e-12)
    return exact if is_same else expression(size) * dimension


_SI_NAMES = {"length": "meter", "mass": "kilogram", "time": "second", "temperature": "kelvin"}


def _from_unyt(given: Any) -> sympy.Expr:
    found = given.units.dimensions.as_powers_dict().items()
    powers = {str(base).strip("()"): power for base, power in found if base != 1}
    is_angle = powers.pop("angle", None) is not None
    size = expression(given.units.base_value)
    if is_angle and math.isclose(given.units.base_value, math.pi / 180):
        size = sympy.pi / 180
    return expression(given.value) * size * _dimension(given, powers)


def _from_sympy(given: sympy.Expr) -> sympy.Expr:
    from sympy.physics import units

    bases = {
        units.meter: BASE_DIMENSIONS["length"],
        units.kilogram: BASE_DIMENSIONS["mass"],
        units.second: BASE_DIMENSIONS["time"],
        units.kelvin: BASE_DIMENSIONS["temperature"],
    }
    sizes = {units.degree: sympy.pi / 180, units.radian: sympy.S.One}
    for unit in given.atoms(units.Quantity) - sizes.keys():
        sizes[unit] = units.convert_to(unit, list(bases)).xreplace(bases)
        if sizes[unit].has(units.Quantity):
            raise _not_mechanical(given)
    return expression(given.xreplace(sizes))


def _dimension(given: object, powers: dict[str, Any]) -> sympy.Expr:
    if powers.keys() - BASE_DIMENSIONS.keys():
        raise _not_mechanical(given)
    return sympy.Mul(*(BASE_DIMENSIONS[base] ** expression(n) for base, n in powers.items()))


def _not_mechanical(given: object) -> ModelError:
    return ModelError(
        f"The unit of {excerpt(given)} is not a unit of force, length, mass, time or temperature.",
        advice="Use a unit such as kN, m or MPa.",
    )
