"""Unknown functions along members, as generators of the exact engine, and the ties between them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import composed, derivative, substitute
from energymethods.algebra.names import subscripted
from energymethods.algebra.solvers.linear import Elimination, dot
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.algebra.unevaluated import integral
from energymethods.mechanics.members.axes import Axis
from energymethods.variational.problem.jets import Jet


class Resolved(NamedTuple):
    """Linear ties, solved for some of their unknowns."""

    eliminated: dict[int, Exact]  # numbers that are no longer unknown, by generator
    conditions: list[tuple[Exact, Exact]]  # an end value of a function, and what it equals
    free: list[int]  # the numbers that are still unknown


class UnknownFunctions:
    """Makes the unknowns of a functional, so that the exact engine can compute with them.

    A function, each of its derivatives, and each of its values at a point is one generator. `slope`
    and `at` lead from one to another.
    """

    def __init__(self, write: Unknowns) -> None:
        self.write = write
        self.field = write.field
        self.owners: dict[sympy.Expr, str] = {}  # the member of each function
        self.by_member = defaultdict[str, dict[str, sympy.Expr]](dict)  # and then by letter
        self._jets: dict[int, Jet] = {}
        self._made: dict[Jet, Exact] = {}
        self._ranks: dict[int, int] = {}

    def _unknown(self, jet: Jet, rank: int) -> Exact:
        if jet not in self._made:
            unknown = self._made[jet] = self.write.standing_for(
                f"jet {len(self._made)}", jet.written()
            )
            self._jets[unknown.index] = jet
            self._ranks[unknown.index] = rank
        return self._made[jet]

    def function(self, letter: str, member: str, axis: Axis) -> Exact:
        name = self.write.name(subscripted(letter, member)).name
        function = sympy.Function(name)(self.write(axis.coordinate))
        self.owners[function] = member
        self.by_member[member][letter] = function
        return self._unknown(Jet.of(function), 0)

    def number(self, name: str, rank: int) -> Exact:
        """Return an unknown number. Of those that a tie holds, the lowest in rank is solved for."""
        return self._unknown(Jet.of(self.write.name(name)), rank)

    def _functions_in(self, value: Exact) -> list[tuple[int, Jet]]:
        return [
            (i, self._jets[i]) for i in value.generators() if i in self._jets and self._jets[i].free
        ]

    def slope(self, value: Exact, axis: Axis) -> Exact:
        """Return the derivative by length."""
        chain = [
            derivative(value, self.field.gen(i)) * self._unknown(jet.raised(jet.free[0]), 0)
            for i, jet in self._functions_in(value)
        ]
        return reduced(total(self.field, [derivative(value, axis.coordinate), *chain]) / axis.speed)

    def at(self, value: Exact, axis: Axis, position: Exact) -> Exact:
        place = self.write(position)
        rank = 10**6 - len(self._made)  # so that a later member's ends are tied to an earlier one's
        moved = {
            i: self._unknown(jet.moved(jet.free[0], place), rank)
            for i, jet in self._functions_in(value)
        }
        return reduced(substitute(composed(value, moved), axis.coordinate, position))

    def integral(
        self, density: Exact, axis: Axis, low: Exact | None = None, high: Exact | None = None
    ) -> sympy.Expr:
        """Return an integral over the coordinate, unevaluated."""
        ends = (self.field.zero if low is None else low, axis.end if high is None else high)
        return integral(self.write.plain(density), tuple(map(self.write, (axis.coordinate, *ends))))

    def resolved(self, ties: Sequence[Exact], numbers: Sequence[Exact]) -> Resolved | None:
        """Make some linear expressions vanish. Return None if they contradict each other."""
        parts = [self.write.linear(tie) for tie in ties]
        indices = sorted({n.index for n in numbers}.union(*(row for row, _ in parts)))
        columns = {index: column for column, index in enumerate(indices)}
        rows = [{columns[index]: entry for index, entry in row.items()} for row, _ in parts]
        system = Elimination(
            self.field, rows, len(indices), {c: self._ranks[i] for i, c in columns.items()}
        )
        base = system.solve({n: -rest for n, (_, rest) in enumerate(parts)})
        if base.conflicts():
            return None
        free = [(self.field.gen(indices[c]), system.null_vector(c)) for c in system.free_columns]
        values = {
            indices[c]: reduced(
                base[c]
                + dot(self.field, ((vector[c], unknown) for unknown, vector in free if c in vector))
            )
            for c in sorted(system.pivots)
        }
        return Resolved(
            {index: value for index, value in values.items() if not self._jets[index].field.args},
            [
                (self.field.gen(index), value)
                for index, value in values.items()
                if self._jets[index].field.args
            ],
            [u.index for u, _ in free if not self._jets[u.index].field.args],
        )

    def essential(self, conditions: Sequence[tuple[Exact, Exact]]) -> dict[sympy.Expr, sympy.Expr]:
        pairs = ((end - value, self.write.constant(value)) for end, value in conditions)
        return {self.write(miss + rest).doit(deep=False): self.write(rest) for miss, rest in pairs}
