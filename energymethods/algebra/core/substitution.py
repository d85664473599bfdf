"""Substitution and differentiation in the exact engine."""

from collections.abc import Iterable

from energymethods.algebra.core import functions, trigonometry
from energymethods.algebra.core.conversion import FUNCTIONS
from energymethods.algebra.core.exact import Exact, Quadrature, horner, total
from energymethods.algebra.core.polynomials import Polynomial, split, used_in
from energymethods.errors import NoClosedFormError


def functions_of(value: Exact, variable: Exact) -> list[int]:
    """Return the indices of those generators of a value that are functions of a variable."""
    field = value.field
    index = variable.index
    if not field.functions:
        return []
    return [i for i in value.generators() if i != index and index in field.generators[i].symbols]


def is_polynomial(value: Exact, variable: Exact) -> bool:
    return variable.index not in used_in(value.parts()[1]) and not functions_of(value, variable)


def substitute(value: Exact, variable: Exact, by: Exact) -> Exact:
    """Put a value in place of a symbol. A pole raises `ZeroDivisionError`."""
    if not value or by is variable:
        return value
    field = value.field
    index = variable.index
    images = {i: _image(i, variable, by) for i in functions_of(value, variable)}
    if not images and index not in value.generators():
        return value
    if images or len(by) > 3 or not by.parts()[1].is_one():
        return composed(value, {index: by} | images)
    top, bottom = value.parts()
    if (number := by.rational()) is not None:
        top = top.subs({index: number})
        below = bottom.subs({index: number})
    else:
        arguments = (*field.gens[:index], by.parts()[0], *field.gens[index + 1 :])
        top = top.compose(*arguments)
        below = bottom.compose(*arguments) if index in used_in(bottom) else bottom
    if below is not bottom and field.vanishes(below):
        raise ZeroDivisionError("a pole")
    return field.fraction(top, below)


def composed(value: Exact, images: dict[int, Exact]) -> Exact:
    """Replace generators, all at once, leaving the arguments of functions alone."""
    top, bottom = value.parts()
    pairs = list(images.items())
    return _composed(top, pairs, value) / _composed(bottom, pairs, value)


def spelled_out(value: Exact, names: Iterable[Exact]) -> Exact:
    """Put its value in place of each of some named generators. Other values are passed over."""
    generators = value.field.generators
    used = {
        each.index
        for each in names
        if len(each.generators()) == 1 and not each - value.field.gen(each.generators()[0])
    }
    return composed(
        value, {i: generators[i].argument for i in used if generators[i].kind == "named"}
    )


def _composed(polynomial: Polynomial, images: list[tuple[int, Exact]], like: Exact) -> Exact:
    polynomial = like.field.current(polynomial)
    degrees = polynomial.degrees()
    images = [(index, image) for index, image in images if degrees[index] > 0]
    if not images:
        return like.field.polynomial(polynomial)
    index, image = images[0]
    rest = images[1:]
    return horner([_composed(part, rest, like) for part in split(polynomial, index)], image)


def _image(index: int, variable: Exact, by: Exact) -> Exact:
    """Return what a generator that is a function becomes when a variable is replaced."""
    kind, _, argument, exponent, _ = variable.field.generators[index]
    argument = substitute(argument, variable, by)
    if kind == "given":
        return variable.field.function(kind, argument, exponent)
    if kind == "integral":
        integrand, low = (
            substitute(part, variable, by) for part in (exponent.integrand, exponent.low)
        )
        return variable.field.quadrature(exponent._replace(integrand=integrand, low=low), argument)
    if kind == "named":
        return variable.field.named(argument)
    if kind == "root":
        return functions.root(argument, exponent)
    if kind == "power":
        return functions.power(argument, substitute(exponent, variable, by))
    if kind in ("Ci", "Ei") and argument.is_zero():
        raise ZeroDivisionError("a logarithmic pole")
    return FUNCTIONS[kind](argument)


def derivative(value: Exact, variable: Exact, order: int = 1) -> Exact:
    """Differentiate a value, with the chain rule for each generator that is a function."""
    for _ in range(order):
        chain = [
            _partial(value, index) * rate_of(index, variable)
            for index in functions_of(value, variable)
        ]
        value = total(value.field, [_partial(value, variable.index), *chain])
    return value


def _partial(value: Exact, index: int) -> Exact:
    top, bottom = value.parts()
    if bottom.degrees()[index] == 0:
        return value.field.fraction(top.derivative(index), bottom)
    slope = top.derivative(index) * bottom - top * bottom.derivative(index)
    return value.field.fraction(slope, bottom * bottom)


def _leibniz(integral: Quadrature, high: Exact, variable: Exact) -> Exact:
    """Differentiate an unevaluated integral, whose limits may vary too, by Leibniz's rule."""
    integrand, bound, low, _ = integral
    rate = variable.field.quadrature(
        integral._replace(integrand=derivative(integrand, variable)), high
    )
    for end, sign in ((high, 1), (low, -1)):
        if moving := derivative(end, variable):
            rate += substitute(integrand, bound, end) * moving * sign
    return rate


def rate_of(index: int, variable: Exact) -> Exact:
    """Return the derivative of a generator that is a function."""
    field = variable.field
    kind, _, a, exponent, _ = field.generators[index]
    own = field.gen(index)
    inner = derivative(a, variable)
    if kind == "given":
        return field.function(kind, a, exponent._replace(order=exponent.order + 1)) * inner
    if kind == "integral":
        return _leibniz(exponent, a, variable)
    if kind == "root":
        return own * inner / (a * exponent)
    if kind == "power":
        growth = derivative(exponent, variable)
        return own * (exponent * inner / a + (growth * functions.log(a) if growth else 0))
    if kind == "torsion_coefficient":
        raise NoClosedFormError(
            "The torsion coefficient of a rectangle has no derivative in closed form.",
            advice="Give the member its rigidity as a formula, with `GJ=`.",
        )
    outer = {
        "sin": lambda: trigonometry.cos(a),
        "cos": lambda: -trigonometry.sin(a),
        "exp": lambda: own,
        "named": lambda: field.one,
        "log": lambda: 1 / a,
        "atan": lambda: 1 / (1 + a * a),
        "asin": lambda: 1 / functions.root(1 - a * a),
        "asinh": lambda: 1 / functions.root(1 + a * a),
        "erf": lambda: 2 * functions.exp(-a * a) / functions.root(field.pi),
        "Si": lambda: trigonometry.sin(a) / a,
        "Ci": lambda: trigonometry.cos(a) / a,
        "Ei": lambda: functions.exp(a) / a,
    }
    return outer[kind]() * inner
