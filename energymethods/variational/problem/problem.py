"""A functional or a weak form, taken apart into its terms, its conditions and its domains.

Every variational method starts from a `Problem`. Its expressions are flat: each value or derivative
of an unknown function is a plain symbol (see jets.py). The constructor also checks the input, and
decides which symbols are lengths, rigidities and loads.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.field import SymbolicField
from energymethods.algebra.names import Namer, name_of, names_in
from energymethods.algebra.parsing.rounding import Coincidences
from energymethods.algebra.unevaluated import in_order, integral, is_sum
from energymethods.errors import AssumptionError, ModelError, excerpt
from energymethods.variational.problem.jets import Jet, Jets
from energymethods.variational.problem.ranges import Limit as Limit
from energymethods.variational.problem.ranges import check_ranges, pieces_of, take_as_length, varies


class Term(NamedTuple):
    """One integral of a functional, or one term at a point."""

    density: sympy.Expr  # with symbols for its jets
    limits: tuple[Limit, ...]  # none for a point term


class Condition(NamedTuple):
    """An essential condition: `left`, plus any `integrals`, equals `value`."""

    given: sympy.Expr  # as the caller wrote it
    left: sympy.Expr  # with symbols for its jets
    value: sympy.Expr
    integrals: tuple[Term, ...] = ()  # the rest of its left side
    is_implied: bool = False  # by finite energy, at an end where the integrand has a pole


class Problem:
    """A variational problem in the unknown functions `fields`.

    `tests` are the weighting functions of a weak form. The `known` symbols are positive. If the
    functional belongs to a structure, `owners` gives the member that each function lies along.
    """

    # The values that a mixed weak form imposes in its boundary terms, as well as by conditions.
    also_natural: frozenset[Jet] = frozenset()

    def __init__(
        self,
        expression: sympy.Expr,
        fields: Sequence[sympy.Expr],
        essential: Mapping[sympy.Expr, sympy.Expr],
        assumptions: Sequence[sympy.Rel] = (),
        tests: Sequence[sympy.Expr] = (),
        known: Mapping[str, sympy.Symbol] | None = None,
        owners: Mapping[sympy.Expr, str] | None = None,
        constraints: Sequence[sympy.Eq] = (),
    ) -> None:
        self.expression = expression
        self.essential = essential
        self.of_structure = owners is not None
        self.owners = owners or {}
        self.is_joined = False  # its fields are those of several members
        self.fields = tuple(fields)
        self.tests = dict(zip(fields, tests, strict=False))
        self.jets = Jets([*fields, *tests])
        self.variables = {name_of(v): v for field in fields for v in field.args}
        everything = (expression, *essential, *essential.values(), *assumptions, *constraints)
        symbols = {
            name_of(s): s for each in everything for s in each.atoms(sympy.Symbol) if not s.is_Dummy
        }
        self.field = SymbolicField(
            symbols | dict(known or {}) | self.variables,
            [*(known or ()), *(n for n, s in symbols.items() if s.is_positive)],
        )
        self._alike = {
            s: self.field.symbols[name_of(s)]
            for each in everything
            for s in each.atoms(sympy.Symbol)
            if not s.is_Dummy
        }
        ends = (end for i in expression.atoms(sympy.Integral) for l in i.limits for end in l[1:])
        self.coinciding = Coincidences(end for end in ends if end.is_number and end != 0)
        for name in self.variables:
            self.field.variable(name)
        for relation in assumptions:
            if (
                not self.field.order.take_positive(self.field(relation.gts - relation.lts))
                and "=" not in relation.rel_op
            ):
                raise AssumptionError(
                    f"The assumption {excerpt(relation)} contradicts the other assumptions.",
                    advice="Correct it, or remove it.",
                )
        self.integrals: dict[sympy.Symbol, list[Term]] = {}
        self.terms = self.terms_of(expression)
        self.inner_terms = [term for terms in self.integrals.values() for term in terms]
        ranges = [limit for term in (*self.terms, *self.inner_terms) for limit in term.limits]
        self.has_sloping_edges = any(varies(self.field, limit) for limit in ranges)
        is_unbounded = any(end.is_infinite for limit in ranges for end in limit[1:])
        self.is_on_a_box = not (self.has_sloping_edges or is_unbounded)
        self.conditions = [self._condition(key, value) for key, value in essential.items()]
        self.domains = {field: self._domain(field) for field in fields}
        self.constraints = [self._condition(*each.args) for each in constraints]
        self._check()
        self.conditions += (
            self.constraints
        )  # for trial functions, they are conditions like any other
        self._assign_roles()

    def restated(
        self,
        expression: sympy.Expr,
        fields: Sequence[sympy.Expr],
        essential: Mapping[sympy.Expr, sympy.Expr],
        tests: Sequence[sympy.Expr] = (),
        constraints: Sequence[sympy.Eq] = (),
    ) -> "Problem":
        """Return another problem, with all that is known of the symbols in this one."""
        order = self.field.order
        symbols = self.field.symbols
        known = {name: symbols[name] for name in order.positive & symbols.keys()}
        owners = self.owners if self.of_structure else None
        assumed = order.relations(self.field.express)
        problem = Problem(expression, fields, essential, assumed, tests, known, owners, constraints)
        problem.is_joined = self.is_joined
        return problem

    def flat(self, expression: sympy.Expr) -> sympy.Expr:
        changes = {s: twin for s, twin in self._alike.items() if s != twin}
        alike = expression.xreplace(changes) if changes else expression
        return self.jets.flat(self.coinciding(alike))

    def _condition(self, key: sympy.Expr, value: sympy.Expr) -> Condition:
        terms = self.terms_of(key)
        at_points = sympy.Add(*(term.density for term in terms if not term.limits))
        integrals = tuple(term for term in terms if term.limits)
        return Condition(key, at_points, self.flat(value), integrals)

    def equation_of(self, condition: Condition) -> sympy.Eq:
        left = self.jets.restored(condition.left)
        if condition.integrals:
            left = self.written([*condition.integrals, Term(condition.left, ())])
        return sympy.Eq(left, self.jets.restored(condition.value), evaluate=False)

    def namer(self) -> Namer:
        return Namer([*self.field.symbols, *(f.name for f in (*self.fields, *self.tests.values()))])

    def terms_of(self, expression: sympy.Expr, factor: sympy.Expr = sympy.S.One) -> list[Term]:
        """Split a sum of integrals and point terms. Each term is smooth on its range."""
        if not expression.has(sympy.Integral):
            return [Term(factor * self.flat(expression), ())] if expression != 0 else []
        if is_sum(expression):
            return [term for part in expression.args for term in self.terms_of(part, factor)]
        holding = [part for part in sympy.Mul.make_args(expression) if part.has(sympy.Integral)]
        if expression.is_Mul and len(holding) == 1:
            rest = sympy.Mul(*(part for part in expression.args if part is not holding[0]))
            return self.terms_of(holding[0], factor * self.flat(rest))
        if not isinstance(expression, sympy.Integral):
            named = {each: self._named(each) for each in expression.atoms(sympy.Integral)}
            return [Term(factor * self.flat(expression.xreplace(named)), ())]
        if any(len(limit) != 3 for limit in expression.limits):
            raise ModelError(
                f"{excerpt(expression)} has no limits.",
                advice="Give every integral its limits, as in `sympy.Integral(f, (x, 0, L))`.",
            )
        limits = tuple(tuple(map(self.flat, limit)) for limit in expression.limits)
        if any(self.jets.of(end) for limit in limits for end in limit):
            raise ModelError(
                f"The limits of {excerpt(expression)} depend on an unknown function.",
                advice="Give limits that are numbers or symbols.",
            )
        check_ranges(self.field, limits, expression)
        inner = (
            self.terms_of(expression.function, factor) if all(l[1] != l[2] for l in limits) else []
        )
        return [
            part
            for term in inner
            for part in self._smooth(Term(term.density, term.limits + limits))
        ]

    def _named(self, inner: sympy.Integral) -> sympy.Symbol:
        """Return a symbol for an integral that stands in a power, a product or a function."""
        terms = self.terms_of(inner)
        symbol = sympy.Symbol(f"I{len(self.integrals)}··", real=True)
        self.integrals[symbol] = terms
        return symbol

    def restored(self, flat: sympy.Expr) -> sympy.Expr:
        """Write jets, and the integrals that were named, back as mathematics."""
        named = flat.free_symbols & self.integrals.keys()
        return self.jets.restored(flat).xreplace({s: self.summed(self.integrals[s]) for s in named})

    def take_as_length(self, *places: sympy.Expr) -> None:
        take_as_length(self.field, *places)

    def _smooth(self, term: Term) -> Iterator[Term]:
        for number, limit in enumerate(term.limits):
            if len(pieces := self.pieces(term.density, limit)) > 1 or pieces[0][2] != term.density:
                for low, high, density in pieces:
                    own = (limit[0], self.field.express(low), self.field.express(high))
                    yield from self._smooth(
                        Term(density, (*term.limits[:number], own, *term.limits[number + 1 :]))
                    )
                return
        if term.density != 0:
            yield term

    def pieces(self, function: sympy.Expr, limit: Limit) -> list[tuple[Exact, Exact, sympy.Expr]]:
        return pieces_of(self.field, self.jets, function, limit)

    def _is_energy(self, term: Term) -> bool:
        """Tell whether a term is stored energy, which is not linear in the fields, rather than the
        work of a load.
        """
        products = self.jets.products(term.density)
        return any(len(key) > 1 for key in products) or term.density.has(*self.integrals)

    def is_quadratic(self, term: Term) -> bool:
        jets = self.jets.of(term.density)
        is_polynomial = term.density.is_polynomial(*jets) is True
        powers = (p.exp for p in term.density.atoms(sympy.Pow) if p.base.has(*jets))
        return (
            is_polynomial
            and not term.density.has(*self.integrals)
            and all(exponent == 2 for exponent in powers)
            and all(len(key) <= 2 for key in self.jets.products(term.density))
        )

    @cached_property
    def energies(self) -> list[Term]:
        return [term for term in self.terms if self._is_energy(term)]

    def uses(self, field: sympy.Expr, terms: Sequence[Term]) -> list[tuple[Term, Jet]]:
        """Return each term that holds a field or its weighting function, with the jet that it
        holds.
        """
        own = (field, self.tests.get(field))
        if self.integrals and any(term.density.has(*self.integrals) for term in terms):
            terms = [*terms, *self.inner_terms]
        return [
            (t, jet) for t in terms for jet in self.jets.of(t.density).values() if jet.field in own
        ]

    def _domain(self, field: sympy.Expr) -> tuple[tuple[Exact, Exact], ...]:
        order = self.field.order
        ranges = []
        for axis, variable in enumerate(field.args):
            spans = [
                [
                    self.field(end)
                    for t, jet in self.uses(field, terms)
                    if variable in jet.free
                    for v, *ends in t.limits
                    if v == variable
                    for end in ends
                ]
                for terms in (self.energies, self.terms)
            ]
            if not spans[1]:
                raise ModelError(
                    f"The field {field} does not appear in any integral over {variable}.",
                    advice=f"Add such an integral, or leave {field} out of the fields.",
                )
            if any(end.symbols() & self.field.variables for end in spans[1]):
                ranges.append((-self.field.infinity, self.field.infinity))  # the limits bound it
                continue
            low, *_, high = order.sorted(spans[0] or spans[1])
            places = [
                jet.at[axis]
                for _, jet in self.uses(
                    field, [*self.terms, *(Term(c.left, ()) for c in self.conditions)]
                )
            ]
            self.take_as_length(*(place for place in places if place is not None))
            for place in (*spans[1], *(self.field(place) for place in places if place is not None)):
                self.place(place, low, high, field)
            ranges.append((low, high))
        return tuple(ranges)

    def place(self, position: Exact, low: Exact, high: Exact, field: sympy.Expr) -> None:
        """Assume that a position lies in a range. Refuse the position if it is known to lie
        outside.
        """
        for gap in (position - low, high - position):
            if not self.field.order.take_positive(gap) and not gap.is_zero():
                raise ModelError(
                    f"{excerpt(position)} lies outside the domain of {field}, which runs "
                    f"from {low} to {high}.",
                    advice=f"Give a place between {low} and {high}.",
                )

    def order(self, field: sympy.Expr, axis: int) -> int:
        """Return the highest derivative of a field by one variable that must exist."""
        terms = [*self.terms, *(Term(each.left - each.value, ()) for each in self.constraints)]
        return max(jet.orders[axis] for _, jet in self.uses(field, terms) if jet.at[axis] is None)

    def equation_list(self) -> list[sympy.Eq]:
        """Return the essential conditions as equations."""
        return list(map(self.equation_of, self.conditions))

    def _check(self) -> None:
        for density, limits in (*self.terms, *self.inner_terms):
            if density.has(sympy.oo, -sympy.oo):
                raise ModelError(
                    f"{excerpt(self.restored(density))} is infinite.",
                    advice="Use infinity only as a limit of an integral, or as the place of a "
                    "condition.",
                )
            loose = (
                names_in(density)
                | {name_of(v) for j in self.jets.of(density).values() for v in j.free}
            ) & self.variables.keys()
            if loose := loose - {name_of(limit[0]) for limit in limits}:
                raise ModelError(
                    f"The term {excerpt(self.jets.restored(density))} still depends on "
                    f"{min(loose)}, but a functional must be a number.",
                    advice=f"Integrate the term over {min(loose)}, or evaluate it at a point with "
                    f"`.subs({min(loose)}, 0)`.",
                )
        for given, left, value, integrals, _ in self.constraints:
            jets = self.jets.of(left - value).values()
            is_throughout = {(jet.field.args, len(jet.free) - len(jet.at)) for jet in jets}
            if (
                integrals
                or self._is_energy(Term(left - value, ()))
                or [n for a, n in is_throughout if a] != [0]
            ):
                raise ModelError(
                    f"The constraint on {excerpt(given)} is not a linear equation between "
                    "fields of the same variables.",
                    advice="If it holds at one place, or is a condition on an integral, give it "
                    "in `essential=`.",
                )
        for given, left, value, integrals, _ in self.conditions:
            terms = [Term(left - value, ()), *integrals]
            holds_a_field = any(self.jets.of(each) for each in (left, *(t[0] for t in integrals)))
            if not holds_a_field or any(map(self._is_energy, terms)):
                raise ModelError(
                    f"The essential condition on {excerpt(given)} is not linear in the fields.",
                    advice="Write a condition such as `essential={w.subs(x, 0): 0}`.",
                )
            if any(
                jet.field.args and len(jet.free) == len(jet.field.args)
                for jet in self.jets.of(left).values()
            ):
                raise ModelError(
                    f"The essential condition on {excerpt(given)} does not say where it holds.",
                    advice="Give the place, as in `essential={w.subs(x, 0): 0}`.",
                )

    def _assign_roles(self) -> None:
        """Sort the symbols into lengths, positions, rigidities and loads. A symbol that multiplies
        a quadratic term is a rigidity, and so is positive.
        """
        field = self.field
        lengths = names_in(*(end for t in self.terms for l in t.limits for end in l[1:]))
        products = (pair for t in self.energies for pair in self.jets.products(t.density).items())
        stiff = {name_of(s) for key, symbols in products if len(key) > 1 for s in symbols}
        stiff |= names_in(*(t.density for t in self.terms if t.density.has(*self.integrals)))
        stiff &= field.symbols.keys()
        points = (
            at
            for t in self.terms
            for jet in self.jets.of(t.density).values()
            for at in jet.at
            if at is not None
        )
        field.positions = names_in(*points) - lengths
        coordinates = {name_of(limit[0]) for term in self.terms for limit in term.limits}
        field.rigidities = stiff - lengths - field.positions - coordinates - self.variables.keys()
        field.loads = (
            field.symbols.keys()
            - stiff
            - lengths
            - field.positions
            - self.variables.keys()
            - {f.name for f in self.fields}
        )
        self.take_as_length(*(field.symbols[name] for name in field.rigidities))
        for density, _ in (term for term in self.energies if term.density.has(AppliedUndef)):
            squared = (density.diff(symbol, 2) for symbol in self.jets.of(density))
            field.order.positive.update(
                str(f.func) for each in squared for f in each.atoms(AppliedUndef)
            )

    def summed(self, terms: Sequence[Term]) -> sympy.Expr:
        """Return some terms as a plain sum, to make another problem of."""
        return sympy.Add(
            *(integral(self.restored(d), *l) if l else self.restored(d) for d, l in terms)
        )

    def written(self, terms: Sequence[Term] | None = None) -> sympy.Expr:
        """Return some terms as mathematics, the integrals first."""
        ordered = sorted(self.terms if terms is None else terms, key=lambda term: -len(term.limits))
        restored = [(self.restored(density), limits) for density, limits in ordered]
        return in_order(
            [
                part
                for d, limits in restored
                for part in ([integral(d, *limits)] if limits else sympy.Add.make_args(d))
            ]
        )
