"""A prismatic member under a constant axial force N, which works on its deflection.

With w measured from the chord, the bending moment is that of first-order statics plus N w. So w
solves EI w'' - N w = M, in sines under compression and in hyperbolic sines under tension. The end
moments follow from the stability functions, as in Timoshenko and Gere's Theory of Elastic
Stability. Shear strain follows Engesser: it is that of the force normal to the deformed axis.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from flint import arb

from energymethods.algebra.core import functions, trigonometry
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import derivative, spelled_out, substitute
from energymethods.algebra.solvers.linear import add_to
from energymethods.mechanics.members.elements import Element
from energymethods.mechanics.members.force_distributions import (
    BENDING_Z,
    SHEAR_Y,
    ConjugatePair,
    ForceDistribution,
    Piece,
    combined,
)

TERMS_IN_A_NAME = 20  # of the stability functions in one term, once they are written out
_Number = TypeVar("_Number", Exact, arb)


class Deflection(NamedTuple):
    """From the chord, on one stretch: the deflection, and the rotation of the section."""

    low: Exact
    high: Exact
    shift: Exact
    turn: Exact


def stability_functions(
    square: _Number, cosine: _Number, sinc: _Number, beta: _Number
) -> tuple[_Number, _Number, _Number]:
    """Return the near and the far end moment per unit rotation, in EI/L, and their denominator.

    `square` is (kL)^2, negative in tension; `sinc` is sin(kL)/(kL), and `beta` 1 + N/GAs.
    """
    below = 2 - 2 * cosine - beta * square * sinc
    return square * (sinc - beta * cosine) / below, square * (beta - sinc) / below, below


class BeamColumn:
    """One beam-column. `angle` is kL, and `near` and `far` are its stability functions.

    Long constants are kept whole as named generators, unless they are wanted `in_full`.
    """

    def __init__(self, element: Element, force: Exact, in_full: bool = False) -> None:
        field = element.field
        length = element.axis.end
        x = element.axis.coordinate
        self.element = element
        self.rigidity = element.rigidities[BENDING_Z]
        self._shear = element.compliances.get(SHEAR_Y, field.zero)
        self._name = (lambda value: value) if in_full else field.named
        self.beta = 1 + force * self._shear
        field.order.take_positive(self.beta)
        self.sign = -field.order.require_sign(force)  # 1 in compression
        ratio = -force * self.sign / (self.beta * self.rigidity)
        self.angle = self._name(functions.root(ratio) * length)
        self._square = self.angle**2 * self.sign
        # In terms of the angle alone, the force needs no relation to cancel against it.
        self.force = force if self._shear else -self._square * self.rigidity / length**2
        phase = self.angle * x / length
        if self.sign > 0:
            self._cosine, sine = trigonometry.cos_and_sin(phase)
        else:
            self._cosine = functions.cosh(phase)
            sine = functions.sinh(phase)
        self._sine = sine * length / self.angle
        cosine, sinc = (substitute(each, x, length) for each in (self._cosine, self._sine / length))
        near, far, self.below = stability_functions(self._square, cosine, sinc, self.beta)
        self.near = self._name(near)
        self.far = self._name(far)

    def end_moments(self, first: Exact, second: Exact) -> tuple[Exact, Exact]:
        """Return the moments at both ends, for the two basic deformations that they work on."""
        unit = self.rigidity / self.element.axis.end
        return (
            (self.near * first - self.far * second) * unit,
            (self.near * second - self.far * first) * unit,
        )

    def fixed_end_moments(self, loads: Sequence[ForceDistribution]) -> tuple[Exact, Exact]:
        """Let the loads bend the member from a clamped start, then bring its end back."""
        field = self.element.field
        axis = self.element.axis
        if not loads and BENDING_Z not in self.element.free_strains:
            return field.zero, field.zero
        last = self.deflection(field.zero, field.zero, field.zero, loads)[-1]
        shift, turn = (substitute(each, axis.coordinate, axis.end) for each in last[2:])
        first, second = self.end_moments(-shift / axis.end, shift / axis.end - turn)
        moments = (
            spelled_out(each, (self.near, self.far))
            for each in (first, second + self.force * shift)
        )
        first, second = (self._name(reduced(each)) for each in moments)
        return first, second

    def deflection(
        self, start_turn: Exact, first: Exact, second: Exact, loads: Sequence[ForceDistribution]
    ) -> list[Deflection]:
        """Integrate from the start, by variation of the constants, under end moments and loads."""
        element = self.element
        field = self.element.field
        x = self.element.axis.coordinate
        moments = zip((first, second), element.modes[1:], strict=True)
        statics = combined([*moments, *((field.one, each) for each in loads)])
        curl = element.free_strains.get(BENDING_Z, field.zero)
        square = self._square / element.axis.end**2
        odd = start_turn
        even = field.zero
        found = []
        for low, high, forces in statics.pieces:
            bend = forces.get(BENDING_Z, field.zero) / self.rigidity + curl
            slip = forces.get(SHEAR_Y, field.zero) * self._shear
            odd += element.integral(self._cosine * bend - square * self._sine * slip, low, x)
            even -= element.integral(self._sine * bend + self._cosine * slip, low, x)
            shift = reduced(self._sine * odd + self._cosine * even)
            found.append(Deflection(low, high, shift / self.beta, derivative(shift, x) + slip))
            odd, even = (substitute(each, x, high) for each in (odd, even))
        return found

    def bowing(self, curve: Sequence[Deflection]) -> ForceDistribution:
        """Return what the axial force adds to the moment and the shear, as the member deflects."""
        x = self.element.axis.coordinate
        zero = ConjugatePair.zero(self.element.field)
        rows = ({BENDING_Z: each.shift, SHEAR_Y: derivative(each.shift, x)} for each in curve)
        pieces = (
            Piece(*each[:2], add_to({}, row, self.force))
            for each, row in zip(curve, rows, strict=True)
        )
        return ForceDistribution(pieces, zero, zero)
