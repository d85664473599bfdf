"""Compares closed forms with finite elements."""

import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations, islice

import sympy

from energymethods import fem
from energymethods.algebra.names import substituted
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Value, Values
from energymethods.analysis.solution import Solution, statics_of
from energymethods.analysis.solve import solve
from energymethods.checks.comparisons import Comparison, CrossCheck
from energymethods.errors import ConvergenceError, ModelError, NoClosedFormError
from energymethods.fem.curves import NumericCurve
from energymethods.model.asking import resolve
from energymethods.model.cases import CombinationLike, combined
from energymethods.model.centreline import Centreline
from energymethods.model.combinations import ELONGATION, STRESSES
from energymethods.model.description import arguments_for, register_of
from energymethods.model.questions import (
    DISPLACEMENT,
    FORCE,
    REACTION,
    Quantity,
    Question,
    QuestionLike,
    components,
    supported_nodes,
)
from energymethods.model.samples import sample_values
from energymethods.model.structure import Structure
from energymethods.model.validation import checked_copy, nonlinear_parts, one_way_parts
from energymethods.model.variants import with_values, within

_MOST_PLACES = 24  # of each kind: a larger structure is sampled
_SHARES = (0.0113, 0.2937, 0.7213)  # of a member's extent, chosen to fall on no load


def cross_check(
    structure: Structure,
    values: Values | None = None,
    *,
    answers: Mapping[QuestionLike, Value] | None = None,
    seed: int = 0,
    combination: CombinationLike | None = None,
    second_order: bool = False,
) -> CrossCheck:
    """Compare displacements, reactions and internal forces with finite elements.

    Parameters
    ----------
    structure
        Any structure that `em.solve` takes.
    values, seed
        Symbols with no value get seeded ones that respect the assumptions.
    answers
        Closed forms of your own, by question, to check as well.
    combination, second_order
        As for `solve`. In second order, loads with no value are drawn below those of buckling.

    Raises
    ------
    ModelError
        If the values break an assumption.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_load("B", Fy="-P")
    >>> cross_check(beam).passed, cross_check(beam, answers={"uy(B)": "-P*L^3/(2*EI)"}).passed
    (True, False)
    """
    structure = checked_copy(combined(structure, combination))
    read = arguments_for(structure, "answers")
    claimed = [
        (resolve(structure, question), read.measured(str(question), answer, None))
        for question, answer in (answers or {}).items()
    ]
    positions = [each for question, _ in claimed for each in question.positions]
    ranged = structure
    if second_order and structure.symbols:
        ranged = within(structure, solve(structure, second_order=True).range)
    drawn = sample_values(ranged, values, positions, seed)
    # Without superposition, a closed form holds only for the signs that its symbols have.
    is_reversed = any(value.is_negative for value in drawn.values())
    is_linear = not (nonlinear_parts(structure) or one_way_parts(structure) or second_order)
    signed = with_values(structure, drawn) if is_reversed and not is_linear else structure
    exact = solve(signed, second_order=second_order)
    is_long = type(exact) is Solution and statics_of(exact).has_long_forms()
    if is_long:
        exact = solve(with_values(structure, drawn))
    numeric, number = fem.solve(structure, drawn, second_order=second_order), Numbers(drawn)
    pairs, reasons, unchecked = [], {}, []
    for question, answer in (*claimed, *((q, None) for q in _questions(structure, seed))):
        try:
            closed = exact[question] if answer is None else answer
        except NoClosedFormError:
            if not nonlinear_parts(structure):
                raise
            exact = solve(with_values(structure, drawn))  # its governing equations, in numbers
            closed = exact[question]
        except ModelError as refusal:
            reasons[str(question)] = str(refusal).removeprefix(f"{question}: ")
            continue
        for label, at, value in _samples(structure, question, closed, number):
            try:
                found = _value(numeric[question], at)
            except ConvergenceError as refusal:
                reasons[label] = str(refusal)
                if answer is not None:
                    unchecked.append(label)
            else:
                pairs.append((question, label, number(value), found))
    rows = tuple(_compared(structure, pairs, number))
    return CrossCheck(drawn, rows, tuple(reasons), reasons, tuple(unchecked), is_long)


