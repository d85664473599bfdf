"""Integration by formula.

SymPy's integrator takes seconds for what a textbook does in a line, and knows nothing of what is
assumed. So the integrands of structural mechanics have their own rules here:

- A polynomial goes straight to FLINT.
- A rational function goes by partial fractions, in rational.py.
- A polynomial times exponentials, sines and cosines goes by parts.
- A root or a power of a linear function goes by substitution.
- A logarithm or an inverse function goes by parts, which removes it.

SymPy is the last resort. Its work is limited, and its answer must agree with numerical quadrature.
"""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from math import prod

import sympy
from flint import fmpq

from energymethods.algebra.attempts import attempted
from energymethods.algebra.calculus.asymptotics import leading_term_at, limit_at
from energymethods.algebra.calculus.quadratures import is_undefined, unevaluated_integral
from energymethods.algebra.calculus.rational import (
    by_substitution,
    degree_in,
    linear_factors,
    over_quadratic_root,
    rational_antiderivative,
)
from energymethods.algebra.core import trigonometry
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.functions import factors
from energymethods.algebra.core.relations import applied, rationalised, rules_for
from energymethods.algebra.core.substitution import (
    derivative,
    functions_of,
    is_polynomial,
    substitute,
)
from energymethods.algebra.solvers.roots import zeros_between
from energymethods.errors import (
    AssumptionError,
    EnergyMethodsError,
    ModelError,
    NoClosedFormError,
    TooLargeError,
    excerpt,
)

_BY_PARTS = ("log", "atan", "asin", "asinh", "erf", "Si", "Ci", "Ei")


def integrate(
    integrand: Exact, variable: Exact, low: Exact, high: Exact, origin: Exact | None = None
) -> Exact:
    """Return a definite integral. It stops the field's cut-off short of a pole at either end.

    Logarithms are made relative to their value at `origin`, which no pole may part from the range.
    """
    if not integrand or not high - low:
        return integrand.field.zero
    if is_polynomial(integrand, variable):
        top, bottom = integrand.parts()
        primitive = integrand.field.polynomial(top.integral(variable.index))
        whole = substitute(primitive, variable, high)
        whole = whole - substitute(primitive, variable, low) if low else whole
        return whole * Exact(integrand.field, integrand.field.unit, bottom)
    low, high = proper_limits(integrand, variable, low, high)
    primitive = antiderivative(integrand, variable, low if origin is None else origin)
    try:
        return limit_at(primitive, variable, high, -1) - limit_at(primitive, variable, low, 1)
    except ZeroDivisionError:
        raise _no_closed_form(integrand, variable, "does not converge") from None


def proper_limits(
    integrand: Exact, variable: Exact, low: Exact, high: Exact
) -> tuple[Exact, Exact]:
    """Move each limit at which the integral diverges inwards, by the cut-off.

    The integrals of a sum may diverge one by one, so convergence is judged only of the answer.
    """
    field = integrand.field
    below = integrand.denominator()
    if not below.depends_on(variable) or is_undefined(below, variable):
        return low, high
    for pole in _poles_between(integrand, variable, low, high):
        raise ModelError(
            f"{excerpt(integrand, 200)} is infinite at {excerpt(pole)}, inside the range "
            "of its integral.",
            advice="Correct the load or the rigidity, so that it is finite along the whole member.",
        )
    start = low + field.cut_off if _diverges(integrand, variable, low, 1) else low
    end = high - field.cut_off if _diverges(integrand, variable, high, -1) else high
    return start, end


def _poles_between(integrand: Exact, variable: Exact, low: Exact, high: Exact) -> Iterator[object]:
    """Yield the places inside a range at which an integrand is proved to be infinite."""
    field = integrand.field
    for pole in linear_factors(integrand.denominator(), variable):
        if field.order.sign(pole - low) == 1 == field.order.sign(high - pole):
            yield pole
    for factor, _ in factors(integrand.denominator())[1]:
        is_linear = degree_in(factor, variable) < 2 and not functions_of(factor, variable)
        if is_linear or field.order.sign(factor) or field.reaches_infinity(high - low):
            continue
        # Where the symbols leave a pole open, the model is checked again once they have values.
        with suppress(AssumptionError, TooLargeError, ZeroDivisionError):
            for place, is_exact in zeros_between(factor, variable, low, high):
                above = field.probe(substitute(integrand.numerator(), variable, place))
                if abs(above) > 1e-20:  # or else the two zeros may cancel
                    yield place if is_exact else field.express(place).evalf(6)


def _diverges(integrand: Exact, variable: Exact, point: Exact, side: int) -> bool:
    with suppress(ZeroDivisionError):
        if not substitute(integrand.denominator(), variable, point).is_zero():
            return False
    if integrand.is_zero():
        return False
    exponent = leading_term_at(integrand, variable, point, side).exponent
    return variable.field.order.require_sign(exponent + 1) <= 0


