"""A linear bar element under any load.

Source: Blaauwendraad, Energy Principles and Variational Methods, 6.4; Remacle, Numerical Analysis
of Civil Engineering Structures, 5.4.
Answer: the integrals of f (1 - x/l) and of f x/l.
"""

import sympy

import energymethods as em

length, EA = em.symbols("l EA")
x = em.x
u, f = (sympy.Function(name)(x) for name in "uf")
element = em.element_matrices(
    em.Functional(em.energies.bar(u, EA=EA, q=f, over=(0, length)), [u]), "linear"
)
assert all(load.has(sympy.Integral) for load in element.load)
for given in (x**3, sympy.exp(x)):
    for load, shape in zip(element.load, (1 - x / length, x / length), strict=True):
        known = sympy.integrate(given * shape, (x, 0, length))
        assert sympy.simplify(load.subs(f, given).doit() - known) == 0
derivations = [element.derivation]
