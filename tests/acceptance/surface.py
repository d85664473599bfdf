"""Describes the public interface: each name, each signature, and what each result offers.

At a release, `python tests/acceptance/surface.py` adds the interface of that day to released.json.
It never removes a name.
"""

import inspect
import json
from functools import cache
from pathlib import Path

import sympy

import energymethods as em

RELEASED = Path(__file__).with_name("released.json")
# The special methods by which a program asks a result, as in solution["uy(B)"] or curve(0.5).
OPERATORS = ("__getitem__", "__call__")


def _basic_results():
    beam = em.templates.cantilever("L", EI="EI", mass="m")
    beam.add_load("B", Fx="-P", Fy="-P")
    simple = em.templates.simple_beam("L", EI="EI")
    simple.add_line_load("AB", qy="-q")
    truss = em.templates.warren_truss(1, 2, 1, EA=10)
    truss.add_support("B1", ux=0)
    truss.add_load("T1", Fy="-P")
    u = sympy.Function("u")(em.x)
    element = em.Functional(em.energies.bar(u, EA=1, over=(0, 1)), [u])
    energy, derivation = em.potential_energy(beam), em.derive(beam, "uy(B)")
    path = em.large_displacements(truss, kinematics="shallow")
    numbers = {"L": 1, "EI": 1, "m": 1, "P": 1}
    return {
        "structure": beam,
        "member": beam.members["AB"],
        "support": beam.supports[0],
        "load": beam.loads[0],
        "line load": simple.line_loads[0],
        "section": em.sections.circle(1, E=1),
        "solution": em.solve(beam),
        "extremes": em.solve(beam).extremes("M"),
        "derivation": derivation,
        "step": derivation.steps[0],
        "line": derivation.steps[0].lines[0],
        "energy": energy,
        "variation": em.vary(energy),
        "exact fields": energy.minimise(),
        "approximation": em.ritz(beam, terms=1),
        "bounds": em.bounds(beam, terms=1),
        "convergence": em.convergence(beam, "uy(B)", terms=1),
        "series": em.sine_series(simple),
        "element": em.element_matrices(element, "linear"),
        "eigenvalues": em.buckling(beam, terms=1),
        "mode": em.vibration(beam, terms=1).modes[0],
        "contributions": em.contributions(beam, "uy(B)"),
        "influence line": em.influence_line(beam, "Fy(A)"),
        "reciprocity": em.betti_check(beam, beam),
        "load path": path,
        "branch": path.branches[0],
        "limit point": path.limit_points[0],
        "cross-check": em.cross_check(beam),
        "numeric solution": em.fem.solve(beam, numbers),
        "numeric path": em.fem.solve(truss, {"P": 0.1}, True),
    }


def _parts_of_a_model():
    model = em.read_model(Path(__file__).parent.parent / "formats/second.toml")
    return {
        "node": model.nodes["A"],
        "hinge": model.hinges[0],
        "release": model.releases[0],
        "end spring": model.end_springs[0],
        "restraint": model.supports[0].restraints(True)[0],
        "spring": model.springs[0],
        "mass": model.masses[0],
        "foundation": model.foundations[0],
        "temperature": model.temperatures[0],
        "misfit": model.misfits[0],
        "gravity": model.compound_loads[0],
        "constraint": model.constraints[0],
        "term of a constraint": model.constraints[0].terms[0],
        "combination": model.combinations[0],
        "law": em.Law(force="K*e^3"),
        "quantity": em.Quantity("uy", "B"),
    }


def _results_of_structures():
    beam = em.templates.simple_beam(4, EI=1)
    beam.add_line_load("AB", qy=-1, case="live")
    column = em.templates.cantilever("L", EI="EI")
    column.add_load("B", Fx="-P", Fy="-H")
    over_a_gap = em.templates.cantilever(1, EI=1)
    over_a_gap.add_support("B", "roller", gap=1)
    over_a_gap.add_load("B", Fy=-6)
    with_a_law = em.templates.cantilever("L", EI=em.Law(strain="(N/K)^3"))
    with_a_law.add_load("B", Fy="-P")
    truss = em.templates.warren_truss(1, 2, 1, EA=10)
    truss.add_load("T1", Fy=-0.1)
    envelope = em.envelope(beam, [{"live": 1}], pattern="live")
    moving_load = em.moving_load(beam, "M", axles=[(0, 1)])
    numeric = em.fem.solve(beam)
    steps = em.derive(truss, "uy(T1)", "unit_load").steps
    return {
        "extreme": em.solve(beam).extremes("M").maximum,
        "envelope": envelope,
        "extreme of an envelope": envelope.extremes("M").maximum,
        "moving load": moving_load,
        "extreme of a moving load": moving_load.maximum,
        "impact": em.impact(column, "B", weight="W", height="h"),
        "second-order solution": em.solve(column, second_order=True),
        "buckling equation": em.buckling_equation(column),
        "one-way solution": em.solve(over_a_gap),
        "nonlinear solution": em.solve(with_a_law),
        "complementary energy": em.complementary_energy(beam),
        "row of a convergence table": em.convergence(beam, "rz(B)", terms=1).rows[0],
        "row of a cross-check": em.cross_check(beam).rows[0],
        "numeric curve": numeric["M(AB)"],
        "constant numeric curve": em.fem.solve(truss)["N(B0B1)"],
        "load step": em.fem.solve(truss, {}, True).history[0],
        "table of a step": next(step.table for step in steps if step.table),
        "claim of a line": next(line.claim for step in steps for line in step.lines),
    }


