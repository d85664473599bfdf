"""The methods of Ritz and Galerkin, for structures and for functionals."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cached_property

import sympy

from energymethods.algebra.names import name_of
from energymethods.algebra.parsing.values import Relations, inequalities
from energymethods.analysis.functionals.fields import ExactFields, Fields
from energymethods.analysis.functionals.formulations import Formulation
from energymethods.analysis.functionals.functional import Functional, formulation_of
from energymethods.analysis.functionals.nonlinear import NonlinearApproximation
from energymethods.analysis.functionals.variation import Variation, formulation_varied
from energymethods.analysis.functionals.weak_forms import WeakForm, formulation_weakened, with_more
from energymethods.analysis.page_styles import in_style, styled_page
from energymethods.errors import EnergyMethodsError, ModelError, ModelWarning, listing, warn
from energymethods.keywords import checks_keywords
from energymethods.model.structure.structure import Structure
from energymethods.pages.functionals.ritz import ritz_page
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import locked
from energymethods.variational.problem.inputs import (
    Essential,
    FieldList,
    checked_essential,
    checked_expression,
    checked_fields,
)
from energymethods.variational.ritz.linear import Reduced, ritz_working
from energymethods.variational.trial.admissible import basis_of, named_coefficients
from energymethods.variational.trial.assembly import CONSTANT, linear_value, without_constant
from energymethods.variational.trial.bases import Basis, Request, Terms, basis_with
from energymethods.variational.trial.minimum import warn_unless_minimum
from energymethods.variational.variation.variation import FirstVariation

_MOST_EXACT_FIELDS = 12


class Approximation(Fields):
    """The outcome of `ritz` or `galerkin`: ask it for a field, or a structure's question."""

    def __init__(
        self,
        formulation: Formulation,
        basis: Basis,
        request: Request,
        reduced: Reduced | None = None,
        by_weak_form: bool = False,
    ) -> None:
        problem = formulation.problem
        with problem.field.lock:
            if by_weak_form:
                problem = FirstVariation(problem).weak_problem()
            self._working = ritz_working(problem, basis, request, reduced)
            minimum = None if problem.tests else formulation.minimum
        super().__init__(formulation, self._working.fields)
        self._frame = replace(formulation.frame, problem=problem, minimum=minimum)
        self._choice = basis, request, reduced, by_weak_form
        if minimum is not None:
            warn_unless_minimum(minimum)

    def _found_for(self, formulation: Formulation) -> Fields:
        return Approximation(formulation, *self._choice)

    def _with_numbers(self, numbers: Mapping[str, sympy.Expr]) -> Fields:
        basis, request, reduced, by_weak_form = self._choice
        kept = set(map(name_of, reduced or ()))  # `reduced` knows a rigidity by its symbol
        numbers = {name: size for name, size in numbers.items() if name not in kept}
        formulation = self._formulation.with_values(numbers)
        return Approximation(
            formulation, basis_with(basis, numbers), request, reduced, by_weak_form
        )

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
    def equations(self) -> tuple[sympy.Eq, ...]:
        """One equation for each coefficient that the conditions leave free. The coefficients are
        named c_1, c_2 and so on.
        """
        admissible = self._working.admissible
        write, unknowns = named_coefficients(
            admissible, admissible.problem.namer(), self._frame.letters
        )
        free = [unknowns[column] for column in admissible.free]
        zero = admissible.field.zero
        return tuple(
            sympy.Eq(
                write(linear_value(without_constant(row), free, zero)).doit(),
                write(-row.get(CONSTANT, zero)),
                evaluate=False,
            )
            for row in self._working.equations
        )

    @cached_property
    @locked
    @styled_page
    def derivation(self) -> Derivation:
        """The trial functions, the equations for their coefficients, and the fields."""
        return ritz_page(self._working, self._frame, self._exactly)

    def _exactly(self, field: sympy.Expr) -> sympy.Expr | None:
        """Return the exact field, to draw beside this one."""
        with suppress(EnergyMethodsError):
            return self._exact and self._exact[field]
        return None

    @cached_property
    def _exact(self) -> ExactFields | None:
        problem = self._formulation.problem
        if problem.tests or len(problem.fields) > _MOST_EXACT_FIELDS:
            return None
        quiet = warnings.catch_warnings(action="ignore", category=ModelWarning)
        with quiet, suppress(EnergyMethodsError):
            return ExactFields(self._formulation, as_minimum=False)
        return None


