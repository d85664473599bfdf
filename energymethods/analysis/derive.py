"""Derives one answer by the steps of one method."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import sympy

from energymethods.algebra.parsing.values import Values, by_name, is_sequence
from energymethods.analysis.catalogue import METHODS, Method, method_name
from energymethods.analysis.kinds.base import Analysis, DerivationRequest
from energymethods.analysis.kinds.choice import analysis_for
from energymethods.analysis.load_path import LoadPath
from energymethods.analysis.solution import checked_number
from energymethods.errors import (
    AssumptionError,
    EnergyMethodsError,
    ModelError,
    sentence,
)
from energymethods.keywords import checks_keywords
from energymethods.model.questions.numbers import QuestionInNumbers, question_in_numbers
from energymethods.model.questions.question import DISPLACEMENT, Question, QuestionLike, Questions
from energymethods.model.questions.reading import question_list, resolve
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import (
    checked_copy,
    kinematics_for,
    nonlinear_parts,
)
from energymethods.model.variants.copies import with_style
from energymethods.model.variants.guides import under_loads_along, unguided
from energymethods.model.variants.load_cases import CombinationLike, combined, factors_of
from energymethods.model.variants.values import given_values, with_numbers, with_signs_of
from energymethods.pages.shared.answers import under_combination, with_numbers_put_in
from energymethods.pages.shared.styling import joined, styled
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style, checked_style


@checks_keywords
def derive(
    structure: Structure,
    question: Questions,
    method: str | None = None,
    redundants: Questions | Mapping[QuestionLike, str] | None = None,
    *,
    large_displacements: bool | str = False,
    values: Values | None = None,
    unit: str | None = None,
    unknowns: QuestionLike | Iterable[QuestionLike] | None = None,
    combination: CombinationLike | None = None,
    second_order: bool = False,
    style: Style | None = None,
) -> Derivation:
    """Derive one answer or several, step by step.

    Parameters
    ----------
    structure, question
        The structure, and what is asked of it, such as "uy(B)". With a list of questions, the page
        does the shared work once, and its result is a tuple.
    method
        "unit_load", "castigliano2", "complementary_energy", "betti", "castigliano1",
        "potential_energy", "unit_displacement" or "direct_stiffness". By default the first that
        applies. "least_work" and "dummy_load" mean "castigliano2", and "virtual_work" and
        "force_method" mean "unit_load".
    redundants
        Reactions and internal forces to release. Any that are still lacking are chosen. A
        dictionary also gives each its symbol, as in {"Fy(B)": "X"}.
    large_displacements
        True, or the kinematics. The result is then the load, in terms of the displacement.
    values, unit
        With either, the page ends with the numbers put in, as `value` of a solution takes them.
        The result is still the closed form.
    unknowns
        The generalised displacements of a displacement method. All others are condensed out.
    combination, second_order
        As for `solve`. In second order, the method is "potential_energy".
    style
        The notation of the page. By default it is that of the structure's model file.

    Raises
    ------
    ModelError
        If the method does not apply. The message names one that does.
    MechanismError
        If the structure, or the primary structure, can move without straining.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_load("B", Fy="-P")
    >>> derivation = em.derive(beam, "uy(B)", method="castigliano2")
    >>> derivation.result, derivation.verify()
    (-L**3*P/(3*EI), True)
    """
    structure = with_style(structure, style)
    if isinstance(redundants, Mapping) and isinstance(structure, Structure):
        given = checked_style(structure.style)
        names = {str(force): name for force, name in redundants.items()}
        structure = with_style(structure, replace(given, names={**given.names, **names}))
        redundants = list(redundants)
    checked = checked_copy(structure if combination is None else combined(structure, combination))
    second_order = reader("derive").flag("second_order", second_order)
    is_list = is_sequence(question) and not isinstance(question, Question)
    questions = question_list(question, "the question")
    if not questions:
        raise ModelError("The list of questions is empty.", advice='Ask one, such as "uy(B)".')
    in_numbers: list[QuestionInNumbers | None] = [None] * len(questions)
    if values is not None or unit is not None:
        in_numbers = [_in_numbers(checked, each, unit, values, questions) for each in questions]
        twin = checked.copy()
        twin.values |= by_name(values)  # the figures are drawn for these
        checked = variant_of(checked, twin)
    asked = [
        own.question if own else resolve(checked, each)
        for each, own in zip(questions, in_numbers, strict=True)
    ]
    moving = (each for own in asked if own.kind == DISPLACEMENT for each in own.basic)
    if not large_displacements and (indices := {each.index for each in moving}):
        checked = under_loads_along(checked, indices)
    pages = []
    for own, numbers in zip(asked, in_numbers, strict=True):
        request = _request(checked, own, method, redundants, unknowns, large_displacements)
        request = request._replace(companions=_sharing(asked))
        pages.append(_page(checked, request, large_displacements, second_order, numbers))
    page = styled(joined(pages) if is_list else pages[0], checked.style)
    if combination is None:
        return page
    factors = factors_of(structure.copy(), combination)
    return under_combination(page, combination if isinstance(combination, str) else "", factors)


def _sharing(asked: list[Question]) -> list[Question]:
    """Return the questions whose working is set up together. A whole curve has its own."""
    distinct = list(dict.fromkeys(asked))
    return (
        distinct
        if len(distinct) > 1
        and not any(each.is_curve and each.kind == DISPLACEMENT for each in asked)
        else []
    )


def _in_numbers(
    structure: CheckedStructure,
    question: QuestionLike | Question,
    unit: str | None,
    values: Values | None,
    others: Sequence[QuestionLike | Question],
) -> QuestionInNumbers:
    """On a page of several questions, a unit serves those that it can measure."""

    def is_measured(each: QuestionLike | Question) -> bool:
        with suppress(ModelError):
            return bool(question_in_numbers(structure, each, unit, values))
        return False

    is_for_others = len(others) > 1 and not is_measured(question) and any(map(is_measured, others))
    return question_in_numbers(structure, question, None if is_for_others else unit, values)


def _page(
    checked: CheckedStructure,
    request: DerivationRequest,
    large_displacements: bool | str,
    second_order: bool,
    in_numbers: QuestionInNumbers | None,
) -> Derivation:
    if large_displacements:
        if second_order:
            raise ModelError(
                "A second-order analysis is linear in the displacements, so it cannot be "
                "combined with large displacements.",
                advice="Give `second_order=True` alone.",
            )
        if in_numbers:
            raise ModelError(
                "With large displacements the result is a relation between load and "
                "displacement, and not a single number.",
                advice="Leave out `values=` and `unit=`.",
            )
        return _load_path(checked, request, large_displacements)
    if in_numbers is None:
        return _analysis(checked, second_order).derivation(request)
    return _with_numbers(checked, request, second_order, in_numbers)


def _request(
    structure: CheckedStructure,
    question: Question,
    method: str | None,
    redundants: Questions | None,
    unknowns: Questions | None,
    large_displacements: bool | str,
) -> DerivationRequest:
    listed = [] if redundants is None else question_list(redundants, "redundants")
    chosen = [resolve(structure, each) for each in listed]
    name = None if method is None else method_name(method)
    if chosen and name and not METHODS[name].has_redundants:
        raise ModelError(
            f"The method {name} has displacements as its unknowns, so it takes no redundants.",
            advice='Leave out `redundants=`, or use `method="unit_load"`.',
        )
    kept = None
    if unknowns is not None:
        name = name or "castigliano1"
        kept = [resolve(structure, each) for each in question_list(unknowns, "unknowns")]
        _check_unknowns(structure, METHODS[name], kept, bool(chosen or large_displacements))
    return DerivationRequest(question, name, chosen, kept, given_values(structure, None))


def _load_path(
    structure: CheckedStructure, request: DerivationRequest, given: bool | str
) -> Derivation:
    name = request.method or ("unit_load" if request.redundants else "castigliano1")
    asked = request.question
    kinematics = kinematics_for(structure, given)
    path = LoadPath(
        unguided(structure), str(asked) if asked.terms else asked.quantity, kinematics, name
    )
    return path.derivation


def _analysis(structure: CheckedStructure, second_order: bool) -> Analysis:
    """Choose the analysis, without putting back the guides that the question has taken away."""
    analysis = analysis_for(structure, second_order)
    return analysis if second_order else type(analysis)(structure)


def _with_numbers(
    structure: CheckedStructure,
    request: DerivationRequest,
    second_order: bool,
    asked: QuestionInNumbers,
) -> Derivation:
    """Derive a closed form that holds for some numbers, and then put them into it."""
    numbers = asked.given.numbers

    def derived(assumed: CheckedStructure) -> Derivation:
        return _analysis(assumed, second_order).derivation(request)

    def in_numbers() -> sympy.Expr:
        twin = _analysis(with_numbers(structure, numbers, numbers), second_order)
        return twin.answer(asked.in_numbers())

    as_declared = cache(partial(derived, structure))
    if not numbers:
        return with_numbers_put_in(as_declared(), structure, asked)
    true_value = checked_number(asked, in_numbers, lambda: as_declared().result)
    signed = with_signs_of(structure, numbers)
    if signed is structure:
        page = as_declared()
    else:
        with suppress(EnergyMethodsError):
            if _gives(as_declared(), asked, true_value):
                return with_numbers_put_in(as_declared(), structure, asked)
        page = derived(signed)
    if not _gives(page, asked, true_value):
        raise AssumptionError(
            "These values are a special case that the closed form for general values does "
            "not cover.",
            advice="Type the numbers into the model in place of the symbols.",
        )
    return with_numbers_put_in(page, structure, asked)


def _gives(page: Derivation, asked: QuestionInNumbers, true_value: float) -> bool:
    """Tell whether a closed form holds at some values. A decimal in it has at least 7 digits."""
    return math.isclose(asked.number(page.result), true_value, rel_tol=1e-6, abs_tol=1e-300)


def _check_unknowns(
    structure: CheckedStructure, method: Method, kept: list[Question], has_more: bool
) -> None:
    if method.has_redundants or not method.takes_unknowns:
        raise ModelError(
            f"{sentence(method.title)} does not let you choose the unknown displacements.",
            advice='Leave out `unknowns=`, or use `method="castigliano1"`.',
        )
    if has_more or nonlinear_parts(structure):
        raise ModelError(
            "Choosing the unknown displacements relies on superposition, so it cannot be "
            "combined with a nonlinear law, large displacements or redundants.",
            advice="Leave out `unknowns=`.",
        )
    if not kept:
        raise ModelError(
            "The list of unknowns is empty.",
            advice='Give some, as in `unknowns=["uy(B)"]`, or leave out `unknowns=`.',
        )
