"""Solves small nonlinear systems: in closed form where a few rules reach one, and else in numbers.

The equations are the gradient of a convex energy, so their solution is unique. A numeric solution
at sample values therefore tells which root of each equation is the one that is meant. A closed form
is returned only after it has been put back into every equation.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import TypeAlias

import sympy
from flint import arb

from energymethods.algebra.attempts import attempted
from energymethods.algebra.names import name_of, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.newton import damped_step, iterated, newton_step
from energymethods.algebra.numeric.sampled_curves import Sample, bisected
from energymethods.errors import ConvergenceError

Roots: TypeAlias = dict[sympy.Symbol, sympy.Expr]
IN_PIECES = sympy.Piecewise, sympy.Min, sympy.Max

_BITS = 128
_MOST_OPERATIONS = 120  # operations: a longer root helps nobody


def tidied(value: sympy.Expr) -> sympy.Expr:
    """Return the shortest of a value, its factored form and its simplified form."""
    operations = value.count_ops()
    tools = ([sympy.factor] if operations < 2 * _MOST_OPERATIONS else []) + (
        [sympy.simplify] if operations < _MOST_OPERATIONS / 3 else []
    )
    forms = [value, *(attempted(partial(tool, value), value) for tool in tools)]
    return min(forms, key=sympy.count_ops)


def numeric_roots(
    equations: Sequence[sympy.Expr],
    unknowns: Sequence[sympy.Symbol],
    values: Mapping[str, sympy.Expr],
) -> list[float]:
    """Solve each equation for its own unknown in turn, to find their sizes, then all at once."""
    return _numeric_roots(
        tuple(substituted(each, dict(values)) for each in equations), tuple(unknowns)
    )


@lru_cache(maxsize=32)  # the questions to one structure share their equations
def _numeric_roots(
    equations: tuple[sympy.Expr, ...], unknowns: tuple[sympy.Symbol, ...]
) -> list[float]:
    names = list(map(name_of, unknowns))
    at = Evaluator({}, bits=_BITS)

    def along(point: list[float], n: int, size: float) -> float:
        return float(at.ball(equations[n], dict(zip(names, point, strict=True)) | {names[n]: size}))

    def misses(point: list[float]) -> list[arb]:
        return [at.ball(each, dict(zip(names, point, strict=True))).mid() for each in equations]

    point = [0.0] * len(names)
    for _ in range(40):
        before = list(point)
        for n in range(len(point)):
            point[n] = _monotone_root(partial(along, point, n), point[n])
        size = max(map(abs, point), default=0.0)
        if all(abs(new - old) <= 1e-12 * size for new, old in zip(point, before, strict=True)):
            return [each if abs(each) > 1e-10 * size else 0.0 for each in point]
        if len(point) > 1:
            point = iterated(partial(damped_step, misses), point, lambda _: 0.0).point
    raise ConvergenceError(
        "The iteration for the governing equations did not converge.",
        advice="Use `em.fem.solve(structure, values)`, which applies the loads in steps.",
    )


def _monotone_root(function: Callable[[float], float], guess: float) -> float:
    """Bracket the one zero of a rising or falling function, at any scale, and then bisect."""
    start = function(0.0)
    if not start:
        return 0.0
    sizes = (side * 10.0**power for power in range(-30, 31) for side in (1, -1))
    far = next((each for each in (1.1 * guess, *sizes) if function(each) * start <= 0), None)
    if far is None:
        raise ConvergenceError(
            "No state of the structure carries these loads, because they exceed what its "
            "material laws can bear.",
            advice="Lower the loads.",
        )
    return bisected(function, Sample(0.0, start), far)


def is_settled(
    equations: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol], at: Evaluator
) -> bool:
    """Tell whether Newton's step in high precision stays put. In floats, tanh(20) is 1."""
    names = list(map(name_of, unknowns))
    point = [float(at.point[name]) for name in names]
    size = max(map(abs, point))

    def misses(trial: list[float]) -> list[arb]:
        return [at.ball(each, dict(zip(names, trial, strict=True))).mid() for each in equations]

    return size == 0 or all(
        abs(move) < size * 1e-6 for move in newton_step(misses, point, size * 1e-12)
    )


def closed_roots(
    equations: Sequence[sympy.Expr],
    sample: Mapping[sympy.Symbol, float],
    values: Mapping[str, sympy.Expr],
) -> Roots | None:
    """Eliminate the unknowns one by one. `sample` is their solution at `values`."""
    at = Evaluator({**values, **{name_of(u): sympy.Rational(size) for u, size in sample.items()}})
    if not any(each.free_symbols - sample.keys() for each in equations):
        equations = [_on_its_pieces(each, at) for each in equations]
    if any(each.has(*IN_PIECES) for each in equations):
        return None
    found: Roots = {unknown: sympy.S.Zero for unknown, size in sample.items() if not size}
    while left := [unknown for unknown in sample if unknown not in found]:
        pending = sorted(
            (e for e in (each.xreplace(found) for each in equations) if e.has(*left)),
            key=sympy.count_ops,
        )
        pending = [_without_powers(each, left, at) for each in pending]
        step = _linear_step(pending, left) or _single_step(pending, left, at)
        if step is None:
            return None
        found = {unknown: value.xreplace(step) for unknown, value in found.items()} | step
    found = {unknown: tidied(value) for unknown, value in found.items()}
    exact = Evaluator(values)
    exact.point |= {name_of(unknown): exact(value) for unknown, value in found.items()}
    is_root = all(exact.agree(each, sympy.S.Zero, 1e-25) for each in equations)
    return found if is_root else None


