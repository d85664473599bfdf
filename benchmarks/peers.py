"""The same work on the peers, each used as its documentation suggests."""

from importlib import import_module
from itertools import accumulate

import sympy
from flint import fmpq, fmpq_mat
from sympy.polys.matrices import DomainMatrix

L, q, P, a, h, EI, EI2, EA = sympy.symbols("L q P a h EI EI2 EA", positive=True)


def _spans(lengths):
    from sympy.physics.continuum_mechanics.beam import Beam

    places = list(accumulate(lengths, initial=0))
    beam = Beam(places[-1], EI, 1)
    reactions = [beam.apply_support(at, "roller" if n else "pin") for n, at in enumerate(places)]
    beam.apply_load(-q, 0, 0)
    beam.solve_for_reaction_loads(*reactions)
    return sympy.factor(beam.deflection().subs(beam.variable, lengths[0] / 2))


def simple_beam():
    return _spans([L])


def equal_spans(count):
    return _spans([L] * count)


def unequal_spans(count):
    return _spans(sympy.symbols(f"L1:{count + 1}", positive=True))


def many_loads(count):
    from sympy.physics.continuum_mechanics.beam import Beam

    beam = Beam(L, EI, 1)
    reactions = beam.apply_support(0, "pin"), beam.apply_support(L, "roller")
    for n in range(1, count + 1):
        beam.apply_load(-P, n * L / (count + 1), -1)
    beam.solve_for_reaction_loads(*reactions)
    return -beam.bending_moment()


def warren_force(panels):
    from sympy.physics.continuum_mechanics.truss import Truss

    truss = Truss()
    half = sympy.S.Half
    truss.add_node(*((f"B{i}", i * a, 0) for i in range(panels + 1)))
    truss.add_node(*((f"T{i}", (i - half) * a, h) for i in range(1, panels + 1)))
    for i in range(1, panels + 1):
        pairs = [(f"B{i - 1}", f"B{i}"), (f"B{i - 1}", f"T{i}"), (f"T{i}", f"B{i}")]
        pairs += [(f"T{i - 1}", f"T{i}")] * (i > 1)
        truss.add_member(*((start + end, start, end) for start, end in pairs))
    truss.apply_support(("B0", "pinned"), (f"B{panels}", "roller"))
    truss.apply_load(*((f"B{i}", P, 270) for i in range(1, panels)))
    truss.solve()
    return sympy.factor(truss.internal_forces["B0B1"])


def tapered_ritz(terms):
    x = sympy.Symbol("x")
    sizes = sympy.symbols(f"c1:{terms + 1}")
    w = sum(c * (x / L) ** n * (1 - x / L) for n, c in enumerate(sizes, 1))
    density = sympy.expand(EI * (1 + x / L) * w.diff(x, 2) ** 2 / 2 + q * w)
    energy = sympy.integrate(density, (x, 0, L))
    return sympy.factor(w.subs(x, L / 2).subs(sympy.solve([energy.diff(c) for c in sizes], sizes)))


def frame_sway(bays, storeys, axial):
    """The stiffness method, with the unknowns numbered storey by storey."""
    nodes = [(i, j) for j in range(1, storeys + 1) for i in range(bays + 1)]
    stiffness = sympy.zeros(3 * len(nodes))
    for i, j in nodes:
        for start, length, rigidity, (c, s) in [
            ((i, j - 1), h, EI, (0, 1)),
            ((i - 1, j), L, EI2, (1, 0)),
        ][: 1 + (i > 0)]:
            rows = sympy.Matrix(
                [
                    [-c, -s, 0, c, s, 0],
                    [-s / length, c / length, 1, s / length, -c / length, 0],
                    [-s / length, c / length, 0, s / length, -c / length, 1],
                ]
            )
            own = (
                rows.T
                * sympy.Matrix(
                    [[EA, 0, 0], [0, 4 * rigidity, 2 * rigidity], [0, 2 * rigidity, 4 * rigidity]]
                )
                * rows
                / length
            )
            places = [
                (3 * end + k, 3 * nodes.index(node) + k)
                for end, node in enumerate((start, (i, j)))
                if node in nodes
                for k in range(3)
            ]
            for local_row, row in places:
                for local_column, column in places:
                    stiffness[row, column] += own[local_row, local_column]
    loaded = 3 * nodes.index((0, storeys))
    scale = L**3 * h**3
    system = (stiffness * scale).expand().row_join(sympy.eye(3 * len(nodes))[:, loaded])
    system = DomainMatrix.from_Matrix(system)
    motions, below = system[:, :-1].solve_den(system[:, -1:])
    return sympy.factor(P * scale * motions[loaded, 0].to_sympy() / system.domain.to_sympy(below))


