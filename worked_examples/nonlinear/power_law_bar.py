"""A bar whose force is a power of its strain.

Source: Blaauwendraad, Energy Principles and Variational Methods, 1.1 and 4.4.
Answer: the strain energy is n times the complementary energy, and u = l (F/K)^n.
"""

import sympy

import energymethods as em

l, F, K, n, e = em.symbols("l F K n e")
law = em.Law(force=K * e ** (1 / n))
bar = em.Structure("Bar with a power law")
bar.add_node("A", 0)
bar.add_node("B", l)
bar.add_bar("A", "B", EA=law)
bar.add_support("A", "pin")
bar.add_support("B", "roller")
bar.add_load("B", Fx=F)
derivations = [em.derive(bar, "ux(B)", method) for method in ("castigliano1", "castigliano2")]

assert sympy.simplify(law.strain_energy / law.complementary_energy) == n
assert all(sympy.simplify(each.result - l * (F / K) ** n) == 0 for each in derivations)
assert em.cross_check(bar).passed
