"""The response to a train of axles as it crosses a structure: a sum of shifted influence lines.

An influence line has one formula between its knots, which are the joints and the section asked
about. While no axle passes a knot, the response is therefore one formula in the train's position t,
and its peaks can be found exactly.

The worst value anywhere along a member has two variables, t and x. An internal force is linear in x
between the axles, so its worst value lies under an axle or at an end of the member. A displacement
may peak between the axles, where its slopes in x and in t vanish together. The resultant of the two
slopes eliminates x, and leaves a polynomial in t.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, cmp_to_key
from itertools import pairwise, product
from typing import NamedTuple

from energymethods.algebra.calculus.bernstein import may_be_highest, powers_on
from energymethods.algebra.calculus.peaks import Stretch
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import composed, derivative, substitute
from energymethods.algebra.forms.decimals import BITS, as_fraction
from energymethods.algebra.names import names_in
from energymethods.algebra.solvers.roots import Zero, zeros_between
from energymethods.errors import NoClosedFormError
from energymethods.mechanics.assembly.state import Equations, State
from energymethods.mechanics.members.force_distributions import ConjugatePair
from energymethods.mechanics.questions.catalogue import ANYWHERE, pose, posed
from energymethods.mechanics.questions.combined import Combined
from energymethods.mechanics.questions.on_members import AtSection
from energymethods.model.geometry.paths import Leg
from energymethods.model.questions.question import DISPLACEMENT, Question


class Axle(NamedTuple):
    offset: Exact
    weight: Exact


class Placing(NamedTuple):
    """Where the section and the axles are, in terms of the variable of a stretch."""

    question: Question
    at: Exact | None
    positions: tuple[Exact, ...]
    is_exact: bool = True


class _PathStretch(NamedTuple):
    """A stretch of the path. A load at the distance s is at `origin + rate * s` on `member`."""

    low: Exact
    high: Exact
    member: str
    origin: Exact
    rate: Exact
    node: str = ""  # if the step has no length, and is the very end of the path


class _TrainInterval(NamedTuple):
    """While the train's position runs from `low` to `high`, the step that each axle is on."""

    low: Exact
    high: Exact
    positions: tuple[Exact, ...]
    steps: tuple[_PathStretch | None, ...]


