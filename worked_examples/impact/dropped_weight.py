"""Weight dropped on a simple beam.

Source: a standard result.
Answer: d (1 + sqrt(1 + 2h/d)) downwards, where d = W L^3/(48 EI).
"""

import sympy

import energymethods as em

L, W, h, EI = em.symbols("L W h EI")
beam = em.Structure("Weight dropped on a simple beam")
for name, place in {"A": 0, "B": L / 2, "C": L}.items():
    beam.add_node(name, place)
for start, end in ("AB", "BC"):
    beam.add_beam(start, end, EI=EI)
beam.add_support("A", "pin")
beam.add_support("C", "roller")

peak, static = em.impact(beam, "B", weight=W, height=h), W * L**3 / (48 * EI)
assert sympy.simplify(peak["uy(B)"] + static * (1 + sympy.sqrt(1 + 2 * h / static))) == 0
derivations = [peak.derivation]
