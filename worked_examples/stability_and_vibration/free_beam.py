"""The lowest frequency of a free-free beam.

Source: a standard result.
Answer: omega^2 = 500.5639 EI/(m L^4).
"""

import energymethods as em

L, EI, m = em.symbols("L EI m")
beam = em.Structure("Free-free beam", free=True)
beam.add_node("A", 0)
beam.add_node("B", L)
beam.add_beam("A", "B", EI=EI, mass=m)
lowest = em.vibration(beam, terms=7).values[0]

assert round(float(lowest * m * L**4 / EI), 4) == 500.5639
assert round(em.fem.vibration(beam, {L: 1, EI: 1, m: 1})[0], 4) == 500.5639
derivations = [em.vibration(beam, terms=1).derivation]
