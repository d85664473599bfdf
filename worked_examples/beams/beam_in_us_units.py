"""Simple beam in US units.

Source: a standard result.
Answer: -0.292089 in at midspan.
"""

import energymethods as em

beam = em.templates.simple_beam("20 ft", EI="29000 ksi * 510 in^4", units="kip in")
beam.add_line_load("AB", qy="-1.2 kip/ft")

assert round(em.solve(beam).value("uy(AB, 10 ft)", "in"), 6) == -0.292089
derivations = [em.derive(beam, "uy(AB, 10 ft)", unit="in")]
