"""Random trusses with large displacements or nonlinear laws, against `truss_paths`."""

import random
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

import numpy as np
import sympy
from scipy.optimize import brentq
from sympy import Max, Min, Piecewise
from sympy import Rational as R

import energymethods as em
from oracles.outcomes import Fault, expect, judge, put, real
from oracles.refusals import Ground
from oracles.tally import LIMIT, RIGHT, UNJUDGED, Outcome
from oracles.truss_paths import Truss, Unsure, collapse_factor, least_energy, trace

FORCE_METHODS = ("unit_load", "castigliano2", "complementary_energy")
METHODS = (*FORCE_METHODS, "castigliano1", "potential_energy", "unit_displacement")
e, N = sympy.symbols("e N", real=True)
HALF = R(1, 2)
MIRRORED = (
    *(e**2, e**3, sympy.sqrt(e), sympy.cbrt(e), e + e**2, e + e**3, N**2, N**3, N + N**2),
    *(sympy.tanh(e), e / (1 + e), 1 - sympy.exp(-e), e / sympy.sqrt(1 + e**2)),
    *(Min(e, 1), Min(e, (e + HALF) / 2), Max(e, 3 * e - 1)),
    Piecewise((e, e <= HALF), (e / 4 + R(3, 8), True)),
    Piecewise((N, N <= HALF), (3 * N - 1, True)),
)
AS_WRITTEN = (
    *(Max(e, e / 3), Min(e, 2 * e), Max(e, -HALF), Max(Min(e, (e + 1) / 2), (e - HALF) / 2)),
    Piecewise((e, e >= 0), (3 * e, True)),
    Piecewise((e**3, e < 0), (e, True)),
    Piecewise((2 * e + HALF, e < -HALF), (e, True)),
)


@dataclass(frozen=True)
class Law:
    """`size` times a force in e. A `shape` in N is the strain, under the force over `size`."""

    size: object
    shape: sympy.Expr = e

    def __call__(self, strain):
        if self.shape is e:
            return float(self.size) * strain
        function, is_inverse, is_mirrored = _read(self.shape)
        sign, strain = (np.sign(strain), abs(strain)) if is_mirrored else (1, strain)
        if is_inverse:
            force = brentq(lambda n: function(n) - strain, 0, 1 + strain, xtol=1e-16, maxiter=200)
        else:
            force = function(strain)
        return float(self.size) * sign * force

    def for_package(self):
        if self.shape is e:
            return self.size
        if self.shape.has(N):
            return em.Law(strain=self.shape.subs(N, N / self.size))
        return em.Law(force=self.size * self.shape)


@cache
def _read(shape):
    is_inverse = shape.has(N)
    function = sympy.lambdify(N if is_inverse else e, shape, "math")
    return function, is_inverse, shape not in AS_WRITTEN


def trial(seed):
    draw = random.Random(seed)
    try:
        yield from (path_trial if draw.random() < 0.4 else law_trial)(draw)
    except Unsure as doubt:
        yield Outcome(UNJUDGED, str(doubt))


def build(truss, loads):
    structure = em.Structure()
    for name, place in truss.nodes.items():
        structure.add_node(name, *place)
        held = {"u" + "xy"[axis]: 0 for axis in (0, 1) if (name, axis) not in truss.free}
        if held:
            structure.add_support(name, **held)
    for start, end, law in truss.bars:
        structure.add_bar(start, end, EA=law.for_package())
    for node, axis, other, law in truss.springs:
        structure.add_spring(node, to=other, **{"k" + "xy"[axis]: law.for_package()})
    for (node, axis), load in loads.items():
        structure.add_load(node, **{"F" + "xy"[axis]: load})
    return structure


def displacement(freedom):
    return f"u{'xy'[freedom[1]]}({freedom[0]})"


def arch(features, a, b, h, EA, k, c):
    """Two bars that meet at B, with a load there or on a spring above it."""
    truss = Truss(
        {"A": (0, 0), "B": (a, h)}, [("B", 1)] if "guided" in features else [("B", 0), ("B", 1)]
    )
    truss.nodes["C"] = (a + (b if "lopsided" in features else a), 0)
    truss.bars += [("A", "B", Law(EA)), ("B", "C", Law(EA))]
    if "hanger" in features:
        truss.nodes["E"] = (a, 4 * h)
        truss.bars.append(("E", "B", Law(3 * h * k)))
    if "stay" in features:
        truss.nodes["E"] = (3 * a, 2 * h)
        truss.bars.append(("E", "B", Law(EA / 2)))
    if "ground" in features:
        truss.springs.append(("B", 1, None, Law(k)))
    if "sideways" in features:
        truss.springs.append(("B", 0, None, Law(k)))
    if "series" in features:
        truss.nodes["D"] = (a - h, 2 * h)
        truss.free.append(("D", 1))
        truss.springs.append(("D", 1, "B", Law(c)))
    return truss


