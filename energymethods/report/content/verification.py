"""Tests the lines of a derivation at sample values, by numeric means that share nothing with it."""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import prod

import sympy
from flint import arb
from sympy.core.function import AppliedUndef

from energymethods.algebra.names import name_of, names_in
from energymethods.algebra.numeric.evaluator import Evaluator, over_a_finite_range
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.unevaluated import At, in_order, integral, partial
from energymethods.errors import VerificationError, excerpt
from energymethods.report.content.document import Document
from energymethods.report.content.steps import (
    Cell,
    Claim,
    Line,
    Step,
    VirtualWork,
    work,
    worked_out,
)

_FAR = {sympy.oo: sympy.Integer(10**20), -sympy.oo: sympy.Integer(-(10**20))}
_Numbered = list[tuple[int, Step]]


def verify(derivation: Document) -> None:
    numbered = list(enumerate(derivation.steps, 1))
    results = derivation.result if isinstance(derivation.result, tuple) else (derivation.result,)
    parts = sorted(frozenset().union(*(step.parts for step in derivation.steps)))
    if not parts:
        _verify_part(derivation, numbered, results)
        return
    for part in parts:  # the working of two questions may use one letter for two things
        own = [(n, _as_used_by(step, part)) for n, step in numbered if part in step.parts]
        _verify_part(derivation, own, results[part : part + 1])
    _verify_summary(numbered)


def _as_used_by(step: Step, part: int) -> Step:
    """The evidence of a shared step is in the symbols of the first part, and is tested there."""
    if part == min(step.parts):
        return step

    def bare(cell: Cell) -> Cell:
        return cell._replace(evidence=None) if isinstance(cell, Line) else cell

    table = step.table and step.table._replace(
        rows=tuple(tuple(map(bare, row)) for row in step.table.rows)
    )
    return step._replace(
        lines=tuple(line._replace(evidence=None) for line in step.lines),
        table=table,
        checks=lambda: [line._replace(evidence=None) for line in step.checks()],
    )


def _verify_part(derivation: Document, numbered: _Numbered, results: Sequence[sympy.Basic]) -> None:
    if numbered and numbered[-1][1].values is not None:
        _verify_numbers(*numbered.pop(), results[0])
    last = (line for _, step in numbered[-1:] for line in (*step.lines, *step.checks()))
    stated = [line.sides[-1] for line in last]
    values = (each.rhs if isinstance(each, sympy.Equality) else each for each in results)
    if any(value not in stated for value in values):
        raise _failure(*numbered[-1], "it does not state the result of the derivation")
    for case in dict.fromkeys(step.case for _, step in numbered if step.case) or [()]:
        steps = [(number, step) for number, step in numbered if step.case in ((), case)]
        _verify_case(steps, [*derivation.conditions, *case], derivation.samples())


def _verify_summary(numbered: _Numbered) -> None:
    """The last step of a page of several questions may only repeat answers that were verified."""
    *working, (number, summary) = numbered
    verified = {line.sides for _, step in working for line in (*step.lines, *step.checks())}
    if any(line.sides not in verified for line in summary.lines):
        raise _failure(number, summary, "it states an answer that was not derived")


def _verify_numbers(number: int, step: Step, result: sympy.Expr) -> None:
    """The first check of such a step gives the symbol of the answer in terms of the result."""
    tie, *checks = step.checks()
    symbol, value = tie.sides
    at = Evaluator(dict(step.values or ()), {name_of(symbol): value})
    if result not in (value, value.args[-1:] and value.args[-1]):
        raise _failure(number, step, "it does not start from the result of the derivation")
    for line in (*step.lines, *checks):
        if clash := at.disagreement(line.sides, 1e-9):
            first, second = (_brief(at(side)) for side in clash)
            raise _failure(number, step, f"at the values given, {first} is not {second}")


def _verify_case(
    steps: _Numbered, conditions: list[sympy.Rel], samples: Mapping[sympy.Expr, sympy.Expr]
) -> None:
    lines = [
        (n, step, _with_evidence(l))
        for n, step in steps
        for l in (*step.all_lines(), *step.checks())
    ]
    functions = _Functions(samples)
    lines = [(number, step, functions.line(line)) for number, step, line in lines]
    definitions: dict[str, sympy.Expr] = {}
    solutions: dict[str, sympy.Expr] = {}
    for _, _, line in lines:
        is_named = line.sides[0].is_Symbol and line.sides[0] != line.sides[-1]
        if is_named and not line.sides[-1].is_Matrix:
            known = {Claim.DEFINITION: definitions, Claim.SOLUTION: solutions}.get(line.claim, {})
            known.setdefault(name_of(line.sides[0]), line.sides[-1])
    parts = [part for _, _, line in lines for part in (*_checked_sides(line), *(line.span or ()))]
    whole = sorted({s for part in parts for s in part.free_symbols if s.is_integer}, key=str)
    given = {name_of(s): sympy.Integer(3 + 2 * n) for n, s in enumerate(whole)}
    given = _vanishing(steps, parts) | given
    values = draw_values(names_in(*parts) - set(definitions), conditions, given)
    tolerance = 1e-5 if any(part.has(sympy.Float) for part in parts) else 1e-11
    rounded = [name for name, value in solutions.items() if value.is_Float]
    free = Evaluator(values, definitions)
    solved = Evaluator(values, definitions)
    for name, value in solutions.items():
        solved.point[name] = solved(value)
    for number, step, line in lines:
        if _only_names(line, definitions):
            continue
        at = solved if line.claim in (Claim.CONDITION, Claim.SOLUTION) else free
        outside = dict(at.point)
        if line.span:
            place, _, low, high = over_a_finite_range(*line.span)
            inside = place.subs(line.span[0], low + (high - low) * sympy.Rational(43, 97))
            at.point[name_of(line.span[0])] = at(inside)
        for chain in _chains(line):
            if clash := at.disagreement(chain, tolerance, _slack(at, chain, rounded)):
                first, second = clash
                shown = f"{excerpt(first)} is {_brief(at(first))}, but {excerpt(second)}"
                raise _failure(number, step, f"at sample values {shown} is {_brief(at(second))}")
        at.point = outside


