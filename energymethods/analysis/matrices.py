"""Flexibility and stiffness, as the second derivatives of the two energies."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import Namer
from energymethods.algebra.signs.cases import by_cases, piecewise
from energymethods.algebra.solvers.linear import inverse
from energymethods.analysis.page_styles import digits_and_detail
from energymethods.errors import ConflictingConstraints, ModelError, listing, sentence
from energymethods.keywords import checks_keywords
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly, LoadCase
from energymethods.mechanics.assembly.state import Equations
from energymethods.mechanics.questions.catalogue import pose
from energymethods.mechanics.questions.requested import RequestedDisplacement
from energymethods.mechanics.questions.task import task_for
from energymethods.model.parts.records import MOTIONS, Support
from energymethods.model.parts.symbol_register import LOAD
from energymethods.model.questions.question import DISPLACEMENT, Question, Questions
from energymethods.model.questions.reading import question_list, resolve
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_for_superposition
from energymethods.model.variants.copies import unloaded, with_style
from energymethods.model.variants.guides import guided, under_loads_along
from energymethods.pages.analyses.matrix_pages import flexibility_page, stiffness_page
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.styling import styled
from energymethods.pages.shared.wording import symbol_names
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.theorems.matrices import (
    flexibility_of_forces,
    second_derivatives,
    stiffness_of_shapes,
)

_Matrix = list[list[Exact]]


@checks_keywords
def flexibility(structure: Structure, questions: Questions) -> sympy.Matrix:
    """Return the second derivatives of the complementary energy by loads on some displacements.

    Parameters
    ----------
    structure
        A linear structure. Its own loads are left out.
    questions
        Displacements and rotations, each at one place.

    Raises
    ------
    MechanismError
        If the structure can move without straining.

    Examples
    --------
    >>> import energymethods as em
    >>> flexibility(em.templates.cantilever("L", EI="EI"), ["uy(B)", "rz(B)"])
    Matrix([
    [L**3/(3*EI), L**2/(2*EI)],
    [L**2/(2*EI),        L/EI]])
    """
    return _from_loads(
        *_checked(structure, questions, "a flexibility matrix"), lambda matrix: matrix
    )


@checks_keywords
def stiffness(structure: Structure, questions: Questions) -> sympy.Matrix:
    """Return the second derivatives of the strain energy by some displacements.

    Parameters
    ----------
    structure
        A linear structure. It need only be stable once the displacements are all held.
    questions
        Displacements and rotations, which may be ones that a support holds. Every other is free.

    Raises
    ------
    ModelError
        If they cannot move independently.

    Examples
    --------
    >>> import energymethods as em
    >>> em.stiffness(em.templates.cantilever("L", EI="EI"), ["uy(B)"])
    Matrix([[3*EI/L**3]])
    """
    checked, asked = _checked(structure, questions, "a stiffness matrix")
    if any(question.on_member or question.terms for question in asked):
        return _from_loads(checked, asked, lambda matrix: _inverted(matrix, asked))
    sizes = [sympy.Symbol(f"d{number}··") for number in range(len(asked))]
    try:
        assembly = Assembly(_held(checked, asked, sizes))
        energy = Equations(assembly).state(NO_LOADS).strain_energy()
    except ConflictingConstraints:
        raise _dependent(asked) from None
    matrix = second_derivatives(energy, [assembly.field(size) for size in sizes])
    return sympy.Matrix([[assembly.field.express(entry) for entry in row] for row in matrix])


@checks_keywords
def derive_matrix(
    structure: Structure, questions: Questions, kind: str, *, style: Style | None = None
) -> Derivation:
    """Derive a flexibility or a stiffness matrix, step by step. Its `.result` is the matrix.

    Parameters
    ----------
    structure, questions
        As for `flexibility` and `stiffness`.
    kind
        "flexibility" or "stiffness".
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If the displacements cannot move independently, or a flexibility rests on a foundation.
    AssumptionError
        If the order of two positions is open.

    Examples
    --------
    >>> import energymethods as em
    >>> derive_matrix(em.templates.cantilever("L", EI="EI"), ["uy(B)"], "stiffness").result
    Matrix([[3*EI/L**3]])
    """
    kind = reader("derive_matrix").choice("kind of matrix", kind, ("flexibility", "stiffness"))
    style = digits_and_detail(style, structure)
    checked, asked = _checked(with_style(structure, style), questions, f"a {kind} matrix")
    if kind == "stiffness" and not any(each.on_member or each.terms for each in asked):
        return styled(_derived_from_shapes(checked, asked), style)
    assembly = Assembly(checked)
    assembly.refuse_foundations("the derivation of a flexibility")
    task = task_for(checked, assembly, asked[0], asked[1:])._replace(redundants=())
    sought = [each for q in asked if isinstance(each := pose(assembly, q), RequestedDisplacement)]
    task.unknowns.symbols |= {name: s for each in sought for name, s in each.symbols.items()}
    found = flexibility_of_forces(task, sought)
    if kind == "stiffness":
        found = replace(found, stiffness=_inverted(found.flexibility, asked))
    return styled(flexibility_page(AnswerPage(task), found, asked), style)


def _derived_from_shapes(structure: CheckedStructure, asked: list[Question]) -> Derivation:
    name = Namer(structure.symbols)
    sizes = [name(*symbol_names(structure, question)) for question in asked]
    held = _held(structure, asked, sizes)
    register_of(held).roles |= {size.name: frozenset({LOAD}) for size in sizes}
    register_of(held).user_symbols |= {size.name: size for size in sizes}
    try:
        task = task_for(held, Assembly(held), asked[0])
        found = stiffness_of_shapes(task, list(map(task.assembly.field, sizes)))
    except ConflictingConstraints:
        raise _dependent(asked) from None
    return stiffness_page(AnswerPage(task), found, asked)


def _dependent(asked: list[Question]) -> ModelError:
    return ModelError(
        f"{listing(asked)} cannot move independently, because supports or rigid members "
        "tie them together. A stiffness is therefore infinite.",
        advice="Ask for fewer displacements, or give the members an `EA=`.",
    )


def _inverted(matrix: _Matrix, asked: list[Question]) -> _Matrix:
    if (found := inverse(matrix[0][0].field, matrix)) is None:
        raise _dependent(asked)
    return found


def _held(
    structure: CheckedStructure, asked: list[Question], sizes: list[sympy.Symbol]
) -> CheckedStructure:
    """Return a structure in which a support prescribes each displacement to have its size."""
    if len(set(asked)) < len(asked):
        raise _dependent(asked)
    twin = structure.copy()
    for question, size in zip(asked, sizes, strict=True):
        held = {MOTIONS[question.index]: size}
        if all(support.node != question.place for support in twin.supports):
            twin.supports.append(Support(question.place))
        twin.supports = [
            s._replace(**held) if s.node == question.place else s for s in twin.supports
        ]
    return variant_of(structure, twin)


def _checked(
    structure: Structure, questions: Questions, what: str
) -> tuple[CheckedStructure, list[Question]]:
    checked = unloaded(checked_for_superposition(structure, what))
    asked = [resolve(checked, each) for each in question_list(questions, "questions")]
    if not asked or any(question.kind != DISPLACEMENT or question.is_curve for question in asked):
        raise ModelError(
            f"{sentence(what)} needs a list of displacements, each at a single place.",
            advice='List some, as in `["uy(B)", "rz(B)"]`.',
        )
    indices = (each.index for question in asked for each in question.basic)
    return under_loads_along(guided(checked), indices), asked


def _from_loads(
    structure: CheckedStructure, questions: list[Question], finish: Callable[[_Matrix], _Matrix]
) -> sympy.Matrix:
    assembly = Assembly(structure)
    equations = Equations(assembly)
    field = assembly.field
    sizes = [field.symbol(f"Q{number}··") for number in range(len(questions))]
    posed = (pose(assembly, question) for question in questions)
    sought = [each for each in posed if isinstance(each, RequestedDisplacement)]
    symbols = {name: symbol for each in sought for name, symbol in each.symbols.items()}

    def write(value: Exact) -> sympy.Expr:
        return field.express(sought[0].finite(value), symbols)

    def compute() -> list[list[sympy.Expr]]:
        loads = (each.conjugate_load(size) for each, size in zip(sought, sizes, strict=True))
        energy = equations.state(reduce(LoadCase.joined, loads)).strain_energy()
        return [list(map(write, row)) for row in finish(second_derivatives(energy, sizes))]

    cases = by_cases(field.order, compute)
    return sympy.Matrix(
        len(sizes),
        len(sizes),
        lambda i, j: piecewise([(case, found[i][j]) for case, found in cases], write),
    )
