"""Arithmetic with algebraic numbers such as cos(pi/7), for a matrix that holds nothing else but pi.

The nodes of a regular polygon have coordinates that look independent, but are not: every sine and
cosine of a multiple of pi/7 is a polynomial in cos(pi/14). Taken as free symbols, they would swell
an elimination past any limit.

So we find their relations first. For each number in turn, lattice reduction (LLL) finds its lowest
power that is a combination of the numbers before it. Every polynomial can then be lowered to a few
basic monomials, and a pivot can be cleared of the numbers, as a surd is cleared by its conjugate.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq, fmpz_mat

from energymethods.algebra.core.exact import Field
from energymethods.algebra.core.polynomials import Polynomial, split, times, used_in
from energymethods.algebra.core.surds import Surds
from energymethods.algebra.precision import precision

_MOST_DEGREE = 12
_BITS = 1024


class NumberField(Surds):
    """The relations between some generators. Each says what a power of one generator equals."""

    def __init__(self, field: Field) -> None:
        super().__init__({})
        self._field = field
        self._pi = field.pi.index
        self._basis = [field.unit]
        self._relations: dict[int, tuple[int, Polynomial]] = {}  # generator: its degree and power

    @staticmethod
    def of_matrix(field: Field, rows: Sequence[Mapping[int, Polynomial]]) -> NumberField | None:
        """Return the field of a matrix, if it needs one and its symbols only scale it."""
        constants = [index for index in field.functions if not field.is_symbolic(index)]
        if all(field.generators[index].argument.rational() is not None for index in constants):
            return None
        used = {index for row in rows for entry in row.values() for index in used_in(entry)}
        numbers = [index for index in constants if index in used]
        if len(numbers) < 2 or not all(_is_algebraic(field, index) for index in numbers):
            return None
        found = NumberField(field)
        if not all(map(found._adjoin, numbers)):
            return None
        return found if found._only_scale(rows) else None

    def _adjoin(self, index: int) -> bool:
        """Find the relation of one more generator. Return False if the field grows too large."""
        generator = self._field.gens[index]
        monomials = list(self._basis)
        for degree in range(1, _MOST_DEGREE // len(self._basis) + 1):
            weights = _combination_for(self._field, generator**degree, monomials)
            if weights is not None:
                terms = (weight * each for weight, each in zip(weights, monomials, strict=True))
                self._relations[index] = degree, sum(terms, self._field.unit * 0)
                self._basis = monomials
                return True
            monomials += [each * generator**degree for each in self._basis]
        return False

    def _without_surds(self, powers: Sequence[int]) -> tuple[int, ...]:
        constants = (self._pi, *self._relations)
        return tuple(0 if index in constants else int(n) for index, n in enumerate(powers))

    def likely_content(self, entry: Polynomial) -> Polynomial:
        return entry

    def lowered(self, polynomial: Polynomial) -> Polynomial:
        """Write a polynomial in the basic monomials."""
        ring = polynomial.context()
        for index, (degree, power) in reversed(self._relations.items()):
            if polynomial.degrees()[index] < degree:
                continue
            power = power.project_to_context(ring)
            while (highest := int(polynomial.degrees()[index])) >= degree:
                rest = split(polynomial, index)[-1] * ring.gen(index) ** (highest - degree)
                polynomial += rest * (power - ring.gen(index) ** degree)
        return polynomial

    def conjugate(self, entry: Polynomial) -> Polynomial:
        """Return the number whose product with an entry holds no algebraic number.

        It is the adjugate of multiplication by the entry, from the Faddeev-LeVerrier recurrence.
        """
        number = self.lowered(entry / self.symbols_of(entry))
        partner = entry.context().constant(1)
        for step in range(1, len(self._basis) + 1):
            product = self.lowered(times(number, partner))
            if not product.is_zero() and self._relations.keys().isdisjoint(used_in(product)):
                return partner / partner.leading_coefficient()
            partner = product - self._trace(product) / step
        return entry.context().constant(1)

    def _trace(self, number: Polynomial) -> Polynomial:
        """Return the trace of the matrix that multiplies the basic monomials by a number."""
        trace = number * 0
        for monomial in self._basis:
            monomial = monomial.project_to_context(number.context())
            entry = self.lowered(number * monomial)
            for index in self._relations:
                parts = split(entry, index)
                power = int(monomial.degrees()[index])
                entry = parts[power] if power < len(parts) else entry * 0
            trace += entry
        return trace


def _is_algebraic(field: Field, index: int) -> bool:
    kind, _, argument, _, _ = field.generators[index]
    if kind in ("sin", "cos"):
        return (argument / field.pi).rational() is not None
    return kind == "root" and all(_is_algebraic(field, each) for each in argument.generators())


def _combination_for(
    field: Field, target: Polynomial, monomials: list[Polynomial]
) -> list[fmpq] | None:
    """Return the rational weights with which some numbers add up to another, if there are any."""
    numbers = [target, *monomials]
    lattice = []
    with precision(2 * _BITS):
        for row, number in enumerate(numbers):
            scaled = field.probe(field.polynomial(number), 2 * _BITS).real * 2**_BITS
            unit = [int(row == column) for column in range(len(numbers))]
            lattice.append([*unit, scaled.mid().floor().unique_fmpz()])
    lead, *others, _ = fmpz_mat(lattice).lll().tolist()[0]
    relation = sum((n * each for n, each in zip(others, monomials, strict=True)), lead * target)
    # The lattice always has a shortest vector. It is a relation only if it holds to far more bits.
    if not lead or not field.vanishes(relation):
        return None
    return [fmpq(-weight, lead) for weight in others]
