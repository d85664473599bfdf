"""Random columns and beams: their buckling loads and frequencies against `beam_modes`."""

import random
from dataclasses import replace
from functools import partial

import sympy
from scipy.optimize import brentq
from sympy import Piecewise
from sympy import Rational as R

import energymethods as em
from energymethods.errors import TooFewFunctions
from oracles.beam_modes import Line, Span, eigenvalues, estimate, x
from oracles.outcomes import Fault, expect, judge, real
from oracles.refusals import Ground
from oracles.tally import LIMIT, UNJUDGED, Outcome

NODES = "ABCD"
LENGTHS = (R(1), R(1), R(2), R(3, 2), R(1, 2))
ENDS = ((0, 1), (0, 1), (0,), (0,), (0,), (1,), ())  # fixed, pinned, guided and free


def trial(seed):
    draw = random.Random(seed)
    problem = draw.choice(("buckling", "vibration"))
    line = near_tie(draw, problem) if draw.random() < 0.2 else random_line(draw)
    if draw.random() < 0.12:
        make_negative(draw, line, problem)
        wanted = []
    else:
        wanted = eigenvalues(line, problem)
    if wanted is None:
        yield Outcome(UNJUDGED, f"{problem}: the reference did not settle")
        return

    count = min(draw.randint(1, 3), max(len(wanted), 1))
    yield judge(
        f"fem.{problem}",
        lambda: getattr(em.fem, problem)(build(line), count=count),
        partial(check_values, wanted=wanted[:count]) if len(wanted) else None,
    )
    basis, terms = draw.choice(
        (("polynomial", 5), ("polynomial", draw.randint(2, 4)), ("sine", draw.randint(1, 3)))
    )
    is_close = terms == 5 and len(wanted) > 0 and is_smooth(line, problem, wanted[0])
    all_tied = Ground(  # docs/functionals.md, "Ritz"
        LIMIT,
        "the joints tie every trial function",
        TooFewFunctions,
        "Only the zero combination",
        lambda: free_coefficients(line, terms) <= 0,
    )
    yield judge(
        f"{problem}, {basis}",
        lambda: [sympy.N(v) for v in getattr(em, problem)(build(line), basis, terms).values[:3]],
        partial(check_bounds, wanted=wanted, is_close=is_close) if len(wanted) else None,
        [all_tied],
    )


def free_coefficients(line, terms):
    """Count the Ritz coefficients of the deflection, less the conditions of continuity.

    Each span has `terms` functions, and the rigid motions that its own supports allow. An inner
    node ties the two slopes, and also the two deflections unless a support holds both.
    """
    count = 0
    for first in range(len(line.spans)):
        held = [turns for node, turns in line.held if node in (first, first + 1)]
        stopped_motions = min(2, held.count(0) + (1 in held))
        count += terms + 2 - stopped_motions
    for node in range(1, len(line.spans)):
        count -= 1 if (node, 0) in line.held else 2
    return count


def check_values(found, wanted):
    expect(found, wanted, 1e-5 * wanted)


def check_bounds(found, wanted, is_close):
    found = [real(value) for value in found]
    detail = f"{found} for {wanted.tolist()}"
    if not 0 < len(found) <= len(wanted):
        raise Fault("wrong number of values", detail)
    if any(bound < value * (1 - 1e-7) for bound, value in zip(found, wanted, strict=False)):
        raise Fault("not an upper bound", detail)
    if is_close and found[0] > 1.01 * wanted[0]:
        raise Fault("far above", detail)


def is_smooth(line, problem, lowest):
    """Whether polynomials of the degree that five terms surely reach come close."""
    if any(span.breaks for span in line.spans):
        return False
    rough = estimate(line, problem, 5 if line.held else 4)
    return len(rough) > 0 and rough[0] < 1.005 * lowest


def random_line(draw):
    line = Line([random_span(draw) for _ in range(draw.choice((1, 1, 2, 2, 3)))])
    last = len(line.spans)
    has_point = draw.random() < 0.15
    for node in range(last + 1 - has_point):
        held = draw.choice(ENDS if node in (0, last) else ((), (), (0,)))
        held = (0, 1) if has_point and node == 0 else held
        line.held |= {(node, turns) for turns in held}
        for turns in (0, 1):
            if turns not in held and draw.random() < 0.3:
                line.springs[node, turns] = draw.choice((R(1, 2), 2, 10, 100))
        if draw.random() < 0.25:
            line.masses[node] = draw.choice((R(1, 4), 1, 5))
        if node and draw.random() < (0.85 if node == last else 0.3):
            line.forces[node] = -1 if node == last else draw.choice((-2, -1, R(1, 2), 2))
    if has_point:
        line.spans[-1] = pointed_span(draw)
    return line


