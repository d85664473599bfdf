"""The outcome of a cross-check."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy

from energymethods.errors import listing
from energymethods.report.notation.lettering import printable
from energymethods.report.writers.text import columns
from energymethods.results import Shown

TOLERANCE = 1e-6


class Comparison(NamedTuple):
    """`error` is relative to the largest quantity of the same kind in the structure."""

    question: str
    exact: float
    numeric: float
    error: float


@dataclass(frozen=True, repr=False)
class CrossCheck(Shown):
    """The outcome of `cross_check`. `print()` shows every comparison, and everything that was
    skipped.

    `reasons` says why each entry of `skipped` could not be compared. `unchecked` lists the skipped
    entries for which you gave an answer of your own. `in_numbers` is true if the closed forms were
    too long to check, so that the exact solution for the numeric values was checked instead.
    """

    values: Mapping[str, sympy.Expr]
    rows: tuple[Comparison, ...]
    skipped: tuple[str, ...] = ()
    reasons: Mapping[str, str] = field(default_factory=dict)
    unchecked: tuple[str, ...] = ()
    in_numbers: bool = False

    @property
    def max_error(self) -> float:
        """The largest error; infinite if nothing was compared."""
        return max((row.error for row in self.rows), default=math.inf)

    @property
    def passed(self) -> bool:
        """Whether every comparison agrees. It is false if nothing was compared, or if an answer
        that you gave was skipped.
        """
        return self.max_error <= TOLERANCE and not self.unchecked

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        if not self.rows:
            return f"NOTHING was compared: {len(self.skipped)} skipped"
        verdict = "agree" if self.max_error <= TOLERANCE else "DISAGREE"
        exact = (
            "exact numbers (the closed forms are too long)" if self.in_numbers else "closed forms"
        )
        summary = (
            f"{exact} and finite elements {verdict}: {len(self.rows)} values, largest error "
            f"{self.max_error:.1e} (tolerance {TOLERANCE:g})"
        )
        if self.skipped:
            summary += f"; {len(self.skipped)} skipped"
        if self.unchecked:
            summary += f"; your answer for {listing(self.unchecked)} is UNCHECKED"
        return summary

    def __str__(self) -> str:
        cells = [("quantity", "closed form", "finite elements", "error")]
        for question, exact, numeric, error in self.rows:
            mark = " FAILS" if error > TOLERANCE else ""
            cells.append(
                (printable(question), f"{exact:.9g}", f"{numeric:.9g}", f"{error:.1e}{mark}")
            )
        values = ", ".join(
            f"{name} = {float(value):.6g}" for name, value in sorted(self.values.items())
        )
        skipped = [printable(f"skipped {label}: {why}") for label, why in self.reasons.items()]
        return "\n".join(filter(None, [values, columns(cells), *skipped, repr(self)]))
