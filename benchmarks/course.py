"""Seeded random structures of a course: a solve and a derivation of each, one after another.

Usage: python benchmarks/course.py FIRST_SEED LAST_SEED prints the slowest.
"""

import random
import sys
import time
from itertools import combinations

import sympy

import energymethods as em
from energymethods.errors import ConflictingConstraints

L, EI, EA, GJ, P, q, k, alpha, dT, e = em.symbols("L EI EA GJ P q k alpha dT e")
METHODS = [
    *("castigliano2", "unit_load", "betti", "complementary_energy"),
    *("castigliano1", "unit_displacement", "potential_energy", "direct_stiffness"),
]
STEPS = [(1, 0), (2, 0), (0, 1), (0, -1), (1, 0), (0, 2)], [(1, 1), (1, -1)], [(4, 3), (3, -4)]


def structure(seed):
    """Up to seven members at right angles, 45 degrees or 3-4-5 slopes, in one length."""
    draw = random.Random(seed)
    s = em.Structure()
    kind = draw.choice(["beam", "frame", "frame", "truss", "space"])
    pairs = _truss(s, draw) if kind == "truss" else _chain(s, draw, kind)
    for start, end in pairs:
        if kind == "truss":
            s.add_bar(start, end, EA=draw.choice([1, 1, 2]) * EA)
        else:
            more = {"GJ": GJ} if kind == "space" else {"EA": EA} if seed % 5 == 0 else {}
            s.add_beam(start, end, EI=draw.choice([1, 1, 2]) * EI, **more)
        _load_member(s, draw, start + end, kind)
    first, *inner, last = s.nodes
    s.add_support(first, "pin" if kind == "truss" else draw.choice(["fixed", "fixed", "pin"]))
    s.add_support(last, draw.choice(["pin", "roller", "fixed"][: 2 + (kind != "truss")]))
    if inner and draw.random() < 0.3:
        s.add_spring(draw.choice(inner), ky=k)
    s.add_load(node := draw.choice(inner or [last]), Fx=draw.randint(0, 1) * P, Fy=-P)
    asked = draw.choice([f"uy({node})", f"uy({node})", f"ux({node})", f"Fy({first})"])
    return s, asked, draw.choice(METHODS)


def _chain(s, draw, kind):
    places = [(0, 0, 0)]
    steps = STEPS[0][:2]
    if kind != "beam":
        steps = STEPS[0] + draw.choice([[], *STEPS[1:]])
    steps = [(*step, 0) for step in steps] + [(0, 0, 1)] * 3 * (kind == "space")
    for _ in range(draw.randint(1, 4 if kind == "space" else 7)):
        step = draw.choice(steps)
        before = places[-1]
        place = tuple(a + b for a, b in zip(before, step, strict=True))
        turns_back = step[0] == 0 and len(places) > 1 and places[-2][::2] == place[::2]
        if not turns_back:
            places.append(place)
    names = "ABCDEFGH"[: len(places)]
    for name, (x, y, z) in zip(names, places, strict=True):
        s.add_node(name, x * L, y * L, z * L if kind == "space" else None)
    return list(zip(names, names[1:], strict=False))


def _truss(s, draw):
    width, height = draw.choice([(1, 1), (4, 3)])
    for name, (x, y) in zip("ABCD", [(0, 0), (0, 1), (1, 1), (1, 0)], strict=True):
        s.add_node(name, x * width * L, y * height * L)
    return draw.sample(list(combinations("ABCD", 2)), draw.randint(5, 6))


def _load_member(s, draw, name, kind):
    ends = (sympy.Matrix(s.nodes[node].position) for node in name)
    length = (next(ends) - next(ends)).norm()
    chance = draw.random()
    if chance < 0.08:
        s.add_temperature(name, alpha=alpha, change=dT)
    elif chance < 0.14:
        s.add_misfit(name, e)
    elif kind != "truss" and chance < 0.3:
        s.add_line_load(name, qy=-q, over=draw.choice([None, (0, length / 2)]))
    elif kind != "truss" and chance < 0.37:
        s.add_line_load(name, qy=-q * sympy.sin(sympy.pi * em.x / length), axes="local")
    elif kind != "truss" and chance < 0.47:
        s.add_load(name, Fy=-P, at=length / draw.choice([2, 3]))


def seconds(seed):
    """Return None for a structure that is no problem: a mechanism, or rigid and stretched."""
    s, asked, method = structure(seed)
    start = time.perf_counter()
    try:
        em.solve(s)[asked]
    except (em.MechanismError, ConflictingConstraints):
        return None
    em.derive(s, asked, method).latex()
    return time.perf_counter() - start


if __name__ == "__main__":
    found = ((seconds(seed), seed) for seed in range(*map(int, sys.argv[1:])))
    times = sorted(each for each in found if each[0])
    print(f"{len(times)} answered; median {times[len(times) // 2][0]:.3f} s; the slowest:")
    print(*(f"{seed}: {taken:.2f} s" for taken, seed in times[-12:]), sep=", ")
