"""Warns when the trial functions cannot converge to the solution, however many are taken."""

from collections.abc import Iterator

import sympy

from energymethods.algebra.core.substitution import composed, derivative
from energymethods.algebra.solvers.linear import Row, Span
from energymethods.errors import EnergyMethodsError, ModelError, listing, warn
from energymethods.variational.problem.by_parts import IntegrationByParts
from energymethods.variational.problem.jets import Jet, covers
from energymethods.variational.problem.problem import Condition, Problem
from energymethods.variational.problem.singular_ends import ends_of, singular_ends, stores_energy
from energymethods.variational.trial.assembly import CONSTANT
from energymethods.variational.trial.spaces import Space, boxes, cell_for, taken


def ill_posed(problem: Problem) -> Iterator[ModelError]:
    """Yield a complaint for each condition or point term on a value that the energy does not
    control.
    """
    for condition in problem.conditions:
        loose = _uncontrolled(problem, condition.left - condition.value)
        is_met = condition.is_implied or (loose and loose[0] in problem.also_natural)
        if loose and not (is_met or _is_harmless(problem, condition, loose[0])):
            yield ModelError(
                f"The condition on {loose[0].written()} cannot be essential, because the fields "
                "can change that value at no cost in energy.",
                advice="If it is a natural condition, put it in the functional as the work of "
                "a load at that place.",
            )
    for term in problem.terms if not problem.tests else ():
        held = {
            symbol for c in problem.conditions if c.is_implied for symbol in c.left.free_symbols
        }
        for jet in _uncontrolled(problem, term.density.xreplace(dict.fromkeys(held, 0)))[:1]:
            yield ModelError(
                f"The fields can change {jet.written()} at no cost in energy, so a point load "
                "there has an infinite displacement, and a spring there holds nothing.",
                advice="Spread the load or the spring over a small region.",
            )


def initial_value_problem(variable: sympy.Symbol, place: sympy.Expr) -> ModelError:
    return ModelError(
        f"All the conditions are at {variable} = {place}, so this is an initial-value "
        "problem. A weak form is for a boundary-value problem, which has half of its conditions "
        "at each end.",
        advice="Move a condition to the other end, or solve the equation with `sympy.dsolve`.",
    )


def refuse_initial_values(problem: Problem) -> None:
    """Refuse a weak form with more conditions at one end than it can take, and none at the other.

    Integration by parts has already put natural conditions at the other end, which were not meant.
    """
    fields = [field for field in problem.fields if field.args]
    if len(problem.variables) != 1 or not any(ill_posed(problem)):
        return
    given = [each for each in problem.conditions if not each.is_implied]
    places = {jet.at[0] for each in given for jet in problem.jets.of(each.left).values() if jet.at}
    if len(places) == 1 and len(given) > sum(problem.order(field, 0) for field in fields):
        raise initial_value_problem(fields[0].args[0], places.pop())


def _uncontrolled(problem: Problem, flat: sympy.Expr) -> list[Jet]:
    jets = problem.jets.of(sympy.S(flat)).values()
    at_places = (jet for jet in jets if len(jet.free) < len(jet.field.args))
    return [jet for jet in at_places if not stores_energy(problem, jet)]


def _is_harmless(problem: Problem, condition: Condition, jet: Jet) -> bool:
    """Tell whether the solution satisfies a condition anyway, so that imposing it
    changes nothing.
    """
    others = [c for c in problem.conditions if c is not condition]
    if not any(jet.orders):  # it may only fix a constant that the energy leaves open
        is_alone = not any(
            j.field == jet.field for c in others for j in problem.jets.of(c.left).values()
        )
        squared = (j for _, j in problem.uses(jet.field, problem.energies) if not any(j.orders))
        return len(jet.field.args) > 1 and is_alone and not any(squared)
    at_singular_end = any(end.jet(sum(jet.orders)) == jet for end in singular_ends(problem))
    if at_singular_end:  # symmetry about an axis
        return bool(condition.value == 0)
    try:
        return _is_natural(problem, condition, others)
    except EnergyMethodsError:
        return False


def _is_natural(problem: Problem, condition: Condition, others: list[Condition]) -> bool:
    if problem.tests:
        return False
    zeros = [
        jet
        for other in others
        if other.value == 0 and other.left.is_Symbol
        for jet in problem.jets.of(other.left).values()
        if stores_energy(problem, jet)
    ]
    held = [j for c in others if c.left.is_Symbol for j in problem.jets.of(c.left).values()]
    span = Span()
    for factor, jet, _ in IntegrationByParts(problem).rounds()[-1]:
        if len(jet.free) < len(jet.field.args) and not any(covers(h, jet) for h in held):
            span.extend(_as_row(problem, factor, zeros))
    return span.holds(_as_row(problem, condition.left - condition.value, zeros))


def _as_row(problem: Problem, linear: sympy.Expr, zeros: list[Jet]) -> Row:
    exact = problem.field
    jets = problem.jets.of(linear)
    value = exact(linear)
    row = {
        exact(symbol).index: derivative(value, exact(symbol))
        for symbol, jet in jets.items()
        if not any(covers(zero, jet) for zero in zeros)
    }
    return row | {CONSTANT: composed(value, {exact(symbol).index: exact.zero for symbol in jets})}


def warn_of_ends_held_by_the_basis(problem: Problem, field: sympy.Expr, space: Space) -> None:
    """Warn if all listed functions vanish where the conditions let the field move."""
    exact = problem.field
    conditions = Span()
    for condition in problem.conditions:
        if not condition.integrals:
            row = _as_row(problem, condition.left - condition.value, [])
            conditions.extend({index: entry for index, entry in row.items() if index != CONSTANT})
    places = [j for c in problem.conditions for j in problem.jets.of(c.left).values()]
    stuck = []
    for end in ends_of(problem, field):
        for order in range(problem.order(field, field.args.index(end.variable))):
            jet = end.jet(order)
            jet = next((own for own in places if _is_same(problem, own, jet)), jet)
            is_held = conditions.holds({exact(problem.jets.symbol(jet)).index: exact.one})
            if not is_held and stores_energy(problem, jet) and _all_vanish(problem, jet, space):
                stuck.append(jet.written())
    if stuck:
        afresh = ", and a list starts afresh on each member" if problem.is_joined else ""
        warn(
            f"Every trial function has {listing(stuck, 4)} = 0, although no support holds "
            f"the field there{afresh}. The trial functions therefore act as a hidden support.",
            advice="Add functions that are not zero there, such as 1 and x, or use "
            '`basis="polynomial"`.',
        )


def _is_same(problem: Problem, first: Jet, second: Jet) -> bool:
    if (first.field, first.orders, first.free) != (second.field, second.orders, second.free):
        return False
    pairs = zip(first.at, second.at, strict=True)
    return all(a is None or problem.field(a - b).is_zero() for a, b in pairs)


def _all_vanish(problem: Problem, jet: Jet, space: Space) -> bool:
    try:
        return all(
            taken(problem, jet, function.get(cell_for(problem, jet, space.grid, box))).is_zero()
            for box in boxes(problem, [(jet, space.grid)], ())
            for function in space.functions
        )
    except EnergyMethodsError:  # one is infinite there
        return False
