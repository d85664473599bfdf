"""The result of a classical problem of the calculus of variations."""

from functools import cached_property

import sympy

from energymethods.analysis.functionals.formulations import Formulation, Key
from energymethods.analysis.page_styles import styled_page
from energymethods.errors import ModelError, NoClosedFormError, excerpt, warn
from energymethods.pages.functionals.extremals import extremal_page
from energymethods.report.derivation import Derivation
from energymethods.results import Result, locked
from energymethods.variational.extremals.curves import extremals, is_convex_in_the_slope
from energymethods.variational.extremals.families import lagrangian
from energymethods.variational.variation.variation import FirstVariation


class Extremal(Result):
    """The curve that solves a classical problem, such as the brachistochrone.

    `curve` is the pair (x, y) in terms of `parameter`, which runs over `span`. `energy` is the
    value of the functional. Where y can be written as a function of x, `result[y]` gives it.
    """

    def __init__(self, formulation: Formulation, as_minimum: bool) -> None:
        self._formulation = formulation
        problem = formulation.problem
        self._lock = problem.field.lock
        self._given = lagrangian(problem)
        found = extremals(self._given)
        if as_minimum and not any(each.is_minimum for each in found):
            raise ModelError(
                "No curve that joins the ends is a minimum, because the second variation "
                "can be negative.",
                advice="To find the stationary curve, use `em.vary(...).solve()`.",
            )
        if not as_minimum and len(found) > 1:
            warn(f"{len(found)} curves join the ends. This is the one that gives the lowest value.")
        self._found = sorted(found, key=lambda each: as_minimum and not each.is_minimum)
        best = self._found[0]
        if as_minimum and not is_convex_in_the_slope(self._given):
            warn(
                "The integrand could not be shown to be convex in the slope (Weierstrass's "
                "condition), so a curve with steep parts or corners may give a lower value. The "
                "result is only a stationary point, and a minimum among curves of nearly the same "
                "slope.",
                advice="To ask for the stationary curve, use `em.vary(...).solve()`.",
            )
        own = best.span[0]
        self.parameter = problem.namer()("phi", "psi") if best.fitted else own
        self.curve = tuple(each.xreplace({own: self.parameter}) for each in best.curve)
        self.span = best.span[1:]
        self.energy = best.energy

    def __getitem__(self, key: Key) -> sympy.Expr:
        (field,) = self._formulation.problem.fields
        found = self._found[0].field
        asked = field if isinstance(key, str) and key.strip() == field.name else key
        if not isinstance(asked, sympy.Expr) or not asked.has(field.func):
            raise ModelError(
                f"{excerpt(repr(key))} does not contain the field of this functional.",
                advice=f"Ask for {field}.",
            )
        if found is None:
            raise NoClosedFormError(
                f"{field} cannot be written as a function of its variable in closed form.",
                advice="Read `.curve`, which gives the solution in terms of `.parameter`.",
            )
        return asked.replace(field.func, sympy.Lambda(field.args, found)).doit()

    __iter__ = None  # or Python would iterate by asking for [0], [1], ...

    @cached_property
    @locked
    @styled_page
    def derivation(self) -> Derivation:
        """The equation, its first integral, the quadrature, the ends, and the value."""
        variation = FirstVariation(self._formulation.problem)
        return extremal_page(
            variation, self._given, self._found, self.parameter, self._formulation.frame
        )

    def __repr__(self) -> str:
        low, high = self.span
        where = f"as {self.parameter} runs from {low} to {high}"
        return f"Extremal: {self.curve} {where}; value {self.energy}"
