"""The figures of the force methods: the primary structure, a free body, and the states."""

from collections.abc import Callable, Iterator, Sequence

import sympy

from energymethods.algebra.unevaluated import partial
from energymethods.drawing import states
from energymethods.drawing.canvas import MEDIUM, SMALL, Canvas
from energymethods.drawing.loads import draw_loads
from energymethods.drawing.sketch import draw_frame, name_nodes
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.members.force_distributions import (
    BENDING_Y,
    BENDING_Z,
    SHEAR_Y,
    SHEAR_Z,
)
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.model.parts.records import IN_PLANE, MOTIONS
from energymethods.model.questions.question import DISPLACEMENT, REACTION
from energymethods.model.structure.structure import Structure
from energymethods.pages.shared.figures import MOST_STATES, Drawings
from energymethods.pages.shared.page import Column
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Figures, Prose, prose

Reactions = Sequence[tuple[str, int, sympy.Expr]]  # each node, component and name
_MOST_NAMED = 12


class ForceFigures:
    def __init__(self, drawings: Drawings, forces: AdmissibleForces) -> None:
        self._draw = drawings
        self._page = drawings.page
        self._forces = forces
        self._released = [
            force.question if force else None for force, _ in forces.primary.redundants
        ]
        links = self._page.assembly.links
        self._ties = {  # the constraints that are released, by the number of their redundant
            number: links[column].other
            for number, (force, column) in enumerate(forces.primary.redundants)
            if force is None and links[column].stiffness is None
        }

    def _primary(self, room: complex = SMALL) -> Canvas:
        canvas = self._draw.canvas(room)
        canvas.released = {(q.place, q.index) for q in self._released if q and q.kind == REACTION}
        canvas.released |= {(name, 0) for name in self._ties.values()}
        return canvas

    def _redundants(self, canvas: Canvas) -> None:
        for unknown, question in zip(self._forces.redundants, self._released, strict=True):
            name = self._page.write(unknown)
            if question and question.on_member and question.place in canvas.spans:
                at = canvas.lines[question.place].end * 0.3
                at = at if question.at is None else self._draw.position(question)
                is_alone = (
                    sum(q is not None and q.positions == question.positions for q in self._released)
                    == 1
                )
                states.released_force(canvas, question.place, at, question.index, name, is_alone)
            elif question and question.place in canvas.shown:
                states.on_node(canvas, question.place, question.index, name)

    def _forces_of_ties(self, canvas: Canvas) -> None:
        constraints = {str(each): each for each in self._page.structure.constraints}
        for number, text in self._ties.items():
            size = self._page.write(self._forces.redundants[number])
            for factor, node, motion in constraints[text].terms if text else ():
                states.on_node(canvas, node, MOTIONS.index(motion), factor * size)

    def primary_structure(self, is_real: bool, with_dummy: bool) -> Figures:
        """It carries the real loads, or else only the unit load of a displacement sought."""

        def panels() -> Iterator[Panel]:
            canvas = self._primary(MEDIUM)
            draw_frame(canvas)
            if is_real:
                draw_loads(canvas)
            if with_dummy and self._forces.dummy:
                self._draw.conjugate_load(canvas, self._page.write(self._forces.dummy))
            if not is_real and self._page.question.kind == DISPLACEMENT:
                self._draw.conjugate_load(canvas, sympy.S.One)
            self._redundants(canvas)
            self._forces_of_ties(canvas)
            name_nodes(canvas)
            yield self._draw.panel(prose("The primary structure and its redundants"), canvas)

        return self._draw.later(panels) if len(self._released) <= _MOST_NAMED else tuple

    def _diagram(
        self, state: Forces, column: Column, words: str, is_primary: bool
    ) -> Iterator[Panel]:
        def caption(segment: Segment) -> Prose:
            return prose(words, self._page.letter(segment, column))

        like = self._primary() if is_primary else None
        return self._draw.diagrams(state, caption, like)

    def primary_states(self, found: Sequence[Forces], columns: Sequence[Column]) -> Figures:
        def panels() -> Iterator[Panel]:
            for number, (state, column) in enumerate(zip(found, columns, strict=True)):
                cause = f"a unit of redundant {number}" if len(found) > 2 else "a unit redundant"
                if any(segment.force for segment in state):
                    words = f"{{}}, under {cause if number else 'the load'}"
                    yield from self._diagram(state, column, words, is_primary=True)

        return self._draw.later(panels) if len(found) <= MOST_STATES else tuple

    def real_and_virtual(
        self,
        real: Callable[[], Forces],
        column: Column,
        virtual: tuple[Forces, Column] | None = None,
    ) -> Figures:
        def panels() -> Iterator[Panel]:
            reals = self._diagram(real(), column, "The real {}", is_primary=False)
            if virtual is None:
                yield from reals
                return
            yield self._draw.real_state("The real state")
            canvas = self._primary()
            draw_frame(canvas, labelled=False)
            for question in (each for each in self._released if each and each.on_member):
                at = (
                    canvas.lines[question.place].end * 0.3
                    if question.at is None
                    else self._draw.position(question)
                )
                states.cut_mark(canvas, question.place, at)
            self._draw.conjugate_load(canvas, sympy.S.One)
            name_nodes(canvas)
            yield self._draw.panel(prose("The virtual state: a unit load"), canvas)
            virtuals = self._diagram(*virtual, "{}, under the unit load", is_primary=True)
            yield from (panel for pair in zip(reals, virtuals, strict=True) for panel in pair)

        return self._draw.later(panels)

    def real_and_rate(
        self, real: Forces, column: Column, rates: Forces, load: sympy.Expr
    ) -> Figures:
        def caption(segment: Segment) -> Prose:
            return prose("Its derivative {}", partial(self._page.letter(segment, column), load))

        def panels() -> Iterator[Panel]:
            reals = self._diagram(real, column, "The real {}", is_primary=False)
            slopes = self._draw.diagrams(rates, caption, self._primary())
            yield from (panel for pair in zip(reals, slopes, strict=True) for panel in pair)

        return self._draw.later(panels)

    def free_body(self, column: Column, reactions: Reactions, with_dummy: bool) -> Figures:
        """Cut the member that shows most with the least of the structure."""
        page = self._page
        structure = self._page.structure

        def panels() -> Iterator[Panel]:
            varying = [s for s in self._forces.segments if s.element and not s.is_uniform]
            if not varying or structure.constraints:
                return
            segment = max(varying, key=lambda each: (each.owner in page.backwards, len(each.force)))
            name = segment.owner
            canvas = self._draw.canvas(MEDIUM)
            member = structure.members[name]
            end = canvas.lines[name].end
            face = -1 if name in page.backwards else 1
            low = self._draw.place(segment.low)
            high = self._draw.place(segment.high)
            cut = (low + high) / 2 + 0.15 * face * (high - low)
            origin = end * (face < 0)
            near, far = (member.start, member.end)[::face]
            joined = _joined_to(structure, near, name)
            canvas.shown = set() if far in joined else joined
            canvas.spans = {
                other: span
                for other, span in canvas.spans.items()
                if structure.members[other].start in canvas.shown
            } | {name: (min(cut, origin), max(cut, origin))}
            canvas.released = {(node, index) for node in canvas.nodes for index in range(6)}
            draw_frame(canvas)
            draw_loads(canvas)
            if with_dummy and self._forces.dummy and self._carries_the_dummy(canvas):
                self._draw.conjugate_load(canvas, page.write(self._forces.dummy))
            for node, index, symbol in reactions:
                if node in canvas.shown:
                    states.on_node(canvas, node, index, symbol)
            strained = {s.component for s in varying if s.owner == name and s.component < 6}
            strained |= {SHEAR_Y} if BENDING_Z in strained else set()
            strained |= {SHEAR_Z} if BENDING_Y in strained else set()
            for index in sorted(strained) if structure.is_spatial else IN_PLANE:
                letter = page.letter(segment._replace(component=index), column)
                states.section_force(canvas, name, cut, face, index, letter)
                if not canvas.shown:  # in a closed loop, the joint acts through a second cut
                    states.section_force(canvas, name, origin, -face, index, letter, "(0)")
            states.cut_mark(canvas, name, cut)
            span = page.span(segment)
            assert span is not None
            states.coordinate(canvas, name, origin, cut, span[0])
            name_nodes(canvas)
            yield self._draw.panel(prose("The free body up to a cut in {}", name), canvas)

        return self._draw.later(panels)

    def _carries_the_dummy(self, canvas: Canvas) -> bool:
        def is_on_it(member: str, at: float) -> bool:
            low, high = canvas.spans.get(member, (1, 0))
            return low <= at <= high

        return all(
            is_on_it(each.place, self._draw.position(each))
            if each.on_member
            else each.place in canvas.shown
            for each in self._page.question.basic
        )


def _joined_to(structure: Structure, node: str, cut: str) -> set[str]:
    """Return the nodes that hang together with one, once a member is cut."""
    pairs = [{m.start, m.end} for m in structure.members.values() if m.name != cut]
    pairs += [{spring.node, spring.to} for spring in structure.springs if spring.to]
    found = {node}
    while more := {each for pair in pairs if pair & found for each in pair} - found:
        found |= more
    return found
