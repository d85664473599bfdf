"""Checks the closed forms of a structure against finite elements.

Numbers are drawn for the symbols, and both solvers answer the same questions. Each difference is
measured against the largest answer of its kind, so that an answer near zero does not fail on
rounding alone.
"""

import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations, islice
from typing import NamedTuple

import sympy

from energymethods import fem
from energymethods.algebra.names import names_in, substituted
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Value, Values, by_name
from energymethods.analysis.solution import linear_statics, with_given_numbers
from energymethods.analysis.solve import solve
from energymethods.checks.comparisons import Comparison, CrossCheck
from energymethods.errors import (
    ConvergenceError,
    EnergyMethodsError,
    ModelError,
    NoClosedFormError,
    TooLargeError,
)
from energymethods.fem.linear.curves import NumericCurve
from energymethods.keywords import checks_keywords
from energymethods.model.geometry.centreline import Centreline
from energymethods.model.questions.compound_questions import ELONGATION, STRESSES
from energymethods.model.questions.question import (
    DISPLACEMENT,
    FORCE,
    REACTION,
    Quantity,
    Question,
    QuestionLike,
    components,
    supported_nodes,
)
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.description import arguments_for, register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_copy, nonlinear_parts
from energymethods.model.variants.copies import within
from energymethods.model.variants.load_cases import CombinationLike, combined
from energymethods.model.variants.samples import sample_values
from energymethods.model.variants.values import check_numbers, with_signs_of

_MOST_PLACES = 24  # of each kind: a larger structure is sampled
_SHARES = (0.0113, 0.2937, 0.7213)  # of a member's extent, chosen to fall on no load


@checks_keywords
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
        Closed forms of your own, by question, to check as well. Each is also checked at values
        near the given ones, so that it cannot agree by coincidence.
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
    ranged: Structure = structure
    if second_order and structure.symbols:
        ranged = within(structure, solve(structure, second_order=True).range)
    drawn = sample_values(ranged, values, positions, seed)
    given = by_name(values).keys() | by_name(structure.values).keys()
    check_numbers(structure, drawn, positions)
    exact = solve(with_signs_of(structure, drawn), second_order=second_order)
    is_long = (statics := linear_statics(exact)) is not None and statics.has_long_forms()
    if is_long:
        exact = with_given_numbers(exact, drawn)
    elif given:
        with suppress(NoClosedFormError, TooLargeError):
            with_given_numbers(
                exact, drawn
            )  # which refuses what typed numbers would be refused for
    numeric = fem.solve(structure, drawn, second_order=second_order)
    number = Numbers(drawn)
    pairs = []
    reasons = {}
    unchecked = []
    for question, answer in (*claimed, *((q, None) for q in _questions(structure, seed))):
        try:
            closed = exact[question] if answer is None else answer
        except NoClosedFormError:
            if not nonlinear_parts(structure):
                raise
            exact = with_given_numbers(exact, drawn)  # its governing equations, in numbers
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
    for question, answer in claimed:
        if varied := sorted(names_in(answer) & given):
            nearby = _Nearby(structure, drawn, pairs, second_order)
            rows += nearby.compared(question, answer, varied)
    return CrossCheck(drawn, rows, tuple(reasons), reasons, tuple(unchecked), is_long)


class _Nearby(NamedTuple):
    """Tests a claimed formula at values near the given ones.

    The given values may be special: P L^2/EI agrees with P L^3/(3 EI) where L is 3.
    """

    structure: Structure
    values: dict[str, sympy.Expr]
    pairs: list[tuple[Question, str, float, float]]  # at the given values, to set the scale
    second_order: bool

    def compared(
        self, question: Question, answer: sympy.Expr, names: list[str]
    ) -> tuple[Comparison, ...]:
        """Change some symbols both ways, since the formula may hold on one side of a kink only."""
        draws = random.Random(0)
        for _ in range(20):
            steps = {
                name: sympy.Rational(draws.choice((1, -1)) * draws.randint(50, 400), 10**4)
                for name in names
            }
            found = [self._after(question, answer, steps, way) for way in (1, -1)]
            if any(found):
                return min(filter(None, found), key=lambda rows: max(row.error for row in rows))
        return ()

    def _after(
        self, question: Question, answer: sympy.Expr, steps: dict[str, sympy.Expr], way: int
    ) -> tuple[Comparison, ...]:
        moved = {name: self.values[name] * (1 + way * step) for name, step in steps.items()}
        number = Numbers(self.values | moved)
        where = ", ".join(f"{name} = {float(size):.6g}" for name, size in moved.items())
        try:
            numeric = fem.solve(self.structure, number.values, second_order=self.second_order)
            pairs = [
                (question, f"{label} for {where}", number(value), _value(numeric[question], at))
                for label, at, value in _samples(self.structure, question, answer, number)
            ]
        except EnergyMethodsError:  # these values break an assumption, or leave no solution
            return ()
        return tuple(_compared(self.structure, self.pairs + pairs, number))[len(self.pairs) :]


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
    """Estimate the scale of the displacements from the forces, or of the forces from the
    displacements.
    """
    stiffness = []
    for member in structure.members.values():
        for force, given in member.rigidities().items():
            if isinstance(given, sympy.Expr):
                size = number(substituted(given, {member.coordinate: sympy.Rational(1, 10**6)}))
                stiffness.append(abs(size) / length ** (1 if force[0] in "NV" else 3))
    typical = min(filter(None, stiffness), default=1.0)
    return (largest[False] / typical if moves else largest[True] * typical) or 1.0
