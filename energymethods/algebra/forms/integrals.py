"""Writes unevaluated integrals as SymPy integrals, and joins those that have the same limits."""

from collections import defaultdict
from collections.abc import Hashable, Mapping

import sympy

from energymethods.algebra.core.exact import Exact, Quadrature, total
from energymethods.algebra.names import names_in

_SPARES = ("xi", "eta", "zeta", "chi", "omega")


def written_integral(
    integral: Quadrature, high: Exact, symbols: Mapping[str, sympy.Expr]
) -> sympy.Expr:
    """Write one integral. It runs over the coordinate itself, unless that letter is taken."""
    integrand, bound, low, variable = integral
    field = high.field
    outer = (integrand.symbols() - bound.symbols()) | low.symbols() | high.symbols()
    taken = names_in(*(field.express(field.gen(index), symbols) for index in outer))
    spares = (sympy.Symbol(name, real=True) for name in _SPARES if name not in field.symbols)
    letter = next(s for s in (field.express(variable, symbols), *spares) if s.name not in taken)
    body = field.express(integrand, {**symbols, field.generators[bound.index].name: letter})
    constant, body = body.as_independent(letter, as_Add=False)
    ends = (field.express(end, symbols) for end in (low, high))
    return constant * sympy.Integral(body, (letter, *ends))


def with_integrals_joined(value: Exact, symbols: Mapping[str, sympy.Expr]) -> sympy.Expr | None:
    """Write a value that is linear in some integrals. Return None for any other value."""
    field = value.field
    held = [index for index in value.generators() if field.generators[index].kind == "integral"]
    if not held or any(value.parts()[1].degrees()[index] for index in held):
        return None
    groups: dict[Hashable, list[tuple[int, Exact]]] = defaultdict(list)
    for index in held:
        value, size, *higher = value.coefficients(index)
        if higher or set(held) & set(size.generators()):
            return None
        _, _, high, (_, bound, low, _), _ = field.generators[index]
        groups[high.key(), low.key(), bound.index].append((index, size))
    terms = [field.express(value, symbols)]
    for own in groups.values():
        whole = total(field, (field.generators[i].exponent.integrand * size for i, size in own))
        _, _, high, integral, _ = field.generators[own[0][0]]
        terms.append(written_integral(integral._replace(integrand=whole), high, symbols))
    return sympy.Add(*terms)
