"""A cantilever on a foundation that stiffens along it.

Source: Blaauwendraad, Energy Principles and Variational Methods, 6.3.
Answer: a tip deflection of 0.2042742096.
"""

import energymethods as em

beam = em.templates.cantilever(1, EI=1)
beam.add_foundation("AB", ky=10 * em.x)
beam.add_load("B", Fy=1)
assert abs(em.fem.solve(beam)["uy(B)"] - 0.2042742096) < 1e-9
assert abs(em.ritz(beam, terms=9)["uy(B)"] - 0.2042742096) < 1e-9
derivations = [em.ritz(beam, terms=2).derivation]
