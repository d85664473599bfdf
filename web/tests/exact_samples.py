"""A sample of every kind of problem of the exact side, to run on the desktop and in the browser.

Each sample returns what it found, and `outcome` writes that as text for comparison. This file is
sent to the browser whole, so it imports only what the playground ships.
"""

from functools import partial

import sympy

import energymethods as em
from energymethods.analysis.catalogue import METHODS

L, EA, EI, P, a, h, k, q = em.symbols("L EA EI P a h k q")
x, y = em.symbols("x y")
w = sympy.Function("w")(x)
SAMPLES = {}


def sample(function):
    SAMPLES[function.__name__] = function
    return function


def outcome(name):
    """Run a sample. Return one text for each thing that it found."""
    return [_as_text(found) for found in SAMPLES[name]()]


def _as_text(found):
    if isinstance(found, em.Derivation):
        return f"{found.result}\nverified: {found.verify()}\n{found.latex()}"
    if isinstance(found, float):
        return f"{found:.10g}"  # the last digits depend on the platform's C library
    return str(found)


def cantilever(**member):
    beam = em.templates.cantilever(L, **{"EI": EI} | member)
    beam.add_load("B", Fy=-P)
    return beam


def propped_cantilever():
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_support("B", "roller")
    beam.add_line_load("AB", qy=-q)
    return beam


def column():
    strut = em.templates.cantilever(L, EI=EI, mass="m")
    strut.add_support("B", "roller")
    strut.add_load("B", Fx=-P)
    return strut


def pinned_bars(pins, rigidity):
    """Return bars that run from some pins to the joint D at the origin, which carries a load."""
    truss = em.Structure()
    truss.add_node("D", 0, 0)
    for name, place in pins.items():
        truss.add_node(name, *place)
        truss.add_support(name, "pin")
        truss.add_bar(name, "D", EA=rigidity)
    truss.add_load("D", Fy=-P)
    return truss


def building(bay_width, storey_height, **rigidities):
    """Return a frame of 3 bays and 5 storeys, which is large enough for the dense solver."""
    frame = em.Structure()
    for floor in range(6):
        for line in range(4):
            node = f"N{floor}_{line}"
            frame.add_node(node, line * bay_width, floor * storey_height)
            if floor == 0:
                frame.add_support(node, "fixed")
                continue
            frame.add_beam(f"N{floor - 1}_{line}", node, **rigidities)
            if line == 0:
                frame.add_load(node, Fx=10)
            else:
                frame.add_beam(f"N{floor}_{line - 1}", node, name=f"B{floor}_{line}", **rigidities)
                frame.add_line_load(f"B{floor}_{line}", qy=-20)
    return frame


@sample
def frame_of_3_bays_and_5_storeys_in_numbers():
    solution = em.solve(building(6, 3.5, EI=42_000, EA=1_600_000))
    return solution["ux(N5_0)"], solution["Mz(N0_0)"]


@sample
def frame_of_3_bays_and_5_storeys_in_symbols():
    return [em.solve(building(2 * L, L, EI=EI, EA=400 * EI / L**2))["ux(N5_0)"]]


def by_method(method):
    return [em.derive(propped_cantilever(), "rz(B)", method)]


SAMPLES |= {f"method_{method}": partial(by_method, method) for method in METHODS}


@sample
def extremes_and_zeros():
    solution = em.solve(propped_cantilever())
    return solution.extremes("M"), solution.extremes("uy(AB)"), solution.zeros("M(AB)")


@sample
def load_at_a_symbolic_position():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_load("AB", Fy=-P, at=a)
    return [em.solve(beam)["uy(AB, c)"]]


@sample
def integers_longer_than_a_machine_word():
    beam = em.templates.continuous_beam([2**31 + 1, 2**32 + 3, 2**64 + 5], EI=10**20 + 7)
    beam.add_line_load("AB", qy=-q)
    return [em.solve(beam)["rz(B)"]]


@sample
def tapered_beam():
    return [em.solve(cantilever(EI=EI * (1 + x / L)))["uy(B)"]]


@sample
def temperature_settlement_and_spring():
    portal = em.templates.portal(L, h, EI=EI)
    portal.add_temperature("BC", alpha="alpha", change="T")
    portal.add_spring("B", kx=k)
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_support("B", "roller", settlement=-a)
    return em.solve(portal)["Mz(A)"], em.solve(beam)["Fy(B)"]


