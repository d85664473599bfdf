"""The symbols that a derivation brings in and solves for: redundants, coefficients, dummy loads."""

from collections.abc import Hashable, Mapping, Sequence
from math import prod

import sympy

from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.lowest_terms import in_lowest_terms
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import composed
from energymethods.algebra.names import Namer
from energymethods.algebra.solvers.linear import Elimination, Row, dot
from energymethods.algebra.unevaluated import in_order
from energymethods.errors import MechanismError

Solved = dict[int, Exact]
"""Values of unknowns, by the index of their generators."""


class Unknowns:
    """Makes unknowns in a field, and writes values term by term in them."""

    def __init__(self, field: Field, name: Namer, symbols: Mapping[str, sympy.Expr]) -> None:
        self.field = field
        self.renamed: dict[sympy.Expr, sympy.Expr] = {}  # by `show_as`, from the first name
        self.name = name
        self.symbols = dict(symbols)
        self._shown: dict[int, sympy.Symbol] = {}
        self._written: dict[Hashable, sympy.Expr] = {}

    def new(self, name: str, *spares: str) -> Exact:
        return self.standing_for(name, self.name(name, *spares))

    def standing_for(self, key: str, shown: sympy.Expr) -> Exact:
        """Return an unknown that is written as any expression, such as the slope of a field."""
        unknown = self.field.symbol(f"{key}··")
        self._shown[unknown.index] = self.symbols[f"{key}··"] = shown
        return unknown

    def rename(self, key: str, shown: sympy.Expr) -> None:
        """Write a generator as something else from now on."""
        self.symbols[key] = shown
        self._written.clear()

    def show_as(self, unknown: Exact, shown: sympy.Symbol) -> None:
        """Give an unknown another name."""
        self.renamed[self(unknown)] = shown
        self._shown[unknown.index] = shown
        self.rename(self.field.generators[unknown.index].name, shown)

    @property
    def shown(self) -> list[sympy.Symbol]:
        return [shown for shown in self._shown.values() if shown.is_Symbol]

    def terms(self, value: Exact) -> dict[tuple[int, ...], Exact]:
        """Split a polynomial in the unknowns. A key lists the unknowns of its term."""
        found: dict[tuple[int, ...], Exact] = {(): value} if value else {}
        for index in (i for i in value.generators() if i in self._shown):
            found = {
                key + (index,) * power: part
                for key, whole in found.items()
                for power, part in enumerate(whole.coefficients(index))
                if part
            }
        return found

    def linear(self, value: Exact) -> tuple[Row, Exact]:
        """Return the factor of each unknown in a linear value, by its index, and the rest."""
        terms = self.terms(value)
        return {key[0]: part for key, part in terms.items() if key}, terms.get((), self.field.zero)

    def constant(self, value: Exact) -> Exact:
        return self.terms(value).get((), self.field.zero)

    def plain(self, value: Exact) -> sympy.Expr:
        """Write a value whole."""
        key = value.key()
        if key not in self._written:
            self._written[key] = self.field.express(value, self.symbols)
        return self._written[key]

    def __call__(self, value: Exact) -> sympy.Expr:
        """Write a value as a sum of terms in the unknowns, each with its coefficient in front."""
        terms = self.terms(value)
        keys = sorted(
            terms, key=lambda key: (-len(key) if max(map(len, terms)) > 1 else len(key), key)
        )
        if len(terms) < 2 and () in terms:
            return self.plain(value)
        return in_order([self.plain(terms[k]) * prod(self._shown[i] for i in k) for k in keys])

    def term_by_term(self, value: Exact, variable: Exact, most: int) -> sympy.Expr:
        """Write a value as `__call__` does, and multiply out its constant part in a variable.

        That gives 32 x - 6 x^2 in place of 2 x (16 - 3 x), unless it takes more than `most` terms.
        """
        constant = self.constant(value)
        parts = [(0, self.field.one, constant)]
        for index in () if constant.denominator().depends_on(variable) else constant.generators():
            if (generator := self.field.gen(index)).depends_on(variable):
                parts = [
                    (degree + power, shape * generator**power, size)
                    for degree, shape, whole in parts
                    for power, size in enumerate(whole.coefficients(index))
                    if size
                ]
        if not 1 < len(parts) <= most:
            return self(value)
        terms = [
            self.plain(shape * size) for _, shape, size in sorted(parts, key=lambda part: part[0])
        ]
        return in_order([*terms, self(value - constant)])

    def solve(self, equations: Sequence[Exact], unknowns: Sequence[Exact]) -> tuple[Solved, bool]:
        """Make linear expressions vanish, with other unknowns at zero; tell if that is unique."""
        columns = {unknown.index: column for column, unknown in enumerate(unknowns)}
        rows: list[Row] = []
        right: Row = {}
        for number, terms in enumerate(map(self.terms, equations)):
            own = {columns[k[0]]: part for k, part in terms.items() if k and k[0] in columns}
            rows.append({column: in_lowest_terms(part) for column, part in own.items()})
            right[number] = -in_lowest_terms(terms.get((), self.field.zero))
        system = Elimination(self.field, rows, len(unknowns))
        found = system.solve(right)
        if found.conflicts():
            raise MechanismError(
                "The energy has no stationary point, because the loads do work on a motion "
                "that strains nothing.",
                advice="Add a support that prevents that motion.",
            )
        solved = {index: reduced(found[column]) for index, column in columns.items()}
        return solved, not system.free_columns

    def at(self, value: Exact, solved: Solved) -> Exact:
        """Put in the values of some unknowns, and zero for the rest."""
        one = self.field.one
        terms = self.terms(value).items()
        known = [(part, key) for key, part in terms if all(index in solved for index in key)]
        return dot(
            self.field, ((part, prod((solved[i] for i in key), start=one)) for part, key in known)
        )

    def without(self, value: Exact, *unknowns: Exact) -> Exact:
        return composed(value, {unknown.index: self.field.zero for unknown in unknowns})
