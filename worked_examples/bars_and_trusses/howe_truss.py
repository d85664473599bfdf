"""A Howe truss: its deflected shape, and its bars coloured by tension and compression.

Source: after Remacle, Numerical Analysis of Civil Engineering Structures, 4.6; the forces are
from the method of sections.
Answer: under loads on its bottom chord, the diagonals and the top chord are compressed and the
rest is stretched.
"""

import energymethods as em

a, P, EA = em.symbols("a P EA")
truss = em.templates.howe_truss(4, a, a, EA=EA)
for node in ("B1", "B2", "B3"):
    truss.add_load(node, Fy=-P)
solution = em.solve(truss)

compressed = {name for name in truss.members if solution[f"N({name})"].is_negative}
assert compressed == {"B0T1", "B1T2", "T2B3", "T3B4", "T1T2", "T2T3"}
assert solution["N(B1B2)"] == 2 * P
figure = em.plot(solution)
derivations = [em.derive(truss, "uy(B2)")]
