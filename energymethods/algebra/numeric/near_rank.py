"""The numerical rank of a matrix whose entries were rounded, by Gaussian elimination.

Three nodes that were meant to lie in line may miss it by a rounding error. The exact rank then says
that the structure is stable, while the numerical rank shows the mechanism that was meant.
"""

from collections.abc import Iterable

from energymethods.algebra.parsing.rounding import ROUNDING


def rank_within_rounding(vectors: Iterable[dict[int, complex]]) -> int:
    """Count the sparse vectors that are not nearly a combination of those before them."""
    basis: list[tuple[int, dict[int, complex]]] = []
    for vector in vectors:
        rest = dict(vector)
        scale = max(map(abs, vector.values()), default=0.0)
        for pivot, row in basis:
            if factor := rest.pop(pivot, 0):
                rest |= {index: rest.get(index, 0) - factor * e for index, e in row.items()}
                scale = max(scale, abs(factor))
        pivot = max(rest, key=lambda index: abs(rest[index]), default=-1)
        if rest and abs(rest[pivot]) > 100 * ROUNDING * scale:
            size = rest.pop(pivot)
            basis.append((pivot, {index: entry / size for index, entry in rest.items()}))
    return len(basis)
