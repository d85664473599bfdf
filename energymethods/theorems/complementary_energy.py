"""The principle of least complementary energy, which is the force method.

Of all forces in equilibrium, the compatible ones make the total complementary energy least. That
least value grows with a load at the rate of its displacement.
"""

from dataclasses import dataclass

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative
from energymethods.mechanics.nonlinear.governing_equations import GoverningEquations, Numbers
from energymethods.mechanics.nonlinear.states import NonlinearWorking, nonlinear_forces
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces, Redundants
from energymethods.mechanics.statics.virtual_work import Energy, complementary_density, energy_of


@dataclass(frozen=True)
class LeastComplementaryEnergy:
    forces: AdmissibleForces
    functional: Energy | None  # None where statics alone gives the force sought
    redundants: Redundants
    formula: Exact  # the quantity sought, in terms of the redundants


def complementary_energy(task: Task) -> LeastComplementaryEnergy:
    forces = AdmissibleForces.with_dummy_load(task)
    if not (forces.dummy or forces.redundants):
        by_statics = task.sought.in_state(forces.state)
        return LeastComplementaryEnergy(forces, None, forces.solve([]), by_statics)
    functional = energy_of(forces.segments, complementary_density, task.unknowns)

    def slope(unknown: Exact) -> Exact:
        return forces.without_dummy(derivative(functional.value, unknown))

    redundants = forces.solve([slope(redundant) for redundant in forces.redundants])
    formula = slope(forces.dummy) if forces.dummy else task.sought.in_state(forces.state)
    return LeastComplementaryEnergy(forces, functional, redundants, formula)


def nonlinear_complementary_energy(
    task: Task, numbers: Numbers | None
) -> NonlinearWorking[AdmissibleForces]:
    """The functional is convex wherever the laws rise, so its stationary point is its minimum."""
    forces, responses = nonlinear_forces(task)
    slope = responses.energy_rate
    ties = [tie.work for tie in forces.rigid_ties()]
    state = GoverningEquations(task, responses, forces.redundants, slope, ties).solve(numbers)
    by_statics = None if forces.dummy else task.unknowns.plain(task.sought.in_state(forces.state))
    formula = slope(forces.dummy, state.signs) if forces.dummy else by_statics
    return NonlinearWorking(forces, responses, state, formula)
