"""Takes a quadratic functional apart by the powers of a parameter."""

from collections import defaultdict
from typing import NamedTuple

import sympy

from energymethods.algebra.names import name_of, names_in
from energymethods.errors import ModelError, excerpt, suggestion
from energymethods.variational.problem.problem import Problem, Term
from energymethods.variational.problem.singular_ends import implied_conditions
from energymethods.variational.trial.minimum import Minimum, tested_minimum


class Split(NamedTuple):
    """The functional is `energy`, less each power of the parameter times the terms `below`."""

    energy: Problem
    below: dict[int, list[Term]]
    minimum: Minimum  # of the energy


def split_by(problem: Problem, name: str) -> Split:
    """Keep what is quadratic in the fields: loads and prescribed values move no eigenvalue."""
    if not all(map(problem.is_quadratic, problem.energies)):
        raise ModelError(
            "this functional is not quadratic in its fields. For eigenvalues, keep its quadratic "
            "terms about the state that may buckle."
        )
    powers = _by_powers(problem, name)
    for sign in (1, -1):  # kinetic less potential energy has the same stationary points
        energy = _restated(problem, sign * problem.summed(powers[0]))
        if (minimum := tested_minimum(energy)).exists is not False:
            below = {n: -sign * problem.summed(powers[n]) for n in (1, 2) if powers[n]}
            return Split(energy, {n: energy.terms_of(each) for n, each in below.items()}, minimum)
    raise ModelError(
        f"without {name}, the functional is negative for some fields and positive for others. So "
        "it is unstable already, and its eigenvalues need not be real. Correct its signs, or lower "
        "its other loads."
    )


def _by_powers(problem: Problem, name: str) -> dict[int, list[Term]]:
    parameter = problem.field.symbols.get(name)
    found = defaultdict[int, list[Term]](list)
    holding = names_in(*(term.density for term in problem.energies)) & problem.field.symbols.keys()
    holding -= {*problem.variables, *(name_of(field.name) for field in problem.fields)}
    if name not in holding:
        hint = suggestion(name, sorted(holding)) if holding else "Add one."
        raise ModelError(
            f"{excerpt(name)} multiplies no term that is quadratic in the fields. {hint}"
        )
    places = [end for term in problem.terms for limit in term.limits for end in limit]
    if name in names_in(*places, *(each.given for each in problem.conditions)):
        raise ModelError(f"{name} stands in a limit or a condition. Scale it out of those.")
    for density, limits in problem.energies:
        rest = _quadratic_part(problem, density)
        if not rest.is_polynomial(parameter) or rest.diff(parameter, 3).expand() != 0:
            raise ModelError(
                f"{name} must enter linearly or squared, and not as in "
                f"{excerpt(problem.jets.restored(density))}. Give that factor a symbol of its own."
            )
        for power in range(3):
            part = rest.diff(parameter, power).subs(parameter, 0) / sympy.factorial(power)
            found[power] += [Term(part, limits)] if part != 0 else []
    if not (found[1] or found[2]):
        raise ModelError(f"{name} multiplies no term that is quadratic in the fields. Add one.")
    if not found[0]:
        raise ModelError(f"{name} multiplies the whole functional. Add the energy that resists it.")
    return found


def _quadratic_part(problem: Problem, density: sympy.Expr) -> sympy.Expr:
    if all(len(key) == 2 for key in problem.jets.products(density)):
        return density
    size = sympy.Dummy()
    scaled = density.xreplace({jet: size * jet for jet in problem.jets.of(density)})
    return scaled.diff(size, 2).subs(size, 0) / 2


def _restated(problem: Problem, energy: sympy.Expr) -> Problem:
    def homogeneous(left: sympy.Expr) -> sympy.Expr:
        return left - left.xreplace(dict.fromkeys(problem.jets.of(left), sympy.S.Zero))

    essential = {
        problem.summed([*c.integrals, Term(homogeneous(c.left - c.value), ())]): sympy.S.Zero
        for c in problem.conditions
        if not c.is_implied and c not in problem.constraints
    }
    constraints = [
        sympy.Eq(problem.jets.restored(homogeneous(c.left - c.value)), 0, evaluate=False)
        for c in problem.constraints
    ]
    restated = problem.restated(energy, problem.fields, essential, constraints=constraints)
    restated.conditions += implied_conditions(restated)
    restated.field.symbols = problem.field.symbols | restated.field.symbols
    return restated
