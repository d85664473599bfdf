"""One trial function along a stepped cantilever.

Source: a standard result.
Answer: 2PL^3/(11EI) with x^2 and x^3, for the exact 3/16; as a column, pi (2 + 3 pi) EI/(8L^2).
"""

import sympy

import energymethods as em

x, L, EI, P = em.symbols("x L EI P")
beam = em.Structure("Stepped cantilever")
for number, name in enumerate("ABC"):
    beam.add_node(name, number * L / 2)
beam.add_beam("A", "B", EI=2 * EI)
beam.add_beam("B", "C", EI=EI)
beam.add_support("A", "fixed")
column = beam.copy()
beam.add_load("C", Fy=-P)
column.add_load("C", Fx=-1)
bent = em.ritz(beam, [x**2, x**3], along=["AB", "BC"])
buckled = em.buckling(column, [1 - sympy.cos(sympy.pi * x / (2 * L))], along=["AB", "BC"])

assert bent["uy(C)"] == -2 * P * L**3 / (11 * EI)
assert em.solve(beam)["uy(C)"] == -3 * P * L**3 / (16 * EI)
assert sympy.expand(buckled.values[0] - sympy.pi * (2 + 3 * sympy.pi) * EI / (8 * L**2)) == 0
derivations = [bent.derivation, buckled.derivation]
