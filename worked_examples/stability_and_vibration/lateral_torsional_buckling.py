"""Lateral-torsional buckling of a narrow beam.

Source: the classical results of Prandtl and Michell.
Answer: pi sqrt(EI GJ)/L under a uniform moment; 4.0125993 sqrt(EI GJ)/L^2 for a tip load on a
cantilever.
"""

import sympy

import energymethods as em

x, L, EI, GJ, M, P = em.symbols("x L EI GJ M P")
phi = sympy.Function("phi")(x)


def twisting(moment, held):
    energy = sympy.Integral(GJ * phi.diff(x) ** 2 / 2 - (moment * phi) ** 2 / (2 * EI), (x, 0, L))
    return em.Functional(energy, [phi], {phi.subs(x, end): 0 for end in held})


uniform = em.eigenvalues(twisting(M, (0, L)), M, basis="sine", terms=1)
cantilever = twisting(P * (L - x), (0,))
tip = em.eigenvalues(cantilever, P, terms=9).values[0]

assert uniform.values == (sympy.pi * sympy.sqrt(EI * GJ) / L,)
assert abs(tip.subs({L: 1, EI: 1, GJ: 1}).evalf() - 4.0125993) < 1e-7
derivations = [uniform.derivation, em.eigenvalues(cantilever, P, [x * (2 * L - x)]).derivation]
