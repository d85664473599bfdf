"""A square plate under a uniform pressure, by one term.

Source: MIT OpenCourseWare 2.080J Structural Mechanics, lecture 8, 8.1.
Answer: 4qa^4/(pi^6 D) at the centre if simply supported, and 49qa^4/(36864 D) if clamped.
"""

import sympy

import energymethods as em

a, q, D, nu, y = em.symbols("a q D nu y")
x = em.x
w = sympy.Function("w")(x, y)
energy = em.energies.plate(w, D=D, nu=nu, q=q, over=[(0, a), (0, a)])
edges = [(axis, at) for axis in (x, y) for at in (0, a)]
held = {w.subs(axis, at): 0 for axis, at in edges}
level = {w.diff(axis).subs(axis, at): 0 for axis, at in edges}
supported = em.ritz(em.Functional(energy, [w], held), basis="sine", terms=1)
clamped = em.ritz(
    em.Functional(energy, [w], held | level), basis=[(x * (a - x) * y * (a - y)) ** 2]
)

centre = w.subs({x: a / 2, y: a / 2})
assert supported[centre] == 4 * q * a**4 / (sympy.pi**6 * D)
assert clamped[centre] == 49 * q * a**4 / (36864 * D)
derivations = [supported.derivation]
