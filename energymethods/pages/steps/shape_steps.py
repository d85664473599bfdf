"""The steps that the displacement methods share: shapes, strains, and the work of the loads."""

from collections.abc import Iterator
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.algebra.unevaluated import in_order, integral, over, partial, unexpanded
from energymethods.mechanics.assembly.segments import Segment
from energymethods.mechanics.assembly.shapes import Shape
from energymethods.mechanics.members.axes import StraightAxis
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z, SHEAR_Y
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.mechanics.statics.virtual_work import (
    Deflection,
    Energy,
    LoadWork,
    PointWork,
    SpreadWork,
    deflection,
)
from energymethods.model.parts.records import MOTIONS
from energymethods.model.questions.question import DISPLACEMENT, Quantity, Question
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.evidence import deflection_by_strains, strain_by_geometry
from energymethods.pages.shared.figures import MOST_STATES, Drawings
from energymethods.pages.shared.page import STRAIN, Column, Conclusion, Page
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Figures, Line, Prose, Span, Step, definition, prose

_LETTERS = ("u", "v", "w", "psi", "varphi_y", "varphi")


class Deflections:
    """Names the displacement functions of one shape, as they come to be needed."""

    def __init__(self, page: Page, shape: Shape, index: str = "", mark: str = "") -> None:
        self._page = page
        self._shape = shape
        self._index = index
        self._mark = mark
        self._lines: dict[sympy.Symbol, Line] = {}

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(self._lines.values())

    def named(self, moved: Deflection) -> sympy.Expr:
        if moved.value.is_zero():
            return sympy.S.Zero
        page = self._page
        curves = self._shape.curves(moved.member)
        stem, _, axis = _LETTERS[moved.component].partition("_")
        number = "abcdefghijklmnopqrstuvwxyz"[moved.stretch :][:1] or f"z{moved.stretch}"
        number = (
            number if len(curves) > 1 else ""
        )  # letters, as these need not be a force's stretches
        indices = ",".join(filter(None, [axis, self._index, moved.member, number]))
        symbol = page.name(f"{stem}{self._mark}_{indices}")
        self._lines[symbol] = definition(
            symbol,
            page.write(moved.value),
            span=self._limits(moved.member, *curves[moved.stretch][:2]),
            evidence=page.field.order.later(bound(deflection_by_strains, page, self._shape, moved)),
        )
        return symbol

    def work(self, found: LoadWork) -> sympy.Expr:
        """Return the work of the loads, term by term."""
        write = self._page.write
        terms = []
        for term in found.terms:
            if isinstance(term, PointWork):
                terms.append(unexpanded(write(term.load), write(term.motion)))
            elif (symbol := self.named(term.deflection)) != 0:
                terms.append(self._along(term, unexpanded(write(term.load), symbol)))
        return in_order(terms)

    def constants(self, found: LoadWork) -> list[sympy.Expr]:
        """Return the integrals in a work that have no closed form."""
        spread = (term for term in found.terms if isinstance(term, SpreadWork) and term.constant)
        return [self._along(term, self._page.write(term.constant)) for term in spread]

    def _along(self, term: SpreadWork, density: sympy.Expr) -> sympy.Expr:
        return integral(density, self._limits(term.deflection.member, term.low, term.high))

    def _limits(self, member: str, low: Exact, high: Exact) -> Span:
        write = self._page.write
        return write(self._page.assembly.elements[member].axis.coordinate), write(low), write(high)


