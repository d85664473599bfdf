"""Solves a structure exactly, by whichever route its parts call for."""

from energymethods.analysis.one_way import OneWaySolution
from energymethods.analysis.solution import Solution
from energymethods.model.arguments import reader
from energymethods.model.cases import CombinationLike, combined
from energymethods.model.eigenproblems import for_second_order
from energymethods.model.structure import Structure
from energymethods.model.validation import checked_copy, nonlinear_parts, one_way_parts


def solve(
    structure: Structure, *, combination: CombinationLike | None = None, second_order: bool = False
) -> Solution:
    """Solve a structure exactly, and return a `Solution` to put questions to.

    Parameters
    ----------
    structure
        Later changes to it do not reach the solution.
    combination
        The factor on each load case, or the name of a combination. A case that it omits has 0.
    second_order
        Let the axial forces of the linear solution work on the deflections of a plane structure.
        Loads past buckling are refused; with symbols, the solution has its `.range`.

    Raises
    ------
    MechanismError
        If the structure can move without straining. The message says what moves.
    AssumptionError
        If its geometry depends on an order of the symbols that is open.
    NoClosedFormError
        If an integral along a member has no closed form.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.simple_beam("L", EI="EI")
    >>> beam.add_line_load("AB", qy="-q")
    >>> em.solve(beam)["uy(AB, L/2)"]
    -5*L**4*q/(384*EI)
    """
    structure = combined(structure, combination)
    if reader("solve").flag("second_order", second_order):
        from energymethods.analysis.second_order import SecondOrderSolution

        return SecondOrderSolution(for_second_order(structure))
    structure = checked_copy(structure)
    if one_way_parts(structure):
        return OneWaySolution(structure)
    if nonlinear_parts(structure):
        from energymethods.analysis.nonlinear import NonlinearSolution  # it loads every method

        return NonlinearSolution(structure)
    return Solution(structure)
