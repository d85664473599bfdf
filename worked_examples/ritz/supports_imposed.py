"""A cantilever with a tip load, by a basis that misses its supports.

Source: MIT OpenCourseWare 2.080J Structural Mechanics, lecture 8, 8.5.
Answer: (0, 0, Pl/2EI, -P/6EI) for 1, x, x^2 and x^3, which is exact.
"""

import energymethods as em

l, P, EI = em.symbols("l P EI")
x = em.x
beam = em.templates.cantilever(l, EI=EI)
beam.add_load("B", Fy=P)
imposed = em.ritz(beam, basis=[1, x, x**2, x**3])
by_multipliers = em.ritz(beam, basis=[1, x, x**2, x**3], multipliers=True)

assert (
    imposed.coefficients == by_multipliers.coefficients == (0, 0, P * l / (2 * EI), -P / (6 * EI))
)
assert list(by_multipliers.multipliers.values()) == [-P, -P * l]
derivations = [imposed.derivation, by_multipliers.derivation]