class ShapeSteps:
    """`description` holds the steps up to the strains. `work` is the line that states W."""

    def __init__(self, page: AnswerPage, shapes: AdmissibleShapes) -> None:
        self.page = page
        self.write = page.write
        self.shapes = shapes
        self._deflections = Deflections(page, shapes.shape)
        self._draw = Drawings(page)
        by_geometry = bound(strain_by_geometry, page, shapes.shape)
        self.strains = Column(
            shapes.segments, style=STRAIN, evidence=by_geometry, steps=self._slope
        )
        is_heated = any(segment.free_strain for segment in shapes.segments)
        strained = prose(
            "These follow from the displacements{}.",
            ", less any strain of temperature or misfit" if is_heated else "",
        )
        strains = page.listing("Strains", strained, shapes.segments, self.strains)
        shown = self._deflections.work(shapes.work)
        self.work_constants = self._deflections.constants(shapes.work)
        value = in_order([self.write(shapes.work.value), *self.work_constants])
        self.work = definition(page.name("W"), shown, value, evidence=self._work_done)
        self.description = [self._unknowns(), *self._functions(), *strains]

    def _work_done(self) -> sympy.Expr:
        return in_order([self.write.plain(self.shapes.work.value), *self.work_constants])

    def _slope(self, segment: Segment) -> list[sympy.Expr]:
        """Return a strain as a derivative of the displacement, where it is a plain one."""
        element = segment.element
        span = self.page.span(segment)
        shape = self.shapes.shape
        if element is None or span is None or not isinstance(element.axis, StraightAxis):
            return []
        is_curvature = segment.component == BENDING_Z and SHEAR_Y not in element.rigidities
        if segment.component != AXIAL and not is_curvature:
            return []
        for stretch, (low, high, _) in enumerate(shape.curves(segment.owner)):
            if not (low - segment.low or high - segment.high):
                symbol = self._deflections.named(
                    deflection(shape, segment.owner, stretch, is_curvature)
                )
                variables = [span[0]] * (2 if is_curvature else 1)
                slope = symbol if symbol == 0 else partial(symbol, *variables)
                return [in_order([slope, self.write(-segment.free_strain)])]
        return []

    def _unknowns(self) -> Step:
        shapes = self.shapes
        pairs = zip(shapes.displacements, shapes.freedoms, strict=True)
        meanings = [prose("{}, {}", self.write(size), self._meaning(row)) for size, row in pairs]
        reasoning = prose(
            "The supports, and the strains that are neglected, {}.",
            prose("leave these free: {}", wording.in_turn(meanings))
            if meanings
            else "leave no joint that needs an unknown",
        )
        if shapes.is_chosen:
            reasoning = prose(
                "Take {}. Every other displacement follows from its own equilibrium, so the shapes "
                "below meet the natural conditions there.",
                wording.in_turn(meanings),
            )
        elif shapes.is_condensed:
            reasoning += prose(
                " A free end needs no unknown, nor does the rotation of a pinned end: the shapes "
                "below are those that leave such an end with nothing on it but its loads."
            )
        if shapes.release is not None:
            reasoning += prose(
                " To bring in the force sought, allow also {}, of size {}. In the end it is zero.",
                wording.release(self.page.structure, self.page.question, "small"),
                self.write(shapes.release),
            )
            if shapes.has_rigid_states:
                reasoning += prose(
                    " Where rigid members leave it no room, they share it as one common, very "
                    "large rigidity would."
                )
        return Step("Generalised displacements", reasoning, figures=self._figures())

    def _figures(self) -> Figures:
        """Draw the unknowns on the structure, and the shape of a unit of each."""
        shapes = self.shapes
        draw = self._draw
        unknowns = [*shapes.displacements, *filter(None, [shapes.release])]

        def panels() -> Iterator[Panel]:
            names = map(self.write, shapes.displacements)
            yield from draw.unknowns(dict(zip(shapes.freedoms, names, strict=True)))
            is_drawn = len(unknowns) <= MOST_STATES + 1 and self.page.structure.members
            for unknown in unknowns if is_drawn else ():
                unit = sympy.Eq(self.write(unknown), 1, evaluate=False)
                yield draw.panel(
                    prose("The shape for {}", unit),
                    draw.shape(shapes.dummy_shape(unknown), unknown is shapes.release),
                )

        return draw.later(panels)

    def _meaning(self, row: int) -> Prose:
        node, component, member, _ = self.page.assembly.freedoms.owners[row]
        what = prose("the motion of {} about or along a leaning axis", node)
        if component:
            asked = Question(
                Quantity(component, node), DISPLACEMENT, MOTIONS.index(component), False
            )
            what = wording.described(self.page.structure, asked)
        return what + prose(" as the released end of {}", member) if member else what

    def _functions(self) -> list[Step]:
        reasoning = prose(
            "Between its ends each member takes the shape that its end forces and its own loads "
            "give it, so the result is exact. {}",
            wording.displacement_letters(self.page.structure),
        )
        lines = self._deflections.lines
        return [Step("Displacement functions", reasoning, lines)] if lines else []

    def strain_energy(self, energy: Energy) -> Line:
        page = self.page
        terms = []
        for segment in self.shapes.segments:
            square = page.symbol(segment, self.strains) ** 2
            rigidity = page.rigidity(segment)
            if segment.is_uniform:
                terms.append(unexpanded(rigidity, square, over(self.write(2 * segment.length))))
            else:
                terms.append(page.total(segment, rigidity, square, over(sympy.S(2))))
        return definition(page.name("U"), in_order(terms), page.energy(energy))

    def solved(self, title: str, reasoning: Prose, lines: list[Line], values: Solved) -> list[Step]:
        found = self.page.solutions(self.shapes.displacements, values)
        shown = (*self.page.vanishing(self.shapes.release), *lines, *found)
        return [Step(title, reasoning, shown)] if shown else []

    def by_geometry(self) -> Prose:
        return prose("The generalised displacements give {}.", self.page.what)

    def conclusion(
        self, formula: Exact, values: Solved, reasoning: Prose, unbalanced: sympy.Expr | None
    ) -> Conclusion:
        """`unbalanced` is the internal less the external work on the release, if there is one."""
        answer = self.write.at(formula, values)
        if unbalanced is None:
            return Conclusion("Result", self.by_geometry(), [self.write(formula)], answer)
        sides = [unexpanded(self.shapes.sense, unbalanced), self.write(formula)]
        return Conclusion("The force sought", reasoning, sides, answer)
