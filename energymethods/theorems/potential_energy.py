"""The principle of least potential energy.

Of all compatible shapes, the one in equilibrium makes the strain energy less the work of the loads
stationary. Opening a release changes that by the work of the force there.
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
class LeastPotentialEnergy:
    shapes: AdmissibleShapes
    energy: Energy
    potential: Exact
    slopes: list[Exact]  # of the potential energy, by each displacement
    values: Solved
    formula: Exact  # the quantity sought, in terms of the displacements


def potential_energy(task: Task) -> LeastPotentialEnergy:
    shapes = AdmissibleShapes(task)
    energy = energy_of(shapes.segments, strain_energy_density, task.unknowns)
    potential = energy.value - shapes.work.value
    slopes = [shapes.closed(derivative(potential, each)) for each in shapes.displacements]
    if shapes.release is None:
        formula = shapes.quantity_sought()
    else:
        formula = shapes.closed(derivative(potential, shapes.release)) * shapes.sense
    return LeastPotentialEnergy(shapes, energy, potential, slopes, shapes.solve(slopes), formula)


def nonlinear_potential_energy(
    task: Task, numbers: Numbers | None
) -> NonlinearWorking[AdmissibleShapes]:
    """The functional is convex wherever the laws rise, so its stationary point is its minimum."""
    shapes, responses = nonlinear_shapes(task)

    def slope(unknown: Exact, signs: Signs) -> sympy.Expr:
        work = derivative(shapes.work.value, unknown)
        return responses.energy_rate(unknown, signs) - task.unknowns.plain(work)

    state = GoverningEquations(task, responses, shapes.displacements, slope).solve(numbers)
    by_geometry = None if shapes.release else task.unknowns.plain(shapes.quantity_sought())
    formula = slope(shapes.release, state.signs) * shapes.sense if shapes.release else by_geometry
    return NonlinearWorking(shapes, responses, state, formula)


def potential_energy_for_large_displacements(
    truss: LargeDisplacementTruss,
) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """Return the two sides of the equation of each displacement, however large it is."""
    potential = truss.strain_energy - truss.work
    return [(potential.diff(each), sympy.S.Zero) for each in truss.unknowns]
