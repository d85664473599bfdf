"""The curve of quickest descent.

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 1.1 and 1.3.
Answer: y (1 + y'^2) is constant, which a cycloid satisfies.
"""

import sympy

import energymethods as em

a, b, g, r, t = em.symbols("a b g r t")
x = em.x
y = sympy.Function("y")(x)  # measured downwards
time = sympy.Integral(sympy.sqrt(1 + y.diff(x) ** 2) / sympy.sqrt(2 * g * y), (x, 0, a))
variation = em.vary(em.Functional(time, [y], essential={y.subs(x, 0): 0, y.subs(x, a): b}))
(beltrami,) = variation.first_integrals

assert sympy.simplify(1 / (2 * g * beltrami.lhs**2) - y * (1 + y.diff(x) ** 2)) == 0
along, down = r * (t - sympy.sin(t)), r * (1 - sympy.cos(t))
on_cycloid = beltrami.lhs.subs(y.diff(x), down.diff(t) / along.diff(t)).subs(y, down)
assert sympy.simplify(on_cycloid**2) == 1 / (4 * g * r)
derivations = [variation.derivation]
