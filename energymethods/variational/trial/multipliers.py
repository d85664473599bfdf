"""Lagrange's multipliers of the essential conditions, once the fields are known.

A variation that moves the conditions changes the functional by the multipliers' work. The trial
functions serve as such variations as far as they go, which makes the multipliers those of the
Ritz system. Powers of the variables make up the rest.
"""

from collections.abc import Iterator, Sequence

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.solvers.linear import Elimination, Row, Span, transposed
from energymethods.errors import ModelError, excerpt
from energymethods.variational.problem.problem import Problem
from energymethods.variational.trial.assembly import (
    LIFT,
    Part,
    assemble,
    condition_rows,
    without_lift,
)
from energymethods.variational.trial.spaces import Function, Space, Spaces, cells_of


def multipliers_of(problem: Problem, spaces: Spaces, parts: Sequence[Part]) -> list[Exact]:
    field = problem.field
    count = len(problem.conditions)
    for held in problem.conditions:
        if any(jet.free for jet in problem.jets.of(held.left).values()):
            raise ModelError(
                f"the condition on {excerpt(held.given)} holds on a whole face, and multipliers "
                "are for points. Leave them out."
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
    changes = [row.get(LIFT, field.zero) for row in assemble(problem, parts, tests, found)]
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
    held = [without_lift(rows[0]) if rows else {} for rows in condition_rows(problem, alone)]
    return transposed(held, len(offered.functions))
