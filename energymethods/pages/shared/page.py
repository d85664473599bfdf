"""What every derivation of a structure writes with: names, integrals, tables and its frame."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, partial
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import name_of, positive_symbol
from energymethods.algebra.solvers.unknowns import Solved, Unknowns
from energymethods.algebra.unevaluated import held_at, in_order, integral, over, unexpanded
from energymethods.drawing.sketch import sketch, values_to_draw
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.segments import LINK, Forces, Segment
from energymethods.mechanics.members.force_distributions import AXIAL
from energymethods.mechanics.statics.virtual_work import Energy
from energymethods.model.structure.structure import Structure
from energymethods.model.structure.summary import ranks
from energymethods.model.variants.copies import has_decimals
from energymethods.pages.shared.assumptions import assumptions
from energymethods.report.content.steps import (
    Figures,
    Line,
    Prose,
    Span,
    Step,
    Table,
    definition,
    listed,
    prose,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation

_PLANE_FORCES = ("N", "V", "", "", "", "M", "p_x", "p_y", "S")
_SPACE_FORCES = ("N", "V_y", "V_z", "T", "M_y", "M_z", "p_x", "p_y", "S")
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

EXTENSIONS = prose(
    " For a bar, {} is its whole extension; for a spring, its node's motion less its far end's.",
    sympy.Symbol("e"),
)
FORCE = "force"
UNIT_FORCE = "unit force"
STRAIN = "strain"
Written = Callable[[Segment], sympy.Expr]


class Column:
    """The forces or the strains of one state, and how a page names them.

    `index` is a subscript before each segment's own, and `mark` is "bar" for what is virtual.
    `evidence` gives each another way, and `steps` the sides between its name and its value.
    """

    def __init__(
        self,
        state: Forces,
        index: str = "",
        style: str = FORCE,
        mark: str = "",
        evidence: Written | None = None,
        steps: Callable[[Segment], list[sympy.Expr]] = lambda _: [],
    ) -> None:
        self.index = index
        self.style = style
        self.mark = mark
        self.evidence = evidence
        self.steps = steps
        self._values = {
            (each.tag, each.component): each.deformation if style == STRAIN else each.force
            for each in state
        }

    def value(self, segment: Segment) -> Exact:
        return self._values[segment.tag, segment.component]


class Conclusion(NamedTuple):
    """The last step of a method: a chain of equal `sides` that ends in the `answer`."""

    title: str
    reasoning: Prose
    sides: list[sympy.Expr]
    answer: Exact
    table: Table | None = None
    figures: Figures = tuple


class Page:
    def __init__(self, structure: Structure, assembly: Assembly, unknowns: Unknowns) -> None:
        self.structure = structure
        self.assembly = assembly
        self.field = assembly.field
        self.write = unknowns
        self.name = unknowns.name
        self.sample_values = cache(partial(values_to_draw, structure, None))
        self.in_decimals = has_decimals(structure)
        self.free_bodies: dict[Hashable, tuple[object, sympy.Expr]] = {}
        self.backwards: dict[str, sympy.Symbol] = {}  # coordinates that run from a member's end

    def letter(self, segment: Segment, column: Column) -> sympy.Symbol:
        """Return the name of a force, whichever member it is in."""
        return sympy.Symbol(self._name(segment, column, ""))

    def along(self, segment: Segment, value: Exact) -> sympy.Expr:
        """Write a function along a segment, in the coordinate that the page uses there."""
        if segment.element is None or segment.owner not in self.backwards:
            return self.write(value)
        x = segment.element.axis.coordinate
        turned = reduced(substitute(value, x, segment.element.axis.end - x))
        return self.write(turned).xreplace({self.write(x): self.backwards[segment.owner]})

    def symbol(self, segment: Segment, column: Column) -> sympy.Symbol:
        return self.name(self._name(segment, column, segment.tag))

    def _name(self, segment: Segment, column: Column, tag: str) -> str:
        is_spatial = self.structure.is_spatial
        if column.style == STRAIN:
            strains = _SPACE_STRAINS if is_spatial else _PLANE_STRAINS
            letters = "e" if segment.is_uniform else strains[segment.component]
        elif segment.component == LINK and segment.rigidity is None:
            letters = "R"
        else:
            letters = (_SPACE_FORCES if is_spatial else _PLANE_FORCES)[segment.component]
        if segment.component == AXIAL and segment.element and segment.element.axis.coupling:
            letters = letters if column.style == STRAIN else "Nstar"
        stem, _, axis = letters.partition("_")
        if column.style == UNIT_FORCE:
            stem = stem.lower()
        indices = ",".join(filter(None, [axis, column.index, tag]))
        return f"{stem}{column.mark}_{indices}".rstrip("_")

    def named(self, column: Column) -> Written:
        return lambda s: sympy.S.Zero if column.value(s).is_zero() else self.symbol(s, column)

    def written(self, column: Column) -> Written:
        return lambda segment: self.along(segment, column.value(segment))

    def span(self, segment: Segment) -> Span | None:
        """Return the range of a segment's coordinate, unless nothing varies along it."""
        if segment.is_uniform or segment.element is None:
            return None
        x = segment.element.axis.coordinate
        end = segment.element.axis.end
        if s := self.backwards.get(segment.owner):
            return s, self.write(end - segment.high), self.write(end - segment.low)
        return self.write(x), self.write(segment.low), self.write(segment.high)

    def line(self, segment: Segment, column: Column) -> Line:
        return definition(
            self.symbol(segment, column),
            *column.steps(segment),
            self.along(segment, column.value(segment)),
            evidence=column.evidence and partial(self._evidence, segment, column.evidence),
            span=self.span(segment),
        )

    def _evidence(self, segment: Segment, written: Written) -> sympy.Expr:
        if segment.element is None or segment.owner not in self.backwards:
            return written(segment)
        x, end = map(self.write, (segment.element.axis.coordinate, segment.element.axis.end))
        return held_at(written(segment), {x: end - self.backwards[segment.owner]})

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
        has_table = len(bars) > 1 and len(columns) <= _MOST_COLUMNS
        lines = tuple(
            self.line(segment, column)
            for column in columns
            for segment in segments
            if not (has_table and segment.is_bar) and not column.value(segment).is_zero()
        )
        table = self.table(bars, columns) if has_table else None
        if (
            columns
            and columns[0].style == STRAIN
            and any(segment.is_uniform for segment in segments)
        ):
            reasoning += EXTENSIONS
        step = Step(title, reasoning, lines, table, checks=checks, figures=figures)
        return [step] if lines or table else []

    def table(self, bars: Forces, columns: Sequence[Column]) -> Table:
        names = (self.letter(bars[0], column) for column in columns)
        rows = []
        for bar in bars:
            cells = (self.line(bar, column) for column in columns)
            rows.append((bar.owner, self.write(bar.length), self.rigidity(bar), *cells))
        return Table(("Bar", sympy.Symbol("L"), sympy.Symbol("EA"), *names), tuple(rows))

    def rigidity(self, segment: Segment, factor: int = 1) -> sympy.Expr:
        assert isinstance(segment.rigidity, Exact)
        return self.along(segment, segment.rigidity * factor)

    def total(self, segment: Segment, *factors: sympy.Expr) -> sympy.Expr:
        """Return a product integrated over a segment's length, unevaluated."""
        if 0 in factors:
            return sympy.S.Zero
        span = self.span(segment)
        if span is None or segment.element is None:
            return unexpanded(*factors, self.write(segment.length))
        return integral(unexpanded(*factors, self.write(segment.element.axis.speed)), span)

    def on_deformation(self, segment: Segment, force: sympy.Expr, strain: sympy.Expr) -> sympy.Expr:
        """Return the work of a force on a strain, or on the extension of a bar or a spring."""
        if segment.is_uniform:
            return sympy.S.Zero if 0 in (force, strain) else unexpanded(force, strain)
        return self.total(segment, force, strain)

    def work(
        self, segments: Forces, virtual: Written, real: Written, with_free_strains: bool = True
    ) -> sympy.Expr:
        """Return the work of virtual forces on the strains of real ones, unevaluated."""
        terms = []
        for segment in segments:
            acting = virtual(segment)
            if acting != 0 and segment.rigidity is not None:
                force = real(segment)
                factors = (force**2,) if force == acting and force.is_Symbol else (force, acting)
                terms.append(self.total(segment, *factors, over(self.rigidity(segment))))
            if with_free_strains:
                terms.append(self.total(segment, acting, self.along(segment, segment.free_strain)))
        return in_order(terms)

    def energy(self, found: Energy) -> sympy.Expr:
        return in_order([self.write(found.value), *self.constants(found)])

    def constants(self, found: Energy) -> list[sympy.Expr]:
        """Return the integrals in an energy that have no closed form."""
        return [
            self.total(segment, self.along(segment, density))
            for segment, density in found.constants
        ]

    def solutions(self, unknowns: Iterable[Exact], values: Solved) -> list[Line]:
        return [solution(self.write(each), self.write(values[each.index])) for each in unknowns]

    def vanishing(self, probe: Exact | None, note: str = "") -> list[Line]:
        """Return the line that sets a dummy load or a release to zero, if there is one."""
        if probe is None:
            return []
        return [solution(self.write(probe), 0, evidence=sympy.S.Zero, note=prose(note))]

    def framed(self, aim: Prose, steps: Sequence[Step], result: object) -> Derivation:
        """Return a derivation with the structure's title, sketch, assumptions and signs."""
        structure = self.structure
        symbols = self.write.symbols
        renamed = (name for name in ("x", "theta") if name in symbols)
        coordinates = (symbols.get(name) or positive_symbol(name) for name in renamed)
        order = ranks(structure) | dict.fromkeys(map(name_of, coordinates), notation.COORDINATE)
        order |= dict.fromkeys(map(name_of, self.backwards.values()), notation.COORDINATE)
        order |= dict.fromkeys(map(name_of, self.write.shown), notation.UNKNOWN)
        return Derivation(
            structure.title or "Derivation",
            aim,
            tuple(steps),
            result,
            (*assumptions(structure, symbols, self.backwards), *self._taken_as_given()),
            self.field.order.relations(self.write),
            order,
            cache(lambda: sketch(structure, self.sample_values())),
            in_decimals=self.in_decimals,
        )

    def _taken_as_given(self) -> list[Prose]:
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
        return [prose("It is taken that {}.", listed(taken))] if taken else []
