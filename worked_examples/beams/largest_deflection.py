"""The largest deflection of a propped cantilever under a uniform load.

Source: a classical result, from the cubic for the slope.
Answer: (39 + 55 sqrt(33)) ql^4/(65536 EI), at x = (15 - sqrt(33)) l/16.
"""

import sympy

import energymethods as em

l, q, EI = em.symbols("l q EI")
beam = em.templates.cantilever(l, EI=EI)
beam.title = "Propped cantilever"
beam.add_support("B", "roller")
beam.add_line_load("AB", qy=-q)
lowest, root = em.solve(beam).extremes("uy(AB)").minimum, sympy.sqrt(33)

assert sympy.expand(lowest.value + (39 + 55 * root) * q * l**4 / (65536 * EI)) == 0
assert sympy.expand(lowest.at - (15 - root) * l / 16) == 0
derivations = [em.derive(beam, "uy(AB)")]
