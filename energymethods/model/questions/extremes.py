"""The answer to a question for the largest and the smallest value along members."""

from collections.abc import Mapping
from typing import NamedTuple

import sympy

from energymethods.algebra.numeric.decimal_text import with_decimal
from energymethods.algebra.parsing.values import Value
from energymethods.errors import listing
from energymethods.results import Shown


class Extreme(NamedTuple):
    """A value, and the first place where it is reached. At a jump it may be that of either side."""

    value: sympy.Expr | float
    member: str
    at: sympy.Expr | float

    def __repr__(self) -> str:
        return _placed(*self)


class Governing(NamedTuple):
    """An extreme of an envelope: the `combination` as it was given, and the `loaded` places."""

    value: sympy.Expr
    member: str  # or the node
    at: sympy.Expr | None
    combination: Mapping[str, Value] | str
    loaded: tuple[str, ...]

    def __repr__(self) -> str:
        parts = [_placed(*self[:3])]
        given = self.combination
        if isinstance(given, Mapping):
            given = " + ".join(
                case if size in (1, "1") else f"{size} {case}" for case, size in given.items()
            )
        if given:
            parts.append(f"under {given}")
        if self.loaded:
            parts.append(f"with {listing(self.loaded)} loaded")
        return ", ".join(parts)


class Crossing(NamedTuple):
    """An extreme under a train. The `positions` of its axles are distances along their path."""

    value: sympy.Expr
    member: str  # or the node
    at: sympy.Expr | None
    positions: tuple[sympy.Expr, ...]

    def __repr__(self) -> str:
        axles = "the axle" if len(self.positions) == 1 else "the axles"
        return f"{_placed(*self[:3])}, with {axles} at {listing(map(with_decimal, self.positions))}"


class Extremes(NamedTuple):
    """The largest and the smallest value.

    They are decimals only where a place has no closed form.
    """

    maximum: Extreme | Governing | Crossing
    minimum: Extreme | Governing | Crossing

    def _repr_markdown_(self) -> str | None:
        return Shown._repr_markdown_(self)  # type: ignore[arg-type]


def _placed(value: sympy.Expr | float, member: str, at: sympy.Expr | float | None) -> str:
    return (
        f"{with_decimal(value)} at {member}"
        if at is None
        else f"{with_decimal(value)} on {member} at {with_decimal(at)}"
    )
