"""The steps that find the forces of one state by statics.

Where mechanics/free_bodies/ has no working for a structure, or the structure is too large for a
hand calculation, the forces are stated without it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.units.dimensions import LENGTH
from energymethods.drawing.quantities import as_given
from energymethods.errors import excerpt, sentence
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.free_bodies.bodies import FreeBodies, NoHandMethod
from energymethods.mechanics.free_bodies.cuts import cut_body, effort
from energymethods.mechanics.free_bodies.order import JOINT, Stage
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z
from energymethods.mechanics.questions.requested import RequestedQuantity
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.model.structure.arguments import reader
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.columns import Column
from energymethods.pages.shared.evidence import joint_equations
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.shared.page import Coordinate
from energymethods.pages.steps.formulas import forces_in_words
from energymethods.pages.steps.statics.equilibrium import Equilibrium, coordinate_words
from energymethods.pages.steps.statics.free_body_figures import FreeBodyFigures
from energymethods.pages.text import forces as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Line, Prose, Step, listed, paragraph, prose

_MOST_MEMBERS = 40  # for the working to be shown
_MOST_BARS_SOLVED_AGAIN = 13  # under a unit load


class Sides:
    """Chooses, for each stretch, the free body that needs least working, and so its coordinate."""

    def __init__(self, page: AnswerPage, forces: AdmissibleForces, is_integrated: bool) -> None:
        """Moments that are integrated to deflections are measured from the start, as those are."""
        self._page = page
        self._primary = forces.primary
        members = page.structure.members
        varying = {each.owner for each in forces.segments if not each.is_uniform}
        varying |= forces.state.case.on_members.keys()
        self._bars = [
            name for name, member in members.items() if member.kind == "bar" and name not in varying
        ]
        self._from_end: dict[tuple[str, object], bool] = {}
        page.coordinates = {}
        images = forces.mirror.images if forces.mirror else {}
        halved = [name for name, image in images.items() if image == (name, True)]
        origins = dict.fromkeys(members if is_integrated else halved, False) | _origins(page)

        bodies = self.bodies(forces.state)
        for segment in (each for each in forces.segments if each.element and not each.is_uniform):
            key = segment.owner, segment.low.key()
            if bodies is not None and key not in self._from_end:
                both = [
                    cut_body(bodies, segment.owner, segment.component, segment.low, side)
                    for side in (False, True)
                ]
                is_easier = effort(bodies, both[1]) < effort(bodies, both[0])
                self._from_end[key] = origins.get(segment.owner, is_easier)
                ends = bodies.ends[both[0].piece]
                self._measure(
                    segment, self._from_end[key], *(() if segment.owner in origins else ends)
                )
            elif bodies is None and origins.get(segment.owner):
                self._measure(segment, True)
        used = {page.coordinate(each).symbol for each in forces.segments if page.span(each)}
        page.sole_coordinate = used.pop() if len(used) == 1 else None

    def _measure(
        self, segment: Segment, from_end: bool, start: Exact | None = None, end: Exact | None = None
    ) -> None:
        assert segment.element is not None
        page = self._page
        axis = segment.element.axis
        origin = (end or axis.end) if from_end else (start or page.field.zero)
        kinds = {member.kind for member in page.structure.members.values()}
        if origin or from_end:
            is_arc = page.structure.members[segment.owner].kind == "arc"
            letters = (
                ("phi", "psi")
                if is_arc
                else ("z", "zeta")
                if kinds & {"arc", "parabola"}
                else ("s", "z")
            )
            symbol = page.symbol_for(("coordinate", is_arc), *letters)
            page.coordinates[segment.owner, segment.low.key()] = Coordinate(
                symbol, origin, -1 if from_end else 1
            )

    def __call__(self, segment: Segment) -> bool:
        return self._from_end.get((segment.owner, segment.low.key()), False)

    def bodies(self, state: State) -> FreeBodies | None:
        if len(self._page.structure.members) <= _MOST_MEMBERS:
            with suppress(NoHandMethod):
                return FreeBodies(self._primary, state, self._bars)
        return None


def _origins(page: AnswerPage) -> dict[str, bool]:
    """Return, for each member whose origin the style names, whether that is the member's end."""
    read = reader("style: origins")
    found = {}
    for name, node in page.style.origins.items():
        member = page.structure.members[read.known("member", name, page.structure.members)]
        if node not in (member.start, member.end):
            raise read.fault(
                f"{excerpt(node)} is not an end of {name}.",
                advice=f"Give {member.start} or {member.end}.",
            )
        found[name] = node == member.end
    return found


