"""Integrals of functions that the user leaves undefined, such as a load q(x).

They cannot be carried out, so each stays an integral, and joins the field as a new generator. The
constant factors are taken out first, so that equal integrals are recognised as equal.
"""

from math import prod

from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact, Quadrature, total
from energymethods.algebra.core.substitution import derivative, functions_of, substitute


def is_undefined(value: Exact, variable: Exact) -> bool:
    """Tell whether a value varies as an undefined function does."""
    generators = (value.field.generators[index] for index in functions_of(value, variable))
    return any(
        each.kind in ("given", "integral") or is_undefined(each.argument, variable)
        for each in generators
    )


def unevaluated_integral(integrand: Exact, variable: Exact, origin: Exact) -> Exact:
    """Integrate from `origin`, with the constants taken out of each term."""
    field = variable.field
    below = functions.factors(integrand.denominator())[1]
    divisor = prod((f**n for f, n in below if f.depends_on(variable)), start=field.one)
    terms = [(integrand * divisor, field.one)]
    for index in (variable.index, *functions_of(integrand * divisor, variable)):
        terms = [
            (part, shape * field.gen(index) ** n)
            for size, shape in terms
            for n, part in enumerate(size.coefficients(index))
            if part
        ]
    return total(field, (size * _term(shape / divisor, variable, origin) for size, shape in terms))


def _term(shape: Exact, variable: Exact, origin: Exact) -> Exact:
    field = variable.field
    *others, last = functions_of(shape, variable)
    power = shape / field.gen(last)
    is_plain = not (
        others or power.denominator().depends_on(variable) or functions_of(power, variable)
    )
    if not is_plain or field.generators[last].kind != "integral":
        return _whole(shape, variable, origin)
    # By parts, so that a load integrated four times is still one integral.
    first = power * variable / len(power.coefficients(variable.index))
    ends = first * field.gen(last)
    rest = unevaluated_integral(first * derivative(field.gen(last), variable), variable, origin)
    return ends - substitute(ends, variable, origin) - rest


def _whole(integrand: Exact, variable: Exact, origin: Exact) -> Exact:
    bound = variable.field.variable(f"bound {_depth(integrand)}·")
    integral = Quadrature(substitute(integrand, variable, bound), bound, origin, variable)
    return variable.field.quadrature(integral, variable)


def _depth(value: Exact) -> int:
    generators = (value.field.generators[index] for index in value.generators())
    return max(
        (1 + _depth(g.exponent.integrand) for g in generators if g.kind == "integral"), default=0
    )
