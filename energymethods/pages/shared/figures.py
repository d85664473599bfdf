"""The figures of a page: its states and its shapes, drawn at sample values and labelled exactly."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain, repeat

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.names import name_of, names_in
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.numeric.sampled_curves import Sample
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.drawing import states
from energymethods.drawing.canvas import LARGE, SMALL, Canvas
from energymethods.drawing.diagrams import Ordinates, draw_bar_forces, draw_diagram, draw_shape
from energymethods.drawing.loads import arrow
from energymethods.drawing.sketch import draw_frame, name_nodes
from energymethods.errors import AssumptionError, ModelError
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.assembly.shapes import Shape
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Y, BENDING_Z, TWIST
from energymethods.model.parts.records import FORCES, MOTIONS
from energymethods.model.questions.question import REACTION, Question
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.wording import sense_of
from energymethods.pages.text import shapes as shapes_text
from energymethods.report.content.figures import Panel, Prose
from energymethods.report.content.steps import Figures
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.writers.layout import width

MOST_STATES = 4  # of one kind, on one page
_MOST_MEMBERS = 30
_MOST_IN_A_SMALL_FIGURE = 8
_WIDEST_LABEL = 14
_MOST_TERMS = 12


def _named_places(segment: Segment, x: Exact) -> list[Exact]:
    """Return where a peak can have a short label: the ends, the middle, a parabola's vertex."""
    places = [segment.low, segment.high, (segment.low + segment.high) / 2]
    slope = derivative(segment.force, x)
    curvature = derivative(slope, x)
    if curvature and not curvature.depends_on(x):
        places.append(x - slope / curvature)
    return places


