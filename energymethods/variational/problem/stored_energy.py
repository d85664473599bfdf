"""Separates the work of the loads from the stored energy, for Betti's theorem and the energy
bounds.
"""

from collections import defaultdict

import sympy

from energymethods.variational.problem.problem import Limit, Problem, Term


def work_of_loads(problem: Problem) -> list[Term]:
    """Return the work of the loads: the terms that are linear in the fields, with their sign
    changed.
    """
    found = []
    for density, limits in problem.terms:
        at_rest = dict.fromkeys(problem.jets.of(density), 0)
        linear = sympy.Add(*(s * density.diff(s).xreplace(at_rest) for s in at_rest))
        found += [Term(-linear, limits)] if linear != 0 else []
    return found


def has_loads(problem: Problem) -> bool:
    return bool(work_of_loads(problem))


def has_constant_terms(problem: Problem) -> bool:
    """Tell whether energy is stored while every field is zero, as under a free strain."""
    densities = (term.density for term in problem.terms)
    return any(d.xreplace(dict.fromkeys(problem.jets.of(d), 0)) != 0 for d in densities)


def is_sum_of_squares(problem: Problem) -> bool:
    """Tell whether each integrand has the least value zero, as EA (u' - e)^2/2 has.

    Its linear terms then come from free strains alone, and none from a load.
    """
    densities = defaultdict[tuple[Limit, ...], sympy.Expr](lambda: sympy.S.Zero)
    for density, limits in problem.terms:
        densities[limits] += density
    for density in densities.values():
        jets = list(problem.jets.of(density))
        slopes = [density.diff(jet) for jet in jets]
        lowest = next(iter(sympy.linsolve(slopes, jets)), None) if jets else ()
        if (
            lowest is None
            or sympy.simplify(density.xreplace(dict(zip(jets, lowest, strict=True)))) != 0
        ):
            return False
    return True


def is_displaced(problem: Problem) -> bool:
    """Tell whether a condition prescribes anything but zero."""
    sides = (each.left - each.value for each in problem.conditions)
    return any(side.xreplace(dict.fromkeys(problem.jets.of(side), 0)) != 0 for side in sides)


def stored_energy(problem: Problem, other: Problem) -> dict[sympy.Expr, sympy.Expr]:
    """Return a fingerprint of the quadratic terms, by which two problems can be compared.

    Each term maps to a sum of markers for the ends of its ranges. The markers of a shared end
    cancel, so an integral that is cut in two gives the same fingerprint as the whole.
    """
    found: dict[sympy.Expr, sympy.Expr] = {}
    for density, limits in problem.energies:
        jets = list(problem.jets.of(density))
        twice = sympy.Add(*(a * b * density.diff(a, b) for a in jets for b in jets))
        ends = (sympy.Symbol(f"{v} {high}") - sympy.Symbol(f"{v} {low}") for v, low, high in limits)
        extent = sympy.Mul(*ends)
        for term in sympy.Add.make_args(sympy.expand(other.flat(problem.jets.restored(twice)))):
            number, rest = term.as_coeff_Mul()
            found[rest] = sympy.expand(found.get(rest, 0) + number * extent)
    return found