@sample
def trusses():
    fan = pinned_bars({"A": (-a, h), "B": (0, h), "C": (a, h)}, EA)
    with_surds = pinned_bars({"A": (-1, 1), "B": (1, 2), "C": (3, 2)}, EA)
    bridge = em.templates.pratt_truss(6, 3, 2, EA=EA)
    bridge.add_load("B3", Fy=-P)
    return em.derive(fan, "uy(D)"), em.solve(with_surds)["uy(D)"], em.solve(bridge)["uy(B3)"]


@sample
def arcs_and_parabolas():
    found = []
    for shape in ("arc", "parabola"):
        arch = em.Structure()
        for name, place in {"A": a, "B": -a}.items():
            arch.add_node(name, place)
            arch.add_support(name, "pin")
        if shape == "arc":
            arch.add_arc("A", "B", center=(0, 0), EI=EI)
        else:
            arch.add_parabola("A", "B", rise=h, secant=True, EI=EI)
        arch.add_line_load("AB", qy=-q, axes="projected")
        found.append(em.derive(arch, "Fx(A)"))
    return found


@sample
def space_frame():
    crank = em.Structure()
    for name, place in {"A": (0, 0, 0), "B": (L, 0, 0), "C": (L, 0, a)}.items():
        crank.add_node(name, *place)
    crank.add_beam("A", "B", EI=EI, GJ="GJ")
    crank.add_beam("B", "C", EI=EI, GJ="GJ")
    crank.add_support("A", "fixed")
    crank.add_spring("C", ky=k)
    crank.add_load("C", Fy=-P)
    return [em.derive(crank, "uy(C)")]


@sample
def foundation():
    beam = em.templates.cantilever(3, EI=1)
    beam.add_foundation("AB", ky=4)
    beam.add_load("B", Fy=-1)
    solution = em.solve(beam)
    return solution["uy(B)"], solution.value("Mz(A)")


@sample
def units():
    beam = em.templates.cantilever("10 ft", EI="200 GPa * 30e6 mm^4", units="kN m")
    beam.add_load("B", Fy="-2 kip")
    return em.solve(beam).value("uy(B)", "in"), em.derive(beam, "uy(B)", values={}, unit="mm")


@sample
def nonlinear_laws():
    fan = pinned_bars({"A": (-3, 4), "B": (0, 4), "C": (3, 4)}, em.Law(force="K*e^3"))
    bent = cantilever(EI=em.Law(strain="(N/K)^3"))
    return em.derive(fan, "uy(D)"), em.solve(bent)["uy(B)"]


@sample
def nonlinear_law_with_no_closed_form():
    fan = pinned_bars({"A": (-3, 4), "B": (0, 4), "C": (3, 4)}, em.Law(force="e + sinh(e)"))
    fan.values = {"P": 1}
    return [float(em.derive(fan, "uy(D)").result)]


@sample
def large_displacements():
    truss = pinned_bars({"A": (-a, -h), "B": (a, -h)}, EA)
    path = em.large_displacements(truss, "uy(D)", kinematics="shallow")
    return path.relation, path.limit_points


@sample
def gaps_and_slack_bars():
    beam = cantilever()
    beam.add_support("B", "roller", gap=a)
    stayed = cantilever()
    for name, height in {"C": h, "D": -h}.items():
        stayed.add_node(name, L, height)
        stayed.add_support(name, "pin")
        stayed.add_bar(name, "B", EA=EA, only="tension")
    return em.solve(beam)["Fy(B)"], em.solve(stayed)["uy(B)"]


@sample
def second_order():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_line_load("AB", qy=-q)
    beam.add_load("B", Fx=-P)
    return em.derive(beam, "M(AB, L/2)", second_order=True), em.solve(beam, second_order=True).range


@sample
def buckling():
    exact = em.buckling_equation(column(), count=2)
    return exact.equation, *map(float, exact.roots), em.buckling(column(), terms=2).derivation


@sample
def vibration():
    squares = em.vibration(column(), terms=3).values
    return squares, [square.evalf(12) for square in squares]