class Drawings:
    """Draws for one case of one page. Nothing is drawn until a writer asks."""

    def __init__(self, page: AnswerPage) -> None:
        self.page = page
        self._structure = page.structure
        self._lettering = Latex({}, page.in_decimals, page.style.digits)

    def later(self, panels: Callable[[], Iterable[Panel]]) -> Figures:
        if not 0 < len(self._structure.members) + len(self._structure.springs) <= _MOST_MEMBERS:
            return tuple

        def drawn() -> tuple[Panel, ...]:
            try:
                return tuple(panels())
            except (ModelError, AssumptionError):  # no sample values suit: the page does without
                return ()

        return cache(self.page.later(drawn))

    @cached_property
    def number(self) -> Numbers:
        """Sample values, for which the positions are in the order of this case."""
        page = self.page
        values = self.page.sample_values()
        facts = page.field.order.relations(page.write)
        facts = tuple(fact for fact in facts if not names_in(fact) & {"epsilon"})
        at = Evaluator(values)
        holds = all(at(fact) for fact in facts if names_in(fact) <= values.keys())
        names = {
            *values,
            *(
                name
                for each in (page.sought, *page.companions)
                for name in names_in(*each.symbols.values())
            ),
        }
        if not holds or names - values.keys():
            lengths = [
                page.write(page.assembly.elements[q.place].axis.end)
                for q in page.question.basic
                if q.on_member
            ]
            # A position that is open is kept well away from the start, to be seen.
            clear = [
                sympy.Lt(length / 7, position, evaluate=False)
                for length in lengths
                for position in page.sought.symbols.values()
            ]
            try:
                values = draw_values(names, [*facts, *clear], values if holds else None)
            except AssumptionError:
                values = draw_values(names, facts, values if holds else None)
        return Numbers({"epsilon": sympy.Rational(1, 10**6)} | values)

    def canvas(self, room: complex = SMALL) -> Canvas:
        is_small = len(self._structure.members) <= _MOST_IN_A_SMALL_FIGURE
        return Canvas(self._structure, self.number, room if is_small else LARGE)

    def panel(self, caption: Prose, canvas: Canvas) -> Panel:
        return Panel(caption, canvas.figure(self._lettering))

    def place(self, position: Exact) -> float:
        return self.number(self.page.write.plain(position))

    def position(self, question: Question) -> float:
        """Return where a question is asked, on its member."""
        if question.at is not None:
            return self.number(question.at)
        coordinate = self._structure.members[question.place].coordinate
        return self.number(sympy.Symbol(coordinate))

    def _function(self, member: str, value: Exact) -> Callable[[float], float]:
        write = self.page.write.plain
        coordinate = write(self.page.assembly.elements[member].axis.coordinate)
        return self.number.roughly(write(value), name_of(coordinate))

    def _ordinates(self, segment: Segment) -> Ordinates:
        low = self.place(segment.low)
        high = self.place(segment.high)

        def label(peak: Sample) -> sympy.Expr | None:
            assert segment.element is not None
            if len(segment.force) > 4 * _MOST_TERMS:
                return None
            x = segment.element.axis.coordinate
            places = _named_places(segment, x)
            near = (at for at in places if abs(self.place(at) - peak.place) < 1e-3 * (high - low))
            if (at := next(near, None)) is None:
                return None
            value = reduced(substitute(segment.force, x, at))
            written = self.page.write.plain(value) if len(value) <= _MOST_TERMS else None
            fits = written is not None and width(self._lettering(written)) <= _WIDEST_LABEL
            return written if fits else None

        force = self._function(segment.owner, segment.force)
        return Ordinates(segment.owner, low, high, force, label)

    def diagrams(
        self, forces: Forces, caption: Callable[[Segment], Prose], like: Canvas | None = None
    ) -> Iterator[Panel]:
        """Draw the moments of a state; or, where nothing bends or twists, its axial forces."""
        own = defaultdict[int, list[Segment]](list)
        for segment in (each for each in forces if each.element):
            own[segment.component].append(segment)
        for component in [c for c in (BENDING_Z, BENDING_Y, TWIST) if c in own][
            :2
        ] or own.keys() & {AXIAL}:
            canvas = self.canvas()
            canvas.released = like.released if like else set()
            stretches = [self._ordinates(each) for each in own[component] if each.force]
            if all(each.is_uniform for each in own[component]):
                draw_bar_forces(canvas, stretches)
            else:
                draw_diagram(canvas, FORCES[component], stretches)
            yield self.panel(caption(own[component][0]), canvas)

    def shape(self, shape: Shape, is_released: bool = False, is_labelled: bool = True) -> Canvas:
        """If it `is_released`, the support of a reaction sought is left out."""
        canvas = self.canvas()
        asked = self.page.question.basic
        canvas.released = {(q.place, q.index) for q in asked if is_released and q.kind == REACTION}
        motions = [
            [
                Ordinates(name, self.place(low), self.place(high), self._function(name, part))
                for part in motion.along
            ]
            for name in self._structure.members
            for low, high, motion in shape.curves(name)
        ]
        with canvas.labelling(is_labelled):
            draw_shape(canvas, motions)
        return canvas

    def unknowns(
        self, names: Mapping[int, sympy.Expr], senses: Sequence[int] = ()
    ) -> Iterator[Panel]:
        """Draw some freedoms on the structure."""
        if 0 < len(names) <= 3 * MOST_STATES:
            canvas = self.canvas()
            draw_frame(canvas, labelled=False)
            for (row, name), sense in zip(names.items(), chain(senses, repeat(1)), strict=False):
                node, component, *_ = self.page.assembly.freedoms.owners[row]
                if component:
                    states.on_node(canvas, node, MOTIONS.index(component), name, sense)
            name_nodes(canvas)
            yield self.panel(shapes_text.UNKNOWNS_FIGURE(), canvas)

    def conjugate_load(
        self, canvas: Canvas, size: sympy.Expr, question: Question | None = None
    ) -> None:
        """Draw the load that works on the displacement sought."""
        question = question or self.page.question
        sense = sympy.S(sense_of(self._structure, question))
        vectors = defaultdict[tuple[complex, bool], list[sympy.Expr]](lambda: [sympy.S.Zero] * 3)
        for factor, each in question.terms or [(sense, question)]:
            at = (
                canvas.on(each.place, self.position(each))
                if each.on_member
                else canvas.nodes[each.place]
            )
            vectors[at, each.is_rotational][each.index % 3] += factor
        for (at, turns), vector in vectors.items():
            x, y, z = map(self.number, vector)
            length = sympy.sqrt(sum(part**2 for part in vector)).replace(sympy.Abs, lambda v: v)
            if x or y or z:
                is_unit = abs(x * x + y * y + z * z - 1) < 1e-12
                arrow(canvas, at, (x, y, z), turns, size if is_unit else size * length)
