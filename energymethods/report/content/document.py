"""A derivation as data: all that a writer or the verifier is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import sympy

from energymethods.keywords import methods_check_keywords
from energymethods.report.content.figures import Figure
from energymethods.report.content.steps import Prose, Step


@methods_check_keywords
@dataclass(frozen=True, repr=False)
class Document:
    title: str
    aim: Prose
    steps: tuple[Step, ...]
    result: sympy.Expr | tuple[sympy.Basic, ...]
    assumptions: tuple[Prose, ...] = ()
    conditions: tuple[sympy.Rel, ...] = ()  # what the symbols must satisfy
    ranks: Mapping[str, int] = field(default_factory=dict)  # lower comes first in a product
    sketch: Callable[[], Figure] | None = field(default=None, compare=False)
    # Functions to put for those that are arbitrary, where polynomials would not serve to verify.
    samples: Callable[[], Mapping[sympy.Expr, sympy.Expr]] = field(default=dict, compare=False)
    in_decimals: bool = False  # whether numbers are shown as decimals
    digits: int = 4  # the significant figures of a decimal
    length_unit: str = ""  # of the limits of a coordinate
