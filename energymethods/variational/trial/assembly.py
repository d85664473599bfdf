"""Assembles the linear equations of the Ritz and Galerkin methods, in exact arithmetic.

Each equation is a sparse row. It has a column for the coefficient of each trial function, and the
column CONSTANT for the terms that hold no coefficient.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.calculus.infinity import in_the_limit
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import composed, derivative, substitute
from energymethods.algebra.limits import Progress
from energymethods.algebra.solvers.linear import Row, add_to, dot
from energymethods.errors import ModelError, NoClosedFormError, excerpt
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Problem, Term
from energymethods.variational.trial.spaces import (
    Box,
    Spaces,
    boxes,
    by_shapes,
    cell_for,
    integrated,
    taken,
)

CONSTANT = -1
"""The column that holds the constant terms."""

_GAUSS = {
    1: ((0, 2),),
    2: ((-1 / sympy.sqrt(3), 1), (1 / sympy.sqrt(3), 1)),
    3: (
        (-sympy.sqrt(15) / 5, sympy.Rational(5, 9)),
        (0, sympy.Rational(8, 9)),
        (sympy.sqrt(15) / 5, sympy.Rational(5, 9)),
    ),
}


class Part(NamedTuple):
    """A term, and the number of Gauss points that it is integrated with, if not exactly."""

    term: Term
    points: int = 0


def parts_of(problem: Problem, reduced_by: Mapping[str, int]) -> list[Part]:
    """Separate the terms that each symbol multiplies, so that they can be integrated with a few
    Gauss points.
    """
    parts = []
    for density, limits in problem.terms:
        for name, points in reduced_by.items() if limits else ():
            symbol = problem.field.symbols[name]
            rest = density.subs(symbol, 0)
            if rest.has(sympy.zoo, sympy.nan):  # it divides, as in a complementary energy
                rest = sympy.expand(density).as_independent(symbol, as_Add=True)[0]
            if rest != density:
                parts.append(Part(Term(density - rest, limits), points))
            density = rest
        if density != 0:
            parts.append(Part(Term(density, limits)))
    return parts


def without_constant(row: Row) -> Row:
    return {column: entry for column, entry in row.items() if column != CONSTANT}


def linear_value(row: Row, unknowns: Sequence[Exact], zero: Exact) -> Exact:
    pairs = ((entry, unknowns[column]) for column, entry in without_constant(row).items())
    return dot(zero.field, pairs) + row.get(CONSTANT, zero)


def quadratic_value(rows: Sequence[Row], unknowns: Sequence[Exact], zero: Exact) -> Exact:
    """Return the function that has some rows for its gradient, and is zero at the origin."""
    halves = (linear_value(row, unknowns, zero) + row.get(CONSTANT, zero) for row in rows)
    return dot(zero.field, zip(halves, unknowns, strict=True)) / 2


def offsets(spaces: Spaces) -> dict[sympy.Expr, range]:
    """Return the columns of each field's coefficients."""
    found = {}
    first = 0
    for field, space in spaces.items():
        found[field] = range(first, first := first + len(space.functions))
    return found


def values_of(problem: Problem, jet: Jet, field: sympy.Expr, spaces: Spaces, box: Box) -> Row:
    """Return a jet of each function of a field, by column."""
    space = spaces[field]
    cell = cell_for(problem, jet, space.grid, box)
    functions = zip(
        (*offsets(spaces)[field], CONSTANT), (*space.functions, space.lift), strict=True
    )
    return {column: value for column, f in functions if (value := taken(problem, jet, f.get(cell)))}


def summed(problem: Problem, value: Exact, box: Box, part: Part) -> Exact:
    """Integrate, exactly or by Gauss's rule."""
    field = problem.field
    if not part.points:
        try:
            return integrated(problem, value, box, part.term.limits)
        except NoClosedFormError as error:
            raise NoClosedFormError(
                error.cause, advice="Choose other trial functions, or simplify the integrand."
            ) from None
    for variable, _, _ in part.term.limits:
        low, high = box[variable]
        middle = (low + high) / 2
        half = (high - low) / 2
        rule = (map(field, sympy.S(pair)) for pair in _GAUSS[part.points])
        shares = (substitute(value, field(variable), middle + at * half) * w for at, w in rule)
        value = total(field, shares) * half
    return reduced(value)


def assemble(problem: Problem, parts: Sequence[Part], tests: Spaces, trials: Spaces) -> list[Row]:
    """Return the first variation along each test function, as a row over the trial functions."""
    rows: list[Row] = [{} for space in tests.values() for _ in space.functions]
    is_symmetric = tests is trials and not problem.tests
    with Progress("integrating", len(parts)) as progress:
        for number, part in enumerate(parts):
            for box, virtual, real in _products(problem, part.term, tests, trials):
                for row in sorted({row for values in virtual for row in values} - {CONSTANT}):
                    progress.reach(number)
                    for column in {column for values in real for column in values}:
                        if is_symmetric and CONSTANT < column < row:
                            continue
                        pairs = (
                            (v[row], r[column])
                            for v, r in zip(virtual, real, strict=True)
                            if row in v and column in r
                        )
                        entry = summed(problem, dot(problem.field, pairs), box, part)
                        add_to(rows[row], {column: entry})
                        if is_symmetric and column > row:
                            add_to(rows[column], {row: entry})
    return rows


