"""What every derivation of a structure writes with: its names, its coordinates and its units."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import chain, count
from typing import NamedTuple, TypeVar

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import name_of, positive_symbol, subscripted
from energymethods.algebra.presented import heading
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.algebra.unevaluated import held_at, in_order, integral, is_sum, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.algebra.units.dimensions import Dimension
from energymethods.drawing.free_bodies import has_dashed_sides
from energymethods.drawing.sketch import sketch, values_to_draw
from energymethods.errors import EnergyMethodsError
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.segments import LINK, Forces, Segment
from energymethods.mechanics.free_bodies.bodies import sole_reaction
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z
from energymethods.mechanics.statics.virtual_work import Energy
from energymethods.model.questions.question import Question
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.structure.summary import ranks
from energymethods.model.variants.copies import has_decimals
from energymethods.pages.shared import statement, wording
from energymethods.pages.shared.columns import FORCE, STRAIN, UNIT_FORCE, Column, Written
from energymethods.pages.text import forces as forces_text
from energymethods.pages.text import problems
from energymethods.report.content.steps import (
    Figures,
    Line,
    Prose,
    Span,
    Step,
    Table,
    definition,
    listed,
    paragraph,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation
from energymethods.report.style import checked_style

_PLANE_FORCES = ("N", "V", "", "", "", "M", "p_x", "p_y", "F")
_SPACE_FORCES = ("N", "V_y", "V_z", "T", "M_y", "M_z", "p_x", "p_y", "F")
_PLANE_STRAINS = ("varepsilon", "gamma", "", "", "", "kappa", "s_x", "s_y", "e")
_SPACE_STRAINS = (
    "varepsilon",
    "gamma_y",
    "gamma_z",
    "vartheta",
    "kappa_y",
    "kappa_z",
    "s_x",
    "s_y",
    "e",
)
_MOST_COLUMNS = 6
_MOST_TERMS = 12  # that a function along a member is multiplied out into
_READABLE = 20  # terms in one closed form
_COORDINATES = (("coordinate", False), ("coordinate", True))  # of straight members, and of arcs
_Result = TypeVar("_Result")


class Coordinate(NamedTuple):
    """How a page measures along a segment: from `origin`, with the member (1) or
    against it (-1).
    """

    symbol: sympy.Symbol
    origin: Exact
    sense: int


def dimension_of_force(segment: Segment, assembly: Assembly) -> Dimension:
    is_moment = (
        bool(assembly.links[segment.column].action.about)
        if segment.element is None
        else 2 < segment.component < 6
    )
    return dimensions.MOMENT if is_moment else dimensions.FORCE


def is_long(value: Exact) -> bool:
    """Tell whether a closed form is more than a reader can take in."""
    return len(value) > _READABLE and len(value.symbols()) > 2


class Page:
    def __init__(self, structure: Structure, assembly: Assembly, unknowns: Unknowns) -> None:
        self.structure = structure
        self.style = checked_style(structure.style)
        self.assembly = assembly
        self.field = assembly.field
        self.write = unknowns
        self.name = unknowns.name
        self.sample_values = cache(partial(values_to_draw, structure, None))
        self.in_decimals = has_decimals(structure)
        self.free_bodies: dict[Hashable, tuple[object, sympy.Expr]] = {}
        self.coordinates: dict[tuple[str, Hashable], Coordinate] = {}  # by member and start
        self.sole_coordinate: sympy.Symbol | None = None  # if every member is measured by one
        self.unknown_displacements = set[sympy.Symbol]()  # these end a product, as in k u
        self.forces_named = set[int]()  # the internal forces whose signs the page must state
        self.springs_are_reactions = False
        self._names: dict[Hashable, sympy.Symbol] = dict(wording.chosen_names(structure, self.name))

    def symbol_for(self, key: Hashable, *names: str) -> sympy.Symbol:
        """Return the symbol of one quantity: the first of some names that has no other meaning."""
        if key not in self._names:
            numbered = (subscripted(names[0], number) for number in count(1))
            self._names[key] = next(filter(None, map(self.name.reserve, chain(names, numbered))))
        return self._names[key]

    def is_named(self, key: Hashable) -> bool:
        return key in self._names

    def symbol_of(self, question: Question) -> sympy.Symbol:
        return self.symbol_for(
            wording.key_of(self.structure, question),
            *wording.symbol_names(self.structure, question),
        )

    def generic(self, letter: str, *spares: str) -> sympy.Symbol:
        """Return a letter for a general formula, unless the user's model has a use for it."""
        return self.symbol_for(("generic", letter), letter, *spares)

    def letter(self, segment: Segment, column: Column) -> sympy.Symbol:
        """Return the name of a force or a strain, whichever member it is in."""
        is_spatial = self.structure.is_spatial
        if column.style == STRAIN:
            letters = (
                "e"
                if segment.is_uniform
                else (_SPACE_STRAINS if is_spatial else _PLANE_STRAINS)[segment.component]
            )
        elif segment.component == LINK and (
            segment.rigidity is None or self.reaction_of(segment) is not None
        ):
            letters = "R"
        else:
            letters = (_SPACE_FORCES if is_spatial else _PLANE_FORCES)[segment.component]
            self.forces_named.add(segment.component)
        if segment.component == AXIAL and segment.element and segment.element.axis.coupling:
            letters = letters if column.style == STRAIN else "Nstar"
        stem, _, axis = letters.partition("_")
        stem = stem.lower() if column.style == UNIT_FORCE else stem
        index = ",".join(filter(None, [axis, column.index]))
        name = f"{stem}{column.mark}_{index}".rstrip("_")
        spare = (
            f"{stem}bar_{index}".rstrip("_")
            if column.style == UNIT_FORCE
            else subscripted(name, "i")
        )
        return self.generic(name, spare)

    def symbol(self, segment: Segment, column: Column) -> sympy.Symbol:
        if column.style != STRAIN and (index := self.reaction_of(segment)) is not None:
            return self.reaction(segment.owner, index, column)
        letter = self.letter(segment, column)
        key: Hashable = letter, segment.tag
        if segment.is_uniform and segment.element and (column.style, column.index) == (FORCE, ""):
            key = wording.bar_key(segment.owner)
        return self.symbol_for(key, subscripted(letter.name, segment.tag))

    def reaction(self, node: str, index: int, column: Column) -> sympy.Symbol:
        """Return the name of a reaction in one state. A negative index is a sloping roller's."""
        name = wording.reaction_name(self.structure, node, index)
        if (column.style, column.index) == (FORCE, ""):
            return self.symbol_for(wording.reaction_key(node, index), name)
        name = name[0].lower() + name[1:] if column.style == UNIT_FORCE else name
        name = subscripted(name, column.index) if column.index else name
        return self.symbol_for((node, index, column.style, column.index), name)

    def reaction_of(self, segment: Segment) -> int | None:
        """Return the component of the reaction that stands for the force in a spring or support."""
        if segment.element is not None or not self.springs_are_reactions:
            return None
        return sole_reaction(self.assembly, segment.column)

    def link_share(self, segment: Segment) -> Exact:
        """Return the factor from a segment's own force to the force that the page shows."""
        if (index := self.reaction_of(segment)) is None:
            return self.field.one
        return self.assembly.links[segment.column].action.component(index)

    def coordinate(self, segment: Segment) -> Coordinate:
        assert segment.element is not None
        usual = Coordinate(self.write(segment.element.axis.coordinate), self.field.zero, 1)
        return self.coordinates.get((segment.owner, segment.low.key()), usual)

    def later(self, work: Callable[[], _Result]) -> Callable[[], _Result]:
        """Return a function that does some work later, as it would be done in the present case."""
        coordinates = self.coordinates

        def resumed() -> _Result:
            with self.field.lock:
                present, self.coordinates = self.coordinates, coordinates
                try:
                    return work()
                finally:
                    self.coordinates = present

        return self.field.order.later(resumed)

    def measured(self, segment: Segment, formula: sympy.Expr) -> sympy.Expr:
        """Rewrite a formula in a member's own coordinate as the page measures along a segment."""
        if segment.element is None:
            return formula
        symbol, origin, sense = self.coordinate(segment)
        x = self.write(segment.element.axis.coordinate)
        return (
            formula if symbol == x else formula.xreplace({x: self.write(origin) + sense * symbol})
        )

    def local(self, segment: Segment, value: Exact) -> Exact:
        """Return a function along a segment, with its variable measured as the page measures."""
        if segment.element is None:
            return value
        _, origin, sense = self.coordinate(segment)
        x = segment.element.axis.coordinate
        return (
            value if sense > 0 and not origin else reduced(substitute(value, x, origin + x * sense))
        )

    def along(self, segment: Segment, value: Exact) -> sympy.Expr:
        """Write a function along a segment, term by term."""
        return self.in_local_coordinate(segment, self.local(segment, value))

    def in_local_coordinate(self, segment: Segment, value: Exact) -> sympy.Expr:
        if segment.element is None:
            return self.write(value)
        x = segment.element.axis.coordinate
        written = self.write.term_by_term(value, x, _MOST_TERMS)
        if (
            is_sum(written)
            and len(written.args) == 2
            and written.args[0].could_extract_minus_sign()
            and not written.args[1].could_extract_minus_sign()
        ):
            written = in_order(written.args[::-1])  # x - a, and not -a + x
        symbol = self.coordinate(segment).symbol
        return written if symbol == self.write(x) else written.xreplace({self.write(x): symbol})

    def limits(self, segment: Segment) -> tuple[Exact, Exact]:
        _, origin, sense = self.coordinate(segment)
        low, high = ((end - origin) * sense for end in (segment.low, segment.high)[::sense])
        return low, high

    def span(self, segment: Segment) -> Span | None:
        """Return the range of a segment's coordinate, unless nothing varies along it."""
        if segment.is_uniform or segment.element is None:
            return None
        low, high = map(self.write, self.limits(segment))
        return self.coordinate(segment).symbol, low, high

    def unit(self, dimension: Dimension, value: sympy.Expr = sympy.S.One) -> str:
        """Return the unit to write after a value: none, unless that value is a number."""
        units = register_of(self.structure).units
        if units is None or dimension == dimensions.NUMBER or value.free_symbols or value == 0:
            return ""
        return units.name(dimension)

    def dimension(self, segment: Segment, column: Column) -> Dimension:
        force = dimension_of_force(segment, self.assembly)
        if column.style != STRAIN:
            return force / column.per
        work_per_force = dimensions.MOMENT / force
        return work_per_force / column.per / (1 if segment.is_uniform else dimensions.LENGTH)

    def named(self, column: Column) -> Written:
        return lambda s: sympy.S.Zero if column.value(s).is_zero() else self.symbol(s, column)

    def written(self, column: Column) -> Written:
        def write(segment: Segment) -> sympy.Expr:
            share = self.field.one if column.style == STRAIN else self.link_share(segment)
            return self.along(segment, column.value(segment) * share)

        return write

    def line(self, segment: Segment, column: Column) -> Line:
        value = self.written(column)(segment)
        return definition(
            self.symbol(segment, column),
            *column.steps(segment),
            value,
            evidence=column.evidence
            and cache(self.later(partial(self._evidence, segment, column))),
            span=self.span(segment),
            unit=self.unit(self.dimension(segment, column), value),
        )

    def _evidence(self, segment: Segment, column: Column) -> sympy.Expr:
        assert column.evidence is not None
        found = column.evidence(segment)
        if segment.element is None:
            return found if column.style == STRAIN else found * self.write(self.link_share(segment))
        symbol, origin, sense = self.coordinate(segment)
        x = self.write(segment.element.axis.coordinate)
        return found if symbol == x else held_at(found, {x: self.write(origin) + sense * symbol})

    def listing(
        self,
        title: str,
        reasoning: Prose,
        segments: Forces,
        *columns: Column,
        checks: Callable[[], Iterable[Line]] = tuple,
        figures: Figures = tuple,
    ) -> list[Step]:
        """Return a step that states some functions: in a table for bars, and else line by line."""
        bars = [segment for segment in segments if segment.is_bar]
        has_table = len(bars) > 2 and len(columns) <= _MOST_COLUMNS
        lines = tuple(
            self.line(segment, column)
            for column in columns
            for segment in segments
            if not (has_table and segment.is_bar) and not column.value(segment).is_zero()
        )
        table = self.table(bars, columns) if has_table else None
        step = Step(title, reasoning, lines, table, checks=checks, figures=figures)
        return [step] if lines or table else []

    def table(self, bars: Forces, columns: Sequence[Column]) -> Table:
        def title(column: Column) -> sympy.Expr:
            values = sympy.Tuple(*map(self.written(column), bars))
            return heading(
                self.letter(bars[0], column), self.unit(self.dimension(bars[0], column), values)
            )

        rows = ((bar.owner, *(self.line(bar, column) for column in columns)) for bar in bars)
        return Table((forces_text.BAR, *map(title, columns)), tuple(rows))

    def rigidity(self, segment: Segment, factor: int = 1) -> sympy.Expr:
        assert isinstance(segment.rigidity, Exact)
        value = self.local(segment, segment.rigidity * factor)
        if segment.element is None:
            return self.write(value)
        return self.write(value).xreplace(
            {self.write(segment.element.axis.coordinate): self.coordinate(segment).symbol}
        )

    def total(self, segment: Segment, *factors: sympy.Expr) -> sympy.Expr:
        """Return a product integrated over a segment's length, unevaluated."""
        if 0 in factors:
            return sympy.S.Zero
        span = self.span(segment)
        if span is None or segment.element is None:
            return unexpanded(*factors, self.write(segment.length))
        speed = self.along(segment, segment.element.axis.speed)
        return unexpanded(segment.weight, integral(unexpanded(*factors, speed), span))

    def on_deformation(self, segment: Segment, force: sympy.Expr, strain: sympy.Expr) -> sympy.Expr:
        """Return the work of a force on a strain, or on the extension of a bar or a spring."""
        if segment.is_uniform:
            return sympy.S.Zero if 0 in (force, strain) else unexpanded(force, strain)
        return self.total(segment, force, strain)

    def energy(self, found: Energy) -> sympy.Expr:
        return in_order([self.write(found.value), *self.constants(found)])

    def constants(self, found: Energy) -> list[sympy.Expr]:
        """Return the integrals in an energy that have no closed form."""
        return [
            self.total(segment, self.along(segment, density))
            for segment, density in found.constants
        ]

    def vanishing(self, *probes: Exact | None) -> list[Line]:
        """Return the lines that set dummy loads or a release to zero."""
        return [solution(self.write(each), 0, evidence=sympy.S.Zero) for each in probes if each]

    def sign(self, value: Exact) -> int | None:
        """Return the sign that a value has if each load acts as it is drawn."""
        if is_long(value):
            return None
        order = self.field.order
        with order.scope(), suppress(EnergyMethodsError):
            order.positive.update(self.field.loads)
            order.forget_doubts()
            return order.sign(value)
        return None

    def framed(
        self, question: Prose, steps: Sequence[Step], result: object, signs: Prose = ()
    ) -> Derivation:
        """Return a derivation with the statement of the problem, its sketch and its assumptions."""
        structure = self.structure
        symbols = self.write.symbols
        renamed = (name for name in ("x", "theta") if name in symbols)
        coordinates = [symbols.get(name) or positive_symbol(name) for name in renamed]
        coordinates += [self._names[key] for key in self._names if key in _COORDINATES]
        order = ranks(structure) | dict.fromkeys(map(name_of, coordinates), notation.COORDINATE)
        order |= dict.fromkeys(map(name_of, self.write.shown), notation.COEFFICIENT - 30)
        order |= dict.fromkeys(map(name_of, self.unknown_displacements), notation.COEFFICIENT)
        is_dashed = BENDING_Z in self.forces_named and has_dashed_sides(structure)
        units = register_of(structure).units
        return Derivation(
            structure.title or "Worked solution",
            paragraph(statement.problem(structure), self._taken_as_given(), question),
            tuple(steps),
            result,
            tuple(filter(None, [*statement.assumptions(structure, self.forces_named), signs])),
            self.field.order.relations(self.write),
            order,
            cache(lambda: sketch(structure, self.sample_values(), is_dashed)),
            in_decimals=self.in_decimals,
            digits=self.style.digits,
            length_unit=units.length if units else "",
        )

    def _taken_as_given(self) -> Prose:
        """State what positions on members and positive rigidities ask of the symbols."""
        order = self.field.order
        gaps = [self.field(each.gts - each.lts) for each in self.structure.assumptions]
        taken = [
            relation
            for fact, relation in zip(order.facts, order.relations(self.write), strict=True)
            if not any(gap and not (fact / gap).symbols() for gap in gaps)
            and relation.count_ops() < 20
            and not fact.symbols() & self.field.variables
        ]
        return problems.TAKEN_THAT(relations=listed(taken)) if taken else ()
