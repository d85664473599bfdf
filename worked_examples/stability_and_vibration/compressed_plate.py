"""A simply supported square plate, compressed along x.

Source: Bryan's classical result.
Answer: 4 pi^2 D/b^2.
"""

import sympy

import energymethods as em

x, y, b, D, nu, N = em.symbols("x y b D nu N")
w = sympy.Function("w")(x, y)
bending = em.energies.plate(w, D=D, nu=nu, over=[(0, b), (0, b)])
work = sympy.Integral(N * w.diff(x) ** 2 / 2, (x, 0, b), (y, 0, b))
edges = {w.subs(variable, end): 0 for variable in (x, y) for end in (0, b)}
found = em.eigenvalues(em.Functional(bending - work, [w], edges), N, basis="sine", terms=1)

assert found.values == (4 * sympy.pi**2 * D / b**2,)
derivations = [found.derivation]
