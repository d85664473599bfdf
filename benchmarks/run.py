"""Times this library beside its peers, and prints the tables of docs/performance.md.

Each timing is a fresh process with one thread. `run.py WORD` runs only the rows with that word.
"""

import compileall
import json
import os
import resource
import statistics
import subprocess
import sys
import time
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

REPEATS = 7
PATIENCE = 15.0  # a job is repeated less once it has taken this many seconds
PEERS = [  # work, our job, the peer, its job, and how many times faster we mean to be
    ("Simple beam", ("simple_beam",), "SymPy `Beam`", None, 30),
    ("30 equal spans", ("equal_spans", 30), "SymPy `Beam`", None, 100),
    ("4 unequal spans", ("unequal_spans", 4), "SymPy `Beam`", None, 500),
    ("Warren truss, 2 panels", ("warren_force", 2), "SymPy `Truss`", None, 400),
    ("Ritz, 8 terms", ("tapered_ritz", 8), "`integrate`, `solve`", None, 80),
    ("`M(AB)` under 25 loads", ("many_loads", 25), "SymPy `Beam`", None, 5),
    ("`M(AB)` under 250 loads", ("many_loads", 250), "SymPy `Beam`", None, 10),
    ("Exact frame, 10 x 10, in numbers", ("exact_frame", 10), "`fmpq_mat`", None, 0.33),
    ("Frame, 2 x 2, with EA", ("frame_sway", 2, 2, True), "`DomainMatrix`", None, 50),
    ("Numeric frame, 20 x 20", ("numeric_frame", 20), "PyNite", ("pynite_frame", 20), 15),
    (
        "Numeric frame, 100 x 100",
        ("numeric_frame", 100),
        "OpenSeesPy",
        ("opensees_frame", 100),
        1.5,
    ),
    ("Five axles on three spans", ("five_axles",), "PyCBA", None, 1),
]
LARGE = [
    ("10 unequal spans", ("unequal_spans", 10)),
    ("300 equal spans", ("equal_spans", 300)),
    ("Warren truss, 200 panels", ("warren_deflection", 200)),
    ("Frame, 5 x 10, no EA", ("frame_sway", 5, 10, False)),
    ("Frame, 3 x 3, with EA", ("frame_sway", 3, 3, True)),
]
GROWTH = [
    ("Equal spans", "equal_spans", (30, 100, 300)),
    ("Warren panels", "warren_deflection", (20, 60, 200)),
]
RATIOS = [  # work, the job that measures it against another of ours, and the most it may be
    ("A derivation with its LaTeX, over `solve`", ("derivation_over_solve",), 10),
    ("A second question, over the first", ("second_over_first",), 1),
    (
        "Six buckling loads of 2,015 members, over statics",
        ("eigenvalues_over_statics", "buckling"),
        10,
    ),
    ("Six frequencies of the same, over statics", ("eigenvalues_over_statics", "vibration"), 10),
    ("Patterns on 20 spans, over one solve", ("patterns_over_solve",), 30),
    ("Memory after 10,000 solves, over 1,000", ("memory_over_solves",), 1.05),
    ("`import energymethods`, over `import sympy`", None, 1.3),
]
TIMINGS = {}


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    value: float  # of the answer, at fixed values of the symbols
    characters: int


def time_once(side, job, *arguments):
    import sympy

    module = import_module(side)
    module.load(job)
    # SymPy imports parts of itself when it first adds and factors, on either side.
    sympy.factor(sympy.Symbol("warm") ** 2 - 1)
    start = time.perf_counter()
    answer = getattr(module, job)(*arguments)
    seconds = time.perf_counter() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    answer = sympy.S(answer)
    names = sorted(answer.free_symbols, key=str)
    numbers = {s: sympy.Rational(7 + 2 * n, 5) for n, s in enumerate(names)}
    value = answer.xreplace(numbers | {s: sympy.Rational(3, 7) for s in names if s.name == "x"})
    size = sum(len(str(atom)) for atom in sympy.preorder_traversal(answer) if atom.is_Atom)
    print(json.dumps([seconds, megabytes, float(value), size]))


def _output(*command):
    threads = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    run = subprocess.run(
        [sys.executable, *command], capture_output=True, text=True, env=os.environ | threads
    )
    if run.returncode:
        sys.exit(f"{command[-1]} failed:\n{run.stderr}")
    return run.stdout.splitlines()[-1]


