"""Envelopes over combinations of load cases, and over patterns of one case.

Each case, and each place of the pattern, gets a symbol for its factor. So the structure is solved
once, and the share of each in an answer is the coefficient of its symbol.

That needs superposition, and each case must have a solution by itself. So a structure with slack
bars, gaps or nonlinear laws, or a free one, is solved once for each combination instead.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from functools import partial, reduce
from itertools import chain, groupby
from typing import NamedTuple, NoReturn, TypeAlias

import sympy

from energymethods.algebra.calculus.peaks import Stretch, highest
from energymethods.algebra.calculus.stretches import by_stretches
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import composed, derivative
from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.parsing.values import Value, Values, by_name, expression, is_sequence
from energymethods.analysis.extremes import decided, written
from energymethods.analysis.solution import Solution
from energymethods.errors import AssumptionError, ModelError, counted, listing
from energymethods.keywords import checks_keywords, methods_check_keywords
from energymethods.mechanics.live_loads.patterns import Pieces, outer, patterns, under
from energymethods.mechanics.nonlinear.responses import linearised
from energymethods.mechanics.questions.catalogue import ANYWHERE, posed
from energymethods.mechanics.statics.linear_state import Statics
from energymethods.model.parts.records import ZERO, Combination
from energymethods.model.questions.extremes import Extremes, Governing
from energymethods.model.questions.numbers import in_unit
from energymethods.model.questions.question import Question, QuestionLike, Questions
from energymethods.model.questions.reading import question_list, resolve, whole_curves
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.structure.summary import headline
from energymethods.model.validation.one_way import in_contact
from energymethods.model.validation.whole_model import (
    checked_copy,
    checked_for_superposition,
    nonlinear_parts,
    one_way_parts,
)
from energymethods.model.variants.load_cases import (
    CombinationLike,
    check_case,
    combined,
    factored,
    factors_of,
)
from energymethods.model.variants.values import named_numbers, with_numbers
from energymethods.results import Result, locked

Combinations: TypeAlias = Mapping[str, Mapping[str, Value]] | Sequence[CombinationLike]


@checks_keywords
def envelope(
    structure: Structure, combinations: Combinations | None = None, pattern: str | None = None
) -> "Envelope":
    """Find the most and the least that any of some combinations and patterns can cause.

    Parameters
    ----------
    structure
        Any structure that `solve` takes. With a pattern, it must be linear.
    combinations
        A list of them, each as `solve` takes one; or a mapping from names to them. By default
        those that the structure holds, or else every case once.
    pattern
        A load case that, times its factor, is on or off by member and by node.

    Raises
    ------
    ModelError
        If a case is unknown, or a pattern is put on a structure that does not superpose.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.continuous_beam(["L", "L"], EI="EI")
    >>> for span in beam.members:
    ...     beam.add_line_load(span, qy="-q", case="live")
    >>> em.envelope(beam, pattern="live").extremes("M").maximum
    49*L**2*q/512 on AB at 7*L/16, under live, with AB loaded
    """
    read = reader("envelope")
    structure = (
        checked_copy(structure)
        if pattern is None
        else checked_for_superposition(structure, "a pattern")
    )
    if is_sequence(pattern):
        raise read.fault(
            "Only one load case can be a pattern load.",
            advice='Give its name, as in `pattern="live"`.',
        )
    if pattern is not None:
        check_case(structure, pattern := read.name(pattern))
    labelled = _labelled(structure, combinations)
    if not labelled:
        raise read.fault(
            "The list of combinations is empty.",
            advice='List some, as in `combinations=[{"dead": 1.35}]`, or leave out '
            "`combinations=`.",
        )
    twin = structure.copy()
    found = [Combination("", tuple(factors_of(twin, given).items())) for _, given in labelled]
    if pattern and not any(pattern in dict(each.factors) for each in found):
        raise read.fault(
            f"The pattern load {pattern} is not in any combination.",
            advice="Give it a factor in at least one combination.",
        )
    twin.combinations[:] = found
    return Envelope(variant_of(structure, twin), [label for label, _ in labelled], pattern)


def _labelled(
    structure: CheckedStructure, combinations: Combinations | None
) -> list[tuple[CombinationLike, CombinationLike]]:
    """Return each combination, after what the results call it."""
    if combinations is None:
        held: list[CombinationLike] = [each.name for each in structure.combinations]
        combinations = held or [dict.fromkeys(structure.cases, 1)]
    if not isinstance(combinations, Mapping):
        listed = combinations if is_sequence(combinations) else [str(combinations)]
        return [(copy(each), each) for each in listed]
    if all(isinstance(each, Mapping) for each in combinations.values()):
        return [(reader("envelope").name(name), given) for name, given in combinations.items()]
    return [(dict(combinations), dict(combinations))]


class _Loading(NamedTuple):
    """A smooth stretch of one combination: what is always there, and the share of each place."""

    stretch: Stretch[Question]
    shares: dict[str, Exact]
    combination: int


class _Choice(NamedTuple):
    question: Question
    combination: int
    loaded: tuple[str, ...]


@methods_check_keywords
class Envelope(Result):
    """Ask it for `extremes`, or for the `upper` and `lower` curves. `em.plot` draws those."""

    def __init__(
        self, structure: CheckedStructure, labels: Sequence[CombinationLike], pattern: str | None
    ) -> None:
        self._structure = structure
        self._labels = labels
        self._pattern = pattern
        self._names: dict[tuple[str, str], sympy.Symbol] = {}
        self._separate: list[Solution] = []
        is_linear = not (one_way_parts(structure) or nonlinear_parts(structure))
        if is_linear and (pattern or not structure.free):
            self._statics = Statics(factored(structure, self._factor_symbol))
        else:
            self._separate = [
                Solution(combined(structure, dict(c.factors))) for c in structure.combinations
            ]
            # The answers are compared in one field, which a linear twin supplies with the geometry.
            twin = factored(linearised(in_contact(structure.copy(), {}, ())), lambda *_: ZERO)
            twin.loads = []
            twin.line_loads = []
            self._statics = Statics(variant_of(structure, twin))
        self._lock = self._statics.field.lock
        self._field = self._statics.field

    @property
    def structure(self) -> Structure:
        """A copy of the structure as it was when it was solved."""
        return self._structure.copy()

    def _factor_symbol(self, case: str, place: str) -> sympy.Symbol:
        key = case, place if case == self._pattern else ""
        return self._names.setdefault(key, sympy.Symbol(f"factor {len(self._names)}·", real=True))

    def _by_stretches(self, question: Question) -> list[list[_Loading]]:
        """Return every combination, on each stretch along which all of them are smooth."""
        if self._separate:
            return self._solved_separately(question)
        if question.is_curve:
            return [list(self._loadings(each)) for each in self._statics.stretches(question)]
        with posed(self._statics.assembly, question) as sought:
            value = sought.finite(sought.in_state(self._statics.state()))
        zero = self._field.zero
        return [
            list(
                self._loadings(Stretch(value, self._field.variable(ANYWHERE), zero, zero, question))
            )
        ]

    def _solved_separately(self, question: Question) -> list[list[_Loading]]:
        field = self._field
        x = field.variable(ANYWHERE)
        answers = [expression(solution[question]) for solution in self._separate]
        if question.is_curve:
            coordinate = self._structure.members[question.place].coordinate
            answers = [substituted(each, {coordinate: sympy.Symbol(ANYWHERE)}) for each in answers]
            end = self._statics.assembly.elements[question.place].axis.end
            field.order.positive.add(ANYWHERE)
            found = by_stretches(lambda: list(map(field, answers)), x, field.zero, end)
        else:
            found = [(field.zero, field.zero, list(map(field, answers)))]
        return [
            [
                _Loading(Stretch(curve, x, low, high, question), {}, n)
                for n, curve in enumerate(curves)
            ]
            for low, high, curves in found
        ]

    def _loadings(self, stretch: Stretch[Question]) -> Iterator[_Loading]:
        field = self._field
        sizes = {key: derivative(stretch.curve, field(name)) for key, name in self._names.items()}
        always = composed(
            stretch.curve, {field(name).index: field.zero for name in self._names.values()}
        )
        for number, combination in enumerate(self._structure.combinations):
            factors = {case: field(size) for case, size in combination.factors}
            terms = {
                key: size * factors[key[0]] for key, size in sizes.items() if key[0] in factors
            }
            base = total(
                field, [always, *(term for (_, place), term in terms.items() if not place)]
            )
            shares = {
                place: term for (_, place), term in terms.items() if place and not term.is_zero()
            }
            yield _Loading(stretch._replace(curve=base), shares, number)

    def _with(self, values: Values | None) -> "Envelope":
        if not by_name(values):
            return self
        return Envelope(
            with_numbers(self._structure, values, by_name(values)), self._labels, self._pattern
        )

    def extremes(
        self, question: Questions, values: Values | None = None, unit: str | None = None
    ) -> Extremes:
        """Return the largest and the smallest value, each with its `.combination` and `.loaded`.

        Parameters
        ----------
        question
            A curve such as "M(AB)", one place such as "Fy(B)", a list of those, or a bare component
            such as "M" for all members.
        values
            Numbers for some symbols.
        unit
            The unit of the two values, which are then floats. Their positions stay in the model's
            unit of length.

        Raises
        ------
        AssumptionError
            If what governs depends on symbols that have no numbers.
        """
        if isinstance(question, str) and "(" not in question:
            asked = whole_curves(self._structure, question)
        else:
            asked = [
                resolve(self._structure, each) for each in question_list(question, "the question")
            ]
        if not asked:
            raise ModelError("No question was given.", advice='Ask one, such as "M(AB)".')
        own = {name_of(symbol) for each in asked for symbol in each.symbols}
        own |= names_in(
            *(size for each in self._structure.combinations for _, size in each.factors)
        )
        given = named_numbers(self._structure, values, own)
        found = self._with(given)._extremes([each.with_values(given) for each in asked])
        return found if unit is None else in_unit(found, self._structure, asked, unit, values)

    @locked
    def _extremes(self, questions: list[Question]) -> Extremes:
        """No pattern passes the envelope, so each may be searched along its whole stretch."""
        with decided(
            self._statics.field, self._statics.structure, f"extremes of {listing(questions, 4)}"
        ):
            options = {1: list[Stretch[_Choice]](), -1: list[Stretch[_Choice]]()}
            stretches = (each for asked in questions for each in self._by_stretches(asked))
            for (base, x, low, high, asked), shares, number in chain.from_iterable(stretches):
                found = list(patterns(shares, x, low, high))
                for side, own in options.items():
                    for loaded in dict.fromkeys(each.loaded(side) for each in found):
                        own.append(
                            Stretch(
                                under(base, shares, loaded),
                                x,
                                low,
                                high,
                                _Choice(asked, number, loaded),
                            )
                        )
            return Extremes(*(self._governing(own, side) for side, own in options.items()))

    def _governing(self, options: list[Stretch[_Choice]], side: int) -> Governing:
        value, place, (asked, number, loaded) = highest(options, side)
        size, at = written(place.is_exact, value, place.at)
        at = at if asked.is_curve else asked.at
        return Governing(size, asked.place, at, copy(self._labels[number]), loaded)

    def upper(self, question: QuestionLike) -> sympy.Expr:
        """Return the most that a curve or a value can be: a `Max`, where the symbols decide."""
        return self._bound(resolve(self._structure, question), 1)

    def lower(self, question: QuestionLike) -> sympy.Expr:
        """Return the least that a curve or a value can be: a `Min`, where the symbols decide."""
        return self._bound(resolve(self._structure, question), -1)

    @locked
    def _bound(self, question: Question, side: int) -> sympy.Expr:
        with posed(self._statics.assembly, question) as sought:
            write = partial(self._field.express, symbols=sought.symbols)
        with decided(self._statics.field, self._statics.structure, f"pieces of {question}"):
            pieces = [
                piece
                for loadings in self._by_stretches(question)
                for piece in self._pieces(loadings, side, write)
            ]
        pieces = [list(run)[-1] for _, run in groupby(pieces, lambda piece: piece[0])]
        if len(pieces) == 1:
            return pieces[0][0]
        x = write(self._field.variable(ANYWHERE))
        cases = [(curve, sympy.Le(x, end, evaluate=False)) for curve, end in pieces[:-1]]
        return sympy.Piecewise(*cases, (pieces[-1][0], True), evaluate=False)

    def _pieces(
        self, loadings: list[_Loading], side: int, write: Callable[[Exact], sympy.Expr]
    ) -> list[tuple[sympy.Expr, sympy.Expr]]:
        """Return the bound on one stretch, piece by piece, each with the place where it ends."""
        stretch = loadings[0].stretch
        try:
            curves = [_worst(each.stretch, each.shares, side) for each in loadings]
            found = reduce(partial(outer, stretch.variable, stretch.low, side), curves)
        except AssumptionError:
            best = partial(sympy.Max if side > 0 else sympy.Min, evaluate=False)
            sums = [
                sympy.Add(
                    write(each.stretch.curve), *(best(0, write(s)) for s in each.shares.values())
                )
                for each in loadings
            ]
            return [(best(*sums) if len(set(sums)) > 1 else sums[0], write(stretch.high))]
        return [(write(curve), written(end.is_exact, end.at)[0]) for curve, end in found]

    def __getitem__(self, question: QuestionLike) -> NoReturn:
        raise ModelError(
            "An envelope has both a largest and a smallest answer.",
            advice="Use `.upper(question)`, `.lower(question)` or `.extremes(question)`.",
        )

    def __repr__(self) -> str:
        pattern = f", with {self._pattern} on or off" if self._pattern else ""
        count = counted(len(self._labels), "combination")
        return f"Envelope: {headline(self._structure)}; {count}{pattern}"


def _worst(stretch: Stretch[Question], shares: dict[str, Exact], side: int) -> Pieces:
    found = patterns(shares, *stretch[1:4])
    return [(under(stretch.curve, shares, each.loaded(side)), each.end) for each in found]


def in_numbers(found: Envelope, values: Values) -> Envelope:
    return found._with(values)
