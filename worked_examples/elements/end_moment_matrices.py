"""The flexibility and the stiffness of a beam under sagging end moments, prismatic and tapered.

Source: Blaauwendraad, Energy Principles and Variational Methods, 4.6 and 6.3.
Answer: l/6EI [[2, 1], [1, 2]] and EI/l [[4, -2], [-2, 4]]. With EI(2 - x/l), the stiffness has
6.863, -2.863 and 4.863, and a cubic gives 7, -3 and 5.
"""

import sympy
from sympy import Matrix, log

import energymethods as em

l, EI = em.symbols("l EI")
x, ends = em.x, ["rz(A)", "rz(B)"]
sagging = sympy.diag(-1, 1)  # a sagging moment turns A clockwise

beam = em.templates.simple_beam(l, EI=EI)
assert sagging * em.flexibility(beam, ends) * sagging == l / (6 * EI) * Matrix([[2, 1], [1, 2]])
assert sagging * em.stiffness(beam, ends) * sagging == EI / l * Matrix([[4, -2], [-2, 4]])

tapered, half = em.templates.simple_beam(l, EI=EI * (2 - x / l)), sympy.S.Half
shared = 3 * half - 2 * log(2)
flexibility = (sagging * em.flexibility(tapered, ends) * sagging * EI / l).expand()
assert flexibility == Matrix([[log(2) - half, shared], [shared, 4 * log(2) - 5 * half]])
stiffness = sagging * em.stiffness(tapered, ends) * sagging * l / EI
assert [round(float(entry), 3) for entry in stiffness] == [6.863, -2.863, -2.863, 4.863]

w, s = sympy.Function("w")(x), x / l
energy = em.Functional(em.energies.beam(w, EI=EI * (2 - s), over=(0, l)), [w])
cubic = em.element_matrices(energy, [x * (1 - s) ** 2, x * s * (1 - s)])
assert cubic.stiffness == EI / l * Matrix([[7, -3], [-3, 5]])
derivations = [cubic.derivation]
