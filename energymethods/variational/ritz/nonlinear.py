"""The Ritz method for a functional that is not quadratic.

The functional becomes an ordinary function of the coefficients, and its lowest minimum is wanted.
Each coefficient that enters only quadratically is eliminated exactly. If one coefficient is left,
its minimum is found in closed form. Otherwise a numeric search is made, which needs numbers for all
the symbols.
"""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.descent import lowest_minimum
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.signs.cases import by_cases, piecewise
from energymethods.algebra.solvers.least import least_of, no_minimum
from energymethods.algebra.unevaluated import integral
from energymethods.errors import AssumptionError, MechanismError, NoClosedFormError, listing, warn
from energymethods.variational.problem.problem import Problem
from energymethods.variational.problem.ranges import in_pieces
from energymethods.variational.trial.admissible import (
    Admissible,
    named_coefficients,
    trial_spaces,
    warn_if_unable_to_converge,
)
from energymethods.variational.trial.assembly import Part, finite
from energymethods.variational.trial.bases import Basis, Request
from energymethods.variational.trial.found_fields import FoundFields, value_of
from energymethods.variational.trial.spaces import boxes, cell_for, taken


class Solved(NamedTuple):
    """The coefficients at the minimum. `sizes` may hold placeholders, whose values are in
    `written`.
    """

    sizes: list[Exact]
    written: dict[str, sympy.Expr]
    is_lowest: bool
    is_searched: bool = False


