"""From a bar's equation to its weak form and its energy.

Source: Blaauwendraad, Energy Principles and Variational Methods, 2.2; Remacle, Numerical Analysis
of Civil Engineering Structures, 2.2.
Answer: the integral of EA u' v' is that of q v, plus F v(l).
"""

import sympy

import energymethods as em

length, EA, q, F = em.symbols("l EA q F")
x = em.x
u = sympy.Function("u")(x)
found = em.weak_form(
    sympy.Eq(EA * u.diff(x, 2) + q, 0),
    [u],
    over=(0, length),
    essential={u.subs(x, 0): 0},
    natural={EA * u.diff(x).subs(x, length): F},
)
v, along = found.tests[u], (x, 0, length)
assert found.weak_form.lhs == sympy.Integral(EA * u.diff(x) * v.diff(x), along)
assert found.weak_form.rhs == sympy.Integral(q * v, along) + F * v.subs(x, length)
assert found.functional.expression == em.energies.bar(u, EA=EA, q=q, over=(0, length)) - F * u.subs(
    x, length
)
derivations = [found.derivation]
