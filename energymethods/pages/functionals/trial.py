"""The steps that set up trial fields, with a name for each coefficient."""

from collections.abc import Sequence

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import name_of
from energymethods.algebra.presented import AsFraction, Factors
from energymethods.algebra.solvers.linear import Row
from energymethods.algebra.unevaluated import OrderedSum, in_order, is_sum, unexpanded
from energymethods.errors import sentence
from energymethods.pages.functionals import energy_formulas
from energymethods.pages.functionals.figures import trial_figures
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.text import functionals as text
from energymethods.report.content.steps import (
    Line,
    Step,
    definition,
    identity,
    listed,
    paragraph,
    prose,
    solution,
)
from energymethods.report.notation import notation
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Condition, Term
from energymethods.variational.trial.admissible import Admissible, named_coefficients
from energymethods.variational.trial.assembly import Part, linear_value, offsets, quadratic_value
from energymethods.variational.trial.found_fields import value_of
from energymethods.variational.trial.spaces import boxes, cell_for, function_of, written

_MOST_TERMS = 6  # of a functional, for the value of each to be shown
_MOST_SUBSTITUTED = 3  # coefficients of a field, for the integrands to be written out


class TrialPage:
    def __init__(self, admissible: Admissible, frame: Frame) -> None:
        self.admissible = admissible
        self.problem = admissible.problem
        self.field = admissible.field
        self.name = self.problem.namer()
        self.write, self.unknowns = named_coefficients(admissible, self.name, frame.letters)
        self.free = [self.unknowns[column] for column in admissible.free]
        self.energy = self.name(frame.name)
        self._energy_in_words = frame.energy_in_words
        self._general = (
            energy_formulas.potential(frame.page.structure, self.energy)
            if frame.page and frame.name == "Pi"
            else ()
        )

    def ranks(self) -> dict[str, int]:
        return dict.fromkeys(map(name_of, self.write.shown), notation.COEFFICIENT)

    def linear(self, row: Row, unknowns: Sequence[Exact]) -> Exact:
        return linear_value(row, unknowns, self.field.zero)

    def quadratic(self, rows: Sequence[Row], unknowns: Sequence[Exact]) -> Exact:
        return quadratic_value(rows, unknowns, self.field.zero)

    def solutions(self, unknowns: Sequence[Exact], sizes: Sequence[Exact]) -> list[Line]:
        return list(map(solution, map(self.write, unknowns), map(self.write, sizes)))

    def functions(self, more: Sequence[Term] = ()) -> list[Step]:
        """`more` are terms, beside those of the functional, that need derivatives of the shape."""
        lines = tuple(
            definition(field, self._combination(field, columns, is_shown=True))
            for field, columns in offsets(self.admissible.spaces).items()
            if field.args or not columns
        )
        coefficients = [self.write(each) for each in self.unknowns]
        noun = "coefficient" if len(coefficients) == 1 else "coefficients"
        reasoning = text.TRIAL_FUNCTIONS(
            coefficients=prose("{} {}", noun, listed(coefficients, 40))
        )
        if any(self.admissible.rows):
            reasoning = paragraph(reasoning, text.NOT_YET_ADMISSIBLE())
        elif self.problem.conditions:
            reasoning = paragraph(reasoning, text.ADMISSIBLE())
        spanned = {f: own for f, own in offsets(self.admissible.spaces).items() if f.args and own}
        figures = trial_figures(self.problem, list(spanned), lambda f: self._named(f, spanned[f]))
        return (
            [
                Step(
                    "The assumed shape",
                    reasoning,
                    (*lines, *self._derivatives(more)),
                    figures=figures,
                )
            ]
            if lines
            else []
        )

    def _explicit(self, jet: Jet) -> sympy.Expr | None:
        """Return a derivative of an assumed field, or its value at a point, if that is short."""
        columns = offsets(self.admissible.spaces).get(jet.field)
        if not jet.field.args or columns is None or not 0 < len(columns) <= _MOST_SUBSTITUTED:
            return None
        shape = self._combination(jet.field, columns).doit()
        if shape.has(sympy.Piecewise):
            return None
        found = jet.written().replace(jet.field.func, sympy.Lambda(jet.field.args, shape)).doit()
        return sympy.expand(found)

    def _derivatives(self, more: Sequence[Term]) -> list[Line]:
        """Return the derivatives that stand under the integrals of the functional."""
        densities = (term.density for term in (*more, *self.problem.terms) if term.limits)
        jets = dict.fromkeys(
            jet for each in densities for jet in self.problem.jets.of(each).values()
        )
        found = (
            (jet, self._explicit(jet))
            for jet in jets
            if any(jet.orders) and len(jet.free) == len(jet.field.args)
        )
        lines = [identity(jet.written(), value) for jet, value in found if value is not None]
        return [*(each._replace(lead=text.DERIVATIVES()) for each in lines[:1]), *lines[1:]]

    def substituted(self, terms: Sequence[Term]) -> list[sympy.Expr]:
        """Return some terms with the assumed shape in their integrands, if that is short."""
        written = []
        for density, limits in terms:
            values = {
                symbol: self._explicit(jet) for symbol, jet in self.problem.jets.of(density).items()
            }
            if _is_endless(terms) or None in values.values():
                return []
            held = {
                symbol: OrderedSum(*sympy.Add.make_args(value)) for symbol, value in values.items()
            }
            written.append(Term(density.xreplace(held), limits))
        return [self.problem.written(written)]

    def _named(self, field: sympy.Expr, columns: range) -> list[tuple[sympy.Expr, sympy.Expr]]:
        space = self.admissible.spaces[field]
        return [
            (
                function_of(self.problem, field, space.grid, function),
                self.write(self.unknowns[column]),
            )
            for column, function in zip(columns, space.functions, strict=True)
        ]

    def _combination(self, field: sympy.Expr, columns: range, is_shown: bool = False) -> sympy.Expr:
        space = self.admissible.spaces[field]
        jet = Jet.of(field)
        write = self.write

        def shape(value: Exact) -> sympy.Expr:
            """A shape keeps its fractions, so that x^2/16 is seen to be (x/4)^2."""
            written = write(value)
            has_fraction = any(not each.is_Integer for each in written.atoms(sympy.Rational))
            return (
                AsFraction(written)
                if is_shown
                and has_fraction
                and written.is_Mul
                and not written.could_extract_minus_sign()
                else written
            )

        pieces = []
        for box in boxes(self.problem, [(jet, space.grid)], ()):
            cell = cell_for(self.problem, jet, space.grid, box)
            terms = [
                unexpanded(write(self.unknowns[column]), shape(function[cell]))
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
        reasoning = text.IMPOSE()
        return [Step("Essential conditions", reasoning, tuple(lines))] if lines else []

    def miss(self, held: Condition) -> sympy.Expr:
        at_points = self.problem.jets.restored(held.left - held.value)
        return sympy.Add(at_points, *(self.problem.written([term]) for term in held.integrals))

    def term_by_term(self, terms: Sequence[Term]) -> list[sympy.Expr]:
        """Return the sum of the values of some terms, before they are added up."""
        if (
            _is_endless(terms)
            or not 1 < len(terms) <= _MOST_TERMS
            or len(self.free) > _MOST_SUBSTITUTED
        ):
            return []
        fields = self.admissible.fields(self.admissible.coefficients(self.free))
        values = [
            self.write(value_of(self.problem, fields, [Part(each)]))
            for each in sorted(terms, key=lambda term: not term.limits)
        ]
        return [in_order([Factors(each) if is_sum(each) else each for each in values])]

    def integrated(
        self,
        parts: Sequence[Part],
        value: Exact,
        functions: str = "trial",
        is_admissible: bool = True,
    ) -> Step:
        """Return the step that turns the functional into a quadratic in the coefficients."""
        sides = [
            self.problem.written(),
            *self.substituted(self.problem.terms),
            *(self.term_by_term(self.problem.terms) if is_admissible else ()),
        ]
        how = ""
        if any(part.points for part in parts):
            sides = []
            how = text.BY_GAUSS
        reasoning = text.INTEGRATE(
            kind=functions, name=self._energy_in_words, Pi=self.energy, how=how
        )
        reasoning = paragraph(self._general, reasoning)
        whole = self.write(value)
        if (
            len(self.free) > 1
            and is_admissible
            and not any(len(set(key)) > 1 for key in self.write.terms(value))
        ):
            reasoning = paragraph(reasoning, text.ORTHOGONAL())
        line = definition(self.energy, *sides, whole)
        if (
            len(sides) > 1
            and not sides[-1].has(sympy.Integral)
            and _count_terms(sides[-1]) == _count_terms(whole)
        ):
            line = definition(self.energy, *sides, evidence=whole)  # no like terms are left to add
        return Step(sentence(self._energy_in_words), reasoning, (line,))


def _count_terms(value: sympy.Expr) -> int:
    is_nested = is_sum(value) or (isinstance(value, Factors) and len(value.args) == 1)
    return sum(map(_count_terms, value.args)) if is_nested else 1


def _is_endless(terms: Sequence[Term]) -> bool:
    """Over an infinite range, the terms of a functional need not converge one by one."""
    return any(sympy.Tuple(*term.limits).has(sympy.oo, -sympy.oo) for term in terms)
