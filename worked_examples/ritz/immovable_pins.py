"""A beam between immovable pins, which stretches as it deflects.

Source: a standard result.
Answer: pi^4 EI c/2 + pi^4 EA c^3/8 = 2q/pi, for L = 1.
"""

import sympy

import energymethods as em

x, EI, EA, q = em.symbols("x EI EA q")
w, pi = sympy.Function("w")(x), sympy.pi
stretching = EA * sympy.Integral(w.diff(x) ** 2, (x, 0, 1)) ** 2 / 8
energy = em.energies.beam(w, EI=EI, q=q, over=(0, 1)) + stretching
found = em.ritz(em.Functional(energy, w, {w.subs(x, 0): 0, w.subs(x, 1): 0}), [sympy.sin(pi * x)])
((left, right),) = (equation.args for equation in found.equations)
(c,) = left.free_symbols - {EI, EA}

assert (left, right) == (pi**4 * EI * c / 2 + pi**4 * EA * c**3 / 8, 2 * q / pi)
assert abs((left - right).subs(c, found.coefficients[0]).subs({EI: 1, EA: 50, q: 90})) < 1e-12
derivations = [found.derivation]