def path_trial(draw):
    kinematics = draw.choice(("shallow", "shallow", "moderate", "exact"))
    features = {draw.choice(("", "", "ground", "ground", "ground", "hanger", "stay", "sideways"))}
    features |= {f for f in ("series", "lopsided", "guided") if draw.random() < 0.25}
    a, h = map(R, draw.choice(((4, 3), (12, 5), (2, 1), (10, 1), (3, 1), (2, R(3, 2)))))
    EA = R(draw.choice((1, 2, 100)))
    softening = EA * h**2 / a**3  # about the spring that ends snapping through, or snapping back
    k, c = (softening * draw.choice((R(1, 5), R(2, 5), R(3, 5), R(3, 2), 3)) for _ in "kc")
    numbers = [a, a * draw.choice((R(3, 2), 2)), h, EA, k, c]
    names = draw.sample(("a", "b", "h", "EA", "k", "c"), 6)
    values = dict(zip(names, numbers, strict=True))
    in_symbols = draw.random() < 0.4
    loaded = ("D" if "series" in features else "B", 1)
    asked = loaded if draw.random() < 0.8 else ("B", 1)

    truss = arch(features, *numbers)
    follow = partial(trace, truss, kinematics, truss.vector({loaded: -1}), ("B", 1))
    reach = float(h) * np.linspace(0.07, 4, 50)
    (up, above), (down, below) = follow(reach[::4] / 2), follow(-reach)
    row = truss.free.index(asked)  # each state becomes a pair (w, F), with w downwards
    states, limits = (
        [(-s[row], s[-1]) for s in part] for part in (up[:0:-1] + down, above + below)
    )

    @cache
    def path():
        model = arch(features, *map(em.symbols, names)) if in_symbols else truss
        structure = build(model, {loaded: "-F"})
        return em.large_displacements(structure, displacement(asked), kinematics=kinematics)

    # The manual takes w along its load, which leaves its sign open at a node that has none.
    signs = (1,) if asked == loaded else (1, -1)
    scale = abs(np.array(states[len(up) :][:25])).max(axis=0)  # up to the inverted arch
    call = "large_displacements in " + ("symbols" if in_symbols else "numbers")
    grounds = path_grounds(features, numbers, kinematics, loaded, asked, in_symbols)
    yield judge(
        f"{call}, limit points",
        lambda: limit_points(path(), values),
        partial(either_way, check_limit_points, limits, scale, signs),
        grounds,
    )
    was_found = path.cache_info().currsize > 0
    if was_found and has_relation(path()):
        yield judge(
            f"{call}, relation",
            lambda: put(path().relation.lhs - path().relation.rhs, values),
            partial(either_way, check_relation, states[::4], scale, signs),
            grounds,
        )
    target = down[12]
    yield judge(
        "fem.solve, large displacements",
        lambda: (
            em.fem.solve(
                build(truss, {loaded: -1}),
                large_displacements=kinematics,
                control=("uy(B)", target[truss.free.index(("B", 1))]),
            )
            .history[-1]
            .load_factor
        ),
        lambda factor: expect([factor], [target[-1]], 1e-6 * scale[1]),
    )


