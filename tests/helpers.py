"""Symbols, small structures and comparisons that many tests share."""

import random
from pathlib import Path

import sympy

import energymethods as em

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "worked_examples"
MODELS = sorted(EXAMPLES.rglob("*.toml"))
FORCE_METHODS = ["castigliano2", "unit_load", "betti", "complementary_energy"]
METHODS = [*FORCE_METHODS, "castigliano1", "unit_displacement", "potential_energy"]
METHODS += ["direct_stiffness"]

L, a, b, h, q, P, k, m, EI, EA, GAs = em.symbols("L a b h q P k m EI EA GAs")
x = em.x


def example(name):
    return em.read_model(next(EXAMPLES.rglob(f"{name}.toml")))


def at(value, values):
    """Evaluate with SymPy alone, knowing symbols by name."""
    value, named = sympy.S(value), {str(key): sympy.Rational(str(v)) for key, v in values.items()}
    return value.xreplace({s: named[s.name] for s in value.free_symbols}).evalf(30)


def same(first, second, **fixed):
    """Compare at two random points, where a capital letter is larger than any small one."""
    names = sorted(s.name for s in sympy.S(first).free_symbols | sympy.S(second).free_symbols)
    for draw in map(random.Random, (1, 2)):
        point = {
            n: round(draw.uniform(2, 3) if n[0].isupper() else draw.uniform(0.4, 0.9), 3)
            for n in names
        } | fixed
        one, other = at(first, point), at(second, point)
        if not abs(one - other) <= 1e-20 * (1 + abs(one)):
            return False
    return True


def frame(nodes, members, supports, kind="beam", **rigidities):
    structure = em.Structure()
    for name, place in nodes.items():
        structure.add_node(name, *place)
    for start, end in members.split():
        getattr(structure, f"add_{kind}")(start, end, **rigidities)
    for node, held in supports.items():
        structure.add_support(node, held)
    return structure


def truss(nodes, members, pins, rigidity=EA):
    return frame(nodes, members, dict.fromkeys(pins, "pin"), "bar", EA=rigidity)


def cantilever(**member):
    beam = em.templates.cantilever(L, **{"EI": EI} | member)
    beam.add_load("B", Fy=-P)
    return beam


def simple_beam(**member):
    beam = em.templates.simple_beam(L, **{"EI": EI} | member)
    beam.add_line_load("AB", qy=-q)
    return beam


def propped(**member):
    beam = em.templates.cantilever(L, **{"EI": EI} | member)
    beam.add_support("B", "roller")
    beam.add_line_load("AB", qy=-q)
    return beam


def three_spans():
    beam = em.templates.continuous_beam([L, L, L], EI=EI)
    beam.add_line_load("AB", qy=-q)
    beam.add_load("BC", Fy=-P, at=L / 2)
    return beam


def tip(length=3, Fy=-5, units="kN m", **beam):
    """A cantilever with a load on its tip, by default in kilonewtons and metres."""
    structure = em.templates.cantilever(length, units=units, **beam or {"EI": 6000})
    structure.add_load("B", Fy=Fy)
    return structure


def spread(length=3, qy=-2, units="kN m", **beam):
    """A simple beam under a line load, by default in kilonewtons and metres."""
    structure = em.templates.simple_beam(length, units=units, **beam or {"EI": 6000})
    structure.add_line_load("AB", qy=qy)
    return structure


def unit_cantilever(**line_load):
    structure = em.templates.cantilever(1, EI=1)
    if line_load:
        structure.add_line_load("AB", **line_load)
    return structure


def twisted(section):
    """A shaft of unit length under a unit torque."""
    structure = em.Structure(units="kN m")
    structure.add_node("A", 0)
    structure.add_node("B", 1)
    structure.add_shaft("A", "B", section=section)
    structure.add_support("A", "fixed")
    structure.add_load("B", Mx=1)
    return structure
