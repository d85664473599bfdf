"""Finds the limit points of a load path, where the load stops growing: all of them, or a refusal.

The slope of the load is usually a polynomial, in the parameter of the path or in the length of a
bar. Its real zeros are then found factor by factor, and whether each exists is proved from what is
assumed.
"""

from collections.abc import Iterator
from itertools import pairwise

import sympy

from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.solvers.nonlinear import in_its_radical, tidied, zeros_of
from energymethods.algebra.solvers.roots import real_roots
from energymethods.errors import AssumptionError, NoClosedFormError


class OpenExistence(AssumptionError):
    """Whether there are limit points depends on the symbols. They exist under `condition`."""

    def __init__(
        self, message: str, condition: sympy.Rel | None = None, *, advice: str = ""
    ) -> None:
        super().__init__(message, advice=advice)
        self.condition = condition


def turning_points(
    slope: sympy.Expr, parameter: sympy.Symbol, field: Field, reach: sympy.Expr
) -> list[sympy.Expr]:
    """Return the places at which a slope changes its sign, in rising order."""
    if slope.is_rational_function(parameter):
        places = list(_of_fraction(slope, parameter, field))
    elif radical := in_its_radical(slope, parameter):
        places = list(_of_radical(*radical, parameter, field))
    else:
        places = _by_scanning(slope, parameter, reach)
    # Two zeros cannot change places without meeting, which the proofs above rule out.
    at = Evaluator(draw_values(names_in(*places), field.order.relations(field.express)))
    return sorted(map(tidied, places), key=lambda place: float(at(place)))


def _odd_factors(value: Exact, variable: Exact) -> Iterator[Exact]:
    for factor, count in functions.factors(reduced(value).numerator())[1] if value else ():
        if count % 2 and factor.depends_on(variable) and not value.field.order.sign(factor):
            yield factor


def _of_fraction(slope: sympy.Expr, parameter: sympy.Symbol, field: Field) -> Iterator[sympy.Expr]:
    t = field(parameter)
    for factor in _odd_factors(field(slope), t):
        parts = factor.coefficients(t.index)
        if len(parts) == 3 and not _exists(parts[1] ** 2 - 4 * parts[0] * parts[2]):
            continue
        roots = real_roots(factor, t, field.one)
        if roots is None:
            raise _no_closed_form()
        yield from map(field.express, roots)


def _of_radical(
    slope: sympy.Expr,
    root: sympy.Symbol,
    radicand: sympy.Expr,
    parameter: sympy.Symbol,
    field: Field,
) -> Iterator[sympy.Expr]:
    """The root is the length of a bar. It is least at one place, and grows both ways from it."""
    length = field.symbol("r·")
    parts = field(radicand).coefficients(field(parameter).index)
    field.order.positive.add("r·")
    if len(parts) != 3:
        raise _no_closed_form()
    centre = -parts[1] / (2 * parts[2])
    least = parts[0] - parts[1] ** 2 / (4 * parts[2])
    for factor in _odd_factors(field(slope.xreplace({root: sympy.Symbol("r·")})), length):
        constant, *between, leading = factor.coefficients(length.index)
        if any(between):
            raise _no_closed_form()
        if _exists(-substitute(factor, length, functions.root(least)) / leading):
            square = field.express(-constant / leading) ** sympy.Rational(2, len(between) + 1)
            offset = sympy.sqrt((square - field.express(least)) / field.express(parts[2]))
            yield from (field.express(centre) + side * offset for side in (-1, 1))


def _exists(margin: Exact) -> bool:
    order = margin.field.order
    if (sign := order.sign(margin)) is None:
        condition = order.relation(margin)
        raise OpenExistence(
            f"There are limit points only if {condition}, which the symbols leave open.",
            condition,
            advice=f'Add `assume("{condition}")`, or the opposite inequality.',
        )
    return sign > 0


def _by_scanning(slope: sympy.Expr, parameter: sympy.Symbol, reach: sympy.Expr) -> list[sympy.Expr]:
    """Return closed forms for every turn that a scan finds, if the symbols only scale the slope."""
    share = sympy.Dummy(real=True)
    shape = sympy.factor_terms(slope.subs(parameter, reach * share)).as_independent(share)[1]
    if shape.free_symbols - {share}:
        if slope.is_nonnegative or slope.is_nonpositive:
            return []
        raise _no_closed_form()
    at = Evaluator({})
    known = {zero: float(at(zero)) for zero in zeros_of(shape, share) if not zero.has(sympy.I)}
    grid = [n / 50 + 1e-3 for n in range(-150, 151)]
    grid += [
        size * side for size in known.values() if abs(size) > 0 for side in (1 - 1e-6, 1 + 1e-6)
    ]
    places = []
    for low, high in pairwise(sorted(grid)):
        if at.at(shape, share.name, low) * at.at(shape, share.name, high) < 0:
            place = next((zero for zero, size in known.items() if low < size < high), None)
            if place is None:
                raise _no_closed_form()
            places.append(reach * place)
    return places


def _no_closed_form() -> NoClosedFormError:
    return NoClosedFormError(
        "The limit points have no closed form that can be found.",
        advice="Follow the path in numbers, with `control=` in `em.fem.solve`.",
    )
