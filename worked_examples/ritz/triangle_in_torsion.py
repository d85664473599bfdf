"""Prandtl's torsion of an equilateral triangle.

Source: Saint-Venant's classical result.
Answer: J = sqrt(3) a^4/80, which is exact.
"""

import sympy

import energymethods as em

x, y, a = em.symbols("x y a")
phi, height = sympy.Function("phi")(x, y), sympy.sqrt(3) * a / 2
half = (height - y) / sympy.sqrt(3)
density = (phi.diff(x) ** 2 + phi.diff(y) ** 2) / 2 - 2 * phi
region = (x, -half, half), (y, 0, height)
found = em.ritz(em.Functional(sympy.Integral(density, *region), phi), [y * (half - x) * (half + x)])

assert found[2 * sympy.Integral(phi, *region)] == sympy.sqrt(3) * a**4 / 80
derivations = [found.derivation]
