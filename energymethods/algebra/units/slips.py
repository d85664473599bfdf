"""Notices a name that was meant as a unit, but that would be read as a symbol."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import lru_cache

from sympy.core.alphabets import greeks

from energymethods.algebra.parsing.parser import NUMBER, plain_text
from energymethods.algebra.units.catalogue import UNITS
from energymethods.algebra.units.dimensions import Dimension, dimension_of, has_dimension
from energymethods.algebra.units.quantities import quantity
from energymethods.errors import ModelError, excerpt

# Each of these is also a common symbol. So it is a slip only where the unit would fit.
_ALSO_SYMBOLS = {
    "M": ("m",),
    "n": ("N",),
    "S": ("s",),
    "t": ("tf", "tonne"),
    "T": ("tf", "tonne"),
    "tm": ("tf m",),
    "k": ("kip", "K"),
    "C": ("degC",),
    "F": ("degF",),
    "Mp": ("MPa",),
    "MP": ("MPa",),
    "Kp": ("kgf", "kPa"),
    "kp": ("kgf", "kPa"),
    "KP": ("kPa",),
    "kP": ("kPa",),
    "GP": ("GPa",),
    "Gp": ("GPa",),
}
_NEVER_SYMBOLS = {"GP", "Gp", "MP", "KP", "kP"}
_WORDS_FOR_SYMBOLS = {*greeks, "span", "length", "width", "depth", "height", "rise", "load", "gap"}
_TONS = ("ton", "tons", "tonf")
_NAME = r"[^\W\d_]+"
# A number, and the names that follow it with no * between them.
_AFTER_A_NUMBER = re.compile(
    rf"(?<![\w.^]){NUMBER}\s*/?({_NAME}(?:\^?\(?-?\d\)?)?(?:(?:\s*/\s*|\s+){_NAME}(?:\^?\(?\d\)?)?)*)"
    r"(?![\w(])"
)


@lru_cache(maxsize=4096)
def unit_slips(text: str, wanted: Dimension | None) -> tuple[str, ...]:
    """Return a warning for each symbol in a readable value that looks like a mistyped unit."""
    plain = plain_text(text)
    symbols = {symbol.name.rstrip("234") for symbol in quantity(text, wanted).value.free_symbols}
    found = []
    for name in dict.fromkeys(_names_after_numbers(plain)):
        if name in symbols and (advice := _advice(plain, name, wanted)):
            found.append(
                f"In {excerpt(text)!r}, {name} is read as a symbol, since no unit has that name. "
                f"{advice} If the symbol was meant, put * before it."
            )
    return tuple(found)


def _names_after_numbers(text: str) -> Iterator[str]:
    for match in _AFTER_A_NUMBER.finditer(text):
        yield from re.findall(_NAME, match[1])


def _advice(text: str, name: str, wanted: Dimension | None) -> str | None:
    """Return how to write the unit that a name may stand for, if there is such a unit."""
    if name.lower() in _TONS:
        return "A ton is ambiguous: write tonne for the mass, tf for its weight, or use kip."
    if name in _ALSO_SYMBOLS:
        fitting = (unit for unit in _ALSO_SYMBOLS[name] if _fits(text, name, unit, wanted))
        meant = next(fitting, _ALSO_SYMBOLS[name][0] if name in _NEVER_SYMBOLS else None)
        return meant and f"For the unit, write {meant}."
    if name in UNITS or name.lower() in _WORDS_FOR_SYMBOLS or len(name) < 3:
        return None
    by_lower_case = {unit.lower(): unit for unit in reversed(UNITS)}
    if near := get_close_matches(name.lower(), by_lower_case, 1, 0.75):
        return f"For the unit, write {by_lower_case[near[0]]}."
    return "The manual lists the units." if name.islower() else None


def _fits(text: str, name: str, unit: str, wanted: Dimension | None) -> bool:
    """Tell whether a value has the dimension wanted, once a unit takes the place of a name."""
    corrected = re.sub(rf"(?<![^\W\d]){name}(?![^\W\d])", f" {unit}", text)
    try:
        value = quantity(re.sub(r"/\s+", "/", corrected), wanted).value
        dimension = dimension_of(value, {})
    except ModelError:
        return False
    return has_dimension(value) and dimension == wanted
