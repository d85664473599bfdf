"""The eigenvalues of a quadratic functional, by Rayleigh and Ritz."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import sympy

from energymethods.algebra.names import name_of
from energymethods.algebra.numeric.evaluator import as_decimal
from energymethods.algebra.parsing.values import Values
from energymethods.algebra.solvers.positive_roots import PositiveRoot
from energymethods.algebra.units.given import read_values
from energymethods.analysis.functionals.fields import Fields
from energymethods.analysis.functionals.formulations import Formulation, Key
from energymethods.analysis.functionals.functional import Functional, formulation_of
from energymethods.analysis.page_styles import in_style, styled_page
from energymethods.errors import ModelError, excerpt, listing, warn
from energymethods.keywords import checks_keywords
from energymethods.model.questions.question import DISPLACEMENT
from energymethods.pages.functionals.eigen import Quotient, eigen_page, quotient_for
from energymethods.pages.functionals.frame import Frame
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import Result, locked
from energymethods.variational.ritz.eigenvalues import Pencil
from energymethods.variational.ritz.parameters import split_by
from energymethods.variational.trial.admissible import (
    idle_motions,
    warn_if_unable_to_converge,
    warn_of_hidden_motion,
)
from energymethods.variational.trial.bases import Basis, Request, Terms, basis_with
from energymethods.variational.trial.minimum import multiplier_fields


@checks_keywords
def eigenvalues(
    functional: Functional,
    parameter: sympy.Symbol | str,
    basis: Basis = "polynomial",
    terms: Terms | None = None,
    *,
    elements: int | None = None,
    values: Values | None = None,
    style: Style | None = None,
) -> "Eigenvalues":
    """Estimate the positive values of a parameter at which a functional has a mode, lowest first.

    Parameters
    ----------
    functional
        A quadratic one. Its loads and its prescribed values play no part.
    parameter
        A symbol that enters linearly or squared, such as a load or a frequency.
    basis, terms, elements
        As for `ritz`.
    values
        Numbers in place of some of the other symbols.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If the energy without the parameter is indefinite, or no value is positive.

    Examples
    --------
    >>> import energymethods as em
    >>> L, EI, P = em.symbols("L EI P")
    >>> w = sympy.Function("w")(em.x)
    >>> energy = sympy.Integral(EI * w.diff(em.x, 2) ** 2 - P * w.diff(em.x) ** 2, (em.x, 0, L))
    >>> strut = em.Functional(energy / 2, [w], {w.subs(em.x, 0): 0, w.subs(em.x, L): 0})
    >>> em.eigenvalues(strut, P, basis="sine", terms=2).values
    (pi**2*EI/L**2, 4*pi**2*EI/L**2)
    """
    if not isinstance(functional, Functional) or formulation_of(functional).structure:
        raise ModelError(
            "em.eigenvalues takes a Functional that you have written yourself.",
            advice="For a structure, use `em.buckling` or `em.vibration`.",
        )
    if not isinstance(parameter, sympy.Symbol | str):
        raise ModelError(
            f"The parameter {excerpt(parameter)} is not a symbol.",
            advice="Give a symbol, or its name.",
        )
    numbers = read_values(values).numbers
    if name_of(parameter) in numbers:
        raise ModelError(
            f"values: {parameter} is the eigenvalue, so it cannot be given a number.",
            advice="Leave it out of `values=`.",
        )
    formulation = formulation_of(functional).with_values(numbers)
    request = Request(terms, elements)
    return in_style(
        FunctionalEigenvalues(formulation, name_of(parameter), basis_with(basis, numbers), request),
        style,
        functional,
    )


class Eigenvalues(Result):
    """Estimates of buckling loads, squared frequencies or other eigenvalues.

    `values` lists them, lowest first. `modes` answer questions, and `em.plot` draws them.
    `is_upper_bound` tells whether the n-th value is an upper bound on the n-th exact value. `range`
    is the condition on the symbols for the energy to be positive.
    """

    is_upper_bound = True
    range: sympy.Basic = sympy.true
    _formulation: Formulation
    _frame: Frame
    _pencil: Pencil
    _quotient: Quotient

    def _in_numbers(self, numbers: Mapping[str, sympy.Expr]) -> "Eigenvalues":
        raise NotImplementedError

    def _exactly(self) -> sympy.Expr | None:
        """Return the exact lowest value, if it can be found at little cost."""
        return None

    def _take_as_stable(self, conditions: tuple[sympy.Rel, ...]) -> bool:
        """Take the energy to be positive from now on. Return False if it is known not to be."""
        order = self._pencil.problem.field.order
        found = []
        for pivot in self._pencil.pivots(0):
            sign = -1 if pivot is None else order.sign(pivot)
            if sign == -1:
                return False
            if sign is None and pivot is not None:
                found.append(order.relation(pivot))
                order.take_positive(pivot)
        self.range = sympy.And(*(conditions or found))
        return True

    @property
    @locked
    def values(self) -> tuple[sympy.Expr, ...]:
        """The positive eigenvalues of the trial functions."""
        return self._pencil.values

    @cached_property
    @locked
    def modes(self) -> tuple["Mode", ...]:
        """One shape for each value. Ask it for a field, or for a structure's displacement."""
        return tuple(Mode(self, number) for number in range(len(self.values)))

    @cached_property
    @locked
    @styled_page
    def derivation(self) -> Derivation:
        """The energies, the determinant and its roots."""
        words = self._quotient._replace(is_bound=self.is_upper_bound)
        return eigen_page(self._pencil, words, self._frame, self.range, self._exactly())

    def __repr__(self) -> str:
        kind = "Upper bounds on" if self.is_upper_bound else "Estimates (not bounds) of"
        where = "" if self.range is sympy.true else f", while {excerpt(self.range, 200)}"
        rows = map(_in_brief, self.values[:8])
        return "\n  ".join([f"{kind} the {self._quotient.values}{where}:", *rows])


