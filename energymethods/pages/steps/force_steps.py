"""The steps that the force methods share: the redundants, the states, and compatibility."""

from collections.abc import Iterator, Sequence
from functools import partial as bound

import sympy

from energymethods.algebra.names import subscripted
from energymethods.algebra.presented import equals, factors
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.algebra.unevaluated import in_order, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.errors import counted
from energymethods.mechanics.assembly.assembly import NO_LOADS
from energymethods.mechanics.assembly.segments import Forces, Segment, forces_in
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.questions.requested import (
    RequestedDisplacement,
    RequestedForce,
    RequestedQuantity,
)
from energymethods.mechanics.statics.admissible_forces import (
    AdmissibleForces,
    Compatibility,
    Redundants,
)
from energymethods.mechanics.statics.redundants import Redundant
from energymethods.mechanics.statics.virtual_work import complementary_density
from energymethods.model.parts.records import GUIDE
from energymethods.model.questions.question import Question
from energymethods.model.structure.description import active_components
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.evidence import section_force
from energymethods.pages.shared.figures import MOST_STATES, Drawings
from energymethods.pages.shared.page import FORCE, UNIT_FORCE, Column, is_long
from energymethods.pages.steps import formulas, solving, sums
from energymethods.pages.steps.force_figures import ForceFigures
from energymethods.pages.steps.sought_forces import parts_of, with_force_sought
from energymethods.pages.steps.states import Sides, StateSteps
from energymethods.pages.text import forces as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import (
    Line,
    Prose,
    Sentence,
    Step,
    condition,
    definition,
    listed,
    paragraph,
    prose,
)

