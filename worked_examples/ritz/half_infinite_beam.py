"""A half-infinite beam on a foundation, loaded at its end.

Source: Hetényi's classical result.
Answer: 2 P beta/k, where beta^4 = k/(4EI).
"""

import sympy

import energymethods as em

x, EI, beta, P = em.symbols("x EI beta P")
k, w = 4 * EI * beta**4, sympy.Function("w")(x)
rail = em.Functional(em.energies.beam(w, EI=EI, k=k, over=(0, sympy.oo)) - P * w.subs(x, 0), w)
found = em.ritz(rail, [sympy.exp(-beta * x) * sympy.cos(beta * x)])

assert found[w.subs(x, 0)] == rail.minimise()[w.subs(x, 0)] == 2 * P * beta / k
derivations = [found.derivation]
