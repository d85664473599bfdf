"""The rigidities of a rectangle, from its stresses.

Source: Blaauwendraad, Energy Principles and Variational Methods, 1.4.
Answer: EA = Ebd, EI = Ebd^3/12 and GAs = 5Gbd/6.
"""

import energymethods as em

b, d, E, G = em.symbols("b d E G")
section = em.sections.rectangle(b, d, E=E, G=G)

assert (section.EA, section.EI, section.GAs) == (E * b * d, E * b * d**3 / 12, 5 * G * b * d / 6)
derivations = [section.derivation]
