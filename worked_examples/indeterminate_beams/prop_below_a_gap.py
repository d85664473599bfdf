"""Simple beam over a prop with a gap.

Source: a standard result.
Answer: max(0, 5qL/8 - 48 EI d/L^3).
"""

import sympy

import energymethods as em

L, q, d, EI = em.symbols("L q d EI")
beam = em.Structure("Beam over a prop with a gap")
for name, place in {"A": 0, "B": L / 2, "C": L}.items():
    beam.add_node(name, place)
for start, end in ("AB", "BC"):
    beam.add_beam(start, end, EI=EI)
    beam.add_line_load(start + end, qy=-q)
beam.add_support("A", "pin")
beam.add_support("B", "roller", gap=d)
beam.add_support("C", "roller")

known, found = sympy.Max(0, 5 * q * L / 8 - 48 * EI * d / L**3), em.solve(beam)["Fy(B)"]
for gap in (1, 3, 4, 9):
    point = {L: 4, q: 1, EI: 1, d: gap}
    assert found.subs(point) == known.subs(point)
derivations = [em.derive(beam, "Fy(B)")]
