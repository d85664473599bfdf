"""Two equal spans, with a load on or off span by span.

Source: a standard result.
Answer: M runs from -q L^2/8 to 49 q L^2/512.
"""

import energymethods as em

L, q, EI = em.symbols("L q EI")
beam = em.templates.continuous_beam([L] * 2, EI=EI)
for span in beam.members:
    beam.add_line_load(span, qy=-q, case="live")
sagging, hogging = em.envelope(beam, pattern="live").extremes("M")

assert (sagging.value, sagging.loaded) == (49 * q * L**2 / 512, ("AB",))
assert (hogging.value, hogging.loaded) == (-q * L**2 / 8, ("AB", "BC"))
derivations = [em.influence_line(beam, "M(AB, 7*L/16)").derivation]
