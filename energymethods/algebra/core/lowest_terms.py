"""Cancels the factors that surds, or sin^2 + cos^2 = 1, hide in a fraction.

In t = tan(a/2), the sine and the cosine of an angle are rational, and related to nothing. So a gcd
there finds every common factor, and the way back gives the lowest degree in the two.
"""

from energymethods.algebra.core import surd_gcd as surds
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.polynomials import Polynomial, split, times

_MOST_ANGLES = 2  # each doubles the size of the gcd


def in_lowest_terms(value: Exact) -> Exact:
    """Return a fraction of lower degree if there is one, or else the value itself."""
    field = value.field
    if not field.functions or len(value.parts()[1]) < 2:
        return value
    pairs = _shared_waves(value)
    parts = list(value.parts())
    for cosine, sine in pairs:
        degree = max(powers[cosine] + powers[sine] for part in parts for powers in part.monoms())
        parts = [_in_tangent(part, cosine, sine, degree) for part in parts]
    common = parts[0].gcd(parts[1]) if pairs else field.unit
    parts = [part / common for part in parts]
    if not (lower := surds.cancelled(field, *parts)) and common.is_constant():
        return value
    parts = lower or parts
    for cosine, sine in pairs:
        degree = int(max(part.degrees()[sine] for part in parts))
        parts = [_in_waves(part, cosine, sine, (degree + 1) // 2) for part in parts]
    return field.fraction(*parts)


def _shared_waves(value: Exact) -> list[tuple[int, int]]:
    """Return the cosine and the sine of each angle that stands above and below the line."""
    field = value.field
    above, below = (set(part.generators()) for part in (value.numerator(), value.denominator()))
    pairs = [
        (field.function("cos", field.generators[sine].argument).index, sine)
        for sine in sorted(above | below)
        if field.generators[sine].kind == "sin"
    ]
    pairs = [pair for pair in pairs if above.intersection(pair) and below.intersection(pair)]
    return pairs if len(pairs) <= _MOST_ANGLES else []


def _in_tangent(polynomial: Polynomial, cosine: int, sine: int, degree: int) -> Polynomial:
    """Put t in the place of the sine, and multiply by (1 + t^2)^degree."""
    t = polynomial.context().gen(sine)
    found = polynomial * 0
    for i, by_cosine in enumerate(split(polynomial, cosine)):
        for j, part in enumerate(split(by_cosine, sine)):
            found += times(part, (1 - t * t) ** i * (2 * t) ** j * (1 + t * t) ** (degree - i - j))
    return found


def _in_waves(polynomial: Polynomial, cosine: int, sine: int, degree: int) -> Polynomial:
    """Divide by (1 + t^2)^degree, and by a number."""
    c, s = map(polynomial.context().gen, (cosine, sine))
    found = polynomial * 0
    for n, part in enumerate(split(polynomial, sine)):
        found += times(
            part, (1 - c) ** (n // 2) * (1 + c) ** (degree - (n + 1) // 2) * s ** (n % 2)
        )
    return found
