"""Draws sample values for symbols, repeatably, such that some inequalities hold.

The values serve to draw figures and to test equalities. They start at random between 0.7 and 1.9.
While an inequality fails, one of its symbols is scaled at random, and the change is kept if the
inequalities are missed by less than before. This simple search needs no solver, and takes any kind
of inequality.
"""

import math
import random
from collections.abc import Iterable, Mapping, Sequence

import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.errors import AssumptionError, excerpt, listing


def draw_values(
    names: Iterable[str],
    conditions: Sequence[sympy.Rel],
    given: Mapping[str, sympy.Expr] | None = None,
    seed: int = 0,
) -> dict[str, sympy.Expr]:
    """Return the given numbers, and a short decimal of moderate size for each other name.

    A symbol is positive unless a condition needs it negative.
    """
    draws = random.Random(seed)
    values = dict(given or {})
    free = sorted({*names, *names_in(*conditions)} - set(values))
    values |= {name: sympy.Rational(draws.randint(700, 1900), 1000) for name in free}
    if not conditions:
        return values
    at = Evaluator(values)
    moved = Evaluator(values | {name: values[name] * (n + 2) for n, name in enumerate(free)})
    uses = [
        [] if _is_in_proportion(c, at, moved) else sorted(names_in(c) & set(free))
        for c in conditions
    ]

    def shortfall(index: int, margin: float) -> float:
        low = float(at(conditions[index].lts))
        high = float(at(conditions[index].gts))
        gap = (low - high) / (abs(low) + abs(high) or 1) + (margin if uses[index] else 0)
        return max(gap, 0) if gap == gap else 2

    # Positions that nearly coincide make poor pictures and weak checks, so room is sought first.
    is_crowded = len({name for each in uses for name in each}) > 8
    for margin in (0.03, 1e-4) if is_crowded else (0.15, 0.03, 1e-4):
        faults = [shortfall(index, margin) for index in range(len(conditions))]
        for attempt in range(300 + 150 * len(free)):
            failing = [index for index, fault in enumerate(faults) if fault and uses[index]]
            if not failing:
                break
            name = draws.choice(uses[draws.choice(failing)])
            turn = (
                -1
                if attempt > 40 and draws.random() < 0.1 and _may_be_negative(name, conditions)
                else 1
            )
            old = values[name]
            step = 2 ** draws.gauss(0, draws.choice((0.3, 1, 1, 4)))
            values[name] = sympy.Rational(f"{turn * float(old) * step:.4g}")
            at.point[name] = at(values[name])
            trial = [shortfall(i, margin) if name in uses[i] else f for i, f in enumerate(faults)]
            # A move that gains nothing may lead somewhere, but must not drift to absurd sizes.
            allowance = 1e-3 if 0.1 < abs(values[name]) < 10 else -1e-13
            if sum(trial) <= sum(faults) + allowance and 1e-12 < abs(values[name]) < 1e12:
                faults = trial
            else:
                values[name] = old
                at.point[name] = at(old)
        if not any(fault and use for fault, use in zip(faults, uses, strict=True)):
            break
    broken = [condition for condition in conditions if not at(condition)]
    if broken:
        raise AssumptionError(
            f"No values were found for which {listing(map(excerpt, broken))} holds "
            "together with the other assumptions.",
            advice="Correct the assumptions, or give `values=` that satisfy them.",
        )
    return values


def _is_in_proportion(condition: sympy.Rel, at: Evaluator, moved: Evaluator) -> bool:
    """Tell whether both sides scale alike, as in 9 L/10 < L, so that no value widens the gap."""
    low, high, other_low, other_high = (
        float(e(side)) for e in (at, moved) for side in (condition.lts, condition.gts)
    )
    return 0 < low < high and math.isclose(low * other_high, high * other_low, rel_tol=1e-13)


def _may_be_negative(name: str, conditions: Sequence[sympy.Rel]) -> bool:
    return any(names_in(c.lts) == {name} and c.gts.is_nonpositive for c in conditions)
