"""Derives one answer by the steps of one method."""

from collections.abc import Iterable, Sequence

from energymethods.algebra.core.cases import by_cases
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.parsing.values import Values, by_name
from energymethods.analysis.catalogue import METHODS, Method, method_name
from energymethods.analysis.load_path import LoadPath
from energymethods.analysis.nonlinear import derive_with_laws
from energymethods.analysis.one_way import acting, by_states
from energymethods.derivations.answer_page import AnswerPage
from energymethods.derivations.beam_columns import TITLE as SECOND_ORDER
from energymethods.derivations.beam_columns import second_order_page
from energymethods.derivations.combinations import under_combination
from energymethods.derivations.numbers import with_numbers_put_in
from energymethods.derivations.one_way import one_way_page
from energymethods.errors import ModelError, NoClosedFormError
from energymethods.mechanics.assembly import Assembly
from energymethods.mechanics.contact import contact
from energymethods.mechanics.second_order import SecondOrderStatics
from energymethods.mechanics.symbols import take_loads_as_declared
from energymethods.mechanics.task import task_for
from energymethods.methods.second_order import second_order as least_energy
from energymethods.model.arguments import reader
from energymethods.model.asking import question_list, resolve
from energymethods.model.cases import CombinationLike, combined, factors_of
from energymethods.model.eigenproblems import for_second_order
from energymethods.model.guides import under_loads_along
from energymethods.model.numbers import Numbered, numbered
from energymethods.model.questions import DISPLACEMENT, Question, QuestionLike
from energymethods.model.samples import given_values, refuse_negative_loads, with_numbers
from energymethods.model.structure import Structure
from energymethods.model.validation import (
    checked_copy,
    kinematics_for,
    nonlinear_parts,
    one_way_parts,
    refuse_one_way_parts,
)
from energymethods.report.derivation import Derivation


