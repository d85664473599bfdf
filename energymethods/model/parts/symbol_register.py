"""What a structure knows of its symbols: their SymPy objects, their roles and their dimensions.

The role of a symbol is where it stands in the model. It decides whether the symbol is taken to be
positive, and where it is placed in a printed product.
"""

import copy
from collections.abc import Mapping
from typing import NamedTuple

import sympy

from energymethods.algebra.names import name_of, names_in, positive_symbol
from energymethods.algebra.units.dimensions import (
    LENGTH,
    NUMBER,
    STRESS,
    Dimension,
    check_dimension,
    has_dimension,
)
from energymethods.algebra.units.given import GivenValues
from energymethods.algebra.units.quantities import holds_unit
from energymethods.algebra.units.systems import Units
from energymethods.errors import ModelError, excerpt, reworded, warn

GEOMETRY = "geometry"
POSITION = "position"
RIGIDITY = "rigidity"
LOAD = "load"
"""The roles of a symbol. A symbol is taken to be positive unless its only role is `LOAD`."""

BARE_NUMBER_AS_MEASURE = (
    "It is right only if one of its plain numbers is a measure in the model's units. If so, give "
    "that number its unit."
)


class Use(NamedTuple):
    """Where a value stands in a model, such as "load on B: Fy"."""

    subject: tuple[object, ...]
    label: str
    given: object

    def __str__(self) -> str:
        return f"{' '.join(map(excerpt, self.subject))}: {self.label} = {excerpt(self.given)}"


class Requirement(NamedTuple):
    """A check on a value that has to wait until its symbols have numbers."""

    value: sympy.Expr
    signs: tuple[int, ...]  # the signs that the value may have
    complaint: str  # what to say if it has another sign
    advice: str


class SymbolRegister:
    def __init__(self, units: Units | None = None) -> None:
        self.units = units
        self.user_symbols: dict[str, sympy.Symbol] = {}  # the objects that the caller passed in
        self.roles: dict[str, frozenset[str]] = {}
        self.coordinates: dict[str, sympy.Symbol] = {}
        self.has_arcs = False  # so that theta is a coordinate
        self.springs: frozenset[str] = frozenset()  # their names
        self.dropped: frozenset[str] = frozenset()  # symbols that a variant of the model has lost
        self.unit_names: set[str] = set()
        # Values whose dimension can only be checked once their symbols have units.
        self.uses: dict[tuple[sympy.Expr, Dimension], Use] = {}
        self.requirements: dict[Requirement, Use] = {}
        self.bare: Use | None = None  # the first plain number that needs a unit
        # How each quantity was typed, by its size in the model's units, so that a page can quote
        # it.
        self.quoted: dict[tuple[sympy.Expr, Dimension], str] = {}

    def copy(self) -> "SymbolRegister":
        twin = copy.copy(self)
        twin.user_symbols = dict(self.user_symbols)
        twin.roles = dict(self.roles)
        twin.uses = dict(self.uses)
        twin.quoted = dict(self.quoted)
        twin.coordinates = dict(self.coordinates)
        twin.unit_names = set(self.unit_names)
        twin.requirements = dict(self.requirements)
        return twin

    def with_role(self, *roles: str) -> set[str]:
        """Return the names of the symbols that have any of these roles."""
        return {name for name, played in self.roles.items() if played.intersection(roles)}

    def symbol(self, name: str) -> sympy.Symbol:
        """Return the object in which answers name a symbol."""
        return self.user_symbols.get(name) or self.coordinates.get(name) or positive_symbol(name)

    def as_typed(self) -> dict[sympy.Expr, Use]:
        """Return the values that hold both symbols and units, which a bare form would lose."""
        if self.units is None:
            return {}
        found: dict[sympy.Expr, list[Use]] = {}
        for (value, _), use in self.uses.items():
            found.setdefault(self.units.bare(value), []).append(use)
        alone = {value: uses[0] for value, uses in found.items() if len(uses) == 1}
        return {
            value: use
            for value, use in alone.items()
            if isinstance(use.given, str) and holds_unit(use.given)
        }

    def implied_dimensions(self) -> dict[str, Dimension]:
        """Return the dimension of each symbol that stands alone in some value, as in Fy = -P."""
        alone = ((value.as_coeff_Mul()[1], wanted) for value, wanted in self.uses)
        return {name_of(symbol): wanted for symbol, wanted in alone if symbol.is_Symbol}

    def check(self, given: GivenValues) -> None:
        """Refuse values whose units give some part of the model a wrong dimension."""
        if not given.dimensions:
            return
        if self.units is None and self.bare is not None:
            raise ModelError(
                "The values have units, but the model has none, so this number has no "
                f"unit: {self.bare}.",
                advice='Give the structure its units, as in `units="kN m"`.',
            )
        known = coordinate_dimensions(self.has_arcs) | dict(given.dimensions)
        for (value, wanted), use in self.uses.items():
            try:
                check_dimension(value, wanted, known)
            except ModelError as error:
                reworded(error, f"With these values, {use} {error.cause}")
                if self.units is None:
                    advice = f"{error.advice} If one value has a unit, all need theirs."
                    raise reworded(error, error.cause, advice) from None
                if _is_modulus_times_figure(value, wanted, known):
                    continue
                if not _may_hold_a_measure(value):
                    raise
                warn(error.cause, advice=f"{error.advice} {BARE_NUMBER_AS_MEASURE}")


def coordinate_dimensions(has_arcs: bool) -> dict[str, Dimension]:
    return {"x": LENGTH, "theta": NUMBER} if has_arcs else {"x": LENGTH}


def _is_modulus_times_figure(
    value: sympy.Expr, wanted: Dimension, known: Mapping[str, Dimension]
) -> bool:
    """In EI = E*8e-5, the number can only be the second moment of area, in the model's units."""
    figure, modulus = value.as_coeff_Mul()
    is_modulus = modulus.is_Symbol and known.get(name_of(modulus)) == STRESS
    return bool(is_modulus and _is_long(figure) and wanted / STRESS in (LENGTH**2, LENGTH**4))


def _may_hold_a_measure(value: sympy.Expr) -> bool:
    """Tell whether a number may be a measure, as in b*0.027 or x/3, and not the 12 of b*d^3/12."""
    numbers = [term.as_coeff_Mul()[0] for term in sympy.Add.make_args(value)]
    if "x" in names_in(value):
        sums = [part for part in value.atoms(sympy.Add) if any(t.is_number for t in part.args)]
        return bool(sums or value.atoms(sympy.Function) or any(abs(n) != 1 for n in numbers))
    return not has_dimension(value) and any(map(_is_long, numbers))


def _is_long(number: sympy.Rational) -> bool:
    return bool(max(abs(number.p), number.q) > 12)
