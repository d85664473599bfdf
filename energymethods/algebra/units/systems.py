"""The units of one model: a force and a length, with seconds and kelvins."""

from typing import NamedTuple

import sympy

from energymethods.algebra.parsing.parser import plain_text
from energymethods.algebra.units.dimensions import (
    BASES,
    FORCE,
    LENGTH,
    NUMBER,
    TIME,
    Dimension,
    dimension_of,
    in_words,
    spelled_in,
    usual_unit,
)
from energymethods.algebra.units.quantities import unit
from energymethods.errors import ModelError, excerpt


class Units(NamedTuple):
    force: str
    length: str
    sizes: tuple[sympy.Expr, ...]  # of the unit of each base dimension, in SI

    @staticmethod
    def named(given: object) -> "Units":
        """Read a force and a length, in either order."""
        text = plain_text(given) if isinstance(given, str) else ""
        names = text.translate(str.maketrans("*,-.", "    ")).split()
        sizes = {dimension_of(unit(name), {}): name for name in names} if len(names) == 2 else {}
        if sizes.keys() != {FORCE, LENGTH}:
            raise ModelError(
                f"The units {excerpt(repr(given))} are not a force and a length.",
                advice='Write them as in `units="kN m"`, `units="N mm"` or `units="kip in"`.',
            )
        force = sizes[FORCE]
        length = sizes[LENGTH]
        return Units(force, length, (unit(force) / FORCE, unit(length) / LENGTH, NUMBER, NUMBER))

    def __str__(self) -> str:
        return f"{self.force} {self.length}"

    def bare(self, quantity: sympy.Expr) -> sympy.Expr:
        """Return a quantity as a number of these units."""
        return quantity.xreplace({b: 1 / size for b, size in zip(BASES, self.sizes, strict=True)})

    def name(self, dimension: Dimension) -> str:
        if dimension == NUMBER:
            return "rad"
        mass = {("N", "m"): "kg", ("kN", "m"): "t"}.get((self.force, self.length))
        inertias = {
            FORCE * TIME**2 / LENGTH: "{}",
            FORCE * TIME**2 / LENGTH**2: "{}/m",
            FORCE * TIME**2 * LENGTH: "{}*m^2",
        }
        if mass and dimension in inertias:
            return inertias[dimension].format(mass)
        return spelled_in(dimension, (self.force, self.length, "s", "K"))

    def factor(self, dimension: Dimension, wanted: object, what: object) -> sympy.Expr:
        """Return what turns a number of these units into one of the unit wanted."""
        size = unit(wanted)
        if (found := dimension_of(size, {})) != dimension:
            raise ModelError(
                f"{what} is {in_words(dimension)}, but {excerpt(wanted)} measures "
                f"{in_words(found)}.",
                advice=f"Give a unit such as {usual_unit(dimension)}.",
            )
        return 1 / self.bare(size)


SI = Units("N", "m", (NUMBER,) * 4)
