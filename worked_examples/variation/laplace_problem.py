"""The Laplace problem, with a flux through one edge.

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 1.4.
Answer: div(kappa grad u) = 0, with kappa du/dn = q on the free boundary.
"""

import sympy

import energymethods as em

a, b, q, y = em.symbols("a b q y")
x = em.x
u, kappa = sympy.Function("u")(x, y), sympy.Function("kappa")(x, y)
energy = em.energies.laplace(u, kappa=kappa, over=[(0, a), (0, b)]) - sympy.Integral(
    q * u.subs(x, a), (y, 0, b)
)
held = {u.subs(x, 0): 0, u.subs(y, 0): 0, u.subs(y, b): 0}
variation = em.vary(em.Functional(energy, [u], essential=held))

(equation,), (flux,) = variation.equations, variation.natural_conditions
assert equation.rhs == 0
assert sympy.expand(equation.lhs - (kappa * u.diff(x)).diff(x) - (kappa * u.diff(y)).diff(y)) == 0
assert flux == sympy.Eq(kappa.subs(x, a) * sympy.Subs(u.diff(x), x, a), q)
derivations = [variation.derivation]
