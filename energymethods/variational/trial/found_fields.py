"""A solution for the fields, exact or approximate, and the values that follow from it."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import sympy

from energymethods.algebra.calculus.infinity import in_the_limit
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.signs.cases import by_cases, piecewise
from energymethods.errors import InfiniteAnswer, ModelError
from energymethods.variational.problem.problem import Problem, Term
from energymethods.variational.trial.assembly import Part, finite, summed
from energymethods.variational.trial.multipliers import multipliers_of
from energymethods.variational.trial.spaces import Box, Spaces, boxes, cell_for, taken, written


def evaluated(problem: Problem, spaces: Spaces, part: Part) -> list[tuple[Box, Exact]]:
    """Put the lifts of some spaces into a term. Return its value on each box, integrated."""
    field = problem.field
    jets = problem.jets.of(part.term.density)
    grids = [(jet, spaces[jet.field].grid) for jet in jets.values()]
    found = []
    for box in boxes(problem, grids, part.term.limits):
        value = field(part.term.density)
        for symbol, jet in jets.items():
            space = spaces[jet.field]
            piece = space.lift.get(cell_for(problem, jet, space.grid, box))
            value = substitute(value, field(symbol), taken(problem, jet, piece))
        for symbol in part.term.density.free_symbols & problem.integrals.keys():
            inner = value_of(problem, spaces, list(map(Part, problem.integrals[symbol])))
            value = substitute(value, field(symbol), finite(inner))
        found.append((box, summed(problem, value, box, part)))
    return found


def value_of(problem: Problem, spaces: Spaces, parts: Sequence[Part]) -> Exact:
    values = (value for part in parts for _, value in evaluated(problem, spaces, part))
    return total(problem.field, values)


class FoundFields:
    """The solved fields. Each is stored as the `lift` of a space, beside the trial functions that
    it was made from.

    `symbols` gives the values of any placeholders in the fields, such as an eigenvalue.
    """

    def __init__(
        self,
        problem: Problem,
        spaces: Spaces,
        parts: Sequence[Part],
        symbols: Mapping[str, sympy.Expr] | None = None,
    ) -> None:
        self.problem = problem
        self.spaces = spaces
        self.parts = parts
        self._symbols = dict(symbols or {})

    def write(self, value: Exact) -> sympy.Expr:
        limit = in_the_limit(value)
        if limit is None:
            raise InfiniteAnswer(
                "This quantity is infinite, because its integral diverges at an end.",
                advice="Ask for it at another place.",
            )
        found = value.field.express(limit, self._symbols)
        return sympy.piecewise_fold(found) if self._symbols else found

    def put_into(self, asked: sympy.Expr) -> sympy.Expr:
        """Return an expression in the fields, with what was found in their place."""
        if isinstance(asked, sympy.Piecewise):
            cases = ((self.put_into(each), holds) for each, holds in asked.args)
            return sympy.piecewise_fold(sympy.Piecewise(*cases))
        problem = self.problem
        terms = problem.terms_of(asked)
        self._take_places_inside(terms)
        points = Part(Term(sympy.Add(*(term.density for term in terms if not term.limits)), ()))

        def compute() -> sympy.Expr:
            rest = value_of(problem, self.spaces, [Part(term) for term in terms if term.limits])
            on_boxes = evaluated(problem, self.spaces, points)
            return written(problem, [(box, self.write(value + rest)) for box, value in on_boxes])

        return piecewise(by_cases(problem.field.order, compute), self.write)

    def _take_places_inside(self, terms: Sequence[Term]) -> None:
        problem = self.problem
        for jet in (jet for term in terms for jet in problem.jets.of(term.density).values()):
            for at, ends in zip(jet.at, problem.domains[jet.field], strict=True):
                if at is not None:
                    problem.take_as_length(at)
                    problem.place(problem.field(at), *ends, jet.field)

    @cached_property
    def energy(self) -> Exact:
        if self.problem.tests:
            raise ModelError(
                "A weak form has no energy.", advice="Use `em.ritz` on a functional instead."
            )
        return value_of(self.problem, self.spaces, self.parts)

    @cached_property
    def multipliers(self) -> list[Exact]:
        return multipliers_of(self.problem, self.spaces, self.parts)

    def reactions(self) -> dict[sympy.Expr, sympy.Expr]:
        """Return the multiplier of each essential condition that the user gave."""
        pairs = zip(self.problem.conditions, self.multipliers, strict=True)
        return {held.given: self.write(size) for held, size in pairs if not held.is_implied}
