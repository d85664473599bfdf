"""The steps that set up trial fields, with a name for each coefficient."""

from collections.abc import Sequence

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import name_of
from energymethods.algebra.solvers.linear import Row
from energymethods.algebra.unevaluated import in_order, unexpanded
from energymethods.pages.functionals.figures import trial_figures
from energymethods.pages.functionals.frame import Frame
from energymethods.report.content.steps import Line, Step, definition, identity, prose, solution
from energymethods.report.notation import notation
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Condition
from energymethods.variational.trial.admissible import Admissible, named_coefficients
from energymethods.variational.trial.assembly import Part, linear_value, offsets, quadratic_value
from energymethods.variational.trial.spaces import boxes, cell_for, function_of, written


class TrialPage:
    def __init__(self, admissible: Admissible, frame: Frame) -> None:
        self.admissible = admissible
        self.problem = admissible.problem
        self.field = admissible.field
        self.name = self.problem.namer()
        self.write, self.unknowns = named_coefficients(admissible, self.name, frame.letters)
        self.free = [self.unknowns[column] for column in admissible.free]
        self.energy = self.name(frame.name)

    def ranks(self) -> dict[str, int]:
        return dict.fromkeys(map(name_of, self.write.shown), notation.COEFFICIENT)

    def linear(self, row: Row, unknowns: Sequence[Exact]) -> Exact:
        return linear_value(row, unknowns, self.field.zero)

    def quadratic(self, rows: Sequence[Row], unknowns: Sequence[Exact]) -> Exact:
        return quadratic_value(rows, unknowns, self.field.zero)

    def solutions(self, unknowns: Sequence[Exact], sizes: Sequence[Exact]) -> list[Line]:
        return list(map(solution, map(self.write, unknowns), map(self.write, sizes)))

    def functions(self) -> list[Step]:
        lines = tuple(
            definition(field, self._combination(field, columns))
            for field, columns in offsets(self.admissible.spaces).items()
            if field.args or not columns
        )
        reasoning = "Combine the trial functions with unknown coefficients."
        if any(self.admissible.rows):
            reasoning += " They do not yet meet all the essential conditions."
        elif self.problem.conditions:
            reasoning += " They meet the essential conditions whatever the coefficients are."
        spanned = {f: own for f, own in offsets(self.admissible.spaces).items() if f.args and own}
        figures = trial_figures(self.problem, list(spanned), lambda f: self._named(f, spanned[f]))
        return [Step("Trial functions", prose(reasoning), lines, figures=figures)] if lines else []

    def _named(self, field: sympy.Expr, columns: range) -> list[tuple[sympy.Expr, sympy.Expr]]:
        space = self.admissible.spaces[field]
        return [
            (
                function_of(self.problem, field, space.grid, function),
                self.write(self.unknowns[column]),
            )
            for column, function in zip(columns, space.functions, strict=True)
        ]

    def _combination(self, field: sympy.Expr, columns: range) -> sympy.Expr:
        space = self.admissible.spaces[field]
        jet = Jet.of(field)
        write = self.write
        pieces = []
        for box in boxes(self.problem, [(jet, space.grid)], ()):
            cell = cell_for(self.problem, jet, space.grid, box)
            terms = [
                unexpanded(write(self.unknowns[column]), write(function[cell]))
                for column, function in zip(columns, space.functions, strict=True)
                if cell in function
            ]
            pieces.append((box, in_order([write(space.lift.get(cell, self.field.zero)), *terms])))
        return written(self.problem, pieces)

    def imposed(self) -> list[Step]:
        admissible = self.admissible
        problem = self.problem
        write = self.write
        lines: list[Line] = []
        for held, rows in zip(problem.conditions, admissible.rows, strict=True):
            is_point = not any(jet.free for jet in problem.jets.of(held.left).values())
            shown = [self.miss(held)] if is_point else []
            lines += [identity(*shown, write(self.linear(row, self.unknowns)), 0) for row in rows]
        tied = zip(self.unknowns, admissible.coefficients(self.free), strict=True)
        lines += [
            definition(write(unknown), write(value))
            for column, (unknown, value) in enumerate(tied)
            if column not in admissible.free
        ]
        reasoning = prose(
            "Imposing those conditions gives some coefficients in terms of the others."
        )
        return [Step("Essential conditions", reasoning, tuple(lines))] if lines else []

    def miss(self, held: Condition) -> sympy.Expr:
        at_points = self.problem.jets.restored(held.left - held.value)
        return sympy.Add(at_points, *(self.problem.written([term]) for term in held.integrals))

    def integrated(self, parts: Sequence[Part], value: Exact, functions: str = "trial") -> Step:
        """Return the step that turns the functional into a quadratic in the coefficients."""
        sides = [self.problem.written()]
        how = ""
        if any(part.points for part in parts):
            sides = []
            how = ", with the Gauss points asked for in place of some integrals"
        reasoning = prose(
            "Put the {} functions into the functional and integrate{}. It becomes a quadratic in "
            "the coefficients.",
            functions,
            how,
        )
        line = definition(self.energy, *sides, self.write(value))
        return Step("The functional", reasoning, (line,))
