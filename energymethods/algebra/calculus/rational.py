"""Antiderivatives of rational functions, and of their quotients with the root of a quadratic.

The shape of each answer is known beforehand: by Ostrogradsky's method it is a rational part, plus
logarithms and inverse tangents of the denominator's factors. So the answer is written down with
undetermined coefficients, and differentiating it gives one small linear system for them. That needs
no factorisation into complex roots, and works with symbols in the coefficients.
"""

from math import prod

from energymethods.algebra.core import functions, trigonometry
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import composed, derivative, functions_of, substitute
from energymethods.algebra.solvers.linear import dot, solve_dense


def degree_in(value: Exact, variable: Exact) -> int:
    """Return the degree of the numerator in a variable."""
    return int(value.parts()[0].degrees()[variable.index])


def _varying_factors(polynomial: Exact, variable: Exact) -> list[tuple[Exact, int]]:
    return [(f, n) for f, n in functions.factors(polynomial)[1] if degree_in(f, variable) > 0]


def linear_factors(polynomial: Exact, variable: Exact) -> list[Exact]:
    """Return the roots of a polynomial that its linear factors give."""
    lines = [f for f, _ in _varying_factors(polynomial, variable) if not functions_of(f, variable)]
    parts = (line.coefficients(variable.index) for line in lines)
    return [-part[0] / part[1] for part in parts if len(part) == 2]


def matching_weights(target: Exact, shapes: list[Exact], variable: Exact) -> list[Exact] | None:
    """Find the combination of some polynomials in a variable that equals another."""
    field = target.field
    columns = [polynomial.coefficients(variable.index) for polynomial in (*shapes, target)]
    rows = [
        [column[power] if power < len(column) else field.zero for column in columns]
        for power in range(max(map(len, columns)))
    ]
    return solve_dense(field, [row[:-1] for row in rows], [row[-1] for row in rows])


def rational_antiderivative(integrand: Exact, variable: Exact, origin: Exact) -> Exact | None:
    """Integrate where each factor of the denominator is linear or quadratic, or drops out."""
    field = integrand.field
    poles = _varying_factors(integrand.denominator(), variable)
    whole = prod((factor**count for factor, count in poles), start=field.one)
    repeated = prod((factor ** (count - 1) for factor, count in poles), start=field.one)
    excess = max(0, degree_in(integrand, variable) - degree_in(whole, variable) + 1)
    plain = [variable**n / repeated for n in range(degree_in(repeated, variable))]
    plain += [variable ** (n + 1) for n in range(excess)]
    simple = [(f, n) for f, _ in poles for n in range(degree_in(f, variable))]
    slopes = [derivative(shape, variable) for shape in plain] + [variable**n / f for f, n in simple]
    weights = matching_weights(integrand * whole, [slope * whole for slope in slopes], variable)
    if weights is None:
        return None
    terms = [dot(field, zip(plain, weights, strict=False))]
    rest = weights[len(plain) :]
    for factor, _ in poles:
        degree = degree_in(factor, variable)
        term = _over_factor(rest[:degree], factor, variable, origin)
        if term is None:
            return None
        terms.append(term)
        rest = rest[degree:]
    return total(field, terms)


def _logarithm(value: Exact, variable: Exact, origin: Exact) -> Exact:
    """Return the logarithm of a value over what it is at the origin, which is real throughout."""
    start = substitute(value, variable, origin)
    if start.is_zero():
        start = substitute(derivative(value, variable), variable, origin)
    return functions.log(value / start)


