"""Seeded random structures. `wide` ones draw on every feature; others are plane and straight."""

import random
from itertools import combinations

import sympy
from sympy import Rational as R

import energymethods as em

L, EI, EA, P, q = em.symbols("L EI EA P q")


def random_structure(seed, wide=False, symbolic=True, beds=True):
    draw = random.Random(seed)
    spatial, truss = wide and draw.random() < 0.3, draw.random() < 0.25
    unit = L if symbolic and draw.random() < 0.5 else 1
    s = em.Structure(f"Random {seed}")
    grid = [(3 * i, 4 * j, k * 4) for i in range(3) for j in range(2) for k in range(1 + spatial)]
    for name, (x, y, z) in zip(
        "ABCDE", draw.sample(grid, draw.randint(2, 4) + truss), strict=False
    ):
        s.add_node(name, x * unit, y * unit, z * unit if spatial else None)
    names = list(s.nodes)
    pairs = [(draw.choice(names[:i]), names[i]) for i in range(1, len(names))]
    others = [p for p in combinations(names, 2) if p not in pairs]
    pairs += draw.sample(others, min(len(others), 4 if truss else draw.choice((0, 0, 1))))
    for pair in pairs:
        _add_member(s, draw, *draw.sample(pair, 2), truss, wide, unit)
    _add_supports(s, draw, truss, unit)
    for name in list(s.members):
        _add_member_loads(s, draw, name, wide, unit, beds)
    forces = ("Fx", "Fy", "Fz")[: 2 + spatial]
    s.add_load(draw.choice(names), **{f: draw.randint(-3, 3) * P for f in forces})
    if not truss and draw.random() < 0.3:
        s.add_load(draw.choice(names), **{draw.choice(("Mz", "Mx")[: 1 + spatial]): P * unit})
    if not truss and draw.random() < 0.15:
        s.add_hinge(draw.choice(names))
    return s


def extent(s, name):
    """A stretch of the coordinate that surely lies on the member."""
    member = s.members[name]
    if member.kind == "arc":
        return sympy.pi / 2
    a, b = (sympy.Matrix(s.nodes[n].position) for n in (member.start, member.end))
    dx, dy, dz = b - a
    return sympy.sqrt(dx**2 + dz**2 + (dy**2 if member.is_straight else 0))


def _add_member(s, draw, start, end, truss, wide, unit):
    a, b = (sympy.Matrix(s.nodes[n].position) for n in (start, end))
    chord = b - a
    taper = 1 + em.x / chord.norm() if wide and draw.random() < 0.12 else 1
    if truss or draw.random() < 0.12:
        s.add_bar(start, end, EA=draw.randint(1, 3) * EA * taper)
        return
    given = {"EI": draw.randint(1, 3) * EI}
    given |= {"EA": EA} if draw.random() < 0.5 else {}
    given |= {"GAs": 2 * EA} if wide and draw.random() < 0.2 else {}
    given |= {"GJ": EI / 2} if s.is_spatial and draw.random() < 0.7 else {}
    given |= {"hinged": [draw.choice((start, end))]} if draw.random() < 0.12 else {}
    kind = draw.choice(("beam",) * 5 + ("arc", "parabola")) if wide else "beam"
    if kind == "arc" and chord[2] == 0:
        lean = draw.choice((0, R(1, 2), R(-1, 2)))
        center = (a + b) / 2 + lean * sympy.Matrix([-chord[1], chord[0], 0])
        s.add_arc(start, end, center=list(center), clockwise=draw.random() < 0.5, **given)
    elif kind == "parabola" and chord[2] == 0 and chord[0] != 0 and not s.is_spatial:
        s.add_parabola(
            start, end, rise=unit * draw.choice((1, -1)), secant=draw.random() < 0.8, **given
        )
    elif s.is_spatial and draw.random() < 0.3:
        s.add_beam(start, end, EIy=given.pop("EI"), EIz=EI * taper, up=(1, 2, 2), **given)
    else:
        s.add_beam(start, end, **given | {"EI": given["EI"] * taper})
    if wide and draw.random() < 0.1:
        s.add_end_spring(start + end, draw.choice((start, end)), krz=EI)
    if wide and draw.random() < 0.1:
        forces = ("N", "Vy", "Vz", "T", "My", "Mz") if s.is_spatial else ("N", "V", "M")
        s.add_release(start + end, draw.choice((start, end)), draw.choice(forces))


def _add_supports(s, draw, truss, unit):
    first, second, *rest = draw.sample(list(s.nodes), len(s.nodes))
    s.add_support(first, "pin" if truss or draw.random() < 0.2 else "fixed")
    kind = draw.choice(("pin", "pin", "roller", "inclined", "settling", "spring", "fixed", "guide"))
    if kind == "inclined":
        s.add_support(second, "roller", normal=(draw.choice((1, -2)), 1))
    elif kind == "settling":
        s.add_support(second, uy=-unit * R(1, 10))
    elif kind == "spring":
        s.add_spring(second, kx=EA, ky=2 * EA, **({} if truss else {"krz": EI}))
    elif kind == "guide":
        s.add_support(second, ux=0, rz=0)
    else:
        s.add_support(second, kind)
    for node in rest if s.is_spatial and truss else ():
        s.add_spring(node, kx=EA, kz=EA)
    if rest and draw.random() < 0.15:
        s.add_spring(rest[0], ky=EA, to=second)


def _add_member_loads(s, draw, name, wide, unit, beds):
    member, end = s.members[name], extent(s, name)
    along = em.theta if member.kind == "arc" else em.x
    component = draw.choice(("qx", "qy", "qy", "qz")[: 3 + s.is_spatial])
    axes = (
        "projected" if member.kind == "parabola" else draw.choice(("global", "local", "projected"))
    )
    is_tapered = any(r.has(em.x) for r in member.rigidities().values())
    shapes = [-q, -q, (q, -2 * q), q * (along / end) ** 2]
    if not is_tapered and member.kind != "parabola":
        shapes += [q * sympy.sin(sympy.pi * along / end), q * sympy.exp(-along / end)]
    if draw.random() < 0.45:
        over = [end * R(n, 4) for n in draw.sample(range(5), 2)] if draw.random() < 0.4 else None
        s.add_line_load(name, **{component: draw.choice(shapes)}, over=over, axes=axes)
    if draw.random() < 0.3:
        couple = 0 if member.kind == "bar" else draw.randint(0, 1) * P * unit
        s.add_load(name, Fx=P, Fy=-2 * P, Mz=couple, at=end * R(draw.randint(0, 3), 3))
    if wide and draw.random() < 0.12:
        s.add_temperature(
            name, alpha=R(1, 50), change=draw.randint(0, 2), gradient=int(member.kind != "bar")
        )
    if wide and draw.random() < 0.06:
        s.add_misfit(name, unit * R(1, 20))
    bedded = wide and beds and member.is_straight and not is_tapered and not s.foundations
    if bedded and member.GAs is None and len(s.members) < 3 and draw.random() < 0.2:
        across = member.kind == "beam" and draw.random() < 0.7
        s.add_foundation(
            name, **({"ky": 4 * member.EIz / unit**4} if across else {"kx": EA / unit**2})
        )
