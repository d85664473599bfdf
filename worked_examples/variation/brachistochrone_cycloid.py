"""The brachistochrone, by quadrature.

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 1.3.
Answer: a cycloid, in the time pi sqrt(R/g).
"""

import sympy

import energymethods as em

R, g = em.symbols("R g")
x, pi = em.x, sympy.pi
y = sympy.Function("y")(x)
time = sympy.Integral(sympy.sqrt((1 + y.diff(x) ** 2) / (2 * g * y)), (x, 0, pi * R))
found = em.Functional(time, [y], {y.subs(x, 0): 0, y.subs(x, pi * R): 2 * R}).minimise()
assert found.energy == pi * sympy.sqrt(R) / sympy.sqrt(g)
turn = pi - 2 * found.parameter  # of the wheel that rolls the cycloid out
cycloid = R * (turn - sympy.sin(turn)), R * (1 - sympy.cos(turn))
assert all(
    sympy.simplify(ours - known) == 0 for ours, known in zip(found.curve, cycloid, strict=True)
)
derivations = [found.derivation]
