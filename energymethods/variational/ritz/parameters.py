"""Splits a quadratic functional by the powers of the parameter whose eigenvalues are wanted."""

from collections import defaultdict
from typing import NamedTuple

import sympy

from energymethods.algebra.names import name_of, names_in
from energymethods.errors import ModelError, excerpt, suggestion
from energymethods.variational.problem.problem import Problem, Term
from energymethods.variational.problem.singular_ends import implied_conditions
from energymethods.variational.trial.minimum import Minimum, tested_minimum


class Split(NamedTuple):
    """The functional is `energy`, minus each power of the parameter times its `parameter_terms`."""

    energy: Problem
    parameter_terms: dict[int, list[Term]]
    minimum: Minimum  # of the energy


def split_by(problem: Problem, name: str) -> Split:
    """Keep what is quadratic in the fields: loads and prescribed values move no eigenvalue."""
    if not all(map(problem.is_quadratic, problem.energies)):
        raise ModelError(
            "This functional is not quadratic in its fields, so it has no eigenvalues.",
            advice="Keep only its quadratic terms about the state that may buckle.",
        )
    powers = _by_powers(problem, name)
    for sign in (1, -1):  # kinetic less potential energy has the same stationary points
        energy = _restated(problem, sign * problem.summed(powers[0]))
        if (minimum := tested_minimum(energy)).exists is not False:
            below = {n: -sign * problem.summed(powers[n]) for n in (1, 2) if powers[n]}
            return Split(energy, {n: energy.terms_of(each) for n, each in below.items()}, minimum)
    raise ModelError(
        f"With {name} = 0 the functional is negative for some fields and positive for "
        "others. The system is therefore already unstable, and its eigenvalues need not be real.",
        advice="Check the signs of the terms, or reduce the other loads.",
    )


def _by_powers(problem: Problem, name: str) -> dict[int, list[Term]]:
    parameter = problem.field.symbols.get(name)
    found = defaultdict[int, list[Term]](list)
    holding = names_in(*(term.density for term in problem.energies)) & problem.field.symbols.keys()
    holding -= {*problem.variables, *(name_of(field.name) for field in problem.fields)}
    if name not in holding:
        hint = suggestion(name, sorted(holding)) if holding else "Add a term in which it does."
        raise ModelError(
            f"{excerpt(name)} does not multiply any term that is quadratic in the fields.",
            advice=hint,
        )
    places = [end for term in problem.terms for limit in term.limits for end in limit]
    if name in names_in(*places, *(each.given for each in problem.conditions)):
        raise ModelError(
            f"{name} appears in a limit of integration or in a condition, so it cannot be "
            "the eigenvalue.",
            advice=f"Rescale the variable, so that {name} appears only in the integrand.",
        )
    for density, limits in problem.energies:
        rest = _quadratic_part(problem, density)
        if not rest.is_polynomial(parameter) or rest.diff(parameter, 3).expand() != 0:
            raise ModelError(
                f"The eigenvalue {name} must appear to the first or second power, but the "
                f"functional holds {excerpt(problem.jets.restored(density))}.",
                advice="Give that whole factor a symbol of its own.",
            )
        for power in range(3):
            part = rest.diff(parameter, power).subs(parameter, 0) / sympy.factorial(power)
            found[power] += [Term(part, limits)] if part != 0 else []
    if not (found[1] or found[2]):
        raise ModelError(
            f"{name} does not multiply any term that is quadratic in the fields.",
            advice="Add such a term, for example the work of an axial load on the slope.",
        )
    if not found[0]:
        raise ModelError(
            f"{name} multiplies the whole functional.",
            advice="Add the strain energy that resists it.",
        )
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