def _results_of_functionals():
    x = em.x
    u = sympy.Function("u")(x)
    held = {u.subs(x, 0): 0}
    stretching = sympy.Integral(u.diff(x) ** 2 / 2, (x, 0, 1))
    inertia = sympy.Integral(u**2 / 2, (x, 0, 1))
    parameter = em.symbols("k")
    vibrating = em.Functional(stretching - parameter * inertia, [u], held)
    stiffening = em.Functional(stretching**2 - u.subs(x, 1), [u], held)
    length = sympy.Integral(sympy.sqrt(1 + u.diff(x) ** 2), (x, 0, 1))
    equation = sympy.Eq(u.diff(x, 2), -1)
    weak_form = em.weak_form(equation, [u], over=(0, 1), essential=held)
    return {
        "functional": vibrating,
        "eigenvalues of a functional": em.eigenvalues(vibrating, parameter, terms=1),
        "nonlinear approximation": em.ritz(stiffening, [x]),
        "extremal": em.Functional(length, [u], held | {u.subs(x, 1): 1}).minimise(),
        "weak form": weak_form,
        "galerkin approximation": em.galerkin(weak_form, terms=1),
    }


def _errors():
    classes = (getattr(em, name) for name in em.__all__ if name.endswith("Error"))
    return {each.__name__: each("A message.") for each in classes}


@cache
def results():
    """Return one object of each kind that the public calls give, by the name of its kind."""
    found = _basic_results() | _parts_of_a_model() | _errors()
    return found | _results_of_structures() | _results_of_functionals()


def _offered(result):
    """Return a result's public names, less those that it has only as an error or a float."""
    inherited = set()
    for base in (Exception, float):
        if isinstance(result, base):
            inherited.update(dir(base))
    names = [name for name in dir(result) if not name.startswith("_") or name in OPERATORS]
    return [name for name in names if name not in inherited]


def _described(thing):
    """Return the parameters of a callable, each as text; and for anything else, none."""
    if not (inspect.isfunction(thing) or inspect.ismethod(thing) or inspect.isclass(thing)):
        return []
    if inspect.isclass(thing) and issubclass(thing, BaseException):
        return []
    function = thing.__init__ if inspect.isclass(thing) else thing
    parameters = inspect.signature(function).parameters.values()
    public = (each for each in parameters if each.name != "self" and each.name[0] != "_")
    plain = (each.replace(annotation=each.empty) for each in public)
    return [f"{'*' if each.kind is each.KEYWORD_ONLY else ''}{each}" for each in plain]


def public_calls():
    """Return every public function and class, and every public method of every kind of result."""
    found = {name: getattr(em, name) for name in em.__all__}
    for module in ("energies", "fem", "sections", "templates"):
        held = getattr(em, module)
        found |= {f"{module}.{name}": getattr(held, name) for name in held.__all__}
    for kind, result in results().items():
        for name in _offered(result):
            method = getattr(type(result), name, None)
            if name not in OPERATORS and getattr(method, "__module__", "").startswith("energy"):
                found[f"{kind}: {name}"] = getattr(result, name) if callable(method) else None
    is_error = {
        name: isinstance(call, type) and issubclass(call, Exception) for name, call in found.items()
    }
    is_call = (inspect.isfunction, inspect.ismethod, inspect.isclass)
    return {
        name: call
        for name, call in found.items()
        if any(t(call) for t in is_call) and not is_error[name]
    }


def surface():
    found = {name: _described(getattr(em, name)) for name in em.__all__}
    for module in ("energies", "fem", "sections", "templates"):
        held = getattr(em, module)
        found |= {f"{module}.{name}": _described(getattr(held, name)) for name in held.__all__}
    for kind, result in results().items():
        for name in _offered(result):
            # The argument of an operator has no name that a program could use.
            method = None if name in OPERATORS else getattr(type(result), name, None)
            found[f"{kind}: {name}"] = _described(method)
    return found


if __name__ == "__main__":
    every_release = json.loads(RELEASED.read_text()) | surface()
    RELEASED.write_text(json.dumps(every_release, indent=1, sort_keys=True) + "\n")
