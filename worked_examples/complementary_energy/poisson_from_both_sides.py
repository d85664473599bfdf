"""Poisson's equation on a square, bounded from both sides.

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 2.7.
Answer: 5/288 <= 0.0175721 <= 1/48.
"""

import sympy

import energymethods as em

x, y = em.symbols("x y")
u, p, q = (sympy.Function(name)(x, y) for name in "upq")
edges = {u.subs(variable, end): 0 for variable in (x, y) for end in (0, 1)}
potential = em.Functional(em.energies.laplace(u, over=[(0, 1)] * 2, source=1), [u], edges)
flux = em.Functional(
    sympy.Integral((p**2 + q**2) / 2, (x, 0, 1), (y, 0, 1)),
    [p, q],
    constraints=[sympy.Eq(p.diff(x) + q.diff(y), -1)],
)
basis = {u: [x * (1 - x) * y * (1 - y)], p: [1, x, y], q: [1, x, y]}
found = em.bounds(potential, basis, complementary=flux)
assert (found.lower, found.upper) == (sympy.Rational(5, 288), sympy.Rational(1, 48))
closer = em.bounds(potential, "polynomial", 5, complementary=flux)
assert found.lower < closer.lower < 0.0175722 and 0.0175721 < closer.upper < 0.0177
derivations = [found.derivation]
