"""The shortest path on a surface z = F(x, y).

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 1.5.
Answer: its Euler-Lagrange equation, which gives straight lines where F is a plane.
"""

import sympy

import energymethods as em

a, alpha, beta = em.symbols("a alpha beta")
x = em.x
y = sympy.Function("y")(x)


def shortest_path(height):
    length = sympy.Integral(sympy.sqrt(1 + y.diff(x) ** 2 + height.diff(x) ** 2), (x, 0, a))
    return em.vary(em.Functional(length, [y], essential={y.subs(x, 0): 0, y.subs(x, a): 0}))


# On the paraboloid z = x^2 + y^2 a meridian is a geodesic, and a line beside the axis is not.
(general,) = shortest_path(sympy.Function("F")(x, y)).equations
residual = (general.lhs - general.rhs).replace(sympy.Function("F"), lambda p, q: p**2 + q**2)
assert sympy.simplify(residual.doit().subs(y, 2 * x).doit()) == 0
assert sympy.simplify(residual.doit().subs(y, 2 * x + 1).doit()) != 0

on_plane = shortest_path(alpha * x + beta * y)
assert sympy.solve(on_plane.equations[0], y.diff(x, 2)) == [0]
derivations = [on_plane.derivation]
