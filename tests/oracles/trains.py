"""Random beams on a fine mesh of their own: trains by stepping, and patterns by every subset."""

import random
from fractions import Fraction
from itertools import accumulate, pairwise, product

import numpy as np

import energymethods as em
from oracles.refusals import Ground, judge_refusal
from oracles.tally import RIGHT, WRONG, Outcome

STEPS = 24  # elements on each unit of length


class Beam:
    """A structure, and its response at every section to a unit load at every step."""

    def __init__(self, draw):
        self.lengths = [draw.randint(2, 5) for _ in range(draw.randint(1, 3))]
        self.structure, self.elements, self.springs = em.Structure(), [], {}
        self.joints = [STEPS * place for place in accumulate(self.lengths, initial=0)]
        self.hinges = set()
        names = "ABCD"[: len(self.joints)]
        self.size = 2 * (self.joints[-1] + 1)
        for name, joint in zip(names, self.joints, strict=True):
            self.structure.add_node(name, joint // STEPS)
        for ends, joints in zip(pairwise(names), pairwise(self.joints), strict=True):
            self._add_span(draw, ends, *joints)
        is_fixed = draw.random() < 0.35
        self.structure.add_support("A", "fixed" if is_fixed else "pin")
        self.held = [0, 1][: 1 + is_fixed]
        for name, joint in zip(names[1:], self.joints[1:], strict=True):
            hold = draw.random()
            if hold < 0.65:
                self.structure.add_support(name, "roller")
                self.held.append(2 * joint)
            elif hold < 0.8:
                self.springs[2 * joint] = draw.randint(1, 9)
                self.structure.add_spring(name, ky=self.springs[2 * joint])

    def _add_span(self, draw, ends, first, last):
        is_hinged, way = last < self.joints[-1] and draw.random() < 0.15, draw.choice([1, 1, -1])
        EI, GAs, h = draw.randint(1, 4), 20 if draw.random() < 0.1 else None, 1 / STEPS
        self.structure.add_beam(*ends[::way], EI=EI, GAs=GAs, hinged=[ends[1]] if is_hinged else [])
        if is_hinged:
            self.hinges.add(last)
        shear = 12 * EI / (GAs * h * h) if GAs else 0
        turns = np.array([[1 / h, 1, -1 / h, 0], [1 / h, 0, -1 / h, 1]])
        own = np.array([[4 + shear, 2 - shear], [2 - shear, 4 + shear]]) * EI / (h * (1 + shear))
        for n in range(first, last):
            freedoms = [2 * n, 2 * n + 1, 2 * n + 2, 2 * n + 3]
            if is_hinged and n == last - 1:
                freedoms[3], self.size = self.size, self.size + 1
            self.elements.append((freedoms, turns.T @ own @ turns, way))

    def is_mechanism(self):
        """Tell whether the joints can deflect with every span straight and every spring at rest."""
        deflections = np.eye(len(self.joints))
        slopes = np.diff(deflections, axis=0) / np.array(self.lengths)[:, None]
        stopped = {*self.held, *self.springs}
        rows = [deflections[n] for n, joint in enumerate(self.joints) if 2 * joint in stopped]
        if 1 in self.held:  # The first joint is fixed.
            rows.append(slopes[0])
        for n, joint in enumerate(self.joints[1:-1]):
            if joint not in self.hinges:
                rows.append(slopes[n + 1] - slopes[n])
        return np.linalg.matrix_rank(np.array(rows)) < len(self.joints)

    def tables(self):
        stiffness, count = np.zeros((self.size, self.size)), self.joints[-1] + 1
        for freedoms, own, _ in self.elements:
            stiffness[np.ix_(freedoms, freedoms)] += own
        for freedom, size in self.springs.items():
            stiffness[freedom, freedom] += size
        free = np.setdiff1d(range(self.size), self.held)
        loads, motions = -np.eye(self.size)[:, : 2 * count : 2], np.zeros((self.size, count))
        motions[free] = np.linalg.solve(stiffness[np.ix_(free, free)], loads[free])
        ends = np.array([own @ motions[freedoms] for freedoms, own, _ in self.elements])
        ways = np.array([[way] for _, _, way in self.elements])
        moments = np.vstack([-ends[:, 1] * ways, ends[:, 3] * ways])
        first = next(iter(self.structure.members))
        return {
            "M": moments,
            "V": ends[:, 0],
            "uy": motions[: 2 * count : 2],
            "Fy(A)": stiffness[:1] @ motions - loads[:1],
            f"M({first}, 1)": moments[[STEPS if first == "AB" else self.joints[1] - STEPS]],
        }


def trial(seed):
    draw = random.Random(seed)
    beam = Beam(draw)
    try:
        em.solve(beam.structure)["Fy(A)"]
    except em.EnergyMethodsError as refusal:
        mechanism = Ground(RIGHT, "a mechanism", em.MechanismError, "", beam.is_mechanism)
        yield judge_refusal("solve", refusal, [mechanism])
        return
    if beam.is_mechanism():
        yield Outcome(WRONG, "solve: an answer for a mechanism")
        return
    question, table = draw.choice(list(beam.tables().items()))
    yield _train(draw, beam, question, table)
    yield _patterns(draw, beam, question, table)


def _judged(kind, exact, stepped, slack, noise, least=1e-3):
    """Stepping never passes the exact extreme, and falls short by no more than a step can hide."""
    gaps = float(exact.maximum.value) - stepped.max(), stepped.min() - float(exact.minimum.value)
    size = np.abs(stepped).max() + least
    is_right = all(-noise * size < gap < slack * size for gap in gaps)
    return Outcome(RIGHT if is_right else WRONG, kind, f"{gaps} of {size}")


def _train(draw, beam, question, table):
    offsets = accumulate((draw.randint(1, 8) for _ in range(draw.randint(0, 3))), initial=0)
    axles = [(Fraction(offset, 2), draw.randint(1, 9)) for offset in offsets]
    reach, count, stepped = int(axles[-1][0] * STEPS), table.shape[1], []
    for way, end in product((1, -1), (None, 0, -1)):  # an axle at an end may be just off
        padded, is_on = np.pad(table, ((0, 0), (reach, reach))), np.ones(count)
        if end is not None:
            is_on[end] = 0
        padded, is_on = padded * np.pad(is_on, reach), np.pad(is_on, reach)
        starts = [
            int((offset if way > 0 else axles[-1][0] - offset) * STEPS) for offset, _ in axles
        ]
        windows = [slice(start, start + count + reach) for start in starts]
        whole = sum(
            weight * padded[:, own] for (_, weight), own in zip(axles, windows, strict=True)
        )
        on = np.flatnonzero(sum(is_on[own] for own in windows))
        stepped.append(whole[:, on[0] : on[-1] + 1].ravel())
    exact = em.moving_load(beam.structure, question, axles)
    slack = 0.08 if question == "V" else 0.003
    return _judged(f"a train, {question[:2]}", exact, np.concatenate(stepped), slack, 1e-5)


def _patterns(draw, beam, question, table):
    structure, dead, live = beam.structure, 0, []
    for name, (first, last) in zip(structure.members, pairwise(beam.joints), strict=True):
        share = np.trapezoid(table[:, first : last + 1], dx=1 / STEPS)
        sizes = draw.randint(0, 3), draw.choice([1, 2, 5, -2])
        structure.add_line_load(name, qy=-sizes[0], case="dead")
        structure.add_line_load(name, qy=-sizes[1], case="live")
        dead, live = dead + sizes[0] * share, [*live, sizes[1] * share]
    factors = [(1.35, 1.5), (1, draw.choice([0, 2]))]
    stepped = [
        a * dead + b * np.dot(on, live)
        for a, b in factors
        for on in product((0, 1), repeat=len(live))
    ]
    exact = em.envelope(structure, [{"dead": a, "live": b} for a, b in factors], "live")
    slack = 0.04 if question == "V" else 0.003
    least = 1e-3 if question == "uy" else 1  # a lumped load errs also where a force is zero
    return _judged(
        f"patterns, {question[:2]}", exact.extremes(question), np.array(stepped), slack, 1e-3, least
    )
