"""The steps that the force methods share: the redundants, dummy loads and statics."""

from collections.abc import Iterator, Sequence
from functools import partial as bound

import sympy

from energymethods.algebra.names import subscripted
from energymethods.algebra.presented import equals, factors
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.algebra.unevaluated import in_order
from energymethods.algebra.units import dimensions
from energymethods.errors import counted
from energymethods.mechanics.assembly.segments import Forces, forces_in
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.questions.requested import (
    RequestedDisplacement,
    RequestedForce,
    RequestedQuantity,
)
from energymethods.mechanics.statics.admissible_forces import (
    AdmissibleForces,
    Redundants,
)
from energymethods.mechanics.statics.redundants import Redundant
from energymethods.mechanics.statics.virtual_work import complementary_density
from energymethods.model.parts.records import GUIDE
from energymethods.model.questions.question import Question
from energymethods.model.structure.description import active_components
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.columns import FORCE, UNIT_FORCE, Column
from energymethods.pages.shared.evidence import section_force
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.steps import solving
from energymethods.pages.steps.force_figures import ForceFigures
from energymethods.pages.steps.statics.sought_forces import parts_of, with_force_sought
from energymethods.pages.steps.statics.states import Sides, StateSteps
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import (
    Prose,
    Sentence,
    Step,
    condition,
    listed,
    paragraph,
    prose,
)


