"""The determinant of a sparse square matrix."""

from collections.abc import Sequence

from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.limits import Progress
from energymethods.algebra.solvers.linear import Row, add_to


def determinant(rows: Sequence[Row], field: Field) -> Exact:
    """Eliminate on the diagonal, with a change of rows only where that has a zero."""
    pending = [dict(row) for row in rows]
    whole = field.one
    with Progress("expanding the determinant", len(rows)) as progress:
        for n in range(len(pending)):
            usable = (i for i in range(n, len(rows)) if not pending[i].get(n, field.zero).is_zero())
            chosen = next(usable, None)
            if chosen is None:
                return field.zero
            pending[n], pending[chosen] = pending[chosen], pending[n]
            pivot = pending[n].pop(n)
            whole *= pivot if chosen == n else -pivot
            for other in (other for other in pending[n + 1 :] if n in other):
                add_to(other, pending[n], -other.pop(n) / pivot)
                progress.reach(n)
    return whole