def antiderivative(integrand: Exact, variable: Exact, origin: Exact, depth: int = 0) -> Exact:
    """Return an antiderivative. Its logarithms are zero at `origin`, so that they stay real."""
    field = integrand.field
    if is_polynomial(integrand, variable):
        top, bottom = integrand.parts()
        return field.fraction(top.integral(variable.index), bottom)

    def by_terms() -> Exact:
        if (
            _has_root_in_a_sum_below(integrand, variable)
            and not is_undefined(integrand, variable)
            and (whole := by_substitution(integrand, variable, origin))
        ):
            return whole
        found = []
        rest = []
        for coefficient, powers in _by_functions(integrand, variable):
            if is_undefined(whole := coefficient * _monomial(variable, powers), variable):
                found.append(unevaluated_integral(whole, variable, origin))
                continue
            term = _of_term(coefficient, powers, variable, origin, depth)
            if term is None:
                rest.append(coefficient * _monomial(variable, powers))
            else:
                found.append(term)
        if rest:
            left = total(field, rest)
            found.append(by_substitution(left, variable, origin) or _by_sympy(left, variable))
        return total(field, found)

    key = integrand.key(), variable.index, origin.key()
    return field.order.remembered(field.antiderivatives, key, by_terms)


def _has_root_in_a_sum_below(integrand: Exact, variable: Exact) -> bool:
    """Clearing such a root from the denominator would bring in poles that the integrand lacks."""
    below = integrand.denominator()
    return any(sum(map(bool, below.coefficients(i))) > 1 for i in functions_of(below, variable))


def _monomial(like: Exact, powers: dict[int, int]) -> Exact:
    return prod((like.field.gen(i) ** n for i, n in powers.items()), start=like.field.one)


def _by_functions(integrand: Exact, variable: Exact) -> Iterator[tuple[Exact, dict[int, int]]]:
    """Split into terms: a rational coefficient times powers of functions of the variable."""
    field = integrand.field
    waves = functions_of(integrand, variable)
    roots = [
        rule
        for rule in rules_for(integrand)
        if rule.generator in waves and field.generators[rule.generator].kind == "root"
    ]
    integrand = rationalised(applied(integrand, roots), roots)
    waves = functions_of(integrand, variable)
    top, bottom = integrand.parts()
    below = bottom.term_content().degrees()
    bottom /= field.ring.term(1, [n if i in waves else 0 for i, n in enumerate(below)])
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for powers, coefficient in top.terms():
        rest = tuple(0 if index in waves else n for index, n in enumerate(powers))
        groups.setdefault(tuple(int(powers[i] - below[i]) for i in waves), {})[rest] = coefficient
    parts = [
        (field.fraction(field.ring.from_dict(terms), bottom), key) for key, terms in groups.items()
    ]
    for coefficient, key in parts:
        yield coefficient, {index: n for index, n in zip(waves, key, strict=True) if n}


def _of_term(
    coefficient: Exact, powers: dict[int, int], variable: Exact, origin: Exact, depth: int
) -> Exact | None:
    """Integrate one term by the rule for its kind of function. Return None if no rule applies."""
    field = variable.field
    if functions_of(coefficient, variable):
        return None
    if not powers:
        return rational_antiderivative(coefficient, variable, origin)
    kinds = {index: field.generators[index].kind for index in powers}
    if set(kinds.values()) <= {"sin", "cos", "exp"}:
        return _of_waves(coefficient, powers, variable)
    if set(kinds.values()) <= {"root", "power"}:
        return _of_powers(coefficient, powers, variable)
    slow = {index: n for index, n in powers.items() if kinds[index] in _BY_PARTS}
    if not slow or min(slow.values()) < 0 or depth > 3:
        return None
    outer = _monomial(variable, slow)
    inner = coefficient * _monomial(variable, powers) / outer
    first = antiderivative(inner, variable, origin, depth + 1)
    # If `first` holds the same function g, the remainder holds the integral sought, again.
    (index, count), *others = slow.items()
    parts = first.coefficients(index)
    own = field.zero
    if len(parts) == 2 and not others and not parts[1].depends_on(variable):
        own = parts[1] * field.gen(index) * outer / (count + 1)
        first = parts[0]
    rest = antiderivative(first * derivative(outer, variable), variable, origin, depth + 1)
    return own + first * outer - rest


