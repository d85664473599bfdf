"""One derivation of every kind, each made on request."""

from functools import partial

import sympy
from helpers import (
    EA,
    EI,
    METHODS,
    L,
    P,
    a,
    cantilever,
    example,
    frame,
    h,
    k,
    propped,
    q,
    simple_beam,
    truss,
)

import energymethods as em

x, y = em.symbols("x y")
u, w, v = (sympy.Function(name)(x) for name in "uwv")


def three_bars(rigidity=EA):
    nodes = {"A": (-3 * a, 4 * a), "B": (0, 4 * a), "C": (3 * a, 4 * a), "D": (0, 0)}
    fan = truss(nodes, "AD BD CD", "ABC", rigidity)
    fan.add_load("D", Fy=-P)
    return fan


def heated_frame_on_a_spring():
    bent = frame({"A": (0, 0), "B": (0, h), "C": (L, h)}, "AB BC", {"A": "fixed"}, EI=EI)
    bent.add_spring("C", ky=k)
    bent.add_load("B", Fx=P)
    bent.add_temperature("AB", alpha="alpha", change="T")
    return bent


def shallow_truss():
    bars = truss({"A": (-L, 0), "B": (0, h), "C": (L, 0)}, "AB CB", "AC")
    bars.add_support("B", ux=0)
    bars.add_load("B", Fy=-P)
    return bars


def bent_by_a_law():
    return cantilever(EI=em.Law(strain="(N/K)^3"))


def load_anywhere():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_load("AB", Fy=-P, at=a)
    return beam


def over_a_gap():
    beam = cantilever()
    beam.add_support("B", "roller", gap=a)
    return beam


def column():
    strut = em.templates.cantilever(L, EI=EI, mass="m")
    strut.add_load("B", Fx=-P)
    return strut


def sprung_bar():
    energy = em.energies.bar(u, EA=EA, q=q, over=(0, L)) + k * u.subs(x, L) ** 2 / 2
    return em.Functional(energy - P * u.subs(x, L / 2), [u], {u.subs(x, 0): 0})


def membrane():
    z = sympy.Function("z")(x, y)
    energy = em.energies.laplace(z, over=[(0, a), (0, h)], source=q)
    return em.Functional(energy, [z], {z.subs(x, 0): 0})


def under_any_load():
    beam = em.templates.cantilever(L, EI=EI)
    beam.add_line_load("AB", qy=sympy.Function("f")(x))
    return beam


def beam_by_its_equation():
    held = {w.subs(x, 0): 0, w.diff(x).subs(x, 0): 0}
    shear = {EI * w.diff(x, 3).subs(x, L) - k * w.subs(x, L): -P}
    return em.weak_form(
        sympy.Eq(EI * w.diff(x, 4), q), w, over=(0, L), essential=held, natural=shear
    )


def moments():
    balance = [sympy.Eq(u.diff(x, 2), -q)]
    return em.Functional(
        sympy.Integral(u**2 / EI, (x, 0, L)), u, {u.subs(x, 0): 0}, constraints=balance
    )


def shortest_line():
    length = sympy.Integral(sympy.sqrt(1 + w.diff(x) ** 2), (x, 0, L))
    return em.Functional(length, [w], {w.subs(x, 0): 0, w.subs(x, L): h})


def soap_film(a=a, L=L):
    area = sympy.Integral(w * sympy.sqrt(1 + w.diff(x) ** 2), (x, 0, L))
    return em.Functional(area, [w], {w.subs(x, 0): a, w.subs(x, L): a})


def beam_column():
    beam = simple_beam()
    beam.add_load("B", Fx=-P)
    return beam


def swaying_frame():
    bent = frame({"A": (0, 0), "B": (0, L), "C": (L, L)}, "AB BC", {"A": "fixed"}, EI=EI)
    bent.add_node("D", L, 0)
    bent.add_bar("D", "C", EA=sympy.oo)
    bent.add_support("D", "pin")
    bent.add_load("B", Fy=-P)
    bent.add_load("C", Fy=-P)
    return bent


def twisting_beam():
    energy = sympy.Integral(k * w.diff(x) ** 2 - P**2 * x**2 * w**2 / EI, (x, 0, L))
    return em.Functional(energy - P * h * w.subs(x, 0) ** 2, [w], {w.subs(x, L): 0})


def taut_beam(EI=EI, EA=EA, q=q):
    stretching = EA * sympy.Integral(w.diff(x) ** 2, (x, 0, 1)) ** 2 / 8
    energy = em.energies.beam(w, EI=EI, q=q, over=(0, 1)) + stretching
    return em.Functional(energy, [w], {w.subs(x, 0): 0, w.subs(x, 1): 0})


def weak_form():
    form = sympy.Integral((u.diff(x) - u) * v, (x, 0, 1))
    return em.galerkin(form, terms=2, fields=[u], tests=[v], essential={u.subs(x, 0): 1})


