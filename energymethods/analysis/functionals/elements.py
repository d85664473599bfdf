"""The matrices of one finite element, in closed form."""

from dataclasses import dataclass, field

import sympy

from energymethods.analysis.functionals.functional import Functional, formulation_of
from energymethods.analysis.page_styles import digits_and_detail
from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords
from energymethods.pages.functionals.elements import element_page
from energymethods.pages.shared.styling import styled
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import Shown
from energymethods.variational.ritz.elements import element_working
from energymethods.variational.ritz.linear import Reduced
from energymethods.variational.trial.bases import Basis


@dataclass(frozen=True)
class ElementMatrices(Shown):
    """Rows and columns run field by field, and within a field in the order of its shapes."""

    stiffness: sympy.ImmutableMatrix
    load: sympy.ImmutableMatrix
    derivation: Derivation = field(repr=False)


@checks_keywords
def element_matrices(
    functional: Functional,
    shapes: Basis,
    reduced: Reduced | None = None,
    *,
    style: Style | None = None,
) -> ElementMatrices:
    """Return the matrices of the element that a functional's domain is.

    Parameters
    ----------
    functional
        A quadratic functional with no essential condition.
    shapes
        "linear", "hermite" (value and slope at each end), a list of functions, or a mapping from
        fields to those.
    reduced
        `{"GAs": 1}` integrates what that rigidity multiplies with one Gauss point.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If the functional has essential conditions, or the shapes are not smooth enough for it.

    Examples
    --------
    >>> import energymethods as em
    >>> u = sympy.Function("u")(em.x)
    >>> bar = em.Functional(em.energies.bar(u, EA="EA", q="q", over=(0, "L")), [u])
    >>> em.element_matrices(bar, "linear").load.T
    Matrix([[L*q/2, L*q/2]])
    """
    if not isinstance(functional, Functional) or functional.essential:
        raise ModelError(
            "An element must be a Functional that has no essential conditions.",
            advice="Build one without `essential=`, for example with `em.energies`.",
        )
    formulation = formulation_of(functional)
    with formulation.problem.field.lock:
        found = element_working(formulation.problem, shapes, reduced)
        page = styled(element_page(found, formulation.frame), digits_and_detail(style))
        return ElementMatrices(found.stiffness, found.load, page)
