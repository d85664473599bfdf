"""Decides whether a quadratic functional has a minimum, from the sign of its second variation.

Most energies are sums of squares, which completing the square in each integrand proves. Any other
energy is tested on splines of high degree. A spline with a negative second variation proves that
there is only a saddle point. If there is no such spline, a minimum is taken to exist, because the
lowest critical value converges exponentially with the degree.

If the sign depends on one ratio of the symbols, such as P L**2/EI, bisection finds its critical
value.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import sympy
from flint import arb, arb_mat, fmpq

from energymethods.algebra.calculus.sign_over_range import sign_over
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.precision import precision
from energymethods.algebra.solvers.linear import Elimination, Row, add_to, dot
from energymethods.errors import EnergyMethodsError, listing, warn
from energymethods.variational.problem.by_parts import knots_of
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Limit, Problem
from energymethods.variational.trial.assembly import (
    CONSTANT,
    Part,
    assemble,
    condition_rows,
    finite,
    offsets,
)
from energymethods.variational.trial.bases import spline_space

_DEGREES = {1: 12, 2: 7, 3: 4}  # by the number of variables
_MOST_FUNCTIONS = 200
_BITS = 600


NO_MINIMUM = (
    "This functional has no minimum: its second variation is negative for some change of the "
    "fields."
)


class Minimum(NamedTuple):
    """`exists` is None where the symbols leave it open. `conditions` are enough for a minimum."""

    exists: bool | None
    conditions: tuple[sympy.Rel, ...] = ()
    is_mixed: bool = False  # its multipliers leave the other fields no freedom at all


def second_variation_test(problem: Problem) -> Minimum:
    """Tell whether a functional has a minimum, under the constraints of any multipliers in it."""
    if problem.of_structure and not problem.tests:
        return Minimum(True)  # its rigidities were found positive, and it is a sum of squares
    return tested_minimum(problem)


def tested_minimum(problem: Problem) -> Minimum:
    """Put the second variation to the test, whatever the functional came from."""
    if problem.tests or not all(map(problem.is_quadratic, problem.energies)):
        return Minimum(None)
    multipliers = multiplier_fields(problem)
    try:
        pivots = _open_pivots(problem, multipliers)
        is_mixed = problem.is_on_a_box and any(field.args for field in multipliers)
        if is_mixed and _leaves_no_freedom(problem, multipliers):
            return Minimum(None, is_mixed=True)
        if pivots is not None and all(_bounds_a_constant(*each) for each in pivots):
            return Minimum(True, _conditions([pivot for pivot, _ in pivots]))
        found = _on_splines(problem, multipliers) if problem.is_on_a_box else Minimum(None)
    except (EnergyMethodsError, ZeroDivisionError):  # a function that is not given, or no integral
        return Minimum(None)
    if found == Minimum(None) and pivots:
        return Minimum(None, _conditions([pivot for pivot, _ in pivots]))
    return found


def multiplier_fields(problem: Problem) -> set[sympy.Expr]:
    """Return the fields that act as Lagrange multipliers: they multiply other fields, and are never
    squared.
    """
    partners: dict[sympy.Expr, set[sympy.Expr]] = defaultdict(set)
    for term in problem.energies:
        jets = problem.jets.of(term.density)
        for first, second in (key for key in problem.jets.products(term.density) if len(key) == 2):
            partners[jets[first].field].add(jets[second].field)
            partners[jets[second].field].add(jets[first].field)
    unsquared = {field for field, others in partners.items() if field not in others}
    return {field for field in unsquared if not partners[field] & unsquared}


def _open_pivots(problem: Problem, multipliers: set[sympy.Expr]) -> list[tuple[Exact, bool]] | None:
    """Complete the squares in each integrand. Return None if an integrand is certainly not a sum of
    squares.

    Otherwise return the coefficients whose signs the symbols leave undecided, each with whether it
    belongs to a highest derivative.
    """
    exact = problem.field
    found = []
    densities: dict[tuple[Limit, ...], sympy.Expr] = defaultdict(lambda: sympy.S.Zero)
    for density, limits in problem.energies:
        densities[tuple(sorted(limits, key=str)) if problem.is_on_a_box else limits] += density
    for ranges, density in densities.items():
        jets = {s: j for s, j in problem.jets.of(density).items() if j.field not in multipliers}
        symbols = sorted(jets, key=lambda symbol: -sum(jets[symbol].orders))
        rows = [{n: exact(density.diff(a, b)) for n, b in enumerate(symbols)} for a in symbols]
        box = {exact(v).index: (exact(low), exact(high)) for v, low, high in ranges}
        for number, pivot in enumerate(pivots_of(rows, exact.zero)):
            sign = None if pivot is None else sign_over(pivot, box)
            if pivot is None or sign == -1:
                return None
            if sign is None:
                found.append((pivot, bool(ranges) and _is_highest(problem, jets[symbols[number]])))
    return found


def pivots_of(rows: list[Row], zero: Exact) -> Iterator[Exact | None]:
    """Yield the diagonal of L D L'. A zero beside entries that are not is yielded as None."""
    for number, row in enumerate(rows):
        later = {n: entry for n, entry in row.items() if n > number and not entry.is_zero()}
        pivot = row.get(number)
        if pivot is None or pivot.is_zero():
            if later:
                yield None
                return
            yield zero
            continue
        yield pivot
        for other, entry in later.items():
            add_to(rows[other], later, -entry / pivot)


