"""Reads quantities, such as "5 kN", "200 GPa * 3e6 mm^4" or the objects of a unit library.

In a string, a quantity is a number, a space and a unit. Each quantity is found by a regular
expression and replaced by a placeholder, the rest is read by the ordinary parser, and the
placeholders are then replaced by their sizes. A text that could mean two things is refused.
"""

import re
from functools import lru_cache
from typing import NamedTuple

import sympy

from energymethods.algebra.names import name_of, names_in, positive_symbol, substituted
from energymethods.algebra.parsing.parser import NUMBER, doubts_about, parse, plain_text
from energymethods.algebra.parsing.values import expression, is_quantity_object, is_sequence
from energymethods.algebra.units.catalogue import MOMENT_UNITS, UNITS, size_of
from energymethods.algebra.units.dimensions import BASES, Dimension, dimension_of
from energymethods.algebra.units.other_libraries import converted
from energymethods.errors import ModelError, excerpt, suggestion, warn

# The grammar of a unit: one name with its power, a bracketed term, and a product or quotient of
# terms.
_NAME = "|".join(sorted(map(re.escape, UNITS), key=len, reverse=True))
_POWER = r"(?:\s*(?:\^|\*\*)\s*(?:-?\d+(?![\d.])|\(\s*-?\d+(?:/\d+)?\s*\))|[2-6](?![\w.]))"
_ONE = rf"(?:{_NAME})(?:{_POWER}|(?![\w(]))"
_JOINT = r"(?:\s*[*/]\s*|\s+|[-.])"
_TERM = rf"(?:{_ONE}|\(\s*{_ONE}(?:{_JOINT}{_ONE})*\s*\){_POWER}?)"
_UNIT = rf"(?:1?/\s*)?{_TERM}(?:{_JOINT}{_TERM})*"
_SIZE = rf"\d+/\d+|(?:{NUMBER}\s*[x*]\s*)?10\s*(?:\^|\*\*)\s*\(?[-+]?\d+\)?|{NUMBER}"
_QUANTITY = re.compile(rf"(?<![\w.^])(?<!\*\*)({_SIZE})(?:\s+|(?=/?°|/deg[CF]))({_UNIT})")
# Spellings that need a second look: "5kN", "12 500 N", "1 1/2 in", "5 ft 6 in" and "29,000 ksi".
_GLUED = re.compile(rf"(?<![\w.])({NUMBER})({_NAME})(?:(?!\w)|[2-6](?!\w))")
_AFTER_A_NUMBER = re.compile(rf"(?<![\w.]){NUMBER}\s+([^\W\d_]\w+)")
_GROUPED = re.compile(rf"(?<![\w.^/])(?<!\*\*)\d{{1,3}}(?:\s\d{{3}})+(?=(?:\.\d+)?\s+{_UNIT})")
_MIXED = re.compile(rf"(?<![\w.^/])(?<!\*\*)(\d+)(\s+|-)(\d+)/(\d+)(?=\s+{_UNIT})")
_UNJOINED = re.compile(rf"(?:(?<![\w.]){NUMBER}|_\))\s*\(quantity\d+_\)")
_FEET_AND_INCHES = re.compile(r"\b(?:ft|feet|foot)(?:-|\s+)(?=[\d./ ]+\s(?:in|inch|inches)\b)")
_ANGLE = re.compile(rf"\s*[-+]?\s*{NUMBER}\s*(?:[°º]|deg(?:rees?)?|\sm?rad(?:ians?)?)\s*")
_US_UNIT = (
    r"(?:in|inch|inches|ft|feet|yd|lb[fsm]?|kips?|k|[kpM]si|[kp][slc]f|(?:lbf?|kip)(?:in|ft))"
)
_THOUSANDS = re.compile(
    r"(?<![\w.,])[1-9]\d{0,2}(?:,\d{3})+(?![\d,])"
    rf"(?=(?:\.\d+)?\s+{_US_UNIT}(?![A-Za-z_])|\.\d+\s+{_UNIT})"
    rf"|(?<![\w.,])[1-9]\d{{0,2}}(?:,\d{{3}}){{2,}}(?=\s+{_UNIT})"
)
_FULL_STOP = re.compile(r"\b(in|ft|lbs?|kips?)\.(?![A-Za-z])")
_K_FOR_KIP = re.compile(r"(?<=[\d.]\s)k(?=(?:\s*[-*/.]\s*|\s+)(?:ft|in)(?![A-Za-z_]))")
_UNIT_OF_A_TERM = re.compile(rf"(.*(?:\)|/\s*{NUMBER}|(?<!\w)pi))\s+({_UNIT})\s*", re.DOTALL)
_BARE_NUMBER = re.compile(r"(?<![\w^])(?<!\*\*)(?<!\^\()\d")
_FOLDED = {name.lower(): name for name in reversed(UNITS) if len(name) > 1}


