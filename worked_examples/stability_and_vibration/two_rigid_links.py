"""Two upright rigid links, with rotational springs at the foot and between them.

Source: a standard result.
Answer: (3 - sqrt(5)) k/(2L).
"""

import sympy

import energymethods as em

L, k = em.symbols("L k")
links = em.Structure("Two rigid links")
for number, name in enumerate("ABC"):
    links.add_node(name, 0, number * L)
links.add_rigid("A", "B")
links.add_rigid("B", "C")
links.add_support("A", "pin")
links.add_spring("A", krz=k)
links.add_end_spring("BC", "B", krz=k)
links.add_load("C", Fy=-1)
found = em.buckling(links)

assert sympy.expand(found.values[0] - (3 - sympy.sqrt(5)) * k / (2 * L)) == 0
assert em.buckling_equation(links).values[0] == found.values[0]
derivations = [found.derivation]