def _on_its_pieces(equation: sympy.Expr, at: Evaluator) -> sympy.Expr:
    """Keep, of each law in pieces, the piece on which the solution lies."""

    def piece(part: sympy.Expr) -> sympy.Expr:
        if isinstance(part, sympy.Piecewise):
            return next((value for value, holds in part.args if at(holds)), part)
        return (min if isinstance(part, sympy.Min) else max)(part.args, key=at)

    if equation.has(sympy.Integral):
        return equation
    return equation.replace(lambda part: isinstance(part, IN_PIECES), piece)


def _without_powers(
    equation: sympy.Expr, unknowns: list[sympy.Symbol], at: Evaluator
) -> sympy.Expr:
    """Turn A g^p = B h^p into an equation in g and h themselves."""
    groups: dict[sympy.Expr, sympy.Expr] = {}
    powers = set()
    for term in sympy.Add.make_args(sympy.expand_mul(equation, deep=False)):
        factor, rest = term.as_independent(*unknowns, as_Add=False)
        base, power = (sympy.S.One, sympy.S.One) if rest == 1 else rest.as_base_exp()
        if base != 1:
            powers.add(power)
        if at(base) < 0:
            base = -base
            factor = factor * (-1) ** power
        ratios = ((known, sympy.cancel(base / known)) for known in groups)
        known, ratio = next(((k, r) for k, r in ratios if not r.has(*unknowns)), (base, 1))
        groups[known] = groups.get(known, 0) + factor * ratio**power
    if len(groups) != 2 or len(powers) != 1 or (power := powers.pop()) == 1 or power.has(*unknowns):
        return equation
    (first, a), (second, b) = sorted(groups.items(), key=lambda pair: pair[0] == 1)
    return first - sympy.factor(-b / a) ** (1 / power) * second


def _linear_step(equations: list[sympy.Expr], unknowns: list[sympy.Symbol]) -> Roots | None:
    for equation in equations:
        for unknown in unknowns:
            slope = equation.diff(unknown)
            if not slope.has(*unknowns) and sympy.expand(slope) != 0:
                return {unknown: -equation.xreplace({unknown: sympy.S.Zero}) / slope}
    return None


def _single_step(
    equations: list[sympy.Expr], unknowns: list[sympy.Symbol], at: Evaluator
) -> Roots | None:
    for equation in (each for each in equations if len(each.free_symbols & set(unknowns)) == 1):
        (unknown,) = equation.free_symbols & set(unknowns)
        for root in _candidates(equation, unknown):
            is_plain = (
                not root.has(sympy.I, sympy.LambertW, sympy.CRootOf, sympy.Piecewise)
                and root.count_ops() < _MOST_OPERATIONS
            )
            if is_plain and at.agree(root, unknown, 1e-7):
                return {unknown: root}
    return None


@lru_cache(maxsize=32)
def _candidates(equation: sympy.Expr, unknown: sympy.Symbol) -> list[sympy.Expr]:
    """Ask SymPy only what it answers promptly: a cubic, one function, or a square root."""
    shapes = {
        term.as_independent(unknown)[1]
        for term in sympy.Add.make_args(sympy.expand_mul(equation, deep=False))
    } - {1, unknown}
    is_simple = (
        sympy.degree(equation, unknown) <= 3
        if equation.is_polynomial(unknown)
        else len(shapes) == 1
    )
    if not is_simple or equation.has(sympy.Integral, sympy.sign):
        return []
    return list(
        attempted(
            lambda: sympy.solve(equation, unknown, check=False, simplify=False, quartics=False), []
        )
    )


def in_its_radical(
    value: sympy.Expr, variable: sympy.Symbol
) -> tuple[sympy.Expr, sympy.Symbol, sympy.Expr] | None:
    """Write a value in the one square root through which it depends on a variable, if it can be."""
    radicands = {
        power.base
        for power in value.atoms(sympy.Pow)
        if power.exp.is_Rational and power.exp.q == 2 and power.has(variable)
    }
    if len({sympy.expand(each) for each in radicands}) != 1:
        return None
    root = sympy.Dummy("root", positive=True)
    radicand = next(iter(radicands))
    fraction = sympy.together(value.xreplace(dict.fromkeys(radicands, root**2))).as_numer_denom()
    if not all(part.is_polynomial(variable) for part in (*fraction, radicand)):
        return None
    top, bottom = (
        sympy.rem(sympy.expand(part), sympy.expand(radicand) - root**2, variable)
        for part in fraction
    )
    plain = sympy.factor(top / bottom)
    return None if plain.has(variable) else (plain, root, radicand)


def zeros_of(value: sympy.Expr, variable: sympy.Symbol) -> list[sympy.Expr]:
    """Return the zeros that SymPy finds promptly. Some may be missing, or not real."""
    if found := in_its_radical(value, variable):
        plain, root, radicand = found
        sizes = [size for size in zeros_of(plain, root) if not size.has(sympy.I)]
        return [zero for size in sizes for zero in zeros_of(radicand - size**2, variable)]
    top = sympy.factor(value).as_numer_denom()[0]
    return list(attempted(lambda: sympy.solve(top, variable, check=False, quartics=False), []))
