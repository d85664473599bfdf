"""The equation and the natural condition of a bar.

Source: Blaauwendraad, Energy Principles and Variational Methods, 5.1; Remacle, Numerical
Analysis of Civil Engineering Structures, 3.1.
Answer: EA u'' + q = 0, and EA u'(l) = F.
"""

import sympy

import energymethods as em

l, q, F, EA = em.symbols("l q F EA")
x = em.x
u = sympy.Function("u")(x)
energy = em.Functional(
    em.energies.bar(u, EA=EA, q=q, over=(0, l)) - F * u.subs(x, l), [u], essential={u.subs(x, 0): 0}
)
variation = em.vary(energy)

assert variation.equations == [sympy.Eq(EA * u.diff(x, 2), -q)]
assert variation.natural_conditions == [sympy.Eq(EA * sympy.Subs(u.diff(x), x, l), F)]
derivations = [variation.derivation]
