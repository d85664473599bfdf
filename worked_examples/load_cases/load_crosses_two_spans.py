"""One load crosses two equal spans.

Source: a standard result.
Answer: M = 0.2074272 P L at 0.4323204 L, and -sqrt(3) P L/18 over the middle support.
"""

import sympy

import energymethods as em

L, P, EI = em.symbols("L P EI")
beam = em.templates.continuous_beam([L, L], EI=EI)
crossing = em.moving_load(beam, "M", axles=[(0, P)])

assert round(float(crossing.maximum.value / (P * L)), 7) == 0.2074272
assert round(float(crossing.maximum.at / L), 7) == 0.4323204
assert crossing.minimum[:3] == (-sympy.sqrt(3) * P * L / 18, "AB", L)
derivations = [em.influence_line(beam, "Fy(B)").derivation]
