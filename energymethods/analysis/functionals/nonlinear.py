"""The outcome of Ritz's method for a functional that is not quadratic."""

from contextlib import suppress
from functools import cached_property

import sympy

from energymethods.analysis.functionals.fields import Fields
from energymethods.analysis.functionals.formulations import Formulation
from energymethods.analysis.page_styles import styled_page
from energymethods.errors import ModelError, NoClosedFormError
from energymethods.pages.functionals.ritz import nonlinear_page
from energymethods.report.derivation import Derivation
from energymethods.results import locked
from energymethods.variational.ritz.linear import Reduced, integration_parts
from energymethods.variational.ritz.nonlinear import NonlinearRitz
from energymethods.variational.trial.admissible import basis_of
from energymethods.variational.trial.bases import Basis, Request
from energymethods.variational.trial.found_fields import FoundFields


class NonlinearApproximation(Fields):
    """A Ritz approximation of a nonlinear problem. It always has `equations`. It also has fields if
    those equations have a closed-form solution, or hold no symbols.
    """

    def __init__(
        self, formulation: Formulation, basis: Basis, request: Request, reduced: Reduced | None
    ) -> None:
        if not request.admissible:
            raise ModelError(
                "Lagrange multipliers can be used only with a quadratic functional.",
                advice="Leave out `multipliers=`.",
            )
        problem = formulation.problem
        self._formulation = formulation
        self._lock = problem.field.lock
        self._is_solved = False
        with self._lock:
            parts = integration_parts(problem, reduced)
            letters = formulation.frame.letters
            self._working = NonlinearRitz(problem, basis, request, parts, letters)
            with suppress(NoClosedFormError):
                self._is_solved = bool(self._working.solved)

    @cached_property
    def _found(self) -> FoundFields:  # type: ignore[override]
        return self._working.fields

    @property
    @locked
    def equations(self) -> tuple[sympy.Eq, ...]:
        """One equation for each coefficient that the conditions leave free. The coefficients are
        named c_1, c_2 and so on.
        """
        sides = (
            each.as_independent(*self._working.unknowns, as_Add=True)
            for each in self._working.slopes
        )
        return tuple(sympy.Eq(rest, -given, evaluate=False) for given, rest in sides)

    @property
    @locked
    def coefficients(self) -> tuple[sympy.Expr, ...]:
        """The factor of each trial function, in the order of `basis`."""
        return tuple(map(self._found.write, self._working.coefficients))

    @property
    @locked
    def basis(self) -> tuple[tuple[sympy.Expr, sympy.Expr], ...]:
        """Each trial function, with the field that it belongs to."""
        return basis_of(self._working.admissible)

    @property
    @locked
    def energy(self) -> sympy.Expr:
        """The value of the functional."""
        return self._working.least

    @cached_property
    @locked
    @styled_page
    def derivation(self) -> Derivation:
        """The trial functions, the equations for their coefficients, and any fields."""
        return nonlinear_page(self._working, self._formulation.frame, self._is_solved)

    def __repr__(self) -> str:
        if self._is_solved:
            return super().__repr__()
        rows = (f"  {each.lhs} = {each.rhs}" for each in self.equations)
        return "\n".join(["NonlinearApproximation, with no roots in closed form:", *rows])
