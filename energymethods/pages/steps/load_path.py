"""The steps that all methods share for a truss that moves far."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

import sympy

from energymethods.algebra.unevaluated import in_order, partial
from energymethods.mechanics.nonlinear.branches import Branch, Path
from energymethods.mechanics.nonlinear.large_displacements import LargeDisplacementTruss
from energymethods.mechanics.nonlinear.turning_points import OpenExistence
from energymethods.pages.shared import wording
from energymethods.pages.shared.page import Page
from energymethods.pages.text import shapes as text
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    definition,
    identity,
    listed,
    paragraph,
    prose,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation

Equations: TypeAlias = Sequence[tuple[sympy.Expr, sympy.Expr]]


class PathSteps:
    """`branch` is that of `path`, in the displacement asked for if it can be written so."""

    def __init__(self, truss: LargeDisplacementTruss, path: Path, branch: Branch) -> None:
        self.truss = truss
        self._path = path
        self._branch = branch
        self.page = Page(truss.structure, truss.assembly, truss.write)
        self.extensions = [self.page.name(f"e_{bar.name}") for bar in truss.bars]

    def strain_energy(self) -> Step:
        pairs = zip(self.truss.bars, self.extensions, strict=True)
        energy = in_order([bar.energy(extension) for bar, extension in pairs])
        line = definition(self.page.name("U"), energy, evidence=self.truss.strain_energy)
        reasoning = text.LARGE_STRAIN_ENERGY(U=line.sides[0])
        return Step("Strain energy", reasoning, (line,))

    def solved(self, title: str, reasoning: Prose, equations: list[Line]) -> Step:
        branch = self._branch
        if branch.parameter != self.truss.unknowns[0]:
            reasoning = paragraph(reasoning, text.PATH_PARAMETER(parameter=branch.parameter))
        found = (solution(unknown, value) for unknown, value in branch.displacements.items())
        return Step(title, reasoning, (*equations, *found))

    def derivation(self, method: str, theorem: list[Step]) -> Derivation:
        truss = self.truss
        branch = self._branch
        asked = self.truss.unknowns[0]
        pairs = zip(self.extensions, truss.bars, strict=True)
        lines = (definition(name, bar.extension, evidence=bar.from_geometry) for name, bar in pairs)
        extensions = Step(
            "Extensions", text.KINEMATICS[truss.kinematics](e=self.page.name("e")), tuple(lines)
        )
        result = Step("Result", self._stability(), (solution(truss.load, branch.load),))
        what = wording.described(truss.structure, truss.question)
        direction = wording.axis_directions(truss.structure, truss.question.index)[truss.sense < 0]
        unknown = (
            prose("{} (positive {})", asked, direction) if not truss.question.terms else (asked,)
        )
        aim = paragraph(
            text.RELATE(load=truss.load, what=what, symbol=unknown, method=method),
            self._other_unknowns(),
        )
        steps = [extensions, *theorem, *self._limit_points(), result]
        framed = self.page.framed(aim, steps, branch.load)
        return replace(
            framed,
            ranks={**framed.ranks, asked.name: notation.LENGTH - 1},
        )

    def _limit_points(self) -> list[Step]:
        branch, _, turns, refusal = self._path
        if isinstance(refusal, OpenExistence):
            return [Step("Limit points", text.PEAK_ONLY_IF(condition=refusal.condition))]
        load = branch.load
        parameter = branch.parameter
        lines = []
        checks = []
        for turn, point in zip(turns, branch.limit_points or (), strict=True):
            lines.append(identity(sympy.Subs(load, parameter, turn), point.load))
            if turn != 0:  # the slope is zero, beside one of the size that it has elsewhere
                slope = sympy.Subs(partial(load, parameter), parameter, turn)
                scale = point.load / turn
                checks.append(identity(slope + scale, scale))
        reasoning = text.SNAP_THROUGH(parameter=parameter)
        return (
            [Step("Limit points", reasoning, tuple(lines), checks=lambda: checks)] if lines else []
        )

    def _stability(self) -> Prose:
        minors = [sympy.Gt(minor, 0, evaluate=False) for minor in self._path.minors]
        return text.STABILITY(conditions=listed(minors))

    def _other_unknowns(self) -> Prose:
        others = self.truss.unknowns[1:]
        return text.OTHER_UNKNOWNS(unknowns=listed(others)) if others else ()
