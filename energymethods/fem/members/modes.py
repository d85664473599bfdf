"""Describes each element by its natural modes (Argyris's natural formulation).

A natural mode is a self-balanced set of end forces that does work on exactly one deformation, such
as stretching or uniform bending. Each mode has one flexibility, so the flexibility matrix is
diagonal, and a rigid mode is simply one whose flexibility is zero. That is why a rigidity can be
left out without a penalty number.
"""

from typing import NamedTuple

import numpy as np

from energymethods.fem.members.rods import ACTION, MOTION, OMITTED, ONE, Array, Rod


class Modes(NamedTuple):
    """One row a mode. `forces` are the loads on its two nodes that it balances, six on each."""

    nodes: Array
    forces: Array
    flexibility: Array  # zero where the mode is rigid
    gap: Array  # its deformation under no force
    give: Array  # its flexibility, with common compliances in place of the rigidities left out


def link(
    first: int, second: int | None, direction: Array, flexibility: float, gap: float = 0.0
) -> Modes:
    """Return a spring or a constraint that pushes `first` along six components, from `second`."""
    forces = np.concatenate([-direction, direction * (second is not None)])
    nodes = np.array([[first, first if second is None else second]])
    return Modes(nodes, forces[None], np.array([flexibility]), np.array([gap]), np.zeros(1))


def local_axes(chords: Array, ups: Array) -> Array:
    """Return the axes of straight members as rows. A zero `up` asks for the default."""
    along = chords / np.linalg.norm(chords, axis=1)[:, None]
    default = np.cross([0.0, 0.0, 1.0], along)
    default[np.linalg.norm(default, axis=1) < 1e-11] = [0, 1, 0]
    normal = np.cross(along, np.where(ups.any(axis=1)[:, None], ups, default))
    normal /= np.linalg.norm(normal, axis=1)[:, None]
    return np.stack([along, np.cross(normal, along), normal], axis=1)


def prismatic(
    nodes: Array,
    lengths: Array,
    axes: Array,
    compliances: Array,
    loads: Array,
    strains: Array,
    count: int,
    bending_give: float,
) -> Modes:
    """Return the first `count` modes of straight prismatic members, member by member.

    The modes are stretching; even and odd bending about z; the same about y; and twisting. Half of
    the uniform `loads`, which are in the members' axes, is taken to go straight to each end.
    """
    x, y, z = axes.transpose(1, 0, 2)
    axial, shear, _, twist, about_y, about_z = compliances.T
    none = np.zeros_like(x)
    zero = np.zeros_like(lengths)
    turn = 2 / lengths[:, None]
    give_y, give_z = (bending_give * lengths * (each == 0) for each in (about_y, about_z))
    bowing_z = (strains[:, 1] - loads[:, 1] * lengths**2 * about_z / 12) * lengths
    table = [  # force, moment at the start, moment at the end, flexibility, gap, give
        (x, none, none, axial * lengths, strains[:, 0] * lengths, lengths * (axial == 0)),
        (none, z, z, about_z * lengths, bowing_z, give_z),
        (
            y * turn,
            z,
            -z,
            about_z * lengths / 3 + 4 * shear / lengths,
            zero,
            give_z * (shear == 0) / 3,
        ),
        (none, y, y, about_y * lengths, loads[:, 2] * lengths**3 * about_y / 12, give_y),
        (
            -z * turn,
            y,
            -y,
            about_y * lengths / 3 + 4 * shear / lengths,
            zero,
            give_y * (shear == 0) / 3,
        ),
        (none, x, x, twist * lengths, zero, lengths * (twist == 0)),
    ][:count]
    forces = np.stack([np.hstack([-f, -start, f, end]) for f, start, end, *_ in table], axis=1)
    numbers = (np.stack([row[i] for row in table], axis=1).ravel() for i in (3, 4, 5))
    return Modes(np.repeat(nodes, count, axis=0), forces.reshape(-1, 12), *numbers)


def uncoupled(matrix: Array, is_signed: bool = False) -> tuple[Array, Array]:
    """Return columns S and values d with S' A S = diag(d), for a matrix A of any scaling."""
    shapes = np.eye(len(matrix))
    sizes = np.zeros(len(matrix))
    for j in range(len(matrix)):
        for i in np.flatnonzero(sizes):
            shapes[:, j] -= shapes[:, i] * (shapes[:, i] @ matrix @ shapes[:, j]) / sizes[i]
        size = shapes[:, j] @ matrix @ shapes[:, j]
        sizes[j] = size if abs(size) > 1e-12 * abs(matrix[j, j]) and (size > 0 or is_signed) else 0
    return shapes, sizes


class Span:
    """A stretch of a rod from node `nodes[0]`, seen as a cantilever loaded at `nodes[1]`."""

    def __init__(
        self, rod: Rod, nodes: tuple[int, int], a: float, b: float, active: list[int]
    ) -> None:
        self.rod = rod
        self.nodes = nodes
        self.a = a
        self.b = b
        self.turning = np.kron(np.eye(2), rod.axes)
        self.transfer = rod.transfer(a, b)
        sign = np.sign(b - a)
        carry = self.transfer
        self._back = back = np.linalg.inv(carry[ACTION, ACTION])
        self._sign = sign
        pick = np.eye(6)[:, active]
        flexibility = sign * carry[MOTION, ACTION] @ back
        flexibility = np.triu(flexibility) + np.triu(flexibility, 1).T
        shapes, sizes = uncoupled(pick.T @ flexibility @ pick)
        shapes = pick @ shapes
        given = sign * carry[OMITTED, ACTION] @ back
        rigid = sizes == 0
        shapes[:, rigid] = (
            shapes[:, rigid] @ uncoupled(shapes[:, rigid].T @ given @ shapes[:, rigid])[0]
        )
        self._shapes = shapes
        gaps = shapes.T @ (carry[MOTION, ONE] - carry[MOTION, ACTION] @ back @ carry[ACTION, ONE])
        give = np.einsum("ij,ik,kj->j", shapes, given, shapes)
        forces = np.hstack([-(back @ shapes).T @ self.turning, shapes.T @ self.turning])
        # What a foundation or an axial force adds acts on the first node as a few more springs.
        foundation = sign * pick.T @ back @ carry[ACTION, MOTION] @ pick
        motions, stiffness = uncoupled((foundation + foundation.T) / 2, rod.axial is not None)
        springs = (np.linalg.inv(motions) @ pick.T @ self.turning)[stiffness != 0]
        extra = np.zeros(len(springs))
        self.modes = Modes(
            np.tile(nodes, (len(sizes) + len(springs), 1)),
            np.vstack([forces, np.hstack([springs, 0 * springs])]),
            np.concatenate([sizes, 1 / stiffness[stiffness != 0]]),
            np.concatenate([gaps, extra]),
            np.concatenate([give * (sizes == 0), extra]),
        )
        self.count = len(sizes)  # of the modes that are the rod's own
        self.load = -sign * back @ carry[ACTION, ONE] @ self.turning  # on the first node

    def first_state(self, motion: Array, sizes: Array) -> Array:
        """Return the state at `a`, from the motion of the first node and the sizes of the modes."""
        local = self.turning @ motion
        last = self._sign * self._shapes @ sizes
        first = self._back @ (
            last - self.transfer[ACTION, MOTION] @ local - self.transfer[ACTION, ONE]
        )
        return np.concatenate([local, first, np.zeros(6), [1.0]])

    def given(self, motion: Array, sizes: Array) -> Array:
        """Return the deformation of each mode under the compliances that stand in."""
        return self._shapes.T @ self.transfer[OMITTED] @ self.first_state(motion, sizes)