class StateSteps:
    """The statics of one `state`, as far as some `segments` and some forces `sought` need it."""

    def __init__(
        self,
        drawings: Drawings,
        sides: Sides,
        state: State,
        column: Column,
        segments: Forces,
        sought: Sequence[RequestedQuantity] = (),
        under: Prose = (),
    ) -> None:
        self.page = page = drawings.page
        self._draw = drawings
        self._state = state
        self.column = column
        self._segments = segments
        self.statics: Equilibrium | None = None
        with suppress(NoHandMethod):
            if (bodies := sides.bodies(state)) is not None:
                self.statics = Equilibrium(page, bodies, column, segments, sides, sought)
                self._figures = FreeBodyFigures(drawings, self.statics, under)

    def _split(self) -> tuple[list[Stage], list[Stage]]:
        """Return the stages that give the reactions, and those at the joints of a truss."""
        stages = self.statics.stages if self.statics else []
        first = next(
            (n for n, stage in enumerate(stages) if stage.equations[0].kind == JOINT), len(stages)
        )
        return stages[:first], stages[first:]

    def _stated(self, title: str, opening: Prose) -> list[Step]:
        page = self.page
        forces = forces_in_words(page, self._segments, self.column)
        words = paragraph(
            opening, text.BY_EQUILIBRIUM(forces=forces), coordinate_words(page, self._segments)
        )
        return page.listing(
            title,
            words,
            self._segments,
            self.column,
            checks=bound(joint_equations, page, self._state),
        )

    def _equations(self, title: str, reasoning: Prose, stages: list[Stage]) -> list[Step]:
        if self.statics is None or not stages:
            return []
        lines, hidden = self.statics.equations(stages)
        figures = self._draw.later(bound(self._figures.of_stages, stages))
        return [Step(title, reasoning, tuple(lines), figures=figures).checking(*hidden)]

    def _bar_letter(self) -> sympy.Symbol:
        zero = self.page.field.zero
        return self.page.letter(Segment("", "", AXIAL, zero, None, zero, zero, zero), self.column)

    def _joints_in_words(self) -> Prose:
        page = self.page
        members = page.structure.members.values()
        if not any(member.kind == "bar" for member in members):
            return text.AT_THE_NODES()
        axes = {
            each.name: page.assembly.elements[each.name].axis
            for each in members
            if each.kind == "bar"
        }
        lengths: dict[sympy.Expr, list[str]] = {}
        for name, axis in axes.items():
            if len(axis.chord.row()) > 1:
                lengths.setdefault(page.write(axis.end), []).append(name)
        stated = [text.LENGTH_OF.format(members=" = ".join(names)) for names in lengths.values()]
        sizes = [
            prose(
                "{}{}",
                words,
                size
                if size.is_number and not page.structure.units
                else as_given(page.structure, size, LENGTH),
            )
            for words, size in zip(stated, lengths, strict=True)
        ]
        return paragraph(
            text.METHOD_OF_JOINTS(N=self._bar_letter()),
            text.SLOPES(lengths=listed(sizes)) if sizes else (),
        )

    def _found(self, stages: Sequence[Stage]) -> list[sympy.Symbol]:
        assert self.statics is not None
        return [self.statics.name(force) for stage in stages for force in stage.forces]

    def _reactions_in_words(self, stages: list[Stage], unknowns: Sequence[sympy.Expr]) -> Prose:
        assert self.statics is not None
        solved = {force for stage in self.statics.stages for force in stage.forces}
        names = self._found(stages)
        words = text.REACTIONS_IN_TERMS(unknowns=listed(unknowns)) if unknowns else text.REACTIONS()
        if names and not solved >= set(self.statics.unknown_reactions()):
            return paragraph(
                words, text.ONLY_NEEDED(forces=listed(names), are=wording.is_or_are(len(names)))
            )
        return words

    def cut_lines(self) -> tuple[list[Line], list[Line]]:
        assert self.statics is not None
        shown, hidden = self.statics.remaining_lines()
        return [*(self.statics.cut_line(*each) for each in self.statics.cuts), *shown], hidden

    def in_full(
        self, unknowns: Sequence[sympy.Expr] = (), opening: Prose = (), closing: Prose = ()
    ) -> list[Step]:
        """Return a step each for the reactions, the joints and the cuts.

        The first has `opening`.
        """
        page = self.page
        if self.statics is None:
            return self._stated("Internal forces", paragraph(opening, closing))
        reactions, joints = self._split()
        steps = self._equations(
            "Reactions", self._reactions_in_words(reactions, unknowns), reactions
        )
        if joints:
            title = (
                "Bar forces"
                if any(m.kind == "bar" for m in page.structure.members.values())
                else "Spring forces"
            )
            steps += self._equations(title, self._joints_in_words(), joints)
        lines, hidden = self.cut_lines()
        cut = [segment for segment, _ in self.statics.cuts]
        if lines:
            each = "each member" if len({segment.owner for segment in cut}) > 1 else "the member"
            words = (
                text.CUTS(each=each, forces=forces_in_words(page, cut, self.column))
                if cut
                else text.BY_EQUILIBRIUM(forces=forces_in_words(page, self._segments, self.column))
            )
            words = paragraph(
                words, coordinate_words(page, cut), self.statics.remark_on_integrals(), closing
            )
            steps.append(
                Step(
                    title_for(cut),
                    words,
                    tuple(lines),
                    figures=self._draw.later(self._figures.of_cuts),
                )
            )
        if not steps:
            return [Step("Forces", opening).checking(*hidden)] if opening or hidden else []
        steps[0] = steps[0]._replace(reasoning=paragraph(opening, steps[0].reasoning))
        return [*steps[:-1], steps[-1].checking(*hidden)]

    def in_one_step(
        self,
        title: str,
        opening: Prose,
        diagrams: Callable[[], Iterator[Panel]],
        is_first: bool = False,
        has_new_joints: bool = False,
    ) -> Step:
        """Return the whole working as one step, for a state whose cuts have been drawn before."""
        page = self.page
        if self.statics is None:
            stated = self._stated(title, opening) or [Step(title, opening)]
            return stated[0]._replace(figures=self._draw.later(diagrams))
        reactions, joints = self._split()
        lines, hidden = self.statics.equations(reactions)
        at_joints, trivial = self.statics.equations(joints)
        if len(at_joints) > 2 * _MOST_BARS_SOLVED_AGAIN:  # the table of the next step has them
            trivial += at_joints
            at_joints = []
            opening = paragraph(opening, text.SAME_STEPS(N=self._bar_letter()))
        elif at_joints and any(member.kind == "bar" for member in page.structure.members.values()):
            at_joints[0] = at_joints[0]._replace(
                lead=paragraph(text.JOINTS_AGAIN(N=self._bar_letter()), at_joints[0].lead)
            )
        elif at_joints:
            springs = forces_in_words(page, self._segments, self.column)
            at_joints[0] = at_joints[0]._replace(
                lead=paragraph(text.NODES_AGAIN(forces=springs), at_joints[0].lead)
            )
        cuts, given = self.cut_lines()
        cut = [segment for segment, _ in self.statics.cuts] or self._segments
        if cuts:
            forces = forces_in_words(page, cut, self.column)
            words = (
                text.CUTS_UNDER_UNIT_LOAD(forces=forces)
                if is_first
                else text.CUTS_AGAIN(forces=forces)
            )
            cuts[0] = cuts[0]._replace(
                lead=paragraph(words, coordinate_words(page, cut) if is_first else ())
            )

        def panels() -> Iterator[Panel]:
            yield from self._figures.of_stages(reactions) if reactions else [self._figures.loaded()]
            yield from self._figures.of_stages(joints) if has_new_joints else ()
            yield from self._figures.of_cuts() if is_first else ()
            yield from diagrams()

        reasoning = paragraph(
            opening, text.ITS_REACTIONS(forces=listed(self._found(reactions))) if reactions else ()
        )
        step = Step(title, reasoning, (*lines, *at_joints, *cuts), figures=self._draw.later(panels))
        return step.checking(*hidden, *trivial, *given)

    def sections(self) -> Step:
        """Return the step that cuts the members where internal forces are sought."""
        page = self.page
        if self.statics is None or not self.statics.sections:
            return Step(page.last_title, ())
        sections = self.statics.sections
        members = listed(list(dict.fromkeys(each.member for each, _ in sections)))
        places = {(each.member, each.at.key(), cut.from_end): (each, cut) for each, cut in sections}

        def panels() -> Iterator[Panel]:
            return (
                self._figures.of_section(each, cut, page.symbol_of(each.question))
                for each, cut in places.values()
            )

        words = paragraph(text.CUT_FOR_FORCE(member=members), self.statics.remark_on_integrals())
        return Step("The force at the section", words, figures=self._draw.later(panels))

    def sides_of(self, sought: RequestedQuantity) -> list[sympy.Expr]:
        return [] if self.statics is None else [self.statics.value_in_names(sought)]


def title_for(segments: Forces) -> str:
    components = {each.component for each in segments}
    if len(components) != 1 or not 0 <= min(components) <= BENDING_Z:
        return "Internal forces"
    return sentence(text.FORCE_NAMES[components.pop()]) + ("s" if len(segments) > 1 else "")
