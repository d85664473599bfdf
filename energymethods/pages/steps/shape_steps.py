"""The steps that the displacement methods share: shapes, strains, and the two energies."""

from collections.abc import Iterator, Sequence
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import subscripted
from energymethods.algebra.presented import equals, factors, squared
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.algebra.unevaluated import in_order, over, partial, unexpanded
from energymethods.mechanics.assembly.segments import LINK, Forces, Segment
from energymethods.mechanics.members.axes import StraightAxis
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z, SHEAR_Y
from energymethods.mechanics.questions.on_members import InternalForce
from energymethods.mechanics.questions.requested import RequestedForce, RequestedQuantity
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.mechanics.statics.virtual_work import Energy, deflection, strain_energy_density
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import MOTIONS
from energymethods.model.questions.question import DISPLACEMENT, Quantity, Question
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.columns import STRAIN, Column
from energymethods.pages.shared.evidence import strain_by_geometry
from energymethods.pages.shared.figures import MOST_STATES, Drawings
from energymethods.pages.shared.page import Page
from energymethods.pages.steps import formulas, solving
from energymethods.pages.steps.deflections import Deflections, legend, shapes_in_words
from energymethods.pages.steps.statics.sought_forces import with_force_sought
from energymethods.pages.text import forces as forces_text
from energymethods.pages.text import shapes as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import (
    Figures,
    Line,
    Prose,
    Step,
    definition,
    listed,
    paragraph,
)

_MOST_TERMS_SQUARED = 4  # a longer strain goes by its name in the energy


def question_of_freedom(page: Page, row: int) -> Question | None:
    """Return the displacement of a node that a freedom is, unless it lies along no axis."""
    node, component, *_ = page.assembly.freedoms.owners[row]
    return (
        Question(Quantity(component, node), DISPLACEMENT, MOTIONS.index(component), False)
        if component
        else None
    )


def strains_in_words(page: Page, segments: Forces, column: Column) -> Prose:
    phrases = []
    for segment in segments:
        letter = page.letter(segment, column)
        if segment.is_uniform:
            parts = dict.fromkeys(
                "bar" if each.element else "spring" for each in segments if each.is_uniform
            )
            phrases.append(text.EXTENSION(letter=letter, parts=" and ".join(parts)))
        else:
            phrases.append(
                text.THE_STRAIN(name=text.STRAIN_NAMES[segment.component], letter=letter)
            )
    return listed(list(dict.fromkeys(phrases))) if phrases else ()


