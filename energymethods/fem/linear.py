"""The linear solution of a structure, with numbers for its symbols."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values
from energymethods.errors import ModelError
from energymethods.fem.mesh import AxialForces, Mesh
from energymethods.fem.solution import NumericSolution
from energymethods.fem.stability import refuse_mechanism
from energymethods.fem.statics import linear_state
from energymethods.model.description import register_of
from energymethods.model.samples import check_along_members, check_values, given_for
from energymethods.model.structure import Structure
from energymethods.model.validation import checked_copy

DEPTH = 24  # the most halvings of one member


@contextmanager
def undisturbed() -> Iterator[None]:
    """Pause NumPy's warnings, and the cycle collector, which a mesh sends through all of SymPy."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        with np.errstate(all="ignore"):
            yield
    finally:
        if was_enabled:
            gc.enable()


def in_numbers(structure: Structure, values: Values | None) -> tuple[Structure, Numbers]:
    structure = checked_copy(structure)
    given, _, register_of(structure).units = given_for(structure, values)
    if missing := sorted(register_of(structure).roles.keys() - given.keys()):
        example = ", ".join(f'"{name}": 1' for name in missing[:8])
        raise ModelError(
            f"finite elements need a number for every symbol. Give values={{{example}}}."
        )
    check_values(structure, given)
    check_along_members(structure, given)
    return structure, Numbers(given)


def linear_solution(
    structure: Structure,
    number: Numbers,
    tolerance: float = 1e-7,
    asked: Structure | None = None,
    axial: AxialForces | None = None,
) -> NumericSolution:
    """`axial` forces work on the deflections. `asked` is the structure with its idle parts."""
    mesh, coarser = Mesh(structure, number, tolerance, DEPTH, axial), None
    if axial is None:
        refuse_mechanism(mesh)
    state = linear_state(mesh)
    if not all(spans[0][0].rod.is_resolved for spans in mesh.spans.values()):
        rough = Mesh(structure, number, tolerance, DEPTH - 1, axial)
        coarser = NumericSolution(rough, *linear_state(rough), tolerance)
    return NumericSolution(mesh, *state, tolerance, coarser, asked)