class NonlinearRitz:
    def __init__(
        self,
        problem: Problem,
        basis: Basis,
        request: Request,
        parts: Sequence[Part],
        letters: Sequence[str],
    ) -> None:
        self.problem = problem
        self.parts = parts
        self._field = problem.field
        self.admissible = Admissible(problem, trial_spaces(problem, basis, request))
        self._write, unknowns = named_coefficients(self.admissible, problem.namer(), letters)
        self._free = [unknowns[column] for column in self.admissible.free]
        self.unknowns = list(map(self._write, self._free))
        self._trial = self.admissible.fields(self.admissible.coefficients(self._free))
        plain = [part for part in parts if self._is_polynomial(part.term.density)]
        self._polynomial = finite(value_of(problem, self._trial, plain))
        self._rest = sympy.Add(*(self._unevaluated(part) for part in parts if part not in plain))
        warn_if_unable_to_converge(problem, self.admissible.spaces)

    def _is_polynomial(self, density: sympy.Expr) -> bool:
        problem = self.problem
        named = density.free_symbols & problem.integrals.keys()
        variables = [*problem.jets.of(density), *named]
        inner = (term.density for symbol in named for term in problem.integrals[symbol])
        is_plain = not variables or density.is_polynomial(*variables) is True
        return is_plain and all(map(self._is_polynomial, inner))

    def _unevaluated(self, part: Part) -> sympy.Expr:
        problem = self.problem
        write = self._write.plain
        density, limits = part.term
        terms = []
        if self._is_polynomial(density):
            return write(finite(value_of(problem, self._trial, [part])))
        jets = problem.jets.of(density)
        density = in_pieces(density)
        put = {
            symbol: sympy.Add(
                *(self._unevaluated(Part(term)) for term in problem.integrals[symbol])
            )
            for symbol in density.free_symbols & problem.integrals.keys()
        }
        for box in boxes(
            problem, [(jet, self._trial[jet.field].grid) for jet in jets.values()], limits
        ):
            for symbol, jet in jets.items():
                space = self._trial[jet.field]
                piece = space.lift.get(cell_for(problem, jet, space.grid, box))
                put[symbol] = write(taken(problem, jet, piece))
            ranges = [(variable, *map(write, box[variable])) for variable, _, _ in limits]
            terms.append(
                integral(density.xreplace(put), *ranges) if ranges else density.xreplace(put)
            )
        return sympy.Add(*terms)

    @property
    def energy(self) -> sympy.Expr:
        """The functional, in the unknowns."""
        return self._write(self._polynomial).doit() + self._rest

    @cached_property
    def slopes(self) -> list[sympy.Expr]:
        """The derivative of the functional by each coefficient."""
        rates = (self._write(derivative(self._polynomial, each)).doit() for each in self._free)
        return [rate + self._rest.diff(c) for rate, c in zip(rates, self.unknowns, strict=True)]

    @cached_property
    def solved(self) -> Solved:
        for unknown in (
            c for c, slope in zip(self.unknowns, self.slopes, strict=True) if slope == 0
        ):
            raise MechanismError(
                f"The functional does not depend on the coefficient {unknown}, so nothing "
                "determines it.",
                advice="Leave its trial function out of the basis.",
            )
        symbols = sorted(names_in(self.energy) - names_in(*self.unknowns))
        try:
            found = self._in_closed_form()
        except (NoClosedFormError, AssumptionError):
            if symbols or self.energy.atoms(sympy.core.function.AppliedUndef):
                raise NoClosedFormError(
                    "The equations for the coefficients have no closed-form solution that "
                    "can be found.",
                    advice="Read the equations in `.equations`, or give numbers for "
                    f"{listing(symbols)} to get a decimal solution.",
                ) from None
            found = self._by_search()
        if not found.is_lowest:
            warn(
                "This solution is only a local minimum. Further away the functional falls "
                "without limit, so a large enough disturbance would upset the equilibrium."
            )
        return found

    def _in_closed_form(self) -> Solved:
        """Eliminate each coefficient that enters only quadratically, and minimise over the one that
        may be left.
        """
        if self._rest != 0:
            raise NoClosedFormError("The functional is not a polynomial in the coefficients.")
        field = self._field
        energy = self._polynomial
        sizes = self._free
        left = list(self._free)
        while (unknown := self._linear_one(energy, left)) is not None:
            _, load, half = energy.coefficients(unknown.index)
            put = partial(substitute, variable=unknown, by=-load / (2 * half))
            energy = put(energy)
            sizes = list(map(put, sizes))
            left.remove(unknown)
        if len(left) > 1:
            raise NoClosedFormError("Several coefficients are coupled nonlinearly.")
        if not left:
            return Solved(sizes, {}, True)
        cases = by_cases(field.order, partial(least_of, energy, left[0]))
        place = piecewise([(case, least.place) for case, least in cases], field.express)
        name = field.generators[left[0].index].name
        return Solved(sizes, {name: place}, all(least.is_lowest for _, least in cases))

    def _linear_one(self, energy: Exact, unknowns: list[Exact]) -> Exact | None:
        for unknown in unknowns:
            parts = energy.coefficients(unknown.index)
            is_linear = len(parts) == 3 and not any(map(parts[2].depends_on, unknowns))
            if is_linear and self._field.order.sign(parts[2]) == 1:
                return unknown
        return None

    def _by_search(self) -> Solved:
        place, is_bounded = lowest_minimum(self.energy, self.unknowns)
        if place is None:
            raise no_minimum()
        names = (self._field.generators[each.index].name for each in self._free)
        return Solved(self._free, dict(zip(names, place, strict=True)), is_bounded, True)

    @cached_property
    def coefficients(self) -> list[Exact]:
        return self.admissible.coefficients(self.solved.sizes)

    @cached_property
    def fields(self) -> FoundFields:
        spaces = self.admissible.fields(self.coefficients)
        return FoundFields(self.problem, spaces, self.parts, self.solved.written)

    @cached_property
    def least(self) -> sympy.Expr:
        """The value of the functional at its minimum."""
        if not self.solved.is_searched:
            return sympy.piecewise_fold(self.fields.write(self.fields.energy))
        at = Evaluator(
            dict(zip(map(str, self.unknowns), self.solved.written.values(), strict=True))
        )
        return sympy.Float(float(at(self.energy)), 13)
