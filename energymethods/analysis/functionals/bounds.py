"""Upper and lower bounds on the strain energy, from the Ritz method on both energies."""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import sympy

from energymethods.analysis.functionals.approximations import Approximation
from energymethods.analysis.functionals.fields import source_of
from energymethods.analysis.functionals.formulations import Formulation, StructureFormulation
from energymethods.analysis.functionals.functional import Functional, formulation_of
from energymethods.analysis.page_styles import digits_and_detail, in_style
from energymethods.errors import ModelError, TooFewFunctions
from energymethods.keywords import checks_keywords
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_for_superposition
from energymethods.model.variants.copies import has_free_strains
from energymethods.pages.functionals.bounds import bounds_page
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import Shown
from energymethods.variational.problem.stored_energy import (
    has_constant_terms,
    has_loads,
    is_displaced,
    is_sum_of_squares,
)
from energymethods.variational.trial.bases import Basis, Request, Terms


@dataclass(frozen=True, repr=False)
class Bounds(Shown):
    """`lower <= U <= upper` for the exact strain energy U.

    `error` is the energy of the difference between the forces of the two approximations. By the
    theorem of Prager and Synge it is the sum of the energies of their two errors, and the gap.
    """

    lower: sympy.Expr
    upper: sympy.Expr
    error: sympy.Expr
    displacements: Approximation
    forces: Approximation

    def __repr__(self) -> str:
        return f"Bounds: {self.lower} <= strain energy <= {self.upper}; gap {self.error}"

    @cached_property
    def derivation(self) -> Derivation:
        """Both approximations, and then the bounds."""
        found = self.lower, self.upper, self.error
        name = source_of(self.displacements).problem.namer()
        pages = self.displacements.derivation, self.forces.derivation
        return bounds_page(
            *pages, found, name, is_displaced=self.upper == self.displacements.energy
        )


@checks_keywords
def bounds(
    structure: Structure | Functional,
    basis: Basis = "polynomial",
    terms: Terms | None = None,
    *,
    elements: int | None = None,
    complementary: Functional | None = None,
    style: Style | None = None,
) -> Bounds:
    """Bound the strain energy by Ritz on both energies. No exact solution is needed.

    Parameters
    ----------
    structure
        A linear structure, or a potential energy: under loads, or else under what is prescribed.
    basis, terms, elements
        As for `ritz`. A mapping may hold the fields of both energies.
    complementary
        With a potential energy, the complementary energy of the same problem.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        Under both loads and a temperature, a misfit or a settlement.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_line_load("AB", qy="-q")
    >>> em.bounds(beam, terms=1)
    Bounds: L**5*q**2/(72*EI) <= strain energy <= L**5*q**2/(40*EI); gap L**5*q**2/(90*EI)
    """
    request = Request(terms, elements)
    if isinstance(structure, Functional) != isinstance(complementary, Functional):
        raise ModelError(
            "Bounds need either a structure, or a potential energy functional together "
            "with its complementary energy.",
            advice="Give a structure alone, or give a Functional and `complementary=`.",
        )
    if isinstance(structure, Functional) and complementary is not None:
        potential = formulation_of(structure)
        given = formulation_of(complementary)
        is_loaded, is_moved = _actions_in(potential)
        dual = copy(given)
        dual.frame = replace(given.frame, name="Pistar", letters=("b", "d"))
    else:
        assert not isinstance(structure, Functional)
        structure = checked_for_superposition(structure, "a bound on the energy")
        is_loaded, is_moved = _actions_on(structure)
        potential = StructureFormulation(structure)
        dual = StructureFormulation(structure, (), ("b", "d"))
    if is_loaded and is_moved:
        raise ModelError(
            "When loads act together with temperature, misfit or settlement, the two "
            "energies do not bound the strain energy.",
            advice="Apply each kind of action alone, or use `em.ritz` on each energy.",
        )
    displacements = Approximation(potential, _own_basis(basis, potential, dual), request)
    forces = _in_equilibrium(dual, _own_basis(basis, dual, potential), request)
    field = potential.problem.field
    field.symbols = dual.problem.field.symbols | field.symbols
    lower = -field(displacements.energy)
    upper = field(forces.energy)
    if is_moved:
        lower, upper = -upper, -lower
    if field.order.sign(upper - lower) == -1:
        raise ModelError(
            "The lower bound is above the upper bound, so these two functionals are not "
            "the energies of the same problem.",
            advice="Check the constraints and the signs of the complementary energy.",
        )
    if field.order.sign(upper) == -1:
        raise ModelError(
            "The upper bound is negative, but a strain energy cannot be.",
            advice="Write an initial strain e0 inside the square, as in EA*(u' - e0)^2/2, and "
            "check the signs of the loads.",
        )
    low, high, gap = map(field.express, (lower, upper, upper - lower))
    style = digits_and_detail(style, structure)
    return Bounds(low, high, gap, in_style(displacements, style), in_style(forces, style))


def _actions_on(structure: CheckedStructure) -> tuple[bool, bool]:
    """Tell whether a structure has loads, and whether it has strains or movements prescribed."""
    return bool(structure.loads or structure.line_loads), has_free_strains(structure)


def _actions_in(potential: Formulation) -> tuple[bool, bool]:
    """Tell the same of a potential energy."""
    if potential.structure is not None:
        return _actions_on(potential.structure)
    problem = potential.problem
    if not has_constant_terms(problem):
        return has_loads(problem), is_displaced(problem)
    return not is_sum_of_squares(problem), True


def _own_basis(basis: Basis, own: Formulation, other: Formulation) -> Basis:
    """Leave out of a mapping what is only for the other energy's fields."""
    if own.structure or not isinstance(basis, Mapping):
        return copy(basis)
    theirs = {key for field in other.problem.fields for key in (field, field.name)}
    return {key: functions for key, functions in basis.items() if key not in theirs} or "polynomial"


def _in_equilibrium(dual: Formulation, basis: Basis, request: Request) -> Approximation:
    """A family gets up to four more terms, where fewer cannot meet the constraints."""
    if dual.problem.constraints and isinstance(basis, str) and isinstance(request.terms, int):
        for terms in range(request.terms, request.terms + 4):
            with suppress(TooFewFunctions):
                return Approximation(dual, basis, request._replace(terms=terms))
        request = request._replace(terms=request.terms + 4)
    return Approximation(dual, basis, request)
