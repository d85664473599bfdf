"""The numeric solution, which takes the same questions as the exact one."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial

import numpy as np
import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.parsing.values import Values, by_name
from energymethods.errors import ConvergenceError, ModelError
from energymethods.fem.linear.curves import ConstantCurve, NumericCurve, smooth_stretches
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.members.rods import MOTION, Array, Rod
from energymethods.keywords import methods_check_keywords
from energymethods.model.parts.records import ONE, LineLoad, Member, together
from energymethods.model.questions.curves import SampledCurve, SampledCurves, curves_asked
from energymethods.model.questions.numbers import QuestionInNumbers
from energymethods.model.questions.question import (
    DISPLACEMENT,
    REACTION,
    Question,
    QuestionLike,
    Questions,
)
from energymethods.model.questions.response import StructureResponse
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.summary import headline
from energymethods.model.validation.refusals import changed_by_rigid_motion, rotation_of_hinge
from energymethods.model.variants.values import given_for
from energymethods.results import Shown


@methods_check_keywords
class NumericSolution(StructureResponse[float | NumericCurve], Shown):
    """Answers are floats. A whole curve is a function of the coordinate, which takes arrays."""

    def __init__(
        self,
        mesh: Mesh,
        motions: Array,
        forces: Array,
        tolerance: float,
        coarser: "NumericSolution | None" = None,
        structure: CheckedStructure | None = None,
    ) -> None:
        """`coarser` is the same on a coarser mesh, where a member could not be resolved.

        `structure` is the one that was asked about, if the mesh holds only its parts that act.
        """
        super().__init__(structure or mesh.structure)
        self._mesh = mesh
        self._motions = motions
        self._forces = forces
        self._tolerance = tolerance
        self._coarser = coarser
        self._rods: dict[str, Rod] = {}

    @property
    def values(self) -> dict[str, sympy.Expr]:
        """The values of the symbols, by name."""
        return dict(self._mesh.number.values)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_rods": {}}

    def _curves(self, question: Questions, values: Values | None) -> SampledCurves:
        self._refuse_other_values(values)
        curves = SampledCurves()
        for asked in curves_asked(self._structure, question, values)[0]:
            curve = partial(self._converged_value, asked)
            curves.append(
                SampledCurve(asked.place, smooth_stretches(curve, self._rod(asked.place)))
            )
        return curves

    def _refuse_other_values(self, values: Values | None) -> None:
        if own := by_name(values).keys() & self._mesh.number.values.keys():
            given = given_for(self._structure, values, by_name(values)).numbers
            if any(given[name] != self._mesh.number.values[name] for name in own):
                raise ModelError(
                    "A finite-element solution is already in numbers, so its symbols "
                    "cannot be given other values.",
                    advice="Solve again with the new values, as in `em.fem.solve(structure, "
                    "values)`.",
                )

    def value(
        self,
        question: QuestionLike | Question,
        unit: str | None = None,
        values: Values | None = None,
    ) -> float:
        """Return an answer as a float, in a unit. `values` serves only symbols in the question."""
        self._refuse_other_values(values)
        return super().value(question, unit, {**self.values, **by_name(values)})

    def _number(self, asked: QuestionInNumbers) -> float:
        question = asked.in_numbers()
        if question.is_curve and not self._is_constant(question):
            raise asked.whole_curve()
        found = self._answer(question.placed(0) if question.is_curve else question)
        return float(np.array(found)) * float(asked.factor)

    def _rod(self, name: str) -> Rod:
        if name not in self._rods:
            spans = self._mesh.spans.get(name)
            member = self._structure.members[name]
            self._rods[name] = spans[0][0].rod if spans else self._mesh.rod(member)
        return self._rods[name]

    def __repr__(self) -> str:
        largest = np.abs(self._motions[:, :3]).max()
        return (
            f"NumericSolution: {headline(self._structure)}; largest nodal displacement "
            f"{largest:.6g}"
        )

    def _answer(self, question: Question) -> float | NumericCurve:
        if self._mesh.holds and question.kind == DISPLACEMENT:
            self._refuse_rigid_motion(question)
        if question.is_curve:
            curve = NumericCurve(question, self._converged_value)
            return ConstantCurve(curve) if self._is_constant(question) else curve
        return self._converged_value(
            question, None if question.at is None else self._mesh.number(question.at)
        )

    def _factors(
        self, question: Question, at: float | None
    ) -> Iterator[tuple[float, Question, float | None]]:
        """Yield each term of a combination: its factor, its question and its position."""
        number = self._mesh.number
        for factor, basic in question.terms or [(ONE, question)]:
            if not basic.on_member:
                yield number(factor), basic, None
                continue
            place = (at or 0.0) if basic.at is None else number(basic.at)
            coordinate = self._structure.members[basic.place].coordinate
            yield number.at(factor, coordinate, place), basic, place

    def _refuse_rigid_motion(self, question: Question) -> None:
        mesh = self._mesh
        shifts, turns = np.split(mesh.rigid_motions, 2, axis=1)
        for share in (0.3, 0.7):
            at = share * self._rod(question.place).line.end if question.is_curve else None
            terms = []
            for factor, basic, place in self._factors(question, at):
                if place is None:
                    point = mesh.points[mesh.index[basic.place]]
                else:
                    point = self._rod(basic.place).line.at(place).point
                terms.append(
                    factor * np.hstack([shifts + np.cross(turns, point), turns])[:, basic.index]
                )
            if np.abs(np.sum(terms, axis=0)).max() > 1e-9 * np.abs(terms).max():
                raise changed_by_rigid_motion(question)

    def _is_constant(self, question: Question) -> bool:
        """Tell whether statics alone keeps an internal force the same all along its member."""
        member = self._structure.members[question.place]
        is_moment = any(each.index > 3 for each in question.basic) and member.kind != "bar"
        if "x" in names_in(*question.symbols):
            return False
        if question.kind == DISPLACEMENT or is_moment or not member.is_straight:
            return False
        is_bowing = member.kind != "bar" and any(each.index == 1 for each in question.basic)
        return member.name not in self._loaded and not (is_bowing and self._mesh.axial)

    @cached_property
    def _loaded(self) -> set[str]:
        structure = self._structure
        return {
            q.on for q in together(structure.loads, structure.line_loads, structure.foundations)
        }

    def _converged_value(self, question: Question, at: float | None) -> float:
        if question.terms:
            terms = self._factors(question, at)
            return sum(size * self._converged_value(basic, place) for size, basic, place in terms)
        with np.errstate(all="ignore"):
            found = self._six_components(question, at)
            if self._coarser is not None:
                gap = abs(
                    found[question.index]
                    - self._coarser._six_components(question, at)[question.index]
                )
                gap += self._rounding(question, at) if question.kind == DISPLACEMENT else 0
                if not gap <= self._tolerance * max(
                    abs(found[question.index]), self._scale(question)
                ):
                    raise ConvergenceError(
                        f"{question} does not converge to {self._tolerance:g} as the mesh "
                        "is refined, because a rigidity vanishes or a load is infinite.",
                        advice="Ask at another place, give a larger `tolerance=`, or use "
                        "`em.solve`.",
                    )
        return float(found[question.index]) + 0.0

    def _rounding(self, question: Question, at: float | None) -> float:
        """Estimate what cancels away towards an end whose rigidity vanishes, at any refinement."""
        worst = 0.0
        for name, spans in self._mesh.spans.items():
            span, first = spans[-1]
            is_here = (
                name == question.place or self._mesh.index.get(question.place) == span.nodes[1]
            )
            if is_here and not span.rod.is_resolved:
                start = span.first_state(
                    self._motions[span.nodes[0]], self._forces[first : first + span.count]
                )
                terms = np.abs(span.rod.transfer(span.a, span.b if at is None else at)) @ np.abs(
                    start
                )
                worst = max(worst, 1e-15 * terms[MOTION].reshape(2, 3)[question.index // 3].max())
        return worst

    def _scale(self, question: Question) -> float:
        length = self._mesh.extent ** (question.index > 2)
        if question.kind == DISPLACEMENT:
            return float(np.abs(self._motions[:, :3]).max() / length)
        return float(np.abs(self._mesh.loads[:, :3]).max() * length)

    def _six_components(self, question: Question, at: float | None) -> Array:
        """Return all six components of the kind that is asked for."""
        mesh = self._mesh
        if question.kind == REACTION:
            held = mesh.grounded[question.place]
            return -self._forces[held] @ mesh.modes.forces[held, :6]
        if at is None:
            idle = mesh.idle.get(mesh.index[question.place])
            if (
                question.index > 2
                and idle is not None
                and np.any(np.abs(idle[:, question.index - 3]) > 1e-9)
            ):
                raise rotation_of_hinge(self._structure, question)
            return self._motions[mesh.index[question.place]]
        return self._on_member(question, at)

    def _on_member(self, question: Question, at: float) -> Array:
        member = self._structure.members[question.place]
        spans = self._mesh.spans.get(member.name)
        rod = self._rod(member.name)
        at = rod.line.place(at, question.at or "the position")
        nudge = 1e-13 * rod.line.end  # to the near side of a jump, and at 0 to the far side
        place = at - nudge if at > 2 * nudge else nudge
        if spans:
            span, first = next(
                s for s in spans if min(s[0].a, s[0].b) <= place <= max(s[0].a, s[0].b)
            )
            start = span.first_state(
                self._motions[span.nodes[0]], self._forces[first : first + span.count]
            )
            state = rod.transfer(span.a, place) @ start
        else:
            state = rod.transfer(0, place) @ self._start_of(member, rod)
        if question.kind == DISPLACEMENT:
            return (state[MOTION].reshape(2, 3) @ rod.axes).ravel()
        return rod.section_forces(state, at, place)

    def _start_of(self, member: Member, rod: Rod) -> Array:
        """Return the state at the start of a plain member."""
        mesh = self._mesh
        length = rod.line.end
        turning = np.kron(np.eye(2), rod.axes)
        first, count = mesh.plain[member.name]
        start, end = (turning @ self._motions[node] for node in mesh.ends_of(member))
        own = slice(first, first + count)
        state = np.concatenate(
            [start, -turning @ (self._forces[own] @ mesh.modes.forces[own, :6]), np.zeros(6), [1]]
        )
        if any(isinstance(extra, LineLoad) for extra in mesh.extras.get(member.name, ())):
            state[6:9] -= rod.transfer(0, length)[6:9, -1] / 2
        if member.kind == "bar":
            state[3:6] = np.cross([1, 0, 0], end[:3] - start[:3]) / length
        return state


def largest_force(solution: NumericSolution) -> float:
    """Return the scale of the loads and the forces in a structure."""
    mesh = solution._mesh
    forces = np.abs(solution._forces[:, None] * mesh.modes.forces).reshape(-1, 2, 3)
    return float(max(forces[:, 0].max(), forces[:, 1].max() / mesh.extent))


def curve_of(solution: NumericSolution, question: QuestionLike) -> Callable[[Array], Array]:
    curve = solution[question]
    assert callable(curve)
    return curve


def state_of(solution: NumericSolution) -> tuple[Mesh, Array]:
    """Return the mesh of a solution, and the forces of its modes."""
    return solution._mesh, solution._forces
