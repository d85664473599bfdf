"""The snap-through of a shallow truss of two bars.

Source: the classical von Mises truss, with moderate slopes and rotations.
Answer: F = EA w (h - w)(2h - w)/a^3, and the limit load is 2EA h^3/(3 sqrt(3) a^3).
"""

import sympy

import energymethods as em

a, h, F, EA = em.symbols("a h F EA")
truss = em.Structure("Shallow truss")
for name, place in {"A": (0, 0), "B": (a, h), "C": (2 * a, 0)}.items():
    truss.add_node(name, *place)
for end in "AC":
    truss.add_bar(end, "B", EA=EA)
    truss.add_support(end, "pin")
truss.add_load("B", Fy=-F)
path = em.large_displacements(truss, "uy(B)", kinematics="shallow")
w, limit = path.displacement, path.limit_points[0]

assert sympy.expand(path.relation.rhs - EA * w * (h - w) * (2 * h - w) / a**3) == 0
assert limit.load == 2 * EA * h**3 / (3 * sympy.sqrt(3) * a**3)

values = {a: 10, h: 1, EA: 1000, F: 1}
followed = em.fem.solve(truss, values, "shallow", control=("uy(B)", -2.2), steps=44)
for step in followed.history:
    here = values | {w: -step.state["uy(B)"]}
    assert abs(step.load_factor - path.relation.rhs.subs(here)) < 1e-9
    assert step.state.is_stable == bool(path.branches[0].stable.subs(here))
figure = followed.plot_path()
derivations = [path.derivation]
