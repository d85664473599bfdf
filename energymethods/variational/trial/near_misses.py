"""Finds conditions that a listed trial function misses only because its constants are rounded.

A book may give a mode shape with a constant such as 0.7341. The shape then misses a support very
slightly. Imposing the support on the coefficients would remove the whole function, so the miss is
treated as zero instead.
"""

from collections.abc import Sequence
from contextlib import suppress

import sympy

from energymethods.algebra.names import name_of, names_in
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.parsing.rounding import ROUNDING
from energymethods.errors import EnergyMethodsError, excerpt, warn
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Problem

_SLIGHT = 1e-2  # of a function's own size


def near_misses(
    problem: Problem, field: sympy.Expr, functions: Sequence[sympy.Expr]
) -> frozenset[tuple[Jet, int]]:
    """Return each prescribed value that a function nearly satisfies, with the number of the
    function.
    """
    held = {
        jet
        for condition in problem.conditions
        for jet in problem.jets.of(condition.left - condition.value).values()
        if jet.field == field
    }
    misses = {}
    for number, function in enumerate(functions):
        if problem.is_on_a_box and any(
            constant.q >= 100 for constant in function.atoms(sympy.Rational)
        ):
            for jet in held:
                with suppress(EnergyMethodsError):
                    misses[jet, number] = _relative_size(problem, jet, function)
    slight = {key: size for key, size in misses.items() if 1e-60 < size < _SLIGHT}
    if slight and (size := max(slight.values())) > 100 * ROUNDING:
        jet, number = max(slight, key=slight.__getitem__)
        warn(
            f"The trial function {excerpt(functions[number])} misses the support at "
            f"{jet.written()} by {size:.0e} of its size. It is treated as satisfying the support.",
            advice="Give its constants more digits.",
        )
    return frozenset(slight)


def _relative_size(problem: Problem, jet: Jet, function: sympy.Expr) -> float:
    """Return a jet of a function over its largest value inside, at the worst of three samples."""
    exact = problem.field
    sizes = []
    slope = function.diff(*zip(jet.field.args, jet.orders, strict=True))
    ranges = [tuple(map(exact.express, ends)) for ends in problem.domains[jet.field]]
    names = names_in(slope, *(end for ends in ranges for end in ends))
    for seed in range(3):
        at = Evaluator(draw_values(names, exact.order.relations(exact.express), seed=seed))

        def size(share: float, places: Sequence[sympy.Expr | None], at: Evaluator = at) -> float:
            point = {
                name_of(variable): at(low) + at(high - low) * share if place is None else at(place)
                for variable, (low, high), place in zip(jet.field.args, ranges, places, strict=True)
            }
            return abs(float(at.ball(slope, point)))

        inside = max(size(share, [None] * len(ranges)) for share in (0.13, 0.29, 0.47, 0.61, 0.83))
        sizes.append(size(0.21 + 0.27 * seed, jet.at) / inside if inside else 1.0)
    return max(sizes) if all(size == size for size in sizes) else 1.0
