"""Builds trial functions, from a named family or from the user's own list.

A family is built along one variable at a time, and made to satisfy the homogeneous essential
conditions along that variable. In two or three variables the trial functions are products of those.
Prescribed values other than zero are met by one more function, the "lift", whose coefficient is
always 1.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from itertools import count, islice, product
from math import prod
from typing import NamedTuple, TypeAlias

import sympy
from flint import fmpq

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.core.trigonometry import cos_and_sin
from energymethods.algebra.names import name_of, substituted
from energymethods.algebra.parsing.values import Value, expression, whole_number
from energymethods.algebra.solvers.linear import Elimination, Row
from energymethods.errors import ModelError, excerpt, suggestion
from energymethods.variational.problem.problem import Problem
from energymethods.variational.trial.near_misses import near_misses
from energymethods.variational.trial.spaces import Function, Grid, Space, cells_of, combination

FAMILIES = ("polynomial", "sine", "linear", "hermite")
MOST_TERMS = 200
_USUAL_TERMS = 3

_Pieces = dict[int, Exact]  # a function of one variable, by stretch


class _Held(NamedTuple):
    """A prescribed value of the derivative of some order at one place."""

    at: Exact
    order: int
    value: Exact


Terms: TypeAlias = int | Sequence[int]
"""The number of trial functions of each field; or one such number for each variable."""

OneBasis: TypeAlias = str | Sequence[Value]
Basis: TypeAlias = OneBasis | Mapping[sympy.Expr | str, OneBasis]
"""The name of a family, a list of functions, or one of those for each field or member."""


class Request(NamedTuple):
    """How many functions of a family are wanted, and whether they must satisfy the conditions."""

    terms: Terms | None
    elements: int | None = None
    admissible: bool = True
    with_rigid_motions: bool = False  # which a list may lack


class FieldAxis:
    """One variable of a field, with the conditions that prescribe the field at places along it."""

    def __init__(self, problem: Problem, field: sympy.Expr, axis: int) -> None:
        self.is_joined = problem.is_joined
        self.field = problem.field
        self.x = problem.field(field.args[axis])
        self.low, self.high = problem.domains[field][axis]
        self.share = (self.x - self.low) / (self.high - self.low)
        self.order = problem.order(field, axis)
        self.knots: tuple[Exact, ...] = (self.low, self.high)
        self.held = []
        for _, left, value, integrals, _ in problem.conditions:
            if integrals:
                continue
            (symbol, jet), *others = problem.jets.of(left - value).items()
            across = len(jet.free) == len(field.args) - 1 and sum(jet.orders) == sum(
                jet.orders[axis : axis + 1]
            )
            if not others and jet.field == field and across and jet.at[axis] is not None:
                rest, factor = self.field(left - value).coefficients(self.field(symbol).index)
                self.held.append(_Held(self.field(jet.at[axis]), jet.orders[axis], -rest / factor))

    def orders_at(self, place: Exact) -> set[int]:
        return {held.order for held in self.held if (held.at - place).is_zero()}

    def stretch(self, place: Exact) -> int:
        return sum(self.field.order.compare(knot, place) < 0 for knot in self.knots[1:-1])

    def system(self, functions: Sequence[_Pieces]) -> Elimination:
        rows = [
            {
                n: substitute(derivative(f[i], self.x, order), self.x, at)
                for n, f in enumerate(functions)
                if i in f
            }
            for at, order, _ in self.held
            for i in [self.stretch(at)]
        ]
        return Elimination(self.field, rows, len(functions), {n: n for n in range(len(functions))})

    def admissible(self, functions: Sequence[_Pieces]) -> list[_Pieces]:
        found = []
        for vector in self.system(functions).null_vectors():
            sign = self.field.order.sign(vector[min(vector)]) or 1
            found.append(combination([(size * sign, functions[n]) for n, size in vector.items()]))
        return found

    def polynomials(self) -> Iterator[_Pieces]:
        return ({0: self.share**n} for n in count())

    def splines(self, knots: tuple[Exact, ...], degree: int) -> list[_Pieces]:
        """Return the polynomials on each stretch that join as smoothly as the energy needs."""
        self.knots = knots
        stretches = range(len(knots) - 1)
        found = [dict.fromkeys(stretches, self.share**n) for n in range(degree + 1)]
        for first, knot in enumerate(knots[1:-1], 1):
            beyond = (self.x - knot) / (self.high - self.low)
            powers = range(self.order, degree + 1)
            found += [dict.fromkeys(stretches[first:], beyond**n) for n in powers]
        return found

    def sines(self) -> Iterator[_Pieces]:
        """Yield sine waves with a zero or a peak at each end. Any straight lines that the waves
        cannot represent come first.
        """
        ends = [self.orders_at(self.low), self.orders_at(self.high)]
        crests = [1 in held or (self.order < 2 and not held) for held in ends]
        loose = [0 not in held and not crest for held, crest in zip(ends, crests, strict=True)]
        if self.order > 2:
            yield from islice(self.polynomials(), 2 * self.order - 2)
        elif any(crests):
            yield from ([{0: self.field.one}] if any(loose) else [])
        else:
            yield from (
                {0: line}
                for line, is_loose in zip((1 - self.share, self.share), loose, strict=True)
                if is_loose
            )
        for n in count(1 - (all(crests) and self.order <= 2)):
            halves = 2 * n - (crests[0] != crests[1])
            yield {0: cos_and_sin(self.field.pi * self.share * fmpq(halves, 2))[not crests[0]]}

    def elements(self, family: str, number: int) -> list[_Pieces]:
        step = (self.high - self.low) / number
        self.knots = tuple(self.low + step * n for n in range(number + 1))
        size = 1 if family == "linear" else 2
        functions: list[_Pieces] = [{} for _ in range(size * (number + 1))]
        for element, start in enumerate(self.knots[:-1]):
            s = (self.x - start) / step
            shapes = [1 - s, s]
            if family == "hermite":
                shapes = [
                    (1 - s) ** 2 * (1 + 2 * s),
                    step * s * (1 - s) ** 2,
                    s * s * (3 - 2 * s),
                    step * s * s * (s - 1),
                ]
            for n, shape in enumerate(shapes):
                functions[size * element + n][element] = shape
        return functions

    def family(
        self, name: str, terms: int, request: Request
    ) -> tuple[list[_Pieces], list[_Pieces]]:
        """Return the functions before they are made admissible, and after."""
        if self.is_joined:  # the joints will take up the rigid motions that a member is left with
            terms += max(0, self.order - len(self.held))
        make: Callable[[int], list[_Pieces]] = {
            "polynomial": lambda n: list(islice(self.polynomials(), n)),
            "sine": lambda n: list(islice(self.sines(), n)),
        }.get(name, lambda n: self.elements(name, n))
        for size in count(
            request.elements or (terms if name in FAMILIES[:2] else max(1, terms // 2 - 1))
        ):
            raw = make(size)
            if request.elements or len(self.system(raw).free_columns) >= terms:
                break
        ends = [self.orders_at(self.low), self.orders_at(self.high)]
        is_plain = sum(map(len, ends)) == len(self.held) and all(
            held == set(range(len(held))) for held in ends
        )
        if name == "polynomial" and is_plain:
            bubble = self.share ** len(ends[0]) * (1 - self.share) ** len(ends[1])
            return raw, [{0: bubble * self.share**n} for n in range(terms)]
        return raw, self.admissible(raw)


def family_space(problem: Problem, field: sympy.Expr, name: str, request: Request) -> Space:
    """Return the products of a family's functions along each variable."""
    family = name.strip().lower().removeprefix("piecewise").strip(" _-")
    if family not in FAMILIES:
        raise ModelError(
            f"There is no basis called {excerpt(name)!r}.", advice=suggestion(name, FAMILIES)
        )
    if any(problem.field.reaches_infinity(end) for ends in problem.domains[field] for end in ends):
        example = (
            "exp(-x)" if not problem.has_sloping_edges else "the product of its edges' equations"
        )
        raise ModelError(
            f"The basis {family!r} works only on an interval, a rectangle or a box, and "
            f"the domain of {field} is none of those.",
            advice=f"List trial functions that satisfy the conditions, such as {example}.",
        )
    if request.elements is not None:
        if family in FAMILIES[:2] or request.terms is not None:
            raise ModelError(
                'elements can be given only with the basis "linear" or "hermite", and not '
                "together with terms.",
                advice='Write, for example, `basis="hermite", elements=4`.',
            )
        whole_number(request.elements, "elements", most=MOST_TERMS)
    elif request.terms is None:
        request = request._replace(terms=_USUAL_TERMS)
    lines = [FieldAxis(problem, field, axis) for axis in range(len(field.args))]
    given = (
        request.terms
        if isinstance(request.terms, tuple | list)
        else [1 if request.elements else request.terms] * len(lines)
    )
    if len(given) != len(lines):
        raise ModelError(
            f"terms lists {len(given)} numbers, which does not match the variables of {field}.",
            advice="Give one number, or one for each variable.",
        )
    sizes = [whole_number(size, "terms", most=MOST_TERMS) for size in given]
    whole_number(prod(sizes), "the product of the terms along all variables", most=MOST_TERMS)
    both = [line.family(family, size, request) for line, size in zip(lines, sizes, strict=True)]
    functions = _products(problem, [pair[request.admissible] for pair in both])
    grid = tuple(line.knots for line in lines)
    lift = Function()
    for axis, (line, (raw, _)) in enumerate(
        zip(lines, both, strict=True) if request.admissible else ()
    ):
        lifters = (
            list(islice(line.polynomials(), len(line.held) + 4)) if family in FAMILIES[:2] else raw
        )
        lift = _lifted(lift, line, axis, lifters, list(cells_of(grid)))
    return Space(grid, lift, functions)