def derive(
    structure: Structure,
    question: QuestionLike | Question,
    method: str | None = None,
    redundants: QuestionLike | Iterable[QuestionLike] | None = None,
    *,
    large_displacements: bool | str = False,
    values: Values | None = None,
    unit: str | None = None,
    unknowns: QuestionLike | Iterable[QuestionLike] | None = None,
    combination: CombinationLike | None = None,
    second_order: bool = False,
) -> Derivation:
    """Derive one answer, step by step.

    Parameters
    ----------
    structure, question
        The structure, and what is asked of it, such as "uy(B)".
    method
        "unit_load", "castigliano2", "complementary_energy", "betti", "castigliano1",
        "potential_energy", "unit_displacement" or "direct_stiffness". By default the first that
        applies.
    redundants
        Reactions and internal forces to release. Any that are still lacking are chosen.
    large_displacements
        True, or the kinematics. The result is then the load, in terms of the displacement.
    values, unit
        With either, the page ends with the numbers put in, as `value` of a solution takes them.
        The result is still the closed form.
    unknowns
        The generalised displacements of a displacement method. All others are condensed out.
    combination, second_order
        As for `solve`. In second order, the method is "potential_energy".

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
    if combination is not None:
        page = derive(
            combined(structure, combination), question, method, redundants,
            large_displacements=large_displacements, values=values, unit=unit, unknowns=unknowns,
            second_order=second_order,
        )  # fmt: skip
        factors = factors_of(structure.copy(), combination)
        return under_combination(page, combination if isinstance(combination, str) else "", factors)
    structure = checked_copy(structure)
    is_numbered = values is not None or unit is not None
    in_numbers = numbered(structure, question, unit, values) if is_numbered else None
    if in_numbers:  # the figures are drawn for the same values
        structure.values = structure.values | by_name(values)
    asked = in_numbers.question if in_numbers else resolve(structure, question)
    listed = [] if redundants is None else question_list(redundants, "redundants")
    chosen = [resolve(structure, each) for each in listed]
    name = None if method is None else method_name(method)
    if chosen and name and not METHODS[name].has_redundants:
        raise ModelError(
            f"{name} works with displacements, and has no redundants. Leave them out, or use "
            "unit_load."
        )
    kept = None
    if unknowns is not None:
        name = name or "castigliano1"
        kept = [resolve(structure, each) for each in question_list(unknowns, "unknowns")]
        _check_unknowns(structure, METHODS[name], kept, bool(chosen or large_displacements))
    if reader("derive").flag("second_order", second_order):
        if name not in (None, "potential_energy") or chosen or large_displacements:
            raise ModelError(
                "a second-order answer is derived from the potential energy, since the other "
                "methods rest on superposition. Leave the method and its options out."
            )
        return _to_second_order(for_second_order(structure), asked, in_numbers)
    if large_displacements and in_numbers:
        raise ModelError("a load path is a relation, not one number. Leave values and unit out.")
    if large_displacements:
        name = name or ("unit_load" if chosen else "castigliano1")
        kinematics = kinematics_for(structure, large_displacements)
        return LoadPath(
            structure, str(asked) if asked.terms else asked.quantity, kinematics, name
        ).derivation
    if asked.kind == DISPLACEMENT:
        structure = under_loads_along(structure, (each.index for each in asked.basic))
    usual = "castigliano1" if structure.foundations and not chosen else "unit_load"
    if one_way_parts(structure):
        page = _one_way(structure, asked, name or usual, chosen, kept)
    elif nonlinear_parts(structure):
        page = derive_with_laws(structure, asked, name, chosen, given_values(structure, values))
    else:
        page = _linear(structure, asked, name or usual, chosen, kept)
    if in_numbers is None:
        return page
    if one_way_parts(structure) or nonlinear_parts(structure):
        refuse_negative_loads(structure, in_numbers.given.numbers)
    return with_numbers_put_in(page, in_numbers)


def _check_unknowns(
    structure: Structure, method: Method, kept: list[Question], has_more: bool
) -> None:
    if method.has_redundants or not method.takes_unknowns:
        raise ModelError(
            f"{method.title} takes no choice of unknowns. Leave them out, or use castigliano1, "
            "potential_energy or unit_displacement."
        )
    if has_more or nonlinear_parts(structure):
        raise ModelError(
            "the other displacements are condensed out by superposition, so unknowns go with no "
            "law, large displacement or redundant. Leave them out."
        )
    if not kept:
        raise ModelError('unknowns lists nothing. Give some, as in ["uy(B)"], or leave it out.')


def _to_second_order(
    structure: Structure, question: Question, asked: Numbered | None
) -> Derivation:
    task = task_for(structure, Assembly(structure), question)
    page, order = AnswerPage(task), task.assembly.field.order
    page.free_the_coordinate()
    take_loads_as_declared(task.assembly.field)
    cases = by_cases(order, lambda: second_order_page(page, least_energy(task)))
    found = page.derivation(SECOND_ORDER, cases)
    if asked is None:
        return found
    refuse_negative_loads(structure, asked.given.numbers)
    SecondOrderStatics(with_numbers(structure, asked.given.numbers))  # refuses loads past buckling
    return with_numbers_put_in(found, asked)


def _one_way(
    structure: Structure,
    question: Question,
    name: str,
    redundants: Sequence[Question],
    displacements: Sequence[Question] | None,
) -> Derivation:
    if name == "betti":
        refuse_one_way_parts(structure, METHODS[name].title)
    states, is_complete = contact(structure)
    kept = [each.place for each in question.basic]
    pages = [
        _linear(acting(structure, s, kept), question, name, redundants, displacements)
        for s in states
    ]
    result = by_states(states, is_complete, [page.result for page in pages])
    return one_way_page(structure, states, pages, result)


def _linear(
    structure: Structure,
    question: Question,
    name: str,
    redundants: Sequence[Question],
    displacements: Sequence[Question] | None,
) -> Derivation:
    method, assembly = METHODS[name], Assembly(structure)
    if method.has_redundants:
        assembly.refuse_foundations(name)
    task = task_for(structure, assembly, question, redundants)._replace(displacements=displacements)
    page = AnswerPage(task)
    if method.needs_shapes or question.kind == DISPLACEMENT:
        page.free_the_coordinate()
    _refuse_countless_orders(assembly)
    try:
        cases = by_cases(assembly.field.order, lambda: method.linear(task, page))
    except NoClosedFormError as error:
        if method.has_redundants or structure.foundations:
            raise
        way_out = "A force method, such as unit_load, needs fewer integrals."
        raise NoClosedFormError(f"{error} {way_out}") from None
    return page.derivation(method.title, cases)


def _refuse_countless_orders(assembly: Assembly) -> None:
    """Six loads in no known order would take 720 pages."""
    order = assembly.field.order
    for name, element in assembly.elements.items():
        unordered: list[Exact] = []
        for load in (each for each in assembly.structure.loads if each.on == name and each.at):
            place = element.axis.position(load.at)
            if all(order.sign(place - other) is None for other in unordered):
                unordered.append(place)
            if len(unordered) == 6:
                order.compare(*unordered[:2])
