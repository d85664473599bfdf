"""Exact elimination, against systems whose solution and rank are known from their construction."""

import random
from math import prod

import pytest
import sympy
from algebra.reference import L, a, b, equals, new_field
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import cos, sin, sqrt

from energymethods.algebra.names import Namer
from energymethods.algebra.solvers.linear import Elimination, Span, inverse, solve_dense, transposed
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.errors import MechanismError

ENTRIES = {
    "symbols": [0, 0, 1, -2, a, b, a + L, 1 / L, a / (a + b)],
    "surds": [0, 1, -3, sqrt(2), sqrt(3) / 2, 1 + sqrt(2), sqrt(6)],
    "functions": [0, 0, 1, sin(a), cos(a), sqrt(a + b), L],
}


def times(field, rows, vector):
    """Multiply a sparse matrix by a vector."""
    return [sum((entry * vector[c] for c, entry in row.items()), field.zero) for row in rows]


def matrix_of_rank(field, draw, entries, height, width, rank):
    """Multiply a lower by an upper trapezoidal matrix, whose diagonals hold no zero."""

    def trapezoid(count):
        return [
            [
                field(sympy.S(draw.choice(entries if k < n else entries[2:]) if k <= n else 0))
                for k in range(rank)
            ]
            for n in range(count)
        ]

    lefts = trapezoid(height)
    rights = trapezoid(width)
    draw.shuffle(lefts)
    draw.shuffle(rights)
    return [dict(enumerate(times(field, [dict(enumerate(r)) for r in rights], l))) for l in lefts]


@pytest.mark.parametrize("kind", ENTRIES)
@settings(max_examples=15)
@given(st.integers(0, 999), st.integers(1, 3), st.integers(0, 2), st.integers(0, 1))
def test_a_system_of_known_rank_is_solved(kind, seed, rank, extra_rows, extra_columns):
    field = new_field()
    draw = random.Random(seed)
    width = rank + extra_columns
    rows = matrix_of_rank(field, draw, ENTRIES[kind], rank + extra_rows, width, rank)
    right = times(field, rows, [field(draw.choice([a, 1 / b, L + 1])) for _ in range(width)])
    system = Elimination(field, rows, width)
    assert len(system.pivots) == rank
    assert len(system.dependent_rows) == extra_rows

    solution = system.solve(dict(enumerate(right)), dict.fromkeys(system.free_columns, field(b)))
    assert not solution.conflicts()
    assert all((p - q).is_zero() for p, q in zip(times(field, rows, solution), right, strict=True))
    assert all(equals(solution[column], b) for column in system.free_columns)
    for row in system.dependent_rows:
        assert system.solve(dict(enumerate(right)) | {row: right[row] + 1}).conflicts() == [row]

    assert len(system.null_vectors()) == extra_columns
    for vector in system.null_vectors():
        full = [vector.get(column, field.zero) for column in range(width)]
        assert any(full) and all(part.is_zero() for part in times(field, rows, full))

    span = Span()
    assert sum(map(span.extend, rows)) == len(span) == rank
    assert span.holds(rows[0]) and not span.holds({width: field.one})


@pytest.mark.parametrize("variant", ["numbers", "scaled", "singular", "unscalable"])
def test_a_large_dense_system_returns_the_solution_that_made_it(variant):
    """More than 40 full rows of numbers, which symbols at most scale, take a path of their own."""
    field = new_field()
    draw = random.Random(0)
    size = 42
    scales = [field.one] if variant == "numbers" else [field.one, field(a), field(L**2)]
    rows = [
        {
            c: scales[r % len(scales)] * scales[c // 2 % len(scales)] * draw.choice([1, -1, 2, 3])
            for c in range(size)
            if (c - r) % size < 10
        }
        for r in range(size)
    ]
    if variant == "singular":
        rows[-1] = rows[0]
    if variant == "unscalable":
        rows[-1][0] *= field(b)
    expected = [field(b) * n + field(1 / (a + L)) * (n % 2) for n in range(size)]
    right = times(field, rows, expected)
    system = Elimination(field, rows, size)
    assert len(system.free_columns) == (variant == "singular")
    solution = system.solve(dict(enumerate(right)), {c: expected[c] for c in system.free_columns})
    assert [solution[c].key() for c in range(size)] == [value.key() for value in expected]
    assert not system.solve({})[size - 1]


def test_an_entry_that_is_secretly_zero_is_never_a_pivot():
    field = new_field()
    zero = field(sin(a) ** 2 + cos(a) ** 2 - 1)
    long = field(a + b + L + a * b + 1)
    assert Elimination(field, [{0: zero, 1: long}], 2).free_columns == [0]
    assert solve_dense(field, [[zero]], [field.one]) is None


@pytest.mark.parametrize("kept", [0, 1, 2])
def test_a_column_that_is_asked_to_stay_free_does_so(kept):
    field = new_field()
    rows = [dict(enumerate(map(field, row))) for row in ([a, b, L], [L, a, b])]
    assert Elimination(field, rows, 3, keep={kept: 1}).free_columns == [kept]
    assert transposed(transposed(rows, 3), 2) == rows


def test_the_inverse_of_a_symmetric_matrix_agrees_with_the_adjugate():
    field = new_field()
    matrix = sympy.Matrix([[a, 1, 0], [1, b, L], [0, L, 2]])
    found = inverse(field, [list(map(field, row)) for row in matrix.tolist()])
    assert all(map(equals, sum(found, []), matrix.adjugate() / matrix.det()))
    assert inverse(field, [[field(a**2), field(a)], [field(a), field.one]]) is None


def test_named_unknowns_are_solved_for_and_put_back():
    field = new_field()
    unknowns = Unknowns(field, Namer("abL"), {})
    p = unknowns.new("p")
    q = unknowns.new("q")
    solved, is_unique = unknowns.solve([p * field(a) + q - field(L), p - q], [p, q])
    assert is_unique and equals(solved[p.index], L / (a + 1))
    quadratic = p * q * field(b) + p * 2 + field(a)
    assert equals(unknowns.at(quadratic, solved), b * (L / (a + 1)) ** 2 + 2 * L / (a + 1) + a)
    assert equals(unknowns.without(quadratic, p), a)
    assert list(unknowns(quadratic).args) == [b * prod(unknowns.shown), 2 * unknowns.shown[0], a]
    factors, rest = unknowns.linear(p * field(b) + field(a))
    assert list(factors) == [p.index] and equals(factors[p.index], b) and equals(rest, a)
    assert not unknowns.solve([p - q], [p, q])[1]
    with pytest.raises(MechanismError):
        unknowns.solve([p - q, p - q + 1], [p, q])
