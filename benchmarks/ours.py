"""The timed work, on this library. Each job runs from its first model call to its answer."""

import itertools
import resource
import statistics
import time
from pathlib import Path

import energymethods as em

L, q, P, a, h, EI, EI2, EA = em.symbols("L q P a h EI EI2 EA")


def simple_beam():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_line_load("AB", qy=-q)
    return em.solve(beam)[em.Quantity("uy", "AB", L / 2)]


def _spans(lengths):
    beam = em.templates.continuous_beam(lengths, EI=EI)
    for member in beam.members:
        beam.add_line_load(member, qy=-q)
    return em.solve(beam)[em.Quantity("uy", next(iter(beam.members)), lengths[0] / 2)]


def equal_spans(count):
    return _spans([L] * count)


def unequal_spans(count):
    return _spans(em.symbols(f"L1:{count + 1}"))


def _warren(panels):
    truss = em.templates.warren_truss(panels, a, h, EA=EA)
    for node in range(1, panels):
        truss.add_load(f"B{node}", Fy=-P)
    return em.solve(truss)


def warren_force(panels):
    return _warren(panels)["N(B0B1)"]


def warren_deflection(panels):
    return _warren(panels)[f"uy(B{panels // 2})"]


def tapered_ritz(terms):
    beam = em.templates.simple_beam(L, EI=EI * (1 + em.x / L))
    beam.add_line_load("AB", qy=-q)
    return em.ritz(beam, basis="polynomial", terms=terms)[em.Quantity("uy", "AB", L / 2)]


def _frame(bays, storeys, width, height, columns, beams):
    frame = em.Structure()
    for j in range(storeys + 1):
        for i in range(bays + 1):
            frame.add_node(f"N{i}x{j}", i * width, j * height)
            if j:
                frame.add_beam(f"N{i}x{j - 1}", f"N{i}x{j}", **columns)
            if i and j:
                frame.add_beam(f"N{i - 1}x{j}", f"N{i}x{j}", **beams)
            if not j:
                frame.add_support(f"N{i}x0", "fixed")
    return frame


def frame_sway(bays, storeys, axial):
    stretch = {"EA": EA} if axial else {}
    frame = _frame(bays, storeys, L, h, {"EI": EI} | stretch, {"EI": EI2} | stretch)
    frame.add_load(f"N0x{storeys}", Fx=P)
    return em.solve(frame)[f"ux(N0x{storeys})"]


def numeric_frame(n):
    member = {"EI": 2e7, "EA": 2e9}
    frame = _frame(n, n, 4.0, 3.0, member, member)
    for j in range(1, n + 1):
        frame.add_load(f"N0x{j}", Fx=1e4)
    return em.fem.solve(frame)[f"ux(N0x{n})"]


def many_loads(count):
    beam = em.templates.simple_beam(L, EI=EI)
    for n in range(1, count + 1):
        beam.add_load("AB", Fy=-P, at=n * L / (count + 1))
    return em.solve(beam)["M(AB)"]


def exact_frame(n):
    member = {"EI": 20_000, "EA": 2_000_000}
    frame = _frame(n, n, 4, 3, member, member)
    frame.add_load(f"N0x{n}", Fx=10)
    return em.solve(frame)[f"ux(N0x{n})"]


def five_axles():
    bridge = em.templates.continuous_beam([20, 30, 20], EI=1)
    axles = [(0, 60), (3.6, 120), (4.8, 120), (11.4, 175), (18, 150)]
    return em.moving_load(bridge, "M", axles).maximum.value


def _seconds(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def _examples():
    folder = Path(__file__).parent.parent / "worked_examples"
    return [em.read_model(file) for file in sorted(folder.glob("*/*.toml"))]


def derivation_over_solve():
    """The median, over the worked examples, of a derivation with its LaTeX against a solve."""

    def solved(model, question):
        return em.solve(model)[question]

    def derived(model, question):
        return em.derive(model, question).latex(standalone=True)

    asked = [(model, next(iter(model.expect))) for model in _examples()]
    solves = [_seconds(solved, *each) for each in asked]
    return statistics.median(
        _seconds(derived, *each) / solve for each, solve in zip(asked, solves, strict=True)
    )


def second_over_first():
    """The time of a second question to a frame, against solving it and asking the first."""
    frame = _frame(2, 2, L, h, {"EI": EI, "EA": EA}, {"EI": EI2, "EA": EA})
    frame.add_load("N0x2", Fx=P)
    start = time.perf_counter()
    solution = em.solve(frame)
    solution["ux(N0x2)"]
    first = time.perf_counter() - start
    return _seconds(solution.__getitem__, "ux(N0x1)") / first


def eigenvalues_over_statics(kind):
    """The lowest six of a frame of 2,015 members, against its static solve."""
    member = {"EI": 2e7, "EA": 2e9, "mass": 80}
    frame = _frame(32, 31, 4.0, 3.0, member, member)
    for name in frame.nodes:
        frame.add_load(name, Fx=1e3 * name.startswith("N0x"), Fy=-1e4)
    static = statistics.median(_seconds(em.fem.solve, frame) for _ in range(3))
    return _seconds(getattr(em.fem, kind), frame, None, 6) / static


def patterns_over_solve():
    """The extremes of M in 20 spans under every pattern, against one solve and one moment."""
    beam = em.templates.continuous_beam([L] * 20, EI=EI)
    for member in beam.members:
        beam.add_line_load(member, qy=-q, case="live")
    once = statistics.median(_seconds(lambda: em.solve(beam)["M(AB, L)"]) for _ in range(3))
    return _seconds(lambda: em.envelope(beam, pattern="live").extremes("M")) / once


def slowest_of_a_course():
    """Seconds: the 99th percentile of 400 random structures. Any that is unanswered raises."""
    import course

    times = sorted(itertools.islice(filter(None, map(course.seconds, itertools.count())), 400))
    return times[395]


def memory_over_solves():
    """The peak memory after 10,000 solves of different beams, against that after 1,000."""
    peaks = []
    for n in range(1, 10_001):
        beam = em.templates.cantilever(L * n, EI=EI)
        beam.add_support("B", "roller")
        beam.add_line_load("AB", qy=-q * (n % 97 + 1))
        em.solve(beam)["Fy(B)"]
        if n in (1_000, 10_000):
            peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    return peaks[1] / peaks[0]


def load(job):
    """Import what a job needs, so that no import is timed."""
    more = {
        "tapered_ritz": ["ritz", "Functional"],
        "numeric_frame": ["fem"],
        "five_axles": ["moving_load"],
        "patterns_over_solve": ["envelope"],
        "eigenvalues_over_statics": ["fem"],
        "derivation_over_solve": ["derive", "read_model"],
    }
    for name in ("Structure", "solve", "templates", *more.get(job, ())):
        getattr(em, name)
