"""Buckling loads and natural frequencies of structures, as eigenvalues of their energies."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy

from energymethods.algebra.parsing.values import Values
from energymethods.analysis.buckling_equation import BucklingEquation
from energymethods.analysis.functionals.eigenvalues import Eigenvalues
from energymethods.analysis.functionals.formulations import StructureFormulation
from energymethods.analysis.page_styles import in_style
from energymethods.errors import AssumptionError, EnergyMethodsError, NoClosedFormError, reworded
from energymethods.keywords import checks_keywords
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.state import Equations
from energymethods.mechanics.energy.eigen_energies import kinetic_energy, work_on_bowing
from energymethods.mechanics.energy.potential import PotentialFunctional
from energymethods.mechanics.stability.critical_loads import BucklingProblem
from energymethods.mechanics.stability.splitting import split_at_axial_loads
from energymethods.mechanics.stability.tangent_stiffness import TangentStiffness
from energymethods.mechanics.stability.uniform_beams import squared_frequency
from energymethods.mechanics.symbols import take_loads_as_declared
from energymethods.model.geometry.paths import Leg, legs_of
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.eigenproblems import (
    for_buckling,
    for_vibration,
    no_compression,
    no_mass,
    past_buckling,
)
from energymethods.model.variants.copies import unloaded
from energymethods.model.variants.values import given_values, with_numbers
from energymethods.pages.functionals.eigen import BUCKLING, PRELOADED, VIBRATION, Quotient
from energymethods.report.style import Style
from energymethods.variational.problem.problem import Problem
from energymethods.variational.ritz.eigenvalues import Pencil
from energymethods.variational.trial.admissible import warn_if_unable_to_converge
from energymethods.variational.trial.bases import Basis, Request, Terms, basis_with
from energymethods.variational.trial.minimum import tested_minimum

_MOST_COMPARED = 8  # members, for a page to state the exact value


class _Choice(NamedTuple):
    basis: Basis
    request: Request
    along: tuple[Leg, ...]


@checks_keywords
def buckling(
    structure: Structure,
    basis: Basis = "polynomial",
    terms: Terms | None = None,
    *,
    elements: int | None = None,
    values: Values | None = None,
    along: Sequence[str] | None = None,
    style: Style | None = None,
) -> Eigenvalues:
    """Estimate the factors on the loads at which a plane structure buckles, from above.

    Parameters
    ----------
    structure
        A plane structure of straight members. A load whose sign is open is taken as positive.
    basis, terms, elements, along
        As for `ritz`.
    values
        Numbers in place of some symbols.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If no shape that the trial functions can take buckles under the loads.

    Examples
    --------
    >>> import energymethods as em
    >>> column = em.templates.cantilever("L", EI="EI")
    >>> column.add_load("B", Fx="-P")
    >>> em.buckling(column, terms=1).values
    (3*EI/(L**2*P),)
    """
    return in_style(
        _estimated(
            for_buckling(structure), BUCKLING, basis, Request(terms, elements), values, along
        ),
        style,
        structure,
    )


@checks_keywords
def vibration(
    structure: Structure,
    basis: Basis = "polynomial",
    terms: Terms | None = None,
    *,
    elements: int | None = None,
    values: Values | None = None,
    along: Sequence[str] | None = None,
    preload: bool = False,
    style: Style | None = None,
) -> Eigenvalues:
    """Estimate the squared circular frequencies of a structure, from above.

    Parameters
    ----------
    structure
        A structure with masses. If it is free, its rigid motions are left out.
    basis, terms, elements, along
        As for `ritz`.
    values
        Numbers in place of some symbols.
    preload
        Let the axial forces of the loads stiffen or soften a plane structure. Otherwise the loads
        play no part.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If no mass can move, or the preload buckles the structure.

    Examples
    --------
    >>> import energymethods as em
    >>> em.vibration(em.templates.cantilever("L", EI="EI", mass="m"), terms=1).values
    (20*EI/(L**4*m),)
    """
    structure = for_vibration(structure, preload)
    kind = PRELOADED if preload else VIBRATION
    return in_style(
        _estimated(structure, kind, basis, Request(terms, elements), values, along),
        style,
        structure,
    )


def _estimated(
    structure: CheckedStructure,
    kind: Quotient,
    basis: Basis,
    request: Request,
    values: Values | None,
    along: Sequence[str] | None,
) -> Eigenvalues:
    numeric = with_numbers(structure, values)
    numbers = given_values(structure, values)
    numbers = {name: size for name, size in numbers.items() if name not in numeric.symbols}
    legs = () if along is None else legs_of(structure, along)
    return StructureEigenvalues(numeric, kind, _Choice(basis_with(basis, numbers), request, legs))


class StructureEigenvalues(Eigenvalues):
    def __init__(self, structure: CheckedStructure, quotient: Quotient, choice: _Choice) -> None:
        self._structure = structure
        self._quotient = quotient
        self._choice = choice
        self._formulation = formulation = StructureFormulation(
            unloaded(structure), along=choice.along, floating=True
        )
        formulation.page.structure = structure  # so that its sketch shows the loads
        problem, eigenvalue_terms = self._energies(formulation)
        self._lock = problem.field.lock
        self._frame = replace(formulation.frame, problem=problem)
        rigid_motions = formulation.page.assembly.floating_motions
        request = choice.request._replace(with_rigid_motions=bool(rigid_motions))
        self._pencil = Pencil(
            problem,
            {1: problem.terms_of(eigenvalue_terms)},
            choice.basis,
            request,
            may_float=bool(rigid_motions),
        )
        self._pencil.skip_motions(rigid_motions)
        if quotient == PRELOADED and not self._take_as_stable(self._below_buckling(problem)):
            raise past_buckling()
        if not self._pencil.find_roots(all_positive=quotient != BUCKLING):
            refusal = no_compression() if quotient == BUCKLING else no_mass()
            if rigid_motions:
                more = "Or increase `terms=`, because the rigid-body motions use up some of them."
                reworded(refusal, refusal.cause, f"{refusal.advice} {more}")
            raise refusal
        warn_if_unable_to_converge(problem, self._pencil.admissible.spaces)

    def _energies(self, formulation: StructureFormulation) -> tuple[Problem, sympy.Expr]:
        """Return the problem of the stored energy, and the terms that the eigenvalue multiplies."""
        problem = formulation.problem
        potential = formulation.energy
        assert isinstance(potential, PotentialFunctional)
        source = potential.field
        work = sympy.S.Zero
        eigenvalue_terms = sympy.S.Zero
        if self._quotient != BUCKLING:
            eigenvalue_terms = formulation.in_fields(kinetic_energy(potential))
        if self._quotient != VIBRATION:
            loaded = Assembly(self._structure)
            source = loaded.field
            work = formulation.in_fields(work_on_bowing(potential, loaded))
        if self._quotient == PRELOADED:
            plain = problem
            problem = plain.restated(plain.expression - work, plain.fields, plain.essential)
            problem.field.symbols = plain.field.symbols | problem.field.symbols
        for field in (potential.field, source):
            problem.take_as_length(*field.symbols.values())
            for fact in field.order.facts:
                problem.field.order.take_positive(problem.field(field.express(fact)))
        return problem, work if self._quotient == BUCKLING else eigenvalue_terms

    def _below_buckling(self, problem: Problem) -> tuple[sympy.Rel, ...]:
        """Refuse a preload past buckling, which a few trial functions may be too stiff to show."""
        assembly = Assembly(split_at_axial_loads(self._structure).structure)
        take_loads_as_declared(assembly.field)
        with suppress(NoClosedFormError, AssumptionError):
            stiffness = TangentStiffness(Equations(assembly).state(assembly.real_loads()))
            return tuple(BucklingProblem(stiffness).stable_range())
        minimum = tested_minimum(problem)
        if minimum.exists is False:
            raise past_buckling()
        return minimum.conditions

    def _in_numbers(self, numbers: Mapping[str, sympy.Expr]) -> Eigenvalues:
        choice = self._choice._replace(basis=basis_with(self._choice.basis, numbers))
        return StructureEigenvalues(with_numbers(self._structure, numbers), self._quotient, choice)

    def _exactly(self) -> sympy.Expr | None:
        if self._quotient == BUCKLING and len(self._structure.members) <= _MOST_COMPARED:
            with suppress(EnergyMethodsError):
                return BucklingEquation(self._structure, 1).values[0]
        return squared_frequency(self._structure) if self._quotient == VIBRATION else None
