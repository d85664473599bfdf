"""Random expressions for the tests of the exact engine, and an independent way to evaluate them.

The symbols carry no assumptions, so SymPy simplifies nothing before the engine sees it.
Expected values come from mpmath, whose arithmetic the engine's FLINT does not share.
"""

import mpmath
import sympy
from hypothesis import strategies as st

from energymethods.algebra.field import SymbolicField

a, b, L, x = sympy.symbols("a b L x")

mp = mpmath.mp.clone()
mp.dps = 40

POINT = {a: mp.mpf("0.3719283"), b: mp.mpf("0.8164357"), L: mp.mpf("2.1473911"), x: mp.mpf("0.59")}
"""Values that no small polynomial relates, and for which 0 < a < x < b < 1 < L."""


def new_field(*facts, positive="abLx"):
    """Return a field with the coordinate x, in which each of the `facts` is taken as positive."""
    field = SymbolicField({symbol.name: symbol for symbol in (a, b, L, x)}, positive)
    field.variable("x")
    for fact in facts:
        field.order.take_positive(field(fact))
    return field


def value_at(expression, point=POINT):
    """Evaluate a SymPy expression with mpmath, to 40 digits. Symbols are known by their names."""
    expression = sympy.S(expression)
    if expression.is_Symbol:
        return point[sympy.Symbol(expression.name)]
    if expression.is_Rational:
        return mp.mpf(expression.p) / expression.q
    if expression.is_Atom or isinstance(expression, sympy.CRootOf):
        return mp.mpf(str(expression.evalf(45)))
    parts = [value_at(part, point) for part in expression.args]
    if expression.is_Add:
        return mp.fsum(parts)
    if expression.is_Mul:
        return mp.fprod(parts)
    name = type(expression).__name__.lower()
    return getattr(mp, {"pow": "power", "abs": "fabs"}.get(name, name))(*parts)


def size_at(value, point=POINT):
    """Write a value of the engine back to SymPy, and evaluate what was written."""
    return value_at(value.field.express(value), point)


def close(found, expected, tolerance=1e-25):
    return abs(found - expected) <= tolerance * (1 + abs(expected))


def equals(value, expression, point=POINT):
    """Tell whether a value of the engine equals a SymPy expression at a point."""
    return close(size_at(value, point), value_at(expression, point))


def all_close(found, expected, tolerance=1e-25):
    pairs = zip(found, expected, strict=False)
    return len(found) == len(expected) and all(close(*pair, tolerance) for pair in pairs)


def _total(pairs):
    return sympy.Add(*(size * term for size, term in pairs))


def sums_of(terms, sizes=(1, -1, 2, -2, 3, -5), most=3):
    """Draw a combination of distinct terms with small coefficients, none of which is zero."""
    pairs = st.tuples(st.sampled_from(sizes), st.sampled_from(terms))
    return st.lists(pairs, min_size=1, max_size=most, unique_by=lambda pair: pair[1]).map(_total)


MONOMIALS = [sympy.S.One, a, b, L, a * b, a**2, b * L, L**2]
polynomials = sums_of(MONOMIALS)
positive_polynomials = sums_of(MONOMIALS, sizes=(1, 2, 3, 4, 12), most=2)
fractions = st.builds(lambda top, bottom: top / bottom, polynomials, polynomials)
rationals = st.builds(sympy.Rational, st.integers(-12, 12), st.integers(1, 6))
positive_rationals = st.builds(sympy.Rational, st.integers(1, 12), st.integers(1, 6))
