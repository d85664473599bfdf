"""The units of structural work, and their exact sizes. pint is loaded when a size is needed."""

from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

import sympy

from energymethods.algebra.units.dimensions import LENGTH, MASS, TEMPERATURE, TIME
from energymethods.errors import ModelError

if TYPE_CHECKING:
    import pint

_PLAIN = """m mm cm dm km um N kN MN GN daN Pa kPa MPa GPa kg tonne tonnes s ms min K rad mrad deg
ft yd inch inches foot feet lbf kip kips psi ksi slug kgf tf kJ meter meters metre metres
millimeter millimeters millimetre millimetres newton newtons kilonewton kilonewtons degree degrees
radian radians mN kW hp"""
_SPELLED = {
    "in": "inch",
    "µm": "um",
    "μm": "um",
    "KN": "kN",
    "KPa": "kPa",
    "lb": "lbf",  # in structural work a pound is a force
    "lbs": "lbf",
    "lbm": "pound",
    "Msi": "kip*1000/inch**2",
    "psf": "lbf/ft**2",
    "ksf": "kip/ft**2",
    "plf": "lbf/ft",
    "klf": "kip/ft",
    "pcf": "lbf/ft**3",
    "degC": "K",
    "°C": "K",
    "degF": "delta_degF",
    "°F": "delta_degF",
}
MOMENT_UNITS = {
    force + length: (force, length)
    for forces, lengths in (("N kN KN MN", "m mm cm"), ("lb lbf kip", "in ft"))
    for force in forces.split()
    for length in lengths.split()
}
"""Units such as kNm, which are a force and a length written as one word."""

UNITS = {name: name for name in _PLAIN.split()} | _SPELLED
UNITS |= {name: f"{UNITS[a]}*{UNITS[b]}" for name, (a, b) in MOMENT_UNITS.items()}
BASE_DIMENSIONS = {"length": LENGTH, "mass": MASS, "time": TIME, "temperature": TEMPERATURE}
_BASES = {f"[{name}]": dimension for name, dimension in BASE_DIMENSIONS.items()}  # as pint has them


@cache
def _registry() -> "pint.UnitRegistry[Fraction]":
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)


@cache
def size_of(unit: str) -> sympy.Expr:
    """Return a unit that pint knows as a quantity. A temperature is a difference."""
    import pint

    registry = _registry()
    try:
        one = registry.Quantity(Fraction(1), unit) if unit.isidentifier() else registry(unit)
        if one.units == registry.degree:  # pint's pi is a long fraction
            return sympy.pi / 180
        base = (one - registry.Quantity(0, one.units)).to_base_units()
    except pint.PintError:
        raise ModelError(
            f"The unit {unit} is unknown.",
            advice="Use a unit of structural work, such as kN, m or MPa.",
        ) from None
    if base.dimensionality.keys() - _BASES.keys():
        raise ModelError(
            f"{unit} is not a unit of force, length, mass, time or temperature.",
            advice="Use a unit such as kN, m or MPa.",
        )
    powers = (_BASES[name] ** sympy.Rational(power) for name, power in base.dimensionality.items())
    return sympy.Rational(Fraction(base.magnitude)) * sympy.Mul(*powers)
