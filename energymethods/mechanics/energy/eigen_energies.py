"""The energies that are set against the strain energy: the kinetic energy in vibration, and the
work of the axial forces in buckling. Both are written in the functions of the potential energy.
"""

from functools import partial

import sympy

from energymethods.algebra.calculus.stretches import by_stretches
from energymethods.algebra.core.exact import total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.vectors import Vector
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.state import Equations
from energymethods.mechanics.energy.potential import PotentialFunctional
from energymethods.mechanics.members.force_distributions import AXIAL
from energymethods.mechanics.symbols import positive, positive_along
from energymethods.model.parts.records import Mass
from energymethods.model.structure.description import active_components
from energymethods.model.validation.eigenproblems import inertia_on_hinge, twisting_inertia


def kinetic_energy(potential: PotentialFunctional) -> sympy.Expr:
    """Return the greatest kinetic energy, per unit of squared circular frequency."""
    structure = potential.assembly.structure
    field = potential.field
    terms = []
    for name, member in structure.members.items():
        if member.mass is None:
            continue
        axis = potential.assembly.elements[name].axis
        shift = potential.motion(name).along
        x = axis.coordinate
        for low, high, mass in by_stretches(partial(field, member.mass), x, field.zero, axis.end):
            positive_along(member.mass, mass, x, low, high, f"the mass of {name}")
            for unit in axis.frame:
                density = mass * potential.real(reduced(shift.dot(unit))) ** 2 * axis.speed / 2
                terms.append(potential.unknown.integral(density, axis, low, high))
        if (inertia := twisting_inertia(structure, member)) is not None:
            twist = potential.real(reduced(potential.motion(name).about.dot(axis.frame.x)))
            for low, high, size in by_stretches(partial(field, inertia), x, field.zero, axis.end):
                density = size * twist**2 * axis.speed / 2
                terms.append(potential.unknown.integral(density, axis, low, high))
    return sympy.Add(*terms, *(_of_point_mass(potential, each) for each in structure.masses))


def _of_point_mass(potential: PotentialFunctional, point: Mass) -> sympy.Expr:
    assembly = potential.assembly
    field = potential.field
    terms = []
    motion = potential.moved(assembly.freedoms.nodes[point.node])
    inertias = (point.mass,) * 3 + point.rotary_inertias()
    for index in (i for i in active_components(assembly.structure) if inertias[i] != 0):
        if index > 2 and not assembly.freedoms.can_turn(point.node, Vector.unit(field, index - 3)):
            raise inertia_on_hinge(point.node)
        size = positive(field(inertias[index]), f"the mass at {point.node}")
        terms.append(size * potential.real(motion.component(index)) ** 2 / 2)
    return potential.write.plain(total(field, terms))


def work_on_bowing(potential: PotentialFunctional, loaded: Assembly) -> sympy.Expr:
    """Return the work of the axial forces as the members deflect: the integral of -N v'^2/2."""
    state = Equations(loaded).state(loaded.real_loads())
    terms = []
    for member in loaded.elements:
        axis = potential.assembly.elements[member].axis
        slope = potential.unknown.slope(potential.motion(member).along.dot(axis.frame.y), axis)
        for *ends, forces in state.forces_along(member).pieces:
            found = forces.get(AXIAL, loaded.field.zero), *ends
            force, low, high = (potential.field(loaded.field.express(each)) for each in found)
            density = -force * potential.real(slope) ** 2 / 2
            terms.append(potential.unknown.integral(density, axis, low, high))
    return sympy.Add(*terms)
