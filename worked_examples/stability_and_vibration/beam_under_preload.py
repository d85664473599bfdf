"""The frequency of a simple beam under a compression.

Source: a standard result.
Answer: omega^2 = (pi^4 EI/L^4 - pi^2 P/L^2)/m.
"""

import sympy

import energymethods as em

L, EI, P, m = em.symbols("L EI P m")
beam = em.templates.simple_beam(L, EI=EI, mass=m)
beam.add_load("B", Fx=-P)
found = em.vibration(beam, basis="sine", terms=1, preload=True)

assert sympy.expand(found.values[0] - (sympy.pi**4 * EI / L**4 - sympy.pi**2 * P / L**2) / m) == 0
derivations = [found.derivation]
