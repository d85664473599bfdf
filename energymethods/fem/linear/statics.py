"""Solves a mesh for its displacements and forces, and refuses the faults that only
solving reveals.
"""

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import splu

from energymethods.errors import ConvergenceError, EnergyMethodsError
from energymethods.fem.linear.equations import ACCEPTED, Outcome, solve_modes
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.members.rods import Array
from energymethods.model.validation.refusals import (
    conflicting_supports,
    spinning_member,
    stretched_rigid,
    unbalanced_loads,
)


def units(mesh: Mesh) -> Array:
    """Return the factor that turns each freedom into a length, so that rotations and displacements
    can be compared.
    """
    return np.tile(np.where(np.array(mesh.active) < 3, 1.0, mesh.extent), len(mesh.points))


def in_space(mesh: Mesh, motions: Array) -> Array:
    """Return six components for each node."""
    full = np.zeros((len(mesh.points), 6))
    full[:, mesh.active] = motions.reshape(len(mesh.points), -1)
    return full


def linear_state(mesh: Mesh) -> tuple[Array, Array]:
    """Return the motions of the nodes and the forces of the modes."""
    modes = mesh.modes
    loads = mesh.loads[:, mesh.active].ravel()
    outcome = solve_modes(mesh.matrix, modes.flexibility, modes.gap, loads, units(mesh))
    if not outcome.error < ACCEPTED:
        raise failure(mesh, outcome)
    motions = in_space(mesh, outcome.motions)
    forces = shared_by_rigid_parts(mesh, motions, outcome.forces)
    arms = np.where(mesh.modes.forces[mesh.holds, 3:6].any(axis=1), mesh.extent, 1)
    if np.any(np.abs(forces[mesh.holds]) / arms > 1e-8 * _load_scale(mesh, loads, forces)):
        raise unbalanced_loads()
    for mode, member in mesh.spins.items():
        if (
            abs(forces[mode])
            > 1e-9 * np.abs(loads / units(mesh)).max() * mesh.extent + 1e-12 * np.abs(forces).max()
        ):
            raise spinning_member(member)
    return motions, forces


def _load_scale(mesh: Mesh, loads: Array, forces: Array) -> float:
    flexibility = mesh.modes.flexibility.max() or 1.0
    by_strains = np.abs(mesh.modes.gap).max() / flexibility
    return float(
        max(np.abs(loads / units(mesh)).max(), np.abs(forces).max() / mesh.extent, by_strains)
    )


def failure(mesh: Mesh, outcome: Outcome) -> EnergyMethodsError:
    forced = (mesh.modes.flexibility == 0) & (
        outcome.misfits > max(1e-9, 1e-4 * outcome.misfits.max())
    )
    stretched = [
        name for name, (first, count) in mesh.plain.items() if forced[first : first + count].any()
    ]
    stretched += [
        n for n, spans in mesh.spans.items() if any(forced[i : i + s.count].any() for s, i in spans)
    ]
    if stretched and mesh.modes.gap.any():
        return stretched_rigid(stretched)
    for node, held in mesh.grounded.items():
        if forced[held].any() and mesh.modes.gap[held].any():
            return conflicting_supports(node)
    return ConvergenceError(
        f"The equations can be solved only to {outcome.error:.1e} in floating point. The "
        "structure is very close to a mechanism, or its stiffnesses differ too much.",
        advice="Use `em.solve`, which is exact.",
    )


def shared_by_rigid_parts(mesh: Mesh, motions: Array, forces: Array) -> Array:
    """Decide the forces that rigid parts could share in any way. They are shared as if all those
    parts had the same large rigidity, as in the exact solution.
    """
    modes = mesh.modes
    rigid = np.flatnonzero(modes.flexibility == 0)
    if not modes.give.any():
        return forces
    forces = forces.copy()
    matrix = scipy.sparse.diags(1 / units(mesh)) @ mesh.matrix[:, rigid]
    sizes = np.maximum(np.sqrt(np.asarray(matrix.power(2).sum(axis=0)).ravel()), 1e-300)
    matrix = matrix @ scipy.sparse.diags(1 / sizes)
    gives = modes.give[rigid] / sizes**2
    unit = gives.max()
    # The slight terms on the diagonal make the system regular. Iteration removes their effect.
    own = scipy.sparse.diags(np.maximum(gives, 1e-7 * gives[gives > 0].min()) / unit)
    slack = scipy.sparse.identity(matrix.shape[0]) * -1e-12
    solve = splu(scipy.sparse.bmat([[own, matrix.T], [matrix, slack]], format="csc")).solve
    change = np.zeros(len(rigid))
    pulls = np.zeros(matrix.shape[0])
    for _ in range(5):
        given = modes.give * forces
        for span, first in (entry for spans in mesh.spans.values() for entry in spans):
            part = slice(first, first + span.count)
            given[part] = span.given(motions[span.nodes[0]], forces[part]) * (modes.give[part] > 0)
        step = solve(
            -np.concatenate([given[rigid] / sizes / unit + matrix.T @ pulls, matrix @ change])
        )
        change = change + step[: len(rigid)]
        pulls = pulls + step[len(rigid) :]
        forces[rigid] += step[: len(rigid)] / sizes
    return forces
