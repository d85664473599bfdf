"""The tip of a bar on springs, from its complementary energy.

Source: Blaauwendraad, Energy Principles and Variational Methods, 7.2.
Answer: 78q/(103k) by a dummy force, where the spring there gives 73q/(103k).
"""

import energymethods as em

a, q, k = em.symbols("a q k")
bar = em.Structure("Bar on springs")
bar.add_node("A", 0)
bar.add_node("B", 2 * a)
bar.add_bar("A", "B", EA=k * a**2)
bar.add_support("A", "pin")
bar.add_support("B", "roller")
bar.add_foundation("AB", kx=k)
bar.add_line_load("AB", qx=q)
forces = em.ritz(em.complementary_energy(bar), "linear", elements=2)
assert forces["ux(B)"] == 78 * q / (103 * k)
assert forces["ux(AB, 2*a)"] == 73 * q / (103 * k)
derivations = [forces.derivation]
