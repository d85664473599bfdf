"""A two-bar bracket by the direct stiffness method.

Source: Remacle, Numerical Analysis of Civil Engineering Structures, 4.4.
Answer: K = EA/(2 sqrt(2) L) [[1 + 2 sqrt(2), -1], [-1, 1]].
"""

import sympy

import energymethods as em

L, P, EA = em.symbols("L P EA")
bracket = em.Structure("Two-bar bracket")
for node, place in {"A": (0, 0), "B": (0, L), "C": (L, 0)}.items():
    bracket.add_node(node, *place)
for node in "AB":
    bracket.add_bar(node, "C", EA=EA)
    bracket.add_support(node, "pin")
bracket.add_load("C", Fy=-P)
derivation = em.derive(bracket, "uy(C)", "direct_stiffness")

root = sympy.sqrt(2)
known = EA / (2 * root * L) * sympy.Matrix([[1 + 2 * root, -1], [-1, 1]])
equations = derivation.steps[-1].lines[0]
left = equations.sides[0].as_explicit()
assert (left.jacobian(equations.sides[0].args[-1]) - known).expand().is_zero_matrix
assert sympy.expand(derivation.result + (1 + 2 * root) * P * L / EA) == 0
derivations = [derivation]