def spline_space(problem: Problem, field: sympy.Expr, grid: Grid, degree: int) -> Space:
    """Return variations of a field that come near any other, on the cells of a grid."""
    lines = [FieldAxis(problem, field, axis) for axis in range(len(field.args))]
    factors = [
        line.admissible(line.splines(knots, degree + len(line.held) // 2))
        for line, knots in zip(lines, grid, strict=True)
    ]
    return Space(grid, {}, _products(problem, factors))


def _products(problem: Problem, factors: list[list[_Pieces]]) -> list[Function]:
    """Return each product of one function along each variable."""
    return [
        {
            cell: prod((f[i] for f, i in zip(each, cell, strict=True)), start=problem.field.one)
            for cell in product(*each)
        }
        for each in product(*factors)
    ]


def _lifted(
    lift: Function, line: FieldAxis, axis: int, lifters: list[_Pieces], cells: list[tuple[int, ...]]
) -> Function:
    """Add to the lift what it needs to take the prescribed values along one variable."""
    if not (lift or any(held.value for held in line.held)):
        return lift
    system = line.system(lifters)
    zero = line.field.zero
    whole = dict(lift)
    for cell in cells:
        lacks: Row = {}
        for row, (at, order, value) in enumerate(line.held):
            there = lift.get((*cell[:axis], line.stretch(at), *cell[axis + 1 :]), zero)
            lacks[row] = value - substitute(derivative(there, line.x, order), line.x, at)
        sizes = system.solve(lacks)
        whole[cell] = sum(
            (sizes[n] * f[cell[axis]] for n, f in enumerate(lifters) if cell[axis] in f),
            lift.get(cell, zero),
        )
    return whole


def own_space(problem: Problem, field: sympy.Expr, given: Sequence[Value]) -> Space:
    """Return the user's functions, cut wherever one of them is piecewise."""
    exact = problem.field
    if not 0 < len(given) <= MOST_TERMS:
        raise ModelError(
            f"the basis of {field} has {len(given)} functions.", advice=f"Give 1 to {MOST_TERMS}."
        )
    functions = [expression(each, positive=True) for each in given]
    for symbol in set().union(*(function.free_symbols for function in functions)):
        exact.symbols.setdefault(name_of(symbol), symbol)
        if symbol.is_positive and name_of(symbol) not in problem.variables:
            problem.take_as_length(symbol)
    functions = [problem.coinciding(substituted(each, exact.symbols)) for each in functions]
    limits = [
        (v, *map(exact.express, ends))
        for v, ends in zip(field.args, problem.domains[field], strict=True)
    ]
    grid = tuple(
        tuple(
            exact.order.sorted(
                end for f in functions for *ends, _ in problem.pieces(f, limit) for end in ends
            )
        )
        for limit in limits
    )

    def on(function: sympy.Expr, cell: tuple[int, ...]) -> Exact:
        for variable, knots, n in zip(field.args, grid, cell, strict=True):
            function = problem.pieces(function, (variable, *map(exact.express, knots[n : n + 2])))[
                0
            ][2]
        return exact(function)

    return Space(
        grid,
        {},
        [{cell: value for cell in cells_of(grid) if (value := on(f, cell))} for f in functions],
        near_misses(problem, field, functions),
        is_listed=True,
    )


def check_continuity(problem: Problem, field: sympy.Expr, space: Space) -> None:
    """Refuse functions whose jumps or kinks would store energy that no integral counts."""
    zero = problem.field.zero
    for axis, knots in enumerate(space.grid):
        x = problem.field(field.args[axis])
        order = problem.order(field, axis)
        for function, cell in product(
            space.functions, (c for c in cells_of(space.grid) if c[axis])
        ):
            before = (*cell[:axis], cell[axis] - 1, *cell[axis + 1 :])
            jump = function.get(cell, zero) - function.get(before, zero)
            for n in range(order if jump else 0):
                if not substitute(derivative(jump, x, n), x, knots[cell[axis]]).is_zero():
                    raise ModelError(
                        f"A trial function of {field} has a "
                        f"{('jump', 'kink')[n] if n < 2 else 'jump in curvature'} at {x} = "
                        f"{knots[cell[axis]]}, but the energy holds the derivative of order "
                        f"{order}.",
                        advice="Use smoother functions, such as "
                        f'`basis="{"hermite" if order < 3 else "polynomial"}"`.',
                    )


def basis_with(basis: Basis, numbers: Mapping[str, sympy.Expr]) -> Basis:
    """Return a copy of a basis, with numbers in place of some symbols."""

    def numeric(own: OneBasis) -> OneBasis:
        if not (numbers and isinstance(own, list | tuple)):
            return copy(own)
        return [substituted(expression(function, positive=True), dict(numbers)) for function in own]

    return (
        {key: numeric(own) for key, own in basis.items()}
        if isinstance(basis, Mapping)
        else numeric(basis)
    )