def path_grounds(features, numbers, kinematics, loaded, asked, in_symbols):
    """Return the grounds for refusing a load path that docs/nonlinear.md states."""

    def traced(numbers):
        """Return the displacement asked for along the path, and the number of limit points."""
        truss = arch(features, *numbers)
        rise = float(truss.nodes["B"][1])
        stops = -rise * np.linspace(0.03, 4, 100)
        states, limits = trace(truss, kinematics, truss.vector({loaded: -1}), ("B", 1), stops)
        return np.array(states)[:, truss.free.index(asked)], len(limits)

    def traced_at_other_values():
        """Yield the paths with each symbol in turn made larger and smaller."""
        for factor, index in product((30, R(1, 30), 3, R(1, 3)), reversed(range(len(numbers)))):
            changed = list(numbers)
            changed[index] *= factor
            with suppress(Unsure, np.linalg.LinAlgError):
                yield traced(changed)

    def turns_back(displacements):
        steps = np.diff(displacements)
        return steps.min() < -1e-9 and steps.max() > 1e-9

    def snaps_back():
        return turns_back(traced(numbers)[0])

    def can_snap_back():
        return in_symbols and any(turns_back(path) for path, _ in traced_at_other_values())

    def symbols_decide_limit_points():
        _, count = traced(numbers)
        return in_symbols and any(other != count for _, other in traced_at_other_values())

    def is_exact_and_asymmetric():
        return kinematics == "exact" and bool(features & {"lopsided", "stay"})

    no_function = (em.NoClosedFormError, "The load cannot be written as a function")
    return [
        Ground(RIGHT, "the path snaps back", *no_function, snaps_back),
        Ground(LIMIT, "the path snaps back at some values", *no_function, can_snap_back),
        Ground(
            LIMIT,
            "the symbols decide whether there are limit points",
            em.AssumptionError,
            "limit points",
            symbols_decide_limit_points,
        ),
        Ground(
            LIMIT,
            "the limit points of an asymmetric truss need an assumption, or have no closed form",
            em.EnergyMethodsError,
            "limit points",
            lambda: bool(features & {"lopsided", "stay"}),
        ),
        Ground(
            LIMIT,
            "exact kinematics has a closed form only on a symmetric branch",
            em.NoClosedFormError,
            "The equations of equilibrium have no closed form",
            is_exact_and_asymmetric,
        ),
    ]


def has_relation(path):
    """Whether the path gives a relation: one that snaps back need not."""
    try:
        return path.relation is not None
    except Exception:  # to be judged
        return True


def limit_points(path, values):
    """Those that exist at these values: a false `condition`, or no piece that holds, says not."""
    points = [
        p for p in path.limit_points if put(getattr(p, "condition", True), values) != sympy.false
    ]
    pairs = [(put(p.displacement, values), put(p.load, values)) for p in points]
    return [pair for pair in pairs if sympy.nan not in pair]


def either_way(check, states, scale, signs, answer):
    for sign in signs:
        try:
            return check(answer, [(sign * w, load) for w, load in states], scale)
        except Fault as fault:
            last = fault
    raise last


def check_limit_points(found, wanted, scale):
    found = [tuple(map(real, point)) for point in found]
    if len(found) != len(wanted):
        kind = "missing" if len(found) < len(wanted) else "spurious"
        raise Fault(kind, f"{found} for {np.array(wanted).tolist()}")
    allowed = 1e-6 * np.tile(scale, len(wanted))
    expect(np.ravel(sorted(found)), np.ravel(sorted(wanted)), allowed)


def check_relation(residual, states, scale):
    """Each state must be far nearer to the relation than its neighbours are: any form will do."""
    others = [s.name for s in residual.free_symbols if s.name != "F"]
    if len(others) != 1:
        raise Fault("still symbolic", str(others))
    residual = residual.evalf(30)  # exact roots are slow to evaluate again and again

    def miss(w, load):
        return abs(real(put(residual, {others[0]: sympy.Float(w, 30), "F": sympy.Float(load, 30)})))

    for w, load in states:
        nearby = miss(w, load + 1e-6 * scale[1]) + miss(w + 1e-6 * scale[0], load)
        if not miss(w, load) < nearby / 4:
            raise Fault("off the path", f"at w = {w}, F = {load}")


