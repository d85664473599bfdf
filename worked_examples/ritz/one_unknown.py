"""A cantilever on a spring, with the spring's point as its one unknown.

Source: Profant, Continuum Mechanics, lecture 9, Brno University of Technology, example 16.
Answer: (3EI/a^3 + k) w = 17qa/8.
"""

import sympy

import energymethods as em

a, q, k, EI = em.symbols("a q k EI")
x = em.x
beam = em.Structure("Cantilever with a spring at half length")
for number, node in enumerate("ABC"):
    beam.add_node(node, number * a)
for start, end in ("AB", "BC"):
    beam.add_beam(start, end, EI=EI)
    beam.add_line_load(start + end, qy=-q)
beam.add_support("C", "fixed")
beam.add_spring("B", ky=k)
derivation = em.derive(beam, "uy(B)", "unit_displacement", unknowns=["uy(B)"])

lines = {step.title: step.lines for step in derivation.steps}
*_, equation, solved, box = lines["Virtual work"]
w = solved.sides[0]
internal, external = (side.doit() for side in equation.sides[-2:])
assert sympy.expand(internal - external - (3 * EI / a**3 + k) * w - 17 * q * a / 8) == 0
shapes = [sympy.expand(line.sides[-1].doit().diff(w)) for line in lines["Displacement functions"]]
assert sorted(shapes, key=sympy.count_ops) == [
    sympy.Rational(5, 2) - 3 * x / (2 * a),
    1 - 3 * x / (2 * a) + x**3 / (2 * a**3),
]
derivations = [derivation]
