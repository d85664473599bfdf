"""Finds a mechanism from the geometry alone, so that widely different stiffnesses cannot hide one.

Nodes that are joined by beams are merged into rigid bodies. Inverse iteration then looks for a
motion of those bodies that strains no bar, spring or support.
"""

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.members.rods import Array
from energymethods.model.parts.records import MOTIONS
from energymethods.model.validation.refusals import free_motion

_FREE = 1e-10  # a motion that strains the restraints less than this, relatively, is free


def refuse_mechanism(mesh: Mesh) -> None:
    """Merge what beams join into rigid bodies, and seek a motion that the rest does not resist."""
    motions = _body_motions(mesh)
    size = len(mesh.active)
    others = np.ones(mesh.count, dtype=bool)
    for modes in mesh.own_modes:
        others[modes.start : modes.stop] = False
    columns = mesh.matrix[:, others]
    scales = np.asarray((abs(columns).T @ abs(motions)).sum(axis=1)).ravel()
    restraints = scipy.sparse.diags(1 / np.maximum(scales, 1e-300)) @ columns.T @ motions
    rows, count = restraints.shape
    small = scipy.sparse.identity
    if rows:
        blocks = [
            [small(rows) * _FREE / 100, restraints],
            [restraints.T, small(count) * -_FREE / 100],
        ]
        solve = splu(scipy.sparse.bmat(blocks, format="csc")).solve
    trial = np.random.default_rng(0).normal(size=count)
    for _ in range(4 if rows else 0):
        trial = solve(np.concatenate([np.zeros(rows), trial]))[rows:]
        trial /= np.linalg.norm(trial)
    if np.linalg.norm(restraints @ trial) > _FREE:
        return
    moved = np.abs(motions @ trial).reshape(-1, size) * np.where(
        np.array(mesh.active) < 3, 1, mesh.extent
    )
    moves = moved > 1e-6 * moved.max()
    named = {
        name: [MOTIONS[i] for i, m in zip(mesh.active, moves[node], strict=True) if m]
        for name, node in mesh.index.items()
        if moves[node].any()
    }
    loose = {name: [""] for name, ends in mesh.ends.items() if moves[ends].any()}
    raise free_motion(mesh.structure, named or loose, is_critical=rows >= count)


def _body_motions(mesh: Mesh) -> Array:
    """Return the motion of every node under a unit of each motion of each body."""
    points = np.array(mesh.points)
    size = len(mesh.active)
    pairs = np.vstack([np.zeros((0, 2), dtype=int), *mesh.joined])
    graph = scipy.sparse.coo_matrix((np.ones(len(pairs)), pairs.T), shape=(len(points),) * 2)
    count, body = connected_components(graph, directed=False)
    arms = points - points[np.unique(body, return_index=True)[1]][body]
    blocks = np.tile(np.eye(6), (len(points), 1, 1))
    blocks[:, :3, 3:] = np.cross(np.eye(3), arms[:, None, :]).transpose(0, 2, 1)
    blocks[:, :, 3:] /= mesh.extent
    layout = (blocks[:, mesh.active][:, :, mesh.active], body, np.arange(len(points) + 1))
    return scipy.sparse.bsr_matrix(layout, shape=(len(points) * size, count * size)).tocsr()
