"""A simple beam-column under a uniform load.

Source: a standard result.
Answer: 0.02643877 at midspan, for q = L = EI = 1 and a compression of 5.
"""

import sympy

import energymethods as em

L, EI, P, q = em.symbols("L EI P q")
beam = em.templates.simple_beam(L, EI=EI)
beam.title = "Beam-column"
beam.add_line_load("AB", qy=-q)
beam.add_load("B", Fx=-P)
solution = em.solve(beam, second_order=True)
given = {L: 1, EI: 1, q: 1, P: 5}

assert abs(solution.value("uy(AB, L/2)", values=given) + 0.02643877) < 1e-8
assert abs(em.fem.solve(beam, given, second_order=True)["uy(AB, 0.5)"] + 0.02643877) < 1e-8
assert solution.range == sympy.Lt(P, sympy.pi**2 * EI / L**2)
derivations = [em.derive(beam, "uy(AB, L/2)", second_order=True)]
