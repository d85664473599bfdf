"""The general term of a sine series."""

from dataclasses import dataclass, field, replace

import sympy

from energymethods.analysis.functionals.functional import Functional, formulation_of
from energymethods.analysis.page_styles import digits_and_detail
from energymethods.keywords import checks_keywords
from energymethods.model.structure.structure import Structure
from energymethods.pages.functionals.series import series_page
from energymethods.pages.shared.styling import styled
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import Shown
from energymethods.variational.ritz.series import general_term
from energymethods.variational.trial.minimum import warn_unless_minimum


@dataclass(frozen=True)
class SineSeries(Shown):
    """The field is the sum of `coefficient * shape` as each of `indices` runs from 1 upwards."""

    field: sympy.Expr
    indices: tuple[sympy.Symbol, ...]
    shape: sympy.Expr
    coefficient: sympy.Expr
    derivation: Derivation = field(repr=False)

    @property
    def sum(self) -> sympy.Sum:
        return sympy.Sum(self.coefficient * self.shape, *((n, 1, sympy.oo) for n in self.indices))


@checks_keywords
def sine_series(
    structure_or_functional: Structure | Functional, *, style: Style | None = None
) -> SineSeries:
    """Return the general term of the Ritz solution in sines, where they are orthogonal in energy.

    Parameters
    ----------
    structure_or_functional
        A linear structure or a quadratic functional, with one field that is loaded.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If no series of sines can take every admissible shape and is orthogonal in the energy.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.simple_beam("L", EI="EI")
    >>> beam.add_load("AB", Fy="P", at="L/2")
    >>> em.sine_series(beam).coefficient
    2*L**3*P*sin(pi*n/2)/(pi**4*EI*n**4)
    """
    formulation = formulation_of(structure_or_functional)
    with formulation.problem.field.lock:
        term = general_term(formulation.problem)
        page = series_page(term, replace(formulation.frame, minimum=formulation.minimum))
    warn_unless_minimum(formulation.minimum)
    page = styled(page, digits_and_detail(style, structure_or_functional))
    return SineSeries(term.field, term.indices, term.shape, term.coefficient, page)
