"""Random columns and frames: the exact root, finite elements and Ritz; and second-order states."""

import random
from fractions import Fraction
from functools import partial

import numpy as np

import energymethods as em
from oracles.refusals import confirmed_by, judge_refusal
from oracles.tally import RIGHT, WRONG, Outcome

SHAPES = [
    ({"A": (0, 0), "B": (0, 4)}, "AB", "A", "B"),
    ({"A": (0, 0), "B": (0, 3), "C": (0, 5)}, "AB BC", "A", "BC"),
    ({"A": (0, 0), "B": (3, 4), "C": (6, 8)}, "AB BC", "A", "BC"),
    ({"A": (0, 0), "B": (0, 2), "C": (0, 5), "D": (0, 7)}, "AB BC CD", "A", "BCD"),
    ({"A": (0, 0), "B": (0, 4), "C": (3, 4)}, "AB BC", "AC", "B"),
    ({"A": (0, 0), "B": (3, 4), "C": (8, 4)}, "AB BC", "AC", "B"),
    ({"A": (0, 0), "B": (0, 3), "C": (5, 3), "D": (5, 0)}, "AB BC CD", "AD", "BC"),
    ({"A": (0, 0), "B": (0, 4), "C": (4, 4), "D": (7, 0)}, "AB BC CD", "AD", "BC"),
    ({"A": (0, 0), "B": (0, 4), "C": (3, 4), "D": (3, 0)}, "AB BC CD AC", "AD", "BC"),
]


def build(seed, size=1):
    """Return a structure whose loads are `size` times those of its seed."""
    draw, structure = random.Random(seed), em.Structure()
    nodes, members, feet, joints = draw.choice(SHAPES)
    for name, place in nodes.items():
        structure.add_node(name, *place)
    for start, end in members.split():
        _add_member(structure, draw, *draw.choice([(start, end), (end, start)]), size)
    for node in feet:
        structure.add_support(node, draw.choice(["fixed", "fixed", "pin"]))
    for node in joints:
        structure.add_load(
            node, Fx=size * draw.choice([0, 0, 1, -2]), Fy=-size * draw.randint(2, 9)
        )
        hold = draw.random()
        if hold < 0.2:
            structure.add_support(node, ux=size * Fraction(draw.choice([0, 0, 1]), 50))
        elif hold < 0.45:
            structure.add_spring(node, **{draw.choice(["kx", "krz"]): draw.randint(1, 30)})
    if len(joints) > 1 and draw.random() < 0.1:
        structure.add_constraint(f"ux({joints[0]}) + 2*ux({joints[1]})")
    return structure


def _add_member(structure, draw, start, end, size):
    kind, name = draw.random(), start + end
    if kind < 0.08:
        structure.add_bar(start, end, EA=draw.randint(100, 900))
        return
    hinged = [draw.choice([start, end])] if draw.random() < 0.15 else []
    if kind < 0.18:
        structure.add_rigid(start, end, hinged)
    else:
        more = {key: draw.randint(200, 2000) for key in ("EA", "GAs") if draw.random() < 0.25}
        structure.add_beam(start, end, EI=draw.randint(5, 60), hinged=hinged, **more)
    if not hinged and draw.random() < 0.12:
        structure.add_end_spring(name, start, krz=draw.randint(5, 90))
    first, last = (structure.nodes[node] for node in (start, end))
    load = draw.random()
    if load < 0.3:
        over = draw.choice([None, (1, 2)])
        structure.add_line_load(
            name, qy=(size * draw.choice([1, 0]), size), axes="local", over=over
        )
    elif load < 0.45:
        across = {"Fx": size * (first.y - last.y) / 4, "Fy": size * (last.x - first.x) / 4}
        structure.add_load(name, **across, Mz=size * draw.choice([0, 1]), at=Fraction(3, 2))
    elif load < 0.52 and kind >= 0.18:
        structure.add_temperature(name, alpha=size * Fraction(1, 100), gradient=1)
    elif load < 0.62 and kind < 0.18:
        structure.add_line_load(name, qy=-size)


def trial(seed):
    """Every member that bends is prismatic and under a constant axial force.

    No limit of the manual therefore applies. Once finite elements have found a buckling load, any
    refusal to find it is needless.
    """
    structure = build(seed)
    try:
        numeric = em.fem.buckling(structure, count=2)
    except em.EnergyMethodsError as refusal:
        grounds = confirmed_by(lambda: em.buckling_equation(structure).values)
        yield judge_refusal("fem.buckling", refusal, grounds)
        return
    yield from _roots(structure, numeric)
    share = random.Random(seed).choice([0.2, 0.6, 0.95, -0.7, 1.05])
    yield _state(build(seed, Fraction(f"{share * numeric[0]:.3g}")), share)


def _roots(structure, numeric):
    exact = np.array([float(each) for each in em.buckling_equation(structure, count=2).values])
    agree = len(exact) == len(numeric) and np.allclose(exact, numeric, rtol=2e-6, atol=0)
    yield Outcome(RIGHT if agree else WRONG, "roots and finite elements", f"{exact}, {numeric}")
    excess = float(em.buckling(structure, terms=4).values[0]) / exact[0] - 1
    yield Outcome(RIGHT if -1e-12 < excess < 0.1 else WRONG, "Ritz from above", f"{excess}")


def _state(structure, share):
    """Judge the second-order state under `share` times the buckling load."""
    try:
        check = em.cross_check(structure, second_order=True)
    except em.EnergyMethodsError as refusal:
        if 0 < share < 1:  # Reversed loads have a buckling load of their own, which may be lower.
            return judge_refusal("second order", refusal)
        sides = [partial(solve, structure, second_order=True) for solve in (em.solve, em.fem.solve)]
        return judge_refusal("second order", refusal, confirmed_by(*sides))
    return Outcome(RIGHT if check.passed and share < 1 else WRONG, "second order", repr(check))
