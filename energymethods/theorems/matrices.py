"""Flexibility and stiffness, as the second derivatives of the two energies, step by step."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative
from energymethods.mechanics.assembly.assembly import LoadCase
from energymethods.mechanics.assembly.segments import Forces
from energymethods.mechanics.assembly.stiffness_matrices import Matrix
from energymethods.mechanics.questions.requested import RequestedDisplacement
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.admissible_forces import AdmissibleForces, Compatibility
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.mechanics.statics.virtual_work import (
    Energy,
    complementary_density,
    energy_of,
    strain_energy_density,
)


@dataclass(frozen=True)
class FlexibilityWorking:
    loads: list[Exact]
    forces: AdmissibleForces
    compatibility: Compatibility
    solved: Forces
    energy: Exact
    flexibility: Matrix
    stiffness: Matrix | None = None  # its inverse, where that is sought


@dataclass(frozen=True)
class StiffnessOfShapes:
    displacements: list[Exact]
    shapes: AdmissibleShapes
    energy: Energy
    stiffness: Matrix


def second_derivatives(energy: Exact, sizes: Sequence[Exact]) -> Matrix:
    slopes = (derivative(energy, size) for size in sizes)
    return [[derivative(slope, size) for size in sizes] for slope in slopes]


def flexibility_of_forces(
    task: Task, sought: Sequence[RequestedDisplacement]
) -> FlexibilityWorking:
    write = task.unknowns
    numbers = range(1, len(sought) + 1)
    write.symbols |= {f"load {n}·": write.name(f"Q_{n}", f"P_{n}") for n in numbers}
    loads = [write.field.symbol(f"load {n}·") for n in numbers]
    write.field.loads |= {f"load {n}·" for n in numbers}
    cases = (each.conjugate_load(size) for each, size in zip(sought, loads, strict=True))
    forces = AdmissibleForces(task, reduce(LoadCase.joined, cases))
    compatibility = forces.compatibility()
    solved = forces.at(compatibility.redundants.values)
    energy = sum((each.total(complementary_density(each)) for each in solved), write.field.zero)
    return FlexibilityWorking(
        loads, forces, compatibility, solved, energy, second_derivatives(energy, loads)
    )


def stiffness_of_shapes(task: Task, displacements: list[Exact]) -> StiffnessOfShapes:
    """The structure of the task is held at each of the `displacements`."""
    shapes = AdmissibleShapes(task._replace(displacements=()))
    energy = energy_of(shapes.segments, strain_energy_density, task.unknowns)
    return StiffnessOfShapes(
        displacements, shapes, energy, second_derivatives(energy.value, displacements)
    )