def _members(n):
    for j in range(1, n + 1):
        yield from (((i, j - 1), (i, j)) for i in range(n + 1))
        yield from (((i - 1, j), (i, j)) for i in range(1, n + 1))


def exact_frame(n):
    """The stiffness matrix, assembled and solved in FLINT's rationals."""
    stiffness = fmpq_mat(3 * n * (n + 1), 3 * n * (n + 1))
    own = {}
    for c, s, length in ((0, 1, 3), (1, 0, 4)):
        a, b = fmpq(s, length), fmpq(c, length)
        rows = fmpq_mat([[-c, -s, 0, c, s, 0], [-a, b, 1, a, -b, 0], [-a, b, 0, a, -b, 1]])
        basic = fmpq_mat([[2_000_000, 0, 0], [0, 80_000, 40_000], [0, 40_000, 80_000]]) / length
        own[c] = (rows.transpose() * basic * rows).tolist()
    for ends in _members(n):
        places = [3 * ((j - 1) * (n + 1) + i) + k for i, j in ends for k in range(3)]
        for row, entries in zip(places, own[ends[1][0] - ends[0][0]], strict=True):
            for column, entry in zip(places, entries, strict=True):
                if min(row, column) >= 0:
                    stiffness[row, column] += entry
    loads = fmpq_mat(stiffness.nrows(), 1)
    loaded = 3 * (n - 1) * (n + 1)
    loads[loaded, 0] = 10
    sway = stiffness.solve(loads)[loaded, 0]
    return sympy.Rational(int(sway.p), int(sway.q))


def pynite_frame(n):
    from Pynite import FEModel3D

    frame = FEModel3D()
    frame.add_material("steel", 2e11, 8e10, 0.25, 0)
    frame.add_section("section", 1e-2, 1e-4, 1e-4, 1e-4)
    for j in range(n + 1):
        for i in range(n + 1):
            frame.add_node(f"N{i}x{j}", 4.0 * i, 3.0 * j, 0)
            frame.def_support(f"N{i}x{j}", not j, not j, True, True, True, not j)
        frame.add_node_load(f"N0x{j}", "FX", 1e4 * bool(j))
    for number, ends in enumerate(_members(n)):
        frame.add_member(f"M{number}", *(f"N{i}x{j}" for i, j in ends), "steel", "section")
    frame.analyze_linear(check_stability=False, sparse=True)
    return frame.nodes[f"N0x{n}"].DX["Combo 1"]


def opensees_frame(n):
    import openseespy.opensees as ops

    def tag(i, j):
        return j * (n + 1) + i + 1

    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for j in range(n + 1):
        for i in range(n + 1):
            ops.node(tag(i, j), 4.0 * i, 3.0 * j)
    for i in range(n + 1):
        ops.fix(tag(i, 0), 1, 1, 1)
    ops.geomTransf("Linear", 1)
    for number, (start, end) in enumerate(_members(n), 1):
        ops.element("elasticBeamColumn", number, tag(*start), tag(*end), 1e-2, 2e11, 1e-4, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for j in range(1, n + 1):
        ops.load(tag(0, j), 1e4, 0.0, 0.0)
    ops.system("SparseSYM")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    return ops.nodeDisp(tag(0, n), 1)


def five_axles():
    """One traverse, at a step of a thousandth of the length."""
    import numpy
    import pycba

    bridge = pycba.BeamAnalysis([20, 30, 20], 1, [-1, 0] * 4)
    lorry = pycba.Vehicle(numpy.array([3.6, 1.2, 6.6, 6.6]), numpy.array([60, 120, 120, 175, 150]))
    return float(pycba.BridgeAnalysis(bridge, lorry).run_vehicle(0.07).Mmax.max())


def load(job):
    """Import what a job needs, so that no import is timed."""
    needs = {
        "pynite_frame": "Pynite",
        "opensees_frame": "openseespy.opensees",
        "five_axles": "pycba",
    }
    import_module(needs.get(job, "sympy.physics.continuum_mechanics"))
