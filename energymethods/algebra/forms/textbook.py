"""Converts a value of the exact engine back to SymPy, in the form that a textbook prints.

A value can be written in several ways: with or without roots in its denominator, as one fraction,
or as one term for each load or for each rigidity. Each way is factored and measured, and the
shortest is built. SymPy only holds the result, and is never asked to simplify it.
"""

from collections.abc import Mapping

import sympy

from energymethods.algebra.core.exact import Exact, horner
from energymethods.algebra.core.lowest_terms import in_lowest_terms
from energymethods.algebra.core.polynomials import Polynomial, split
from energymethods.algebra.core.relations import spellings
from energymethods.algebra.forms.decimals import digits_of, in_decimals
from energymethods.algebra.forms.integrals import with_integrals_joined
from energymethods.algebra.forms.products import Product, factored
from energymethods.algebra.forms.writer import Writer, rational
from energymethods.algebra.limits import check_answer


def textbook_form(value: Exact, symbols: Mapping[str, sympy.Expr]) -> sympy.Expr:
    """Return a value cancelled, factored, and split by load where that is shorter."""
    if (number := value.rational()) is not None:
        return rational(number)
    if value.is_zero():
        return sympy.S.Zero
    if value.field.functions and digits_of(value):
        return in_decimals(value, symbols)
    value = in_lowest_terms(value)
    check_answer(len(value))
    if value.field.functions and (joined := with_integrals_joined(value, symbols)) is not None:
        return joined
    options = [in_finest_angles(value, value.field.variables)]
    if (
        value.field.functions
        and len(value) < 200
        and (finer := in_finest_angles(value, set())) - options[0]
    ):
        options.append(finer)
    value, whole = min(
        ((option, _shortest(option)) for option in options), key=lambda pair: pair[1].length
    )
    shortest = [whole]
    if 2 < len(value) < 2000 and len(shares := _by_load(value)) > 1:
        apart = [_shortest(share) for share in shares if not share.is_zero()]
        if sum(product.length + 1 for product in apart) < shortest[0].length:
            shortest = apart
    if 2 < len(value) < 200 and len(shares := _by_flexibility(value)) > 1:
        apart = [_shortest(share) for share in shares if not share.is_zero()]
        if sum(product.length for product in apart) <= sum(p.length for p in shortest) + 3:
            shortest = apart
    writer = Writer(value.field, symbols)
    return sympy.Add(*map(writer.product, shortest))


def _shortest(value: Exact) -> Product:
    options = spellings(value)
    fewest = min(map(len, options))
    products = (factored(option) for option in options if len(option) <= 4 * fewest + 8)
    return min(products, key=lambda product: product.length)


def _by_load(value: Exact) -> list[Exact]:
    """Split a value into one share for each load symbol."""
    field = value.field
    rest, bottom = value.parts()
    shares = []
    for index in value.generators():
        if field.generators[index].name in field.loads and bottom.degrees()[index] == 0:
            without = rest.subs({index: 0})
            shares.append(field.fraction(rest - without, bottom))
            rest = without
    return [share for share in (*shares, field.fraction(rest, bottom)) if share]


def _by_flexibility(value: Exact) -> list[Exact]:
    """Split a sum such as bending plus shear, where each term lacks a part of the denominator."""
    field = value.field
    top, bottom = value.parts()
    if len(bottom) > 1:
        return []
    below = [
        index
        for index, degree in enumerate(bottom.degrees())
        if degree == 1 and field.generators[index].name in field.rigidities
    ]
    groups: dict[tuple[int, ...], Polynomial] = {}
    for powers, coefficient in top.terms():
        key = tuple(powers[index] for index in below)
        groups[key] = groups.get(key, 0) + field.ring.term(coefficient, powers)
    return [field.fraction(group, bottom) for group in groups.values()]


def in_finest_angles(value: Exact, kept: set[int]) -> Exact:
    """Write the functions of an angle in those of its half, unless it holds a `kept` symbol."""
    field = value.field
    if len(field.functions) < 2 or len(value) > 5000:
        return value
    waves = [i for i in value.generators() if field.generators[i].kind in ("sin", "cos", "exp")]
    for coarse in waves:
        kind, _, angle, _, symbols = field.generators[coarse]
        if symbols & kept or any(
            field.generators[index].kind == "pi" for index in angle.generators()
        ):
            continue
        finer = [
            (int(count.p), other.argument)
            for other in (field.generators[index] for index in waves)
            if (other.kind == "exp") == (kind == "exp")
            and (count := (angle / other.argument).rational())
            and count.q == 1
            and 1 < count <= 4
        ]
        if finer:
            multiple = _multiple(kind, *max(finer, key=lambda pair: pair[0]))
            top, bottom = (
                horner([field.polynomial(c) for c in split(part, coarse)], multiple)
                for part in value.parts()
            )
            value = top / bottom
    return value


def _multiple(kind: str, count: int, angle: Exact) -> Exact:
    field = angle.field
    if kind == "exp":
        return field.function("exp", angle) ** count
    cosine = field.function("cos", angle)
    before, now = (
        (field.one, cosine) if kind == "cos" else (field.zero, field.function("sin", angle))
    )
    for _ in range(count - 1):
        before, now = now, 2 * cosine * now - before
    return now
