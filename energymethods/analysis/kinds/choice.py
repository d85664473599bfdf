"""The one place that decides which kind of analysis a structure needs."""

from energymethods.analysis.kinds.base import Analysis
from energymethods.analysis.kinds.linear import LinearAnalysis
from energymethods.analysis.kinds.one_way import OneWayAnalysis
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.eigenproblems import for_second_order
from energymethods.model.validation.whole_model import checked_copy, nonlinear_parts, one_way_parts


def analysis_for(structure: Structure, second_order: bool = False) -> Analysis:
    """Check a structure, and return the analysis of a snapshot of it."""
    # The rarer kinds load much of the package, so they are imported only when they are needed.
    if second_order:
        from energymethods.analysis.kinds.second_order import SecondOrderAnalysis

        return SecondOrderAnalysis(for_second_order(structure))
    structure = checked_copy(structure)
    if one_way_parts(structure):
        return OneWayAnalysis(structure)
    if nonlinear_parts(structure):
        from energymethods.analysis.kinds.nonlinear import NonlinearAnalysis

        return NonlinearAnalysis(structure)
    return LinearAnalysis(structure)