class FunctionalEigenvalues(Eigenvalues):
    def __init__(self, formulation: Formulation, name: str, basis: Basis, request: Request) -> None:
        self._formulation = formulation
        self._choice = (name, basis, request)
        with formulation.problem.field.lock:
            problem, below, minimum = split_by(formulation.problem, name)
        self._lock = problem.field.lock
        self._frame = replace(formulation.frame, problem=problem)
        self._quotient = quotient_for(problem.field.symbols[name])
        self._pencil = pencil = Pencil(problem, below, basis, request, may_float=True)
        multipliers = multiplier_fields(problem)
        if not (multipliers or self._take_as_stable(minimum.conditions)):
            raise ModelError(
                f"With {name} = 0 the functional is negative for some of these trial "
                "functions, so the system is already unstable.",
                advice="Check the signs of the terms, or reduce the other loads.",
            )
        if pencil.zeros - pencil.absent == len(pencil.rows):
            raise ModelError(
                "None of these trial functions stores any energy.",
                advice="Increase `terms=`, or add functions to the basis.",
            )
        if not pencil.find_roots(all_positive=self._has_no_negative_roots()):
            raise ModelError(
                f"There is no positive eigenvalue, because {name} only stiffens these "
                "trial functions.",
                advice=f"Check the sign of the term that {name} multiplies, or increase `terms=`.",
            )
        self.is_upper_bound = not any(field.args for field in multipliers)
        self._warn(name, minimum.exists is None and not minimum.conditions and not multipliers)

    def _has_no_negative_roots(self) -> bool:
        pencil = self._pencil
        order = pencil.problem.field.order
        is_definite = {
            power: all(p is not None and order.sign(p) in (0, 1) for p in pencil.pivots(power))
            for power in pencil.parameter_terms
        }
        if len(is_definite) > 1 and not is_definite[2]:
            raise ModelError(
                "The parameter appears both linearly and squared, and the squared term "
                "does not always reduce the energy, so the eigenvalues need not be real.",
                advice="Check the sign of the squared term.",
            )
        return is_definite == {1: True} and not multiplier_fields(pencil.problem)

    def _warn(self, name: str, is_in_doubt: bool) -> None:
        pencil = self._pencil
        problem = self._pencil.problem
        warn_if_unable_to_converge(problem, pencil.admissible.spaces)
        if idle_motions(problem, pencil.admissible) > pencil.zeros:
            self.is_upper_bound = False
            warn_of_hidden_motion(problem)
        jets = (
            j
            for terms in pencil.parameter_terms.values()
            for t in terms
            for j in problem.jets.of(t.density).values()
        )
        if pencil.zeros > pencil.absent and all(
            any(jet.orders) for jet in jets
        ):  # so it is no mass
            warn(
                f"{listing(problem.fields)} can change without storing energy, so the "
                f"system buckles at {name} = 0. That value is left out.",
                advice="Add an essential condition that prevents this motion.",
            )
        if is_in_doubt and self.range is not sympy.true:
            warn(f"These are the eigenvalues of a stable state only if {excerpt(self.range, 200)}.")

    def _in_numbers(self, numbers: Mapping[str, sympy.Expr]) -> Eigenvalues:
        name, basis, request = self._choice
        others = {key: value for key, value in numbers.items() if key != name}
        return FunctionalEigenvalues(
            self._formulation.with_values(others), name, basis_with(basis, others), request
        )


class Mode(Fields):
    """The shape that goes with an eigenvalue, to an arbitrary scale."""

    def __init__(self, eigenvalues: Eigenvalues, number: int) -> None:
        super().__init__(eigenvalues._formulation, eigenvalues._pencil.mode(number))

    def _with_numbers(self, numbers: Mapping[str, sympy.Expr]) -> Fields:
        """A mode has no scale of its own, so it is not found again. The numbers are checked."""
        self._formulation.with_values(numbers)
        return self

    def __getitem__(self, key: Key) -> sympy.Expr:
        question = self._formulation.question(key)
        if question is not None and question.kind != DISPLACEMENT:
            raise ModelError(
                f"{question}: A mode is only a shape, and has no forces.",
                advice="Ask it for a displacement.",
            )
        return super().__getitem__(key)


def subject_of(eigenvalues: Eigenvalues) -> tuple[Frame, Quotient]:
    return eigenvalues._frame, eigenvalues._quotient


def in_numbers(eigenvalues: Eigenvalues, numbers: Mapping[str, sympy.Expr]) -> Eigenvalues:
    """Repeat an analysis with numbers for the symbols, so that its modes have an order."""
    return eigenvalues._in_numbers(numbers)


def _in_brief(value: sympy.Expr) -> str:
    _, rest = value.as_independent(*value.free_symbols, as_Add=False)
    if value.is_Atom or rest.has(PositiveRoot, sympy.Add):
        return excerpt(value, 150)
    decimal = as_decimal(value, 6)
    if value.has(sympy.CRootOf, PositiveRoot):
        return str(decimal)
    return str(value) if value.count_ops() < 12 else f"{excerpt(value, 150)} = {decimal}"