_MOST_PRODUCTS_IN_A_TABLE = 5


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
        asked = (
            each
            for each in self.page.companions or [self.page.sought]
            if isinstance(each, RequestedDisplacement)
        )
        return [
            (each.question, self.write(size))
            for each, size in zip(asked, self.forces.dummies, strict=False)
        ]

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
        is_yielding = any(each.element is None for each in forces.segments)
        if (
            is_yielding
            or len(questions) < len(forces.released)
            or len({each.on_member for each in questions}) > 1
        ):
            return text.FITS_ITS_SUPPORTS()
        if questions[0].on_member:
            return text.IS_CONTINUOUS(forces=names, act="acts" if len(questions) == 1 else "act")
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

    def primary_states(
        self, loaded: State, is_real: bool = True
    ) -> tuple[list[Column], list[Step]]:
        """Return the forces of the primary structure under its loads, and under each redundant."""
        page = self.page
        forces = self.forces
        zeros = [page.field.zero] * len(forces.redundants)
        units = [
            forces.virtual_state(NO_LOADS, [*zeros[:n], page.field.one]) for n in range(len(zeros))
        ]
        columns = [
            self.column(loaded, "0"),
            *(
                self.column(state, str(n), per)
                for n, (state, per) in enumerate(
                    zip(units, self.redundant_dimensions, strict=True), 1
                )
            ),
        ]
        steps = []
        is_drawn = len(columns) <= MOST_STATES
        for number, (state, column) in enumerate(zip([loaded, *units], columns, strict=True)):
            own = [
                each for each in forces.segments if each.is_bar or not column.value(each).is_zero()
            ]
            if not any(column.value(each) for each in own):
                continue
            unit = equals(self.write(forces.redundants[number - 1]), 1)
            opening = (
                text.PRIMARY_UNDER_UNIT(redundant=unit)
                if number
                else text.PRIMARY_UNDER_LOADS()
                if is_real
                else text.PRIMARY_UNDER_SYSTEM_II()
            )
            title = (
                f"The primary structure under redundant {number}"
                if len(units) > 1
                else "The primary structure under a unit redundant"
            )
            statics = self.state_steps(
                state, column, own, under=text.UNDER(load=unit) if number else ()
            )

            def diagrams(state: State = state, column: Column = column) -> Iterator[Panel]:
                return (
                    self.figures.diagrams(state, column, is_primary=True) if is_drawn else iter(())
                )

            if number == 0 and is_real:
                full = statics.in_full(opening=paragraph(opening, self.halving()))
                steps += [
                    step._replace(
                        title=f"The primary structure under the loads: {step.title.lower()}"
                    )
                    for step in full
                ]
            else:
                is_first = not steps or any(
                    each.element
                    and not each.is_uniform
                    and not any(c.value(each) for c in columns[:number])
                    for each in own
                )
                steps.append(
                    statics.in_one_step(
                        title if number else "The primary structure in system II",
                        opening,
                        diagrams,
                        is_first,
                    )
                )
                steps[-1] = steps[-1] if is_drawn else steps[-1]._replace(figures=tuple)
        return columns, steps

    def compatibility(
        self, found: Compatibility, loaded: State, is_real: bool = True
    ) -> tuple[list[Column], list[Step]]:
        """Return the states of the primary structure, the gaps that they open, and the solution."""
        page = self.page
        count = len(self.forces.redundants)
        if not count:
            return [], []
        columns, steps = self.primary_states(loaded, is_real)

        def named(i: int, j: int) -> sympy.Expr:
            return (
                solving.coefficient_symbol(page, "delta", count, i, j)
                if found.coefficients[i, j]
                else sympy.S.Zero
            )

        with_free = found.imposed is None
        pairs = [(i, j) for i in range(1, count + 1) for j in (0, *range(i, count + 1))]
        bars, others = sums.tabled(self.forces.segments)
        table = None
        in_table: list[list[sympy.Expr]] = [[] for _ in pairs]
        if bars and len(pairs) <= _MOST_PRODUCTS_IN_A_TABLE:
            products = [sums.BarSum(columns[j], columns[i], with_free and j == 0) for i, j in pairs]
            table, in_table = sums.bar_table(
                page, bars, [(page.letter(bars[0], each), each) for each in columns], products
            )
        elif bars:
            table = page.table(bars, columns)
            others = list(self.forces.segments)
        lines = list[Line]()
        for (i, j), more in zip(pairs, in_table, strict=True):
            symbol = solving.coefficient_symbol(page, "delta", count, i, j)
            imposed = [self.write(found.imposed[i - 1])] if found.imposed and j == 0 else []
            terms = sums.works(page, others, columns[j], columns[i], with_free and j == 0)
            worked = sums.term_by_term(
                page, terms, text.COEFFICIENT(delta=symbol), [*more, *imposed]
            )
            value = self.write(found.coefficients[i, j])
            per = self.redundant_dimensions
            unit = page.unit(dimensions.MOMENT / per[i - 1] / (per[j - 1] if j else 1), value)
            if worked.lines or value != 0:
                lines += [
                    *worked.lines,
                    definition(
                        symbol,
                        *sums.unless_long(worked.total, found.coefficients[i, j]),
                        value,
                        unit=unit,
                    ),
                ]
        equations = solving.in_names(page, self.forces.redundants, named)
        if not solving.are_long(found.redundants.values):
            gaps = (each for each in found.redundants.equations if each)
            equations = [
                line._replace(sides=(line.sides[0], self.write(gap), sympy.S.Zero))
                for line, gap in zip(equations, gaps, strict=True)
            ]
        if equations:
            equations[0] = equations[0]._replace(
                lead=text.CLOSE_THE_GAPS(
                    reason=self.why_compatible() if with_free else text.FITS_THE_MOVEMENT()
                )
            )
        step = Step(
            "Compatibility",
            self._flexibilities_in_words(columns, with_free, is_real),
            (*lines, *equations),
            table,
        )
        return columns, steps + self.solved(step, found.redundants, named)

    def _flexibilities_in_words(
        self, columns: list[Column], with_free: bool, is_real: bool
    ) -> Prose:
        page = self.page
        redundants = [self.write(each) for each in self.forces.redundants]
        i, j = ("1", "1") if len(redundants) == 1 else ("i", "j")
        first, second = (Column((), index, UNIT_FORCE) for index in (i, j))
        by_loads, by_unit = (page.generic(f"delta_{i}{index}") for index in ("0", j))

        def virtual(segment: Segment) -> sympy.Expr:
            return page.letter(segment, first)

        segments = self.forces.segments
        loaded, letters = formulas.general_sum(
            page,
            segments,
            lambda s: [page.letter(s, columns[0]), virtual(s)],
            virtual if with_free else None,
        )
        unit, _ = formulas.general_sum(
            page, segments, lambda s: [virtual(s) * page.letter(s, second)], None
        )
        both = (formulas.displayed(by_loads, loaded), formulas.displayed(by_unit, unit))[
            not with_free :
        ]
        loads = (
            text.REAL_LOADS
            if is_real
            else text.LOAD_OF_SYSTEM_II
            if with_free
            else text.MOVEMENT_OF_SYSTEM_II
        )
        if is_real and any(each.free_strain for each in segments):
            loads = text.WITH_IMPOSED_STRAINS
        if len(redundants) == 1:
            return paragraph(
                text.COMPATIBILITY_ONE(
                    by_loads=by_loads, by_unit=by_unit, X=redundants[0], formula=both, loads=loads
                ),
                letters,
            )
        words = text.COMPATIBILITY_SEVERAL(
            redundants=listed(redundants, 40),
            by_loads=by_loads,
            by_unit=by_unit,
            i=sympy.Symbol(i),
            j=sympy.Symbol(j),
            formula=both,
            loads=loads,
        )
        return paragraph(
            words, letters, text.MAXWELL(symmetry=equals(by_unit, page.generic("delta_ji")))
        )

    def superposed(
        self, columns: Sequence[Column], real: Column, needed: Forces, values: Solved
    ) -> list[Step]:
        """Return the step that adds the states of the primary structure up to the real forces."""
        page = self.page
        sizes = [self.write(each) for each in self.forces.redundants]
        known = (
            sizes
            if solving.are_long(values)
            else [self.write(values[each.index]) for each in self.forces.redundants]
        )
        lines = []
        hidden = []
        for segment in needed:
            terms = [
                page.written(columns[0])(segment),
                *(
                    factors(size, page.written(column)(segment))
                    for size, column in zip(known, columns[1:], strict=True)
                ),
            ]
            line = page.line(segment, real)
            if line.sides[0] not in sizes:
                hidden.append(line._replace(evidence=None))
                value = [] if is_long(real.value(segment)) else [line.sides[-1]]
                lines.append(
                    condition(
                        line.sides[0], in_order(terms), *value, span=line.span, unit=line.unit
                    )
                )
        if not lines:
            return []
        general = []
        is_loaded = any(columns[0].value(each) for each in self.forces.segments)

        for segment in formulas.kinds_of(needed):
            terms = [
                unexpanded(size, page.letter(segment, column))
                for size, column in zip(sizes, columns[1:], strict=True)
            ]
            general.append(
                equals(
                    page.letter(segment, real),
                    in_order([*([page.letter(segment, columns[0])] if is_loaded else []), *terms]),
                )
            )
        return [
            Step(
                "System II: superposition" if real.index else "The real forces",
                text.SUPERPOSITION(
                    forces=text.FORCES_OF_SYSTEM if real.index else text.REAL_FORCES,
                    formula=listed(list(dict.fromkeys(general))),
                ),
                tuple(lines),
            ).checking(*hidden)
        ]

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
