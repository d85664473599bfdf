"""Proves the sign of a value from what is known: positive symbols, and inequalities taken as given.

A sum of positive terms is positive. Any other polynomial is proved positive by subtracting
multiples of the known inequalities from it until no negative term is left. For example, with a < L,
the value L^2 - a L is L times the fact L - a. Further rules handle factors, square roots, sines,
quadratics and sums of inverse tangents.

A complete decision procedure would be far too slow. These proofs are sound but not complete, so the
answer is a sign or "undecided", and never a guess. Inequalities count as strict: a boundary such as
a = L is the limit of the general case.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Sequence
from operator import sub

from energymethods.algebra.core.exact import INFINITY, Exact, Field
from energymethods.algebra.core.polynomials import Polynomial, key_of, split
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.signs.counterexamples import Witnesses
from energymethods.errors import AssumptionError

_Monomial = tuple[int, ...]


class Prover:
    """Knows the names of some `positive` symbols, and `facts`: values that are positive."""

    def __init__(self, field: Field, positive: Iterable[str]) -> None:
        self.field = field
        self.positive = set(positive)
        self.facts: list[Exact] = []
        self._signs: dict[Hashable, int | None] = {}
        self._ranges: dict[Exact, tuple[Exact, Exact]] = {}
        self._witnesses = Witnesses()
        self.patience = sys.maxsize  # a budget for all further searches

    def sign(self, value: Exact) -> int | None:
        """Return 1, 0 or -1, or None if the sign is open."""
        if (number := value.rational()) is not None:
            return int(number > 0) - int(number < 0)
        top, bottom = value.parts()
        if len(top) == 1 == len(bottom) and all(
            self.field.generators[index].name in self.positive for index in value.generators()
        ):
            return 1 if top.leading_coefficient() > 0 else -1
        if value.is_zero():
            return 0
        below = self._sign_of(value.parts()[1])
        above = self._sign_of(value.parts()[0])
        if above and below:
            return above * below
        if self.facts and not (above or below):
            return self._by_facts(value.parts()[0] * value.parts()[1])
        return None

    def _sign_of(self, polynomial: Polynomial) -> int | None:
        if polynomial.is_constant():
            return 1 if polynomial.leading_coefficient() > 0 else -1
        key = key_of(polynomial)
        if key not in self._signs:
            self._signs[key] = None  # a proof may not lean on itself
            try:
                value = self.field.polynomial(polynomial)
                self._signs[key] = self.by_terms(value) or self._by_parts(value)
            except BaseException:
                self._signs.pop(key, None)  # a search that was cut short has shown nothing
                raise
        return self._signs[key]

    def by_terms(self, value: Exact) -> int | None:
        """Decide a constant by its value, and a sum whose terms all have one sign."""
        field = self.field
        used = value.generators()
        varying = {i: self.generator_sign(i) for i in used if field.is_symbolic(i)}
        if not varying:
            return field.sign_of_constant(value)
        if len(varying) == len(used) and set(varying.values()) == {1}:
            sizes = value.parts()[0].coeffs()
            return 1 if min(sizes) > 0 else -1 if max(sizes) < 0 else None
        groups: dict[_Monomial, Polynomial] = {(): value.parts()[0]}
        for index in varying:
            groups = {
                (*monomial, count): part
                for monomial, whole in groups.items()
                for count, part in enumerate(split(whole, index))
                if not part.is_zero()
            }
        signs = set()
        for monomial, coefficient in groups.items():
            sign = self.sign(field.polynomial(coefficient))
            for known, count in zip(varying.values(), monomial, strict=True):
                if count % 2:
                    sign = sign * known if sign and known else None
            signs.add(sign)
        signs.discard(0)
        return signs.pop() if len(signs) == 1 else None

    def _by_parts(self, value: Exact) -> int | None:
        """Try each rule in turn, the cheapest first, on a polynomial whose terms differ in sign."""
        if len(value) > 200:
            return None
        if sign := self._by_infinitesimals(value):
            return sign
        if self.facts and (sign := self._by_facts(value.parts()[0])):
            return sign
        if (lowered := reduced(value)) - value:
            return self.sign(lowered)
        content, found = value.parts()[0].factor()
        if len(found) > 1 or found[0][1] > 1:
            sign = 1 if content > 0 else -1
            for factor, count in found:
                sign *= (self._sign_of(factor) or 0) if count % 2 else 1
            return sign or None
        proofs = self._by_squaring, self._by_bounds, self._by_discriminant, self._by_angles
        return next(filter(None, (proof(value) for proof in proofs)), None)

    def _by_infinitesimals(self, value: Exact) -> int | None:
        """Decide a polynomial in an infinitesimal by its lowest term; in infinity, its highest."""
        if self.field.reaches_infinity(value):
            highest = value.coefficients(self.field.infinity.index)[-1]
            return None if self.field.reaches_infinity(highest) else self.sign(highest)
        for index in self.field.infinitesimals.intersection(value.generators()):
            lowest = next(part for part in value.coefficients(index) if part)
            if index not in lowest.symbols():
                return self.sign(lowest) or None
        return None

    def _by_angles(self, value: Exact) -> int | None:
        """Decide atan(u) + atan(v) against a multiple of pi/2, by the quadrant of the sum."""
        field = self.field
        rest = value
        angles = [i for i in value.generators() if field.generators[i].kind == "atan"]
        weights = [value.coefficients(index)[-1].rational() or 0 for index in angles]
        if not 0 < len(angles) <= 2 or not weights[0] or abs(weights[0]) != abs(weights[-1]):
            return None
        unit = abs(weights[0])
        tangents = [field.zero]
        for index, weight in zip(angles, weights, strict=True):
            rest -= field.gen(index) * weight
            tangents.append(field.generators[index].argument * (weight / unit))
        quarters = (rest * -2 / (field.pi * unit)).rational()
        if quarters is None or quarters.q != 1:
            return None
        u, v = tangents[-2:]
        sine = self.sign(u + v)
        cosine = self.sign(1 - u * v)
        side = 1 if quarters > 0 else -1
        if quarters == 0:
            return sine
        if abs(quarters) > 1 or cosine == 1 or sine == -side:
            return -side
        return side if cosine == -1 and sine == side else None

    def _by_squaring(self, value: Exact) -> int | None:
        """Decide a + b*r, for a square root r, by the larger of a^2 and (b*r)^2."""
        for index in reversed(value.generators()):
            kind, _, radicand, degree, _ = self.field.generators[index]
            if kind == "root" and degree == 2 and len(parts := value.coefficients(index)) == 2:
                plain, rooted = (self.sign(part) for part in parts)
                if plain is not None and plain == rooted:
                    return plain
                larger = self.sign(parts[0] ** 2 - parts[1] ** 2 * radicand)
                return plain if larger == 1 else rooted if larger == -1 else None
        return None

    def _by_bounds(self, value: Exact) -> int | None:
        """Decide what is linear in a sine or a cosine by its values at -1 and 1."""
        for index in value.generators():
            kind = self.field.generators[index].kind
            if kind in ("sin", "cos") and len(parts := value.coefficients(index)) == 2:
                least = parts[0] if self.generator_sign(index) == 1 else parts[0] - parts[1]
                signs = {self.sign(least), self.sign(parts[0] + parts[1])} - {0}
                if len(signs) == 1 and None not in signs:
                    return signs.pop()
        return None

    def _by_discriminant(self, value: Exact) -> int | None:
        """Decide a quadratic with no real root, such as (L - a)^2 + h^2."""
        for index in value.generators() if len(value) < 16 else ():
            parts = value.coefficients(index)
            lead = self.sign(parts[2]) if len(parts) == 3 else None
            if lead and self.sign(parts[1] ** 2 - 4 * parts[0] * parts[2]) == -1:
                return lead
        return None

    def generator_sign(self, index: int) -> int | None:
        """Return the sign of one generator, such as a symbol, a root or a sine, if it is known."""
        field = self.field
        kind, name, argument, exponent, _ = field.generators[index]
        if kind in ("given", "integral"):  # of these, only a rigidity has a known sign
            return (
                1
                if kind == "given"
                and exponent.order == 0
                and str(exponent.function) in self.positive
                else None
            )
        if kind in ("pi", "root", "power", "exp", "torsion_coefficient") or name in self.positive:
            return 1
        if index in field.infinitesimals or name == INFINITY:
            return 1
        if not field.is_symbolic(index):
            return 1 if field.probe(field.gen(index)).real > 0 else -1
        for fact in self.facts:
            if len(fact) == 2 and (ratio := (fact / field.gen(index)).rational()):
                return 1 if ratio > 0 else -1
        if kind == "named":  # a proof from facts may lead back to this very value
            above, below = (
                self.by_terms(part) for part in (argument.numerator(), argument.denominator())
            )
            return above * below if above and below else None
        if kind in ("atan", "asin", "asinh", "erf"):
            return self.sign(argument)
        if kind == "log":
            return self.sign(argument - 1)
        if kind in ("sin", "cos"):
            angle = argument if kind == "sin" else argument + field.pi / 2
            for half_turns, sign in ((0, 1), (1, -1)):
                rest = angle - field.pi * half_turns
                if self.sign(rest) == 1 and self.sign(field.pi - rest) == 1:
                    return sign
        return None

    def _by_facts(self, polynomial: Polynomial) -> int | None:
        """Search for a proof from the facts that share symbols with a polynomial, ever
        more deeply.
        """
        field = self.field
        facts = []
        wanted = set(field.polynomial(polynomial).symbols())
        pending = [(fact, fact.symbols()) for fact in self.facts]
        while related := [entry for entry in pending if entry[1] & wanted]:
            pending = [entry for entry in pending if not entry[1] & wanted]
            wanted.update(*(symbols for _, symbols in related))
            facts += [fact for fact, _ in related]
        values = [field.polynomial(polynomial), *facts]
        used = {index for value in values for index in value.generators()}
        search = _Search(self, [fact.parts()[0] for fact in reversed(facts)], used)
        polynomial = field.current(polynomial)
        signs = {1, -1}
        for depth in (1, 3, 12) if facts else ():
            if depth == 3 and not search.has_constants and used.isdisjoint(field.functions):
                signs = self._witnesses.possible_signs(polynomial, [f for f, _ in search.facts])
            for sign in sorted(signs, reverse=True):
                search.budget = 150
                if search.proves(polynomial * sign, depth):
                    return sign
        return None


class _Search:
    """Cancels the doubtful terms of a polynomial against facts, one at a time."""

    def __init__(self, prover: Prover, facts: list[Polynomial], used: set[int]) -> None:
        self.prover = prover
        self.facts = [(fact, list(fact.terms())) for fact in facts]
        self.unsigned = [index for index in used if prover.generator_sign(index) != 1]
        self.has_constants = bool(self.unsigned) or not all(map(prover.field.is_symbolic, used))
        self.budget = 0

    def is_positive(self, powers: Sequence[int]) -> bool:
        return not any(powers[index] % 2 for index in self.unsigned)

    def proves(self, polynomial: Polynomial, depth: int) -> bool:
        doubtful = [(m, c) for m, c in polynomial.terms() if c < 0 or not self.is_positive(m)]
        if not doubtful:
            return True
        if (
            self.has_constants
            and self.prover.by_terms(self.prover.field.polynomial(polynomial)) == 1
        ):
            return True
        self.budget -= 1
        self.prover.patience -= len(polynomial) * len(doubtful[0][0])
        if self.prover.patience < 0:
            raise AssumptionError(
                "Too many orders of the symbols would have to be told apart.",
                advice='Add assumptions, such as `assume("a < b")`.',
            )
        if depth == 0 or self.budget < 0:
            return False
        powers, coefficient = doubtful[0]
        for fact, terms in self.facts:
            for fact_powers, fact_coefficient in terms:
                if (share := coefficient / fact_coefficient) < 0:
                    continue
                quotient = list(map(sub, powers, fact_powers))
                if min(quotient) >= 0 and self.is_positive(quotient):
                    rest = polynomial - fact * fact.context().term(share, quotient)
                    if self.proves(rest, depth - 1):
                        return True
        return False
