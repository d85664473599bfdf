"""A section's rigidity from the complementary energy of an assumed stress distribution."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.calculus.integration import integrate
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.names import Namer
from energymethods.algebra.unevaluated import in_order, integral, unexpanded
from energymethods.report.content.steps import Step, definition, identity
from energymethods.sections import text

Limits = tuple[tuple[Exact, Exact, Exact], ...]


class Patch(NamedTuple):
    """A part of a section: its coordinates, innermost first, and the stress assumed on it."""

    limits: Limits
    measure: Exact  # area per unit of the coordinates
    stresses: tuple[Exact, ...]  # the components, up to a common factor
    resultant: Exact  # what they add to the internal force, per unit area


class Distribution(NamedTuple):
    rigidity: str
    force: str
    modulus: Exact
    reason: str
    patches: Sequence[Patch]


def over(limits: Limits, integrand: Exact) -> Exact:
    for variable, low, high in limits:
        integrand = integrate(integrand, variable, low, high)
    return integrand


def _resultant(assumed: Distribution) -> Exact:
    return total(
        assumed.modulus.field, (over(p.limits, p.resultant * p.measure) for p in assumed.patches)
    )


def _square(patch: Patch) -> Exact:
    return total(patch.measure.field, (stress * stress for stress in patch.stresses))


def rigidity(assumed: Distribution) -> Exact:
    """Equate the energy of the stresses to F^2/2K, where F is their resultant."""
    squares = (over(patch.limits, _square(patch) * patch.measure) for patch in assumed.patches)
    return assumed.modulus * _resultant(assumed) ** 2 / total(assumed.modulus.field, squares)


def steps(assumed: Distribution, name: Namer, symbols: dict[str, sympy.Expr]) -> Step:
    def write(value: Exact) -> sympy.Expr:
        return value.field.express(value, symbols)

    def summed(integrands: list[sympy.Expr]) -> sympy.Expr:
        return in_order(
            [
                integral(
                    unexpanded(each, write(p.measure)), *(tuple(map(write, l)) for l in p.limits)
                )
                for each, p in zip(integrands, assumed.patches, strict=True)
            ]
        )

    force = name(assumed.force)
    index = assumed.force.replace("_", "")
    size = name(f"c_{index}")
    modulus = write(assumed.modulus)
    result = write(rigidity(assumed))
    patches = assumed.patches
    unit = _resultant(assumed)
    squares = [size**2 * write(_square(patch)) / (2 * modulus) for patch in patches]
    energy = name(f"Ustar_{index}")
    lines = (
        definition(force, summed([size * write(p.resultant) for p in patches]), size * write(unit)),
        definition(energy, summed(squares), force**2 * write(1 / (2 * rigidity(assumed)))),
        identity(force**2 / (2 * energy), result),
    )
    stresses = [size * write(each) for patch in patches for each in patch.stresses if each]
    reasoning = text.of_a_rigidity(
        assumed.reason,
        list(dict.fromkeys(stresses)),
        size,
        force,
        energy,
        name(text.symbol_of(assumed.rigidity)),
    )
    return Step(text.TITLES[assumed.rigidity], reasoning, lines)
