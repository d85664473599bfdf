"""Finds the real zeros of a function of one variable inside a range.

The function is factored, and each factor is treated by the first rule that fits:

- The roots of a polynomial in numbers are isolated exactly by FLINT.
- A quadratic or a biquadratic with symbols is solved in radicals.
- a cos(t) + b sin(t) is solved by the inverse tangent.
- Any other factor is sampled finely enough for its waves, and each change of sign is narrowed to 30
  digits. Such a zero is marked as not exact, unless it is a simple fraction of the range.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy
from flint import arb, fmpq, fmpq_poly

from energymethods.algebra.core import functions, trigonometry
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.core.substitution import derivative, functions_of, substitute
from energymethods.algebra.forms.writer import Writer
from energymethods.algebra.numeric.evaluator import Accurate
from energymethods.algebra.numeric.real_roots import real_roots_of
from energymethods.algebra.precision import precision
from energymethods.errors import AssumptionError, TooLargeError, excerpt

_SAMPLES = 400
_MOST_HALF_WAVES = 200
_MOST_TERMS_TO_SAMPLE = 10_000


class Zero(NamedTuple):
    at: Exact
    is_exact: bool = True  # or else a fraction that is good to 30 digits


def zeros_between(value: Exact, variable: Exact, low: Exact, high: Exact) -> list[Zero]:
    """Return the zeros strictly inside a range. If symbols decide them, raise `AssumptionError`."""
    order = value.field.order
    found = list[Zero]()
    for factor, _ in (
        functions.factors(reduced(value).numerator())[1] if not value.is_zero() else ()
    ):
        if not factor.depends_on(variable):
            continue
        if (isolated := _in_numbers(factor, variable, low, high)) is not None:
            found += isolated
            continue
        is_numeric = factor.symbols() | low.symbols() | high.symbols() == {variable.index}
        with order.between(variable, low, high):
            if not (is_numeric and len(factor) > 4) and order.sign(factor):
                continue
        places = (
            _of_one_wave(factor, variable, low, high)
            if functions_of(factor, variable)
            else real_roots(factor, variable, high or -low)
        )
        zeros = (
            _bracketed(factor, variable, low, high) if places is None else list(map(Zero, places))
        )
        found += [z for z in zeros if _is_inside(z.at, low, high)]
    return found


def _in_numbers(factor: Exact, variable: Exact, low: Exact, high: Exact) -> list[Zero] | None:
    """Isolate the roots of a polynomial in numbers, so that only those inside join the field."""
    field = factor.field
    scale = high or -low
    ends = [(end / scale).rational() if scale else None for end in (low, high)]
    if None in ends or functions_of(factor, variable) or (side := field.order.sign(scale)) is None:
        return None
    parts = factor.coefficients(variable.index)
    if (plain := _in_units_of(scale, parts)) is None:
        return None
    first, last = ends[::side]
    if len(parts) == 2:
        root = -plain[0] / plain[1]
        return [Zero(scale * root)] if first < root < last else []
    with precision(192):
        inside = [n for n, root in enumerate(real_roots_of(plain)) if first < root.real < last]
    if inside and (len(parts) == 3 or _is_biquadratic(parts)):
        radicals = real_roots(factor, variable, scale) or []
        return [Zero(each) for each in radicals if _is_inside(each, low, high)]
    return [Zero(scale * field.algebraic(plain, n)) for n in inside]


def _is_inside(place: Exact, low: Exact, high: Exact) -> bool:
    order = place.field.order
    if any(order.sign(gap) in (0, -1) for gap in (place - low, high - place)):
        return False
    return order.compare(low, place) < 0 and order.compare(place, high) < 0


def real_roots(polynomial: Exact, variable: Exact, scale: Exact) -> list[Exact] | None:
    """Solve an irreducible polynomial: a quadratic, a biquadratic, or numbers in `scale`."""
    field = polynomial.field
    parts = polynomial.coefficients(variable.index)
    if len(parts) <= 3:
        return _of_quadratic(parts)
    if _is_biquadratic(parts):
        squares = [s for s in _of_quadratic(parts[::2]) if field.order.require_sign(s) > 0]
        return [functions.root(square) * side for square in squares for side in (-1, 1)]
    if (plain := _in_units_of(scale, parts)) is None:
        return None
    return [scale * field.algebraic(plain, n) for n in range(len(real_roots_of(plain)))]


def _is_biquadratic(parts: list[Exact]) -> bool:
    return len(parts) == 5 and not (parts[1] or parts[3])


def _in_units_of(scale: Exact, parts: list[Exact]) -> fmpq_poly | None:
    top = parts[-1] * scale ** (len(parts) - 1)
    numbers = [reduced(part * scale**n / top).rational() for n, part in enumerate(parts)]
    return None if None in numbers else fmpq_poly(numbers)


def _of_quadratic(parts: list[Exact]) -> list[Exact]:
    if len(parts) == 2:
        return [-parts[0] / parts[1]]
    c, b, a = parts
    discriminant = b * b - 4 * a * c
    if a.field.order.require_sign(discriminant) < 0:
        return []
    return [simplest((functions.root(discriminant) * side - b) / (2 * a)) for side in (-1, 1)]


def _of_one_wave(value: Exact, variable: Exact, low: Exact, high: Exact) -> list[Exact] | None:
    """Solve a cos(t) + b sin(t) = 0. The list holds every root in a range, and some beside it."""
    field = value.field
    zero = value.field.zero
    cosine, sine = trigonometry.cos_and_sin(variable)
    a, b = (
        (substitute(value, variable, at) for at in (zero, field.pi / 2))
        if set(functions_of(value, variable)) <= {cosine.index, sine.index}
        else (zero, zero)
    )
    if not (value - a * cosine - b * sine).is_zero():
        return None
    first = field.pi / 2 if b.is_zero() else trigonometry.inverse("atan", simplest(-a / b))
    if field.order.sign(low) in (0, 1) and field.order.sign(2 * field.pi - high) in (0, 1):
        return [first + field.pi * turns for turns in range(3)]  # an arc has at most one turn
    places = [first]
    while field.order.compare(places[0], low) > 0 and len(places) <= _MOST_HALF_WAVES:
        places.insert(0, places[0] - field.pi)
    while field.order.compare(places[-1], high) < 0 and len(places) <= _MOST_HALF_WAVES:
        places.append(places[-1] + field.pi)
    if len(places) > _MOST_HALF_WAVES:
        raise _too_many_waves(value)
    return places


def _too_many_waves(value: Exact) -> TooLargeError:
    return TooLargeError(
        f"{excerpt(value)} has too many waves for its zeros to be searched.",
        advice="Ask for its value at given positions instead.",
    )


def _bracketed(value: Exact, variable: Exact, low: Exact, high: Exact) -> list[Zero]:
    """Find where the value changes sign, and recognise a simple share of the range."""
    field = value.field
    shape = substitute(value, variable, low + (high - low) * variable)
    factors = [
        f for f, _ in functions.factors(reduced(shape).numerator())[1] if f.depends_on(variable)
    ]
    shape = math.prod(factors, start=field.one)
    if shape.symbols() - {variable.index}:
        raise AssumptionError("The position has no closed form in the symbols.")
    count = _half_waves(shape, variable)
    at = along(shape, variable)
    found = []
    samples = _samples(at, _SAMPLES + 8 * count)
    size = abs(samples[0][1]) + abs(samples[77][1])
    for (left, first), (right, last) in pairwise(samples):
        if (first > 0) == (last > 0):
            continue
        left = _narrowed(at, left, right, first, last)
        guess = Fraction(int(left.p), int(left.q)).limit_denominator(1000)
        share = fmpq(guess.numerator, guess.denominator)
        is_exact = abs(at(share)) < 1e-45 * size
        found.append(Zero(low + (high - low) * (share if is_exact else left), is_exact))
    return found


def _narrowed(at: Callable[[fmpq], arb], a: fmpq, b: fmpq, first: arb, last: arb) -> fmpq:
    """Close in on a change of sign, by the Illinois method, to 2^-108."""
    with precision(192):
        for _ in range(400):
            step = int(
                ((last / (last - first)).mid() * arb(a - b) * 2**110).mid().floor().unique_fmpz()
            )
            if abs(step) < 4:
                break
            place = b + fmpq(step, 2**110)
            value = at(place)
            a, first = (a, first / 2) if (value > 0) == (last > 0) else (b, last)
            b = place
            last = value
    return b


def _half_waves(shape: Exact, variable: Exact) -> int:
    """Estimate how often the sines of a function change sign between 0 and 1."""
    field = shape.field
    count = 0.0
    for index in functions_of(shape, variable):
        kind, _, angle, _, _ = field.generators[index]
        if kind in ("sin", "cos"):
            rate = along(derivative(angle, variable), variable)
            steepest = max(abs(float(rate(fmpq(n, 10)))) for n in (1, 5, 9))
            count = max(count, steepest * int(shape.parts()[0].degrees()[index]) / math.pi)
    if not count <= _MOST_HALF_WAVES or count * len(shape) > _MOST_TERMS_TO_SAMPLE:
        raise _too_many_waves(shape)
    return int(count)


def _samples(at: Callable[[fmpq], arb], count: int) -> list[tuple[fmpq, arb]]:
    """Sample between 0 and 1, off the simple fractions, so that each zero lies between two."""
    edge = fmpq(1, 10**9)
    inner = (fmpq(2 * n + 1, 2 * count + 9) for n in range(count + 4))
    samples = [(share, at(share)) for share in (edge, *inner, 1 - edge)]
    # Two zeros may hide in a dip towards the axis: its lowest point parts them.
    for (left, before), (_, value), (right, after) in zip(
        samples[:-2], samples[1:-1], samples[2:], strict=True
    ):
        side = 1 if value > 0 else -1
        if side * value < side * before and side * value < side * after:
            for _ in range(60):
                near = (3 * left + 2 * right) / 5
                far = (2 * left + 3 * right) / 5
                left, right = (left, far) if side * at(near) < side * at(far) else (near, right)
            samples.append((left, at(left)))
    return sorted(samples, key=lambda sample: sample[0])


def along(value: Exact, variable: Exact) -> Callable[[fmpq], arb]:
    """Return a value that holds no other symbol as a numeric function of a variable."""
    name = value.field.generators[variable.index].name
    top, bottom = map(Writer(value.field, {name: sympy.Symbol("t")}).sum, value.parts())
    written = top / bottom
    at = Accurate({})
    return lambda place: at(written, {"t": place})