def _of_waves(coefficient: Exact, powers: dict[int, int], variable: Exact) -> Exact | None:
    """Integrate a polynomial times exponentials, sines and cosines of linear arguments."""
    field = variable.field
    if coefficient.denominator().depends_on(variable):
        return None
    growth = field.zero
    envelope = field.one
    harmonics: _Harmonics = {field.zero.key(): (field.zero, field.one, field.zero)}
    for index, count in powers.items():
        kind, _, argument, _, _ = field.generators[index]
        rate = argument / variable
        if rate.depends_on(variable) or (count < 0 and kind != "exp"):
            return None
        if kind == "exp":
            growth = growth + rate * count
            envelope = envelope * field.gen(index) ** count
        else:
            for _ in range(count):
                harmonics = _times_wave(harmonics, kind, rate)
    result = field.zero
    for frequency, even, odd in harmonics.values():
        size = growth * growth + frequency * frequency
        if size.is_zero():
            result += antiderivative(coefficient * even, variable, field.zero)
            continue
        cosine, sine = trigonometry.cos_and_sin(frequency * variable)
        polynomial = coefficient
        while polynomial:  # by parts, until the polynomial is used up
            even, odd = (
                (growth * even - frequency * odd) / size,
                (growth * odd + frequency * even) / size,
            )
            result += polynomial * envelope * (even * cosine + odd * sine)
            polynomial = -derivative(polynomial, variable)
    return result


_Harmonics = dict[Hashable, tuple[Exact, Exact, Exact]]  # frequency, cosine part, sine part


def _times_wave(harmonics: _Harmonics, kind: str, rate: Exact) -> _Harmonics:
    """Turn products of waves into sums, at the sum and the difference of their frequencies."""
    product: _Harmonics = {}
    for frequency, even, odd in harmonics.values():
        for side in (1, -1):
            a, b = (even / 2, odd / 2) if kind == "cos" else (-odd * side / 2, even * side / 2)
            shifted = frequency + rate * side
            if shifted and shifted.parts()[0].leading_coefficient() < 0:
                shifted = -shifted
                b = -b
            _, old_a, old_b = product.get(shifted.key(), (shifted, rate * 0, rate * 0))
            product[shifted.key()] = (shifted, old_a + a, old_b + b)
    return product


def _of_powers(coefficient: Exact, powers: dict[int, int], variable: Exact) -> Exact | None:
    """Integrate with roots or symbolic powers of one linear base, or the root of a quadratic."""
    field = variable.field
    generators = [(field.generators[index], count) for index, count in powers.items()]
    base = generators[0][0].argument
    monomial = _monomial(variable, powers)
    if functions_of(base, variable) or base.denominator().depends_on(variable):
        return None
    exponent = field.zero
    for (kind, _, argument, degree, _), count in generators:
        if (argument / base).depends_on(variable):
            return None
        exponent += fmpq(count, degree) if kind == "root" else degree * count
    if exponent.depends_on(variable):
        return None
    if degree_in(base, variable) == 2 and exponent.rational() == fmpq(1, 2):
        return over_quadratic_root(coefficient * base, base, monomial, variable)
    if degree_in(base, variable) != 1:
        return None
    start, slope = base.coefficients(variable.index)
    shifted = substitute(coefficient, variable, (variable - start) / slope)
    lowest = degree_in(shifted.denominator(), variable)
    shifted *= variable**lowest
    if shifted.denominator().depends_on(variable):
        return None
    terms = (
        part * base**n / ((exponent + n) * slope)
        for n, part in enumerate(shifted.coefficients(variable.index), 1 - lowest)
        if part
    )
    return total(field, terms) * monomial


def _by_sympy(integrand: Exact, variable: Exact) -> Exact:
    field = integrand.field
    names = [field.generators[index].name for index in integrand.symbols()]
    symbols = {name: sympy.Symbol(name, positive=True) for name in names}
    expression = field.express(integrand, symbols)
    dummy = field.express(variable, symbols)
    found = attempted(lambda: sympy.integrate(expression, dummy, conds="none"), None)
    # Unlike a derivative, quadrature also finds a primitive that jumps, as atan(tan(x)) does.
    if found is not None and not found.has(sympy.tan):
        with suppress(EnergyMethodsError, ArithmeticError, ValueError):
            primitive = field(found)
            if _agrees_with_quadrature(found, expression, dummy):
                return primitive
    raise _no_closed_form(integrand, variable, "has no closed form that can be found")


def _agrees_with_quadrature(found: sympy.Expr, integrand: sympy.Expr, dummy: sympy.Symbol) -> bool:
    from energymethods.algebra.numeric.evaluator import Evaluator
    from energymethods.algebra.numeric.sampling import draw_values

    low, high = sympy.Rational(1, 20), sympy.Rational(2, 5)
    at = Evaluator(draw_values(sorted(s.name for s in integrand.free_symbols), []))
    difference = found.subs(dummy, high) - found.subs(dummy, low)
    return at.agree(difference, sympy.Integral(integrand, (dummy, low, high)))


def _no_closed_form(integrand: Exact, variable: Exact, why: str) -> NoClosedFormError:
    return NoClosedFormError(
        f"The integral of {excerpt(integrand, 200)} with respect to {variable} {why}."
    )
