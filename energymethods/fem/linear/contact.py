"""Finds which tension-only bars are slack and which gaps are open, in floating point.

The "play" of a part is the slack of a bar or the opening of a gap, and cannot be negative. The
energy is a convex quadratic function of the plays, but it may be flat in some directions. The
proximal point method copes with that: each round adds a weak spring towards the previous solution,
and solves a non-negative least-squares problem. If the plays grow without limit, no state can carry
the loads.
"""

import numpy as np
import scipy
import sympy

from energymethods.errors import ModelError
from energymethods.fem.linear.equations import ACCEPTED, solve_modes
from energymethods.fem.linear.mechanisms import refuse_mechanism
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.linear.statics import failure, units
from energymethods.fem.members.rods import Array
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.validation.one_way import check_one_way_parts, in_contact, no_state

_ROUNDS = 60


def acting(mesh: Mesh) -> CheckedStructure:
    """Return the linear structure of the parts that carry load. A slack bar is kept, with a misfit
    equal to its play.
    """
    structure = mesh.structure
    check_one_way_parts(structure)
    refuse_mechanism(mesh)
    bars = {name: member.only for name, member in structure.members.items() if member.only}
    if tapered := bars.keys() - mesh.plain.keys():
        raise ModelError(
            f"{min(tapered)} carries only tension or only compression, and finite elements "
            "need such a bar to be uniform.",
            advice="Use `em.solve` instead.",
        )
    modes = [*(mesh.plain[name][0] for name in bars), *mesh.pushing.values()]
    senses = np.array([1.0 if only == "tension" else -1.0 for only in bars.values()])
    senses = np.concatenate([senses, np.ones(len(mesh.pushing))])
    flexibility = mesh.modes.flexibility.copy()
    yielding = flexibility[flexibility > 0]
    # Rigid stops give a little, so that they need not all close at once.
    flexibility[modes] = np.maximum(flexibility[modes], 1e-7 * yielding.min(initial=1.0))

    def forces(gaps: Array, loads: Array) -> Array:
        outcome = solve_modes(mesh.matrix, flexibility, gaps, loads, units(mesh))
        if not outcome.error < ACCEPTED:
            raise failure(mesh, outcome)
        return outcome.forces[modes] * senses

    loads = mesh.loads[:, mesh.active].ravel()
    unit_plays = (
        np.eye(1, mesh.count, mode)[0] * -s for mode, s in zip(modes, senses, strict=True)
    )
    stiffness = np.column_stack([forces(gaps, 0 * loads) for gaps in unit_plays])
    softest = 1 / flexibility.max()
    plays = _least_energy(stiffness, forces(mesh.modes.gap, loads), softest, np.abs(loads).max())
    if plays is None:
        raise no_state(structure)
    sizes = zip(bars, -senses * plays, strict=False)
    slack = {name: sympy.Rational(size) for name, size in sizes if size}
    opened = [n for n, play in zip(mesh.pushing, plays[len(bars) :], strict=True) if play > 0]
    return in_contact(structure, slack, opened)


def _least_energy(stiffness: Array, start: Array, softest: float, load: float) -> Array | None:
    sizes, shapes = np.linalg.eigh((stiffness + stiffness.T) / 2)
    noise = 1e-11 * max(sizes.max(), softest)
    sizes[sizes < noise] = 0
    pull = max(1e-4 * sizes[sizes > 0].min(initial=softest), noise)
    plays = np.zeros(len(start))
    scale = max(np.abs(start).max(), load) + 1e-300
    start = np.where(np.abs(start) < 1e-11 * scale, 0, start)
    for _ in range(_ROUNDS):
        roots = np.sqrt(sizes + pull)
        aim = shapes.T @ (pull * plays - start) / roots
        before = plays
        plays = scipy.optimize.nnls(roots[:, None] * shapes.T, aim)[0]
        if np.abs(pull * (plays - before)).max() < 1e-11 * scale:
            return plays
        pull = max(pull / 2, noise)  # a wide gap is a long way along a flat direction
    return None
