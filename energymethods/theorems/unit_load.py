"""The unit load method: the principle of virtual forces.

A displacement is the work that the forces of a unit load on it do on the real strains. Any forces
that balance the unit load will do, so it is put on the primary structure.
"""

from dataclasses import dataclass

from energymethods.algebra.core.exact import Exact, total
from energymethods.mechanics.assembly.segments import Forces
from energymethods.mechanics.nonlinear.governing_equations import GoverningEquations, Numbers
from energymethods.mechanics.nonlinear.states import NonlinearWorking, nonlinear_forces
from energymethods.mechanics.questions.requested import RequestedDisplacement
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces, Compatibility
from energymethods.mechanics.statics.virtual_work import virtual_works


@dataclass(frozen=True)
class UnitLoadWorking:
    """`works` are those of the `virtual` forces on the `real` strains. A force needs neither."""

    forces: AdmissibleForces
    compatibility: Compatibility
    formula: Exact  # the quantity sought: a force is in terms of the redundants
    real: Forces = ()
    virtual: Forces = ()
    works: tuple[Exact, ...] = ()


def unit_load(task: Task) -> UnitLoadWorking:
    forces = AdmissibleForces.with_dummy_load(task)
    sought = task.sought
    compatibility = forces.compatibility()
    if not isinstance(sought, RequestedDisplacement):
        return UnitLoadWorking(forces, compatibility, sought.in_state(forces.state))
    real = forces.at(compatibility.redundants.values)
    virtual = forces.under(sought.conjugate_load())
    works = tuple(virtual_works(virtual, real))
    return UnitLoadWorking(forces, compatibility, total(forces.field, works), real, virtual, works)


def nonlinear_unit_load(task: Task, numbers: Numbers | None) -> NonlinearWorking[AdmissibleForces]:
    """Virtual work asks nothing of the material: the real strains come from the laws."""
    forces, responses = nonlinear_forces(task)
    governing = GoverningEquations(
        task,
        responses,
        forces.redundants,
        lambda redundant, signs: responses.virtual_work(forces.rate(redundant), signs),
        [tie.work for tie in forces.rigid_ties()],
    )
    state = governing.solve(numbers)
    sought = task.sought
    if isinstance(sought, RequestedDisplacement):
        formula = responses.virtual_work(forces.under(sought.conjugate_load()), state.signs)
    else:
        formula = task.unknowns.plain(sought.in_state(forces.state))
    return NonlinearWorking(forces, responses, state, formula)
