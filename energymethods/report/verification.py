"""Tests the lines of a derivation at sample values, by numeric means that share nothing with it."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.names import name_of, names_in
from energymethods.algebra.numeric import Evaluator
from energymethods.algebra.sampling import draw_values
from energymethods.errors import VerificationError, excerpt
from energymethods.report.steps import Claim, Line, Step

if TYPE_CHECKING:
    from energymethods.report.derivation import Derivation

_Numbered = list[tuple[int, Step]]


def verify(derivation: Derivation) -> None:
    numbered = list(enumerate(derivation.steps, 1))
    stated = [line.sides[-1] for _, step in numbered[-1:] for line in step.lines]
    results = derivation.result if isinstance(derivation.result, tuple) else (derivation.result,)
    results = tuple(r.rhs if isinstance(r, sympy.Equality) else r for r in results)
    if any(result not in stated for result in results):
        raise _failure(*numbered[-1], "it does not state the result of the derivation")
    for case in dict.fromkeys(step.case for _, step in numbered if step.case) or [()]:
        steps = [(number, step) for number, step in numbered if step.case in ((), case)]
        _verify_case(steps, [*derivation.conditions, *case])


def _verify_case(steps: _Numbered, conditions: list[sympy.Rel]) -> None:
    lines = [
        (n, step, _concrete(line))
        for n, step in steps
        for line in (*step.all_lines(), *step.checks())
    ]
    definitions: dict[str, sympy.Expr] = {}
    solutions: dict[str, sympy.Expr] = {}
    for _, _, line in lines:
        if line.sides[0].is_Symbol and not line.sides[-1].is_Matrix:
            known = {Claim.DEFINITION: definitions, Claim.SOLUTION: solutions}.get(line.claim, {})
            known.setdefault(name_of(line.sides[0]), line.sides[-1])
    parts = [part for _, _, line in lines for part in (*_checked_sides(line), *(line.span or ()))]
    values = draw_values(names_in(*parts) - set(definitions), conditions, _vanishing(parts))
    free, solved = Evaluator(values, definitions), Evaluator(values, definitions)
    for name, value in solutions.items():
        solved.point[name] = solved(value)
    for number, step, line in lines:
        at = solved if line.claim in (Claim.CONDITION, Claim.SOLUTION) else free
        outside = dict(at.point)
        if line.span:
            variable, low, high = line.span
            at.point[name_of(variable)] = at(low + (high - low) * sympy.Rational(43, 97))
        for chain in _chains(line):
            if clash := at.disagreement(chain):
                first, second = clash
                shown = f"{excerpt(first)} is {_brief(at(first))}, but {excerpt(second)}"
                raise _failure(number, step, f"at sample values {shown} is {_brief(at(second))}")
        at.point = outside


def _brief(value: Any) -> str:
    return str(value.str(8, radius=False))


def _vanishing(parts: list[Any]) -> dict[str, sympy.Expr]:
    """Give a tiny value to each symbol that a limit sends to zero."""
    limits = (limit for part in parts for limit in part.atoms(sympy.Limit))
    return {name_of(limit.args[1]): sympy.Rational(1, 10**15) for limit in limits}


def _checked_sides(line: Line) -> list[Any]:
    if line.claim is Claim.STATEMENT:
        return [line.sides[0] - line.sides[-1], line.evidence]
    sides = [*line.sides, *([] if line.evidence is None else [line.evidence])]
    return sides[1:] if line.sides[-1].is_Matrix and line.sides[0].is_Symbol else sides


def _chains(line: Line) -> Iterable[Sequence[sympy.Expr]]:
    sides = _checked_sides(line)
    return (
        zip(*(side.as_explicit() for side in sides), strict=True) if sides[0].is_Matrix else [sides]
    )


def _concrete(line: Line) -> Line:
    """Put a fixed, arbitrary polynomial in place of each unknown function."""

    def concrete(side: Any) -> Any:
        if side is None or not side.has(AppliedUndef):
            return side
        side = side.replace(lambda part: isinstance(part, AppliedUndef), _arbitrary)
        # Nested differences are slow, and SymPy's derivative of a polynomial is beyond doubt.
        return side.replace(
            lambda part: (
                isinstance(part, sympy.Derivative)
                and part.expr.free_symbols <= set(part.variables) | _arguments(line)
            ),
            lambda part: part.doit(deep=False),
        )

    is_lazy = callable(line.evidence) and not isinstance(line.evidence, sympy.Basic)
    evidence = line.evidence() if is_lazy else line.evidence
    return line._replace(sides=tuple(map(concrete, line.sides)), evidence=concrete(evidence))


def _arguments(line: Line) -> set[sympy.Symbol]:
    applied = (function for side in line.sides for function in side.atoms(AppliedUndef))
    return {argument for function in applied for argument in function.args if argument.is_Symbol}


def _arbitrary(function: AppliedUndef) -> sympy.Expr:
    draws, count = random.Random(function.name), len(function.args)
    degree = {1: 6, 2: 4}.get(count, 3)
    return sympy.Add(
        *(
            sympy.Rational(draws.randint(1, 9), 7 * 2 ** sum(powers))
            * prod(a**n for a, n in zip(function.args, powers, strict=True))
            for powers in product(range(degree + 1), repeat=count)
            if sum(powers) <= degree
        )
    )


def _failure(number: int, step: Step, why: str) -> VerificationError:
    return VerificationError(f"step {number} ({step.title}) does not hold: {why}.")
