"""A massless cantilever with a tip mass and its rotary inertia.

Source: a standard result.
Answer: omega^2 = 2.420348 and 49.579652, for L = EI = 1, a mass of 1 and an inertia of 0.1.
"""

import energymethods as em

beam = em.templates.cantilever(1, EI=1)
beam.add_mass("B", 1, rotary=0.1)
found = em.vibration(beam, terms=2)

for values in (found.values, em.fem.vibration(beam, count=2)):
    assert [round(float(value), 6) for value in values] == [2.420348, 49.579652]
derivations = [found.derivation]
