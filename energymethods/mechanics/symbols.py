"""Makes the number field in which a structure is analysed, and tells it the signs of
the symbols.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.calculus.sign_over_range import place_where_negative
from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.field import SymbolicField
from energymethods.algebra.names import name_of
from energymethods.algebra.signs.order import Undecided
from energymethods.errors import AssumptionError, ModelError, excerpt
from energymethods.model.parts.symbol_register import GEOMETRY, LOAD, POSITION, RIGIDITY
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.description import register_of


def field_for(structure: CheckedStructure) -> Field:
    register = register_of(structure)
    symbols = structure.symbols | register.user_symbols | register.coordinates
    declared = {name for name, symbol in register.user_symbols.items() if symbol.is_positive}
    negative = {name for name, symbol in register.user_symbols.items() if symbol.is_nonpositive}
    for relation in structure.assumptions:
        if relation.lts.is_Symbol and relation.gts.is_nonpositive:
            name = name_of(relation.lts)
            negative.add(name)
            symbols[name] = register.user_symbols.get(name, sympy.Symbol(name, real=True))
    positive = (register.with_role(GEOMETRY, POSITION, RIGIDITY) | declared) - negative
    field = SymbolicField(symbols, positive | {"x"})
    field.rigidities = register.with_role(RIGIDITY) - register.with_role(GEOMETRY, POSITION)
    field.positions = register.with_role(POSITION) - register.with_role(GEOMETRY)
    field.loads = register.with_role(LOAD) - register.with_role(GEOMETRY, POSITION, RIGIDITY)
    for name in sorted(negative):
        field.order.take_positive(-field.symbol(name))
    for relation in structure.assumptions:
        gap = field(relation.gts) - field(relation.lts)
        if not field.order.take_positive(gap) and (gap or "=" not in relation.rel_op):
            raise AssumptionError(
                f"The assumption {excerpt(relation)} contradicts the other assumptions, or "
                "the rule that symbols in geometry and rigidities are positive.",
                advice="Correct or remove that assumption.",
            )
    return field


def positive(value: Exact, what: str) -> Exact:
    """Take a rigidity or a stiffness to be positive, unless it is known not to be."""
    if not value.field.order.take_positive(value):
        raise ModelError(
            f"{what} = {excerpt(value)} is not positive.", advice="Give a positive value."
        )
    return value


def positive_along(
    given: sympy.Expr, value: Exact, x: Exact, low: Exact, high: Exact, what: str
) -> Exact:
    """Take a rigidity or a mass to be nowhere negative, unless it is known to be."""
    if functions := given.atoms(AppliedUndef):
        value.field.order.positive.update(str(each.func) for each in functions)
        return value
    if (place := place_where_negative(given, value, x, low, high)) is not None:
        raise ModelError(
            f"{what} = {excerpt(given)} is negative at {x} = {place}, so it is not "
            "positive along the whole member.",
            advice="Correct its formula.",
        )
    for place in (low, high, (low + high) / 2):
        with suppress(ZeroDivisionError, Undecided):
            value.field.order.take_positive(substitute(value, x, place))
    return value


def take_loads_as_declared(field: Field) -> None:
    """Take a load to be positive if its SymPy symbol is positive.

    A linear answer holds for loads of either sign, so it does not need this. Extremes, contact and
    nonlinear answers depend on the signs of the loads, and do.
    """
    field.order.positive.update(n for n, symbol in field.symbols.items() if symbol.is_positive)
    field.order.forget_doubts()


@contextmanager
def loads_as_declared(field: Field) -> Iterator[None]:
    with field.order.scope():
        take_loads_as_declared(field)
        yield
