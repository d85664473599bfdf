"""Random structures, turned, scaled and shifted in floats: rounding must not change the answer."""

import math
import random
import warnings
from contextlib import suppress
from functools import partial

import numpy as np
import sympy
from random_structures import extent, random_structure
from sympy import Rational as R

import energymethods as em
from energymethods.errors import NoRotation
from oracles.outcomes import expect, judge, put
from oracles.refusals import Ground
from oracles.structure_refusals import judge_either_refusal
from oracles.tally import RIGHT

VALUES = {"EI": 20, "EA": 50, "P": 1, "q": R(1, 2)}
GROUPS = (("ux", "uy", "rz"), ("Fx", "Fy", "Mz"))
SCALING = ("ux", "uy", "Mz")


class Unmoved:
    """The original, in its exact numbers."""

    scale = 1

    def __init__(self, source):
        self.names = {name: name for name in (*source.nodes, *source.members)}
        self.cuts = {}

    def vector(self, x, y):
        return x, y

    point = vector

    def number(self, value):
        return value

    def position(self, at, length, ends):
        return at * self.scale


class Moved(Unmoved):
    """What someone with `math` would type. `cuts` says where members are split."""

    def __init__(self, source, draw):
        degrees = 15 * draw.randrange(24) if draw.random() < 0.6 else draw.uniform(0, 360)
        self.cos, self.sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        self.scale = draw.choice((R(1), R(1), R(2), R(1, 3), R(7, 10), R(1000), R(1, 100)))
        self.shift = [float(self.scale) * draw.choice((0, 0, 0.1, 10 / 3, -25)) for _ in "xy"]
        self.cuts = {
            name: draw.choice((R(1, 2), R(1, 3), R(3, 10), R(5, 7)))
            for name, member in source.members.items()
            if draw.random() < {"beam": 0.3, "bar": 0.03, "arc": 0}[member.kind]
        }
        old = [*source.nodes, *source.members]
        old += [name + part for name in self.cuts for part in ("cut", "rest")]
        self.names = {
            o: f"K{n}" for o, n in zip(old, draw.sample(range(99), len(old)), strict=True)
        }

    def vector(self, x, y):
        return self.cos * x - self.sin * y, self.sin * x + self.cos * y

    def point(self, x, y):
        turned = self.vector(float(x), float(y))
        return [float(self.scale) * t + s for t, s in zip(turned, self.shift, strict=True)]

    def number(self, value):
        return value if sympy.S(value).free_symbols else float(value)

    def position(self, at, length, ends):
        return float(at / length) * math.dist(*ends)


def trial(seed):
    draw = random.Random(seed)
    source = plane_structure(draw)
    moved = Moved(source, draw)
    try:
        wanted = reference(source, moved)
    except em.EnergyMethodsError as refusal:
        with warnings.catch_warnings(record=True):
            warnings.simplefilter("always")
            original = rebuild(source, Unmoved(source))
            outcome = judge_either_refusal("the original", original, None, refusal)
        yield outcome
        if outcome.verdict != RIGHT:
            return
        wanted = None

    def ask(solve):
        solution = solve(rebuild(source, moved))
        # With no answer, one displacement is enough to bring the refusal out.
        questions = wanted or [("ux", next(iter(source.nodes)))]
        return [sympy.N(solution[f"{c}({moved.names[node]})"], 20) for c, node in questions]

    swings = Ground(
        RIGHT,
        "a line of bars that swings once it is turned",
        em.MechanismError,
        "can move without straining",
        lambda: is_inclined_truss_mechanism(rebuild(source, moved)),
    )
    for call, solve, tolerance in ("solve", em.solve, 1e-7), ("fem.solve", em.fem.solve, 1e-6):
        check = partial(check_answers, wanted=wanted, scale=moved.scale, tolerance=tolerance)
        yield judge(call, partial(ask, solve), check if wanted else None, [swings])


