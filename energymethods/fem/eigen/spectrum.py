"""The lowest eigenvalues of one mesh.

The problem is solved in flexibility form, where rigid parts and massless freedoms need no special
care, and the lowest values are the largest. A small one is solved whole, a large one by Lanczos.

Lanczos's method may find only one of several equal eigenvalues. So the eigenvalues below the last
one found are counted as well, from the signs of the pivots of K - value G (the Sturm sequence
check). While some are missing, the search is repeated at right angles to the modes already found.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse
from scipy.linalg import eigh, orth
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from energymethods.errors import ConvergenceError
from energymethods.fem.eigen.shapes import Shapes, Squares
from energymethods.fem.linear.equations import responder, stiffness_matrix, symmetric_factors
from energymethods.fem.members.rods import Array

_MOST_DENSE = 500  # squares
_NEARLY_EQUAL = 1e-6  # eigenvalues this close are the same, to the accuracy that is promised


class Spectrum(NamedTuple):
    values: Array
    tail: float  # the largest share of a mode's energy that lies in the highest inner modes


def joined(squares: list[Squares]) -> Squares:
    weights = np.concatenate([each.weights for each in squares])
    rows = scipy.sparse.vstack([each.rows for each in squares], format="csr")
    return (
        Squares(weights, rows)
        if weights.all()
        else Squares(weights[weights != 0], rows[weights != 0])
    )


class _Problem:
    """K x = value G x, where G is the sum of the signed squares of `loads`."""

    def __init__(self, shapes: Shapes, form: Squares, preload: Squares | None) -> None:
        self.strains, self.flexibility = shapes.deformations()
        if preload is not None:
            self.strains = scipy.sparse.vstack([self.strains, preload.rows], format="csr")
            self.flexibility = np.concatenate([self.flexibility, -1 / preload.weights])
        self.respond = responder(self.strains.T, self.flexibility, shapes.scales)
        self._scales = shapes.scales
        self.signs = np.sign(form.weights)
        rows = form.rows.copy()
        rows.data *= np.repeat(np.sqrt(np.abs(form.weights)), np.diff(rows.indptr))
        self._rows = rows
        self._across = rows.T.tocsr()
        # A free body is held, and its inertia is taken in a frame that moves with it.
        self._drift = orth(rows @ _rigid_motions(shapes), rcond=1e-9) if shapes.mesh.holds else None
        typical = np.concatenate(
            [shapes.reaches, np.sqrt(np.abs(self.flexibility[: shapes.mesh.count]))]
        )
        largest = (np.abs(rows.data) / shapes.scales[rows.indices]).max(initial=0)
        self.floor = (
            1e-4 * (np.median(typical[typical > 0]) * largest) ** 2 if typical.any() else np.inf
        )

    def _relative(self, roots: Array) -> Array:
        return roots if self._drift is None else roots - self._drift @ (self._drift.T @ roots)

    def roots(self, motions: Array) -> Array:
        return self._relative(self._rows @ motions)

    def loads(self, roots: Array) -> Array:
        return self._across @ self._relative(roots)

    def weighed(self, motions: Array) -> Array:
        return self.loads((self.signs * self.roots(motions).T).T)

    def count_below(self, value: float) -> int | None:
        """Count the positive eigenvalues below a value, by Sylvester's law of inertia."""
        rows = self._rows @ scipy.sparse.diags(1 / self._scales)
        stiffness = stiffness_matrix(self.strains.T, self.flexibility, self._scales)
        try:
            factors = symmetric_factors(
                stiffness - value * rows.T @ scipy.sparse.diags(self.signs) @ rows
            )
        except RuntimeError:  # a pivot is zero
            return None
        count = int(np.sum(factors.U.diagonal() < 0))
        if self._drift is not None:
            # The moving frame takes a matrix of low rank from G. Its Schur complement counts that.
            taken = rows.T @ self._drift
            complement = np.eye(taken.shape[1]) + value * taken.T @ factors.solve(taken)
            count -= int(np.sum(np.linalg.eigvalsh((complement + complement.T) / 2) < 0))
        return count


def _rigid_motions(shapes: Shapes) -> Array:
    mesh = shapes.mesh
    shifts, turns = np.split(mesh.rigid_motions[:, None], 2, axis=2)
    points = np.array(mesh.points)
    motions = np.concatenate([shifts + np.cross(turns, points), turns + 0 * points], axis=2)
    at_nodes = motions[:, :, mesh.active].reshape(len(motions), -1).T
    return np.pad(at_nodes, ((0, shapes.size - shapes.of_nodes), (0, 0)))


