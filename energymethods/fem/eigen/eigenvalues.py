"""Finds buckling loads and natural frequencies by refining a mesh until they converge.

The eigenvalues have converged when two successive refinements agree. If every member is straight
and prismatic ("plain"), they have also converged when the highest polynomials along the members
hold almost none of the energy of any mode.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values, whole_number
from energymethods.errors import ConvergenceError, ModelError
from energymethods.fem.eigen.axial_forces import AxialForceCurves
from energymethods.fem.eigen.shapes import Shapes, Squares
from energymethods.fem.eigen.spectrum import joined, lowest
from energymethods.fem.eigen.strain_elements import Refinement, StrainMesh
from energymethods.fem.linear.mechanisms import refuse_mechanism
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.linear.solve import DEPTH, in_numbers, linear_solution
from energymethods.fem.members.rods import Array, positive
from energymethods.keywords import checks_keywords
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.eigenproblems import (
    for_buckling,
    for_vibration,
    inertia_on_hinge,
    no_compression,
    no_mass,
    past_buckling,
    twisting_inertia,
    warn_of_missing_twist,
)

_TOLERANCE = 1e-6
_MOST_ENTRIES = 3e7  # in the motions of one mesh at its Gauss points
_REFINEMENTS = [
    Refinement(*each)
    for each in ((5, 1, 0), (8, 1, 1), (11, 1, 2), (11, 2, 4), (11, 4, 6), (11, 8, 8), (11, 32, 10))
]
_Form = Callable[[Shapes], Iterator[Squares]]


@checks_keywords
def buckling(
    structure: Structure, values: Values | None = None, count: int = 1
) -> tuple[float, ...]:
    """Return the lowest factors on the loads at which a plane structure buckles, to about 1e-6.

    Parameters
    ----------
    structure, values
        A plane structure, and a number for each of its symbols.
    count
        How many factors.

    Raises
    ------
    ModelError
        If nothing is in compression.
    ConvergenceError
        If the factors do not settle as the mesh is refined.

    Examples
    --------
    >>> import energymethods as em
    >>> column = em.templates.simple_beam(1, EI=1)
    >>> column.add_load("B", Fx=-1)
    >>> round(em.fem.buckling(column)[0], 4)
    9.8696
    """
    checked, number = in_numbers(for_buckling(structure), values)
    with np.errstate(all="ignore"):
        found = _buckling_factors(AxialForceCurves(linear_solution(checked, number)), count)
    if not found:
        raise no_compression()
    return found


def _buckling_factors(axial: AxialForceCurves, count: int) -> tuple[float, ...]:
    mesh = axial.mesh
    return _settled(mesh.structure, mesh.number, partial(_work_on_bowing, axial), None, count)


def refuse_past_buckling(axial: AxialForceCurves) -> None:
    for factor in _buckling_factors(axial, 1):
        if factor < 1 + _TOLERANCE:
            raise past_buckling(factor)


def is_held_by_tension(structure: CheckedStructure, axial: AxialForceCurves) -> bool:
    """Tell whether a mechanism that its tension stiffens stays stable under its compression."""

    def work(sign: int, shapes: Shapes) -> Iterator[Squares]:
        for weights, rows in _work_on_bowing(axial, shapes):
            yield Squares(np.where(sign * weights > 0, weights, 0), rows)

    factors = _settled(structure, axial.mesh.number, partial(work, 1), partial(work, -1), 1)
    return all(factor > 1 + _TOLERANCE for factor in factors)


@checks_keywords
def vibration(
    structure: Structure, values: Values | None = None, count: int = 1, *, preload: bool = False
) -> tuple[float, ...]:
    """Return the lowest squared circular frequencies, to about 1e-6.

    Parameters
    ----------
    structure, values
        A structure with masses, and a number for each of its symbols.
    count
        How many frequencies. Those of a free structure's rigid motions are left out.
    preload
        Let the axial forces of the loads stiffen or soften a plane structure.

    Raises
    ------
    ModelError
        If no mass can move, or the preload buckles the structure.
    ConvergenceError
        If the frequencies do not settle as the mesh is refined.

    Examples
    --------
    >>> import energymethods as em
    >>> round(em.fem.vibration(em.templates.simple_beam(1, EI=1, mass=1))[0], 3)
    97.409
    """
    checked, number = in_numbers(for_vibration(structure, preload), values)
    with np.errstate(all="ignore"):
        if preload:
            axial = AxialForceCurves(linear_solution(checked, number))
            refuse_past_buckling(axial)
            mesh = axial.mesh
            work = partial(_work_on_bowing, axial)
        else:
            mesh = Mesh(checked, number, 1e-6, DEPTH)
            work = None
            refuse_mechanism(mesh)
        _refuse_inertia_on_hinges(mesh)
        found = _settled(checked, number, _kinetic_energy, work, count)
    if not found:
        raise no_mass()
    warn_of_missing_twist(checked, number, max(found))
    return found


def _refuse_inertia_on_hinges(mesh: Mesh) -> None:
    for point in mesh.structure.masses:
        inertias = np.array([mesh.number(each) for each in point.rotary_inertias()])
        if np.any(
            np.abs(mesh.idle.get(mesh.index[point.node], np.zeros(3))) * inertias > 1e-9 * inertias
        ):
            raise inertia_on_hinge(point.node)


def _work_on_bowing(axial: AxialForceCurves, shapes: Shapes) -> Iterator[Squares]:
    for members, places, lengths, _, slope, is_plain, _ in shapes.sampled():
        if is_plain:
            start, end = np.split(axial.at_ends([member.name for member in members]), 2, axis=1)
            forces = start + (end - start) * places / lengths.sum(axis=1, keepdims=True)
        else:
            along = axial.along(members[0].name)
            forces = 0 * places if along is None else along(places[0])
        yield Squares(-(forces * lengths).ravel(), slope())


def _kinetic_energy(shapes: Shapes) -> Iterator[Squares]:
    mesh = shapes.mesh
    number = shapes.mesh.number
    for point in mesh.structure.masses:
        inertias = (point.mass,) * 3 + point.rotary_inertias()
        what = f"the mass at {point.node}"
        sizes = [
            0.0 if inertias[i] == 0 else positive(number(inertias[i]), what) for i in mesh.active
        ]
        yield Squares(np.array(sizes), shapes.of_node(mesh.index[point.node]))
    for members, places, lengths, shift, _, is_plain, twist in shapes.sampled():
        masses: Array = np.zeros((len(members), 1))
        if is_plain:
            masses[:, 0] = [0 if each.mass is None else number(each.mass) for each in members]
        elif members[0].mass is not None:
            masses = number.along(members[0].mass, members[0].coordinate)(places)
        if not np.all(np.isfinite(masses)):
            raise ModelError(
                f"The mass of {members[0].name} is not a real number along the whole member.",
                advice="Correct its `mass=`.",
            )
        for axis in (index for index in mesh.active if index < 3 and masses.any()):
            yield Squares((masses * lengths).ravel(), shift(axis))
        if twist and (inertia := twisting_inertia(mesh.structure, members[0])) is not None:
            inertias = number.along(inertia, members[0].coordinate)(places)
            yield Squares((inertias * lengths).ravel(), twist())


def _settled(
    structure: CheckedStructure, number: Numbers, form: _Form, preload: _Form | None, count: int
) -> tuple[float, ...]:
    count = whole_number(count, "count", most=20)
    mesh = None
    before: Array = None
    for level, refinement in enumerate(_REFINEMENTS):
        if mesh is None or mesh.elements:
            mesh = StrainMesh(structure, number, refinement)
        terms = max(
            refinement.terms * min(refinement.pieces, 16), 0 if mesh.elements else 8 + 3 * level
        )
        if (
            len(mesh.plain) * terms**2 + len(mesh.elements) * 10 * refinement.terms**2
            > _MOST_ENTRIES
        ):
            break
        shapes = Shapes(mesh, terms)
        squares = list(form(shapes))
        work = list(preload(shapes)) if preload else []
        if not any(each.weights.max(initial=0) > 0 for each in squares):
            return ()
        found, tail = lowest(shapes, joined(squares), joined(work) if work else None, count)
        if len(found) == count and not mesh.elements and tail < _TOLERANCE / 10:
            return tuple(map(float, found))
        # There may be fewer values than were asked for, but a coarse mesh cannot tell.
        is_complete = len(found) == count or level > 3
        is_alike = before is not None and len(before) == len(found)
        if is_complete and is_alike and np.allclose(found, before, rtol=_TOLERANCE / 3, atol=0):
            return tuple(map(float, found))
        before = found
    if before is not None and not len(before):
        return ()
    raise ConvergenceError(
        f"The lowest {count} eigenvalues do not converge to {_TOLERANCE:g} on a mesh of "
        "practical size.",
        advice="Ask for fewer, as in `count=1`, or model only a part of the structure.",
    )
