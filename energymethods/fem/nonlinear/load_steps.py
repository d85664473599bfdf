"""Follows a nonlinear structure through load steps, by the iteration of Newton,
Picard or Broyden.
"""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypedDict

import numpy as np

from energymethods.algebra.parsing.values import Value, whole_number
from energymethods.errors import ConvergenceError, MechanismError, ModelError
from energymethods.fem.linear.mechanisms import refuse_mechanism
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.linear.solution import NumericSolution
from energymethods.fem.linear.statics import in_space, shared_by_rigid_parts
from energymethods.fem.members.rods import Array
from energymethods.fem.nonlinear.iterations import ITERATIONS
from energymethods.fem.nonlinear.residuals import NonlinearSystem
from energymethods.keywords import methods_check_keywords
from energymethods.model.questions.question import DISPLACEMENT, Question, QuestionLike
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.description import arguments_for
from energymethods.model.validation.whole_model import kinematics_for

if TYPE_CHECKING:
    from energymethods.plotting.charts import Picture

_HALVINGS = 7

Control: TypeAlias = tuple[QuestionLike, Value]


class Iteration(TypedDict, total=False):
    """The options of a nonlinear analysis."""

    method: str
    steps: int
    max_iterations: int | None
    control: Control | None


class LoadStep(NamedTuple):
    """One converged step, with the relative residual before each of its iterations and after."""

    load_factor: float
    residuals: tuple[float, ...]
    state: "PathSolution"


@methods_check_keywords
class PathSolution(NumericSolution):
    """The last state of a load path. `history` holds every step, and `plot_path` draws them."""

    def __init__(
        self,
        system: NonlinearSystem,
        unknowns: Array,
        tolerance: float,
        history: tuple[LoadStep, ...],
    ) -> None:
        forces, motions, self.load_factor = system.split(unknowns)
        motions = in_space(system.mesh, motions)
        super().__init__(
            system.mesh, motions, shared_by_rigid_parts(system.mesh, motions, forces), tolerance
        )
        self._system = system
        self._unknowns = unknowns
        self.history = history

    @cached_property
    def is_stable(self) -> bool:
        """Whether the potential energy is a minimum here, at constant load."""
        return self._system.least_stiffness(self._unknowns) > 0

    def _converged_value(self, question: Question, at: float | None) -> float:
        found = super()._converged_value(question, at)
        for factor, first, second in question.distances if self._system.kinematics else ():
            found += self._mesh.number(factor) * self._beyond_linear(first, second)
        return found

    def _beyond_linear(self, first: str, second: str) -> float:
        """Return what the turning of the line between two nodes adds to its change of length."""
        nodes = [self._mesh.index[first], self._mesh.index[second]]
        start, end = np.array(self._mesh.points)[nodes]
        length = np.linalg.norm(end - start)
        shift = self._motions[nodes[1], :3] - self._motions[nodes[0], :3]
        along = shift @ (end - start) / length
        across = shift - along * (end - start) / length
        if self._system.kinematics == "exact":
            new_length = np.linalg.norm(end - start + shift)
            return float((2 * along * length + shift @ shift) / (new_length + length) - along)
        return float(across @ across / (2 * length))

    def _on_member(self, question: Question, at: float) -> Array:
        mesh = self._mesh
        member = self._structure.members[question.place]
        mode = mesh.plain.get(member.name, (-1,))[0]
        if self._system.kinematics or mode in mesh.laws:  # a bar, which stays straight
            line = mesh.rod(member).line
            start, end = self._motions[mesh.ends_of(member), :3]
            if question.kind != DISPLACEMENT:
                return np.eye(6)[0] * self._forces[mode]
            chord = np.array(line.at(0).x) * line.end
            turn = np.cross(chord, end - start) / line.end**2
            if self._system.kinematics == "exact" and turn.any():
                size = np.linalg.norm(turn)
                turn *= np.arctan2(size, 1 + chord @ (end - start) / line.end**2) / size
            return np.concatenate(
                [start + (end - start) * line.place(at, question.at) / line.end, turn]
            )
        if self.load_factor != 1 and mesh.extras.get(member.name):
            raise ModelError(
                f"{question}: Inside a loaded member, answers are known only at the full load.",
                advice="Ask at a node instead.",
            )
        return super()._on_member(question, at)

    def plot_path(self, question: QuestionLike | None = None) -> "Picture":
        """Draw the load factor against a quantity: by default the displacement that grew most."""
        from energymethods.plotting.charts import Curve, chart

        if question is None:
            question = self._main_displacement()
        answers = [0.0, *(float(np.array(step.state[question])) for step in self.history)]
        factors = [0.0, *(step.load_factor for step in self.history)]
        picture = chart(
            self._structure.title, str(question), "load factor", [Curve("", answers, factors, "o-")]
        )
        picture.axes[0].xaxis.set_inverted(answers[-1] < 0)
        return picture

    def _main_displacement(self) -> QuestionLike:
        if self._system.control:
            return self._system.control[0].quantity
        sizes = np.abs(self._motions[: len(self._mesh.index), :3])
        node, axis = np.unravel_index(sizes.argmax(), sizes.shape)
        return f"u{'xyz'[axis]}({list(self._mesh.index)[node]})"

    def __repr__(self) -> str:
        return (
            f"{super().__repr__()}; load factor {self.load_factor:.6g} after {len(self.history)} "
            "steps"
        )


