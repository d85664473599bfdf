"""A simple beam with a load at midspan, by sines.

Source: MIT OpenCourseWare 2.080J Structural Mechanics, lecture 8, 8.4.
Answer: (1, 0, -1/81) 2Pl^3/(pi^4 EI). One term is 1.4% low, and the series sums to Pl^3/48EI.
"""

import sympy

import energymethods as em

l, P, EI = em.symbols("l P EI")
beam = em.templates.simple_beam(l, EI=EI)
beam.add_load("AB", Fy=P, at=l / 2)
three, first, exact = (
    em.ritz(beam, "sine", terms=3),
    2 * P * l**3 / (sympy.pi**4 * EI),
    P * l**3 / (48 * EI),
)

assert three.coefficients == (first, 0, -first / 81)
assert round(float(100 * (1 - em.ritz(beam, "sine", terms=1)["uy(AB, l/2)"] / exact)), 1) == 1.4

series, k = em.sine_series(beam), sympy.Symbol("k", integer=True, nonnegative=True)
odd_terms = (series.coefficient * series.shape).subs({em.x: l / 2, series.indices[0]: 2 * k + 1})
assert sympy.summation(sympy.simplify(odd_terms), (k, 0, sympy.oo)) == exact
derivations = [three.derivation, series.derivation]
