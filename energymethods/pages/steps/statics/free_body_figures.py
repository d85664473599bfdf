"""Draws the free bodies of one state, each with exactly the forces that its equations hold."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.units import dimensions
from energymethods.drawing import states
from energymethods.drawing.canvas import MEDIUM, Canvas, flat, unit
from energymethods.drawing.loads import arrow, draw_line_loads
from energymethods.drawing.quantities import as_given
from energymethods.drawing.sketch import draw_frame, draw_members, name_nodes
from energymethods.drawing.supports import draw_joints
from energymethods.mechanics.assembly.segments import Segment
from energymethods.mechanics.free_bodies.bodies import (
    BAR_FORCE,
    REACTION_FORCE,
    BeamPiece,
    Body,
    PointAction,
)
from energymethods.mechanics.free_bodies.cuts import CutBody
from energymethods.mechanics.free_bodies.order import JOINT, WHOLE, Stage
from energymethods.mechanics.questions.on_members import InternalForce
from energymethods.pages.shared.columns import UNIT_FORCE
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.steps.statics.equilibrium import Equilibrium
from energymethods.pages.text import forces as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Prose, listed

_MOST_BODIES = 16
_ROOM_OF_A_PART = 4.2 + 3j  # cm


class FreeBodyFigures:
    """`under` ends each caption, as in ", under the unit load". A real state has line loads."""

    def __init__(self, drawings: Drawings, statics: Equilibrium, under: Prose) -> None:
        self._draw = drawings
        self._page = drawings.page
        self._statics = statics
        self._bodies = statics.bodies
        self._under = under
        self._is_real = bool(statics.bodies.spreads)
        self._solved = {force for stage in statics.stages for force in stage.forces}

    def of_stages(self, stages: Iterable[Stage]) -> Iterator[Panel]:
        kinds = {each.body: each.kind for stage in stages for each in stage.equations}
        for body, kind in kinds.items() if len(kinds) <= _MOST_BODIES else ():
            if kind == WHOLE:
                yield self.whole()
            elif kind == JOINT:
                yield self._panel(
                    text.JOINT_FIGURE(node=str(min(body)), under=self._under), self._joint(body)
                )
            else:
                canvas = self._body(body, {})
                self._forces(canvas, self._actions_on(body))
                yield self._panel(
                    text.PART_FIGURE(part=self._statics.part(body), under=self._under), canvas
                )

    def whole(self) -> Panel:
        """Draw the structure with its reactions in place of its supports."""
        canvas = self._draw.canvas(MEDIUM)
        self._without_supports(canvas)
        forces = self._bodies.forces
        outer = (
            each
            for each in self._bodies.actions
            if each.force is None or forces[each.force].kind == REACTION_FORCE
        )
        self._forces(canvas, outer)
        for number, force in enumerate(
            forces
        ):  # a redundant inside the structure is a pair of loads
            if force.is_given and force.value and (force.joint or force.kind == BAR_FORCE):
                at = (
                    self._draw.place(force.joint.at)
                    if force.joint
                    else 0.3 * canvas.lines[force.place].end
                )
                states.released_force(
                    canvas, force.place, at, force.component, self._text(number)[0], True
                )
        return self._panel(text.WHOLE_FIGURE(under=self._under), canvas)

    def loaded(self) -> Panel:
        """Draw the loads on the structure as it is supported, where no reaction is needed."""
        canvas = self._draw.canvas(MEDIUM)
        forces = self._bodies.forces
        canvas.released = {
            (f.place, f.component) for f in forces if f.kind == REACTION_FORCE and f.is_given
        }
        draw_frame(canvas, labelled=False)
        self._forces(
            canvas,
            (
                each
                for each in self._bodies.actions
                if each.force is None or forces[each.force].is_given
            ),
        )
        return self._panel(text.LOADED_FIGURE(under=self._under), canvas)

    def of_cuts(self) -> Iterator[Panel]:
        """Draw one free body for each stretch, whichever of its internal forces are needed."""
        page = self._page
        stretches = {
            (segment.owner, segment.low.key()): (segment, cut)
            for segment, cut in reversed(self._statics.cuts)
        }
        for segment, cut in (
            list(stretches.values())[::-1] if len(stretches) <= _MOST_BODIES else ()
        ):
            low, high = (self._draw.place(end) for end in (segment.low, segment.high))
            place = low + (high - low) * (0.3 if cut.from_end else 0.7)
            own = [
                each
                for each, _ in self._statics.cuts
                if (each.owner, each.low.key()) == (segment.owner, segment.low.key())
            ]
            names = {each.component: page.symbol(each, self._statics.column) for each in own}
            canvas = self._cut(cut, place, names, self._forces_in_terms(own))
            symbol, origin, _ = page.coordinate(segment)
            states.coordinate(canvas, segment.owner, self._draw.place(origin), place, symbol)
            yield self._panel(text.CUT_FIGURE(force=listed(list(names.values()))), canvas)

    def of_section(self, sought: InternalForce, cut: CutBody, symbol: sympy.Symbol) -> Panel:
        place = self._draw.position(sought.question)
        return self._panel(
            text.CUT_FIGURE(force=symbol),
            self._cut(cut, place, {sought.index: symbol}, cut.forces()),
        )

    def _forces_in_terms(self, segments: Collection[Segment]) -> set[int]:
        return {
            force
            for segment, cut in self._statics.cuts
            if any(segment is each for each in segments)
            for force in cut.forces()
        }

    def _cut(
        self, cut: CutBody, place: float, names: dict[int, sympy.Symbol], used: Collection[int]
    ) -> Canvas:
        start, end = map(self._draw.place, self._bodies.ends[cut.piece])
        member = cut.piece.member
        canvas = self._body(cut.holders, {member: (place, end) if cut.from_end else (start, place)})
        face = -1 if cut.from_end else 1
        for index, name in names.items():
            states.section_force(canvas, member, place, face, index, name)
        states.cut_mark(canvas, member, place)
        self._forces(canvas, cut.actions, used)
        return canvas

    def _body(self, holders: Body, spans: dict[str, tuple[float, float]]) -> Canvas:
        for piece in (each for each in holders if isinstance(each, BeamPiece)):
            ends = [*map(self._draw.place, self._bodies.ends[piece]), *spans.get(piece.member, ())]
            spans[piece.member] = min(ends), max(ends)
        is_small = len(spans) < 3
        canvas = Canvas(
            self._page.structure,
            self._draw.number,
            _ROOM_OF_A_PART if is_small else MEDIUM,
            list(spans),
        )
        canvas.spans = {name: spans[name] for name in canvas.lines if name in spans}
        canvas.shown = {each for each in holders if isinstance(each, str)}
        self._without_supports(canvas)
        return canvas

    def _joint(self, body: Body) -> Canvas:
        canvas = self._draw.canvas(MEDIUM)
        canvas.shown = {str(min(body))}
        canvas.dot(canvas.nodes[str(min(body))], 0.06)
        self._forces(canvas, self._actions_on(body), has_line_loads=False)
        return canvas

    def _without_supports(self, canvas: Canvas) -> None:
        draw_members(canvas)
        draw_joints(canvas, labelled=False)

    def _actions_on(self, body: Body) -> list[PointAction]:
        """Return the forces on a body, without those between two of its own parts."""
        inside = [each for each in self._bodies.actions if each.holder in body]
        counts = Counter(each.force for each in inside)
        return [
            each
            for each in inside
            if each.force is None
            or counts[each.force] == 1
            or self._bodies.forces[each.force].is_given
        ]

    def _forces(
        self,
        canvas: Canvas,
        actions: Iterable[PointAction],
        used: Collection[int] = (),
        has_line_loads: bool = True,
    ) -> None:
        if self._is_real and has_line_loads:
            draw_line_loads(canvas)
        forces = self._bodies.forces
        # A force that is zero is drawn only if the working finds it. Bars are drawn before loads,
        # so that a load can take the side that is left free.
        drawn = [each for each in actions if each.size or each.force in (*self._solved, *used)]
        for action in sorted(
            drawn, key=lambda each: each.force is None or forces[each.force].kind != BAR_FORCE
        ):
            number = action.force
            x, y, z = (self._draw.place(part) for part in action.direction)
            at = canvas.at(
                (
                    self._draw.place(action.point.x),
                    self._draw.place(action.point.y),
                    self._draw.place(action.point.z),
                )
            )
            is_load = number is None or forces[number].is_given
            sign = -1 if is_load and self._is_negative(action.size) else 1
            words = (
                self._size(action.size * sign, action.turns)
                if is_load or number is None
                else self._text(number)
            )
            pulls = (
                True
                if number is not None and forces[number].kind == BAR_FORCE and sign > 0
                else None
            )
            style = "load" if number is None else "unknown"
            if abs(unit(flat((x, y, z)))) or action.turns:
                arrow(
                    canvas,
                    at,
                    (sign * x, sign * y, sign * z),
                    action.turns,
                    *words,
                    style=style,
                    pulls=pulls,
                )
        name_nodes(canvas)

    def _is_negative(self, size: Exact) -> bool:
        return bool(self._page.write.plain(size).could_extract_minus_sign())

    def _size(self, size: Exact, turns: bool) -> Prose:
        value = self._page.write.plain(size)
        if self._statics.column.style == UNIT_FORCE or not value.is_number:
            return (value,)
        return as_given(
            self._page.structure, value, dimensions.MOMENT if turns else dimensions.FORCE
        )

    def _text(self, number: int) -> Prose:
        force = self._bodies.forces[number]
        return (
            self._page.write.plain(force.value) if force.is_given else self._statics.name(number),
        )

    def _panel(self, caption: Prose, canvas: Canvas) -> Panel:
        return self._draw.panel(caption, canvas)