def derived(make, question, method, **options):
    return em.derive(make(), question, method, **options)


LAW_METHODS = [name for name in METHODS if name not in ("betti", "direct_stiffness")]
LARGE_METHODS = ["castigliano1", "potential_energy", "unit_displacement"]
PROBLEMS = {
    "a beam": (propped, "rz(B)", METHODS),
    "a moment": (propped, "M(AB, L/2)", METHODS),
    "a truss": (three_bars, "uy(D)", METHODS),
    "a frame": (heated_frame_on_a_spring, "Fy(C)", METHODS),
    "cases": (load_anywhere, "uy(AB, c)", ["unit_load", "castigliano1"]),
    "a limit": (lambda: cantilever(EI=EI * (1 - x / L)), "uy(B)", ["unit_load"]),
    "a law": (lambda: three_bars(em.Law(force="K*e^3")), "uy(D)", LAW_METHODS),
    "a law in bending": (bent_by_a_law, "uy(B)", ["unit_load", "castigliano2"]),
}
DERIVATIONS = {
    f"{method}, {name}": partial(derived, make, question, method)
    for name, (make, question, methods) in PROBLEMS.items()
    for method in methods
}
DERIVATIONS |= {
    f"{method}, large": partial(derived, shallow_truss, "uy(B)", method, large_displacements=True)
    for method in LARGE_METHODS
}
DERIVATIONS |= {
    "ritz": lambda: em.ritz(propped(), terms=2).derivation,
    "ritz, imposed": lambda: em.ritz(propped(), [x**2, x**3, x**4]).derivation,
    "ritz, multipliers": lambda: (
        em.ritz(propped(), [x, x**2, x**3, x**4], multipliers=True).derivation
    ),
    "ritz, two variables": lambda: em.ritz(membrane(), terms=(2, 1)).derivation,
    "ritz, reduced": lambda: (
        em.ritz(cantilever(GAs="GAs"), "linear", elements=1, reduced={"GAs": 1}).derivation
    ),
    "galerkin": lambda: weak_form().derivation,
    "variation": lambda: em.vary(sprung_bar()).derivation,
    "variation, two variables": lambda: em.vary(membrane()).derivation,
    "first integrals": lambda: em.vary(soap_film()).derivation,
    "exact fields": lambda: sprung_bar().minimise().derivation,
    "series": lambda: em.sine_series(simple_beam()).derivation,
    "buckling": lambda: em.buckling(column(), terms=2).derivation,
    "vibration": lambda: em.vibration(column(), terms=1).derivation,
    "eigenvalues": lambda: em.eigenvalues(twisting_beam(), P, [L - x]).derivation,
    "second order": lambda: em.derive(beam_column(), "uy(AB, L/2)", second_order=True),
    "buckling equation": lambda: em.buckling_equation(swaying_frame(), count=2).derivation,
    "past the quadratic": lambda: em.ritz(taut_beam(), "sine", 1).derivation,
    "by descent": lambda: em.ritz(taut_beam(1, 50, 90), terms=3).derivation,
    "element": lambda: (
        em.element_matrices(
            em.Functional(em.energies.beam(w, EI=EI, q=q, over=(0, L)), [w]), "hermite"
        ).derivation
    ),
    "a flexibility": lambda: em.derive_matrix(propped(), ["uy(AB, L/2)", "rz(B)"], "flexibility"),
    "a stiffness": lambda: em.derive_matrix(cantilever(), ["uy(B)", "rz(B)"], "stiffness"),
    "an inverse": lambda: em.derive_matrix(cantilever(), ["uy(AB, L/2)"], "stiffness"),
    "multipliers": lambda: em.derive(example("portal_frame"), "ux(B)", "direct_stiffness"),
    "one unknown": lambda: em.derive(example("portal_frame"), "rz(B)", unknowns="ux(B)"),
    "a constraint": lambda: em.derive(example("tied_cantilevers"), "uy(B)"),
    "any load": lambda: em.derive(under_any_load(), "uy(B)"),
    "weak form": lambda: beam_by_its_equation().derivation,
    "equilibrium": lambda: moments().minimise().derivation,
    "equilibrium, ritz": lambda: em.ritz(moments(), terms=2).derivation,
    "an extremal": lambda: soap_film(1, 1).minimise().derivation,
    "a shortest line": lambda: shortest_line().minimise().derivation,
    "bounds": lambda: em.bounds(propped(), terms=1).derivation,
    "impact": lambda: em.impact(cantilever(), "B", weight="W", height=h).derivation,
    "influence line": lambda: em.influence_line(propped(), "M(AB, L/3)").derivation,
    "influence on a sag": lambda: em.influence_line(cantilever(), "uy(B)").derivation,
    "a gap": lambda: em.derive(over_a_gap(), "rz(B)"),
    "numbers": lambda: em.derive(example("own_weight"), "uy(AB, L/2)", values={}),
    "section": lambda: em.sections.rectangle("b", "d", E="E", G="G").derivation,
}
