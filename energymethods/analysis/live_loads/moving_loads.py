"""The extreme effects of a train of axles that crosses a structure, and the positions that cause
them.
"""

from collections.abc import Hashable, Sequence
from functools import partial
from itertools import groupby, pairwise
from operator import itemgetter

import sympy

from energymethods.algebra.calculus.peaks import Stretch, highest
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import name_of, substituted
from energymethods.algebra.parsing.values import Value, Values, by_name, is_sequence
from energymethods.algebra.signs.cases import Case, by_cases
from energymethods.algebra.signs.order import Undecided
from energymethods.algebra.solvers.intervals import Interval, as_intervals
from energymethods.algebra.units.dimensions import LENGTH
from energymethods.analysis.extremes import decided, written
from energymethods.analysis.live_loads.influence import for_travelling_loads, usual_path
from energymethods.errors import AssumptionError, ModelError, counted, excerpt, listing
from energymethods.keywords import checks_keywords
from energymethods.mechanics.live_loads.trains import Axle, Placing, Train
from energymethods.mechanics.questions.catalogue import pose
from energymethods.mechanics.statics.linear_state import Statics
from energymethods.model.geometry.paths import Leg, legs_of
from energymethods.model.parts.symbol_register import GEOMETRY
from energymethods.model.questions.extremes import Crossing
from energymethods.model.questions.question import Question, QuestionLike
from energymethods.model.questions.reading import resolve, whole_curves
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.description import arguments_for
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.values import named_numbers, with_numbers
from energymethods.results import Result, locked

Axles = Sequence[tuple[sympy.Expr, sympy.Expr]]
_MOST_AXLES = 100
_MOST_CASES = 12
_PATIENCE = 2_500_000


@checks_keywords
def moving_load(
    structure: Structure,
    question: QuestionLike,
    axles: Sequence[Sequence[Value]],
    along: str | Sequence[str] | None = None,
    *,
    values: Values | None = None,
) -> "MovingLoad":
    """Find the extremes under downward weights that cross either way, and may be partly off.

    Parameters
    ----------
    structure
        A linear structure. Its own loads are left out.
    question
        One place, such as "Fy(B)"; a curve, such as "M(AB)"; or "M" for the worst anywhere.
    axles
        For each, its distance from a point of the train, and its weight.
    along
        The members of the path, in order: by default all beams.
    values
        Numbers in place of some symbols.

    Raises
    ------
    ModelError
        If there is no axle, the members form no path, or the structure does not superpose.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.simple_beam(10, EI=1)
    >>> em.moving_load(beam, "M", axles=[(0, "P"), (2, "P")]).maximum
    81*P/20 on AB at 9/2, with the axles at 9/2 and 13/2
    """
    checked = for_travelling_loads(structure, "a moving load")
    read = arguments_for(checked, "moving load")
    train = []
    axles = list(axles) if len(getattr(axles, "shape", ())) == 2 else axles
    if not is_sequence(axles) or not 0 < len(axles) <= _MOST_AXLES:
        raise read.fault(
            f"The train must be a list of 1 to {_MOST_AXLES} axles.",
            advice="Give each axle as (offset, weight), as in `axles=[(0, 50), (2, 80)]`.",
        )
    for axle in axles:
        offset, weight = read.sequence("each axle", axle, (2,), "(0, 50)")
        train.append(
            (
                read.value("offset", offset, GEOMETRY, dimension=LENGTH),
                read.value("weight", weight, GEOMETRY),
            )
        )
        if train[-1][1].could_extract_minus_sign() or train[-1][1] == 0:
            raise read.fault(
                f"The weight {excerpt(weight)} must be positive, because a weight always "
                "acts downwards.",
                advice="Give its size, without a sign.",
            )
        read.require(
            "weight",
            weight,
            train[-1][1],
            (1,),
            "is not positive",
            "Give its size, without a sign.",
        )
    read.accept()
    is_bare = isinstance(question, str) and "(" not in question
    asked = whole_curves(checked, question) if is_bare else [resolve(checked, question)]
    try:
        legs = legs_of(checked, usual_path(checked) if along is None else along)
    except ModelError:
        if along is None:
            raise read.fault(
                "The members do not form a single path for the train to follow.",
                advice="List the members of the deck or the chord in `along=`.",
            ) from None
        raise
    return with_values(MovingLoad(checked, asked, train, legs), values)