def _value(answer: float | NumericCurve, at: float | None) -> float:
    return float(answer(at or 0.0)) if isinstance(answer, NumericCurve) else answer


def _questions(structure: Structure, seed: int) -> Iterator[Question]:
    groups = (
        (list(structure.nodes), (DISPLACEMENT,)),
        (supported_nodes(structure), (REACTION,)),
        (list(structure.members), (DISPLACEMENT, FORCE)),
    )
    for places, kinds in groups:
        chosen = set(random.Random(seed).sample(places, min(len(places), _MOST_PLACES)))
        for place in (place for place in places if place in chosen):
            names = (name for kind in kinds for name in components(structure, kind))
            yield from (resolve(structure, Quantity(name, place)) for name in names)
    for name in sorted(register_of(structure).springs)[:_MOST_PLACES]:
        yield from (resolve(structure, Quantity(c, name)) for c in components(structure, REACTION))
    pairs = combinations(structure.nodes, 2) if structure.free else ()
    for first, second in islice(pairs, _MOST_PLACES):  # what no rigid motion changes
        with suppress(ModelError):
            yield resolve(structure, Quantity(ELONGATION, f"{first}, {second}"))
        *_, turn = components(structure, DISPLACEMENT)
        with suppress(ModelError):
            yield resolve(structure, f"{turn}({second}) - {turn}({first})")


def _samples(
    structure: Structure, question: Question, closed: sympy.Expr, number: Numbers
) -> Iterator[tuple[str, float | None, sympy.Expr]]:
    if not question.is_curve:
        yield str(question), None, closed
        return
    member = structure.members[question.place]
    end = Centreline(structure, member, number).end
    for share in _SHARES:
        text = f"{share * end:.4g}"
        with sympy.evaluate(False):
            value = substituted(closed, {member.coordinate: sympy.Rational(text)})
        label = f"{question.quantity.component}({question.place}, {text})"
        yield f"{question.text} at {text}" if question.text else label, float(text), value


def _compared(
    structure: Structure, pairs: list[tuple[Question, str, float, float]], number: Numbers
) -> Iterator[Comparison]:
    lines = [Centreline(structure, member, number) for member in structure.members.values()]
    length = max((line.end * line.at(0).speed for line in lines), default=1.0)

    def unit(question: Question) -> float:
        if question.quantity.component in STRESSES:
            return max(abs(number.at(question.terms[0][0], "x", 0.0)), 1e-300)
        if not question.is_rotational:
            return 1.0
        return 1 / length if question.kind == DISPLACEMENT else length

    largest = {True: 0.0, False: 0.0}
    for question, _, exact, _ in pairs:
        moves = question.kind == DISPLACEMENT
        largest[moves] = max(largest[moves], abs(exact) / unit(question))
    for question, label, exact, numeric in pairs:
        moves = question.kind == DISPLACEMENT
        # Where every force, or every displacement, is zero, rounding has no scale of its own.
        scale = largest[moves] or _implied(structure, number, length, largest, moves)
        error = abs(exact - numeric) / (scale * unit(question))
        yield Comparison(label, exact, numeric, error if error == error else float("inf"))


def _implied(
    structure: Structure, number: Numbers, length: float, largest: dict[bool, float], moves: bool
) -> float:
    stiffness = []
    for member in structure.members.values():
        for force, given in member.rigidities().items():
            if isinstance(given, sympy.Expr):
                size = number(substituted(given, {member.coordinate: sympy.Rational(1, 10**6)}))
                stiffness.append(abs(size) / length ** (1 if force[0] in "NV" else 3))
    typical = min(filter(None, stiffness), default=1.0)
    return (largest[False] / typical if moves else largest[True] * typical) or 1.0
