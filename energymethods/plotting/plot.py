"""Plots of structures and of results. Matplotlib is loaded when the first is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from energymethods.algebra.parsing.values import Values
from energymethods.errors import needing
from energymethods.keywords import checks_keywords

if TYPE_CHECKING:
    from energymethods.plotting.charts import Picture


@checks_keywords
def plot(
    subject: object, values: Values | None = None, show: str | Sequence[str] | None = None
) -> Picture:
    """Draw a structure or a result, and return the Matplotlib figure.

    A solution is drawn with its deflected shape and its internal forces.

    Parameters
    ----------
    subject
        A structure, a solution, an influence line, an envelope, a moving load, an approximation,
        eigenvalues, a convergence table, a load path or bounds; or a list of results to compare.
    values
        Symbols with no value get sample ones, which the caption states, and peaks are then
        labelled by their closed forms where those are short.
    show
        Some of "structure", "deflection", forces such as "M" and displacements such as "ux".

    Raises
    ------
    ModelError
        If the subject cannot be drawn, or the values do not fit it.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_load("B", Fy="-P")
    >>> len(em.plot(em.solve(beam), show=["deflection", "M"]).axes)
    2
    """
    with needing("a plot", "Matplotlib", "SciPy"):
        from energymethods.plotting.pictures import picture

    return picture(subject, values, show)
