"""Numbers given for symbols, with or without units."""

from collections.abc import Mapping
from typing import NamedTuple

import sympy

from energymethods.algebra.parsing.values import Values, by_name
from energymethods.algebra.units.dimensions import (
    BASES,
    NUMBER,
    Dimension,
    check_dimension,
    dimension_of,
    has_dimension,
)
from energymethods.algebra.units.quantities import quantity
from energymethods.algebra.units.systems import SI, Units
from energymethods.errors import ModelError, excerpt, located


class GivenValues(NamedTuple):
    """`numbers` are in `units`: the model's; or else SI, if any had a unit; or else none."""

    numbers: dict[str, sympy.Expr]
    dimensions: Mapping[str, Dimension]  # of those whose dimension is known
    units: Units | None

    def factor(self, dimension: Dimension | None, unit: object, what: object) -> sympy.Expr:
        """Return what turns an answer into a number of the unit asked for."""
        if unit is None:
            return NUMBER
        if dimension is None:
            raise ModelError(
                f"The dimension of {what} is not known, so it cannot be given in a unit.",
                advice="Leave the unit out.",
            )
        if self.units is None and dimension != NUMBER:
            raise ModelError(
                f"{what} cannot be given in {excerpt(unit)}, because the model has no units.",
                advice='Give the structure `units="kN m"`, or give each value with its unit.',
            )
        return (self.units or SI).factor(dimension, unit, what)


def read_values(values: Values | None, units: Units | None = None) -> GivenValues:
    """Read the numbers for some symbols, and put any quantities into the model's `units`."""
    quantities = {}
    for name, given in by_name(values).items():
        try:
            quantities[name] = value = quantity(given).value
        except ModelError as error:
            raise located(error, f"values: {name}") from None
        if value.free_symbols.difference(BASES):
            raise ModelError(
                f"values: {name} = {excerpt(given)} is not a number.",
                advice=f'Give a number, as in `values={{"{name}": 2}}`.',
            )
        try:
            check_dimension(value, None, {})
        except ModelError as error:
            raise ModelError(
                f"values: {name} = {excerpt(given)} {error.cause}", advice=error.advice
            ) from None
    with_unit = {name for name, value in quantities.items() if has_dimension(value)}
    if not with_unit:
        return GivenValues(quantities, {}, units)
    # A bare number is in the model's units. If it has none, that number has no dimension.
    known = with_unit if units else {name for name, value in quantities.items() if value != 0}
    dimensions = {name: dimension_of(quantities[name], {}) for name in known}
    units = units or SI
    return GivenValues({name: units.bare(v) for name, v in quantities.items()}, dimensions, units)
