"""A check of Betti's theorem for two load systems."""

from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.signs.cases import by_cases, piecewise
from energymethods.analysis.functionals.fields import ExactFields
from energymethods.analysis.functionals.functional import Functional, formulation_of
from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.shapes import imposed_by, shape_under
from energymethods.mechanics.assembly.state import Equations
from energymethods.mechanics.questions.requested import finite
from energymethods.mechanics.statics.virtual_work import load_work
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_for_superposition
from energymethods.model.variants.copies import has_free_strains
from energymethods.model.variants.guides import guided
from energymethods.variational.problem.problem import Problem
from energymethods.variational.problem.stored_energy import (
    is_displaced,
    stored_energy,
    work_of_loads,
)

_SHARED = "nodes members hinges releases end_springs supports springs foundations".split()
_SHARED += ["constraints"]


class Reciprocity(NamedTuple):
    """The work of each system's loads on the other's displacements."""

    first_on_second: sympy.Expr
    second_on_first: sympy.Expr
    holds: bool

    def __bool__(self) -> bool:
        return self.holds


@checks_keywords
def betti_check(first: Structure | Functional, second: Structure | Functional) -> Reciprocity:
    """Compute both reciprocal works, each from displacements, for one structure loaded two ways.

    Parameters
    ----------
    first, second
        Linear structures that differ only in their forces and couples; or two functionals in one
        variable that differ only in their loads.

    Raises
    ------
    ModelError
        If they differ otherwise, or either has a temperature, a misfit or a settlement.

    Examples
    --------
    >>> import energymethods as em
    >>> first, second = (em.templates.cantilever("L", EI="EI") for _ in range(2))
    >>> first.add_load("B", Fy="P")
    >>> second.add_line_load("AB", qy="q")
    >>> betti_check(first, second)
    Reciprocity(first_on_second=L**4*P*q/(8*EI), second_on_first=L**4*P*q/(8*EI), holds=True)
    """
    if isinstance(first, Functional) or isinstance(second, Functional):
        return _of_functionals(first, second)
    systems = [checked_for_superposition(each, "Betti's theorem") for each in (first, second)]
    if any(map(has_free_strains, systems)):
        raise ModelError(
            "The reciprocal works are equal only for forces and couples.",
            advice="Leave out temperature, misfit and settlement, or use `em.derive(structure, "
            'question, method="betti")`, which allows for them.',
        )
    for kind in _SHARED:
        if str(getattr(first, kind)) != str(getattr(second, kind)):
            raise ModelError(
                f"The two structures differ in their {kind.replace('_', ' ')}, but only "
                "their loads may differ.",
                advice="Make the second from `structure.copy()` before you add the loads.",
            )
    assembly = Assembly(_with_both_loads(*systems))
    equations = Equations(assembly)
    field = assembly.field

    def work(loaded: CheckedStructure, moved: CheckedStructure) -> Exact:
        case = assembly.real_loads(moved)
        shape = shape_under(assembly, equations.state(case).force, imposed_by(assembly, case))
        return finite(load_work(shape, assembly.real_loads(loaded)).value, "a reciprocal work")

    cases = by_cases(field.order, lambda: (work(*systems), work(*systems[::-1])))
    one, other = (
        piecewise([(case, field.express(pair[i])) for case, pair in cases], field.express)
        for i in (0, 1)
    )
    return Reciprocity(one, other, all((a - b).is_zero() for _, (a, b) in cases))


def _of_functionals(*given: Structure | Functional) -> Reciprocity:
    first, second = formulations = list(map(formulation_of, given))
    one, other = problems = [each.problem for each in formulations]
    if any(map(is_displaced, problems)) or not all(
        p.is_quadratic(t) for p in problems for t in p.energies
    ):
        raise ModelError(
            "The reciprocal works are equal only for quadratic functionals whose essential "
            "conditions are all zero.",
            advice="Set the prescribed values to zero, and keep only the linear and quadratic "
            "terms.",
        )
    held = [{str(each) for each in problem.equation_list()} for problem in problems]
    if str(one.fields) != str(other.fields) or held[0] != held[1] or _differ(one, other):
        raise ModelError(
            "The two functionals differ in their fields, their conditions or their stored energy.",
            advice="Let them differ only in the terms that are linear in the fields.",
        )
    works = []
    for loaded, moved in ((one, second), (other, first)):
        work = loaded.written(work_of_loads(loaded))
        symbols = loaded.field.symbols | moved.problem.field.symbols
        moved.problem.field.symbols = symbols
        works.append(ExactFields(moved, as_minimum=False)[work] if work != 0 else work)
    field = one.field
    with field.lock:
        cases = by_cases(field.order, lambda: (field(works[0]) - field(works[1])).is_zero())
    return Reciprocity(works[0], works[1], all(holds for _, holds in cases))


def _differ(one: Problem, other: Problem) -> bool:

    return stored_energy(one, one) != stored_energy(other, one)


def _with_both_loads(first: CheckedStructure, second: CheckedStructure) -> CheckedStructure:
    both = first.copy()
    others = register_of(second)
    both.loads += second.loads
    both.line_loads += second.line_loads
    both.assumptions += second.assumptions
    register_of(both).user_symbols = others.user_symbols | register_of(both).user_symbols
    for name, roles in others.roles.items():
        register_of(both).roles[name] = register_of(both).roles.get(name, roles) | roles
    return variant_of(first, guided(both))
