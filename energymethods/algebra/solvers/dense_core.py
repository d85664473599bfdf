"""Solves what is left of a large sparse system, once that is a dense square block of numbers.

In an elimination the fractions of such a block swell to thousands of digits. FLINT's p-adic solver
(Dixon's method) never forms those fractions, and is far faster. Symbols may stay in the block if
they only scale whole rows and columns, as one length and one rigidity do.
"""

from collections.abc import Mapping

from flint import fmpq_mat, nmod_mat

from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.polynomials import Polynomial, times

# FLINT's modulus must fit a machine word, which in the browser has only 32 bits.
_PRIME = 2**31 - 1
_Rows = Mapping[int, Mapping[int, Polynomial]]
_Scales = dict[int, Exact]


class DenseCore:
    """A block of numbers, with the symbolic scale of each of its `rows` and `columns`."""

    def __init__(self, field: Field, matrix: fmpq_mat, rows: _Scales, columns: _Scales) -> None:
        self._field = field
        self._matrix = matrix
        self.rows = rows
        self.columns = columns

    @staticmethod
    def of(field: Field, rows: _Rows) -> "DenseCore | None":
        """Return the block for some rows, or None if they are not such a block, or are singular."""
        places = {column: n for n, column in enumerate({c for row in rows.values() for c in row})}
        if len(places) != len(rows) or (scales := _scales(field, rows)) is None:
            return None
        matrix = fmpq_mat(len(rows), len(rows))
        for number, row in enumerate(rows.values()):
            for column, entry in row.items():
                matrix[number, places[column]] = entry.leading_coefficient()
        if nmod_mat(matrix.numer_denom()[0], _PRIME).rank() < len(rows):
            return None
        of_rows, of_columns = scales
        return DenseCore(
            field, matrix, {r: of_rows[r] for r in rows}, {c: of_columns[c] for c in places}
        )

    def solve(self, sides: Mapping[int, Exact]) -> dict[int, Exact]:
        """Solve for a right-hand side. Each product of symbols in it is one column of numbers."""
        field = self._field
        below = self._field.unit
        parts = [(sides.get(row, field.zero) / scale).parts() for row, scale in self.rows.items()]
        for _, bottom in parts:
            below = times(below, bottom / below.gcd(bottom))
        terms = [dict((top * (below / bottom)).terms()) for top, bottom in parts]
        products = list({powers for each in terms for powers in each})
        if not products:
            return dict.fromkeys(self.columns, field.zero)
        right = fmpq_mat([[each.get(powers, 0) for powers in products] for each in terms])
        found = zip(self.columns.items(), self._matrix.solve(right).tolist(), strict=True)
        return {
            column: field.fraction(
                field.ring.from_dict(dict(zip(products, sizes, strict=True))), below
            )
            / scale
            for (column, scale), sizes in found
        }


def _scales(field: Field, rows: _Rows) -> tuple[_Scales, _Scales] | None:
    """Return a scale for each row and each column, whose products leave only numbers."""
    entries = [entry for row in rows.values() for entry in row.values()]
    if any(len(entry) > 1 for entry in entries):
        return None
    if all(entry.is_constant() for entry in entries):
        return dict.fromkeys(rows, field.one), {c: field.one for row in rows.values() for c in row}
    of_rows = _Scales()
    of_columns = _Scales()
    left = dict(rows)
    while left:
        index = next(
            (i for i, row in left.items() if not of_columns.keys().isdisjoint(row)),
            next(iter(left)),
        )
        own = {c: field.polynomial(e / e.leading_coefficient()) for c, e in left.pop(index).items()}
        scale = next(
            (size / of_columns[c] for c, size in own.items() if c in of_columns), field.one
        )
        of_rows[index] = scale
        if any(of_columns.setdefault(c, size / scale) * scale - size for c, size in own.items()):
            return None
    return of_rows, of_columns
