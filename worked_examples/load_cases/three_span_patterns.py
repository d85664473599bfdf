"""Three equal spans, with a load on or off span by span.

Source: a standard result.
Answer: M runs from -7 q L^2/60 to 81 q L^2/800.
"""

import energymethods as em

L, q, EI = em.symbols("L q EI")
beam = em.templates.continuous_beam([L] * 3, EI=EI)
for span in beam.members:
    beam.add_line_load(span, qy=-q, case="live")
sagging, hogging = em.envelope(beam, pattern="live").extremes("M")

assert (sagging.value, sagging.loaded) == (81 * q * L**2 / 800, ("AB", "CD"))
assert (hogging.value, hogging.loaded) == (-7 * q * L**2 / 60, ("AB", "BC"))
derivations = [em.influence_line(beam, "M(AB, L)").derivation]
