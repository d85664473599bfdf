"""The torsion constant of a thin closed section: a box whose flanges and webs differ.

Source: Blaauwendraad, Energy Principles and Variational Methods, 1.4.
Answer: J = 4A^2 over the integral of ds/t round the wall.
"""

import sympy

import energymethods as em

b, d, t1, t2, E, G = em.symbols("b d t1 t2 E G")
section = em.sections.thin_closed([(0, 0), (b, 0), (b, d), (0, d)], [t1, t2, t1, t2], E=E, G=G)

assert sympy.cancel(section.GJ - G * 4 * (b * d) ** 2 / (2 * b / t1 + 2 * d / t2)) == 0
derivations = [section.derivation]
