"""A bar on distributed springs, by two linear elements and from both sides.

Source: Blaauwendraad, Energy Principles and Variational Methods, 7.1, 7.2 and 8; Remacle,
Numerical Analysis of Civil Engineering Structures, 2.7.
Answer: for k(2a)^2/EA = 4, displacements (63/103, 78/103) q/k, spring forces (37/103, 73/103)
q, and 51/103 <= U k/(q^2 a) <= 55/103. For 24: (1, 1), (2/3, 1), and 3/4 <= 0.7959 <= 5/6.
"""

import mpmath
import sympy
from sympy import Rational as R

import energymethods as em

a, q, k = em.symbols("a q k")
x = em.x
known = {
    4: ([R(63, 103), R(78, 103)], [R(37, 103), R(73, 103)], 0.7342, (R(51, 103), R(55, 103))),
    24: ([1, 1], [R(2, 3), 1], 0.9851, (R(3, 4), R(5, 6))),
}
for ratio, (displacements, forces, tip, limits) in known.items():
    EA = 4 * k * a**2 / ratio
    bar = em.Structure("Bar on springs")
    bar.add_node("A", 0)
    bar.add_node("B", 2 * a)
    bar.add_bar("A", "B", EA=EA)
    bar.add_support("A", "pin")
    bar.add_support("B", "roller")
    bar.add_foundation("AB", kx=k)
    bar.add_line_load("AB", qx=q)
    found, exact = em.bounds(bar, basis="linear", elements=2), em.solve(bar)

    assert [found.displacements[f"ux(AB, {at})"] * k / q for at in ("a", "2*a")] == displacements
    assert [found.forces[f"ux(AB, {at})"] * k / q for at in ("a/2", "3*a/2")] == forces
    assert round(float(exact["ux(B)"] * k / q), 4) == tip
    assert (found.lower * k / (q**2 * a), found.upper * k / (q**2 * a)) == limits
    energy = 1 - sympy.tanh(sympy.sqrt(ratio)) / sympy.sqrt(ratio)
    assert abs(float(exact.strain_energy * k / (q**2 * a) - energy)) < 1e-12

    # The hypercircle: the energies of the two errors add up to the gap.
    errors = sum(
        (each["N(AB)"] - exact["N(AB)"]) ** 2 / (2 * EA)
        + k * (each["ux(AB)"] - exact["ux(AB)"]) ** 2 / 2
        for each in (found.displacements, found.forces)
    )
    unit = {a: 1, q: 1, k: 1}
    gap = mpmath.quad(sympy.lambdify(x, errors.subs(unit), "mpmath"), [0, 1, 2])
    assert abs(gap - found.error.subs(unit)) < 1e-12
derivations = [found.derivation]
