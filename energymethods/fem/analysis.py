"""Solves a structure by finite elements."""

from typing import Unpack

import numpy as np

from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values
from energymethods.errors import MechanismError, ModelError, excerpt
from energymethods.fem.eigen.axial_forces import AxialForceCurves
from energymethods.fem.eigen.eigenvalues import is_held_by_tension, refuse_past_buckling
from energymethods.fem.linear.contact import acting
from energymethods.fem.linear.mechanisms import refuse_mechanism
from energymethods.fem.linear.mesh import Mesh
from energymethods.fem.linear.solution import NumericSolution
from energymethods.fem.linear.solve import DEPTH, in_numbers, linear_solution
from energymethods.fem.nonlinear.load_steps import Iteration, follow
from energymethods.keywords import checks_keywords
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.eigenproblems import for_second_order
from energymethods.model.validation.whole_model import (
    kinematics_for,
    nonlinear_parts,
    one_way_parts,
    refuse_free,
    refuse_one_way_parts,
)
from energymethods.model.variants.guides import unguided
from energymethods.model.variants.load_cases import CombinationLike, combined
from energymethods.model.variants.taut_strings import held_sideways


@checks_keywords
def solve(
    structure: Structure,
    values: Values | None = None,
    large_displacements: bool | str = False,
    *,
    tolerance: float = 1e-7,
    combination: CombinationLike | None = None,
    second_order: bool = False,
    **iteration: Unpack[Iteration],
) -> NumericSolution:
    """Solve by finite elements, in floating point.

    Parameters
    ----------
    structure, values
        A structure, and a number for each of its symbols.
    large_displacements
        True, or "moderate", for a truss.
    tolerance
        Members that are tapered, curved, on a foundation or unevenly loaded are refined to this.
    combination
        The factor on each load case, or the name of a combination. A case that it omits has 0.
    second_order
        Let the axial forces of the linear solution work on the deflections of a plane structure.
    **iteration
        For a nonlinear analysis: `method` ("newton", "picard" or "broyden"), `steps`,
        `max_iterations`, and `control=(question, value)` to prescribe a displacement and find the
        load factor.

    Raises
    ------
    MechanismError
        If the structure can move without straining.
    ConvergenceError
        If a refinement or an iteration does not settle.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever(3, EI="EI")
    >>> beam.add_load("B", Fy=-2)
    >>> round(em.fem.solve(beam, {"EI": 6})["uy(B)"], 9)
    -3.0
    """
    checked, number = in_numbers(combined(structure, combination), values)
    if (
        isinstance(tolerance, bool)
        or not isinstance(tolerance, int | float)
        or not 1e-12 <= tolerance <= 0.1
    ):
        raise ModelError(
            f"tolerance is {excerpt(tolerance)}, which is out of range.",
            advice="Give a number from 1e-12 to 0.1, such as `tolerance=1e-7`.",
        )
    with np.errstate(all="ignore"):
        if reader("solve").flag("second_order", second_order):
            if large_displacements or iteration:
                raise ModelError(
                    "A second-order analysis is linear in the displacements, so it cannot "
                    "be combined with large displacements or with load steps.",
                    advice="Give `second_order=True` alone.",
                )
            return _to_second_order(for_second_order(checked), number, tolerance)
        if large_displacements:
            kinematics_for(checked, large_displacements)
            checked = unguided(checked)
        if iteration:
            refuse_one_way_parts(checked, "an iteration over load steps")
        asked = checked
        if one_way_parts(checked):
            checked = acting(Mesh(checked, number, tolerance, DEPTH))
        if large_displacements or iteration or nonlinear_parts(checked):
            refuse_free(checked, "a nonlinear analysis by finite elements")
            return follow(
                Mesh(checked, number, tolerance, DEPTH), large_displacements, tolerance, iteration
            )
        return linear_solution(checked, number, tolerance, asked)


def _to_second_order(
    structure: CheckedStructure, number: Numbers, tolerance: float
) -> NumericSolution:
    try:
        axial = AxialForceCurves(linear_solution(structure, number, tolerance))
        refuse_past_buckling(axial)
    except MechanismError as mechanism:
        if (held := held_sideways(structure)) is None:
            raise
        try:
            axial = AxialForceCurves(linear_solution(held, number, tolerance))
            refuse_mechanism(Mesh(structure, number, tolerance, DEPTH, axial.where_taut))
        except MechanismError:
            raise mechanism from None
        if not is_held_by_tension(structure, axial):
            raise mechanism from None
    return linear_solution(structure, number, tolerance, axial=axial.along)
