"""The linear bar element.

Source: Blaauwendraad, Energy Principles and Variational Methods, 6.6; the slides Variational
Formulation of Bar Element.
Answer: EA/l [[1, -1], [-1, 1]], and loads ql (1/2, 1/2).
"""

import sympy

import energymethods as em

l, q, EA = em.symbols("l q EA")
u = sympy.Function("u")(em.x)
element = em.element_matrices(
    em.Functional(em.energies.bar(u, EA=EA, q=q, over=(0, l)), [u]), "linear"
)

assert element.stiffness == EA / l * sympy.Matrix([[1, -1], [-1, 1]])
assert list(element.load) == [q * l / 2, q * l / 2]
derivations = [element.derivation]
