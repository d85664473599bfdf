"""A table of how a Ritz approximation converges as it gets more terms."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values, whole_number
from energymethods.algebra.units.systems import Units
from energymethods.analysis.functionals.approximations import Approximation
from energymethods.analysis.functionals.fields import ExactFields
from energymethods.analysis.functionals.formulations import Formulation, Key
from energymethods.analysis.functionals.functional import Functional, formulation_of
from energymethods.analysis.solve import solve
from energymethods.errors import (
    InfiniteAnswer,
    ModelError,
    NoClosedFormError,
    TooFewFunctions,
    excerpt,
)
from energymethods.keywords import checks_keywords
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.samples import sample_values
from energymethods.report.writers.text import columns, stated
from energymethods.results import Shown
from energymethods.variational.trial.bases import MOST_TERMS, Request
from energymethods.variational.trial.samples import sample_numbers


class Approximate(NamedTuple):
    terms: int
    value: sympy.Expr
    energy: sympy.Expr


@dataclass(frozen=True, repr=False)
class Convergence(Shown):
    """A table of closed forms, which `em.plot` draws. `exact` is None where there is none.

    The printed numbers are for `values`: those given, and sample ones for the other symbols.
    """

    question: Key
    rows: tuple[Approximate, ...]
    exact: sympy.Expr | None
    values: dict[str, sympy.Expr]
    units: Units | None = None  # of the structure

    def __repr__(self) -> str:
        number = Numbers(self.values)
        exact = 0.0 if self.exact is None else number(self.exact)
        cells = [("terms", str(self.question), "value", "error", "energy")]
        for count, value, energy in self.rows:
            error = f"{number(value) / exact - 1:+.3%}" if exact else ""
            decimals = f"{number(value):.6g}", error, f"{number(energy):.6g}"
            cells.append((str(count), excerpt(value, 50), *decimals))
        if self.exact is not None:
            cells.append(("exact", excerpt(self.exact, 50), f"{exact:.6g}", "", ""))
        table = columns(cells)
        return f"{table}\nNumbers are for {stated(self.values)}." if self.values else table


@checks_keywords
def convergence(
    structure_or_functional: Structure | Functional,
    question: Key,
    basis: str = "polynomial",
    terms: int | Iterable[int] = 5,
    values: Values | None = None,
) -> Convergence:
    """Tabulate one answer and the energy, as a Ritz approximation gets more terms.

    Parameters
    ----------
    structure_or_functional, basis
        As for `ritz`.
    question
        A value at one place.
    terms
        The counts of terms; or the highest, and then the table starts at the first count that
        the supports and joints leave anything of.
    values
        Numbers for the printed table. Other symbols get sample values.

    Raises
    ------
    ModelError
        If the answer varies along a member.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_line_load("AB", qy="-q")
    >>> [row.value for row in em.convergence(beam, "uy(B)", terms=2).rows]
    [-L**4*q/(12*EI), -L**4*q/(8*EI)]
    """
    formulation = formulation_of(structure_or_functional)
    is_listed = isinstance(terms, Iterable)
    if isinstance(terms, Iterable):
        counts = list(terms)
    else:
        counts = list(range(1, whole_number(terms, "terms", most=MOST_TERMS) + 1))
    if not counts:
        raise ModelError(
            "The list of terms is empty.",
            advice="Give a number, as in `terms=5`, or a list of numbers.",
        )
    rows: list[Approximate] = []
    for count in counts:
        try:
            found = Approximation(formulation, basis, Request(count))
        except TooFewFunctions:
            if rows or is_listed or count == counts[-1]:
                raise
            continue  # the joints or the supports leave nothing of so few
        rows.append(Approximate(count, found[question], found.energy))
    asked = formulation.question(question)
    if asked is not None and formulation.structure is not None:
        drawn = sample_values(formulation.structure, values, asked.positions)
    else:
        drawn = sample_numbers(formulation.problem, values)
    if loose := names_in(*(row.value for row in rows)) - drawn.keys():
        raise ModelError(
            f"{excerpt(question)} depends on {min(loose)}, but a convergence table needs a "
            "single value.",
            advice="Ask for the value at one place.",
        )
    units = register_of(formulation.structure).units if formulation.structure else None
    return Convergence(question, tuple(rows), _exact(formulation, question), drawn, units)


def _exact(formulation: Formulation, question: Key) -> sympy.Expr | None:
    try:
        if formulation.structure is not None and formulation.question(question):
            return solve(formulation.structure)[question]
        return ExactFields(formulation, False)[question]
    except (NoClosedFormError, InfiniteAnswer):
        return None
