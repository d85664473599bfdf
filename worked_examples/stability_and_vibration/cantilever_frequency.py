"""The lowest natural frequency of a cantilever.

Source: a classical Rayleigh-Ritz estimate; exactly, omega^2 = 1.87510^4 EI/(ml^4).
Answer: omega^2 = 20EI/(ml^4) with x^2, and 12(51 - 8 sqrt(39))EI/(ml^4) with x^2 and x^3.
"""

import sympy

import energymethods as em

l, m, EI = em.symbols("l m EI")
x = em.x
beam = em.templates.cantilever(l, EI=EI, mass=m)
two = em.vibration(beam, basis=[x**2, x**3])

assert em.vibration(beam, basis=[x**2]).values == (20 * EI / (m * l**4),)
assert sympy.expand(two.values[0] - 12 * (51 - 8 * sympy.sqrt(39)) * EI / (m * l**4)) == 0
assert round(em.fem.vibration(beam, {l: 1, m: 1, EI: 1})[0] ** 0.25, 5) == 1.87510
derivations = [two.derivation]
