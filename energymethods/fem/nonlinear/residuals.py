"""The nonlinear equations of a mesh. The unknowns are the forces, the displacements and the load
factor.

The forces are kept as unknowns so that a material law can be linearised in either force or strain,
whichever it is smooth in. A power law then converges whether its slope at the origin is zero or
infinite.
"""

from collections.abc import Callable

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import splu

from energymethods.errors import ModelError
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.linear.statics import in_space, units
from energymethods.fem.members.rods import Array, Matrix
from energymethods.fem.nonlinear.laws import NumericLaw
from energymethods.model.questions.question import Question
from energymethods.model.validation.whole_model import nonlinear_parts


class NonlinearSystem:
    def __init__(self, mesh: Mesh, kinematics: str, control: tuple[Question, float] | None) -> None:
        self.mesh = mesh
        self.kinematics = kinematics
        self.control = control
        structure = mesh.structure
        for name in nonlinear_parts(structure):
            member = structure.members.get(name)
            if member and (member.kind != "bar" or name not in mesh.plain):
                raise ModelError(
                    "Finite elements allow a nonlinear material law only for a spring, or "
                    f"for a bar that is loaded at its ends, and {name} is neither.",
                    advice="Use `em.solve` instead.",
                )
        if kinematics and mesh.spans:
            raise ModelError(
                f"Large displacements need prismatic bars, and {next(iter(mesh.spans))} is "
                "not one.",
                advice="Give it a constant `EA=`.",
            )
        self.loads = mesh.loads[:, mesh.active].ravel()
        self._units = units(mesh)
        self._bars = np.array(
            [first for first, _ in mesh.plain.values()] if kinematics else [], dtype=int
        )
        self._chords = np.diff(np.array(mesh.points)[mesh.modes.nodes[self._bars]], axis=1)[:, 0]
        level = self._chords * [1, 0, 1]
        self._lines = (
            np.where(level.any(axis=1)[:, None], level, self._chords)
            if kinematics == "shallow"
            else self._chords
        )
        self._lengths = np.linalg.norm(self._lines, axis=1)
        shares = np.ones(mesh.count)
        shares[self._bars] = self._lengths / np.linalg.norm(self._chords, axis=1)
        self._flexibility = mesh.modes.flexibility * shares
        self._gaps = mesh.modes.gap * shares
        self._laws = {
            mode: NumericLaw(law, length * shares[mode], mesh)
            for mode, (law, length) in mesh.laws.items()
        }
        self._reach = 0.2 * self._lengths.min() if kinematics else np.inf
        self._row = (
            0
            if control is None
            else mesh.index[control[0].place] * len(mesh.active)
            + mesh.active.index(control[0].index)
        )
        self._typical = float(np.abs(self.loads / self._units).max()) or 1.0

    def __reduce__(self) -> tuple[type["NonlinearSystem"], tuple[object, ...]]:
        return NonlinearSystem, (self.mesh, self.kinematics, self.control)

    def at_rest(self) -> Array:
        return np.zeros(self.mesh.count + len(self.loads) + 1)

    def aimed(self, unknowns: Array, target: float) -> Array:
        return unknowns if self.control else np.append(unknowns[:-1], target)

    def split(self, unknowns: Array) -> tuple[Array, Array, float]:
        return unknowns[: self.mesh.count], unknowns[self.mesh.count : -1], float(unknowns[-1])

    def scales(self, unknowns: Array) -> Array:
        forces, motions, factor = self.split(unknowns)
        force = np.abs(forces).max() or self._typical
        motion = np.abs(motions * self._units).max() or self.mesh.extent
        return np.concatenate(
            [
                np.full(len(forces), force),
                motion / self._units,
                [max(abs(factor), force / self._typical)],
            ]
        )

    def limited(self, step: Array) -> Array:
        """Shorten a step that would turn a bar too far to trust."""
        return step * min(1.0, self._reach / (np.abs(self.split(step)[1]).max() + 1e-300))

    def _geometry(self, motions: Array) -> tuple[Array, Matrix, Array]:
        """Return the deformations, their first derivatives, and the second ones of the bars."""
        mesh = self.mesh
        deformations = self.mesh.matrix.T @ motions
        if not self.kinematics:
            return deformations, mesh.matrix, np.zeros((0, 3, 3))
        shifts = np.diff(in_space(mesh, motions)[mesh.modes.nodes[self._bars], :3], axis=1)[:, 0]
        lines = self._lines
        stretch = np.einsum("ni,ni->n", shifts, 2 * self._chords + shifts)
        lines = lines + shifts * (self.kinematics == "exact")
        lengths = np.linalg.norm(lines, axis=1)[:, None]
        along = lines / lengths
        second = (np.eye(3) - along[:, :, None] * along[:, None, :]) / lengths[:, :, None]
        if self.kinematics == "exact":
            deformations[self._bars] = stretch / (lengths[:, 0] + self._lengths)
            directions = along
        else:
            bowed = np.einsum("nij,nj->ni", second, shifts)
            directions = self._chords / lengths + bowed
            deformations[self._bars] = np.einsum("ni,ni->n", directions - bowed / 2, shifts)
        forces = mesh.modes.forces.copy()
        forces[self._bars, :3] = -directions
        forces[self._bars, 6:9] = directions
        return deformations, mesh.matrix_of(forces), second

    def _material(self, forces: Array, deformations: Array, secant: bool) -> tuple[Array, Array]:
        """Return the flexibilities, and the deformations that the forces cause by them."""
        flexibility = self._flexibility.copy()
        elastic = self._flexibility * forces
        for mode, law in self._laws.items():
            force, extension, flexibility[mode] = law.tangent(
                forces[mode], deformations[mode], np.abs(forces).max() or self._typical, secant
            )
            elastic[mode] = extension + flexibility[mode] * (forces[mode] - force)
        return flexibility, elastic

    def residual(self, unknowns: Array, target: float, secant: bool = False) -> Array:
        forces, motions, factor = self.split(unknowns)
        deformations, matrix, _ = self._geometry(motions)
        deformations = deformations - self._gaps * target
        steered = self.control[1] * target - motions[self._row] if self.control else 0.0
        return np.concatenate(
            [
                self._material(forces, deformations, secant)[1] - deformations,
                factor * self.loads - matrix @ forces,
                [steered],
            ]
        )

    def error(self, unknowns: Array, target: float) -> float:
        forces, motions, factor = self.split(unknowns)
        misfit, imbalance, steered = self.split(np.abs(self.residual(unknowns, target)))
        length = max(np.abs(motions * self._units).max(), np.abs(self._gaps).max(), 1e-300)
        yielding = self._flexibility.max()
        force = max(
            np.abs(forces).max(),
            abs(factor) * np.abs(self.loads).max(),
            1e-4 * np.abs(self._gaps).max() / yielding if yielding else 0,
            1e-300,
        )
        misfit = misfit / length
        deformations = self._geometry(motions)[0] - self._gaps * target
        for mode, law in self._laws.items():
            misfit[mode] = np.fmin(
                abs(law.extension(forces[mode]) - deformations[mode]) / length,
                abs(law.force(deformations[mode]) - forces[mode]) / force,
            )
        return float(
            np.nan_to_num(
                np.max([misfit.max(), (imbalance / self._units).max() / force, steered / length]),
                nan=np.inf,
            )
        )

    def has_gone_slack(self, unknowns: Array) -> bool:
        forces = self.split(unknowns)[0]
        noise = 1e-9 * np.abs(forces).max()
        return not all(law.holds_for(forces[mode] + noise) for mode, law in self._laws.items())

    def is_running_away(self, unknowns: Array) -> bool:
        """Tell whether the loads balance only because a law has levelled off in floating point."""
        forces, motions, factor = self.split(unknowns)
        extensions = self._geometry(motions)[0] - self._gaps
        if not any(
            abs(law.force(2 * extensions[mode]) - forces[mode]) < 1e-7 * abs(forces[mode])
            for mode, law in self._laws.items()
        ):
            return False
        nudge = np.concatenate([0 * forces, 1e-9 * factor * self.loads, [0]])
        try:
            step = self.solver(unknowns, 1.0)(nudge)
        except RuntimeError:  # singular
            return True
        return bool(np.abs(self.split(step)[1]).max() > 1e-3 * np.abs(motions).max())

    def _turning(self, forces: Array, second: Array) -> Matrix:
        """Return the stiffness that the forces of the bars have as they turn."""
        size = len(self.mesh.active)
        count = 2 + self.mesh.structure.is_spatial
        rows = (self.mesh.modes.nodes[self._bars][:, :, None] * size + np.arange(count)).reshape(
            len(self._bars), 2 * count
        )
        blocks = np.kron([[1, -1], [-1, 1]], second[:, :count, :count] * forces[:, None, None])
        places = np.repeat(rows, 2 * count, axis=1).ravel(), np.tile(rows, 2 * count).ravel()
        return scipy.sparse.csc_matrix((blocks.ravel(), places), shape=(len(self.loads),) * 2)

    def solver(
        self, unknowns: Array, target: float, secant: bool = False
    ) -> Callable[[Array], Array]:
        """Factor the tangent. A false prestress starts bars in line, whose tangent is singular."""
        forces, motions, _ = self.split(unknowns)
        deformations, matrix, second = self._geometry(motions)
        flexibility = self._material(forces, deformations - self._gaps * target, secant)[0]
        flexibility = np.maximum(
            flexibility,
            1e-11 * np.median(flexibility[flexibility > 0]) if (flexibility > 0).any() else 1e-11,
        )
        strained = (self._geometry(motions / 2)[1] if secant else matrix).T
        steer = scipy.sparse.csr_matrix(
            ([float(bool(self.control))], ([0], [self._row])), shape=(1, len(motions))
        )
        corner = scipy.sparse.csr_matrix([[float(not self.control)]])
        unit = float(
            np.median(
                flexibility[flexibility > 10 * flexibility.min()]
                if np.ptp(np.log(flexibility)) > 10
                else flexibility
            )
        )
        scale = np.concatenate([np.ones(len(forces)), np.full(len(motions), unit), [1]])
        for prestress in (0.0, self._typical * target)[: 1 + bool(self.kinematics)]:
            turning = self._turning(forces[self._bars] * (not secant) + prestress, second)
            blocks = [
                [scipy.sparse.diags(-flexibility / unit), strained, None],
                [matrix, turning * unit, -scipy.sparse.csc_matrix(self.loads[:, None])],
                [None, steer, corner],
            ]
            try:
                factors = splu(scipy.sparse.bmat(blocks, format="csc"))
            except RuntimeError:
                continue
            if prestress or np.abs(factors.U.diagonal()).min() > 1e-14:
                weights = np.concatenate(
                    [np.full(len(forces), 1 / unit), np.ones(len(motions)), [1 / unit]]
                )
                return lambda residual: factors.solve(residual * weights) * scale
        raise RuntimeError("singular")

    def least_stiffness(self, unknowns: Array) -> float:
        """Return the least eigenvalue of the tangent stiffness, relative to its size."""
        from scipy.linalg import null_space

        forces, motions, _ = self.split(unknowns)
        deformations, matrix, second = self._geometry(motions)
        flexibility = self._material(forces, deformations - self._gaps, False)[0]
        matrix = matrix.toarray()
        rigid = flexibility == 0
        whole = (
            matrix[:, ~rigid] / flexibility[~rigid] @ matrix[:, ~rigid].T
            + self._turning(forces[self._bars], second).toarray()
        )
        free = null_space(matrix[:, rigid].T)
        values = np.linalg.eigvalsh(free.T @ whole @ free) if free.size else np.ones(1)
        return float(values[0] / (np.abs(values).max() or 1))
