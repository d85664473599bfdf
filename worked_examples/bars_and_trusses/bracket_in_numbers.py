"""The two-bar bracket in numbers, exactly and by finite elements.

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 4.4.
Answer: ux = -4.7619e-5, uy = -1.82306e-4, and N = 1414.21 and -1000.
"""

import energymethods as em

bracket = em.Structure("Two-bar bracket")
for name, place in {"A": (0, 0), "B": (0, 1), "C": (1, 0)}.items():
    bracket.add_node(name, *place)
for wall in "AB":
    bracket.add_bar(wall, "C", EA=2.1e7)
    bracket.add_support(wall, "pin")
bracket.add_load("C", Fy=-1000)

known = {"ux(C)": -4.7619e-5, "uy(C)": -1.82306e-4, "N(BC, 0)": 1414.21, "N(AC, 0)": -1000}
for solution in (em.solve(bracket), em.fem.solve(bracket)):
    assert {question: float(f"{float(solution[question]):.6g}") for question in known} == known
derivations = [em.derive(bracket, "uy(C)", method="castigliano1")]
