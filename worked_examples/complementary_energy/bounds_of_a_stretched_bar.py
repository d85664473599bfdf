"""Both bounds for a bar that is stretched by a given length.

Source: Blaauwendraad, Energy Principles and Variational Methods, 8.2.
Answer: both are EA d^2/(2l).
"""

import energymethods as em

length, EA, d = em.symbols("l EA d")
bar = em.Structure("A stretched bar")
bar.add_node("A", 0)
bar.add_node("B", length)
bar.add_bar("A", "B", EA=EA)
bar.add_support("A", "pin")
bar.add_support("B", "pin", ux=d)
found = em.bounds(bar, terms=1)
assert found.lower == found.upper == EA * d**2 / (2 * length)
derivations = [found.derivation]
