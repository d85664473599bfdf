"""Shear locking of a linear Timoshenko element, and its cure.

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 5.7.
Answer: 2ql^2 (3EI + GAs l^2)/(GAs (12EI + GAs l^2)) with full integration; ql^4/8EI + ql^2/2GAs
with one point for the shear.
"""

import sympy

import energymethods as em

l, q, EI, GAs = em.symbols("l q EI GAs")
beam = em.templates.cantilever(l, EI=EI, GAs=GAs)
beam.add_line_load("AB", qy=q)
full = em.ritz(beam, basis="linear", elements=1)
cured = em.ritz(beam, basis="linear", elements=1, reduced={GAs: 1})

locked = 2 * q * l**2 * (3 * EI + GAs * l**2) / (GAs * (12 * EI + GAs * l**2))
assert sympy.cancel(full["uy(B)"] - locked) == 0
assert sympy.limit(full["uy(B)"], GAs, sympy.oo) == 0
assert sympy.cancel(cured["uy(B)"] - q * l**4 / (8 * EI) - q * l**2 / (2 * GAs)) == 0
derivations = [full.derivation, cured.derivation]
