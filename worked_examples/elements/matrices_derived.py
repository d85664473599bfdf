"""The flexibility and the stiffness under end moments, derived.

Source: Blaauwendraad, Energy Principles and Variational Methods, 4.6.
Answer: L/(6EI) [[2, -1], [-1, 2]], and 2EI/L [[2, 1], [1, 2]].
"""

import sympy

import energymethods as em

L, EI = em.symbols("L EI")
beam = em.templates.simple_beam(L, EI=EI)
derivations = [
    em.derive_matrix(beam, ["rz(A)", "rz(B)"], kind) for kind in ("flexibility", "stiffness")
]
assert derivations[0].result == L / (6 * EI) * sympy.Matrix([[2, -1], [-1, 2]])
assert derivations[1].result == 2 * EI / L * sympy.Matrix([[2, 1], [1, 2]])
