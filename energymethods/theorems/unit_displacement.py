"""The unit displacement method: the principle of virtual displacements.

On any compatible dummy displacement, the real internal forces do as much work as the loads.
"""

from dataclasses import dataclass
from functools import cache

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.mechanics.assembly.segments import Forces
from energymethods.mechanics.assembly.shapes import Shape, shape_under
from energymethods.mechanics.nonlinear.governing_equations import GoverningEquations, Numbers
from energymethods.mechanics.nonlinear.large_displacements import LargeDisplacementTruss
from energymethods.mechanics.nonlinear.responses import Signs
from energymethods.mechanics.nonlinear.states import NonlinearWorking, nonlinear_shapes
from energymethods.mechanics.questions.requested import RequestedForce
from energymethods.mechanics.questions.task import Task
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes, opened
from energymethods.mechanics.statics.virtual_work import LoadWork, load_work, virtual_works


@dataclass(frozen=True)
class DummyDisplacement:
    """A unit of one `unknown`, its `strains`, and the two works that are done on it."""

    unknown: Exact
    strains: Forces
    internal: Exact
    external: Exact


@dataclass(frozen=True)
class UnitDisplacementWorking:
    """`dummies` has one for each displacement, and then one for any release."""

    shapes: AdmissibleShapes
    real: Forces
    dummies: list[DummyDisplacement]
    values: Solved
    formula: Exact  # the quantity sought, in terms of the displacements


@dataclass(frozen=True)
class ReleasedMechanism:
    shape: Shape
    work: LoadWork
    sense: int
    answer: Exact


def unit_displacement(task: Task) -> UnitDisplacementWorking | ReleasedMechanism:
    is_determinate = not (task.assembly.equilibrium.free_columns or task.structure.foundations)
    if is_determinate and isinstance(task.sought, RequestedForce):
        return _by_mechanism(task, task.sought)
    shapes = AdmissibleShapes(task)
    real = shapes.real()

    def dummy(unknown: Exact) -> DummyDisplacement:
        strains = shapes.dummy(unknown)
        internal = total(unknown.field, virtual_works(real, strains, with_free_strains=False))
        return DummyDisplacement(unknown, strains, internal, derivative(shapes.work.value, unknown))

    dummies = [dummy(displacement) for displacement in shapes.displacements]
    values = shapes.solve([each.internal - each.external for each in dummies])
    if shapes.release is None:
        return UnitDisplacementWorking(shapes, real, dummies, values, shapes.quantity_sought())
    opening = dummy(shapes.release)
    formula = (opening.internal - opening.external) * shapes.sense
    return UnitDisplacementWorking(shapes, real, [*dummies, opening], values, formula)


def _by_mechanism(task: Task, sought: RequestedForce) -> ReleasedMechanism:
    """Releasing a force of a determinate structure leaves a mechanism, in which nothing strains."""
    assembly = task.assembly
    field = task.assembly.field
    shape = shape_under(assembly, lambda _: field.zero, opened(sought, field.one))
    work = load_work(shape, assembly.real_loads())
    return ReleasedMechanism(shape, work, sought.sense, work.value * sought.sense)


def nonlinear_unit_displacement(
    task: Task, numbers: Numbers | None
) -> NonlinearWorking[AdmissibleShapes]:
    """Virtual work asks nothing of the material: the real forces come from the laws."""
    shapes, responses = nonlinear_shapes(task)
    dummy = cache(shapes.dummy)

    def unbalanced(unknown: Exact, signs: Signs) -> sympy.Expr:
        return responses.virtual_work(dummy(unknown), signs) - shapes.generalised_force(unknown)

    state = GoverningEquations(task, responses, shapes.displacements, unbalanced).solve(numbers)
    if shapes.release is not None:
        formula = unbalanced(shapes.release, state.signs) * shapes.sense
    else:
        formula = task.unknowns.plain(shapes.quantity_sought())
    return NonlinearWorking(shapes, responses, state, formula)


def unit_displacement_for_large_displacements(
    truss: LargeDisplacementTruss,
) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """Return the internal and the external work on a small dummy displacement of each joint."""
    forces = [(bar.force(bar.extension), bar.extension) for bar in truss.bars]
    return [
        (sympy.Add(*(force * extension.diff(u) for force, extension in forces)), truss.work.diff(u))
        for u in truss.unknowns
    ]
