"""The grounds on which a linear analysis of a structure may be refused."""

from functools import cache, partial

import numpy as np
import sympy

import energymethods as em
from energymethods.model.variants.copies import with_values
from oracles.refusals import Ground, confirmed_by, judge_refusal
from oracles.tally import LIMIT, RIGHT

MOTIONS = ("ux", "uy", "uz", "rx", "ry", "rz")


def judge_exact_refusal(structure, values, refusal):
    """Judge a refusal by the exact side. `values` gives finite elements each symbol's number."""
    return judge_refusal("solve", refusal, _grounds(structure, values))


def judge_either_refusal(call, structure, values, refusal):
    """Judge a refusal that may have come from the exact side or from finite elements."""
    grounds = _grounds(structure, values, partial(_solve_exactly, structure, values))
    return judge_refusal(call, refusal, grounds)


def _grounds(structure, values, *other_sides):
    yield from confirmed_by(partial(em.fem.solve, structure, values), *other_sides)
    yield from grounds_in_the_data(structure)
    # Each side reports only the first fault that it meets, and finite elements look for a couple
    # on a hinge first. Without the couples on its joints, a structure shows them its other faults.
    without_couples = structure.copy()
    zero = sympy.S.Zero
    without_couples.loads = [
        load._replace(Mx=zero, My=zero, Mz=zero) if load.on in structure.nodes else load
        for load in structure.loads
    ]
    if without_couples.loads != structure.loads:
        yield from confirmed_by(partial(em.fem.solve, without_couples, values), *other_sides)


def _solve_exactly(structure, values):
    """The exact side finds some faults only when it is asked a question, so ask for one."""
    numbers = {name: sympy.Rational(value) for name, value in (values or {}).items()}
    solution = em.solve(with_values(structure, numbers))
    node = next(iter(structure.nodes))
    is_shaft = any(member.kind == "shaft" for member in structure.members.values())
    solution[f"{'rx' if is_shaft else 'ux'}({node})"]


def judge_skipped_questions(structure, check):
    """Judge the questions that a cross-check skipped because a side refused them.

    Return one outcome of each kind, so that a structure with many nodes counts no more than others.
    """

    @cache
    def numeric():
        return em.fem.solve(structure, check.values)

    outcomes = {}
    for question, reason in check.reasons.items():
        grounds = list(_grounds_at_hinges(structure))
        grounds += confirmed_by(lambda question=question: numeric()[question])
        grounds.append(
            Ground(
                LIMIT,
                "a free structure has no absolute displacements",
                em.ModelError,
                "changes if the free structure moves as a rigid body",
                partial(_is_absolute_displacement, structure, question),
            )
        )
        # The cross-check keeps only the message of the refusal.
        outcome = judge_refusal("one question", em.ModelError(f"{question}: {reason}"), grounds)
        outcomes.setdefault(outcome.kind, outcome)
    return list(outcomes.values())


def _is_absolute_displacement(structure, question):
    return structure.free and question.startswith(MOTIONS) and question.count("(") == 1


def grounds_in_the_data(structure):
    """Yield the grounds that the description of a structure settles without any solver."""
    yield from _grounds_at_hinges(structure)
    yield Ground(
        RIGHT,
        "conflicting supports",
        em.ModelError,
        "hold one direction at two different values",
        partial(constraints_conflict, structure, []),
    )
    yield Ground(
        RIGHT,
        "conflicting constraints",
        em.ModelError,
        "holds only what the supports and the other constraints hold",
        partial(constraints_conflict, structure, structure.constraints),
    )
    yield Ground(  # docs/modelling.md, on add_constraint
        LIMIT,
        "a constraint that only repeats others",
        em.ModelError,
        "holds only what the supports and the other constraints hold",
        partial(_repeats_a_constraint, structure),
    )
    yield Ground(  # docs/errors.md, "What is not modelled"
        LIMIT,
        "an exact solution on a foundation needs a prismatic member with no GAs",
        em.NoClosedFormError,
        "on a foundation",
        partial(_has_foundation_without_closed_form, structure),
    )


def _grounds_at_hinges(structure):
    """A joint that turns freely has no rotation to ask for, to load or to constrain."""
    loaded = {load.on for load in structure.loads if any((load.Mx, load.My, load.Mz))}
    terms = [term for constraint in structure.constraints for term in constraint.terms]
    constrained = {term.node for term in terms if term.motion.startswith("r")}
    for node in structure.nodes:
        causes = {"the rotation of a hinge": f"The joint {node} has no rotation of its own"}
        if node in loaded:
            causes["a couple on a hinge"] = f"The joint {node} cannot carry a couple"
        if node in constrained:
            causes["a constraint on the rotation of a hinge"] = (
                f"turns the joint {node}, where every member"
            )
        for name, words in causes.items():
            yield Ground(RIGHT, name, em.ModelError, words, partial(_turns_freely, structure, node))


def _turns_freely(structure, node):
    """Tell whether every member is pinned at a node, and nothing else holds its rotation."""
    members = [each for each in structure.members.values() if node in (each.start, each.end)]
    has_hinge = any(hinge.node == node for hinge in structure.hinges)
    is_pinned = has_hinge or all(each.kind == "bar" or node in each.hinged for each in members)
    supports = [each for each in structure.supports if each.node == node]
    is_held = any(held.turns for each in supports for held in each.restraints(structure.is_spatial))
    springs = [each for each in structure.springs if node in (each.node, each.to)]
    is_sprung = any(each.krx or each.kry or each.krz for each in springs)
    return is_pinned and not is_held and not is_sprung


def constraints_conflict(structure, constraints):
    """Tell whether no displacements of the nodes meet all the supports and these constraints.

    The equations C u = d have no solution if the rank of [C d] is greater than that of C.
    """
    augmented = _held_rows(structure, constraints)
    return _rank(augmented) > _rank(augmented[:, :-1])


def _repeats_a_constraint(structure):
    supports, both = (_held_rows(structure, each)[:, :-1] for each in ([], structure.constraints))
    return _rank(both) < _rank(supports) + len(structure.constraints)


def _rank(matrix):
    return np.linalg.matrix_rank(matrix) if matrix.size else 0


def _held_rows(structure, constraints):
    """Return the matrix [C d] of the supports and these constraints."""
    first_column = {node: 6 * index for index, node in enumerate(structure.nodes)}
    rows = []

    def add_row(terms, value):
        row = np.zeros(6 * len(first_column) + 1)
        for node, motion, factor in terms:
            row[first_column[node] + motion] += float(factor)
        row[-1] = float(value)
        rows.append(row)

    for support in structure.supports:
        for held in support.restraints(structure.is_spatial):
            if not held.only_pushes:
                parts = enumerate(held.direction, start=3 if held.turns else 0)
                add_row([(support.node, motion, part) for motion, part in parts], held.value)
    for constraint in constraints:
        terms = [(term.node, MOTIONS.index(term.motion), term.factor) for term in constraint.terms]
        add_row(terms, constraint.value)
    return np.array(rows).reshape(-1, 6 * len(first_column) + 1)


def _has_foundation_without_closed_form(structure):
    members = [structure.members[foundation.on] for foundation in structure.foundations]
    return any(member.GAs is not None or _is_tapered(member) for member in members)


def _is_tapered(member):
    return any(sympy.S(rigidity).has(em.x) for rigidity in member.rigidities().values())