class Train:
    def __init__(self, equations: Equations, legs: Sequence[Leg], axles: Sequence[Axle]) -> None:
        self._equations = equations
        self._assembly = equations.assembly
        self._axles = axles
        self.field = field = self._assembly.field
        self._t, self._s, self._x = (field.variable(name) for name in ("t·", "s·", ANYWHERE))
        self._steps: list[_PathStretch] = []
        for leg in legs:
            axis = self._assembly.elements[leg.member].axis
            low = self._steps[-1].high if self._steps else field.zero
            speed = field.one if axis.speed.depends_on(axis.coordinate) else axis.speed
            high = low + axis.end * speed
            rate = (-1 if leg.is_backwards else 1) / speed
            self._steps.append(
                _PathStretch(
                    low, high, leg.member, -rate * (high if leg.is_backwards else low), rate
                )
            )
        self._ends = legs[0].start, legs[-1].end
        self._states: dict[str, State] = {}
        self._lines: dict[tuple[Question, _PathStretch, int], Exact] = {}

    @cached_property
    def _at_joints(self) -> list[_TrainInterval]:
        return list(self._intervals(self._steps))

    def _influence(self, question: Question, step: _PathStretch, side: int = 0) -> Exact:
        """Return the response to a unit load on a step; for a curve, on one `side` of the load."""
        key = question, step, side
        if key not in self._lines:
            order = self.field.order
            s = self._s
            with posed(self._assembly, question) as sought:
                ends = [step.origin + step.rate * end for end in (step.low, step.high)]
                low, high = ends if order.require_sign(step.rate) > 0 else ends[::-1]
                for gap in (s - low, high - s, (self._x - s) * side):
                    order.take_positive(gap)
                found = sought.finite(sought.in_state(self._state(step.node or step.member)))
            self._lines[key] = found
        return self._lines[key]

    def _state(self, place: str) -> State:
        if place not in self._states:
            at = self._s if place in self._assembly.elements else None
            case = self._assembly.point_load(place, at, ConjugatePair.unit(self.field, 1).times(-1))
            self._states[place] = self._equations.state(case)
        return self._states[place]

    def _intervals(self, steps: Sequence[_PathStretch]) -> Iterator[_TrainInterval]:
        order = self.field.order
        knots = [steps[0].low, *(step.high for step in steps)]
        for way in (1, -1)[: len(self._axles)]:
            offsets = [axle.offset * way for axle in self._axles]
            positions = tuple(self._t + offset for offset in offsets)
            events = [(knot - offset, n) for n, offset in enumerate(offsets) for knot in knots]
            events.sort(key=lambda event: cmp_to_key(order.compare)(event[0]))
            passed = [0] * len(offsets)
            for (low, axle), (high, _) in pairwise(events):
                passed[axle] += 1
                if not (high - low).is_zero():
                    on = tuple(steps[n - 1] if 0 < n <= len(steps) else None for n in passed)
                    yield _TrainInterval(low, high, positions, on)
            yield from self._on_an_end(steps, offsets, positions)

    def _on_an_end(
        self, steps: Sequence[_PathStretch], offsets: list[Exact], positions: tuple[Exact, ...]
    ) -> Iterator[_TrainInterval]:
        """An axle on the very end counts, while another is on either side of a jump.

        That is no limit of the other positions, in which one of the two is off or on one side.
        """
        compare = self.field.order.compare
        ends = (steps[0].low, steps[-1].high)
        for place in (end - offset for end in ends for offset in offsets):
            choices: list[Sequence[_PathStretch | None]] = [
                [
                    s
                    for s in steps
                    if compare(s.low, place + offset) <= 0 <= compare(s.high, place + offset)
                ]
                or [None]
                for offset in offsets
            ]
            at_ends = [
                sum((place + offset - end).is_zero() * n for n, end in enumerate(ends, 1))
                for offset in offsets
            ]
            if sum(map(bool, at_ends)) > 1 or any(len(each) > 1 for each in choices):
                picks = (
                    zip(choices, (sides[n] for n in at_ends), strict=True)
                    for sides in product((0, -1), repeat=3)
                )
                for on in dict.fromkeys(tuple(each[side] for each, side in pick) for pick in picks):
                    yield _TrainInterval(place, place, positions, on)

    def _response(
        self, question: Question, interval: _TrainInterval, sides: Sequence[int]
    ) -> Exact:
        shares = (
            substitute(
                self._influence(question, step, side), self._s, step.origin + step.rate * position
            )
            * axle.weight
            for axle, position, step, side in zip(
                self._axles, interval.positions, interval.steps, sides, strict=True
            )
            if step is not None
        )
        return total(self.field, shares)

    def stretches(self, question: Question) -> Iterator[Stretch[Placing]]:
        """Yield curves whose largest and smallest values are those of the whole crossing."""
        if not question.is_curve:
            first, last = self._steps[0], self._steps[-1]
            steps = [
                first._replace(high=first.low, node=self._ends[0]),
                *self._cut_at_sections(question),
                last._replace(low=last.high, node=self._ends[1]),
            ]
            for each in self._intervals(steps):
                curve = self._response(question, each, [0] * len(self._axles))
                yield Stretch(
                    curve, self._t, each.low, each.high, Placing(question, None, each.positions)
                )
            return
        structure = self._assembly.structure
        member = question.place
        if not structure.members[member].is_straight or any(
            f.on == member for f in structure.foundations
        ):
            raise _ask_at_a_place(question)
        is_linear = question.kind != DISPLACEMENT and "x" not in names_in(*question.symbols)
        strips = [
            (each, *strip)
            for each in self._at_joints
            for strip in self._between_axles(question, each)
        ]
        for interval, low, high, curve in strips:
            for at in (low, high) if curve.depends_on(self._x) else (low,):
                along = substitute(curve, self._x, at)
                placing = Placing(question, at, interval.positions)
                yield Stretch(along, self._t, interval.low, interval.high, placing)
        if not is_linear:
            shapes = [
                powers_on(curve, [(self._x, low, high), (self._t, *interval[:2])])
                for interval, low, high, curve in strips
            ]
            if None in shapes:
                raise _ask_at_a_place(question)
            for strip, *may in zip(
                strips, *(may_be_highest(shapes, side) for side in (1, -1)), strict=True
            ):
                if any(may):
                    yield from self._between(question, *strip)

    def _cut_at_sections(self, question: Question) -> Iterator[_PathStretch]:
        """An influence line has a knot wherever its question names a section."""
        order = self.field.order
        sought = pose(self._assembly, question)
        parts = [part for _, part in sought.terms] if isinstance(sought, Combined) else [sought]
        for step in self._steps:
            own = (
                part.at
                for part in parts
                if isinstance(part, AtSection) and part.member == step.member
            )
            knots = order.sorted(
                [step.low, step.high, *((at - step.origin) / step.rate for at in own)]
            )
            yield from (step._replace(low=low, high=high) for low, high in pairwise(knots))

    def _between_axles(
        self, question: Question, interval: _TrainInterval
    ) -> Iterator[tuple[Exact, Exact, Exact]]:
        """Yield the parts of a member between the axles on it, with the curve on each."""
        places = {
            n: step.origin + step.rate * interval.positions[n]
            for n, step in enumerate(interval.steps)
            if step is not None and step.member == question.place
        }
        by_place = cmp_to_key(self.field.order.compare)
        on_it = sorted(places, key=lambda n: by_place(places[n]))
        sides = [-1 if n in places else 0 for n in range(len(self._axles))]
        ends = [
            self.field.zero,
            *(places[n] for n in on_it),
            self._assembly.elements[question.place].axis.end,
        ]
        for passed, (low, high) in zip([None, *on_it], pairwise(ends), strict=True):
            if passed is not None:
                sides[passed] = 1
            if high - low:
                yield low, high, self._response(question, interval, sides)

    def _between(
        self, question: Question, interval: _TrainInterval, low: Exact, high: Exact, curve: Exact
    ) -> Iterator[Stretch[Placing]]:
        """Yield the curve along a strip, for each place of the train at which it may peak."""
        field = self.field
        x = self._x
        t = self._t
        slopes = [derivative(curve, each).parts()[0] for each in (x, t)]
        common = field.polynomial(slopes[0].resultant(slopes[1], x.index))
        inside = (
            zeros_between(common, t, interval.low, interval.high)
            if interval.high - interval.low
            else []
        )
        for place in (Zero(interval.low), *map(self._rounded, inside), Zero(interval.high)):
            frozen, first, last, *positions = (
                substitute(each, t, place.at) for each in (curve, low, high, *interval.positions)
            )
            yield Stretch(
                frozen, x, first, last, Placing(question, x, tuple(positions), place.is_exact)
            )

    def _rounded(self, place: Zero) -> Zero:
        """Round a root of a polynomial, since the other root to be found would rest on it."""
        field = self.field
        roots = [
            i
            for i in place.at.generators()
            if field.generators[i].kind in ("algebraic", "root") and not field.is_symbolic(i)
        ]
        numbers = {
            i: field.number(as_fraction(field.probe(field.gen(i), BITS).real, 30)) for i in roots
        }
        return Zero(composed(place.at, numbers), place.is_exact and not roots)


def _ask_at_a_place(question: Question) -> NoClosedFormError:
    return NoClosedFormError(
        f"The worst {question} anywhere along the member has no closed form, because the "
        "member is curved, tapered or on a foundation.",
        advice=f'Ask at a position, as in "{str(question)[:-1]}, a)".',
    )
