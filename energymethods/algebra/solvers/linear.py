"""Solves sparse linear systems exactly, by fraction-free Gaussian elimination.

Each row is kept as polynomials with no common factor. That costs one gcd for each row, where
fractions would cost one for each entry. The row with the fewest terms is eliminated next, much as
in Markowitz's rule. So a banded matrix stays banded, and the pivots of a mixed system fall on
forces or on displacements, whichever suits the structure.

The row operations are recorded, so a further right-hand side is cheap. Back-substitution finds only
the unknowns that are asked for.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from flint.utils.flint_exceptions import DomainError

from energymethods.algebra.core.exact import Exact, Field, total
from energymethods.algebra.core.number_fields import NumberField
from energymethods.algebra.core.polynomials import Polynomial, times
from energymethods.algebra.core.surds import Surds
from energymethods.algebra.limits import Progress, check_work
from energymethods.algebra.solvers.dense_core import DenseCore

Row = dict[int, Exact]
"""The non-zero entries of a row or a vector, by index."""


_Key = TypeVar("_Key")
_DENSE_FROM = 8
_CORE_FROM = 40  # entries in the lightest row, and rows left


def add_to(
    row: dict[_Key, Exact], other: Mapping[_Key, Exact], factor: Exact | int = 1
) -> dict[_Key, Exact]:
    """Add a multiple of one sparse vector to another, in place."""
    for index, entry in other.items() if factor else ():
        value = entry * factor + row[index] if index in row else entry * factor
        if value:
            row[index] = value
        else:
            row.pop(index, None)
    return row


def transposed(rows: Iterable[Mapping[int, Exact]], width: int) -> list[Row]:
    columns: list[Row] = [{} for _ in range(width)]
    for index, row in enumerate(rows):
        for column, entry in row.items():
            columns[column][index] = entry
    return columns


class Elimination:
    """A matrix of any shape and rank, reduced once and then solved for many right-hand sides.

    Columns in `keep` become pivots only where a row has no other, so they tend to stay free.
    """

    def __init__(
        self,
        field: Field,
        rows: Sequence[Mapping[int, Exact]],
        width: int,
        keep: Mapping[int, int] | None = None,
    ) -> None:
        self.field = field
        self._keep = keep or {}
        self._rows: list[dict[int, Polynomial]] = []
        self._scales = [self._clear_fractions(row) for row in rows]
        self._operations: list[tuple[int, int, Polynomial, Polynomial, Polynomial]] = []
        self._multipliers: dict[int, Polynomial] = {}
        self.pivots: dict[int, int] = {}  # column: row, in the order of elimination
        self.dependent_rows: list[int] = []
        self._core: DenseCore | None = None
        self._surds: Surds | None = NumberField.of_matrix(field, self._rows)
        self._surds = self._surds or Surds.in_numbers_of(field, self._rows)
        self._eliminate()
        self.free_columns = [column for column in range(width) if column not in self.pivots]

    def _clear_fractions(self, row: Mapping[int, Exact]) -> Polynomial:
        """Store a row multiplied by its common denominator, and return that denominator."""
        entries = {column: entry.parts() for column, entry in row.items() if entry}
        scale = self.field.unit
        for _, bottom in entries.values():
            if not bottom.is_one() and bottom != scale:
                scale = bottom if scale.is_one() else times(scale, bottom / scale.gcd(bottom))
        self._rows.append(
            {
                column: top if bottom == scale else times(top, scale / bottom)
                for column, (top, bottom) in entries.items()
            }
        )
        return scale

    def _eliminate(self) -> None:
        rows = self._rows
        # For each column, the rows that are not yet eliminated and have an entry in it.
        users: dict[int, set[int]] = defaultdict(set)
        for index, row in enumerate(rows):
            for column in row:
                users[column].add(index)
        weights = {index: _weight(row) for index, row in enumerate(rows)}
        queue = [(weight, index) for index, weight in weights.items()]
        heapq.heapify(queue)
        may_be_core = not self._keep
        with Progress("eliminating unknowns", len(rows)) as progress:
            while queue:
                weight, index = heapq.heappop(queue)
                # The heap keeps old entries of a row that has changed since. They are skipped.
                if weights.get(index) != weight:
                    continue
                if may_be_core and len(rows[index]) > _DENSE_FROM and len(weights) > _CORE_FROM:
                    may_be_core = False
                    self._core = DenseCore.of(self.field, {n: rows[n] for n in weights})
                    if self._core:
                        self.pivots |= zip(self._core.columns, self._core.rows, strict=True)
                        return
                del weights[index]
                for column in rows[index]:
                    users[column].discard(index)
                pivot = self._choose_pivot(rows[index], users)
                if pivot is None:
                    self.dependent_rows.append(index)
                    continue
                self.pivots[pivot] = index
                if self._surds:
                    self._rationalise(index, pivot)
                elif weight > 100:  # later steps cost no less than this one, bar the last few
                    step = len(rows[index][pivot]) * sum(weights[other] for other in users[pivot])
                    check_work(2 * step * len(weights))
                for other in sorted(users.pop(pivot)):
                    self._subtract(other, index, pivot, users)
                    weights[other] = _weight(rows[other])
                    heapq.heappush(queue, (weights[other], other))
                    progress.reach(len(self.pivots))

    def _rationalise(self, index: int, pivot: int) -> None:
        """Clear a pivot of surds, so that numbers grow no faster than fractions would."""
        assert self._surds is not None
        row = self._rows[index]
        partner = self._surds.conjugate(row[pivot])
        if not partner.is_one():
            row.update({c: self._surds.lowered(times(entry, partner)) for c, entry in row.items()})
            content = self._remove_content(row, self.field.unit)
            self._operations.append((index, index, partner, partner * 0, content))

    def _choose_pivot(self, row: dict[int, Polynomial], users: dict[int, set[int]]) -> int | None:
        """Return the column whose entry causes the least fill-in, and is surely not zero."""
        keep = self._keep
        for column in sorted(row, key=lambda c: (keep.get(c, 0), len(row[c]) * len(users[c]), c)):
            if not self.field.vanishes(row[column]):
                return column
            del row[column]
        return None

    def _subtract(self, target: int, source: int, pivot: int, users: dict[int, set[int]]) -> None:
        """Clear a column: target = (own * target - other * source) / content."""
        row = self._rows[target]
        pivot_row = self._rows[source]
        own = pivot_row[pivot]
        other = row.pop(pivot)
        if self.field.vanishes(other):
            return
        common = own if own.is_constant() else own.gcd(other)
        if not common.is_one():
            own = own / common
            other = other / common
        if not own.is_one():
            for column, entry in row.items():
                row[column] = times(entry, own)
        for column, entry in pivot_row.items():
            if column == pivot:
                continue
            value = row[column] - times(entry, other) if column in row else times(entry, -other)
            if self._surds:
                value = self._surds.lowered(value)
            if value.is_zero():
                del row[column]
                users[column].discard(target)
            else:
                row[column] = value
                users[column].add(target)
        content = None
        if len(pivot_row) > 1 or not own.is_one():
            # As in Bareiss's method, the last multiplier of a row tends to divide it now.
            content = self._remove_content(row, self._multipliers.get(target, self.field.unit))
            self._multipliers[target] = own if len(own) < 2 else own / own.term_content()
        self._operations.append((target, source, own, other, content))

    def _remove_content(self, row: dict[int, Polynomial], likely: Polynomial) -> Polynomial | None:
        """Divide a row by the gcd of its entries. A trial division costs far less than a gcd."""
        if not row or (not self._surds and any(map(Polynomial.is_constant, row.values()))):
            return None
        columns = sorted(row, key=lambda column: len(row[column]))
        smallest = row[columns[0]]
        if len(smallest) < 4 or len(likely) < 2 or (rest := _divided(row, columns, likely)) is None:
            likely = self.field.unit
            rest = row
        content = rest[columns[0]]
        if self._surds:
            content = self._surds.likely_content(content)
        for column in columns[1:]:
            if content.is_constant():
                break
            content = content.gcd(rest[column])
        if content.is_constant() and rest is row and not self._surds:
            return None
        if len(content) + len(likely) > 2 and self.field.vanishes(content * likely):
            return None
        content = content * (rest[columns[0]].leading_coefficient() / content.leading_coefficient())
        row.update(rest if content.is_one() else {c: entry / content for c, entry in rest.items()})
        return None if (whole := content * likely).is_one() else whole

    def solve(
        self, right: Mapping[int, Exact], free: Mapping[int, Exact] | None = None
    ) -> BackSubstitution:
        """Solve for one right-hand side. Free columns are zero unless `free` gives them."""
        lift = self.field.polynomial
        sides = {row: value * lift(self._scales[row]) for row, value in right.items() if value}
        for target, source, own, other, content in self._operations if sides else ():
            value = sides.get(target)
            if value is not None and not own.is_one():
                value = value * lift(own)
            if source in sides:
                term = sides[source] * lift(-other)
                value = term if value is None else value + term
            if value:
                sides[target] = self._lowered(value if content is None else value / lift(content))
            elif value is not None:
                sides.pop(target, None)
        return BackSubstitution(self, sides, free or {})

    def _lowered(self, value: Exact) -> Exact:
        if self._surds is None:
            return value
        top, bottom = value.parts()
        return self.field.fraction(self._surds.lowered(top), bottom)

    def null_vectors(self) -> list[Row]:
        """Return a basis of the solutions with no right-hand side."""
        return [self.null_vector(column) for column in self.free_columns]

    def null_vector(self, free_column: int) -> Row:
        lift = self.field.polynomial
        vector = {free_column: self.field.one}
        for column, index in reversed(self.pivots.items()):
            row = self._rows[index]
            if not vector.keys().isdisjoint(row):
                rest = total(self.field, (lift(row[c]) * vector[c] for c in row if c in vector))
                if not rest.is_zero():
                    vector[column] = -self._lowered(rest) / lift(row[column])
        return vector


def _divided(
    row: dict[int, Polynomial], columns: list[int], by: Polynomial
) -> dict[int, Polynomial] | None:
    try:
        return {column: row[column] / by for column in columns}
    except DomainError:
        return None


def _weight(row: dict[int, Polynomial]) -> int:
    return sum(map(len, row.values()))


class BackSubstitution:
    """The solution of a system. Each unknown is found when it is first asked for."""

    def __init__(self, system: Elimination, sides: Row, free: Mapping[int, Exact]) -> None:
        self._system = system
        self._sides = sides
        self._known = dict.fromkeys(system.free_columns, system.field.zero) | dict(free)

    def conflicts(self) -> list[int]:
        """Return the rows that contradict the others."""
        rows = self._system.dependent_rows
        return [row for row in rows if row in self._sides and not self._sides[row].is_zero()]

    def __getitem__(self, column: int) -> Exact:
        known = self._known
        system = self._system
        pending = [column]
        field = system.field
        while column not in known:
            current = pending[-1]
            if system._core and current in system._core.columns and current not in known:
                known |= system._core.solve(self._sides)
            if current in known:
                pending.pop()
                continue
            index = system.pivots[current]
            row = system._rows[index]
            missing = [c for c in row if c != current and c not in known]
            if missing:
                pending += missing
                continue
            pending.pop()
            terms = [(field.polynomial(-row[c]), known[c]) for c in row if c != current]
            rest = dot(field, [*terms, (field.one, self._sides.get(index, field.zero))])
            known[current] = system._lowered(rest) / field.polynomial(row[current])
        return known[column]


def dot(field: Field, pairs: Iterable[tuple[Exact, Exact]]) -> Exact:
    """Return a sum of products. The unknowns of one system mostly share their denominator."""
    groups: list[tuple[Polynomial, list[Exact]]] = []
    for factor, value in [pair for pair in pairs if pair[0] and pair[1]]:
        top, bottom = value.parts()
        group = next((terms for below, terms in groups if below == bottom), None)
        if group is None:
            groups.append((bottom, group := []))
        group.append(factor * field.polynomial(top))
    sums = (total(field, terms) * Exact(field, field.unit, bottom) for bottom, terms in groups)
    return total(field, sums)


def solve_dense(
    field: Field, matrix: Sequence[Sequence[Exact]], right: Sequence[Exact]
) -> list[Exact] | None:
    """Solve a small system given in full. Return None if it is inconsistent."""
    width = len(matrix[0]) if matrix else 0
    system = Elimination(field, [dict(enumerate(row)) for row in matrix], width)
    unknowns = system.solve(dict(enumerate(right)))
    return None if unknowns.conflicts() else [unknowns[column] for column in range(width)]


def inverse(field: Field, matrix: Sequence[Sequence[Exact]]) -> list[list[Exact]] | None:
    """Invert a symmetric matrix. Return None if it is singular."""
    size = len(matrix)
    system = Elimination(field, [dict(enumerate(row)) for row in matrix], size)
    if system.free_columns:
        return None
    columns = (system.solve({index: field.one}) for index in range(size))
    return [[column[row] for row in range(size)] for column in columns]


class Span:
    """A growing set of independent vectors."""

    def __init__(self) -> None:
        self._basis: list[tuple[int, Row]] = []

    def __len__(self) -> int:
        return len(self._basis)

    def _remainder(self, vector: Mapping[int, Exact]) -> Row:
        rest = dict(vector)
        for pivot, row in self._basis:
            if pivot in rest:
                add_to(rest, row, -rest[pivot] / row[pivot])
        return {index: entry for index, entry in rest.items() if not entry.is_zero()}

    def holds(self, vector: Mapping[int, Exact]) -> bool:
        return not self._remainder(vector)

    def extend(self, vector: Mapping[int, Exact]) -> bool:
        """Add a vector if it is independent of the others, and tell whether it was."""
        rest = self._remainder(vector)
        if rest:
            self._basis.append((min(rest, key=lambda index: len(rest[index])), rest))
        return bool(rest)