@sample
def eigenvalues_of_a_plate():
    z = sympy.Function("z")(x, y)
    bending = em.energies.plate(z, D=k, nu=0.3, over=[(0, a), (0, a)])
    work = sympy.Integral(P * z.diff(x) ** 2 / 2, (x, 0, a), (y, 0, a))
    edges = {z.subs(variable, end): 0 for variable in (x, y) for end in (0, a)}
    return em.eigenvalues(em.Functional(bending - work, [z], edges), P, "sine", 2).values


@sample
def ritz():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_line_load("AB", qy=-q)
    return (
        em.ritz(propped_cantilever(), terms=2).derivation,
        em.ritz(beam, "hermite", elements=2)["uy(AB, L/2)"],
        em.sine_series(beam).coefficient,
        em.bounds(beam, terms=1).error,
        em.convergence(beam, "uy(AB, L/2)", basis="sine", terms=3).rows,
    )


@sample
def ritz_past_the_quadratic():
    stretching = 50 * sympy.Integral(w.diff(x) ** 2, (x, 0, 1)) ** 2 / 8
    energy = em.energies.beam(w, EI=1, q=90, over=(0, 1)) + stretching
    taut = em.Functional(energy, [w], {w.subs(x, 0): 0, w.subs(x, 1): 0})
    return [float(em.ritz(taut, terms=3)[w.subs(x, sympy.S.Half)])]


@sample
def variation():
    energy = em.energies.beam(w, EI=EI, q=q, over=(0, L)) + k * w.subs(x, L) ** 2 / 2
    varied = em.vary(em.Functional(energy, [w], {w.subs(x, 0): 0, w.diff(x).subs(x, 0): 0}))
    return varied.derivation, varied.solve()[w]


@sample
def extremal():
    area = sympy.Integral(w * sympy.sqrt(1 + w.diff(x) ** 2), (x, 0, 1))
    return [float(em.Functional(area, [w], {w.subs(x, 0): 1, w.subs(x, 1): 1}).minimise().energy)]


@sample
def weak_form():
    bar = em.weak_form(
        sympy.Eq(EA * w.diff(x, 2) + q, 0),
        [w],
        over=(0, L),
        essential={w.subs(x, 0): 0},
        natural={EA * w.diff(x).subs(x, L): P},
    )
    return bar.derivation, em.galerkin(bar, terms=2)[w]


@sample
def matrices():
    element = em.Functional(em.energies.beam(w, EI=EI, q=q, over=(0, L)), [w])
    return (
        em.element_matrices(element, "hermite").stiffness,
        em.flexibility(cantilever(), ["uy(B)", "rz(B)"]),
        em.stiffness(cantilever(), ["uy(B)", "rz(B)"]),
    )


@sample
def contributions_reciprocity_and_impact():
    other = em.templates.cantilever(L, EI=EI)
    other.add_line_load("AB", qy=-q)
    return (
        em.contributions(cantilever(GAs="GAs"), "uy(B)").by_strain,
        em.betti_check(cantilever(), other).first_on_second,
        em.impact(other, "B", weight=P, height=h).factor,
    )


@sample
def envelope():
    beam = em.templates.continuous_beam([L, L], EI=EI)
    for span in beam.members:
        beam.add_line_load(span, qy=-q, case="dead")
        beam.add_line_load(span, qy=-2 * q, case="live")
    beam.add_combination("ULS", {"dead": 1.35, "live": 1.5})
    extremes = em.envelope(beam, pattern="live").extremes("M")
    return extremes, em.solve(beam, combination="ULS")["Fy(B)"]


@sample
def moving_loads_and_influence_lines():
    beam = em.templates.continuous_beam([10, 10], EI=EI)
    train = em.moving_load(beam, "M(AB, 10)", axles=[(0, P), (2, P)])
    return train.minimum, em.influence_line(beam, "Fy(B)")["AB"]


@sample
def sections():
    moduli = {"E": "E", "G": "G"}
    shapes = [
        em.sections.rectangle("b", "d", **moduli),
        em.sections.trapezoid("a", "b", "d", E="E"),
        em.sections.circle("r", **moduli),
        em.sections.tube(2, 1, **moduli),
        em.sections.i_section(200, 400, 20, 10, **moduli),
        em.sections.box("b", "d", "t", **moduli),
    ]
    stresses = em.solve(cantilever(EI=None, section=shapes[0]))
    return *shapes, shapes[0].derivation, stresses["sigma_top(AB, 0)"], stresses["tau_V(AB, 0)"]
