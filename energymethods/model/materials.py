"""Nonlinear elastic laws."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.values import Value, expression
from energymethods.errors import ModelError, excerpt


@dataclass(frozen=True, init=False)
class Law:
    """A force-strain law or its inverse, to give in place of `EA`, `EI` or a spring's stiffness.

    Give `force` in terms of the strain `e`, or `strain` in terms of the force `N`; `variable`
    names another symbol for either. For bending these are the moment and the curvature, and for a
    spring its force and its extension. The law is stated for tension and mirrored for compression.

    >>> Law(force="K*e^(1/n)").force
    K*e**(1/n)
    """

    force: sympy.Expr | None
    strain: sympy.Expr | None
    variable: str

    def __init__(
        self, *, force: Value = None, strain: Value = None, variable: Value = None
    ) -> None:
        if (force is None) == (strain is None):
            raise ModelError('a Law takes either force or strain, as in Law(force="K*e^3").')
        given = expression(strain if force is None else force)
        symbol = expression(variable or ("N" if force is None else "e"))
        if not symbol.is_Symbol or name_of(symbol) not in names_in(given):
            raise ModelError(
                f"the law {excerpt(given)} does not hold its variable {excerpt(symbol)}. Write it "
                "in that symbol, or name yours with variable=."
            )
        object.__setattr__(self, "force", None if force is None else given)
        object.__setattr__(self, "strain", given if force is None else None)
        object.__setattr__(self, "variable", name_of(symbol))

    @property
    def formula(self) -> sympy.Expr:
        """Whichever of `force` and `strain` was given."""
        return self.strain if self.force is None else self.force

    def at(self, value: sympy.Expr) -> sympy.Expr:
        """Evaluate the formula for a value of its variable."""
        return substituted(self.formula, {self.variable: value})

    def with_values(self, values: dict[str, sympy.Expr]) -> Law:
        """Return the law with values in place of some of its constants."""
        formula = substituted(self.formula, {k: v for k, v in values.items() if k != self.variable})
        return Law(variable=self.variable, **{"strain" if self.force is None else "force": formula})
