"""A bar under a uniform axial load, with one and with two polynomials.

Source: Blaauwendraad, Energy Principles and Variational Methods, 6.1; Remacle, Numerical
Analysis of Civil Engineering Structures, 3.2.
Answer: ql^2/2EA; then (1, -1/2) ql^2/EA, which is exact.
"""

import sympy

import energymethods as em

l, q, EA = em.symbols("l q EA")
s = em.x / l
u = sympy.Function("u")(em.x)
energy = em.Functional(em.energies.bar(u, EA=EA, q=q, over=(0, l)), [u], {u.subs(em.x, 0): 0})
one, two = em.ritz(energy, basis=[s]), em.ritz(energy, basis=[s, s**2])

assert one.coefficients == (q * l**2 / (2 * EA),)
assert two.coefficients == (q * l**2 / EA, -q * l**2 / (2 * EA))
assert two[u] == energy.minimise()[u]
derivations = [two.derivation]
