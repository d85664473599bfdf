"""A cantilever under a uniform load, with one, two and three polynomials.

Source: Blaauwendraad, Energy Principles and Variational Methods, 6.2.
Answer: 1/12; (5/24, -1/12); (1/4, -1/6, 1/24), times ql^4/EI. The energies are -1/72, -7/288
and -1/40, times q^2 l^5/EI.
"""

import energymethods as em

l, q, EI = em.symbols("l q EI")
beam = em.templates.cantilever(l, EI=EI)
beam.add_line_load("AB", qy=q)
found = [em.ritz(beam, basis="polynomial", terms=terms) for terms in (1, 2, 3)]

known = ["[1/12]", "[5/24, -1/12]", "[1/4, -1/6, 1/24]"]
assert [str([c * EI / (q * l**4) for c in each.coefficients]) for each in found] == known
assert str([each.energy * EI / (q**2 * l**5) for each in found]) == "[-1/72, -7/288, -1/40]"
derivations = [found[1].derivation]
