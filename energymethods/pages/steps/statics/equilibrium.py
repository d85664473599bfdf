"""The statics of one state, written term by term: reactions, joints, and cuts through members."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import subscripted
from energymethods.algebra.presented import AsFraction, SumOver, equals, factors
from energymethods.algebra.unevaluated import in_order, integral, is_sum, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.mechanics.assembly.assembly import NO_LOADS
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.free_bodies.bodies import (
    BAR_FORCE,
    LINK_FORCE,
    REACTION_FORCE,
    BeamPiece,
    Body,
    FreeBodies,
    sole_reaction,
)
from energymethods.mechanics.free_bodies.cuts import CutBody, cut_body, effort
from energymethods.mechanics.free_bodies.order import (
    BESIDE_RELEASE,
    JOINT,
    PART,
    Balance,
    Stage,
    stages_for,
)
from energymethods.mechanics.free_bodies.terms import ALONG_THE_LOAD, ForceTerm
from energymethods.mechanics.members.force_distributions import AXIAL
from energymethods.mechanics.questions.catalogue import ANYWHERE
from energymethods.mechanics.questions.on_members import InternalForce
from energymethods.mechanics.questions.requested import RequestedQuantity
from energymethods.model.parts.records import IN_TORSION
from energymethods.model.structure.description import active_components
from energymethods.pages.shared import wording
from energymethods.pages.shared.columns import UNIT_FORCE, Column
from energymethods.pages.shared.page import Page
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import Line, Prose, definition, identity, listed

_LETTERS = {False: ("N", "V", "", "", "", "M"), True: ("N", "V_y", "V_z", "T", "M_y", "M_z")}


class Equilibrium:
    """Works out some `segments` of a state, and perhaps a force that is `sought` in it.

    `sides` tells whether each segment is found from the free body towards its member's end. Making
    this raises NoHandMethod if the structure has no such working.
    """

    def __init__(
        self,
        page: Page,
        bodies: FreeBodies,
        column: Column,
        segments: Forces,
        sides: Callable[[Segment], bool],
        sought: Sequence[RequestedQuantity] = (),
    ) -> None:
        self.page = page
        self.bodies = bodies
        self.column = column
        self.cuts = [
            (each, cut_body(bodies, each.owner, each.component, each.low, sides(each)))
            for each in segments
            if each.element and self._force_of(each) is None
        ]
        self.sections = [
            (each, self._cut_at(each))
            for each in sought
            if isinstance(each, InternalForce)
            and self._number_of(each) is None
            and any(piece.member == each.member for piece in bodies.ends)
        ]
        self._segments = {
            number: each for each in segments if (number := self._force_of(each)) is not None
        }
        self._others = [
            each for each in segments if not each.element and self._force_of(each) is None
        ]
        wanted = {
            *self._segments,
            *(force for _, cut in (*self.cuts, *self.sections) for force in cut.forces()),
        }
        for each in sought:
            wanted |= self.shares_of(each).keys()
        self.stages = stages_for(bodies, wanted)
        self._found = set[int]()
        if any(term.limits for terms in self._all_terms() for term in terms):
            page.write.symbols[ALONG_THE_LOAD] = page.generic("t", "u")

    def _all_terms(self) -> Iterator[list[ForceTerm]]:
        yield from (terms for stage in self.stages for terms in stage.terms)
        yield from (cut.terms for _, cut in (*self.cuts, *self.sections))

    def remark_on_integrals(self) -> Prose:
        if not any(term.limits for terms in self._all_terms() for term in terms):
            return ()
        return text.ALONG_THE_LOAD(t=self.page.write.symbols[ALONG_THE_LOAD])

    def _force_of(self, segment: Segment) -> int | None:
        """Return the number of the bar force, spring force or reaction that a segment is."""
        for number, force in enumerate(self.bodies.forces):
            is_bar = force.kind == BAR_FORCE and force.place == segment.owner
            if is_bar if segment.element else force.column == segment.column:
                return number
        return None

    def _number_of(self, sought: InternalForce) -> int | None:
        for number, force in enumerate(self.bodies.forces):
            is_there = force.kind == BAR_FORCE or (
                force.joint is not None and force.is_given and not force.joint.at - sought.at
            )
            if force.place == sought.member and force.component == sought.index and is_there:
                return number
        return None

    def shares_of(self, sought: RequestedQuantity) -> dict[int, Exact]:
        """Return the forces that make up a reaction or a bar's force, each with its factor."""
        field = self.page.field
        if isinstance(sought, InternalForce):
            number = self._number_of(sought)
            return {} if number is None else {number: field.one}
        columns = sought.linear_form(NO_LOADS).of_forces
        own = (
            each
            for each in self.bodies.actions
            if each.force is not None and self.bodies.forces[each.force].column in columns
        )
        firsts = {each.force or 0: each for each in reversed(list(own))}
        return {
            number: action.direction[sought.question.index % 3] for number, action in firsts.items()
        }

    def _cut_at(self, sought: InternalForce) -> CutBody:
        both = (
            cut_body(self.bodies, sought.member, sought.index, sought.at, from_end, False)
            for from_end in (False, True)
        )
        return min(both, key=bound(effort, self.bodies))

    def name(self, number: int) -> sympy.Symbol:
        page = self.page
        force = self.bodies.forces[number]
        column = self.column
        if force.kind == REACTION_FORCE and (
            force.component < 0 or sole_reaction(page.assembly, force.column) is not None
        ):
            return page.reaction(force.place, force.component, column)
        if force.kind == BAR_FORCE:
            zero = page.field.zero
            return page.symbol(
                Segment(
                    force.place,
                    force.place,
                    AXIAL,
                    zero,
                    None,
                    zero,
                    zero,
                    zero,
                    page.assembly.elements[force.place],
                ),
                column,
            )
        if force.kind == LINK_FORCE and number in self._segments:
            return page.symbol(self._segments[number], column)
        letter = "R" if force.kind == REACTION_FORCE else "F"
        place = force.place
        if force.joint is not None:
            letter = _LETTERS[page.structure.is_spatial][force.component]
            place = force.joint.node or "c"
            page.forces_named.add(force.component)
        letter = letter.lower() if column.style == UNIT_FORCE else letter
        names = (
            subscripted(letter, ",".join(filter(None, [*own, column.index])))
            for own in ([place], [place, force.place])
        )
        key = (
            force.kind,
            force.place,
            force.component,
            force.column,
            place,
            column.style,
            column.index,
        )
        return page.symbol_for(key, *names)

    def dimension(self, number: int) -> dimensions.Dimension:
        turns = next(each.turns for each in self.bodies.actions if each.force == number)
        return (dimensions.MOMENT if turns else dimensions.FORCE) / self.column.per

    def _term(self, term: ForceTerm, segment: Segment | None) -> sympy.Expr:
        """Write one term as size times arm, with its sign in front."""
        page = self.page
        sign = 1

        def size_of(value: Exact) -> sympy.Expr:
            nonlocal sign
            own = self._sign(value, segment)
            sign *= own
            return page.along(segment, value * own) if segment else page.write(value * own)

        force = None if term.force is None else self.bodies.forces[term.force]
        if term.force is None or force is None or force.is_given:
            size = size_of(term.size)
        elif term.force not in self._found:
            size = self.name(term.force)
        elif term.size.is_zero():
            return sympy.S.Zero
        else:  # a number that has been found is put in, and a formula goes by its name
            size = (
                page.write(term.size)
                if page.in_decimals and not term.size.symbols()
                else self.name(term.force)
            )
        share = size_of(term.share)
        lengths = [size_of(each) for each in (term.length, term.arm) if each is not None]
        if share == 1:
            product = factors(size, *lengths)
        elif share.is_number:
            product = factors(
                AsFraction(share) if share.is_Rational and share.q < 30 else share, size, *lengths
            )
        else:
            product = factors(size, share, *lengths)
        if term.limits:
            ends = [
                page.along(segment, each) if segment else page.write(each) for each in term.limits
            ]
            product = integral(product, (page.write.symbols[ALONG_THE_LOAD], *ends))
        return sign * product if not is_sum(product) else unexpanded(sign, product)

    def _sign(self, value: Exact, segment: Segment | None) -> int:
        """Return the sign to write before a factor, so that an arm shows as a positive length."""
        if segment is not None and segment.element is not None:
            with suppress(ZeroDivisionError):
                value = substitute(
                    value, segment.element.axis.coordinate, (segment.low + segment.high) / 2
                )
        is_fixed = not value.symbols() & value.field.variables - {self._asked_place()}
        known = self.page.sign(value) if is_fixed else None
        return known or (-1 if self.page.write.plain(value).could_extract_minus_sign() else 1)

    def _asked_place(self) -> int:
        field = self.page.field
        return field.variable(ANYWHERE).index if field.has(ANYWHERE) else -1

    def sum(self, terms: Sequence[ForceTerm], segment: Segment | None = None) -> sympy.Expr:
        return in_order([self._term(term, segment) for term in terms])

    def _label(self, balance: Balance) -> sympy.Basic:
        structure = self.page.structure
        active = active_components(structure)
        row = balance.projection.axis.row()
        axis = "xyz"[min(row)] if len(row) == 1 else "n"
        if not balance.projection.turns:
            name = f"F_{axis}"
        elif active == IN_TORSION:
            name = "T"
        else:
            name = f"M_{f'{axis},' if structure.is_spatial else ''}{balance.pole or 'c'}"
        return equals(SumOver(sympy.Symbol(name)), 0)

    def part(self, body: Body) -> Prose:
        """Name a free body by its members."""
        members = self.page.structure.members
        pieces = [each for each in self.bodies.ends if each in body]
        names = [
            name
            if all(each in body for each in self.bodies.ends if each.member == name)
            else text.PIECE_OF.format(member=name)
            for name in members
            if any(each.member == name for each in pieces)
        ]
        return listed(names or sorted(each for each in body if not isinstance(each, BeamPiece)), 4)

    def _lead(self, balance: Balance, before: Balance | None) -> Prose:
        if before is not None and before.body == balance.body:
            return ()
        if balance.kind == JOINT:
            return text.JOINT(node=str(min(balance.body)))
        if balance.kind == PART:
            return text.PART(part=self.part(balance.body))
        if balance.kind == BESIDE_RELEASE:
            sentence = text.BESIDE_HINGE if balance.projection.turns else text.BESIDE_RELEASE
            return sentence(node=balance.pole, part=self.part(balance.body))
        return () if before is None else text.WHOLE()

    def equations(self, stages: Sequence[Stage]) -> tuple[list[Line], list[Line]]:
        """Return the lines of some stages, and those that are too trivial to show."""
        lines = list[Line]()
        hidden = list[Line]()
        before = None
        for stage in stages:
            own = []
            for balance, terms in zip(stage.equations, stage.terms, strict=True):
                own.append(
                    identity(
                        self.sum(terms),
                        0,
                        label=self._label(balance),
                        lead=self._lead(balance, before),
                        is_detail=True,
                    )
                )
                before = balance
            values = [self._value(number) for number in stage.forces]
            self._found.update(stage.forces)
            if len(own) > 1:
                lines += [*own, values[0]._replace(lead=text.TOGETHER()), *values[1:]]
            elif values[0].sides[-1] == 0 and own[0].sides[0] in (
                values[0].sides[0],
                -values[0].sides[0],
            ):
                lines.append(values[0]._replace(label=own[0].label, lead=own[0].lead))
                hidden += own
            else:
                lines += [*own, values[0]._replace(follows=True)]
        return lines, hidden

    def _value(self, number: int) -> Line:
        value = self.page.write(self.bodies.forces[number].value)
        return definition(
            self.name(number), value, unit=self.page.unit(self.dimension(number), value)
        )

    def cut_line(self, segment: Segment, cut: CutBody) -> Line:
        line = self.page.line(segment, self.column)
        return definition(
            line.sides[0],
            self.sum(cut.terms, segment),
            line.sides[-1],
            span=line.span,
            unit=line.unit,
            evidence=line.evidence,
        )

    def remaining_lines(self) -> tuple[list[Line], list[Line]]:
        """Return the lines of springs that no equation named, and hidden ones for
        the redundants.
        """
        found = {self.name(number) for stage in self.stages for number in stage.forces}
        shown = list[Line]()
        hidden = list[Line]()
        for number, segment in (*self._segments.items(), *((None, each) for each in self._others)):
            line = self.page.line(segment, self.column)
            if line.sides[0] not in found and line.sides[0] != line.sides[-1]:
                (
                    hidden if number is not None and self.bodies.forces[number].is_given else shown
                ).append(line)
        return shown, hidden

    def value_in_names(self, sought: RequestedQuantity) -> sympy.Expr:
        """Write a force that is sought by the forces that were found, or by the
        terms of its cut.
        """
        for asked, cut in self.sections:
            if asked is sought:
                return self.sum(cut.terms)
        terms = []
        for number, share in self.shares_of(sought).items():
            force = self.bodies.forces[number]
            terms.append(
                unexpanded(
                    self.page.write(share),
                    self.page.write(force.value) if force.is_given else self.name(number),
                )
            )
        return in_order(terms)

    def unknown_reactions(self) -> Collection[int]:
        return [
            n
            for n, force in enumerate(self.bodies.forces)
            if force.kind == REACTION_FORCE and not force.is_given and force.value
        ]


def coordinate_words(page: Page, segments: Forces) -> Prose:
    """Say where the coordinate of each segment starts."""
    phrases: dict[Prose, None] = {}
    for segment in (each for each in segments if each.element and not each.is_uniform):
        member = page.structure.members[segment.owner]
        symbol, origin, _ = page.coordinate(segment)
        node = (
            wording.node_at(page.structure, member.name, page.write.plain(origin)) or text.THE_CUT
        )
        sentences = {"arc": text.ANGLE_FROM_NODE, "parabola": text.HORIZONTALLY_FROM_NODE}
        phrases[
            sentences.get(member.kind, text.FROM_NODE)(x=symbol, node=node, member=member.name)
        ] = None
    return text.MEASURED(coordinates=listed(list(phrases), 40)) if phrases else ()
