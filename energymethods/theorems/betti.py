"""Betti's theorem: one system's loads do as much work on another's displacements as the reverse.

The second system is a unit load on the displacement sought; or, as Müller-Breslau has it, a unit
movement at the release of the force sought. The real system is never solved.
"""

from dataclasses import dataclass

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import derivative
from energymethods.mechanics.assembly.assembly import NO_LOADS
from energymethods.mechanics.assembly.segments import Forces, segments
from energymethods.mechanics.assembly.shapes import Imposed, Shape, imposed_by, shape_under
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.questions.requested import RequestedDisplacement, RequestedForce
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces, Compatibility
from energymethods.mechanics.statics.admissible_shapes import opened
from energymethods.mechanics.statics.virtual_work import LoadWork, load_work


@dataclass(frozen=True)
class ReciprocalWorks:
    """`state`, its `strained` segments and its `shape` are those of the second system."""

    forces: AdmissibleForces
    compatibility: Compatibility
    state: State
    strained: Forces
    shape: Shape
    work: LoadWork  # of the real loads on that shape
    sense: int
    answer: Exact


def betti(task: Task) -> ReciprocalWorks:
    assembly = task.assembly
    sought = task.sought
    field = task.assembly.field
    if isinstance(sought, RequestedDisplacement):
        loads = sought.conjugate_load()
        sense = 1
        forces = AdmissibleForces(task, loads)
        imposed = imposed_by(assembly, loads)
        gaps = [field.zero for _ in forces.redundants]
    else:
        assert isinstance(sought, RequestedForce)
        loads = NO_LOADS
        sense = sought.sense
        forces = AdmissibleForces(task, loads)
        imposed = opened(sought, field.one)
        gaps = [_gap(forces, redundant, imposed) for redundant in forces.redundants]
    compatibility = forces.compatibility(gaps)
    values = compatibility.redundants.values
    state = forces.primary.state(loads, [values[each.index] for each in forces.redundants])
    shape = shape_under(assembly, state.force, imposed)
    strained = segments(state)
    work = load_work(shape, assembly.real_loads())
    on_free_strains = total(field, (each.total(each.force * each.free_strain) for each in strained))
    answer = (work.value + on_free_strains) * sense
    return ReciprocalWorks(forces, compatibility, state, strained, shape, work, sense, answer)


def _gap(forces: AdmissibleForces, redundant: Exact, imposed: Imposed) -> Exact:
    """Return the gap that a movement opens at a release: the work of a unit redundant on it."""
    deformations = imposed.deformations.items()
    works = (derivative(forces.state.force(c), redundant) * size for c, size in deformations)
    return total(forces.field, works)
