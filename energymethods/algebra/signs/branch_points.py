"""Decides whether an identity that holds at the generic point holds for all allowed values.

An analytic function that vanishes near one point vanishes on the whole connected domain. But a
root, a logarithm or an inverse sine is analytic only up to its branch point. For example,
asin(sin(a)) - a vanishes for small a, and not beyond pi/2.

So each such function must be shown to stay clear of its branch points. One allowed point then
decides the identity. Where that cannot be shown, the value is kept, and not taken as zero.
"""

import random
from collections.abc import Iterator
from functools import partial

from flint import fmpq

from energymethods.algebra.core.exact import INFINITY, Exact, Field
from energymethods.algebra.core.functions import factors
from energymethods.algebra.core.relations import applied, rules_for, spellings
from energymethods.algebra.signs.points import Point, generic_value

_BITS = 512
_TRIES = 300
_SPREADS = (1, 2, 3, 5, 12, 24)  # each symbol is drawn within this many octaves of 1
_WITH_BRANCHES = ("root", "power", "log", "asin", "atan", "Ci", "Ei")


def vanishes_everywhere(value: Exact) -> bool:
    """Tell whether a polynomial that vanishes at the generic point is proved to be zero."""
    field = value.field
    functions = [index for index in _generators_within(value) if _has_branches(field, index)]
    if all(_is_root_of_a_positive_sum(field, index) for index in functions):
        return True
    # It may follow from r^2 = a^2 + h^2 and the like, which hold on every branch.
    lowered = applied(value, rules_for(value))
    if Point(field, free=functions).value(lowered, _BITS).contains(0):
        return True
    if not all(_avoids_branch_points(field, index) for index in functions):
        return False
    point = next(_allowed_points(value, functions), None)
    return point is not None and bool(point.value(value, _BITS).contains(0))


def _generators_within(value: Exact) -> set[int]:
    """Return the generators of a value, and those inside the arguments of its functions."""
    found = set(value.generators())
    for index in value.generators():
        generator = value.field.generators[index]
        if generator.argument is not None and generator.kind not in ("given", "integral"):
            found |= _generators_within(generator.argument)
    return found


def _has_branches(field: Field, index: int) -> bool:
    generator = field.generators[index]
    return generator.kind in _WITH_BRANCHES and bool(generator.symbols)


def _is_root_of_a_positive_sum(field: Field, index: int) -> bool:
    """Recognise the common case, the length of a member, which needs no search for a proof."""
    kind, _, argument, _, symbols = field.generators[index]
    is_positive = all(field.generators[symbol].name in field.order.positive for symbol in symbols)
    kinds = {
        field.generators[each].kind for each in argument.generators() if field.is_symbolic(each)
    }
    if kind != "root" or not is_positive or not kinds <= {"symbol", "root"}:
        return False
    return all(map(field.order.by_terms, (argument.numerator(), argument.denominator())))


def _avoids_branch_points(field: Field, index: int) -> bool:
    """Tell whether the argument of a function is proved to stay clear of its branch points."""
    kind, _, argument, _, _ = field.generators[index]
    if kind == "atan":  # it jumps by pi where its argument passes through infinity
        return any(_is_never_zero(each.denominator()) for each in spellings(argument))
    if kind == "asin":
        argument = 1 - argument * argument
    return _is_never_zero(argument.numerator()) and _is_never_zero(argument.denominator())


def _is_never_zero(polynomial: Exact) -> bool:
    """A proof of a sign lets a value touch zero, as a square does. So test each factor."""
    order = polynomial.field.order
    for factor, _ in factors(polynomial)[1]:
        angle = _angle_of_versine(factor)
        if angle is None:
            if not order.sign(factor):
                return False
            continue
        full_turn = 2 * polynomial.field.pi
        starts = (angle + full_turn * turns for turns in (0, 1, -1))
        if not any(order.sign(start) == 1 == order.sign(full_turn - start) for start in starts):
            return False
    return True


def _angle_of_versine(factor: Exact) -> Exact | None:
    """Return t if a factor is a multiple of 1 - cos(t), as 1 + sin(a) is. It is zero at t = 0."""
    field = factor.field
    if len(factor.generators()) != 1 or not factor.symbols():
        return None
    kind, _, angle, _, _ = field.generators[factor.index]
    parts = factor.coefficients(factor.index)
    if kind not in ("sin", "cos") or len(parts) != 2 or parts[0] ** 2 - parts[1] ** 2:
        return None
    # The factor is a + b f(angle), with b = a or b = -a. Use sin(t) = cos(t - pi/2) to make f a
    # cosine, and then 1 + cos(t) = 1 - cos(t + pi) to make the two signs differ.
    shifted: Exact = angle if kind == "cos" else angle - field.pi / 2
    return shifted if parts[0] - parts[1] else shifted + field.pi


def _allowed_points(value: Exact, functions: list[int]) -> Iterator[Point]:
    """Yield points at which the known inequalities hold, and all the functions are real."""
    field = value.field
    facts = [fact for fact in field.order.facts if fact.symbols() & value.symbols()]
    for number in range(_TRIES):
        point = Point(field, partial(_drawn_value, field, number))
        is_allowed = all(point.value(fact, 64).real > 0 for fact in facts)
        balls = (point.generator(index, _BITS) for index in functions)
        if is_allowed and all(ball.is_finite() and ball.imag.contains(0) for ball in balls):
            yield point


def _drawn_value(field: Field, number: int, name: str) -> fmpq:
    """Return a symbol's value at the point with this number. It is the same on every run."""
    if name == INFINITY:
        return fmpq(2) ** 40
    if any(field.generators[index].name == name for index in field.infinitesimals):
        return fmpq(1, 2**40)
    draws = random.Random(f"{name} {number}")
    spread = _SPREADS[number % len(_SPREADS)]
    size = generic_value(f"{name} {number}") * fmpq(2) ** draws.randint(1 - spread, 1 + spread)
    return size if name in field.order.positive else size * draws.choice((1, -1))
