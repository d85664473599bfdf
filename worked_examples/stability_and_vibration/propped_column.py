"""The exact buckling equation of a column that is fixed at one end and pinned at the other.

Source: a standard result.
Answer: tan(kL) = kL, so 20.19 EI/L^2.
"""

import sympy

import energymethods as em

L, EI = em.symbols("L EI")
column = em.templates.cantilever(L, EI=EI)
column.title = "Propped column"
column.add_support("B", "roller")
column.add_load("B", Fx=-1)
exact = em.buckling_equation(column)

assert exact.equation == sympy.Eq(sympy.tan(exact.variable), exact.variable)
assert abs(exact.values[0] * L**2 / EI - 20.190728556) < 1e-8
derivations = [exact.derivation, em.buckling(column, terms=2).derivation]
