"""Piecewise smooth functions on a grid, and how the terms of a problem are evaluated on them.

The knots along each variable cut the domain into cells, and a function has one expression in each
cell. A "box" is a part of an integral's range that lies within one cell of every field in the
integrand.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise, product
from typing import NamedTuple, TypeAlias, TypeVar

import sympy

from energymethods.algebra.calculus.asymptotics import limit_at
from energymethods.algebra.calculus.integration import integrate
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.errors import InfiniteAnswer, excerpt
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Limit, Problem

Cell: TypeAlias = tuple[int, ...]
Function: TypeAlias = dict[Cell, Exact]
"""One expression for each cell on which it is not zero."""
Grid: TypeAlias = tuple[tuple[Exact, ...], ...]
"""The knots along each variable, both ends included."""
Box: TypeAlias = dict[sympy.Symbol, tuple[Exact, Exact]]


class Space(NamedTuple):
    """A set of trial functions. A field is `lift` plus any combination of `functions`, where `lift`
    is the fixed part that takes the prescribed values.
    """

    grid: Grid
    lift: Function
    functions: Sequence[Function] = ()
    near_misses: frozenset[tuple[Jet, int]] = frozenset()  # values that conditions take as zero
    is_listed: bool = False  # by the user, and not taken from a complete family


Spaces: TypeAlias = Mapping[sympy.Expr, Space]


def cells_of(grid: Grid) -> Iterator[Cell]:
    return product(*(range(len(knots) - 1) for knots in grid))


_Cell = TypeVar("_Cell")


def combination(terms: Sequence[tuple[Exact, dict[_Cell, Exact]]]) -> dict[_Cell, Exact]:
    whole: dict[_Cell, Exact] = {}
    for factor, function in terms:
        add_to(whole, function, factor)
    return whole


def boxes(
    problem: Problem, grids: Sequence[tuple[Jet, Grid]], limits: Sequence[Limit]
) -> Iterator[Box]:
    """Cut a range, and that of any variable still free, at the knots of some jets' fields."""
    order = problem.field.order
    ranges = {variable: (problem.field(low), problem.field(high)) for variable, low, high in limits}
    cuts: dict[sympy.Symbol, list[Exact]] = {variable: [] for variable in ranges}
    for jet, grid in grids:
        for variable, knots in zip(jet.field.args, grid, strict=True):
            if variable in jet.free:
                low, high = ranges.setdefault(variable, (knots[0], knots[-1]))
                inside = [
                    k
                    for k in knots[1:-1]
                    if order.compare(low, k) < 0 and order.compare(k, high) < 0
                ]
                cuts.setdefault(variable, []).extend(inside)
    stretches = [
        list(pairwise([low, *order.sorted(cuts[v]), high])) for v, (low, high) in ranges.items()
    ]
    return (dict(zip(ranges, box, strict=True)) for box in product(*stretches))


def cell_for(problem: Problem, jet: Jet, grid: Grid, box: Box) -> Cell:
    """Return the cell that a jet is taken in: at a knot the one before, unless it has a side."""
    compare = problem.field.order.compare
    cell = []
    for variable, at, knots in zip(jet.field.args, jet.at, grid, strict=True):
        place, is_after = (
            (box[variable][0], True) if at is None else (problem.field(at), jet.side > 0)
        )
        cell.append(
            next(
                (i for i, knot in enumerate(knots[1:-1]) if compare(place, knot) < 1 - is_after),
                len(knots) - 2,
            )
        )
    return tuple(cell)


def taken(problem: Problem, jet: Jet, value: Exact | None) -> Exact:
    """Return the derivative, at the place, that a jet stands for."""
    field = problem.field
    if value is None:
        return field.zero
    for variable, order in zip(jet.field.args, jet.orders, strict=True):
        value = derivative(value, field(variable), order)
    for axis, (variable, at) in enumerate(zip(jet.field.args, jet.at, strict=True)):
        if at is not None:
            place = field(at)
            try:
                value = substitute(value, field(variable), place)
            except ZeroDivisionError:
                is_last = (place - problem.domains[jet.field][axis][1]).is_zero()
                value = _limit(jet, value, field(variable), place, -1 if is_last else 1)
    return value


def _limit(jet: Jet, value: Exact, variable: Exact, place: Exact, side: int) -> Exact:
    try:
        return limit_at(value, variable, place, side)
    except ZeroDivisionError:
        raise InfiniteAnswer(
            f"{jet.written()} is infinite, because the field holds the term {excerpt(value)}.",
            advice="Ask at another place, or leave out the trial function that gives this term.",
        ) from None


def integrated(problem: Problem, value: Exact, box: Box, limits: Sequence[Limit]) -> Exact:
    for variable, _, _ in limits:
        value = integrate(value, problem.field(variable), *box[variable])
    return reduced(value)


def by_shapes(values: Mapping[int, Exact]) -> list[Row]:
    """Return the equations that make a combination of functions identically zero. There is one
    equation for each independent shape, such as x**2 or sin(x).
    """
    present = {
        column: tidy for column, value in values.items() if value and (tidy := reduced(value))
    }
    if not present:
        return []
    field = next(iter(present.values())).field
    common = field.one
    for value in present.values():
        common *= (value * common).denominator()
    rows: dict[tuple[tuple[int, int], ...], Row] = {}
    for column, value in present.items():
        whole = reduced(value * common)
        varying = [i for i in whole.generators() if field.generators[i].symbols & field.variables]
        parts: dict[tuple[tuple[int, int], ...], Exact] = {(): whole}
        for index in varying:
            parts = {
                key + (((index, n),) if n else ()): c
                for key, part in parts.items()
                for n, c in enumerate(part.coefficients(index))
                if c
            }
        for key, part in parts.items():
            rows.setdefault(key, {})[column] = part
    return list(rows.values())


def written(problem: Problem, pieces: Sequence[tuple[Box, sympy.Expr]]) -> sympy.Expr:
    """Join the expressions on some boxes, which come in rising order."""
    if len({value for _, value in pieces}) == 1:
        return pieces[0][1]
    if len(pieces[0][0]) == 1:  # on a line, equal neighbours are one piece
        pieces = [list(run)[-1] for _, run in groupby(pieces, lambda piece: piece[1])]
    write = problem.field.express
    last = pieces[-1][0]
    cases = [
        (
            value,
            sympy.And(
                *(
                    sympy.Le(v, write(high), evaluate=False)
                    for v, (_, high) in box.items()
                    if high - last[v][1]
                )
            ),
        )
        for box, value in pieces
    ]
    return sympy.Piecewise(*cases)


def function_of(problem: Problem, field: sympy.Expr, grid: Grid, function: Function) -> sympy.Expr:
    """Return a function of a space as one expression, which is piecewise if it must be."""
    jet = Jet.of(field)
    pieces = []
    for box in boxes(problem, [(jet, grid)], ()):
        value = function.get(cell_for(problem, jet, grid, box), problem.field.zero)
        pieces.append((box, problem.field.express(value)))
    return written(problem, pieces)
