"""The torsion constant of a square, from Prandtl's stress function.

Source: a classical one-term estimate; the exact value is 0.1406 a^4.
Answer: J = 5a^4/36.
"""

import sympy

import energymethods as em

a, y = em.symbols("a y")
x = em.x
phi = sympy.Function("phi")(x, y)  # per unit of G times the rate of twist
held = {phi.subs(axis, at): 0 for axis in (x, y) for at in (0, a)}
energy = em.Functional(em.energies.laplace(phi, source=2, over=[(0, a), (0, a)]), [phi], held)
found = em.ritz(energy, basis=[x * (a - x) * y * (a - y)])

assert found[sympy.Integral(2 * phi, (x, 0, a), (y, 0, a))] == 5 * a**4 / 36
derivations = [found.derivation]