def lowest(shapes: Shapes, form: Squares, preload: Squares | None, count: int) -> Spectrum:
    """Return the lowest eigenvalues. `preload` is the work of the axial forces, which is subtracted
    from the strain energy.
    """
    problem = _Problem(shapes, form, preload)
    is_small = len(form.weights) <= _MOST_DENSE or shapes.size <= 4 * count + 20
    inverses, modes = _whole(problem) if is_small else _all_by_lanczos(problem, shapes.size, count)
    kept = np.flatnonzero(inverses > 1e-11 * max(np.abs(inverses).max(), problem.floor))
    kept = kept[np.argsort(-inverses[kept])][:count]
    inverses = inverses[kept]
    modes = modes[:, kept]
    energies = np.einsum("ij,ij->j", modes, problem.weighed(modes)) / inverses
    tails = np.sum(modes[shapes.tails] ** 2, axis=0) / energies
    return Spectrum(1 / inverses, float(tails.max(initial=0)))


def _whole(problem: _Problem) -> tuple[Array, Array]:
    responses = problem.respond(problem.loads(np.eye(len(problem.signs))))
    matrix = problem.roots(responses)
    inverses, vectors = eigh((matrix + matrix.T) / 2)
    if np.any(problem.signs < 0):
        roots = vectors * np.sqrt(np.maximum(inverses, 0))
        inverses, vectors = eigh(roots.T * problem.signs @ roots)
        vectors = problem.signs[:, None] * (roots @ vectors)
    return inverses, responses @ vectors


def _all_by_lanczos(problem: _Problem, size: int, count: int) -> tuple[Array, Array]:
    """Return the inverses of the lowest eigenvalues, and their modes, with none left out."""
    inverses, modes = _by_lanczos(problem, size, count, np.zeros(0), np.zeros((size, 0)))
    for _ in range(count):  # each round finds at least one of those that are missing
        positive = np.sort(inverses[inverses > 1e-11 * np.abs(inverses).max()])[::-1][:count]
        if not len(positive):
            break
        just_above = positive[-1] * (1 + _NEARLY_EQUAL)
        if problem.count_below(1 / just_above) == np.sum(inverses > just_above):
            break
        more, more_modes = _by_lanczos(problem, size, count, inverses, modes)
        is_missing = more > just_above
        if not is_missing.any():  # the count was out, through rounding in a very stiff matrix
            break
        inverses = np.concatenate([inverses, more[is_missing]])
        modes = np.hstack([modes, more_modes[:, is_missing]])
    return inverses, modes


def _by_lanczos(
    problem: _Problem, size: int, count: int, known: Array, known_modes: Array
) -> tuple[Array, Array]:
    """Search apart from some modes that are known, which have unit energy."""
    is_kept = np.abs(known) > 1e-11 * np.abs(known).max(initial=0)
    known_loads = problem.weighed(known_modes[:, is_kept]) if is_kept.any() else np.zeros((size, 0))

    def deflated(motions: Array) -> Array:
        return problem.weighed(motions) - (known_loads / known[is_kept]) @ (known_loads.T @ motions)

    # What is rigid never strains in an iterate, so any stiffness serves for it in their norm.
    flexibility = problem.flexibility
    strains = problem.strains
    stiffness = 1 / np.where(
        flexibility == 0, np.median(np.abs(flexibility[flexibility != 0])), flexibility
    )
    whole = (strains.T @ scipy.sparse.diags(stiffness) @ strains).tocsr()
    weighed, respond = (
        LinearOperator((size, size), each, dtype=float) for each in (deflated, problem.respond)
    )
    noise = np.random.default_rng(len(known)).normal(size=size)
    start = problem.respond(deflated(problem.respond(noise)))
    if not start.any():
        return np.zeros(1), np.zeros((size, 1))
    try:
        _, modes = eigsh(
            weighed,
            count,
            whole,
            which="LA",
            v0=start,
            ncv=min(4 * count + 12, size - 1),
            tol=1e-7,
            Minv=respond,
            maxiter=300,
        )
    except ArpackError:
        raise ConvergenceError(
            f"The lowest {count} eigenvalues cannot be separated from the higher ones.",
            advice="Ask for fewer, as in `count=1`.",
        ) from None
    # One step of Rayleigh and Ritz, on shapes that are sure to meet every constraint.
    loads = deflated(modes)
    modes = problem.respond(loads)
    energies, mixes = eigh(modes.T @ loads)
    modes = modes @ (mixes / np.sqrt(np.abs(energies)))[:, energies > 1e-22 * energies.max()]
    inverses, mixes = eigh(modes.T @ deflated(modes))
    return inverses, modes @ mixes
