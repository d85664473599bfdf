"""Castigliano's first theorem: a force is the derivative of the strain energy with respect to the
displacement that it works on, P = dU/du.
"""

from dataclasses import dataclass

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.mechanics.nonlinear.governing_equations import GoverningEquations, Numbers
from energymethods.mechanics.nonlinear.large_displacements import LargeDisplacementTruss
from energymethods.mechanics.nonlinear.responses import Signs
from energymethods.mechanics.nonlinear.states import NonlinearWorking, nonlinear_shapes
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.mechanics.statics.virtual_work import Energy, energy_of, strain_energy_density


@dataclass(frozen=True)
class FirstTheorem:
    """For each displacement, `equations` holds the derivative of the energy, and the load."""

    shapes: AdmissibleShapes
    energy: Energy
    equations: list[tuple[Exact, Exact]]
    values: Solved
    formula: Exact  # the quantity sought, in terms of the displacements


def castigliano1(task: Task) -> FirstTheorem:
    shapes = AdmissibleShapes(task)
    energy = energy_of(shapes.segments, strain_energy_density, task.unknowns)

    def theorem(unknown: Exact) -> tuple[Exact, Exact]:
        resisting = shapes.closed(derivative(energy.value, unknown))
        return resisting, derivative(shapes.work.value, unknown)

    equations = [theorem(displacement) for displacement in shapes.displacements]
    values = shapes.solve([resisting - acting for resisting, acting in equations])
    if shapes.release is None:
        return FirstTheorem(shapes, energy, equations, values, shapes.quantity_sought())
    resisting, acting = theorem(shapes.release)
    return FirstTheorem(shapes, energy, equations, values, (resisting - acting) * shapes.sense)


def nonlinear_castigliano1(
    task: Task, numbers: Numbers | None
) -> NonlinearWorking[AdmissibleShapes]:
    shapes, responses = nonlinear_shapes(task)

    def unbalanced(unknown: Exact, signs: Signs) -> sympy.Expr:
        return responses.energy_rate(unknown, signs) - shapes.generalised_force(unknown)

    state = GoverningEquations(task, responses, shapes.displacements, unbalanced).solve(numbers)
    if shapes.release is None:
        formula = task.unknowns.plain(shapes.quantity_sought())
    else:
        formula = unbalanced(shapes.release, state.signs) * shapes.sense
    return NonlinearWorking(shapes, responses, state, formula)


def castigliano1_for_large_displacements(
    truss: LargeDisplacementTruss,
) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """Return the two sides of the equation of each displacement, however large it is."""
    return [(truss.strain_energy.diff(each), truss.work.diff(each)) for each in truss.unknowns]
