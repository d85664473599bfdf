"""Functions with kinks and jumps, as text."""

import pytest
import sympy

import energymethods as em
from energymethods.algebra.parsing.parser import parse
from energymethods.algebra.parsing.values import as_text

x, a, q = sympy.symbols("x a q", real=True)


@pytest.mark.parametrize(
    "value",
    [
        sympy.Min(q * x, a),
        sympy.Max(0, 1 - x, a),
        sympy.sign(x - a),
        sympy.Piecewise((q, x < a), (2 * q, (x - a) ** 2 <= 1), (0, True)),
        sympy.Piecewise((q, (x > 1) & (x < a) | (x > 2 * a + 5)), (0, True)),
    ],
    ids=str,
)
def test_what_is_written_reads_back(value):
    assert parse(as_text(value)) == value


def test_the_spellings_that_people_type():
    assert parse("max(0,1-x)") == sympy.Max(0, 1 - x)
    assert parse("Piecewise((q, 0 < x < a), (0, True))").subs({x: 1, a: 2}) == q
    assert parse("Heaviside(x - a)").subs({x: 3, a: 2}) == 1
    assert parse("2*Min + sign") == 2 * sympy.Symbol("Min", real=True) + parse("sign")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Min(1,5, x)", "comma is ambiguous"),
        ("Piecewise(q, x < a)", "each piece must be a pair"),
        ("Piecewise((q, x))", "has no condition"),
        ("Min(x, a", "left open"),
        ("Min(" + "x, " * 30 + "a)", "more than 20 pieces"),
    ],
)
def test_a_malformed_one_is_refused(text, message):
    with pytest.raises(em.ModelError, match=message):
        parse(text)


def test_a_law_in_pieces_goes_through_a_file(tmp_path):
    beam = em.templates.cantilever(1, EI=em.Law(force="Min(EI*e, Mp + EI*e/10)"))
    beam.add_load("B", Mz=1)
    em.write_model(beam, tmp_path / "beam.toml")
    solution = em.solve(em.read_model(tmp_path / "beam.toml"))
    assert solution.value("rz(B)", values={"EI": 4, "Mp": 2}) == 0.25
