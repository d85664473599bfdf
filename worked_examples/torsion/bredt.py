"""Bredt's formula for a triangle, and for walls that vary.

Source: Blaauwendraad, Energy Principles and Variational Methods, 1.4.
Answer: J = 12t, and J = a^3 d/ln 2.
"""

import sympy

import energymethods as em

a, d, t, G = em.symbols("a d t G")
triangle = em.sections.thin_closed([(0, 0), (4, 0), (0, 3)], t, G=G)
assert 12 * G * t == triangle.GJ
square = em.sections.thin_closed([(0, 0), (a, 0), (a, a), (0, a)], "d*(1 + s_wall/a)", G=G)
assert G * a**3 * d / sympy.log(2) == square.GJ
derivations = [triangle.derivation, square.derivation]