class MovingLoad(Result):
    """`maximum` and `minimum` have a `.value`, `.member`, `.at` and the axles' `.positions`."""

    def __init__(
        self,
        structure: CheckedStructure,
        questions: list[Question],
        axles: Axles,
        legs: Sequence[Leg],
    ) -> None:
        self._structure = structure
        self._questions = questions
        self._axles = axles
        self._legs = legs
        self._statics = Statics(structure)
        self._lock = self._statics.field.lock
        self._field = self._statics.field
        self._found: dict[int, Crossing] = {}
        self._curves: dict[Hashable, list[Stretch[Placing]]] = {}  # by what is taken as given

    @property
    def maximum(self) -> Crossing:
        """The largest value. Where the symbols decide it, its parts are `Piecewise`."""
        return self._extreme(1)

    @property
    def minimum(self) -> Crossing:
        """The smallest value. Where the symbols decide it, its parts are `Piecewise`."""
        return self._extreme(-1)

    def _stretches(self) -> list[Stretch[Placing]]:
        axles = [Axle(*map(self._field, axle)) for axle in self._axles]
        train = Train(self._statics.equations, self._legs, axles)
        return [each for asked in self._questions for each in train.stretches(asked)]

    @locked
    def _extreme(self, side: int) -> Crossing:
        if side not in self._found:
            with decided(self._statics.field, self._statics.structure, "extremes under this train"):
                for asked in (each for each in self._questions if not each.is_curve):
                    self._field.symbols |= pose(self._statics.assembly, asked).symbols
                self._field.order.patience = _PATIENCE
                cases = by_cases(self._field.order, partial(self._in_one_case, side), _MOST_CASES)
                self._found[side] = self._joined(cases, side)
        return self._found[side]

    def _in_one_case(self, side: int) -> Crossing:
        order = self._field.order
        key = tuple(fact.key() for fact in order.facts)
        if key not in self._curves:
            self._curves[key] = self._stretches()
        stretches = [Stretch(*each[:4], each) for each in self._curves[key]]
        value, place, stretch = highest(stretches, side)
        asked, at, positions, is_exact = stretch.tag
        places = [
            substitute(each, stretch.variable, place.at)
            for each in (at or self._field.zero, *positions)
        ]
        size, section, *axles = written(is_exact and place.is_exact, value, *places)
        return Crossing(size, asked.place, section if asked.is_curve else asked.at, tuple(axles))

    def _joined(self, cases: list[tuple[Case, Crossing]], side: int) -> Crossing:
        intervals = as_intervals([case for case, _ in cases])
        if intervals is not None:
            cases = [cases[each.number] for each in intervals]
        first = cases[0][1]
        for case, found in cases:
            if found.member != first.member:
                raise Undecided(*(*case.conditions, *case.exclusions)[0])
        values, _, places, trains = zip(*(found for _, found in cases), strict=True)
        limits = (
            self._limits(intervals, values, side)
            if intervals
            else [self._condition(case) for case, _ in cases]
        )

        def joined(sizes: Sequence[sympy.Expr]) -> sympy.Expr:
            pieces = []
            for size, run in groupby(zip(sizes, limits, strict=True), itemgetter(0)):
                own = [limit for _, limit in run]
                pieces.append((size, own[-1] if intervals else sympy.Or(*own)))
            return sympy.Piecewise(*pieces, evaluate=False) if len(pieces) > 1 else sizes[0]

        positions = tuple(map(joined, zip(*trains, strict=True)))
        return Crossing(joined(values), first.member, joined(places), positions)

    def _condition(self, case: Case) -> sympy.Basic:
        relations = (self._field.order.relation(high - low) for low, high in case.conditions)
        return sympy.And(*(sympy.Le(*each.args, evaluate=False) for each in relations))

    def _limits(
        self, intervals: list[Interval], values: Sequence[sympy.Expr], side: int
    ) -> list[sympy.Basic]:
        """Where the extreme jumps, the end of an interval belongs to the worse side."""
        field = self._field
        found = []
        for (_, symbol, end), (before, after) in zip(intervals, pairwise(values), strict=False):
            assert end is not None
            jump = substitute(field(before) - field(after), symbol, end) * side
            relation = sympy.Le if field.order.sign(jump) == 1 else sympy.Lt
            found.append(relation(field.express(symbol), field.express(end), evaluate=False))
        return [*found, sympy.true]

    def __repr__(self) -> str:
        path = listing(leg.member for leg in self._legs)
        rows = [f"Moving load: {counted(len(self._axles), 'axle')} along {path}"]
        for name in ("maximum", "minimum"):
            try:
                rows.append(f"  {name}: {excerpt(repr(getattr(self, name)), 300)}")
            except AssumptionError as error:
                rows.append(f"  {name}: {error}")
        return "\n".join(rows)


def with_values(found: MovingLoad, values: Values | None) -> MovingLoad:
    if not by_name(values):
        return found
    own = {name_of(symbol) for each in found._questions for symbol in each.symbols}
    numbers = named_numbers(found._structure, values, own)
    axles = [
        (substituted(offset, numbers), substituted(weight, numbers))
        for offset, weight in found._axles
    ]
    questions = [each.with_values(numbers) for each in found._questions]
    return MovingLoad(with_numbers(found._structure, values, own), questions, axles, found._legs)


def subject_of(found: MovingLoad) -> tuple[CheckedStructure, list[Question]]:
    return found._structure, found._questions


def loaded(found: MovingLoad, crossing: Crossing) -> Structure:
    """Return the structure under the train as it stands, where all is in numbers."""
    twin = found._structure.copy()
    reached = sympy.S.Zero
    left = dict(enumerate(crossing.positions))
    for leg in found._legs:
        axis = found._statics.assembly.elements[leg.member].axis
        speed = 1 if axis.speed.depends_on(axis.coordinate) else found._field.express(axis.speed)
        end = found._field.express(axis.end)
        for n, share in [
            (n, float((position - reached) / speed / end)) for n, position in left.items()
        ]:
            if -1e-12 <= share <= 1 + 1e-12:
                share = round(1 - share if leg.is_backwards else share, 9)
                twin.add_load(
                    leg.member, Fy=-found._axles[n][1], at=end * sympy.Rational(str(share))
                )
                del left[n]
        reached += end * speed
    return twin