class ShapeSteps:
    """`description` holds the steps up to the strains."""

    def __init__(self, page: AnswerPage, shapes: AdmissibleShapes) -> None:
        self.page = page
        self.write = page.write
        self.shapes = shapes
        for unknown, row in zip(shapes.displacements, shapes.freedoms, strict=True):
            question = question_of_freedom(page, row)
            is_plain = (
                not page.assembly.freedoms.owners[row].member
                and "epsilon" not in page.write(unknown).name
            )
            if question is not None and is_plain:
                self.write.show_as(
                    unknown,
                    page.symbol_of(question)
                    if page.is_named(wording.key_of(page.structure, question))
                    else page.write(unknown),
                )
        page.unknown_displacements.update(map(self.write, shapes.displacements))
        self._deflections = Deflections(page, shapes.shape)
        self._draw = Drawings(page)
        self.strains = Column(
            shapes.segments,
            style=STRAIN,
            evidence=bound(strain_by_geometry, page, shapes.shape),
            steps=self._slope,
        )
        strained = paragraph(
            text.STRAINS(strains=strains_in_words(page, shapes.segments, self.strains)),
            text.BAR_EXTENSIONS()
            if any(each.is_uniform and each.element for each in shapes.segments)
            else (),
            text.LAW_SPRING_EXTENSIONS()
            if any(not each.element and isinstance(each.rigidity, Law) for each in shapes.segments)
            else (),
            text.LESS_FREE_STRAINS() if any(each.free_strain for each in shapes.segments) else (),
        )
        self._work = self._deflections.work(shapes.work)
        self.work_constants = self._deflections.constants(shapes.work)
        for segment in shapes.segments:
            self._slope(segment)  # which names the displacement functions that the strains need
        varying = (each.owner for each in shapes.segments if each.element and not each.is_uniform)
        unnamed = [name for name in dict.fromkeys(varying) if name not in self._deflections.members]
        strained = paragraph(strained, legend(page, {}, unnamed))
        title = "Extensions" if all(each.is_uniform for each in shapes.segments) else "Strains"
        strains = page.listing(title, strained, shapes.segments, self.strains)
        functions = Step(
            "Displacement functions",
            paragraph(
                shapes_in_words(page),
                text.ELIMINATE() if shapes.is_condensed else (),
                self._deflections.legend(),
            ),
            self._deflections.lines,
        )
        self.description = [self._unknowns(), *([functions] if functions.lines else []), *strains]

    def work_step(self, remark: Prose = ()) -> Step:
        symbol = self.page.generic("W", "W_e")
        value = in_order([self.write(self.shapes.work.value), *self.work_constants])
        line = definition(symbol, self._work.total, value, evidence=self._work_done)
        return Step(
            "Work of the loads",
            paragraph(text.LOAD_WORK(W=symbol), remark),
            (*self._work.lines, line),
        )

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
        page = self.page
        shapes = self.shapes
        meanings = [
            self._meaning(*each) for each in zip(shapes.displacements, shapes.freedoms, strict=True)
        ]
        sentences = [text.NO_UNKNOWNS()]
        if meanings:
            sentences = [
                (text.ONE_UNKNOWN if len(meanings) == 1 else text.UNKNOWNS)(
                    meanings=wording.in_turn(meanings)
                )
            ]
        if shapes.has_tied_joints:
            sentences.append(text.NO_STRETCH())
        if shapes.is_chosen or shapes.is_condensed:
            sentences.append(text.CHOSEN() if shapes.is_chosen else text.CONDENSED())
        if shapes.release is not None:
            movement = wording.release(page.structure, page.question, "small")
            sentences.append(
                text.RELEASE(
                    what=page.symbol_sought, movement=movement, Delta=self.write(shapes.release)
                )
            )
            sentences += (
                [text.RELEASE_IN_RIGID_MEMBERS()]
                if shapes.has_rigid_states and shapes.shape.imposed.strains
                else []
            )
        return Step("Unknown displacements", paragraph(*sentences), figures=self._figures())

    def _figures(self) -> Figures:
        """Draw the unknowns on the structure, and the shape of a unit of each where
        members bend.
        """
        shapes = self.shapes
        draw = self._draw
        unknowns = [*shapes.displacements, *filter(None, [shapes.release])]

        def panels() -> Iterator[Panel]:
            names = map(self.write, shapes.displacements)
            yield from draw.unknowns(
                dict(zip(shapes.freedoms, names, strict=True)), self.shapes.senses
            )
            is_drawn = len(unknowns) <= MOST_STATES and any(
                not each.is_uniform for each in shapes.segments
            )
            for unknown in unknowns if is_drawn else ():
                canvas = draw.shape(
                    shapes.dummy_shape(unknown), unknown is shapes.release, is_labelled=False
                )
                yield draw.panel(
                    text.UNIT_SHAPE_FIGURE(unit=equals(self.write(unknown), 1)), canvas
                )

        return draw.later(panels)

    def _meaning(self, unknown: Exact, row: int) -> Prose:
        structure = self.page.structure
        owner = self.page.assembly.freedoms.owners[row]
        question = question_of_freedom(self.page, row)
        if question is None:
            return text.LEANING(symbol=self.write(unknown), node=owner.node)
        what = wording.described(structure, question)
        what = text.OF_RELEASED_END(what=what, member=owner.member) if owner.member else what
        direction = wording.axis_directions(structure, question.index)[
            wording.sense_of(structure, question) < 0
        ]
        return text.MEANING(symbol=self.write(unknown), what=what, direction=direction)

    def energy_formula(self, symbol: sympy.Symbol) -> Prose:
        page = self.page
        terms = []
        meanings = []
        for segment in formulas.kinds_of(self.shapes.segments):
            rigidity = formulas.rigidity_letter(page, segment)
            is_bar = segment.is_uniform and segment.element is not None
            below = 2 * page.generic("L", "ell") if is_bar else sympy.S(2)
            terms.append(
                formulas.over_the_structure(
                    page,
                    segment,
                    unexpanded(rigidity, page.letter(segment, self.strains) ** 2, over(below)),
                )
            )
            if is_bar:
                meanings.append(forces_text.BAR_LENGTH(L=below / 2))
            elif segment.element is None or segment.component > BENDING_Z:
                meanings.append(
                    (text.FOUNDATION_MODULUS if segment.element else text.SPRING_STIFFNESS)(
                        k=rigidity
                    )
                )
        letters = text.HERE(meanings=listed(meanings)) if meanings else ()
        return paragraph(
            text.STRAIN_ENERGY(formula=formulas.displayed(symbol, in_order(terms))), letters
        )

    def strain_energy(self, energy: Energy) -> Step:
        """Return the step that finds the strain energy of each part, and adds them."""
        page = self.page
        symbol = page.generic("U", "U_i")
        lines = []
        terms = []
        for segment in self.shapes.segments:
            strain = page.written(self.strains)(segment)
            is_short = len(sympy.Add.make_args(strain)) <= _MOST_TERMS_SQUARED
            square = squared(strain if is_short else page.symbol(segment, self.strains))
            rigidity = page.rigidity(segment)
            if segment.is_uniform:
                shown = unexpanded(
                    factors(rigidity, square),
                    over(
                        factors(sympy.S(2), self.write(segment.length))
                        if segment.element
                        else sympy.S(2)
                    ),
                )
            else:
                shown = page.total(segment, factors(rigidity, square), over(sympy.S(2)))
            if energy.constants:
                terms.append(shown)
                continue
            name = page.generic(
                subscripted(
                    symbol.name,
                    segment.tag
                    + (
                        ""
                        if segment.component in (BENDING_Z, LINK) or segment.is_uniform
                        else f",{page.letter(segment, Column(())).name.replace('_', '')}"
                    ),
                )
            )
            lines.append(
                definition(name, shown, self.write(segment.total(strain_energy_density(segment))))
            )
            terms.append(name)
        if len(lines) == 1:
            whole = lines.pop()._replace(sides=(symbol, shown, page.energy(energy)))
        else:
            whole = definition(symbol, in_order(terms), page.energy(energy))
        return Step("Strain energy", self.energy_formula(symbol), (*lines, whole))

    def solved(
        self,
        title: str,
        reasoning: Prose,
        lines: list[Line],
        values: Solved,
        equations: Sequence[Exact],
    ) -> list[Step]:
        page = self.page
        shapes = self.shapes
        sizes = solving.dimensions_of_freedoms(page, shapes.freedoms)
        if not lines:
            return []
        found = solving.solved(page, shapes.displacements, values, sizes, equations, "k")
        if shapes.release is not None:
            reasoning = paragraph(
                reasoning, forces_text.DUMMY_IS_ZERO(zero=equals(self.write(shapes.release), 0))
            )
        return [
            Step(title, reasoning, (*lines, *found.lines), closing=found.remark).checking(
                *found.hidden
            )
        ]

    def concluded(
        self,
        steps: list[Step],
        formula: Exact,
        values: Solved,
        reasoning: Prose,
        unbalanced: sympy.Expr | None,
        lines: Sequence[Line] = (),
    ) -> Worked:
        """`unbalanced` is the internal minus the external work on the release, if there is one."""
        page = self.page
        shapes = self.shapes
        answer = self.write.at(formula, values)
        if unbalanced is not None:
            last = Step(page.last_title, reasoning, tuple(lines)).checking(
                *page.vanishing(shapes.release)
            )
            return page.concluded(
                steps, last, [unexpanded(shapes.sense, unbalanced), self.write(formula)], answer
            )
        if isinstance(page.sought, RequestedForce):
            last = Step(page.last_title, text.BY_HOOKES_LAW(what=page.what))
            return with_force_sought(page, steps, last, shapes.shape, values, self._by_hookes_law)
        if self.write(formula) == page.symbol_sought:
            return page.concluded(steps[:-1], steps[-1], [], answer)
        return page.concluded(
            steps,
            Step(page.last_title, text.SUBSTITUTE(what=page.what)),
            [self.write(formula)],
            answer,
        )

    def _by_hookes_law(self, sought: RequestedQuantity) -> list[sympy.Expr]:
        """Return a force as its rigidity times its strain, where one segment gives it."""
        page = self.page
        if not isinstance(sought, InternalForce):
            return []
        compare = page.field.order.compare
        for segment in self.shapes.segments:
            if (segment.owner, segment.component) == (sought.member, sought.index) and compare(
                sought.at, segment.high
            ) <= 0:
                assert segment.element is not None and isinstance(segment.rigidity, Exact)
                if segment.is_uniform:
                    return [
                        unexpanded(
                            factors(page.rigidity(segment), page.symbol(segment, self.strains)),
                            over(self.write(segment.length)),
                        )
                    ]
                x = segment.element.axis.coordinate
                sizes = (
                    self.write(reduced(substitute(each, x, sought.at)))
                    for each in (segment.rigidity, segment.strain)
                )
                return [] if segment.element.axis.coupling else [factors(*sizes)]
        return []
