"""The equation and the natural conditions of a cantilever.

Source: Blaauwendraad, Energy Principles and Variational Methods, 5.2.
Answer: EI w'''' = q, EI w''(l) = T and EI w'''(l) = -F.
"""

import sympy

import energymethods as em

l, q, F, T, EI = em.symbols("l q F T EI")
x = em.x
w = sympy.Function("w")(x)
energy = em.Functional(
    em.energies.beam(w, EI=EI, q=q, over=(0, l)) - F * w.subs(x, l) - T * w.diff(x).subs(x, l),
    fields=[w],
    essential={w.subs(x, 0): 0, w.diff(x).subs(x, 0): 0},
)
variation = em.vary(energy)

assert variation.equations == [sympy.Eq(EI * w.diff(x, 4), q)]
assert set(variation.natural_conditions) == {
    sympy.Eq(EI * sympy.Subs(w.diff(x, 2), x, l), T),
    sympy.Eq(EI * sympy.Subs(w.diff(x, 3), x, l), -F),
}
derivations = [variation.solve().derivation]
