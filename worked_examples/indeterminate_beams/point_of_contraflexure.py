"""Where the moment in a propped cantilever changes its sign.

Source: a standard result.
Answer: L/4.
"""

import energymethods as em

L, q = em.symbols("L q")
beam = em.templates.cantilever(L, EI="EI")
beam.add_support("B", "roller")
beam.add_line_load("AB", qy=-q)

assert em.solve(beam).zeros("M(AB)") == [L / 4]
derivations = [em.derive(beam, "M(AB)")]