@checks_keywords
def ritz(
    structure_or_functional: Structure | Functional | WeakForm,
    basis: Basis = "polynomial",
    terms: Terms | None = None,
    *,
    elements: int | None = None,
    multipliers: bool = False,
    reduced: Reduced | None = None,
    along: Sequence[str] | None = None,
    style: Style | None = None,
) -> Approximation | NonlinearApproximation:
    """Make a functional, or a structure's potential energy, stationary over some trial functions.

    Parameters
    ----------
    structure_or_functional
        A linear structure, a functional, or a weak form that has a functional. Of a functional
        that is not quadratic, the minimum is sought.
    basis
        A list of functions; or "polynomial", "sine", "linear" or "hermite", which are made
        admissible; or a mapping from fields or members to those.
    terms
        The number of admissible functions of each field along each variable: 3 by default.
    elements
        For "linear" and "hermite", the number of elements in place of `terms`.
    multipliers
        Impose the conditions that the functions miss by Lagrange's multipliers, and not on the
        coefficients.
    reduced
        `{"GAs": 1}` integrates what that rigidity multiplies at one Gauss point.
    along
        Members in one line, which share their functions. `x` runs from the start of the line.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If the functions are dependent or not admissible.
    MechanismError
        If some combination of the functions stores no energy.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_line_load("AB", qy="-q")
    >>> em.ritz(beam, basis="polynomial", terms=1)["uy(B)"]
    -L**4*q/(12*EI)
    """
    request = Request(terms, elements, not multipliers)
    subject = structure_or_functional
    if isinstance(subject, WeakForm):
        if subject.functional is None:
            raise ModelError(
                "This weak form has no functional, because its operator is not symmetric.",
                advice="Use `em.galerkin`, which does not need a functional.",
            )
        subject = subject.functional
    formulation = formulation_of(subject, along)
    if not all(map(formulation.problem.is_quadratic, formulation.problem.energies)):
        return in_style(
            NonlinearApproximation(formulation, copy(basis), request, reduced),
            style,
            structure_or_functional,
        )
    return in_style(
        Approximation(formulation, copy(basis), request, reduced), style, structure_or_functional
    )


@checks_keywords
def galerkin(
    weak_form: WeakForm | Variation | Functional | Structure | sympy.Expr | sympy.Eq,
    basis: Basis = "polynomial",
    terms: Terms | None = None,
    *,
    elements: int | None = None,
    fields: FieldList | None = None,
    tests: FieldList | None = None,
    essential: Essential | None = None,
    assume: Relations = (),
    style: Style | None = None,
) -> Approximation:
    """Make a weak form vanish with each trial function as its weight.

    Parameters
    ----------
    weak_form
        The outcome of `em.weak_form` or `em.vary`; or an expression, which needs no energy.
    basis, terms, elements
        As for `ritz`.
    fields, tests
        For an expression: its fields, and one weighting function for each.
    essential, assume
        As for a `Functional`. They are added to any that the weak form already has.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If the form is not linear in the fields and in the weighting functions.

    Examples
    --------
    >>> import energymethods as em
    >>> u, v = (sympy.Function(name)(em.x) for name in "uv")
    >>> form = sympy.Integral((u.diff(em.x) - u) * v, (em.x, 0, 1))
    >>> em.galerkin(form, terms=1, fields=[u], tests=[v], essential={u.subs(em.x, 0): 1})[u]
    3*x + 1
    """
    basis = copy(basis)
    request = Request(terms, elements)
    held = checked_essential(essential)
    assumed = inequalities(assume)
    if not isinstance(weak_form, sympy.Expr | sympy.Eq):
        formulation = _with_conditions(weak_form, held, assumed)
        _warn_of_other_fields(formulation, fields, tests)
        return in_style(
            Approximation(formulation, basis, request, None, not isinstance(weak_form, WeakForm)),
            style,
            weak_form,
        )
    unknown = [] if fields is None else checked_fields(fields)
    weights = [] if tests is None else checked_fields(tests, "tests")
    if not unknown or len(unknown) != len(weights):
        raise ModelError(
            "A weak form that is given as an expression needs its fields, and one "
            "weighting function for each.",
            advice="Give `fields=` and `tests=`.",
        )
    form = weak_form.lhs - weak_form.rhs if isinstance(weak_form, sympy.Eq) else weak_form
    formulation = Formulation(checked_expression(form), unknown, held, assumed, weights)
    return in_style(Approximation(formulation, basis, request), style, weak_form)


def _with_conditions(
    subject: WeakForm | Variation | Functional | Structure,
    essential: dict[sympy.Expr, sympy.Expr],
    assumptions: list[sympy.Rel],
) -> Formulation:
    """Return the problem of a weak form or a functional, with further conditions in it."""
    has_more = bool(essential or assumptions)
    if isinstance(subject, WeakForm):
        return formulation_weakened(
            with_more(subject, essential, assumptions) if has_more else subject
        )
    own = formulation_varied(subject) if isinstance(subject, Variation) else formulation_of(subject)
    if has_more and own.structure is not None:
        warn(
            "essential and assume have no effect for a structure, because its supports are "
            "its essential conditions.",
            advice="Use `add_support` and `assume` on the structure instead.",
        )
        return own
    return own.with_more(essential, assumptions) if has_more else own


def _warn_of_other_fields(
    formulation: Formulation, fields: FieldList | None, tests: FieldList | None
) -> None:
    problem = formulation.problem
    if fields is not None and set(checked_fields(fields)) != set(problem.fields):
        warn(
            "fields has no effect, because this problem already has the fields "
            f"{listing(problem.fields)}.",
            advice="Leave out `fields=`.",
        )
    if tests is not None and set(checked_fields(tests, "tests")) != set(problem.tests.values()):
        warn(
            "tests has no effect here, because each trial function is used as a weighting "
            "function.",
            advice="Leave out `tests=`.",
        )
