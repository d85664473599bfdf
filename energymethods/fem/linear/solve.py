"""The linear solution of a structure, with numbers for its symbols."""

from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values
from energymethods.errors import ModelError, listing
from energymethods.fem.linear.mechanisms import refuse_mechanism
from energymethods.fem.linear.mesh import AxialForces, Mesh
from energymethods.fem.linear.solution import NumericSolution
from energymethods.fem.linear.statics import linear_state
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_copy
from energymethods.model.variants.values import check_numbers, given_for, with_numbers

DEPTH = 24  # the most halvings of one member


def in_numbers(structure: Structure, values: Values | None) -> tuple[CheckedStructure, Numbers]:
    checked = checked_copy(structure)
    given, _, register_of(checked).units = given_for(checked, values)
    if missing := sorted(register_of(checked).roles.keys() - given.keys()):
        example = ", ".join(f'"{name}": 1' for name in missing[:8])
        raise ModelError(
            f"Finite elements need a number for every symbol, and {listing(missing)} "
            f"{'has' if len(missing) == 1 else 'have'} none.",
            advice=f"Give numbers, as in `values={{{example}}}`.",
        )
    check_numbers(checked, given)
    if zeros := {name: size for name, size in given.items() if size == 0}:
        checked = with_numbers(checked, zeros)  # a spring or a mass of zero is then absent
    return checked, Numbers(given)


def linear_solution(
    structure: CheckedStructure,
    number: Numbers,
    tolerance: float = 1e-7,
    asked: CheckedStructure | None = None,
    axial: AxialForces | None = None,
) -> NumericSolution:
    """`axial` forces work on the deflections. `asked` is the structure with its idle parts."""
    mesh = Mesh(structure, number, tolerance, DEPTH, axial)
    coarser = None
    if axial is None:
        refuse_mechanism(mesh)
    state = linear_state(mesh)
    if not all(spans[0][0].rod.is_resolved for spans in mesh.spans.values()):
        rough = Mesh(structure, number, tolerance, DEPTH - 1, axial)
        coarser = NumericSolution(rough, *linear_state(rough), tolerance)
    return NumericSolution(mesh, *state, tolerance, coarser, asked)
