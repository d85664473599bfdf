"""Varies a functional."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType

import sympy

from energymethods.analysis.functionals.extremals import Extremal
from energymethods.analysis.functionals.fields import ExactFields
from energymethods.analysis.functionals.formulations import Formulation
from energymethods.analysis.functionals.functional import Functional, formulation_of
from energymethods.analysis.page_styles import in_style, styled_page
from energymethods.errors import ModelError, excerpt
from energymethods.keywords import checks_keywords, methods_check_keywords
from energymethods.pages.functionals.frame import ranks_of
from energymethods.pages.functionals.variation import variation_page
from energymethods.report.derivation import Derivation
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.notation.lettering import for_console
from energymethods.report.notation.text_notation import Text
from energymethods.report.style import Style
from energymethods.results import Result, locked
from energymethods.variational.extremals.families import is_first_order
from energymethods.variational.variation.variation import EQUATION, JUMP, NATURAL, FirstVariation


@checks_keywords
def vary(functional: Functional, *, style: Style | None = None) -> "Variation":
    """Vary a functional: its weak form, its Euler-Lagrange equations and its natural conditions.

    Parameters
    ----------
    functional
        Any functional, in one to three variables. It need not be quadratic.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If it is no `Functional`, or a condition ties fields along a face.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_line_load("AB", qy="-q")
    >>> em.vary(em.potential_energy(beam)).equations
    [Eq(EI*Derivative(v_AB(x), (x, 4)), -q)]
    """
    if not isinstance(functional, Functional):
        raise ModelError(
            f"{excerpt(repr(functional))} is not a Functional.",
            advice="For a structure, use `em.vary(em.potential_energy(structure))`.",
        )
    return in_style(Variation(formulation_of(functional)), style, functional)


@methods_check_keywords
class Variation(Result):
    """Each equation has the terms in the fields on its left, and what is given on its right."""

    def __init__(self, formulation: Formulation) -> None:
        self._formulation = formulation
        with formulation.problem.field.lock:
            self._first = FirstVariation(formulation.problem)
        self._lock = self._first.problem.field.lock

    @property
    def tests(self) -> Mapping[sympy.Expr, sympy.Expr]:
        """The variation of each field, as it stands in `weak_form`."""
        return MappingProxyType(self._first.tests)

    @cached_property
    @locked
    def weak_form(self) -> sympy.Eq:
        """The first variation, set to zero."""
        return sympy.Eq(self._first.weak_form(), 0, evaluate=False)

    @cached_property
    @locked
    def second_variation(self) -> sympy.Expr:
        """The second derivative along a variation. Where it is positive, there is a minimum."""
        return self._first.second_variation()

    @property
    @locked
    def equations(self) -> list[sympy.Eq]:
        """The Euler-Lagrange equations, field by field.

        In one variable there is one for each stretch on which they differ: see `regions`. In
        several, an equation or a condition that differs from region to region is a `Piecewise`.
        """
        return self._first.listed(EQUATION)

    @property
    @locked
    def natural_conditions(self) -> list[sympy.Eq]:
        """What holds on the boundary wherever no essential condition does."""
        return self._first.listed(NATURAL)

    @property
    @locked
    def jump_conditions(self) -> list[sympy.Eq]:
        """What holds across each point term, support or change of integrand inside the domain."""
        return self._first.listed(JUMP)

    @property
    @locked
    def regions(self) -> Mapping[sympy.Eq, sympy.Basic]:
        """Each plain equation and condition, with where it holds: True if that is throughout."""
        return MappingProxyType(self._first.regions())

    @property
    @locked
    def first_integrals(self) -> list[sympy.Eq]:
        """In one variable: the momentum of each absent field, then Beltrami's if x is absent."""
        return list(self._first.first_integrals)

    def solve(self) -> ExactFields | Extremal:
        """Return the exact fields of a problem in one variable, as `minimise` takes them.

        Raises
        ------
        NoClosedFormError
            If the equations cannot be integrated.
        MechanismError
            If the conditions leave the solution open.
        """
        if is_first_order(self._formulation.problem):
            return Extremal(self._formulation, as_minimum=False)
        return ExactFields(self._formulation, False)

    @cached_property
    @locked
    @styled_page
    def derivation(self) -> Derivation:
        """The weak form, the integrations by parts, the equations and the conditions."""
        frame = replace(self._formulation.frame, problem=self._first.problem)
        return variation_page(self._first, frame)

    def _rows(self, notation: type[Text] | type[Latex], equals: str, joint: str) -> Iterator[str]:
        write = notation(ranks_of(self._first.problem))
        for equation, region in self.regions.items():
            where = "" if region is sympy.true else f"{joint}{write(region)}"
            yield f"{write(equation.lhs)} {equals} {write(equation.rhs)}{where}"

    def __repr__(self) -> str:
        return for_console("\n  ".join(["Variation:", *self._rows(Text, "=", "  where ")]))

    def _repr_latex_(self) -> str:
        rows = r" \\ ".join(self._rows(Latex, "&=", r", \quad "))
        return rf"$\displaystyle\begin{{aligned}} {rows} \end{{aligned}}$"


def formulation_varied(variation: Variation) -> Formulation:
    return variation._formulation
