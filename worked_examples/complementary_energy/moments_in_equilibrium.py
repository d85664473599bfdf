"""The least complementary energy of moments in equilibrium.

Source: Blaauwendraad, Energy Principles and Variational Methods, 3.5; Remacle, Numerical Analysis
of Civil Engineering Structures, 2.5.
Answer: M = qx(l - x)/2, and the multiplier is the deflection.
"""

import sympy

import energymethods as em

length, EI, q = em.symbols("l EI q")
x = em.x
M = sympy.Function("M")(x)
energy = em.Functional(
    sympy.Integral(M**2 / (2 * EI), (x, 0, length)),
    [M],
    essential={M.subs(x, 0): 0, M.subs(x, length): 0},
    constraints=[sympy.Eq(M.diff(x, 2), -q)],
)
found = energy.minimise()
for fields in (found, em.ritz(energy, terms=2)):
    assert sympy.expand(fields[M] - q * x * (length - x) / 2) == 0
deflection = q * x * (length**3 - 2 * length * x**2 + x**3) / (24 * EI)
assert sympy.expand(found.multipliers[M.diff(x, 2)] + deflection) == 0
derivations = [found.derivation]
