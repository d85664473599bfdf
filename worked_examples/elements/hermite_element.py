"""The Hermite beam element, and a cantilever made of one.

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 5.2 and 5.4.
Answer: EI/l^3 [12, 6l, -12, 6l; ...], and loads (ql/2, ql^2/12, ql/2, -ql^2/12). The tip moves
ql^4/8EI, which is exact.
"""

import sympy

import energymethods as em

l, q, EI = em.symbols("l q EI")
w = sympy.Function("w")(em.x)
element = em.element_matrices(
    em.Functional(em.energies.beam(w, EI=EI, q=q, over=(0, l)), [w]), "hermite"
)

assert element.stiffness * l**3 / EI == sympy.Matrix(
    [
        [12, 6 * l, -12, 6 * l],
        [6 * l, 4 * l**2, -6 * l, 2 * l**2],
        [-12, -6 * l, 12, -6 * l],
        [6 * l, 2 * l**2, -6 * l, 4 * l**2],
    ]
)
assert list(element.load) == [q * l / 2, q * l**2 / 12, q * l / 2, -q * l**2 / 12]

beam = em.templates.cantilever(l, EI=EI)
beam.add_line_load("AB", qy=q)
assert em.ritz(beam, basis="hermite", elements=1)["uy(B)"] == q * l**4 / (8 * EI)
derivations = [element.derivation]
