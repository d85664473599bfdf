"""Thick half ring, by Winkler's theory.

Source: a standard result.
Answer: 0.01611099.
"""

import energymethods as em

ring = em.Structure("Thick half ring")
ring.add_node("A", 60, 0)
ring.add_node("B", -60, 0)
section = em.sections.rectangle(20, 40, E=207e3, G=79.3e3)
ring.add_arc("A", "B", center=(0, 0), section=section, thick=True)
ring.add_support("A", "fixed")
ring.add_load("B", Fx=1000)

for solution in (em.solve(ring), em.fem.solve(ring)):
    assert round(solution.value("ux(B)"), 8) == 0.01611099
derivations = [em.derive(ring, "ux(B)", "castigliano2", values={})]
