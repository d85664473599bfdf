"""The steps of the force method: the states of the primary structure, and compatibility."""

from collections.abc import Iterator, Sequence

import sympy

from energymethods.algebra.presented import equals, factors
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.algebra.unevaluated import in_order, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.mechanics.assembly.assembly import NO_LOADS
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.statics.admissible_forces import (
    Compatibility,
)
from energymethods.pages.shared.columns import UNIT_FORCE, Column
from energymethods.pages.shared.figures import MOST_STATES
from energymethods.pages.shared.page import is_long
from energymethods.pages.steps import formulas, solving, sums
from energymethods.pages.steps.force_steps import ForceSteps
from energymethods.pages.text import forces as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    condition,
    definition,
    listed,
    paragraph,
)

_MOST_PRODUCTS_IN_A_TABLE = 5


class CompatibilitySteps(ForceSteps):
    """For the methods that solve the primary structure under each redundant in turn."""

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
        if is_real and any(each.free_strain and each.element for each in segments):
            loads += text.AND_FREE_STRAINS
        if is_real and any(each.free_strain and not each.element for each in segments):
            loads += text.FROM_THE_MOVED_SUPPORTS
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
