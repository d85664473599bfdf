"""Buckling loads and natural frequencies, from ever finer chains of spans.

Each span is exact in itself. Masses are lumped at the nodes, and axial forces act on the turning
of the chords. Both err by even powers of the span, which Romberg's extrapolation removes.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import scipy.sparse
from scipy.linalg import eigh

from energymethods.algebra.values import Values, whole_number
from energymethods.errors import ConvergenceError, ModelError
from energymethods.fem.equations import responses
from energymethods.fem.mesh import Mesh
from energymethods.fem.rods import Array
from energymethods.fem.solution import DEPTH, in_numbers, solve
from energymethods.fem.stability import refuse_mechanism
from energymethods.fem.statics import units
from energymethods.model.eigenproblems import NO_COMPRESSION, NO_MASS, for_buckling, for_vibration
from energymethods.model.structure import Structure

_TOLERANCE = 1e-6
_MOST_COLUMNS = 3000
_Terms = Iterator[
    tuple[float, list[tuple[int, Array]]]
]  # a weight on the square of a sum over nodes


def buckling(
    structure: Structure, values: Values | None = None, count: int = 1
) -> tuple[float, ...]:
    """Return the lowest factors on the loads at which a plane structure buckles, to about 1e-6."""
    state = solve(for_buckling(structure), values)

    def terms(mesh: Mesh) -> _Terms:
        for name, spans in mesh.spans.items():
            force, line = state[f"N({name})"], spans[0][0].rod.line
            across = np.array(line.at(0).y)
            for span, _ in spans:
                low, high = np.clip(sorted((span.a, span.b)), 0, line.end)
                yield (
                    -force((low + high) / 2) / (high - low),
                    list(zip(span.nodes, (across, -across), strict=True)),
                )

    return _extrapolated(*in_numbers(structure, values), terms, count, NO_COMPRESSION)


def vibration(
    structure: Structure, values: Values | None = None, count: int = 1
) -> tuple[float, ...]:
    """Return the lowest squared circular frequencies, to about 1e-6."""

    def terms(mesh: Mesh) -> _Terms:
        masses = np.zeros(len(mesh.points))
        for point in mesh.structure.masses:
            masses[mesh.index[point.node]] += mesh.number(point.mass)
        for name, spans in mesh.spans.items():
            member, line = mesh.structure.members[name], spans[0][0].rod.line
            for span, _ in spans if member.mass is not None else ():
                ends = np.clip([span.a, span.b], 0, line.end)
                for node, at in zip(span.nodes, ends, strict=True):
                    masses[node] += (
                        mesh.number.along(member.mass, member.coordinate)(at)
                        * line.at(at).speed
                        * np.ptp(ends)
                        / 2
                    )
        for node in map(int, np.flatnonzero(masses)):
            yield from (
                (masses[node], [(node, axis)])
                for axis in np.eye(3)[: 2 + mesh.structure.is_spatial]
            )

    structure = for_vibration(structure)
    return _extrapolated(*in_numbers(structure, values), terms, count, NO_MASS)


def _extrapolated(
    structure: Structure, number: Any, terms: Callable[[Mesh], _Terms], count: int, lacking: str
) -> tuple[float, ...]:
    count, table = whole_number(count, "count", most=20), list[Array]()
    for divisions in (4, 8, 16, 32, 64, 128):
        mesh = Mesh(structure, number, 1e-9, DEPTH, divisions)
        refuse_mechanism(mesh)
        found = list(terms(mesh))
        if len(found) > _MOST_COLUMNS:
            break
        row = [_lowest(mesh, found)[:count]]
        if not len(row[0]):
            raise ModelError(lacking)
        for order, coarse in enumerate(table if table and len(table[0]) == len(row[0]) else (), 1):
            row.append(row[-1] + (row[-1] - coarse) / (4**order - 1))
        if len(row) > 2 and np.allclose(row[-1], row[-2], rtol=_TOLERANCE / 3, atol=0):
            return tuple(map(float, row[-1]))
        table = row
    raise ConvergenceError(
        f"the lowest {count} eigenvalues do not settle to {_TOLERANCE:g} on a mesh of workable "
        "size. Ask for fewer, or model a part."
    )


def _lowest(mesh: Mesh, terms: list[tuple[float, list[tuple[int, Array]]]]) -> Array:
    """Solve in flexibility form, where rigid parts and massless freedoms need no special care."""
    columns = np.zeros((len(terms), len(mesh.points), 6))
    for number, (_, parts) in enumerate(terms):
        for node, direction in parts:
            columns[number, node, :3] += direction
    loads, weights = (
        columns[:, :, mesh.active].reshape(len(terms), -1),
        np.array([weight for weight, _ in terms]),
    )
    flexibility = scipy.sparse.csr_matrix(loads) @ responses(
        mesh.matrix, mesh.modes.flexibility, loads.T, units(mesh)
    )
    sizes, shapes = eigh((flexibility + flexibility.T) / 2)
    roots = shapes * np.sqrt(np.maximum(sizes, 0))
    inverses = eigh(roots.T * weights @ roots, eigvals_only=True)[::-1]
    scale = max(np.abs(inverses).max(), 1e-4 * mesh.modes.flexibility.max() * np.abs(weights).max())
    return 1 / inverses[inverses > 1e-9 * scale]
