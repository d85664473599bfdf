"""The steps that all methods share for a structure with nonlinear laws."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import substituted
from energymethods.algebra.unevaluated import in_order, integral
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.members.force_distributions import AXIAL
from energymethods.mechanics.nonlinear.law_curve import LawCurve
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.answers import sign_as_drawn
from energymethods.pages.shared.columns import FORCE, STRAIN, Column
from energymethods.pages.steps.formulas import forces_in_words
from energymethods.pages.steps.shape_steps import strains_in_words
from energymethods.pages.text import forces as text
from energymethods.pages.text import shapes as shapes_text
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    condition,
    definition,
    listed,
    paragraph,
    solution,
)
from energymethods.report.derivation import Derivation

_Working = NonlinearWorking[AdmissibleForces] | NonlinearWorking[AdmissibleShapes]


class LawSteps:
    """`arguments` names the forces, or the strains, that the laws are functions of."""

    def __init__(self, page: AnswerPage, found: _Working, arguments: Column) -> None:
        self.page = page
        self.write = page.write
        self.found = found
        self._arguments = arguments
        self.responses = found.responses
        self.state = found.state
        self._responding = Column((), style=STRAIN if self.responses.by_forces else FORCE)

    def _as_shown(self, formula: sympy.Expr) -> sympy.Expr:
        """The equations were solved before the page gave their unknowns its own names."""
        return formula.xreplace(self.write.renamed)

    def _along(self, part: Segment, formula: sympy.Expr) -> sympy.Expr:
        return self.page.measured(part, self._as_shown(formula))

    def _argument(self, part: Segment) -> sympy.Expr:
        """A bar's strain is named by its extension."""
        name = self.page.named(self._arguments)(part)
        is_extension = part.is_uniform and not self.responses.by_forces
        return name / self.write(part.length) if is_extension else name

    def _response(self, number: int, argument: sympy.Expr) -> sympy.Expr:
        part = self.responses.parts[number]
        response = self._along(part, self.responses.response(number, argument, self.state.signs))
        if not self.responses.by_forces:
            return response
        strain = response + self.page.along(part, part.free_strain)
        return strain * self.write(part.length) if part.is_uniform else strain

    def by_equilibrium(self) -> Prose:
        return text.WITH_REDUNDANTS_KNOWN() if self.state.equations else text.NO_ENERGY_NEEDED()

    def responses_step(self, title: str) -> list[Step]:
        """State the real strain of each part, or its real force, by its law."""
        lines = []
        checks = []
        for number, part in enumerate(self.responses.parts):
            symbol = self.page.symbol(part, self._responding)
            span = self.page.span(part)
            lines.append(
                definition(symbol, self._response(number, self._argument(part)), span=span)
            )
            real = self._response(number, self.responses.real_argument(part))
            checks.append(condition(symbol, real, span=span))
        parts = self.responses.parts
        if self.responses.by_forces:
            reasoning = text.STRAINS_BY_LAW(
                strains=strains_in_words(self.page, parts, self._responding)
            )
        else:
            reasoning = shapes_text.FORCES_BY_LAW(
                forces=forces_in_words(self.page, parts, self._responding)
            )
        return [Step(title, reasoning, tuple(lines), checks=lambda: checks)] if lines else []

    def work(self, virtual: Callable[[Segment], sympy.Expr]) -> sympy.Expr:
        """Return the work between virtual forces or strains and the named responses."""
        page = self.page
        terms = []
        for part in self.responses.parts:
            terms.append(
                page.on_deformation(part, virtual(part), page.symbol(part, self._responding))
            )
        return in_order(terms)

    def energy(self, is_named: bool) -> sympy.Expr:
        """Return the energy: in the named forces or strains, or else in the unknowns."""
        density = self.responses.density
        parts = self.responses.parts
        return in_order(
            [
                self.page.total(
                    p, self._along(p, density(p, self._argument(p) if is_named else None))
                )
                for p in parts
            ]
        )

    def energy_by_quadrature(self) -> sympy.Expr:
        """Return the real state's energy, with the area under each law left to quadrature."""
        share = sympy.Dummy("share", positive=True)
        terms = []
        for number, part in enumerate(self.responses.parts):
            size = self.responses.real_argument(part)
            # Squaring the variable smooths a law that starts as a root does.
            response = self.responses.response(number, size * share**2, self.state.signs)
            if self.responses.by_forces:
                response += self.write(part.free_strain)
            terms.append(
                self.page.total(
                    part,
                    self._along(part, size * integral(2 * share * response, (share, 0, 1))),
                )
            )
        return in_order(terms)

    def energy_step(
        self, title: str, reasoning: Prose, symbol: sympy.Symbol, is_named: bool
    ) -> Step:
        line = definition(symbol, self.energy(is_named))
        return Step(
            title,
            reasoning,
            (line,),
            checks=self.page.later(lambda: [condition(symbol, self.energy_by_quadrature())]),
        )

    def solved(
        self, title: str, reasoning: Prose, probe: Exact | None, named: list[sympy.Expr]
    ) -> list[Step]:
        """Return the governing equations and their solution. `named` is each one's first side."""
        state = self.state
        if not named:
            return []
        lines = [
            condition(side, self._as_shown(each), 0)
            for side, each in zip(named, state.equations, strict=True)
        ]
        if state.is_rounded:
            reasoning = paragraph(reasoning, text.SOLVED_NUMERICALLY())
            lines += self._given()
        lines += [
            solution(self._as_shown(unknown), value) for unknown, value in state.roots.items()
        ]
        return [Step(title, reasoning, (*self.page.vanishing(probe), *lines))]

    def _given(self) -> list[Line]:
        symbols = self.page.structure.symbols.items()
        numbers = self.state.numbers or {}
        return [solution(symbol, numbers[name], evidence=numbers[name]) for name, symbol in symbols]

    def derivation(
        self,
        method: str,
        steps: list[Step],
        title: str,
        reasoning: Prose,
        sides: list[sympy.Expr],
        probe: Exact | None = None,
    ) -> Derivation:
        """Finish with a step whose `sides` lead to the answer."""
        page = self.page
        state = self.state
        formula = self.found.formula
        answer = state.value_of(formula, page.question)
        conditions = state.unproved + state.limits
        if state.needs_numbers(formula) and not state.is_rounded and self._given():
            numerically = text.INTEGRATED_NUMERICALLY()
            steps = [*steps, Step("Values", numerically, tuple(self._given()))]
        if conditions:
            reasoning = paragraph(reasoning, text.HOLDS_WHILE(conditions=listed(conditions)))
        closed = [] if state.equations else page.vanishing(probe)
        lines = (*closed, solution(page.symbol_sought, *sides, self._as_shown(formula), answer))
        last = Step(title, reasoning, lines)
        framed = page.finished(
            method, [*steps, last], answer * page.sense, answer, sign_as_drawn(answer)
        )
        return replace(
            framed,
            assumptions=(*self._laws(), *framed.assumptions),
            conditions=(*framed.conditions, *conditions),
        )

    def _laws(self) -> Iterator[Prose]:
        for law, curve in self.responses.curves.items():
            parts = [part for part in self.responses.parts if part.rigidity == law]
            yield _law_in_words(curve, parts, self.responses.by_forces)


def _law_in_words(curve: LawCurve, parts: Forces, gives_strain: bool) -> Prose:
    law = curve.law
    is_bending = all(part.element and part.component != AXIAL for part in parts)
    strain, force = ("curvature", "moment") if is_bending else ("strain", "force")
    given, variable = (strain, force) if law.force is None else (force, strain)
    letter = sympy.Symbol(law.variable)
    if law.variable == "e" and any(part.element for part in parts):  # e is an extension on a page
        letter = sympy.Symbol("kappa" if is_bending else "varepsilon")
    elif law.variable == "N" and is_bending:
        letter = sympy.Symbol("M")
    _, reach, top = curve.sides[1]
    end = reach if gives_strain == (law.force is None) else top
    return text.LAW(
        parts=listed(list(dict.fromkeys(part.label for part in parts))),
        given=given,
        formula=substituted(law.formula, {law.variable: letter}),
        letter=letter,
        variable=variable,
        limit="" if end is sympy.oo else text.UP_TO(end=end),
        mirrored=text.MIRRORED if curve.is_mirrored and not curve.is_odd else "",
    )
