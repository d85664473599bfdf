"""The steps that the force methods share: redundants, equilibrium and compatibility."""

from collections.abc import Iterator
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.algebra.unevaluated import held_at, in_order, over, partial, unexpanded
from energymethods.errors import counted
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.members.force_distributions import ConjugatePair
from energymethods.mechanics.questions.at_nodes import Reaction
from energymethods.mechanics.statics.admissible_forces import (
    AdmissibleForces,
    Compatibility,
    Redundants,
)
from energymethods.model.parts.records import GUIDE, MOTIONS
from energymethods.model.questions.question import REACTION, Quantity, components, supported_nodes
from energymethods.model.questions.reading import resolve
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.evidence import joint_equations, read_off, section_force
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.shared.page import UNIT_FORCE, Column, Conclusion
from energymethods.pages.steps.force_figures import ForceFigures
from energymethods.report.content.steps import (
    Figures,
    Line,
    Prose,
    Step,
    condition,
    definition,
    identity,
    listed,
    prose,
)


class ForceSteps:
    def __init__(self, page: AnswerPage, forces: AdmissibleForces) -> None:
        self.page = page
        self.write = page.write
        self.forces = forces
        self.whole = Column(forces.segments, evidence=self._by_free_body)
        self.drawings = Drawings(page)
        self.figures = ForceFigures(self.drawings, forces)
        self._named_reactions: list[tuple[str, int, sympy.Expr]] = []

    def _by_free_body(self, segment: Segment) -> sympy.Expr:
        return section_force(self.page, self.forces.state, segment)

    def rate(self, state: Forces, load: Exact, index: str = "", mark: str = "") -> Column:
        """Name the forces under a unit of a load or of a redundant."""

        def evidence(segment: Segment) -> sympy.Expr:
            return partial(self._by_free_body(segment), self.write(load))

        return Column(state, index, UNIT_FORCE, mark, evidence)

    def at(self, state: Forces, values: Solved, index: str = "") -> Column:
        """Name the forces with no dummy load. Redundants that they lack have `values`, or zero."""
        write = self.write
        forces = self.forces
        own = {(each.tag, each.component): each.force for each in state}

        def evidence(segment: Segment) -> sympy.Expr:
            is_general = any(write.terms(own[segment.tag, segment.component]))
            given = [] if is_general else forces.redundants
            point = {write(x): write(values.get(x.index, x.field.zero)) for x in given}
            if forces.dummy:
                point[write(forces.dummy)] = sympy.S.Zero
            return held_at(self._by_free_body(segment), point)

        return Column(state, index, evidence=evidence)

    def dummy_load(self) -> Prose:
        assert self.forces.dummy is not None
        kind = wording.load_for(self.page.structure, self.page.question)
        size = self.write(self.forces.dummy)
        return prose("a dummy {} {} that works on {}", kind, size, self.page.what)

    def choice(self, is_real: bool = True, with_dummy: bool = False) -> list[Step]:
        page = self.page
        meanings = []
        for unknown, (force, column) in zip(
            self.forces.redundants, self.forces.primary.redundants, strict=True
        ):
            if force is None:
                what = prose("the force in {}", page.assembly.owner(column))
            else:
                what = wording.described(page.structure, force.question)
            meanings.append(prose("{}, {}", self.write(unknown), what))
        if not meanings:
            return []
        count = len(meanings)
        reasoning = prose(
            "The structure is statically indeterminate to degree {}. Releasing {} leaves a "
            "determinate primary structure, on which {} as a load: {}.",
            str(count),
            "one force" if count == 1 else counted(count, "force"),
            "it acts" if count == 1 else "each acts",
            wording.in_turn(meanings),
        )
        return [
            Step(
                "Redundants", reasoning, figures=self.figures.primary_structure(is_real, with_dummy)
            )
        ]

    def reactions(self, with_dummy: bool = True) -> Step:
        """State the reactions, and show them to balance the loads."""
        page = self.page
        forces = self.forces
        hidden = [] if with_dummy or forces.dummy is None else [forces.dummy]
        stated = list(self._reactions(hidden))
        lines = [line for _, _, line in stated]
        self._named_reactions = [
            (node, index, line.sides[-1] if line.sides[-1].is_Symbol else line.sides[0])
            for node, index, line in stated
        ]
        equations = components(page.structure, REACTION).values()
        has_parts = len(lines) - len(forces.redundants) > len(equations)
        names = (
            listed([self.write(each) for each in forces.redundants], 4) if forces.redundants else ()
        )
        reasoning = prose(
            "Equilibrium of the whole structure{} gives the reactions{}.",
            ", and of its parts," if has_parts else "",
            prose(" in terms of {}", names) if names else "",
        )
        if not lines:
            reasoning = prose("The loads balance, so there is no reaction.")
        balances = [line for index in equations for line in self._balance(index, stated, hidden)]
        checks = bound(joint_equations, page, forces.state)
        return Step("Reactions", reasoning, (*balances, *lines), checks=checks)

    def _reactions(self, hidden: list[Exact]) -> Iterator[tuple[str, int, Line]]:
        page = self.page
        state = self.forces.state
        guided = {
            (guide.node, index)
            for guide in page.structure.supports
            for index, name in enumerate(MOTIONS)
            if guide.kind == GUIDE and getattr(guide, name) is not None
        }
        for node in supported_nodes(page.structure):
            for component, index in components(page.structure, REACTION).items():
                question = resolve(page.structure, Quantity(component, node))
                form = Reaction(page.assembly, question).linear_form(state.case)
                if not form.of_forces or (node, index) in guided:
                    continue
                symbol = page.name(*wording.symbol_names(page.structure, question))
                if symbol == page.symbol_sought and self.forces.redundants:
                    symbol = page.name(symbol.name.replace("_", "hat_", 1))
                value = self.write(self.write.without(state.read(form), *hidden))
                evidence = bound(read_off, page, state, form, hidden)
                yield node, index, definition(symbol, value, evidence=evidence)

    def _balance(
        self, index: int, reactions: list[tuple[str, int, Line]], hidden: list[Exact]
    ) -> list[Line]:
        """Return one equation of the whole structure: of forces, or of moments about a support."""
        page = self.page
        field = self.page.field
        is_tied = bool(page.structure.constraints)  # a lever rests on the ground somewhere
        if not reactions or is_tied or (index > 2 and not self._moments_balance()):
            return []
        pole = reactions[0][0]
        nodes = page.assembly.structure.nodes

        def share(node: str, action: ConjugatePair) -> Exact:
            ends = zip(nodes[node].position, nodes[pole].position, strict=True)
            arm = Vector(*(field(here) - field(there) for here, there in ends))
            return action.moved_by(arm).component(index)

        terms = [
            line.sides[0] * self.write(share(node, ConjugatePair.unit(field, own)))
            for node, own, line in reactions
        ]
        load = total(field, (share(*each) for each in self._loads_on_nodes()))
        side = in_order(
            [*terms, *sympy.Add.make_args(self.write(self.write.without(load, *hidden)))]
        )
        note = f"forces along {'xyz'[index]}" if index < 3 else f"moments about {pole}"
        if len(components(page.structure, REACTION)) == 1:
            note = "torques"
        elif index > 2 and page.structure.is_spatial:
            note += f", {'xyz'[index - 3]} axis"
        return [] if side.is_Atom else [identity(side, 0, note=prose("{}", note))]

    def _loads_on_nodes(self) -> Iterator[tuple[str, ConjugatePair]]:
        """Yield the loads, with those on members carried to their ends."""
        case = self.forces.state.case
        yield from case.on_nodes
        for name, fields in case.distributions.items():
            member = self.page.structure.members[name]
            for forces in fields:
                yield member.start, forces.start
                yield member.end, forces.end.times(-1)

    def _moments_balance(self) -> bool:
        """A spring between nodes loses a moment, as does a dummy couple that spins a member."""
        assembly = self.page.assembly
        structure = self.page.structure
        twists = (
            forces.end.about.dot(assembly.elements[name].axis.chord)
            for name, fields in self.forces.state.case.distributions.items()
            if structure.members[name].kind == "bar" or name in assembly.freedoms.spinning
            for forces in fields
        )
        are_grounded = all(spring.to is None for spring in structure.springs)
        return are_grounded and all(twist.is_zero() for twist in twists)

    def free_body(self, with_dummy: bool = True) -> Figures:
        return self.figures.free_body(self.whole, self._named_reactions, with_dummy)

    def internal_forces(self) -> list[Step]:
        reasoning = prose(
            "Equilibrium of the joints and of cut members gives the forces that cause strain."
        )
        return self.page.listing(
            "Internal forces", reasoning, self.forces.segments, self.whole, figures=self.free_body()
        )

    def equilibrium(self) -> list[Step]:
        return [*self.choice(with_dummy=True), self.reactions(), *self.internal_forces()]

    def complementary_energy(self) -> sympy.Expr:
        """Return the complementary energy, in the named forces."""
        page = self.page
        terms = []
        for segment in self.forces.segments:
            force = page.symbol(segment, self.whole)
            if segment.rigidity is not None:
                terms.append(page.total(segment, force**2, over(page.rigidity(segment, 2))))
            terms.append(page.total(segment, force, page.along(segment, segment.free_strain)))
        return in_order(terms)

    def free_strain_remark(self) -> Prose:
        if not any(segment.free_strain for segment in self.forces.segments):
            return ()
        return prose(
            " Forces also work on the strains of temperature and misfit, and reactions against "
            "settlements."
        )

    def solved(self, equations: Step, redundants: Redundants) -> list[Step]:
        """Follow a step of equations with any for rigid members, and with the solution."""
        page = self.page
        write = self.write
        ties = []
        for real, self_stress, work in redundants.ties:
            pairs = zip(real, self_stress, strict=True)
            shown = [
                page.total(own, page.along(own, own.force), page.along(own, unit.force))
                for own, unit in pairs
            ]
            ties.append(condition(in_order(shown), write(work), 0))
        steps = [equations] if equations.lines else []
        if ties:
            steps.append(Step("Rigid members", prose(wording.RIGID_MEMBERS), tuple(ties)))
        if steps:
            values = page.solutions(self.forces.redundants, redundants.values)
            steps[-1] = steps[-1]._replace(lines=(*steps[-1].lines, *values))
        return steps

    def compatibility(self, found: Compatibility) -> list[Step]:
        """Return the states of the primary structure, the gaps that they open, and the solution."""
        page = self.page
        forces = self.forces
        if not forces.redundants:
            return []
        columns = [self.at(found.states[0], {}, "0")]
        for number, redundant in enumerate(forces.redundants, 1):
            columns.append(self.rate(found.states[number], redundant, str(number)))
        carried = prose(
            "The primary structure carries the load (index 0) and, in turn, a unit of each "
            "redundant (small letters)."
        )
        checks = bound(joint_equations, page, forces.state)
        title = "Forces in the primary structure"
        figures = self.figures.primary_states(found.states, columns)
        steps = page.listing(
            title, carried, forces.segments, *columns, checks=checks, figures=figures
        )
        gaps = []
        equations = []
        for i in range(1, len(columns)):
            for j in (0, *range(i, len(columns))):
                gaps += self._gap(found, columns, i, j)
            terms = [
                unexpanded(self._gap_symbol(i, j), self.write(size))
                for j, size in enumerate([page.field.one, *forces.redundants])
                if not found.coefficients[i, j].is_zero()
            ]
            if terms:
                equations.append(condition(in_order(terms), 0))
        reasoning = prose(
            "The forces of a unit redundant, working on the strains of each state, give the gap "
            "that this state opens at that release.{} In the whole structure every gap is closed.",
            self.free_strain_remark() if found.imposed is None else "",
        )
        closing = Step("Compatibility", reasoning, (*gaps, *equations))
        return steps + self.solved(closing, found.redundants)

    def _gap_symbol(self, i: int, j: int) -> sympy.Symbol:
        first, second = (j, i) if 0 < j < i else (i, j)
        comma = "," if len(self.forces.redundants) > 9 else ""
        return self.page.name(f"delta_{first}{comma}{second}")

    def _gap(self, found: Compatibility, columns: list[Column], i: int, j: int) -> list[Line]:
        page = self.page
        reached = [segment for segment in found.states[i] if segment.force]
        is_real = j == 0 and found.imposed is None
        work = page.work(reached, page.named(columns[i]), page.named(columns[j]), is_real)
        imposed = found.imposed[i - 1] if found.imposed and j == 0 else page.field.zero
        if work == 0 and not imposed:
            return []
        shown = in_order([work, self.write(imposed)])
        value = self.write(found.coefficients[i, j])
        return [definition(self._gap_symbol(i, j), shown, value)]

    def by_equilibrium(self) -> Prose:
        if self.forces.redundants:
            return prose("With the redundants known, equilibrium gives {}.", self.page.what)
        return prose(
            "The structure is determinate: equilibrium alone gives {}, whatever the strains.",
            self.page.what,
        )

    def force_sought(self, formula: Exact, values: Solved) -> Conclusion:
        answer = self.write.at(formula, values)
        figures = self.figures.real_and_virtual(lambda: self.forces.at(values), self.whole)
        sides = [self.write(formula)]
        return Conclusion("Result", self.by_equilibrium(), sides, answer, figures=figures)
