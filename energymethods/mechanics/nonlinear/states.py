"""Admissible forces and shapes of a structure with nonlinear laws, with the laws put back."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import sympy

from energymethods.errors import ModelError
from energymethods.mechanics.nonlinear.governing_equations import NonlinearState
from energymethods.mechanics.nonlinear.responses import NonlinearParts
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.model.parts.laws import Law

_Admissible = TypeVar("_Admissible", AdmissibleForces, AdmissibleShapes)


class DoesNotApply(ModelError):
    """One family of methods cannot take a model that the other may."""


@dataclass(frozen=True)
class NonlinearWorking(Generic[_Admissible]):
    """What a theorem found. `formula` is the quantity sought, in terms of the unknowns."""

    admissible: _Admissible
    responses: NonlinearParts
    state: NonlinearState
    formula: sympy.Expr


def nonlinear_forces(task: Task) -> tuple[AdmissibleForces, NonlinearParts]:
    forces = AdmissibleForces.with_dummy_load(task)
    responses = NonlinearParts(task, forces.segments, forces.dummy, by_forces=True)
    forces.segments = responses.parts
    return forces, responses


def nonlinear_shapes(task: Task) -> tuple[AdmissibleShapes, NonlinearParts]:
    loaded = task.assembly.real_loads().on_members
    for name, member in task.structure.members.items():
        has_even_strain = member.is_straight and name not in loaded
        if isinstance(member.EIz, Law) or (isinstance(member.EA, Law) and not has_even_strain):
            raise DoesNotApply(
                f"The strain of the nonlinear member {name} varies along it in an unknown "
                "way, so its displacements cannot be written down.",
                advice='Use `method="castigliano2"`.',
            )
    shapes = AdmissibleShapes(task, is_linear=False)
    responses = NonlinearParts(task, shapes.segments, shapes.release, by_forces=False)
    shapes.segments = responses.parts
    return shapes, responses
