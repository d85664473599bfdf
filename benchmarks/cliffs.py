"""Ten times the usual size along each axis: how much longer does each kind of work then take?

Usage: python benchmarks/cliffs.py [WORD]. Each cell is a process of its own.
"""

import multiprocessing
import sys
import time
import warnings

import sympy

import energymethods as em

L, q, P, EI, EA, k = em.symbols("L q P EI EA k")
PATIENCE = 30


def propped():
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_support("B", "roller")
    return beam


def loads(n):
    beam = propped()
    for i in range(1, n + 1):
        beam.add_load("AB", Fy=-P * (1 + i % 3), at=i * L / (n + 1))
    return beam


def pieces(n):
    beam = propped()
    for i in range(n):
        beam.add_line_load("AB", qy=(-q * (i % 3), -q), over=(i * L / n, (i + 1) * L / n))
    return beam


def spans(n):
    beam = em.templates.continuous_beam([L] * n, EI=EI)
    for member in beam.members:
        beam.add_line_load(member, qy=-q)
    return beam


def panels(n):
    truss = em.templates.warren_truss(n, 2 * L, L, EA=EA)
    for node in range(1, n):
        truss.add_load(f"B{node}", Fy=-P)
    return truss


def cases(n):
    beam = em.templates.continuous_beam([L] * 2, EI=EI)
    for i in range(1, n + 1):
        beam.add_load("AB", Fy=-P, at=i * L / (n + 1), case=f"c{i}")
        beam.add_combination(f"only {i}", {f"c{i}": 1})
    return beam


def foundation(n):
    beam = em.templates.simple_beam(n, EI=1)
    beam.add_foundation("AB", ky=4)
    beam.add_load("AB", Fy=-P, at=1)
    return beam


def question(s):
    return "uy(B1)" if "B1" in s.nodes else f"rz({list(s.nodes)[1]})"


def curves(s):
    return "N" if "B1" in s.nodes else "M"


def solve(s):
    solution = em.solve(s)
    first = next(iter(s.members))
    return solution[question(s)], solution[f"{curves(s)}({first})"], solution[f"uy({first})"]


def derive(s):
    return em.derive(s, question(s), "potential_energy" if s.foundations else "unit_load")


WORK = {
    "solve": solve,
    "derive": lambda s: derive(s).latex(),
    "extremes": lambda s: (em.envelope(s) if s.cases else em.solve(s)).extremes(curves(s)),
    "plot": lambda s: em.plot(em.envelope(s) if s.cases else em.solve(s)),
    "verify": lambda s: derive(s).verify(),
    "cross_check": em.cross_check,
}


def ritz(n):
    beam = em.templates.simple_beam(L, EI=EI * (1 + em.x / L))
    beam.add_line_load("AB", qy=-q)
    return em.ritz(beam, terms=n)


def questions(n):
    solution = em.solve(spans(3))
    return [solution[em.Quantity("uy", "AB", L * sympy.Rational(i, n))] for i in range(n)]


AXES = {
    "Loads on a member": (loads, 5, WORK),
    "Pieces of a load": (pieces, 4, WORK),
    "Spans": (spans, 4, WORK),
    "Panels of a truss": (panels, 4, WORK),
    "Load cases": (cases, 4, WORK),
    "Length of a foundation": (foundation, 4, WORK),
    "Ritz terms": (
        int,
        3,
        {
            "solve": lambda n: ritz(n)["uy(AB, L/2)"],
            "derive": lambda n: ritz(n).derivation.latex(),
            "plot": lambda n: em.plot(ritz(n)),
            "verify": lambda n: ritz(n).derivation.verify(),
        },
    ),
    "Questions": (int, 50, {"solve": questions}),
}


def _timed(work, subject, results):
    start = time.perf_counter()
    try:
        work(subject)
        results.send(time.perf_counter() - start)
    except em.EnergyMethodsError:
        results.send(f"refused in {time.perf_counter() - start:.1f} s")


def seconds(work, subject):
    reading, writing = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(
        target=_timed, args=(work, subject, writing)
    )
    process.start()
    found = reading.recv() if reading.poll(PATIENCE) else f"over {PATIENCE} s"
    process.kill()
    process.join()
    return found


def cell(work, build, size):
    usual, large = (seconds(work, build(n)) for n in (size, 10 * size))
    if isinstance(large, str) or isinstance(usual, str):
        return large if isinstance(large, str) else usual
    return f"{large / usual:.0f} ({large:.1f} s)"


def rows(word=""):
    warnings.simplefilter("ignore")
    for work in WORK.values():  # so that no import is timed
        work(spans(2))
    ritz(1).derivation.verify()
    for name, (build, size, kinds) in AXES.items():
        if word in name:
            cells = (cell(kinds[each], build, size) if each in kinds else "" for each in WORK)
            yield f"{name}: {size}, {10 * size}", *cells


if __name__ == "__main__":
    print(f"\n| Sizes | {' | '.join(WORK)} |\n|{'---|' * (len(WORK) + 1)}")
    for row in rows(*sys.argv[1:2]):
        print(f"| {' | '.join(row)} |", flush=True)