def law_truss(draw):
    shapes = [e, *draw.sample(MIRRORED, 1), draw.choice(draw.choice((MIRRORED, AS_WRITTEN)))]
    shapes = shapes[-1:] if draw.random() < 0.5 else shapes

    def law(choices=shapes):
        return Law(R(draw.randint(1, 3)), draw.choice(choices))

    layout = draw.choice(("fan", "fan", "triangle", "chain", "chain"))
    if layout == "fan":
        feet = draw.sample(((-3, 4), (0, 4), (3, 4), (4, 0), (4, -3)), draw.choice((2, 2, 3)))
        truss = Truss({"A": (0, 0), **dict(zip("BCD", feet, strict=False))}, [("A", 0), ("A", 1)])
        truss.bars += [(*draw.sample(("A", foot), 2), law()) for foot in list(truss.nodes)[1:]]
    elif layout == "triangle":
        truss = Truss({"A": (0, 0), "B": (4, 3), "C": (8, 0)}, [("B", 0), ("B", 1), ("C", 0)])
        truss.bars += [(*pair, law()) for pair in ("AB", "BC", "AC")]
    else:
        names = "ABC"[: draw.randint(2, 3)]
        truss = Truss({n: (2 * i, 0) for i, n in enumerate(names)}, [(n, 0) for n in names[1:]])
        truss.bars.append(("A", "B", law()))
        if "C" in names:  # the manual does not say which way a spring between nodes stretches
            truss.springs.append(("C", 0, "B", law([s for s in shapes if s in MIRRORED] or [e])))
    if draw.random() < (0.5 if layout == "chain" else 0.1):
        truss.springs.append((*draw.choice(truss.free), None, law()))
    return truss


def law_trial(draw):
    truss = law_truss(draw)
    sizes = (R(1, 3), R(4, 5), R(7, 5), R(7, 2))
    loaded = draw.choices(truss.free, k=2)
    loads = {freedom: draw.choice((-1, 1)) * draw.choice(sizes) for freedom in loaded}
    questions = [displacement(freedom) for freedom in truss.free]
    questions += [f"N({start}{end})" for start, end, _ in truss.bars]
    index = draw.randrange(len(questions)) if draw.random() < 0.5 else 0
    question, in_symbols = questions[index], draw.random() < 0.2

    check, factor = None, collapse_factor(truss, truss.vector(loads))
    if abs(factor - 1) < 0.02:
        raise Unsure("the load is at collapse")
    if factor > 1:
        u = least_energy(truss, truss.vector(loads))
        forces = truss.forces(u)
        scale = abs(u if index < len(u) else forces).max()
        check = partial(check_number, wanted=np.r_[u, forces][index], scale=scale)

    def model():
        return build(
            truss, {f: v * em.symbols("F") for f, v in loads.items()} if in_symbols else loads
        )

    def derived(method):
        return em.derive(model(), question, method=method).result

    calls = {"solve": lambda: em.solve(model())[question]}
    calls |= {method: partial(derived, method) for method in METHODS}
    for name, ask in calls.items():
        grounds = law_grounds(truss, name, in_symbols)
        if in_symbols:
            yield judge_formula(f"{name}, laws in symbols", ask, check, grounds)
        else:
            yield judge(f"{name}, laws", ask, check, grounds)
    yield judge(
        "fem.solve, laws", lambda: float(em.fem.solve(build(truss, loads))[question]), check
    )


def law_grounds(truss, method, in_symbols):
    """Return the grounds for refusing a nonlinear law that docs/nonlinear.md states."""
    shapes = [law.shape for law in truss.laws]

    def needs_the_inverse_of_a_plateau():
        caps = [shape for shape in shapes if isinstance(shape, Min | Max)]
        has_plateau = any(piece.is_number for shape in caps for piece in shape.args)
        return method in FORCE_METHODS and has_plateau

    def is_indeterminate_and_in_pieces():
        is_indeterminate = len(truss.laws) > len(truss.free)
        is_in_pieces = any(shape.has(Min, Max, Piecewise) for shape in shapes)
        return in_symbols and is_indeterminate and is_in_pieces

    return [
        Ground(
            LIMIT,
            "a force method needs the inverse of a law, and a plateau has none",
            em.NoClosedFormError,
            "has no inverse",
            needs_the_inverse_of_a_plateau,
        ),
        Ground(
            LIMIT,
            "with symbols, a law in pieces needs a statically determinate structure",
            em.NoClosedFormError,
            "",
            is_indeterminate_and_in_pieces,
        ),
    ]


def check_number(found, wanted, scale):
    expect([put(found, {"F": 1})], [wanted], 1e-6 * scale)


def judge_formula(call, ask, check, grounds):
    """Past the end of a law, a formula in the load may decline by giving no real number."""
    if check is not None:
        return judge(call, ask, check, grounds)
    no_equilibrium = Ground(RIGHT, "no answer", em.EnergyMethodsError, "", lambda: True)
    return judge(call, ask, check_no_number, [no_equilibrium])


def check_no_number(formula):
    try:
        number = real(put(formula, {"F": 1}))
    except Fault as fault:
        if fault.args[0] != "not real":
            raise
    else:
        raise Fault("an answer where there is none", str(number))