def follow(
    mesh: Mesh, large_displacements: bool | str, tolerance: float, options: Iteration
) -> PathSolution:
    kinematics = kinematics_for(mesh.structure, large_displacements) if large_displacements else ""
    return _follow(mesh, kinematics, tolerance, **options)


def _follow(
    mesh: Mesh,
    kinematics: str,
    tolerance: float,
    method: str = "newton",
    steps: int = 10,
    max_iterations: int | None = None,
    control: Control | None = None,
) -> PathSolution:
    method = reader("em.fem.solve").choice("method", method, ITERATIONS)
    if max_iterations is None:
        max_iterations = 60 if method == "newton" else 400
    most = whole_number(max_iterations, "max_iterations")
    system = NonlinearSystem(mesh, kinematics, _control(mesh, control))
    mechanism = None
    try:
        refuse_mechanism(mesh)
    except MechanismError as error:
        if not kinematics:
            raise
        mechanism = error  # it may yet stiffen as it moves
    unknowns = system.at_rest()
    reached = 0.0
    history = list[LoadStep]()
    whole = size = 1 / whole_number(steps, "steps")
    while reached < 1:
        target = 1.0 if reached + size > 1 - 1e-9 else reached + size
        iteration = ITERATIONS[method](system)
        found, residuals = iteration.converged(unknowns, target, most, min(tolerance, 1e-10))
        if found is None:
            size /= 2
            if size < whole / 2**_HALVINGS:
                last = PathSolution(system, unknowns, tolerance, tuple(history))
                advice = (
                    "To pass a limit point, prescribe a displacement, as in "
                    '`control=("uy(B)", -0.3)`. Otherwise,'
                    if control is None
                    else "Control another displacement, or"
                )
                raise ConvergenceError(
                    f"{method.capitalize()}'s iteration does not converge beyond the load "
                    f"factor {last.load_factor:.6g}.",
                    last,
                    advice=f"{advice} increase `steps=` or `max_iterations=`. The last converged "
                    "state is in `error.last_state`.",
                )
            continue
        unknowns = found
        reached = target
        size = min(2 * size, whole)
        history.append(
            LoadStep(
                system.split(found)[2],
                residuals,
                PathSolution(system, found, tolerance, tuple(history)),
            )
        )
    if system.has_gone_slack(unknowns):
        raise ConvergenceError(
            "These loads compress a part whose material law carries no compression.",
            advice="Leave that part out.",
        )
    if system.is_running_away(unknowns):
        raise ConvergenceError(
            "These loads are the largest that the material laws can carry, so the "
            "displacements are not unique.",
            history[-2].state if len(history) > 1 else None,
            advice="Reduce the loads. The last converged state is in `error.last_state`.",
        )
    if mechanism is not None and abs(system.least_stiffness(unknowns)) < 1e-13:
        raise MechanismError(
            f"The structure can move without straining: {mechanism.motion}. It does not "
            "stiffen as it moves.",
            mechanism.motion,
            advice="Add a support that prevents this motion.",
        )
    return PathSolution(system, unknowns, tolerance, tuple(history))


def _control(mesh: Mesh, control: Control | None) -> tuple[Question, float] | None:
    if control is None:
        return None
    if not isinstance(control, tuple | list) or len(control) != 2:
        raise ModelError(
            "control must be a displacement and its final value.",
            advice='Write, for example, `control=("uy(B)", -0.3)`.',
        )
    question = resolve(mesh.structure, control[0])
    if question.kind != DISPLACEMENT or question.on_member or question.terms:
        raise ModelError(
            f"control: {question} is not the displacement of a node.",
            advice='Write, for example, `control=("uy(B)", -0.3)`.',
        )
    if mesh.modes.gap.any() or not mesh.loads.any() or any(mesh.extras.values()):
        raise ModelError(
            "Displacement control scales the loads on the nodes, so it cannot be used with "
            "member loads, temperature, misfit or settlement.",
            advice="Put all the loads on nodes.",
        )
    read = arguments_for(mesh.structure, "control")
    return question, mesh.number(read.measured("its value", control[1], question.own_dimension))