class TypedValue(NamedTuple):
    """A value with its dimension in it, and the names of the units that it was typed in."""

    value: sympy.Expr
    units: frozenset[str] = frozenset()
    has_bare_number: bool = False  # one with no unit, which may be a measure in the model's units


def holds_unit(given: object) -> bool:
    """Tell whether a value, or any of a list of them, would be read as a quantity."""
    if is_quantity_object(given):
        return True
    if hasattr(given, "dtype") and given.dtype.kind in "iuf":  # an array of plain numbers
        return False
    if is_sequence(given):
        return any(map(holds_unit, given))
    if not isinstance(given, str):
        return False
    text = _in_usual_spelling(given)
    return bool(_QUANTITY.search(text)) or _with_unit_of_whole_term(text, None) is not None


def is_angle(given: object) -> bool:
    return isinstance(given, str) and bool(_ANGLE.fullmatch(given))


def quantity(given: object, wanted: Dimension | None = None) -> TypedValue:
    """Read a value that may hold quantities. `wanted` is the dimension that it should have."""
    if isinstance(given, str):
        whole = _with_unit_of_whole_term(_in_usual_spelling(given), wanted)
        if whole is not None:
            return whole
        for doubt in doubts_about(given, with_units=False):
            warn(doubt)
        return _from_text(given)
    return TypedValue(converted(given) if is_quantity_object(given) else expression(given))


def _in_usual_spelling(text: str) -> str:
    """Read 29,000 ksi, in.^4 and k/ft as American books mean them."""
    plain = _THOUSANDS.sub(lambda digits: digits[0].replace(",", ""), plain_text(text))
    return _K_FOR_KIP.sub("kip", _FULL_STOP.sub(r"\1", plain))


@lru_cache(maxsize=4096)
def _with_unit_of_whole_term(text: str, wanted: Dimension | None) -> TypedValue | None:
    """Read P/2 kN as (P/2) kN, and sqrt(2) m as a length. Return None for any other text.

    In q*x/3 m the unit belongs to the 3 alone. The dimension that is wanted tells the two apart.
    """
    found = _UNIT_OF_A_TERM.fullmatch(text) if len(text) < 1000 else None
    if found is None:
        return None
    term, unit_text = found.groups()
    outside_brackets = term
    while (shorter := re.sub(r"\([^()]*\)", "b", outside_brackets)) != outside_brackets:
        outside_brackets = shorter
    if _QUANTITY.search(term) or re.search(r"[\w.]\s*(?<!\d[eE])[-+]", outside_brackets):
        return None
    try:
        size = parse(term)
    except ModelError:
        return None
    if size.free_symbols and (wanted is None or (term[-1] == ")" and len(unit_text) == 1)):
        return None  # as in (a + b) m, where m may well be a mass
    typed = _unit(unit_text)
    if wanted is not None and dimension_of(typed.value, {}) != wanted:
        return None
    return typed._replace(value=size * typed.value)


@lru_cache(maxsize=4096)
def _from_text(text: str) -> TypedValue:
    found: dict[sympy.Symbol, TypedValue] = {}

    def set_aside(match: re.Match[str]) -> str:
        name = f"quantity{len(found)}_"
        size = parse(match[1].replace("x", "*"))
        unit = _unit(match[2])
        found[sympy.Symbol(name, real=True)] = unit._replace(value=size * unit.value)
        return f"({name})"

    rest = _QUANTITY.sub(set_aside, _with_whole_numbers(text))
    _refuse_near_misses(text, rest)
    value = parse(rest, shown=text).xreplace({s: t.value for s, t in found.items()})
    names = frozenset().union(*(each.units for each in found.values()))
    return TypedValue(expression(value), names, bool(_BARE_NUMBER.search(rest)))


