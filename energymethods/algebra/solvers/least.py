"""The place at which a polynomial in one unknown is least, in closed form."""

from typing import NamedTuple

import sympy

from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.solvers.roots import real_roots
from energymethods.errors import ModelError, NoClosedFormError


class Least(NamedTuple):
    place: sympy.Expr
    is_lowest: bool  # of all, and not only of its neighbours


def no_minimum() -> ModelError:
    return ModelError(
        "The functional has no minimum over these trial functions: it falls without bound, "
        "so no state is stable.",
        advice="Lower the loads, or add the terms that stiffen the structure.",
    )


def least_of(polynomial: Exact, unknown: Exact) -> Least:
    """Return where a polynomial is least. Of two places that tie, the larger counts.

    If the symbols decide which place it is, `Undecided` is raised.
    """
    field = unknown.field
    order = unknown.field.order
    slope = derivative(polynomial, unknown)
    parts = slope.coefficients(unknown.index)
    is_bounded = len(parts) % 2 == 0 and bool(parts) and order.require_sign(parts[-1]) > 0
    factors = [f for f, _ in functions.factors(slope)[1] if f.depends_on(unknown)] if slope else []
    if is_bounded and len(parts) == 4 == len(factors[0].coefficients(unknown.index)):
        return Least(_of_quartic([part / parts[-1] for part in parts]), True)
    places = []
    for factor in factors:
        if (roots := real_roots(factor, unknown, field.one)) is None:
            raise NoClosedFormError(
                "The equations for the minimum have no roots in closed form.",
                advice="Give the symbols numbers.",
            )
        places += roots
    if not is_bounded:
        curvature = derivative(slope, unknown)
        places = [p for p in places if order.require_sign(substitute(curvature, unknown, p)) > 0]
    if not places:
        raise no_minimum()
    best = places[0]
    for place in places[1:]:
        gain = order.compare(*(substitute(polynomial, unknown, at) for at in (best, place)))
        best = place if (gain or order.compare(place, best)) > 0 else best
    return Least(field.express(best), is_bounded)


def _of_quartic(slope: list[Exact]) -> sympy.Expr:
    """Return where a quartic is least, from the coefficients of its slope.

    With a shifted variable the slope is t^3 + p t + q. The least value lies at the outer root whose
    sign is opposite to that of q. That root is given in Viète's trigonometric or hyperbolic form,
    which needs no complex numbers.
    """
    d, c, b, _ = slope
    order = d.field.order
    write = d.field.express
    p = c - b * b / 3
    q = 2 * b**3 / 27 - b * c / 3 + d
    if not (sign := order.require_sign(p)):
        side = order.require_sign(q)
        return write(-b / 3 - functions.root(q * side, 3) * side)
    scale = functions.root(p * sign / 3)
    ratio = q / (2 * scale**3)
    if sign > 0:
        return write(-b / 3) - write(2 * scale) * sympy.sinh(sympy.asinh(write(ratio)) / 3)
    side = order.require_sign(q)
    is_alone = order.require_sign(4 * p**3 + 27 * q * q) > 0
    wave, angle = (sympy.cosh, sympy.acosh) if is_alone else (sympy.cos, sympy.acos)
    return write(-b / 3) - write(2 * scale * side) * wave(angle(write(ratio * side)) / 3)
