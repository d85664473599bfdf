"""Two equal axles cross a simple beam.

Source: a standard result.
Answer: M = P (2L - d)^2/(8L) while d < (2 - sqrt(2)) L, and then P L/4.
"""

import sympy

import energymethods as em

L, d, P, EI = em.symbols("L d P EI")
beam = em.templates.simple_beam(L, EI=EI)
worst = em.moving_load(beam, "M", axles=[(0, P), (d, P)]).maximum.value

assert worst.args == (
    (P * (2 * L - d) ** 2 / (8 * L), d < (2 - sympy.sqrt(2)) * L),
    (P * L / 4, True),
)
derivations = [em.influence_line(beam, "M(AB, a)").derivation]
