"""Finds how far a nonlinear law holds: from zero, for as long as it is finite and does not fall.

The law is scanned over many decades, for several sample values of its constants. The scan only
brackets the end. The exact place is then chosen among the zeros of the slope, the poles and the
corners of the formula.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import sympy

from energymethods.algebra.attempts import attempted
from energymethods.algebra.names import names_in, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.solvers.nonlinear import zeros_of
from energymethods.errors import AssumptionError, ModelError, NoClosedFormError, excerpt
from energymethods.model.parts.laws import Law
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.samples import sample_values

_SCAN = [10 ** (step / 12) for step in range(-144, 181)]


class LawRange(NamedTuple):
    """The sizes that the strain and the force stay below. Either may be infinite."""

    strain: sympy.Expr
    force: sympy.Expr


def law_range(law: Law, structure: Structure) -> LawRange:
    """Find where a law ends, and write that place in its constants.

    It is sought for constants of very different sizes, and must have one form for them all.
    """
    names = sorted(names_in(law.formula) - {law.variable})
    twins = {name: sympy.Symbol(name, positive=True) for name in (*names, law.variable)}
    formula = substituted(law.formula, twins)
    variable = twins[law.variable]
    found = {
        _ends(formula, variable, tuple((name, values[name]) for name in names))
        for values in _constants(structure, names)
    }
    ranges = [ends for ends in found if ends is not None]
    if not ranges:
        way_out = ", or assume what its constants need for that" if names else ""
        raise ModelError(
            f"The law {excerpt(law.formula)} must start from zero and rise.",
            advice=f"Correct the law{way_out}.",
        )
    if len({reach for reach, _ in ranges}) > 1:
        raise AssumptionError(
            f"Where the law {excerpt(law.formula)} stops rising depends on its constants.",
            advice="Add an assumption that puts the constants in order, or give them numbers.",
        )
    reach, top = (substituted(end, structure.symbols) for end in min(ranges, key=_is_unbounded))
    return LawRange(top, reach) if law.force is None else LawRange(reach, top)


def _is_unbounded(ends: tuple[sympy.Expr, sympy.Expr]) -> bool:
    return ends[1] is sympy.oo


def _constants(structure: Structure, names: list[str]) -> Iterator[dict[str, sympy.Expr]]:
    """Yield values that meet the assumptions, with each constant in turn small and large."""
    for seed in range(4 if names else 1):
        values = sample_values(structure, seed=seed)
        yield values
        for name, factor in product(names if not seed else (), (8, sympy.Rational(1, 8))):
            scaled = values | {name: values[name] * factor}
            if all(map(Evaluator(scaled), structure.assumptions)):
                yield scaled


@lru_cache(maxsize=64)
def _ends(
    formula: sympy.Expr, variable: sympy.Symbol, values: tuple[tuple[str, sympy.Expr], ...]
) -> tuple[sympy.Expr, sympy.Expr] | None:
    """Return the last value of the variable and of the formula, or None if it never rises."""
    at = Evaluator(dict(values))
    heights = [at.at(formula, variable.name, place) for place in _SCAN]
    nearly_zero = at.at(formula, variable.name, 1e-300)
    if not (0 < heights[0] < heights[12] and abs(nearly_zero) < heights[0] / 2):
        return None
    falls = (n for n, (low, high) in enumerate(pairwise(heights)) if not high >= low * (1 - 1e-12))
    if (last := next(falls, None)) is None:
        is_level = heights[-1] < heights[-25] * 1.001
        return sympy.oo, _limit(formula, variable, sympy.oo) if is_level else sympy.oo
    low = _SCAN[max(last - 1, 0)]
    high = _SCAN[last + 1]
    ends = [end for end in _turning_points(formula, variable) if low <= at(end) <= high]
    if ends:
        end = min(ends, key=at)
        return end, _limit(formula, variable, end)
    if values:
        raise NoClosedFormError(
            f"The law {excerpt(formula)} stops rising at a place that has no closed form.",
            advice="Write its constants as numbers.",
        )
    for _ in range(60):
        middle = (low + high) / 2
        here, ahead = (at.at(formula, variable.name, middle * s) for s in (1, 1 + 1e-13))
        low, high = (
            (middle, high) if ahead >= here >= at.at(formula, variable.name, low) else (low, middle)
        )
    return sympy.Float(low, 10), sympy.Float(float(at.at(formula, variable.name, low)), 10)


def _turning_points(formula: sympy.Expr, variable: sympy.Symbol) -> Iterator[sympy.Expr]:
    """Yield the places of peaks, poles, corners and the edges of the domain."""
    pieces = [piece for part in formula.atoms(sympy.Piecewise) for piece, _ in part.args]
    gaps = [piece.diff(variable) for piece in pieces or [formula]]
    gaps += [power.base for power in formula.atoms(sympy.Pow) if not power.base.is_Symbol]
    gaps += [part.args[0] for part in formula.atoms(sympy.log, sympy.Abs)]
    gaps += [part.args[0] - 1 for part in formula.atoms(sympy.asin, sympy.atanh)]
    gaps += [part.args[0] - sympy.pi / 2 for part in formula.atoms(sympy.tan)]
    gaps += [relation.lhs - relation.rhs for relation in formula.atoms(sympy.Rel)]
    for gap in gaps:
        if gap.has(variable):
            yield from (z for z in zeros_of(gap, variable) if not z.has(sympy.LambertW, sympy.I))


def _limit(formula: sympy.Expr, variable: sympy.Symbol, end: sympy.Expr) -> sympy.Expr:
    """Where SymPy finds no limit, the size is left unbounded: the equations still bound it."""
    found = attempted(lambda: sympy.limit(formula, variable, end, "-"), sympy.oo)
    is_plain = not found.has(sympy.Limit, sympy.oo, -sympy.oo, sympy.zoo, sympy.nan, sympy.I)
    return sympy.factor(found) if is_plain else sympy.oo
