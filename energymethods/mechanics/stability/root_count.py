"""Counts the buckling loads below a given load, by the algorithm of Wittrick and Williams.

A search for zeros of the determinant misses close or repeated roots, and takes poles for roots. The
count misses none. It is the number of negative pivots of the stiffness matrix, plus the number of
loads at which the members would have buckled with both ends clamped. Bisection on the count then
finds each root.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from flint import arb

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.precision import precision
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.mechanics.members.beam_columns import stability_functions
from energymethods.mechanics.members.force_distributions import BENDING_Z, SHEAR_Y
from energymethods.mechanics.stability.tangent_stiffness import TangentStiffness

BITS = 320
_COUNTLESS = 10**9  # past the load at which a member buckles in shear
_Matrix = list[dict[int, arb]]


class _Column(NamedTuple):
    """(kL)^2 and N/GAs at the factor 1, and what each stability function multiplies."""

    square: arb
    slip: arb
    near: _Matrix
    far: _Matrix


class RootCount:
    def __init__(self, stiffness: TangentStiffness, number: Callable[[Exact], arb]) -> None:
        one = stiffness.field.one
        zero = stiffness.field.zero
        plain = stiffness.matrix({}, {})

        def numbers(rows: list[Row]) -> _Matrix:
            return [{c: number(e) for c, e in row.items() if c >= n} for n, row in enumerate(rows)]

        def change(rows: list[Row]) -> _Matrix:
            return numbers([add_to(row, old, -1) for row, old in zip(rows, plain, strict=True)])

        self._plain = numbers(plain)
        self._leaning = change(stiffness.matrix({}, stiffness.forces))
        self._columns = []
        for name in stiffness.bowing:
            element = stiffness.assembly.elements[name]
            force = stiffness.forces[name]
            square = -force * element.axis.end**2 / element.rigidities[BENDING_Z]
            slip = force * element.compliances.get(SHEAR_Y, zero)
            shares = (
                change(stiffness.matrix({name: each}, {})) for each in ((one, zero), (zero, one))
            )
            self._columns.append(_Column(number(square), number(slip), *shares))

    def count_below(self, factor: arb) -> int:
        """Return the number of buckling factors between 0 and this one."""
        with precision(BITS):
            count = 0
            terms = [(arb(1), self._plain), (factor, self._leaning)]
            for column in self._columns:
                beta = (1 + factor * column.slip).mid()
                if not beta > 0:
                    return _COUNTLESS
                square = (factor * column.square / beta).mid()
                angle = abs(square).sqrt()
                cosine, sine = (
                    (angle.cos(), angle.sin()) if square > 0 else (angle.cosh(), angle.sinh())
                )
                near, far, _ = stability_functions(square, cosine, sine / angle, beta)
                terms += [(near, column.near), (far, column.far)]
                count += _clamped_roots(angle / 2, beta) if square > 0 else 0
            return count + _negative_pivots(terms)

    def roots(self, count: int) -> Iterator[arb]:
        """Yield the lowest factors, by bisection. A repeated one is yielded as often."""
        low, high = arb(0), arb(0.7)  # a start that no round number of the problem meets
        for rank in range(1, count + 1):
            for _ in range(140):
                if self.count_below(high) >= rank:
                    break
                low, high = high, high * 4
            else:
                return
            with precision(BITS):
                while high - low > high * 1e-19:
                    middle = ((low + high) / 2 if low else high / 16).mid()
                    low, high = (
                        (low, middle) if self.count_below(middle) >= rank else (middle, high)
                    )
            yield high

    def is_root(self, factor: arb) -> bool:
        with precision(BITS):
            return self.count_below(factor * (1 - arb(1e-35))) < self.count_below(
                factor * (1 + arb(1e-35))
            )


def _clamped_roots(half: arb, beta: arb) -> int:
    """Count the buckling loads of a member with clamped ends, below the one with kL/2 = `half`.

    A symmetric mode comes at each multiple of pi, and an antisymmetric mode after each of those.
    """
    turns = int(float((half / arb.pi()).mid().floor()))
    is_past = ((half.sin() - beta * half * half.cos()) * (-1) ** turns).mid() > 0
    return max(2 * turns - (not is_past), 0)


def _negative_pivots(terms: list[tuple[arb, _Matrix]]) -> int:
    rows: _Matrix = [{} for _ in terms[0][1]]
    for size, matrix in terms:
        for row, given in zip(rows, matrix, strict=True):
            for column, entry in given.items():
                row[column] = row.get(column, 0) + size * entry
    count = 0
    for n, row in enumerate(rows):
        pivot = row.pop(n).mid()
        count += bool(pivot < 0)
        for other, entry in row.items():
            factor = (entry / pivot).mid()
            target = rows[other]
            for column, value in row.items():
                if column >= other:
                    target[column] = target.get(column, 0) - factor * value
    return count
