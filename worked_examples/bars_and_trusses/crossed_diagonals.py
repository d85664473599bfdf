"""Bay with crossed diagonals that go slack.

Source: a standard result.
Answer: sqrt(2) H in one diagonal, and 0 in the other.
"""

import sympy

import energymethods as em

a, H, EA = em.symbols("a H EA")
bay = em.Structure("Bay with tension-only diagonals")
for name, place in {"A": (0, 0), "B": (a, 0), "C": (a, a), "D": (0, a)}.items():
    bay.add_node(name, *place)
for start, end in ("AD", "BC", "DC"):
    bay.add_bar(start, end, EA=EA)
for start, end in ("AC", "BD"):
    bay.add_bar(start, end, EA=EA, only="tension")
for node in "AB":
    bay.add_support(node, "pin")
bay.add_load("D", Fx=H)

solution = em.solve(bay)
assert (solution["N(AC)"], solution["N(BD)"]) == (sympy.sqrt(2) * H, 0)
derivations = [em.derive(bay, "ux(D)")]
