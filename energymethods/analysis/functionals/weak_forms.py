"""The weak form of given differential equations."""

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType

import sympy

from energymethods.algebra.names import name_of
from energymethods.algebra.parsing.values import Relations, inequalities
from energymethods.analysis.functionals.formulations import Formulation
from energymethods.analysis.functionals.functional import Functional
from energymethods.analysis.page_styles import in_style, styled_page
from energymethods.energies.arguments import Ranges, integral_over, variables_of
from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords
from energymethods.pages.functionals import weak_forms as page
from energymethods.pages.functionals.frame import ranks_of
from energymethods.report.derivation import Derivation
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.notation.lettering import for_console
from energymethods.report.notation.text_notation import Text
from energymethods.report.style import Style
from energymethods.results import Result
from energymethods.variational.problem.inputs import (
    Equations,
    Essential,
    FieldList,
    checked_equations,
    checked_essential,
    checked_fields,
)
from energymethods.variational.variation.weak_forms import Domain, weakened


@checks_keywords
def weak_form(
    equations: Equations,
    fields: FieldList,
    *,
    over: Ranges,
    essential: Essential | None = None,
    natural: Essential | None = None,
    assume: Relations = (),
    style: Style | None = None,
) -> "WeakForm":
    """Weight some differential equations, and integrate them by parts.

    Parameters
    ----------
    equations, fields
        One equation for each field, in the same order. An expression is set to zero.
    over
        A range `(low, high)` for each variable.
    essential, natural
        Map values, and boundary expressions, to what they are. A boundary term that neither names
        is taken to vanish.
    assume
        Inequalities, as in `Structure.assume`.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If a natural condition matches no boundary term. The message names those that there are.

    Examples
    --------
    >>> import energymethods as em
    >>> u = sympy.Function("u")(em.x)
    >>> weak_form(u.diff(em.x, 2) + 1, u, over=(0, 1), essential={u.subs(em.x, 0): 0})
    Weak form: ∫[0..1] u'*v' dx = ∫[0..1] v dx
    """
    unknown = checked_fields(fields)
    given = checked_equations(equations, "equations")
    variables_of(unknown, None)
    if len(given) != len(unknown):
        raise ModelError(
            "A weak form needs exactly one equation for each field.",
            advice="List the equations in the same order as the fields.",
        )
    limits = integral_over(sympy.S.One, unknown[0], over).limits
    held = checked_essential(essential)
    loaded = checked_essential(natural)
    return in_style(
        WeakForm(given, unknown, limits, held, loaded, inequalities(assume)), style, equations
    )


class WeakForm(Result):
    """`em.galerkin` takes it. `functional` is None if its operator is not symmetric."""

    def __init__(
        self,
        equations: list[sympy.Eq],
        fields: list[sympy.Expr],
        limits: tuple[sympy.Tuple, ...],
        essential: dict[sympy.Expr, sympy.Expr],
        natural: dict[sympy.Expr, sympy.Expr],
        assumptions: list[sympy.Rel],
    ) -> None:
        parts = (
            *limits,
            *essential.values(),
            *natural.values(),
            *essential,
            *natural,
            *equations,
            *fields,
        )
        symbols = {name_of(s): s for part in parts for s in part.free_symbols}
        functions = {f.name for part in parts for f in part.atoms(sympy.core.function.AppliedUndef)}

        def alike(part: sympy.Basic) -> sympy.Expr:
            return part.xreplace(
                {s: symbols.get(name_of(s), s) for s in part.atoms(sympy.Symbol) if not s.is_Dummy}
            )

        domain = Domain(fields, [tuple(alike(limit)) for limit in limits], {*symbols, *functions})
        self._equations = equations
        residuals = [alike(each.lhs - each.rhs) for each in equations]
        loads = {alike(key): alike(value) for key, value in natural.items()}
        held = {alike(key): alike(value) for key, value in essential.items()}
        self._found = found = weakened(domain, residuals, held, loads)
        left, right = (sympy.Add(*side) for side in page.sides_of(found))
        self.weak_form = sympy.Eq(left, right, evaluate=False)
        self.natural_conditions = page.natural_conditions(found)
        on_boundary = [
            jet for each in found.naturals for jet in domain.jets.of(each.factor).values()
        ]
        self._formulation = Formulation(
            left - right,
            fields,
            essential,
            assumptions,
            domain.tests,
            (),
            [jet for jet in on_boundary if not any(jet.orders)],
        )
        self.functional: Functional | None = None
        if found.energy is not None:
            self.functional = Functional(
                sympy.Add(*page.energy_of(found)), fields, essential, assumptions
            )

    @property
    def tests(self) -> Mapping[sympy.Expr, sympy.Expr]:
        """The weighting function of each field, as it stands in `weak_form`."""
        return MappingProxyType(self._formulation.problem.tests)

    @cached_property
    @styled_page
    def derivation(self) -> Derivation:
        """The weighted residual, the integrations by parts, the boundary, and the functional."""
        return page.weak_form_page(self._found, self._equations, self._formulation.frame)

    def _shown(self, notation: type[Text] | type[Latex]) -> str:
        return " = ".join(map(notation(ranks_of(self._formulation.problem)), self.weak_form.args))

    def __repr__(self) -> str:
        return for_console(f"Weak form: {self._shown(Text)}")

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._shown(Latex)}$"


def formulation_weakened(form: WeakForm) -> Formulation:
    return form._formulation


def with_more(
    form: WeakForm, essential: dict[sympy.Expr, sympy.Expr], assumptions: list[sympy.Rel]
) -> WeakForm:
    """Return the weak form of the same equations, with further conditions and assumptions."""
    equations, fields, limits, held, natural, assumed = form._recipe.args
    return WeakForm(equations, fields, limits, held | essential, natural, assumed + assumptions)