def in_turn(*jobs):
    """Alternate between jobs, so that a busy machine slows them alike. Return their medians."""
    runs = [[] for _ in jobs]
    for _ in range(REPEATS):
        for (side, job), own in zip(jobs, runs, strict=True):
            if sum(run.seconds for run in own) < PATIENCE:
                output = _output(__file__, "--once", json.dumps([side, *job]))
                own.append(Timing(*json.loads(output)))
    for job, own in zip(jobs, runs, strict=True):
        TIMINGS[job] = Timing(*map(statistics.median, zip(*own, strict=True)))
    return [TIMINGS[job] for job in jobs]


def timed(side, job):
    return TIMINGS.get((side, job)) or in_turn((side, job))[0]


def import_ratio():
    """Names load on first use, so ours is timed until a structure can be solved."""
    code = "import time; start = time.perf_counter(); {}; print(time.perf_counter() - start)"
    imports = ("from energymethods import Structure, solve", "import sympy")
    pairs = [[float(_output("-c", code.format(name))) for name in imports] for _ in range(9)]
    return statistics.median(ours / theirs for ours, theirs in pairs)


def table(header, rows):
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def verdict(is_met):
    return "met" if is_met else "**missed**"


def beside_peers(word):
    for work, job, peer, their_job, target in (row for row in PEERS if word in row[0]):
        ours, theirs = in_turn(("ours", job), ("peers", their_job or job))
        # A peer that steps a load along can only fall short of the extreme.
        if not -1e-7 < ours.value / theirs.value - 1 < (0.01 if peer == "PyCBA" else 1e-7):
            sys.exit(f"{work}: the answers differ, {ours.value} against {theirs.value}")
        ratio = theirs.seconds / ours.seconds
        is_lean = ours.megabytes <= 1.2 * theirs.megabytes
        yield (
            work,
            f"{ours.seconds * 1000:.1f} ms, {ours.megabytes:.0f} MB",
            f"{peer}: {theirs.seconds:.2f} s, {theirs.megabytes:.0f} MB",
            f"{ratio:.3g}",
            f"{target:.3g}: {verdict(ratio >= target)}"
            + (f"; in 1.2 times its memory: {verdict(is_lean)}" if peer == "OpenSeesPy" else ""),
        )


def large(word):
    for work, job in (row for row in LARGE if word in row[0]):
        ours = timed("ours", job)
        budget = timed("peers", ("unequal_spans", 4)).seconds
        is_met = ours.seconds < budget and ours.megabytes < 2048
        yield (
            work,
            f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB",
            f"{ours.seconds / budget:.3f}",
            verdict(is_met),
        )


def growth(word):
    for work, job, sizes in (row for row in GROWTH if word in row[0]):
        runs = [timed("ours", (job, size)) for size in sizes]
        columns = (
            sizes,
            [f"{run.seconds * 1000:.0f}" for run in runs],
            [f"{run.characters:.0f}" for run in runs],
        )
        yield work, *(", ".join(map(str, column)) for column in columns)


def others(word):
    if word in (work := "The 99th percentile of a course, over SymPy's simple beam"):
        ratio = (
            timed("ours", ("slowest_of_a_course",)).value / timed("peers", ("simple_beam",)).seconds
        )
        yield work, f"{ratio:.2f}", f"10: {verdict(ratio <= 10)}"
    for work, job, most in (row for row in RATIOS if word in row[0]):
        ratio = timed("ours", job).value if job else import_ratio()
        yield work, f"{ratio:.2f}", f"{most}: {verdict(ratio <= most)}"


def main(word=""):
    compileall.compile_dir(Path(__file__).parent.parent / "energymethods", quiet=1)  # as pip does
    table(["Work", "energymethods", "Peer", "Times faster", "Target"], beside_peers(word))
    table(
        ["Work", "energymethods", "Over SymPy's 4 unequal spans", "Under 1, and 2 GB"], large(word)
    )
    table(["Growth", "Sizes", "Milliseconds", "Characters in the answer"], growth(word))
    table(["Time of", "Ratio", "At most"], others(word))


if __name__ == "__main__":
    time_once(*json.loads(sys.argv[2])) if sys.argv[1:2] == ["--once"] else main(*sys.argv[1:2])
