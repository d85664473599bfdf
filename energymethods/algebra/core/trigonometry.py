"""Sines and cosines, expanded by the addition theorems into those of the simplest angles.

sin(a + b) and sin(2a) are written in the sines and cosines of a and b, so that they cancel against
other terms. Multiples of a coordinate stay whole, since sin(3 pi x/L) is easier to integrate and to
read than a cubic in sin(pi x/L).
"""

import sympy
from flint import fmpq

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.functions import multiple_of, odd, root, terms
from energymethods.algebra.core.relations import reduced
from energymethods.errors import ModelError, excerpt

CosAndSin = tuple[Exact, Exact]  # the cosine and the sine of an angle


def sin(angle: Exact) -> Exact:
    return cos_and_sin(angle)[1]


def cos(angle: Exact) -> Exact:
    return cos_and_sin(angle)[0]


def cos_and_sin(angle: Exact) -> CosAndSin:
    turn = (angle.field.one, angle.field.zero)
    for share, term in terms(reduced(angle)):  # or the square of a root may hide a multiple of pi
        turn = _added(turn, _of_term(share, term))
    return turn


def _added(first: CosAndSin, second: CosAndSin) -> CosAndSin:
    a, b = first
    c, d = second
    return a * c - b * d, b * c + a * d


def _of_term(share: fmpq, term: Exact) -> CosAndSin:
    field = term.field
    used = term.generators()
    kinds = [field.generators[index].kind for index in used]
    alone = kinds[0] if len(used) == 1 and not term - field.gen(used[0]) else ""
    if alone == "pi":
        return _of_pi(share, term)
    if alone in ("atan", "asin") and share.q == 1:
        ratio = field.generators[term.index].argument
        if alone == "asin":
            return _multiplied((root(1 - ratio * ratio), ratio), int(share.p))
        if share.p % 2 == 0:
            square = 1 + ratio * ratio
            return _multiplied(((2 - square) / square, 2 * ratio / square), int(share.p) // 2)
        cosine = 1 / root(1 + ratio * ratio)
        return _multiplied((cosine, ratio * cosine), int(share.p))
    if "pi" in kinds or term.symbols() & field.variables:
        count = 1 if share > 0 else -1
        angle = term * abs(share)  # harmonics stay apart
    else:
        count, angle = multiple_of("cos", share, term)
    return _multiplied((field.function("cos", angle), field.function("sin", angle)), count)


def _of_pi(share: fmpq, pi: Exact) -> CosAndSin:
    """Return the cosine and the sine of a rational multiple of pi, from an angle of
    at most pi/4.
    """
    field = pi.field
    quarters = int((2 * share).floor())
    rest = share - fmpq(quarters, 2)
    if 12 % rest.q == 0:
        angle = sympy.Rational(int(rest.p), int(rest.q)) * sympy.pi
        turn = field(sympy.cos(angle)), field(sympy.sin(angle))
    elif rest < fmpq(1, 4):
        turn = field.function("cos", pi * rest), field.function("sin", pi * rest)
    else:
        turn = _of_pi(fmpq(1, 2) - rest, pi)[::-1]
    for _ in range(quarters % 4):
        turn = -turn[1], turn[0]
    return turn


def _multiplied(turn: CosAndSin, count: int) -> CosAndSin:
    result = turn
    for _ in range(abs(count) - 1):
        cosine, sine = _added(result, turn)
        result = reduced(cosine), reduced(sine)
    return result if count > 0 else (result[0], -result[1])


def inverse(kind: str, ratio: Exact) -> Exact:
    """Return "atan" or "asin" of a ratio, as a fraction of pi where it is one."""
    field = ratio.field
    if not ratio.symbols():
        ball = getattr(field.probe(ratio), kind)()
        if not ball.imag.contains(0) and ball.is_finite():
            raise ModelError(
                f"{kind}({excerpt(ratio)}) is not real.",
                advice="Give it an argument between -1 and 1.",
            )
        if kind == "asin" and (ratio * ratio - 1).is_zero():
            return field.pi * ratio / 2
        steps = round(float(ball.real) / float(field.probe(field.pi).real) * 2520)
        if (share := fmpq(steps, 2520)).q <= 72:
            cosine, sine = _of_pi(share, field.pi)
            if (sine - (ratio * cosine if kind == "atan" else ratio)).is_zero():
                return field.pi * share
    return odd(kind, reduced(ratio))
