"""Castigliano's second theorem: a displacement is the derivative of the complementary energy with
respect to the force that acts on it, u = dU*/dP.

The derivative with respect to a redundant is the gap at its release, and so is zero. That is the
theorem of least work. Each derivative is taken under the integral. With nonlinear laws this is the
theorem of Crotti and Engesser.
"""

from dataclasses import dataclass
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.names import names_in
from energymethods.mechanics.assembly.segments import Forces
from energymethods.mechanics.nonlinear.governing_equations import GoverningEquations, Numbers
from energymethods.mechanics.nonlinear.states import NonlinearWorking, nonlinear_forces
from energymethods.mechanics.questions.requested import RequestedDisplacement, RequestedQuantity
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces, Redundants
from energymethods.mechanics.statics.virtual_work import virtual_works
from energymethods.model.variants.copies import occurrences


class ActingLoad(NamedTuple):
    """A load on the displacement sought. `sense` is -1 if it acts against that."""

    size: Exact
    sense: Exact


@dataclass(frozen=True)
class LeastWork:
    forces: AdmissibleForces
    redundants: Redundants
    loads: list[Exact]  # real or dummy, one for each displacement that the page asks for
    load: ActingLoad | None  # None where a force is sought
    formula: Exact  # the quantity sought: a force is in terms of the redundants
    solved: Forces = ()  # the real forces, with the redundants put in


def castigliano2(task: Task) -> LeastWork:
    candidates = ((each, _real_load_on(task, each)) for each in task.companions or [task.sought])
    acting = {sought: own for sought, own in candidates if own}
    forces = AdmissibleForces.with_dummy_load(task, acting)
    load = ActingLoad(forces.dummy, forces.field.one) if forces.dummy else acting.get(task.sought)
    variables = [*(each.size for each in acting.values()), *forces.dummies]

    def energy_rate(size: Exact, real: Forces) -> Exact:
        """The derivative of F^2/2K is the strain F/K, times the derivative of F."""
        return total(forces.field, virtual_works(forces.rate(size), real))

    general = forces.real()
    redundants = forces.solve([energy_rate(redundant, general) for redundant in forces.redundants])
    if load is None:
        return LeastWork(forces, redundants, variables, None, task.sought.in_state(forces.state))
    solved = forces.at(redundants.values)
    return LeastWork(
        forces, redundants, variables, load, energy_rate(load.size, solved) * load.sense, solved
    )


def crotti_engesser(task: Task, numbers: Numbers | None) -> NonlinearWorking[AdmissibleForces]:
    forces, responses = nonlinear_forces(task)
    ties = [tie.work for tie in forces.rigid_ties()]
    least_work = GoverningEquations(task, responses, forces.redundants, responses.energy_rate, ties)
    state = least_work.solve(numbers)
    if forces.dummy:
        formula = responses.energy_rate(forces.dummy, state.signs)
    else:
        formula = task.unknowns.plain(task.sought.in_state(forces.state))
    return NonlinearWorking(forces, responses, state, formula)


def _real_load_on(task: Task, sought: RequestedQuantity) -> ActingLoad | None:
    """Return a load whose symbol acts on the displacement sought, and stands nowhere else."""
    field = task.assembly.field
    if not isinstance(sought, RequestedDisplacement):
        return None
    in_the_question = names_in(*sought.question.symbols)
    for size in sought.loads_on_it(task.assembly.real_loads()):
        for index in size.generators():
            symbol = field.gen(index)
            name = field.generators[index].name
            is_bare = bool(name) and (size / symbol).rational() in (1, -1)
            if is_bare and occurrences(task.structure, name) == 1 and name not in in_the_question:
                return ActingLoad(symbol, derivative(size, symbol))
    return None
