"""A nonlinear law as a function of a signed force or strain."""

from typing import NamedTuple

import sympy

from energymethods.algebra.names import name_of, substituted
from energymethods.model.parts.laws import Law, area_under
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.variants.law_range import law_range

NEARLY_ALL = 1 - sympy.Rational(1, 10**6)
"""The share of its range over which a law is evaluated in floating point."""

_SIZE = sympy.Symbol("v·", positive=True)


class Side(NamedTuple):
    """A law in tension or in compression, as the size of the response to a size of the argument.

    It holds while the argument is below `reach`, and the response below `top`.
    """

    function: sympy.Expr
    reach: sympy.Expr
    top: sympy.Expr


class LawCurve:
    """A law for both signs of its argument, which is the force if it `gives_strain`, or the strain.

    `sides` holds the law for each sign. The methods take the sign of the argument, or None if that
    is not known.
    """

    def __init__(
        self,
        law: Law,
        gives_strain: bool,
        structure: CheckedStructure,
        symbols: dict[str, sympy.Symbol],
    ) -> None:
        def side(own: Law) -> Side:
            strain, force = (substituted(end, symbols) for end in law_range(own, structure))
            if gives_strain:
                return Side(own.strain_at(_SIZE), force, strain)
            return Side(own.force_at(_SIZE), strain, force)

        self.law = law
        self._symbols = symbols
        tension = side(law)
        self.is_mirrored = law.in_compression is law
        compression = law.in_compression
        self.sides = {1: tension, -1: tension}
        if compression is None:  # it goes slack, which is where it ends
            self.sides[-1] = Side(tension.function, sympy.S.Zero, sympy.S.Zero)
        elif not self.is_mirrored:
            self.sides[-1] = side(compression)
        real = sympy.Dummy(real=True)
        ahead, back = (tension.function.subs(_SIZE, real * sign) for sign in (1, -1))
        self.is_odd = self.is_mirrored and back == -ahead

    @property
    def has_end(self) -> bool:
        return any(side[1:] != (sympy.oo, sympy.oo) for side in self.sides.values())

    def response(self, argument: sympy.Expr, sign: int | None = None) -> sympy.Expr:
        if self.is_odd:
            return self._at(self.sides[1].function, argument)
        if sign is not None:
            return (
                sign * self._at(self.sides[sign].function, sign * argument)
                if sign
                else sympy.S.Zero
            )
        if self.is_mirrored:
            return sympy.sign(argument) * self._at(self.sides[1].function, sympy.Abs(argument))
        return _by_sign(argument, self.response(argument, 1), self.response(argument, -1))

    def continued(self, argument: sympy.Expr, sign: int | None = None) -> sympy.Expr:
        """Return a response that rises on past the reach, so that no search finds a false root."""
        if not self.is_mirrored and sign is None:
            return _by_sign(argument, self.continued(argument, 1), self.continued(argument, -1))
        side = self.sides[sign or 1]
        if side.reach in (sympy.oo, 0):
            return self.response(argument, sign)
        last = side.reach * NEARLY_ALL
        return sympy.Piecewise(
            (self.response(argument, sign), sympy.Abs(argument) < last),
            (self._at(side.function, last) * argument / last, True),
        )

    def area(self, argument: sympy.Expr, sign: int | None = None) -> sympy.Expr:
        """Return the integral of the response, from zero to an argument."""
        if not self.is_mirrored and not sign:
            return _by_sign(argument, self.area(argument, 1), self.area(argument, -1))
        function = self.sides[sign or 1].function
        constants = function.free_symbols - {_SIZE}
        twins = {name_of(each): sympy.Symbol(each.name, positive=True) for each in constants}
        area = area_under(substituted(function, twins), _SIZE)
        if self.is_odd:
            return self._at(area, argument)
        return self._at(area, argument * sign if sign else sympy.Abs(argument))

    def _at(self, function: sympy.Expr, size: sympy.Expr) -> sympy.Expr:
        return substituted(function, self._symbols).xreplace({_SIZE: size})


def _by_sign(argument: sympy.Expr, tension: sympy.Expr, compression: sympy.Expr) -> sympy.Expr:
    return sympy.Piecewise((tension, argument >= 0), (compression, True))
