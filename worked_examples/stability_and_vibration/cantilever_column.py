"""The buckling load of a cantilever column.

Source: a classical Rayleigh-Ritz estimate of Euler's load.
Answer: 3EI/l^2 with x^2, and 4(13 - 2 sqrt(31))EI/(3l^2) with x^2 and x^3; exactly, pi^2
EI/(4l^2).
"""

import sympy

import energymethods as em

l, EI = em.symbols("l EI")
x = em.x
column = em.templates.cantilever(l, EI=EI)
column.title = "Cantilever column"
column.add_load("B", Fx=-1)
two = em.buckling(column, basis=[x**2, x**3])

assert em.buckling(column, basis=[x**2]).values == (3 * EI / l**2,)
assert sympy.expand(two.values[0] - 4 * (13 - 2 * sympy.sqrt(31)) * EI / (3 * l**2)) == 0
assert em.buckling(column, basis="sine", terms=1).values == (sympy.pi**2 * EI / (4 * l**2),)
assert abs(em.fem.buckling(column, {l: 1, EI: 1})[0] - sympy.pi**2 / 4) < 1e-6
derivations = [two.derivation]
