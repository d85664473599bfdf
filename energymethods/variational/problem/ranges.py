"""The ranges of a functional's integrals, and the stretches on which an integrand is smooth."""

from collections.abc import Sequence
from itertools import pairwise

import sympy

from energymethods.algebra.calculus.sign_over_range import sign_over
from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.names import name_of, names_in
from energymethods.errors import AssumptionError, ModelError, excerpt
from energymethods.variational.problem.jets import Jets

Limit = tuple[sympy.Symbol, sympy.Expr, sympy.Expr]


def take_as_length(field: Field, *places: sympy.Expr) -> None:
    """Take the symbols of some places to be positive, unless they are known not to be."""
    order = field.order
    for symbol in set().union(*(place.free_symbols for place in places)):
        field.symbols.setdefault(name_of(symbol), symbol)
        value = field(symbol)
        if not (symbol.is_negative or value.index in field.variables) and order.sign(value) is None:
            order.positive.add(name_of(symbol))
            order.forget_doubts()


def varies(field: Field, limit: Limit) -> bool:
    """Tell whether a range depends on the variable of an outer integral."""
    return any(field(end).symbols() & field.variables for end in limit[1:])


def check_ranges(field: Field, limits: Sequence[Limit], shown: sympy.Expr) -> None:
    """Check the limits of one integral, the innermost first."""
    for variable, _, _ in limits:
        field.variable(name_of(variable))
    for _, low, high in limits:
        take_as_length(field, low, high)
    for number, (variable, low, high) in enumerate(limits):
        width = field(high) - field(low)
        outer = {field(v).index: (field(a), field(b)) for v, a, b in limits[number + 1 :]}
        if not varies(field, limits[number]):
            is_rising = field.order.take_positive(width) or not width
        elif (field(low).symbols() | field(high).symbols()) & field.variables - outer.keys():
            raise ModelError(
                f"The limits of {variable} in {excerpt(shown)} may depend only on the "
                "variables of the integrals outside it.",
                advice="List the innermost range first.",
            )
        elif (sign := sign_over(width, outer)) is None:
            raise AssumptionError(
                f"{variable} runs from {low} to {high}, and the symbols do not say which "
                "is the larger.",
                advice="Split the outer range where the two limits meet, or give the order of "
                f"{', '.join(sorted(names_in(low, high)))} in `assume=`.",
            )
        else:
            is_rising = sign >= 0
        if not is_rising:
            raise ModelError(
                f"{excerpt(shown)} runs from {low} down to {high}.",
                advice="Give the lower limit first.",
            )


def pieces_of(
    field: Field, jets: Jets, function: sympy.Expr, limit: Limit
) -> list[tuple[Exact, Exact, sympy.Expr]]:
    """Return the stretches on which a function that may be piecewise is one expression."""
    variable = limit[0]
    x, low, high = map(field, limit)
    function = function.replace(
        lambda part: isinstance(part, _KINKED) and part.has(variable) and not jets.of(part),
        _as_piecewise,
    )
    gaps = {}
    cuts = []
    for relation in (r for r in function.atoms(sympy.Rel) if r.has(variable)):
        if isinstance(relation, sympy.Eq | sympy.Ne):
            function = function.xreplace({relation: sympy.S(isinstance(relation, sympy.Ne))})
            continue
        take_as_length(field, relation.lhs.subs(variable, 0), relation.rhs.subs(variable, 0))
        gap = gaps[relation] = field(relation.gts - relation.lts)
        if len(parts := gap.coefficients(x.index)) != 2:
            raise ModelError(
                f"The condition {excerpt(relation)} is not a simple bound on {variable}.",
                advice=f"Write a bound such as {variable} < a.",
            )
        cut = -parts[0] / parts[1]
        if varies(field, limit) or cut.symbols() & field.variables:
            raise ModelError(
                f"{excerpt(relation)} cuts the domain along a sloping or curved line.",
                advice="Write one integral for each side of it.",
            )
        if field.order.take_positive(cut - low) and field.order.take_positive(high - cut):
            cuts.append(cut)
    pieces = []
    for start, end in pairwise([low, *field.order.sorted(cuts), high]):
        in_middle = {r: substitute(gap, x, (start + end) / 2) for r, gap in gaps.items()}
        holds = {r: sympy.S(field.order.require_sign(gap) > 0) for r, gap in in_middle.items()}
        pieces.append((start, end, function.xreplace(holds)))
    return pieces


_KINKED = (sympy.Max, sympy.Min, sympy.Abs, sympy.sign)


def in_pieces(function: sympy.Expr) -> sympy.Expr:
    """Write Abs, Max, Min and sign as Piecewise, so that their derivatives hold no Dirac delta."""
    return function.replace(lambda part: isinstance(part, _KINKED), _as_piecewise)


def _as_piecewise(kinked: sympy.Expr) -> sympy.Expr:
    if isinstance(kinked, sympy.Max | sympy.Min):
        return kinked.rewrite(sympy.Piecewise)
    (inside,) = kinked.args  # SymPy rewrites these only for a variable that was declared real
    size = inside if isinstance(kinked, sympy.Abs) else 1
    return sympy.Piecewise((size, inside > 0), (-size, True))