def random_span(draw):
    length = draw.choice(LENGTHS)
    t = x / length
    span = Span(length)
    span.EI = draw.randint(1, 3) * draw.choice((1, 1, 1, 1 + t, (1 - t / 2) ** 3, 1 + 3 * t**2))
    span.mass = draw.choice((0, 1, 1, 2, 1 + t, 1 - t))
    span.qx = draw.choice((0, 0, 0, 0, -1, -2 * t, t - 1, R(1, 2)))
    span.foundation = draw.choice((0, 0, 0, 0, 0, 5, 200))
    if draw.random() < 0.1:
        span.breaks = (length * R(draw.randint(1, 4), 5),)
        first, second = draw.sample((0, 1), 2)
        span.mass = Piecewise((first, x < span.breaks[0]), (second, True))
    return span


def pointed_span(draw):
    """The mass and the load fade with the rigidity, so that the modes stay smooth at the tip."""
    length, power = draw.choice(LENGTHS), draw.randint(1, 4)
    left = 1 - x / length
    fading = left ** max(power - 2, 0)
    return Span(length, EI=left**power, mass=fading * draw.choice((1, left)), qx=-fading)


def near_tie(draw, problem):
    """One mode does not move the spring, and the spring brings another to just beside it."""
    length = draw.choice(LENGTHS)
    if problem == "buckling" and draw.random() < 0.6:  # tipping over against bending
        span = Span(length, EI=draw.choice((1, 2, 1 + x / length)))
        line = Line([span], {(0, 0)}, forces={1: -1})
    else:  # a symmetric mode against an antisymmetric one
        held = {(node, turns) for turns in draw.choice(((0,), (0, 1))) for node in (0, 2)}
        line = Line([Span(length, mass=1), Span(length, mass=1)], held, forces={2: -1})
    unmoved = estimate(replace(line, held=line.held | {(1, 0)}), problem, 12)[0]
    gap = draw.choice((-1, 1)) * 0.001 * 20 ** draw.random()

    def miss(stiffness):
        values = estimate(replace(line, springs={(1, 0): stiffness}), problem, 12)
        return values[int(gap > 0)] - unmoved * (1 + gap)

    return replace(line, springs={(1, 0): R(f"{brentq(miss, 0.1, 1e5, rtol=1e-7):.6g}")})


def make_negative(draw, line, problem):
    span = draw.choice(line.spans)
    t, middle = x / span.length, R(draw.randint(10, 90), 100)
    width = draw.choice((R(1, 20), R(1, 200), R(1, 5000)))
    dip = (t - middle) ** 2 - width**2
    notch = Piecewise((1, t < middle), (-1, t < middle + width), (1, True))
    shape = draw.choice((1 - 3 * t / 2, 1 - t - width, t - width, dip, dip, notch))
    setattr(span, "EI" if problem == "buckling" else draw.choice(("EI", "mass")), shape)


def build(line):
    structure, place = em.Structure(), 0
    structure.add_node("A", 0)
    for start, end, span in zip(NODES, NODES[1:], line.spans, strict=False):
        place += span.length
        EI, mass, qx = (sympy.S(v).subs(x, em.x) for v in (span.EI, span.mass, span.qx))
        structure.add_node(end, place)
        structure.add_beam(start, end, EI=EI, mass=mass if mass != 0 else None)
        if qx != 0:
            structure.add_line_load(start + end, qx=qx)
        if span.foundation:
            structure.add_foundation(start + end, ky=span.foundation)
    for node, name in enumerate(NODES):
        held = {("uy", "rz")[turns]: 0 for turns in (0, 1) if (node, turns) in line.held}
        if held or node == 0:
            structure.add_support(name, **held, ux=0 if node == 0 else None)
    for (node, turns), stiffness in line.springs.items():
        structure.add_spring(NODES[node], **{("ky", "krz")[turns]: stiffness})
    for node, mass in line.masses.items():
        structure.add_mass(NODES[node], mass)
    for node, force in line.forces.items():
        structure.add_load(NODES[node], Fx=force)
    return structure
