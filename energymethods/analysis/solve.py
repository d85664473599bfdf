"""Solves a structure exactly."""

from energymethods.analysis.solution import Solution
from energymethods.keywords import checks_keywords
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.load_cases import CombinationLike, combined


@checks_keywords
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
    return Solution(combined(structure, combination), second_order=second_order)
