"""A functional: an expression in some fields, and the conditions that they must meet."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType

import sympy

from energymethods.algebra.parsing.values import Relations, inequalities
from energymethods.analysis.functionals.extremals import Extremal
from energymethods.analysis.functionals.fields import ExactFields
from energymethods.analysis.functionals.formulations import Formulation, StructureFormulation
from energymethods.analysis.page_styles import in_style
from energymethods.errors import ModelError, NoClosedFormError, warn
from energymethods.keywords import checks_keywords, methods_check_keywords
from energymethods.model.geometry.paths import legs_of
from energymethods.model.questions.question import QuestionLike
from energymethods.model.questions.reading import question_list, resolve
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_for_superposition
from energymethods.pages.functionals.frame import ranks_of
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.notation.lettering import for_console
from energymethods.report.notation.text_notation import Text
from energymethods.report.style import Style
from energymethods.variational.extremals.families import is_first_order
from energymethods.variational.problem.inputs import (
    Equations,
    Essential,
    FieldList,
    checked_equations,
    checked_essential,
    checked_expression,
    checked_fields,
)
from energymethods.variational.problem.singular_ends import singular_ends
from energymethods.variational.trial.minimum import NO_MINIMUM, warn_unless_minimum


@methods_check_keywords
class Functional:
    """A sum of integrals and point terms in some fields, to look at, vary or minimise.

    Parameters
    ----------
    expression
        A sum of definite integrals and of terms at points.
    fields
        SymPy functions of one, two or three variables, or plain symbols.
    essential
        Maps values of the fields, at points or on faces, to what they are held at. A key may be
        any linear combination.
    assume
        Inequalities, as in `Structure.assume`.
    constraints
        Linear equations that the fields meet all over their domain, such as equilibrium.

    Raises
    ------
    ModelError
        If a term is no definite integral, or a condition is not linear in the fields.

    Examples
    --------
    >>> import energymethods as em
    >>> L, EA, F = em.symbols("L EA F")
    >>> u = sympy.Function("u")(em.x)
    >>> energy = em.Functional(
    ...     sympy.Integral(EA * u.diff(em.x) ** 2 / 2, (em.x, 0, L)) - F * u.subs(em.x, L),
    ...     fields=[u],
    ...     essential={u.subs(em.x, 0): 0},
    ... )
    >>> energy.minimise()[u]
    F*x/EA
    """

    def __init__(
        self,
        expression: sympy.Expr,
        fields: FieldList,
        essential: Essential | None = None,
        assume: Relations = (),
        constraints: Equations = (),
    ) -> None:
        self._formulation = Formulation(
            checked_expression(expression),
            checked_fields(fields),
            checked_essential(essential),
            inequalities(assume),
            constraints=checked_equations(constraints, "constraints"),
        )

    @property
    def expression(self) -> sympy.Expr:
        return self._formulation.problem.expression

    @property
    def fields(self) -> tuple[sympy.Expr, ...]:
        return self._formulation.problem.fields

    @property
    def essential(self) -> Mapping[sympy.Expr, sympy.Expr]:
        return MappingProxyType(self._formulation.problem.essential)

    def minimise(self, *, style: Style | None = None) -> ExactFields | Extremal:
        """Return the exact fields of a problem in one variable, if they give a minimum.

        It must be linear; or of first order, with a first integral.

        Parameters
        ----------
        style
            The digits and the detail of the derivation.

        Raises
        ------
        ModelError
            For a saddle, which `em.vary(functional).solve()` gives.
        NoClosedFormError
            If the equations cannot be integrated.
        """
        formulation = self._formulation
        with formulation.problem.field.lock:
            if is_first_order(formulation.problem):
                return in_style(Extremal(formulation, as_minimum=True), style)
            if formulation.minimum.exists is False:
                raise ModelError(
                    NO_MINIMUM, advice="To find its stationary point, use `em.vary(...).solve()`."
                )
            found = ExactFields(formulation, True)
            if singular_ends(formulation.problem) and not _has_finite_energy(found):
                warn(
                    "These fields satisfy the equations, but their energy is infinite, so "
                    "they are not a minimum."
                )
        warn_unless_minimum(formulation.minimum)
        return in_style(found, style)

    def _shown(self, notation: type[Latex] | type[Text], joint: str) -> str:
        problem = self._formulation.problem
        write = notation(ranks_of(problem))
        name = problem.namer()(self._formulation.frame.name)
        rows = [(name, problem.written()), *(each.args for each in problem.equation_list())]
        return joint.join(f"{write(left)} = {write(right)}" for left, right in rows)

    def latex(self) -> str:
        """Return the functional and its essential conditions, as LaTeX mathematics."""
        return self._shown(Latex, r", \quad ")

    def __repr__(self) -> str:
        return for_console(self._shown(Text, "\n  with "))

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"


def _has_finite_energy(fields: ExactFields) -> bool:
    try:
        return bool(fields.energy.is_finite is not False)
    except NoClosedFormError:
        return True
    except ModelError:
        return False


class StructureEnergy(Functional):
    """A `Functional` that knows its structure, so that its results take questions."""

    def __init__(self, formulation: StructureFormulation) -> None:
        self._formulation = formulation


@checks_keywords
def potential_energy(structure: Structure) -> StructureEnergy:
    """Return the strain energy less the work of the loads, in displacement functions.

    On each member, `u` runs along it and `v` along its local y. Supports and joints are the
    essential conditions.

    Parameters
    ----------
    structure
        A linear structure.

    Raises
    ------
    ModelError
        If a part has a nonlinear law.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_load("B", Fy="-P")
    >>> em.potential_energy(beam)
    Pi = ∫[0..L] EI*(v_AB'')^2/2 dx + P*v_AB(L)
      with v_AB(0) = 0
      with v_AB'(0) = 0
    """
    return StructureEnergy(
        StructureFormulation(checked_for_superposition(structure, "a quadratic functional"))
    )


@checks_keywords
def complementary_energy(
    structure: Structure, redundants: QuestionLike | Iterable[QuestionLike] | None = None
) -> StructureEnergy:
    """Return the complementary energy of forces in equilibrium, in the redundants.

    On a foundation, the part of a member's axial force or moment that is not due to its loads is
    an unknown function, `n` or `m`.

    Parameters
    ----------
    structure
        A linear structure.
    redundants
        Reactions and internal forces to release. Any that are still lacking are chosen.

    Raises
    ------
    MechanismError
        If the redundants leave a mechanism.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_support("B", "roller")
    >>> beam.add_line_load("AB", qy="-q")
    >>> em.complementary_energy(beam, "Fy(B)").minimise()["X"]
    3*L*q/8
    """
    structure = checked_for_superposition(structure, "a quadratic functional")
    listed = [] if redundants is None else question_list(redundants, "redundants")
    chosen = [resolve(structure, each) for each in listed]
    return StructureEnergy(StructureFormulation(structure, chosen))


def formulation_of(
    subject: Structure | Functional, along: Sequence[str] | None = None
) -> Formulation:
    """Take a structure to mean its potential energy."""
    if not isinstance(subject, Structure | Functional):
        raise ModelError(
            f"This {type(subject).__name__} is neither a Structure nor a Functional.",
            advice="Give an `em.Structure` or an `em.Functional`.",
        )
    if along is not None:
        if not isinstance(subject, Structure):
            raise ModelError(
                "along lists the members of a structure, but a Functional was given.",
                advice="Leave out `along=`.",
            )
        structure = checked_for_superposition(subject, "a quadratic functional")
        return StructureFormulation(structure, along=legs_of(structure, along))
    return (potential_energy(subject) if isinstance(subject, Structure) else subject)._formulation
