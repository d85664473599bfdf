"""Points that satisfy the known inequalities. They prove no sign, but they can rule one out.

The search for a proof is slow when there is none. If a polynomial is negative at one allowed point,
the search for a proof that it is positive can be skipped.
"""

import random
from collections.abc import Hashable, Sequence
from functools import cache

from flint import fmpq

from energymethods.algebra.core.polynomials import Polynomial, key_of

_COUNT = 400


@cache
def _points(width: int) -> list[list[fmpq]]:
    """A point keeps its first coordinates as the ring grows."""
    draws = map(random.Random, range(_COUNT))
    return [
        [fmpq(round(2 ** draw.triangular(7, 13)), 1021) for _ in range(width)] for draw in draws
    ]


class Witnesses:
    """Remembers which facts hold at which points.

    It takes polynomials in positive symbols alone.
    """

    def __init__(self) -> None:
        self._holds: dict[Hashable, dict[int, bool]] = {}

    def possible_signs(self, polynomial: Polynomial, facts: Sequence[Polynomial]) -> set[int]:
        """Return the signs that a polynomial may yet be proved to have."""
        tables = [(fact, self._holds.setdefault(key_of(fact), {})) for fact in facts]
        signs = {1, -1}
        for number, point in enumerate(_points(polynomial.context().nvars())):
            for fact, holds in tables:
                if number not in holds:
                    holds[number] = fact(*point) > 0
                if not holds[number]:
                    break
            else:
                value = polynomial(*point)
                signs -= {-1} if value > 0 else {1} if value < 0 else set()
                if not signs:
                    break
        return signs