class ForceSteps:
    def __init__(
        self, page: AnswerPage, forces: AdmissibleForces, is_linear: bool = True, system: str = ""
    ) -> None:
        """`system` is the subscript of the redundants, if they are not those of the real loads."""
        self.page = page
        self.write = page.write
        self.forces = forces
        page.springs_are_reactions = is_linear
        self._name_the_unknowns(system)
        self.sides = Sides(page, forces, is_integrated=bool(system))
        self.whole = Column(forces.segments, evidence=bound(section_force, page, forces.state))
        self.drawings = Drawings(page)
        self.figures = ForceFigures(self.drawings, forces)

    def _name_the_unknowns(self, system: str) -> None:
        page = self.page
        for unknown, (force, _) in zip(self.forces.redundants, self.forces.released, strict=True):
            if force is not None:
                symbol = page.symbol_of(force.question)
                self.write.show_as(
                    unknown, page.generic(subscripted(symbol.name, system)) if system else symbol
                )
        if page.is_named(wording.DUMMY):
            chosen = page.symbol_for(wording.DUMMY, "")
            dummies = self.forces.dummies
            for number, dummy in enumerate(dummies, 1):
                self.write.show_as(
                    dummy,
                    page.generic(subscripted(chosen.name, number)) if len(dummies) > 1 else chosen,
                )

    def column(
        self, state: State, index: str = "", per: dimensions.Dimension | None = None
    ) -> Column:
        """Name the forces of a state. Those of a unit load are `per` the dimension of that load."""
        style = FORCE if per is None else UNIT_FORCE
        evidence = bound(section_force, self.page, state)
        return Column(
            forces_in(state, self.forces.segments),
            index,
            style,
            evidence=evidence,
            per=per or dimensions.NUMBER,
        )

    def state_steps(
        self,
        state: State,
        column: Column,
        segments: Forces,
        sought: Sequence[RequestedQuantity] = (),
        under: Prose = (),
    ) -> StateSteps:
        return StateSteps(self.drawings, self.sides, state, column, segments, sought, under)

    @property
    def redundant_dimensions(self) -> list[dimensions.Dimension]:
        links = self.page.assembly.links
        turns = (
            force.question.is_rotational if force else bool(links[column].action.about)
            for force, column in self.forces.released
        )
        return [dimensions.MOMENT if each else dimensions.FORCE for each in turns]

    @property
    def load_dimension(self) -> dimensions.Dimension:
        """The dimension of a load on the displacement sought."""
        return dimensions.MOMENT / self.page.answer_dimension

    def forces_sought(self) -> list[RequestedQuantity]:
        """Return the basic forces that the page asks for. A page of several asks for them all."""
        asked = self.page.companions or [self.page.sought]
        return [
            part for each in asked if isinstance(each, RequestedForce) for part in parts_of(each)
        ]

    def dummy_loads(self) -> list[tuple[Question, sympy.Expr]]:
        return list(
            zip(self.forces.dummy_questions, map(self.write, self.forces.dummies), strict=True)
        )

    def dummies_are_zero(self) -> Prose:
        return listed([equals(size, 0) for _, size in self.dummy_loads()])

    def dummy_step(self, sentence: Sentence) -> list[Step]:
        if not (dummies := self.dummy_loads()):
            return []
        loads = listed(
            [
                wording.load_on(self.page.structure, question, "dummy", size)
                for question, size in dummies
            ]
        )
        figures = (
            tuple
            if self.forces.redundants
            else self.figures.loaded(text.WITH_DUMMY_FIGURE(), True, dummies)
        )
        return [
            Step("Dummy load", sentence(loads=loads, zero=self.dummies_are_zero()), figures=figures)
        ]

    def _meaning(self, redundant: Redundant) -> Prose:
        if redundant.force is None:
            return text.FORCE_IN(part=self.page.assembly.owner(redundant.column))
        self.page.forces_named.update(
            [redundant.force.question.index] if redundant.force.question.on_member else []
        )
        return wording.described(self.page.structure, redundant.force.question)

    def _degree(self) -> Prose:
        assembly = self.page.assembly
        structure = self.page.structure
        count = len(self.forces.primary.redundants)
        degree = text.ORDINALS[count - 1] if count <= len(text.ORDINALS) else f"{count}th"
        reactions = sum(not link.other for link in assembly.links.values())
        kinds = [member.kind for member in structure.members.values()]
        is_plain = (
            reactions == len(assembly.links)
            and not structure.free
            and all(s.kind != GUIDE for s in structure.supports)
        )
        if is_plain and set(kinds) == {"bar"}:
            return text.COUNT_BARS(
                bars=str(len(kinds)),
                reactions=str(reactions),
                equations=str(len(assembly.rows)),
                degree=degree,
            )
        if is_plain and "bar" not in kinds and len(kinds) == len(structure.nodes) - 1:
            equations = len(active_components(structure))
            hinges = reactions - equations - count
            if self._is_beam_without_thrust():  # a textbook leaves the horizontal forces out
                reactions, equations = reactions - 1, equations - 1
            more = text.WITH_HINGES(count=str(hinges)) if hinges else ""
            return text.COUNT_REACTIONS(
                reactions=str(reactions),
                equations=counted(equations, "equation"),
                hinges=more,
                degree=degree,
            )
        return text.INDETERMINATE(degree=degree)

    def _is_beam_without_thrust(self) -> bool:
        """Tell whether the structure is a level beam with one horizontal reaction,
        which is zero.
        """
        assembly = self.page.assembly
        is_level = all(
            member.kind == "beam" and set(assembly.elements[name].axis.chord.row()) == {0}
            for name, member in self.page.structure.members.items()
        )
        horizontal = [column for column, link in assembly.links.items() if link.action.along.x]
        return (
            is_level
            and not self.page.structure.is_spatial
            and len(horizontal) == 1
            and not self.forces.state.force(horizontal[0])
        )

    def _short_cuts(self) -> Iterator[Prose]:
        forces = self.forces
        for number, value in forces.known.items():
            if forces.cut and number == 0:
                yield text.CUT_ON_AXIS(member=forces.cut.member)
                real = forces.without_dummy(value)
                yield (
                    text.HALF_THE_LOAD(size=self.write(real * (self.page.sign(real) or 1)))
                    if real
                    else text.NO_SHEAR()
                )
            else:
                yield text.IDLE(what=self._meaning(forces.primary.redundants[number]))

    def why_compatible(self) -> Prose:
        """Say in physical terms why the displacement that goes with each redundant is zero."""
        forces = self.forces
        questions = [force.question for force, _ in forces.released if force]
        names = listed([self.write(each) for each in forces.redundants], 8)
        act = "acts" if len(forces.redundants) == 1 else "act"
        is_yielding = any(each.element is None for each in forces.segments)
        if (
            is_yielding
            or len(questions) < len(forces.released)
            or len({each.on_member for each in questions}) > 1
        ):
            return text.FITS_ITS_SUPPORTS(forces=names, act=act)
        if questions[0].on_member:
            return text.IS_CONTINUOUS(forces=names, act=act)
        nodes = list(dict.fromkeys(each.place for each in questions))
        sentence = text.SUPPORT_IS_STILL if len(nodes) == 1 else text.SUPPORTS_ARE_STILL
        return sentence(nodes=listed(nodes), forces=names)

    def halving(self) -> Prose:
        return text.HALF() if self.forces.mirror else ()

    def choice(self, is_real: bool = True, with_dummy: bool = False) -> list[Step]:
        forces = self.forces
        if not forces.primary.redundants:
            return []
        meanings = [
            prose("{}, {}", self._meaning(each), self.write(unknown))
            for unknown, each in zip(forces.redundants, forces.released, strict=True)
        ]
        taken: Prose = ()
        if meanings:
            taken = (
                text.TAKE_ONE(meanings=prose("{},", meanings[0]))
                if len(meanings) == 1
                else text.TAKE_SEVERAL(meanings=wording.in_turn(meanings))
            )
        figures = self.figures.loaded(
            text.PRIMARY_FIGURE(
                redundants="redundant as a load" if len(meanings) == 1 else "redundants as loads"
            ),
            is_real,
            self.dummy_loads() if with_dummy else [],
        )
        title = "Choose the redundants" if len(meanings) > 1 else "Choose the redundant"
        return [Step(title, paragraph(self._degree(), *self._short_cuts(), taken), figures=figures)]

    def in_terms_of_unknowns(
        self, needed: Forces, closing: Prose = ()
    ) -> tuple[StateSteps, list[Step]]:
        """Return the statics of the structure with its redundants and dummy loads as loads."""
        unknowns = [self.write(each) for each in (*self.forces.redundants, *self.forces.dummies)]
        statics = self.state_steps(self.forces.state, self.whole, needed, self.forces_sought())
        return statics, statics.in_full(
            unknowns,
            closing=paragraph(
                self.halving(),
                self.left_out(
                    needed,
                    text.NO_DERIVATIVE(loads=listed(unknowns) if unknowns else text.THE_LOAD),
                ),
                closing,
            ),
        )

    def left_out(self, needed: Forces, reason: Prose | str) -> Prose:
        strained = dict.fromkeys(
            each.owner for each in self.forces.segments if each.element and not each.is_uniform
        )
        idle = [name for name in strained if all(each.owner != name for each in needed)]
        return (
            text.UNSTRAINED(members=listed(idle), are=wording.is_or_are(len(idle)), reason=reason)
            if idle and needed
            else ()
        )

    def complementary_energy(self) -> sympy.Expr:
        """Return the complementary energy, in the values of the forces."""
        page = self.page
        return in_order(
            [
                page.total(each, page.along(each, complementary_density(each)))
                for each in self.forces.segments
            ]
        )

    def solved(
        self, step: Step, redundants: Redundants, named: solving.Coefficients | None = None
    ) -> list[Step]:
        """Follow a step of equations with any for rigid members, and with the solution."""
        page = self.page
        ties = []
        for real, self_stress, work in redundants.ties:
            pairs = zip(real, self_stress, strict=True)
            shown = [
                page.total(own, factors(page.along(own, own.force), page.along(own, unit.force)))
                for own, unit in pairs
            ]
            ties.append(condition(in_order(shown), self.write(work), 0))
        steps = [step] if step.lines else []
        if ties:
            steps.append(Step("Members that do not stretch", text.RIGID_MEMBERS(), tuple(ties)))
        if steps:
            equations = [] if ties else redundants.equations
            found = solving.solved(
                page,
                self.forces.redundants,
                redundants.values,
                self.redundant_dimensions,
                equations,
                "delta",
                None if ties else named,
            )
            steps[-1] = (
                steps[-1]
                ._replace(lines=(*steps[-1].lines, *found.lines), closing=found.remark)
                .checking(*found.hidden)
            )
        return steps

    def force_sought(
        self, steps: Sequence[Step], statics: StateSteps, state: State, values: Solved
    ) -> Worked:
        """Finish a page whose `statics` has been written, with the force that it seeks."""
        last = statics.sections()
        is_cut = statics.statics is not None and any(
            each in parts_of(self.page.sought) for each, _ in statics.statics.sections
        )
        if not is_cut and steps:
            *steps, last = steps
        return with_force_sought(self.page, steps, last, state, values, statics.sides_of)

    def by_statics(self, steps: Sequence[Step], values: Solved) -> Worked:
        """Finish a page with the statics of the real structure, as far as the force
        sought needs it.
        """
        forces = self.forces
        moves = any(isinstance(each, RequestedDisplacement) for each in self.page.companions)
        self.page.needs_only_statics = not (forces.primary.redundants or moves)
        state = forces.real_state(forces.redundants)
        statics = self.state_steps(state, self.column(state), (), parts_of(self.page.sought))
        opening = text.WITH_REDUNDANTS_KNOWN() if forces.redundants else text.NO_ENERGY_NEEDED()
        own = statics.in_full([self.write(each) for each in forces.redundants])
        is_redundant = self.page.symbol_sought in map(self.write, forces.redundants)
        if own and not is_redundant:
            own[0] = own[0]._replace(reasoning=paragraph(opening, own[0].reasoning))
        elif not steps and (statics.statics is None or not statics.statics.sections):
            own = [Step("Equilibrium", opening)]
        return self.force_sought([*steps, *own], statics, state, values)
