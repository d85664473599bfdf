"""A clamped round plate, under a pressure and under a load at its centre.

Source: a standard result.
Answer: q (a^2 - r^2)^2/(64D); P a^2/(16 pi D) at the centre.
"""

import sympy

import energymethods as em

r, a, D, nu, q, P = em.symbols("r a D nu q P")
w = sympy.Function("w")(r)
clamped = {w.subs(r, a): 0, w.diff(r).subs(r, a): 0}
pressed = em.Functional(em.energies.round_plate(w, D=D, nu=nu, over=(0, a), q=q), w, clamped)
bending = em.energies.round_plate(w, D=D, nu=nu, over=(0, a))
pushed = em.Functional(bending - P * w.subs(r, 0), w, clamped)
found = em.ritz(pressed, [(a**2 - r**2) ** 2])

for fields in (found, pressed.minimise()):
    assert sympy.expand(fields[w] - q * (a**2 - r**2) ** 2 / (64 * D)) == 0
assert pushed.minimise()[w.subs(r, 0)] == P * a**2 / (16 * sympy.pi * D)
derivations = [found.derivation]
