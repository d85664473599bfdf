"""A bar of four linear elements, by least energy and by Galerkin's method.

Source: Blaauwendraad, Energy Principles and Variational Methods, 6.4 and 6.5.
Answer: (7/2, 6, 15/2, 8) qa^2/EA both ways.
"""

import sympy

import energymethods as em

a, q, EA = em.symbols("a q EA")
u = sympy.Function("u")(em.x)
energy = em.Functional(em.energies.bar(u, EA=EA, q=q, over=(0, 4 * a)), [u], {u.subs(em.x, 0): 0})
by_energy = em.ritz(energy, basis="linear", elements=4)
by_residuals = em.galerkin(em.vary(energy), basis="linear", elements=4)

known = tuple(halves * q * a**2 / (2 * EA) for halves in (7, 12, 15, 16))
assert by_energy.coefficients == by_residuals.coefficients == known
derivations = [by_energy.derivation, by_residuals.derivation]
