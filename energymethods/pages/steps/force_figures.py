"""The figure of a primary structure, and the diagrams of the states of a force method."""

from collections.abc import Iterator, Sequence

import sympy

from energymethods.drawing import states
from energymethods.drawing.canvas import MEDIUM, Canvas
from energymethods.drawing.loads import draw_loads
from energymethods.drawing.quantities import typeset
from energymethods.drawing.sketch import draw_frame, name_nodes
from energymethods.mechanics.assembly.segments import Segment, segments
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.model.parts.records import MOTIONS
from energymethods.model.parts.symbol_register import GEOMETRY, LOAD
from energymethods.model.questions.question import REACTION, Question
from energymethods.model.structure.description import register_of
from energymethods.pages.shared.columns import Column
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.text import forces as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Figures, Prose

_MOST_NAMED = 12


class ForceFigures:
    def __init__(self, drawings: Drawings, forces: AdmissibleForces) -> None:
        self._draw = drawings
        self._page = drawings.page
        self._forces = forces

    def _primary(self) -> Canvas:
        """Return a canvas on which the supports and ties that are released will not be drawn."""
        canvas = self._draw.canvas(MEDIUM)
        for force, column in self._forces.primary.redundants:
            if force is None:
                canvas.released.add((self._page.assembly.links[column].other, 0))
            elif force.question.kind == REACTION:
                canvas.released.add((force.question.place, force.question.index))
        return canvas

    def _redundants(self, canvas: Canvas) -> None:
        released = self._forces.released
        questions = [force.question for force, _ in self._forces.primary.redundants if force]
        constraints = {str(each): each for each in self._page.structure.constraints}
        for unknown, (force, column) in zip(self._forces.redundants, released, strict=True):
            name = self._page.write(unknown)
            if force is None:
                tie = constraints.get(self._page.assembly.links[column].other)
                for factor, node, motion in tie.terms if tie else ():
                    states.on_node(canvas, node, MOTIONS.index(motion), factor * name)
            elif (question := force.question).on_member:
                at = (
                    0.3 * canvas.lines[question.place].end
                    if question.at is None
                    else self._draw.position(question)
                )
                is_alone = sum(each.positions == question.positions for each in questions) == 1
                states.released_force(canvas, question.place, at, question.index, name, is_alone)
            elif question.place in canvas.shown:
                states.on_node(canvas, question.place, question.index, name)

    def loaded(
        self, caption: Prose, is_real: bool, dummies: Sequence[tuple[Question, sympy.Expr]]
    ) -> Figures:
        """Draw the primary structure with its redundants, and perhaps real and dummy loads."""

        def panels() -> Iterator[Panel]:
            canvas = self._primary()
            draw_frame(canvas)
            if is_real:
                draw_loads(canvas)
            for question, size in dummies:
                self._draw.conjugate_load(canvas, size, question)
            self._redundants(canvas)
            name_nodes(canvas)
            yield self._draw.panel(caption, canvas)

        return self._draw.later(panels) if len(self._forces.redundants) <= _MOST_NAMED else tuple

    def diagrams(self, state: State, column: Column, is_primary: bool) -> Iterator[Panel]:
        page = self._page

        def caption(segment: Segment) -> Prose:
            unit = page.unit(
                page.dimension(segment, column),
                page.write(segment.force) if segment.is_uniform else sympy.S.One,
            )
            is_numeric = (
                unit
                and page.in_decimals
                and not register_of(page.structure).with_role(LOAD, GEOMETRY)
            )
            sentence = text.BAR_FORCES_FIGURE if segment.is_uniform else text.DIAGRAM
            return sentence(
                letter=page.letter(segment, column),
                unit=f", in {typeset(unit)}" if is_numeric else "",
            )

        return self._draw.diagrams(
            segments(state), caption, self._primary() if is_primary else None
        )