def _products(
    problem: Problem, term: Term, tests: Spaces, trials: Spaces
) -> Iterator[tuple[Box, list[Row], list[Row]]]:
    """Yield, cell by cell, each virtual jet of the test functions and the factor that it has."""
    field = problem.field
    owners = {test: own for own, test in problem.tests.items()}
    if term.density.has(*problem.integrals):
        raise _not_linear(problem, term)
    density = field(term.density)
    jets = {field(symbol).index: jet for symbol, jet in problem.jets.of(term.density).items()}
    varied = {i: jet for i, jet in jets.items() if not owners or jet.field in owners}
    unknown = {i: jet for i, jet in jets.items() if jet.field not in owners}
    factors = {i: derivative(density, field.gen(i)) for i in varied}
    slopes = {i: {j: derivative(factors[i], field.gen(j)) for j in unknown} for i in varied}
    if any(slope.symbols() & jets.keys() for row in slopes.values() for slope in row.values()):
        raise _not_linear(problem, term)
    if owners:
        is_curved = any(factor.symbols() & varied.keys() for factor in factors.values())
        if is_curved or composed(density, dict.fromkeys(varied, field.zero)):
            raise _not_linear(problem, term)
    if not varied:
        return
    grids = [(jet, tests[owners.get(jet.field, jet.field)].grid) for jet in varied.values()]
    grids += [(jet, trials[jet.field].grid) for jet in unknown.values()]
    for box in boxes(problem, grids, term.limits):
        values = {j: values_of(problem, jet, jet.field, trials, box) for j, jet in unknown.items()}
        virtual = []
        real = []
        for i, jet in varied.items():
            if tests is trials and i in values:
                virtual.append(values[i])
            else:
                own = owners.get(jet.field, jet.field)
                virtual.append(values_of(problem, jet, own, tests, box))
            row = add_to({}, {CONSTANT: composed(factors[i], dict.fromkeys(unknown, field.zero))})
            for j, slope in slopes[i].items():
                add_to(row, values[j], slope)
            real.append(row)
        yield box, virtual, real


def _not_linear(problem: Problem, term: Term) -> ModelError:
    need = "quadratic in the fields"
    if problem.tests:
        need = "linear in the fields and in the test functions"
    return ModelError(
        f"{excerpt(problem.restored(term.density))} is not {need}, so the equations are "
        "not linear.",
        advice="Use `em.vary` to derive the equations, or `em.ritz` to solve them.",
    )


def condition_rows(problem: Problem, spaces: Spaces) -> list[list[Row]]:
    """Return the equations that each essential condition sets. One on a face sets several."""
    found = []
    for condition in problem.conditions:
        on_boxes = _linear_rows(problem, spaces, Term(condition.left - condition.value, ()))
        rows = [each for box, row in on_boxes for each in (by_shapes(row) if box else [row])]
        for term in condition.integrals:
            for box, row in _linear_rows(problem, spaces, term):
                add_to(rows[0], {c: summed(problem, e, box, Part(term)) for c, e in row.items()})
        if not problem.is_on_a_box:
            rows = [{column: finite(entry) for column, entry in row.items()} for row in rows]
        rows = [{c: entry for c, entry in row.items() if not entry.is_zero()} for row in rows]
        found.append([row for row in rows if row])
    return found


def _linear_rows(problem: Problem, spaces: Spaces, term: Term) -> Iterator[tuple[Box, Row]]:
    """Yield a density that is linear in the fields, cell by cell, as a row over the functions."""
    field = problem.field
    jets = problem.jets.of(term.density)
    density = field(term.density)
    rest = composed(density, {field(symbol).index: field.zero for symbol in jets})
    for box in boxes(
        problem, [(jet, spaces[jet.field].grid) for jet in jets.values()], term.limits
    ):
        row = add_to({}, {CONSTANT: rest})
        for symbol, jet in jets.items():
            values = values_of(problem, jet, jet.field, spaces, box)
            for missed, number in spaces[jet.field].near_misses:
                if missed == jet:
                    values.pop(offsets(spaces)[jet.field][number], None)
            add_to(row, values, derivative(density, field(symbol)))
        yield box, row


def finite(entry: Exact) -> Exact:
    """Let the cut-off of improper integrals vanish, in the energy of some trial functions."""
    limit = in_the_limit(entry)
    if limit is None:
        raise ModelError(
            "A trial function is not admissible, because it has infinite energy or the "
            "loads do infinite work on it.",
            advice="Use functions that decay at infinity, or that are smoother at an end where a "
            "rigidity or a foundation vanishes.",
        )
    return limit