def _over_factor(above: list[Exact], factor: Exact, variable: Exact, origin: Exact) -> Exact | None:
    """Integrate a polynomial, with the coefficients `above`, over one irreducible factor."""
    field = factor.field
    below = factor.coefficients(variable.index)
    share = above[-1] / (below[-1] * len(above))
    logarithm = share * _logarithm(factor, variable, origin) if share else field.zero
    rest = [part - share * below[n + 1] * (n + 1) for n, part in enumerate(above)]
    if all(part.is_zero() for part in rest):
        return logarithm
    if len(above) > 2:
        return None
    c, b, a = below
    slope = 2 * a * variable + b
    discriminant = b * b - 4 * a * c
    sign = field.order.require_sign(discriminant)
    if sign == 0:
        return logarithm - 2 * rest[0] / slope
    root = functions.root(discriminant * sign)
    if sign < 0:
        return logarithm + 2 * rest[0] / root * trigonometry.inverse("atan", slope / root)
    return logarithm + rest[0] / root * _logarithm(
        (slope - root) / (slope + root), variable, origin
    )


def over_quadratic_root(
    above: Exact, quadratic: Exact, root: Exact, variable: Exact
) -> Exact | None:
    """Integrate `above / root`, where `above` is a polynomial over a power of the quadratic."""
    field = above.field
    count = degree_in(above.denominator(), variable) // 2
    target = above * quadratic**count
    if target.denominator().depends_on(variable):
        return None
    slope = derivative(quadratic, variable)
    size = max(degree_in(target, variable), 2 * count)
    shapes = [variable**n / quadratic**count for n in range(size)]
    slopes = [derivative(shape, variable) * quadratic + shape * slope / 2 for shape in shapes]
    weights = matching_weights(
        target, [s * quadratic**count for s in (*slopes, field.one)], variable
    )
    if weights is None:
        return None
    result = dot(field, zip(shapes, weights, strict=False)) * root
    if weights[-1].is_zero():
        return result
    c, b, a = quadratic.coefficients(variable.index)
    if field.order.require_sign(a) < 0:
        angle = -trigonometry.inverse("asin", slope / functions.root(b * b - 4 * a * c))
        return result + weights[-1] * angle / functions.root(-a)
    if field.order.sign(4 * a * c - b * b) != 1:
        return None
    angle = functions.odd("asinh", slope / functions.root(4 * a * c - b * b))
    return result + weights[-1] * angle / functions.root(a)


def by_substitution(integrand: Exact, variable: Exact, origin: Exact) -> Exact | None:
    """Integrate a rational function of the variable and one root, in a t that makes it rational."""
    field = integrand.field
    used = functions_of(integrand, variable)
    if len(used) != 1 or field.generators[used[0]].kind != "root":
        return None
    t = field.variable("t·")
    change = _rationalising(used[0], variable, t)
    if change is None:
        return None
    x_of_t, root_of_t, t_of_x = change
    in_t = composed(integrand, {variable.index: x_of_t, used[0]: root_of_t})
    primitive = rational_antiderivative(
        reduced(in_t * derivative(x_of_t, t)), t, substitute(t_of_x, variable, origin)
    )
    return None if primitive is None else substitute(primitive, t, t_of_x)


def _rationalising(index: int, x: Exact, t: Exact) -> tuple[Exact, Exact, Exact] | None:
    """Return x and a root in terms of t, and t in terms of those two: Euler's substitutions."""
    field = x.field
    root = x.field.gen(index)
    _, _, radicand, degree, _ = field.generators[index]
    if functions_of(radicand, x) or radicand.denominator().depends_on(x):
        return None
    parts = radicand.coefficients(x.index)
    if len(parts) == 2:
        return (t**degree - parts[0]) / parts[1], t, root
    if len(parts) != 3 or degree != 2:
        return None
    c, b, a = parts
    centre = -b / (2 * a)
    extreme = c - b * b / (4 * a)
    if field.order.require_sign(a) > 0:  # a hyperbola
        rate = functions.root(a)
        x_of_t = centre + (t * t - extreme) / (2 * t * rate)
        return x_of_t, (t * t + extreme) / (2 * t), root + rate * (x - centre)
    rate = functions.root(-a)
    height = functions.root(extreme)  # an ellipse: t = tan(angle / 2)
    x_of_t = centre + height / rate * 2 * t / (1 + t * t)
    return x_of_t, height * (1 - t * t) / (1 + t * t), rate * (x - centre) / (height + root)