def is_inclined_truss_mechanism(truss):
    """Tell by the rank of its compatibility matrix whether a truss can move without straining.

    Bars in a line along x or y need nothing to hold them across that line, but inclined bars do.
    An original that has an answer may therefore have none once it is turned.
    """
    if truss.foundations or any(member.kind != "bar" for member in truss.members.values()):
        return False
    places = {name: np.array([node.x, node.y], float) for name, node in truss.nodes.items()}
    extents = np.ptp(list(places.values()), axis=0)
    if extents.min() < 1e-9 * extents.max():
        return False
    # Each node has a matrix that picks its two displacements out of those of the whole truss.
    blocks = np.split(np.eye(2 * len(places)), len(places))
    motion = dict(zip(places, blocks, strict=True))
    rows = []
    for bar in truss.members.values():
        chord = places[bar.end] - places[bar.start]
        rows.append(chord / np.linalg.norm(chord) @ (motion[bar.end] - motion[bar.start]))
    for support in truss.supports:
        for held in support.restraints(spatial=False):
            if not held.turns:
                rows.append(np.array(held.direction[:2], float) @ motion[support.node])
    for spring in truss.springs:  # `rebuild` makes each spring act in both directions.
        rows.extend(motion[spring.node] - motion.get(spring.to, 0))
    return np.linalg.matrix_rank(np.array(rows), tol=1e-9) < 2 * len(places)


def plane_structure(draw):
    wide, most = draw.random() < 0.5, draw.choice((3, 3, 4, 4, 4, 5, 8))  # large ones are slow
    while True:
        source = random_structure(draw.randrange(10**9), wide=wide, symbolic=False)
        kinds = [member.kind for member in source.members.values()]
        if not source.is_spatial and len(kinds) <= most and "parabola" not in kinds:
            return source


def reference(source, moved):
    """The answers of the original by (component, node), turned and scaled; or None."""
    if any(source.members[name].kind == "bar" for name in moved.cuts):
        return None  # two bars in line do not hold the node between them
    answers, size = {}, float(moved.scale)
    held = [
        part.node for part in (*source.supports, *source.springs) if not getattr(part, "to", None)
    ]
    with warnings.catch_warnings(record=True):
        warnings.simplefilter("always")
        original = rebuild(source, Unmoved(source))
        solution = em.fem.solve(original, tolerance=1e-9)
        for (along, across, turn), nodes in zip(GROUPS, (source.nodes, held), strict=True):
            for node in nodes:
                pair = moved.vector(solution[f"{along}({node})"], solution[f"{across}({node})"])
                answers[along, node], answers[across, node] = pair
                with suppress(NoRotation):  # a pin joint has no rotation
                    answers[turn, node] = solution[f"{turn}({node})"]
    return {key: v * size if key[0] in SCALING else v for key, v in answers.items()}


def check_answers(found, wanted, scale, tolerance):
    """An error is relative to the largest of its group, in the units of the original."""
    units = np.array([float(scale) if c in SCALING else 1 for c, _ in wanted])
    numbers = np.array(list(wanted.values()))
    for group, kind in zip(GROUPS, ("wrong displacement", "wrong reaction"), strict=True):
        rows = [i for i, (c, _) in enumerate(wanted) if c in group]
        largest = max(abs(numbers / units)[rows].max(), 0.01)  # rigid members may not move at all
        expect([found[i] for i in rows], numbers[rows], tolerance * largest * units[rows], kind)


def rebuild(source, how):
    """Forces stay and lengths scale. What cannot be turned gives way to its nearest that can."""
    s, names, size = em.Structure(), how.names, how.scale
    places = {name: how.point(node.x, node.y) for name, node in source.nodes.items()}
    for name in sorted(places, key=names.get):
        s.add_node(names[name], *places[name])
    for member in sorted(source.members.values(), key=lambda m: names[m.name]):
        add_member(s, source, member, how, places)
    for support in source.supports:
        if support.kind in ("pin", "fixed"):
            s.add_support(names[support.node], support.kind)
        else:
            normal = (support.normal or ((0, 1) if support.ux is None else (1, 0)))[:2]
            s.add_support(
                names[support.node], "roller", normal=how.vector(*map(how.number, normal))
            )
    for spring in source.springs:
        k = put(spring.ky, VALUES) / size  # the same in every direction
        krz = spring.krz and put(spring.krz, VALUES) * size
        s.add_spring(names[spring.node], kx=k, ky=k, krz=krz, to=names.get(spring.to))
    for hinge in source.hinges:
        s.add_hinge(names[hinge.node])
    for load in source.loads:
        if load.on in source.nodes:
            s.add_load(names[load.on], **components(load, how))
    return s


