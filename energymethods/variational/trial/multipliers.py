"""Finds the Lagrange multipliers of the essential conditions, once the fields are known.

The multipliers are the reactions. A variation that violates the conditions changes the functional
by the work of the multipliers, which gives one equation for them. The trial functions are used as
such variations first, so that the multipliers agree with those of the Ritz equations. Powers of the
variables supply any further equations.
"""

from collections.abc import Iterator, Sequence

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.linear import Elimination, Row, Span, transposed
from energymethods.errors import ModelError, excerpt
from energymethods.variational.problem.problem import Problem
from energymethods.variational.trial.assembly import (
    CONSTANT,
    Part,
    assemble,
    condition_rows,
    without_constant,
)
from energymethods.variational.trial.spaces import Function, Space, Spaces, cells_of


def multipliers_of(problem: Problem, spaces: Spaces, parts: Sequence[Part]) -> list[Exact]:
    field = problem.field
    count = len(problem.conditions)
    for held in problem.conditions:
        if any(jet.free for jet in problem.jets.of(held.left).values()):
            raise ModelError(
                f"The condition on {excerpt(held.given)} holds along a whole edge or face, "
                "but multipliers are found only for conditions at points.",
                advice="Do not ask for the multipliers.",
            )
    chosen: dict[sympy.Expr, list[tuple[Function, Row]]] = {each: [] for each in spaces}
    span = Span()
    for each, offered in _variations(problem, spaces):
        if len(span) == count:
            break
        moves = _moves(problem, spaces, each, offered)
        pairs = zip(offered.functions, moves, strict=True)
        chosen[each] += [(function, move) for function, move in pairs if span.extend(move)]
    tests = {f: Space(spaces[f].grid, {}, [pair[0] for pair in chosen[f]]) for f in spaces}
    found = {f: space._replace(functions=()) for f, space in spaces.items()}
    changes = [row.get(CONSTANT, field.zero) for row in assemble(problem, parts, tests, found)]
    rows = [move for own in chosen.values() for _, move in own]
    solved = Elimination(field, rows, count).solve(dict(enumerate(changes)))
    return [solved[number] for number in range(count)]


def _variations(problem: Problem, spaces: Spaces) -> Iterator[tuple[sympy.Expr, Space]]:
    yield from ((each, space._replace(lift={})) for each, space in spaces.items())
    for degree in range(2 * len(problem.conditions) + 6):
        for each, space in spaces.items():
            power = problem.field(sympy.Mul(*each.args)) ** degree
            yield each, Space(space.grid, {}, [dict.fromkeys(cells_of(space.grid), power)])


def _moves(problem: Problem, spaces: Spaces, field: sympy.Expr, offered: Space) -> list[Row]:
    """Return, for each function offered to one field, how far it moves each condition."""
    alone = {f: Space(space.grid, {}, ()) for f, space in spaces.items()} | {field: offered}
    held = [without_constant(rows[0]) if rows else {} for rows in condition_rows(problem, alone)]
    return transposed(held, len(offered.functions))
