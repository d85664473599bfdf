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
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    definition,
    identity,
    listed,
    prose,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation

Equations: TypeAlias = Sequence[tuple[sympy.Expr, sympy.Expr]]

_KINEMATICS = {
    "exact": "The extension of a bar is the new distance between its ends less its length.",
    "moderate": (
        "A bar is extended by the relative motion of its ends along it, plus the square of that "
        "across it over twice its length."
    ),
    "shallow": (
        "All slopes are moderate, so a bar's length is taken as its horizontal projection, and "
        "its extension to second order."
    ),
}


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
        reasoning = prose("The strain of a bar is its extension over its first length.")
        return Step("Strain energy", reasoning, (line,))

    def solved(self, title: str, reasoning: Prose, equations: list[Line]) -> Step:
        branch = self._branch
        if branch.parameter != self.truss.unknowns[0]:
            reasoning += prose(" The path is followed along {}.", branch.parameter)
        found = (solution(unknown, value) for unknown, value in branch.displacements.items())
        return Step(title, reasoning, (*equations, *found))

    def derivation(self, method: str, theorem: list[Step]) -> Derivation:
        truss = self.truss
        branch = self._branch
        asked = self.truss.unknowns[0]
        pairs = zip(self.extensions, truss.bars, strict=True)
        lines = (definition(name, bar.extension, evidence=bar.from_geometry) for name, bar in pairs)
        extensions = Step("Extensions", prose(_KINEMATICS[truss.kinematics]), tuple(lines))
        result = Step("Result", self._stability(), (solution(truss.load, branch.load),))
        aim = prose(
            "Relate the load {} to {}, {}{}, by {}.",
            truss.load,
            asked,
            wording.described(truss.structure, truss.question),
            ", taken against its axis" if truss.sense < 0 else "",
            method,
        )
        steps = [extensions, *theorem, *self._limit_points(), result]
        framed = self.page.framed(aim, steps, branch.load)
        elastic = prose("The material is elastic, and the loads keep their directions.")
        return replace(
            framed,
            assumptions=(elastic, *framed.assumptions[1:]),
            ranks={**framed.ranks, asked.name: notation.LENGTH - 1},
        )

    def _limit_points(self) -> list[Step]:
        branch, _, turns, refusal = self._path
        if isinstance(refusal, OpenExistence):
            return [
                Step("Limit points", prose("The load has a peak only if {}.", refusal.condition))
            ]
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
        reasoning = prose(
            "Where the load stops growing with {}, the truss snaps through.", parameter
        )
        return (
            [Step("Limit points", reasoning, tuple(lines), checks=lambda: checks)] if lines else []
        )

    def _stability(self) -> Prose:
        minors = [sympy.Gt(minor, 0, evaluate=False) for minor in self._path.minors]
        return prose(
            "The state is stable where the second derivatives of the energy are positive definite: "
            "{}. The load is:",
            listed(minors),
        )
