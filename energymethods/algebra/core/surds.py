"""Arithmetic with square roots of whole numbers, for a matrix that holds nothing else.

Taken as free symbols, surds would swell an elimination as symbols do. As numbers, their squares
are whole, and a pivot times its conjugates is rational, so no entry outgrows the field's degree.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from energymethods.algebra.core.exact import Field
from energymethods.algebra.core.polynomials import Polynomial, times

_Rows = Sequence[Mapping[int, Polynomial]]


class Surds:
    """Square roots of whole numbers. `numbers` maps the index of each generator to its number."""

    def __init__(self, numbers: dict[int, int]) -> None:
        self.numbers = numbers

    @staticmethod
    def in_numbers_of(field: Field, rows: _Rows) -> Surds | None:
        """Return the surds of a matrix, if it has some and its symbols only scale it."""
        numbers = surds_of(field)
        used = set[int]()
        for entry in (entry for row in rows for entry in row.values()) if numbers else ():
            used.update(index for index in numbers if entry.degrees()[index] > 0)
        surds = Surds({index: numbers[index] for index in sorted(used)})
        return surds if used and surds._only_scale(rows) else None

    def _only_scale(self, rows: _Rows) -> bool:
        """Tell whether each entry's symbols are a factor of its row times one of its column."""
        # Rows and columns are the nodes of a graph, and entries its edges. A walk gives each node a
        # scale, and fails if a node is reached again with another.
        edges: dict[tuple[bool, int], list[tuple[tuple[bool, int], list[int]]]] = {}
        for number, row in enumerate(rows):
            for column, entry in row.items():
                monomials = {self._without_surds(powers) for powers in entry.monoms()}
                if len(monomials) > 1:
                    return False
                powers = list(monomials.pop())
                edges.setdefault((True, number), []).append(((False, column), powers))
                edges.setdefault((False, column), []).append(((True, number), powers))
        scales: dict[tuple[bool, int], list[int]] = {}
        for first in edges:
            pending = [] if first in scales else [(first, [0] * len(edges[first][0][1]))]
            while pending:
                line, scale = pending.pop()
                if line in scales:
                    if scales[line] != scale:
                        return False
                    continue
                scales[line] = scale
                for other, powers in edges[line]:
                    pending.append((other, [a - b for a, b in zip(powers, scale, strict=True)]))
        return True

    def _without_surds(self, powers: Sequence[int]) -> tuple[int, ...]:
        return tuple(0 if index in self.numbers else int(n) for index, n in enumerate(powers))

    def symbols_of(self, entry: Polynomial) -> Polynomial:
        """Return the product of symbols in an entry, without the number that multiplies it."""
        return entry.context().term(1, self._without_surds(entry.monomial(0)))

    def likely_content(self, entry: Polynomial) -> Polynomial:
        """Return the part of an entry that may divide the rest of its row."""
        return self.symbols_of(entry)

    def lowered(self, polynomial: Polynomial) -> Polynomial:
        """Put its number in place of the square of each surd."""
        for index, number in self.numbers.items():
            if polynomial.degrees()[index] > 1:
                polynomial %= polynomial.context().gen(index) ** 2 - number
        return polynomial

    def conjugate(self, entry: Polynomial) -> Polynomial:
        """Return the number whose product with an entry holds no surd."""
        ring = entry.context()
        rest = self.lowered(entry / self.symbols_of(entry))
        partner = ring.constant(1)
        for index in self.numbers:
            if rest.degrees()[index] > 0:
                mirrored = 2 * rest.subs({index: 0}) - rest
                rest = self.lowered(times(rest, mirrored))
                partner = self.lowered(times(partner, mirrored))
        return partner / partner.leading_coefficient() if rest else ring.constant(1)


def surds_of(field: Field) -> dict[int, int]:
    """Return the whole number under each square root of one, by the index of its generator."""
    roots = ((index, field.generators[index]) for index in field.functions)
    return {
        index: int(number.p)
        for index, root in roots
        if root.kind == "root"
        and root.exponent == 2
        and (number := root.argument.rational()) is not None
    }
