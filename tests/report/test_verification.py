"""Every line of every kind of derivation is spoiled in turn, and verify() must notice each."""

from dataclasses import replace

import pytest
import sympy
from kinds import DERIVATIONS

import energymethods as em
from energymethods.report.content.steps import Line


def spoiled(line):
    """Return a line that is wrong by a factor, or by a term where its last side is zero."""
    *first, last = line.sides
    if last.is_Matrix or last != 0:
        return line._replace(sides=(*first, last * sympy.Rational(11, 10)))
    return line._replace(sides=(*first, sympy.Rational(1, 10)))


def spoiled_steps(step):
    for number, line in enumerate(step.lines):
        lines = (*step.lines[:number], spoiled(line), *step.lines[number + 1 :])
        yield line, step._replace(lines=lines)
    for number, row in enumerate(step.table.rows if step.table else ()):
        for column, cell in enumerate(row):
            if isinstance(cell, Line):
                rows = list(step.table.rows)
                rows[number] = (*row[:column], spoiled(cell), *row[column + 1 :])
                yield cell, step._replace(table=step.table._replace(rows=tuple(rows)))


@pytest.mark.parametrize("kind", DERIVATIONS)
def test_verify_fails_on_each_spoiled_line(kind):
    derivation = DERIVATIONS[kind]()
    assert derivation.verify()
    steps, tried, unnoticed = derivation.steps, 0, []
    for number, step in enumerate(steps):
        for line, wrong in spoiled_steps(step):
            tried += 1
            try:
                replace(derivation, steps=(*steps[:number], wrong, *steps[number + 1 :])).verify()
            except em.VerificationError:
                continue
            unnoticed.append(f"{step.title}: {line.sides}")
    assert tried and not unnoticed