def _is_highest(problem: Problem, jet: Jet) -> bool:
    orders = (sum(other.orders) for _, other in problem.uses(jet.field, problem.energies))
    return sum(jet.orders) == max(orders)


def _bounds_a_constant(pivot: Exact, is_highest: bool) -> bool:
    """A bound on one constant of the material, such as nu < 1, is taken as given, and stated."""
    symbols = pivot.field.order.open_factor(pivot).symbols() - pivot.field.variables
    return is_highest and len(symbols) == 1


def _conditions(values: list[Exact]) -> tuple[sympy.Rel, ...]:
    relations = (value.field.order.relation(value) for value in values)
    return tuple(dict.fromkeys(relations))


def _changes_on_splines(
    problem: Problem, multipliers: set[sympy.Expr]
) -> tuple[list[Row], list[Row]] | None:
    """Return the second variation on splines, and the changes that the constraints allow."""
    exact = problem.field
    knots = knots_of(problem)
    spaces = {f: spline_space(problem, f, knots[f], _degree(problem, f)) for f in problem.fields}
    size = sum(len(space.functions) for space in spaces.values())
    if size > _MOST_FUNCTIONS:
        return None
    rows = assemble(problem, [Part(term) for term in problem.energies], spaces, spaces)
    tied = [column for field in multipliers for column in offsets(spaces)[field]]
    constraints = [row for rows in condition_rows(problem, spaces) for row in rows]
    constraints += [rows[column] for column in tied] + [{column: exact.one} for column in tied]
    homogeneous = [{c: entry for c, entry in row.items() if c != CONSTANT} for row in constraints]
    return rows, Elimination(exact, homogeneous, size).null_vectors()


def _leaves_no_freedom(problem: Problem, multipliers: set[sympy.Expr]) -> bool:
    """Tell whether the multipliers' constraints fix the other fields, leaving nothing to vary."""
    try:
        changes = _changes_on_splines(problem, multipliers)
    except (EnergyMethodsError, ZeroDivisionError):
        return False
    return changes is not None and not changes[1]


def _on_splines(problem: Problem, multipliers: set[sympy.Expr]) -> Minimum:
    exact = problem.field
    if (changes := _changes_on_splines(problem, multipliers)) is None:
        return Minimum(None)
    rows, directions = changes
    images = [{n: _product(row, d) for n, row in enumerate(rows) if row} for d in directions]
    matrix = [[finite(_product(image, d)) for d in directions] for image in images]
    if not any(field.args for field in problem.fields):
        return _of_numbers(matrix, exact.zero)
    with precision(_BITS):
        return _of_groups(list(_by_symbols(matrix).values()))


def _product(row: Row, vector: Row) -> Exact:
    field = next(iter(vector.values())).field
    return dot(field, ((row[c], entry) for c, entry in vector.items() if c in row))


def _degree(problem: Problem, field: sympy.Expr) -> int:
    """Return a degree that resolves the shortest waves at which lower terms rival the highest."""
    exact = problem.field
    waves = 0.0
    for density, limits in dict.fromkeys(t for t, _ in problem.uses(field, problem.energies)):
        middle = {variable: (low + high) / 2 for variable, low, high in limits}
        factors = {
            sum(jet.orders): density.diff(symbol, 2).subs(middle)
            for symbol, jet in problem.jets.of(density).items()
            if jet.field == field and jet.free
        }
        highest = max(factors, default=0)
        for order, factor in factors.items() if factors.get(highest) else ():
            for low, high in problem.domains[field] if order < highest else ():
                power = 2 * (highest - order)
                ratio = exact.express(high - low) ** power * factor / factors[highest]
                if ratio.is_number and ratio < 0:
                    waves = max(waves, float(-ratio) ** (1 / power))
    return _DEGREES.get(len(field.args), 0) + min(int(waves / 2), _MOST_FUNCTIONS)


def _of_numbers(matrix: list[list[Exact]], zero: Exact) -> Minimum:
    """Decide the case of a function of a few unknown numbers, where the signs of the pivots settle
    everything.
    """
    pivots = list(pivots_of([dict(enumerate(row)) for row in matrix], zero))
    known = [pivot for pivot in pivots if pivot is not None]
    signs = [pivot.field.order.sign(pivot) for pivot in known]
    if len(known) < len(pivots) or -1 in signs:
        return Minimum(False)
    doubtful = [pivot for pivot, sign in zip(known, signs, strict=True) if sign is None]
    return Minimum(None, _conditions(doubtful)) if doubtful else Minimum(True)


