"""Navier's equations, from the energy of a sheet, of a long body and of a solid.

Source: Blaauwendraad, Energy Principles and Variational Methods, 1.2, 2.5 and 3.5; Remacle,
Numerical Analysis of Civil Engineering Structures, 2.
Answer: G div grad u + (lambda + G) grad div u + f = 0, and no traction on a free face. The
shear entry is G in the stiffness and 1/G in the compliance.
"""

import sympy

import energymethods as em

E, nu, f, a, y, z = em.symbols("E nu f a y z")
G = E / (2 * (1 + nu))
lame = E * nu / ((1 + nu) * (1 - 2 * nu))
states = {
    "plane_stress": ((em.x, y), 2 * G * lame / (lame + 2 * G)),
    "plane_strain": ((em.x, y), lame),
    "solid": ((em.x, y, z), lame),
}
derivations = []
for state, (axes, modulus) in states.items():
    fields = [sympy.Function(name)(*axes) for name in "uvw"[: len(axes)]]
    u, x = fields[0], em.x
    energy = getattr(em.energies, state)(
        fields, E=E, nu=nu, over=[(0, a)] * len(axes), body=[f] + [0] * (len(axes) - 1)
    )
    variation = em.vary(em.Functional(energy, fields, {each.subs(x, 0): 0 for each in fields}))

    swelling = sum(field.diff(axis) for field, axis in zip(fields, axes, strict=True))
    navier = G * sum(u.diff(axis, 2) for axis in axes) + (modulus + G) * swelling.diff(x) + f
    assert sympy.simplify(variation.equations[0].lhs - variation.equations[0].rhs - navier) == 0

    traction = (2 * G * u.diff(x) + modulus * swelling).subs(x, a)
    assert any(
        sympy.simplify(c.lhs.doit() - traction) == 0 == c.rhs for c in variation.natural_conditions
    )

    assert sympy.simplify(em.energies.stiffness_matrix(state, E, nu)[-1, -1] - G) == 0
    assert sympy.simplify(em.energies.compliance_matrix(state, E, nu)[-1, -1] - 1 / G) == 0
    derivations += [variation.derivation] * (state == "plane_stress")
