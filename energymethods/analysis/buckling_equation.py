"""The exact equation of the loads at which a plane structure buckles."""

from functools import cached_property

import sympy

from energymethods.algebra.parsing.values import Values, whole_number
from energymethods.algebra.signs.order import Undecided
from energymethods.analysis.page_styles import in_style, styled_page
from energymethods.errors import AssumptionError, excerpt
from energymethods.keywords import checks_keywords
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.state import Equations
from energymethods.mechanics.questions.task import unknowns_for
from energymethods.mechanics.stability.critical_loads import VARIABLE, BucklingProblem
from energymethods.mechanics.stability.splitting import split_at_axial_loads
from energymethods.mechanics.stability.tangent_stiffness import TangentStiffness
from energymethods.mechanics.symbols import take_loads_as_declared
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.eigenproblems import for_buckling, no_compression
from energymethods.model.variants.values import with_numbers
from energymethods.pages.analyses.buckling_equation import buckling_page, written_equation
from energymethods.pages.shared.page import Page
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import Result, locked


@checks_keywords
def buckling_equation(
    structure: Structure,
    values: Values | None = None,
    count: int = 1,
    *,
    style: Style | None = None,
) -> "BucklingEquation":
    """Find the exact equation of the loads at which a plane structure buckles, and its roots.

    Parameters
    ----------
    structure
        Each member that bends must be prismatic, if it has an axial force, and that may
        change only at point loads. A load whose sign is open is taken as positive.
    values
        Numbers in place of some symbols.
    count
        How many of the lowest roots. None is skipped, and a repeated one is listed as often.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    NoClosedFormError
        If a member is tapered, rests on a foundation, or has an axial force that varies.
    ModelError
        If the loads cannot buckle it.

    Examples
    --------
    >>> import energymethods as em
    >>> column = em.templates.cantilever("L", EI="EI")
    >>> column.add_support("B", "roller")
    >>> column.add_load("B", Fx="-P")
    >>> found = em.buckling_equation(column)
    >>> found.equation, found.values[0].evalf(6)
    (Eq(tan(phi), phi), 20.1907*EI/(L**2*P))
    """
    structure = with_numbers(for_buckling(structure), values)
    return in_style(
        BucklingEquation(structure, whole_number(count, "count", most=100)), style, structure
    )


class BucklingEquation(Result):
    """The exact buckling equation, and its roots.

    `equation` is written in `variable`, which is kL of one member. If no member bends, `variable`
    is the factor on the loads.
    """

    def __init__(self, structure: CheckedStructure, count: int) -> None:
        structure = split_at_axial_loads(structure).structure
        assembly = Assembly(structure)
        self._count = count
        self._lock = assembly.field.lock
        self._page = Page(structure, assembly, unknowns_for(assembly))
        assembly.field.order.positive.update(assembly.field.loads)
        take_loads_as_declared(assembly.field)
        try:
            stiffness = TangentStiffness(Equations(assembly).state(assembly.real_loads()))
            for name in stiffness.bowing:
                assembly.field.order.require_sign(stiffness.forces[name])
        except Undecided as error:
            raise AssumptionError(
                f"The signs of the axial forces are not known. {error.cause}", advice=error.advice
            ) from None
        self._critical = BucklingProblem(stiffness)
        if not self._critical.can_buckle:
            raise no_compression()
        names = ("lambda", "mu") if self._critical.reference is None else ("phi", "beta")
        self.variable = self._page.write.symbols[VARIABLE] = sympy.Symbol(
            self._page.name(*names).name, positive=True
        )

    @cached_property
    @locked
    def equation(self) -> sympy.Eq:
        """The equation that holds at every buckling load."""
        return written_equation(self._page, self._critical)

    @property
    @locked
    def factor(self) -> sympy.Expr:
        """The factor on the loads, in terms of `variable`."""
        return self._page.write.plain(self._critical.factor)

    @cached_property
    @locked
    def roots(self) -> tuple[sympy.Expr, ...]:
        """The lowest roots for `variable`. A root is exact if it is a multiple of pi, and a decimal
        otherwise.
        """
        if not (found := self._critical.roots(self._count)):
            raise no_compression()
        return tuple(found)

    @property
    @locked
    def values(self) -> tuple[sympy.Expr, ...]:
        """The factors on the loads at which the structure buckles, lowest first."""
        return tuple(map(self._critical.value_at, self.roots))

    def _known_roots(self) -> tuple[sympy.Expr, ...]:
        try:
            return self.roots
        except AssumptionError:
            return ()

    @cached_property
    @locked
    @styled_page
    def derivation(self) -> Derivation:
        """The stiffness under the axial forces, its determinant, and any roots in numbers."""
        return buckling_page(self._page, self._critical, self._known_roots())

    def __repr__(self) -> str:
        sides = " = ".join(excerpt(side, 200) for side in self.equation.args)
        rows = [f"Buckling equation: {sides}, at the load factor {self.factor}"]
        rows += [
            f"  {self.variable} = {r}: {self._critical.value_at(r)}" for r in self._known_roots()
        ]
        return "\n".join(rows)