def components(load, how):
    Fx, Fy, Mz = (how.number(put(v, VALUES)) for v in (load.Fx, load.Fy, load.Mz * how.scale))
    return dict(zip(("Fx", "Fy", "Mz"), (*how.vector(Fx, Fy), Mz), strict=True))


def add_member(s, source, member, how, places):
    length, cut = extent(source, member.name), how.cuts.get(member.name)
    add = partial(add_part, s, source, member, how, places)
    if cut is None:
        add(member.name, member.start, member.end, 0, length)
        return
    inner = member.name + "cut"
    ends = zip(places[member.start], places[member.end], strict=True)
    places[inner] = [start + float(cut) * (end - start) for start, end in ends]
    s.add_node(how.names[inner], *places[inner])
    add(member.name, member.start, inner, 0, cut * length)
    add(member.name + "rest", inner, member.end, cut * length, length)


def add_part(s, source, member, how, places, name, start, end, low, high):
    """The stretch of a member from `low` to `high`, with all that is on it."""
    names, size, is_arc = how.names, how.scale, member.kind == "arc"
    on, length = names[name], extent(source, member.name)

    def scaled(value, power):
        return value and put(value, VALUES).subs(em.x, low + em.x / size) * size**power

    def position(at):
        if is_arc:
            return how.number(at)
        return how.position(at - low, high - low, (places[start], places[end]))

    def mine(parts):
        return [part for part in parts if part.on == member.name]

    given = {"name": on, "EA": scaled(member.EA, 0)}
    if member.kind != "bar":
        hinged = [names[node] for node in member.hinged if node in (start, end)]
        given |= {"EI": scaled(member.EIz, 2), "GAs": scaled(member.GAs, 0), "hinged": hinged}
    if is_arc:
        given |= {"center": how.point(*member.center[:2]), "clockwise": member.clockwise}
    getattr(s, f"add_{member.kind}")(names[start], names[end], **given)

    for release in mine(source.releases):
        if release.node in (start, end):
            s.add_release(on, names[release.node], release.components)
    for spring in mine(source.end_springs):
        if spring.node in (start, end):
            s.add_end_spring(on, names[spring.node], krz=scaled(spring.krz, 1))
    for bed in mine(source.foundations):
        s.add_foundation(on, kx=scaled(bed.kx, -2), ky=scaled(bed.ky, -2))
    for heat in mine(source.temperatures):
        s.add_temperature(on, alpha=heat.alpha, change=heat.change, gradient=heat.gradient / size)
    for misfit in mine(source.misfits):
        s.add_misfit(on, misfit.elongation * size * (high - low) / length)
    for load in mine(source.loads):
        if low < load.at <= high or load.at == low == 0:
            s.add_load(on, at=position(load.at), **components(load, how))
    for load in mine(source.line_loads):
        first, last = load.over or (0, length)
        over = max(min(first, last), low), min(max(first, last), high)
        if over[0] >= over[1]:
            continue
        along = em.theta if is_arc else em.x
        t = (along - first) / (last - first)
        q = [v[0] + (v[1] - v[0]) * t if isinstance(v, tuple) else v for v in (load.qx, load.qy)]
        q = [how.number(scaled(v, -1)) for v in q]
        axes = "local" if load.axes == "local" else "global"
        qx, qy = q if axes == "local" else how.vector(*q)
        s.add_line_load(
            on, qx=qx, qy=qy, axes=axes, over=load.over and [position(at) for at in over]
        )