class _Group(NamedTuple):
    """A product of symbols, and the matrix of numbers that it multiplies."""

    size: Exact
    numbers: arb_mat


def _by_symbols(matrix: list[list[Exact]]) -> dict[Hashable, _Group]:
    groups: dict[Hashable, _Group] = {}
    for i, row in enumerate(matrix):
        for j, entry in enumerate(row):
            for size, number in _symbolic_terms(entry):
                if size.key() not in groups:
                    groups[size.key()] = _Group(size, arb_mat(len(row), len(row)))
                groups[size.key()].numbers[i, j] += entry.field.probe(number, _BITS).real
    return groups


def _symbolic_terms(value: Exact) -> Iterator[tuple[Exact, Exact]]:
    field = value.field
    top, bottom = value.parts()
    if not value.symbols():
        yield field.one, value
        return

    def apart(powers: tuple[int, ...]) -> Exact:
        own = [n if n and field.generators[i].symbols else 0 for i, n in enumerate(powers)]
        return field.polynomial(field.ring.term(1, own))

    below = field.polynomial(bottom)
    symbols_below = apart(bottom.monomial(0))
    if (below / symbols_below).symbols():
        symbols_below = below
    for powers, coefficient in top.terms():
        size = apart(powers) / symbols_below
        yield size, field.polynomial(field.ring.term(coefficient, powers)) / below / size


def _of_groups(groups: list[_Group]) -> Minimum:
    """Decide a sum of matrices of numbers, each times a product of symbols."""
    signs = [group.size.field.order.sign(group.size) for group in groups]
    if None in signs:
        return Minimum(None)
    signed = [_Group(g.size * s, g.numbers * s) for g, s in zip(groups, signs, strict=True) if s]
    soft = [group for group in signed if not is_semidefinite(group.numbers)]
    stiff = [group for group in signed if all(group is not other for other in soft)]
    if not soft or len(signed) == 1:
        return Minimum(not soft)
    if len(soft) > 1 or len(stiff) > 1 or not stiff:
        return Minimum(None)
    return _below_the_critical_ratio(stiff[0], soft[0])


def _below_the_critical_ratio(stiff: _Group, soft: _Group) -> Minimum:
    low, high = -100.0, 100.0  # of the ratio's binary logarithm
    for _ in range(36):
        middle = (low + high) / 2
        if is_semidefinite(stiff.numbers + soft.numbers * arb(2**middle)):
            low = middle
        else:
            high = middle
    if low == -100:
        return Minimum(False)
    order = stiff.size.field.order
    critical = fmpq(*(2**high).as_integer_ratio())
    margins = (stiff.size * critical * share - soft.size for share in (1, 1 - fmpq(1, 10**6)))
    signs = list(map(order.sign, margins))
    if signs[0] == 1 or signs[1] == -1:
        return Minimum(signs[0] == 1)
    ratio = stiff.size.field.express(soft.size / stiff.size)
    return Minimum(None, (sympy.Lt(ratio, sympy.Float(2**low, 7), evaluate=False),))


def is_semidefinite(matrix: arb_mat) -> bool:
    rows = [[entry.mid() for entry in row] for row in matrix.tolist()]
    noise = max(abs(entry) for row in rows for entry in row) * arb(2) ** (-_BITS // 2)
    while rows:
        pivot, *first = rows[0]
        rows = [row[1:] for row in rows[1:]]
        if pivot < -noise or (pivot < noise and any(entry * entry > noise for entry in first)):
            return False
        for row, entry in zip(rows, first, strict=True) if pivot > noise else ():
            factor = entry / pivot
            row[:] = [(own - factor * other).mid() for own, other in zip(row, first, strict=True)]
    return True


def warn_unless_minimum(minimum: Minimum) -> None:
    """Warn that a stationary point is a saddle, or may be one."""
    stationary = "The result is only a stationary point"
    if minimum.exists is False:
        warn(
            f"{NO_MINIMUM} {stationary}, and its energy is not a bound.",
            advice="To find the exact stationary point, use `em.vary(...).solve()`.",
        )
    elif minimum.is_mixed:
        warn(
            "One field of this functional appears only linearly, as in the mixed principle "
            "of Hellinger and Reissner, so the functional has a saddle point and no minimum. "
            f"{stationary}.",
            advice="To ask for the stationary point, use `em.vary(...).solve()`.",
        )
    elif minimum.exists is None and minimum.conditions:
        needed = listing(minimum.conditions)
        warn(
            f"This is a minimum if {needed}. {stationary} otherwise.",
            advice="Add that condition to `assume=`.",
        )
    elif minimum.exists is None:
        warn(
            "This is a minimum only if the second variation is positive, and its sign "
            f"could not be decided. {stationary} otherwise.",
            advice="Give numbers for the symbols, so that the sign can be tested.",
        )
