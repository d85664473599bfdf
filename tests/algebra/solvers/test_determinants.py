"""Determinants, against Leibniz's sum over permutations."""

from itertools import combinations, permutations

from algebra.reference import L, a, b, close, mp, new_field, size_at, value_at
from hypothesis import given
from hypothesis import strategies as st
from sympy import S, cos, sin, sqrt

from energymethods.algebra.solvers.determinants import determinant

SECRET_ZERO = sin(a) ** 2 + cos(a) ** 2 - 1
entries = st.sampled_from([S.One, S.Zero, S(-2), a, b - L, 1 / L, sqrt(2), SECRET_ZERO])


@st.composite
def square_matrices(draw):
    size = draw(st.integers(1, 4))
    return [[draw(entries) for _ in range(size)] for _ in range(size)]


@given(square_matrices())
def test_a_determinant_is_the_signed_sum_over_permutations(matrix):
    field = new_field()
    sizes = [list(map(value_at, row)) for row in matrix]
    expected = mp.fsum(
        (-1) ** sum(first > second for first, second in combinations(columns, 2))
        * mp.fprod(row[column] for row, column in zip(sizes, columns, strict=True))
        for columns in permutations(range(len(matrix)))
    )
    rows = [{c: field(entry) for c, entry in enumerate(row) if entry != 0} for row in matrix]
    assert close(size_at(determinant(rows, field)), expected)


def test_each_exchange_of_rows_changes_the_sign():
    field = new_field()
    for columns in permutations(range(3)):
        exchanges = sum(first > second for first, second in combinations(columns, 2))
        rows = [{column: field(a)} for column in columns]
        assert field.express(determinant(rows, field)) == (-1) ** exchanges * a**3