def _only_names(line: Line, definitions: dict[str, sympy.Expr]) -> bool:
    """A bare definition claims nothing, and may have no value where its unknowns were drawn."""
    first, *rest = _checked_sides(line)
    return first.is_Symbol and rest == [definitions.get(name_of(first))]


def _slack(at: Evaluator, chain: Sequence[sympy.Expr], rounded: list[str]) -> arb:
    """Return how far a side moves with the unknowns that are only known as decimals."""
    return sum(
        abs(at.at(chain[-2], name, at.point[name] * (1 + 1e-9)) - at(chain[-2])) * 1e9
        for name in rounded
        if chain[-1].is_Number and chain[-1].is_zero
    )


def _brief(value: arb) -> str:
    return str(value.str(8, radius=False))


def _vanishing(steps: _Numbered, parts: list[sympy.Expr]) -> dict[str, sympy.Expr]:
    """Give a tiny value to each symbol that a step or a limit sends to zero."""
    symbols = [symbol for _, step in steps for symbol in step.vanishing]
    symbols += [limit.args[1] for part in parts for limit in part.atoms(sympy.Limit)]
    return {name_of(symbol): sympy.Rational(1, 10**15) for symbol in symbols}


def _checked_sides(line: Line) -> list[sympy.Expr]:
    if line.claim is Claim.STATEMENT:
        return [line.sides[0] - line.sides[-1], line.evidence]
    sides = [*line.sides, *([] if line.evidence is None else [line.evidence])]
    return sides[1:] if line.sides[-1].is_Matrix and line.sides[0].is_Symbol else sides


def _chains(line: Line) -> Iterable[Sequence[sympy.Expr]]:
    sides = _checked_sides(line)
    return (
        zip(*(side.as_explicit() for side in sides), strict=True) if sides[0].is_Matrix else [sides]
    )


def _with_evidence(line: Line) -> Line:
    evidence = worked_out(line).evidence
    if isinstance(evidence, VirtualWork):
        residual = line.sides[0] - line.sides[-1]
        done = in_order([work(residual, *weight) for weight in evidence.weights])
        return Line(Claim.IDENTITY, (done, evidence.total))
    return line._replace(evidence=evidence)


class _Functions:
    """Puts its definition in place of each function, or before that an arbitrary polynomial."""

    def __init__(self, samples: Mapping[sympy.Expr, sympy.Expr]) -> None:
        self._given = {function.name: (function.args, body) for function, body in samples.items()}
        self._known: dict[sympy.Expr, sympy.Expr] = {}

    def line(self, line: Line) -> Line:
        if line.claim is Claim.DEFINITION and isinstance(line.sides[0], AppliedUndef):
            self._given[line.sides[0].name] = line.sides[0].args, line.sides[-1]
            self._known.clear()
        evidence = None if line.evidence is None else self(line.evidence)
        return line._replace(sides=tuple(map(self, line.sides)), evidence=evidence)

    def __call__(self, part: sympy.Expr) -> sympy.Expr:
        if part not in self._known:
            self._known[part] = self._concrete(part) if part.has(AppliedUndef) else part
        return self._known[part]

    def _concrete(self, part: sympy.Expr) -> sympy.Expr:
        if isinstance(part, AppliedUndef):
            if part.name not in self._given:
                return _arbitrary(part.name, [self(argument) for argument in part.args])
            variables, body = self._given[part.name]
            places = (argument.xreplace(_FAR) for argument in part.args)
            return self(body).doit().xreplace(dict(zip(variables, places, strict=True)))
        if isinstance(part, sympy.Derivative):
            # Nested differences are slow, and SymPy's derivative of an explicit function is sure.
            plain = {v: sympy.Dummy() for v in part.variables if not v.is_Symbol}
            if part.expr.has(sympy.Integral):
                return partial(self(part.expr), *part.variables)
            slope = self(part.expr.xreplace(plain)).diff(*(plain.get(v, v) for v in part.variables))
            return slope.xreplace({dummy: self(v) for v, dummy in plain.items()})
        if isinstance(part, sympy.Subs):
            return self(part.expr).xreplace(
                dict(zip(part.variables, map(self, part.point.xreplace(_FAR)), strict=True))
            )
        if isinstance(part, sympy.Limit):
            inner, variable, point, side = part.args
            near = point.xreplace(_FAR) + sympy.Rational(int(f"{side}1"), 10**40)
            return self(inner).xreplace({variable: near})
        if isinstance(part, sympy.Integral):
            return integral(self(part.function), *part.limits)
        if isinstance(part, sympy.MatrixBase):
            return part.applyfunc(self)
        if isinstance(part, At):
            return At(self(part.expr), *part.args[1:])
        return part.func(*map(self, part.args))


def _arbitrary(name: str, arguments: list[sympy.Expr]) -> sympy.Expr:
    draws = random.Random(name)
    count = len(arguments)
    degree = {1: 6, 2: 4}.get(count, 3)
    return sympy.Add(
        *(
            sympy.Rational(draws.randint(1, 9), 7 * 2 ** sum(powers))
            * prod(a**n for a, n in zip(arguments, powers, strict=True))
            for powers in product(range(degree + 1), repeat=count)
            if sum(powers) <= degree
        )
    )


def _failure(number: int, step: Step, why: str) -> VerificationError:
    return VerificationError(f"Step {number} ({step.title}) does not hold: {why}.")
