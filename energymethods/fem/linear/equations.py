"""Solves equilibrium, B q = P, together with compatibility, B' u = f q + e.

Here q holds the forces of the natural modes (see fem/members/modes.py), u the displacements, f the
flexibilities and e the initial deformations. A rigid mode has f = 0, so it is a constraint and its
force is a Lagrange multiplier. The matrix that is factored lets rigid modes yield slightly, so that
redundant constraints do not make it singular. Iterative refinement on the true equations then
removes that yielding, and also the rounding error of a long cantilever.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import SuperLU, splu

from energymethods.fem.members.rods import Array, Matrix

_CONDENSE_FROM = 1500  # modes: past this, the stiffness matrix is much the cheaper to factor
ACCEPTED = 1e-10


class Outcome(NamedTuple):
    motions: Array
    forces: Array
    error: float  # the larger relative residual
    misfits: Array  # the relative residual of compatibility, by mode


def solve_modes(
    matrix: Matrix, flexibility: Array, gaps: Array, loads: Array, units: Array
) -> Outcome:
    """Solve the system. `units` makes each freedom a length, so that residuals can be compared."""
    scaled, sizes = _normalised(matrix, units)
    system = (scaled, flexibility / sizes**2, gaps / sizes, loads / units)
    for factor in (_condensed, _mixed)[len(gaps) < _CONDENSE_FROM :]:
        try:
            outcome = _refined(*system, factor)
        except RuntimeError:  # the factors are singular to working precision
            outcome = Outcome(0 * loads, 0 * gaps, np.inf, 0 * gaps)
        if outcome.error < ACCEPTED:
            break
    return outcome._replace(motions=outcome.motions / units, forces=outcome.forces / sizes)


_Solve = Callable[[Array, Array], tuple[Array, Array]]


def _stiffnesses(flexibility: Array, stiffest: float) -> Array:
    return 1 / np.where(flexibility == 0, 1e-7 * stiffest, flexibility)


def symmetric_factors(matrix: Matrix) -> SuperLU:
    """Factor a symmetric matrix with pivots on its diagonal only, so that U holds those pivots."""
    return splu(
        matrix.tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0.0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )


def _normalised(matrix: Matrix, units: Array) -> tuple[Matrix, Array]:
    """Make each freedom a length, and each mode's forces of size one. Return those sizes too."""
    scaled = scipy.sparse.diags(1 / units) @ matrix
    sizes = np.sqrt(np.asarray(scaled.power(2).sum(axis=0)).ravel())
    sizes[sizes == 0] = 1
    return (scaled @ scipy.sparse.diags(1 / sizes)).tocsr(), sizes


def stiffness_matrix(matrix: Matrix, flexibility: Array, units: Array) -> Matrix:
    """Return the stiffness over freedoms that are all lengths. Rigid modes are very stiff in it."""
    scaled, sizes = _normalised(matrix, units)
    flexibility = flexibility / sizes**2
    stiffest = np.abs(flexibility[flexibility != 0]).min(initial=1e300)
    return scaled @ scipy.sparse.diags(_stiffnesses(flexibility, stiffest)) @ scaled.T


def _condensed(matrix: Matrix, flexibility: Array, stiffest: float) -> _Solve:
    stiffness = _stiffnesses(flexibility, stiffest)
    across = matrix.T
    factors = symmetric_factors(matrix @ scipy.sparse.diags(stiffness) @ across)

    def solve(loads: Array, gaps: Array) -> tuple[Array, Array]:
        motions = factors.solve(loads + matrix @ (stiffness * gaps.T).T)
        return motions, (stiffness * (across @ motions - gaps).T).T

    return solve


def _mixed(matrix: Matrix, flexibility: Array, stiffest: float) -> _Solve:
    unit = 1e3 * np.median(np.abs(flexibility[flexibility != 0])) if flexibility.any() else 1.0
    yielding = scipy.sparse.diags(np.where(flexibility == 0, 1e-9 * stiffest, flexibility) / -unit)
    factors = splu(scipy.sparse.bmat([[yielding, matrix.T], [matrix, None]], format="csc"))

    def solve(loads: Array, gaps: Array) -> tuple[Array, Array]:
        both = factors.solve(np.concatenate([gaps / unit, loads]))
        return both[len(gaps) :] * unit, both[: len(gaps)]

    return solve


def _refined(
    matrix: Matrix, flexibility: Array, gaps: Array, loads: Array, factor: Callable[..., _Solve]
) -> Outcome:
    yielding = np.abs(flexibility[flexibility != 0]) if flexibility.any() else np.ones(1)
    solve = factor(matrix, flexibility, yielding.min())
    size = abs(matrix)
    motions = 0 * loads
    forces = 0 * gaps
    unbalanced = loads
    misfit = gaps
    # A state may have no forces, or no motion: then what the other implies sets the scale.
    least_force = np.abs(gaps).max() / yielding.max() + 1e-300
    least_motion = np.abs(loads).max() * yielding.min() + 1e-300
    error = np.inf
    for _ in range(60):
        step = solve(unbalanced, misfit)
        motions = motions + step[0]
        forces = forces + step[1]
        unbalanced = loads - matrix @ forces
        misfit = gaps + flexibility * forces - matrix.T @ motions
        misfits = np.abs(misfit) / (np.abs(motions).max() + np.abs(gaps).max() + least_motion)
        imbalance = np.abs(unbalanced).max() / ((size @ np.abs(forces)).max() + least_force)
        before = error
        error = max(imbalance, misfits.max())
        if error < 1e-15 or not error < 0.7 * before:
            break
    return Outcome(motions, forces, error if error == error else np.inf, misfits)


def responder(matrix: Matrix, flexibility: Array, units: Array) -> Callable[[Array], Array]:
    """Factor once. Return what gives the motions under one load, or under a column of each."""
    scaled, sizes = _normalised(matrix, units)
    flexibility = flexibility / sizes**2
    stiffest = np.abs(flexibility[flexibility != 0]).min(initial=np.inf)
    across = scaled.T.tocsr()
    trial = np.random.default_rng(0).normal(size=(len(units), 1))

    def respond(loads: Array, solve: _Solve, rounds: int) -> Array:
        motions, forces = solve(loads, np.zeros((len(flexibility), loads.shape[1])))
        for _ in range(rounds):
            step = solve(loads - scaled @ forces, flexibility[:, None] * forces - across @ motions)
            motions = motions + step[0]
            forces = forces + step[1]
        return motions

    for factor in (_condensed, _mixed)[len(flexibility) < _CONDENSE_FROM :]:
        solve = factor(scaled, flexibility, stiffest if np.isfinite(stiffest) else 1.0)
        # As few rounds of refinement as it takes for one more to change nothing.
        found = [respond(trial, solve, 0)]
        while len(found) < 5:
            found.append(respond(trial, solve, len(found)))
            if np.abs(found[-1] - found[-2]).max() <= 1e-9 * np.abs(found[-1]).max():
                break
        if len(found) < 5:
            break
    rounds = len(found) - 2 if factor is _condensed else 2

    def motions_under(loads: Array) -> Array:
        columns = loads.reshape(len(units), -1) / units[:, None]
        return (respond(columns, solve, rounds) / units[:, None]).reshape(loads.shape)

    return motions_under
