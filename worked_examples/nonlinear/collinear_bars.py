"""Two bars in line, loaded across at their joint.

Source: Blaauwendraad, Energy Principles and Variational Methods, 4.7; Remacle, Numerical
Analysis of Civil Engineering Structures, 6.1.
Answer: F = EA w^3/l^3 for moderate rotations; exactly, F = 2EA w (1/l - 1/sqrt(l^2 + w^2)).
"""

import sympy

import energymethods as em

l, F, EA = em.symbols("l F EA")
cable = em.Structure("Two bars in line")
for name, place in {"A": 0, "B": l, "C": 2 * l}.items():
    cable.add_node(name, place)
for end in "AC":
    cable.add_bar(end, "B", EA=EA)
    cable.add_support(end, "pin")
cable.add_load("B", Fy=-F)

derivations = []
for kinematics in ("moderate", "exact"):
    path = em.large_displacements(cable, "uy(B)", kinematics)
    w = path.displacement
    known = {
        "moderate": EA * w**3 / l**3,
        "exact": 2 * EA * w * (1 / l - 1 / sympy.sqrt(l**2 + w**2)),
    }
    assert sympy.simplify(path.relation.rhs - known[kinematics]) == 0

    values = {l: 2, EA: 1000, F: 5}
    sag = -em.fem.solve(cable, values, large_displacements=kinematics)["uy(B)"]
    assert abs(known[kinematics].subs(values).subs(w, sag) - 5) < 1e-8
    derivations.append(path.derivation)