def _with_whole_numbers(text: str) -> str:
    """Read 12 500 N and 1 1/2 in, whose parts would else be multiplied."""
    plain = _GROUPED.sub(lambda digits: "".join(digits[0].split()), _in_usual_spelling(text))
    if _FEET_AND_INCHES.search(plain):
        raise ModelError(
            f"Cannot read {excerpt(text)!r}: feet and inches stand side by side.",
            advice="Write them as a sum, as in (5 ft + 6 in).",
        )

    def improper(mixed: re.Match[str]) -> str:
        whole, joint, top, bottom = mixed.groups()
        if joint == "-":
            raise ModelError(
                f"Cannot read {excerpt(text)!r}: the hyphen is ambiguous.",
                advice=f"For a mixed number, write {whole} {top}/{bottom}. For a difference, put "
                "spaces round the minus sign.",
            )
        return f"{parse(f'{whole}*{bottom} + {top}')}/{bottom}"

    return _MIXED.sub(improper, plain)


def _refuse_near_misses(text: str, rest: str) -> None:
    if _UNJOINED.search(rest):
        raise ModelError(
            f"Cannot read {excerpt(text)!r}: two numbers stand side by side.",
            advice="Close the gap between their digits, or put * or + between them.",
        )
    if glued := _GLUED.search(rest):
        raise ModelError(
            f"Cannot read {excerpt(text)!r}: {glued[2]} may be a unit or a symbol.",
            advice=f"For a quantity write {glued[1]} {glued[2]}, with a space. For a product with "
            f"a symbol, write {glued[1]}*{glued[2]}.",
        )
    words = [*_AFTER_A_NUMBER.findall(rest), *re.findall(r"_\)\s*[/ ]\s*([^\W\d_]\w+)", rest)]
    for word in words:
        if (meant := _FOLDED.get(word.lower())) and meant != word:
            raise ModelError(
                f"Cannot read {excerpt(text)!r}: there is no unit {word}.",
                advice=f"Did you mean {meant}? For a product with a symbol, put * before {word}.",
            )


def _unit(text: str) -> TypedValue:
    names: dict[str, str] = {}

    def set_aside(match: re.Match[str]) -> str:
        name = names.setdefault(match[1], f"unit{len(names)}_")
        return f"{name}^{match[2]}" if match[2] else name

    def split_moment(match: re.Match[str]) -> str:
        """In kNm^2 the power belongs to the length alone."""
        if match[1] not in MOMENT_UNITS or not match[2]:
            return match[0]
        force, length = MOMENT_UNITS[match[1]]
        return f"({force}*{length}{match[2]})"

    plain = re.sub(rf"({_NAME})({_POWER}?)", split_moment, text)
    plain = re.sub(rf"({_NAME})([2-6]?)", set_aside, plain)
    plain = re.sub(r"(?<=[_\d)])(?:\s+|[-.])(?=unit|\()", "*", plain)
    value = parse(re.sub("^/", "1/", plain), shown=text)
    sizes = {alias: size_of(UNITS[name]) for name, alias in names.items()}
    return TypedValue(
        value.xreplace({s: sizes[name_of(s)] for s in value.free_symbols}), frozenset(names)
    )


def unit(given: object) -> sympy.Expr:
    """Read a unit alone, such as "kN m"."""
    if is_quantity_object(given):
        return converted(1 * given)  # type: ignore[operator]
    text = _in_usual_spelling(f"1 {given}")[1:].strip() if isinstance(given, str) else ""
    if isinstance(given, str) and given.strip() in ("°", "º", "deg", "degree", "degrees"):
        return size_of("deg")
    if text == "1":
        return size_of("rad")
    if not re.fullmatch(_UNIT, text):
        unknown = next((w for w in re.findall(r"[^\W\d_]+", text) if w not in UNITS), text)
        raise ModelError(
            f"{excerpt(repr(given))} is not a unit.", advice=suggestion(unknown, UNITS)
        )
    return _unit(text).value


def provisional(given: object, positive: bool = True) -> sympy.Expr:
    """Read a value before its model is known. Until then, units stand in it as symbols."""
    if not holds_unit(given):
        return expression(given, positive)
    try:
        return expression(given, positive, with_doubts=False)
    except ModelError:
        names = sympy.symbols("newton metre second kelvin", positive=True)
        value = quantity(given).value.xreplace(dict(zip(BASES, names, strict=True)))
        if positive and isinstance(given, str):
            return substituted(value, {name: positive_symbol(name) for name in names_in(value)})
        return value
