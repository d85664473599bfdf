"""The potential energy of a structure, as a functional of displacement functions along its members.

Each member gets its own functions, and each joint its own unknown displacements. Linear ties join
the ends of the members to the joints, and the joints to the supports. The ties are solved for the
joints, and what is left of them are the essential conditions on the functions.

A strain that is neglected has no function of its own. A beam without EA moves along its axis as one
body. An arc without EA has one function, whose slope is its motion across the axis.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import composed, derivative
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.errors import ModelError
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly
from energymethods.mechanics.assembly.freedoms import Freedom
from energymethods.mechanics.assembly.rigid_members import rigid_self_stresses
from energymethods.mechanics.assembly.shapes import work_of
from energymethods.mechanics.energy.unknown_functions import UnknownFunctions
from energymethods.mechanics.members.axes import StraightAxis
from energymethods.mechanics.members.catalogue import foundation_moduli
from energymethods.mechanics.members.elements import Element
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Y,
    BENDING_Z,
    FOUNDATION_X,
    SHEAR_Y,
    SHEAR_Z,
    TWIST,
    ConjugatePair,
)
from energymethods.mechanics.members.loads import PointLoad
from energymethods.mechanics.questions.on_members import AtSection
from energymethods.mechanics.questions.requested import RequestedQuantity
from energymethods.model.questions.question import DISPLACEMENT, REACTION, Question
from energymethods.model.structure.description import active_components
from energymethods.model.validation.refusals import stretched_rigid

_JOINT = 0
_RIGID_PART = 1
_GROUND = 10**7  # ranks: the ties are solved for joints first


class _Term(NamedTuple):
    """A point term, or a density along a member: by default, the whole of it."""

    value: Exact
    member: str = ""
    low: Exact | None = None
    high: Exact | None = None


class PotentialFunctional:
    """The potential energy as a functional: its `expression`, `fields` and
    `essential` conditions.
    """

    def __init__(self, assembly: Assembly, write: Unknowns) -> None:
        self.assembly = assembly
        self.field = assembly.field
        self.write = write
        is_held = not (assembly.structure.foundations or assembly.floating_motions)
        if is_held and assembly.equilibrium.free_columns:
            rigid_self_stresses(assembly)  # for its refusals
        self.unknown = UnknownFunctions(write)
        self._numbers = list[Exact]()
        self._motions = {name: self._motion_along(name) for name in assembly.elements}
        self._joints = {
            row: self._number(
                f"{owner.component or f'r{row}'}_{owner.node},{owner.member}".rstrip(","), _JOINT
            )
            for row, owner in enumerate(assembly.freedoms.owners)
        }
        # A reaction is the rate at which the energy changes as its support moves.
        self._ground = {
            c: self.unknown.number(f"ground {c}", _GROUND)
            for c, link in assembly.links.items()
            if link.stiffness is None
        }
        resolved = self.unknown.resolved(list(self._ties()), self._numbers)
        if resolved is None:
            raise stretched_rigid(list(assembly.elements))
        self._resolved = resolved
        self._at_rest = {each.index: self.field.zero for each in self._ground.values()}
        self.fields = [
            *self.unknown.owners,
            *(write(self.field.gen(i)) for i in resolved.free if i not in self._at_rest),
        ]
        self.essential = self.unknown.essential(
            [(end, self.real(value)) for end, value in resolved.conditions]
        )
        self._terms = list(self._energies())
        self.expression = sympy.Add(*map(self._written, self._terms))

    def _number(self, name: str, rank: int) -> Exact:
        self._numbers.append(self.unknown.number(name, rank))
        return self._numbers[-1]

    def real(self, value: Exact) -> Exact:
        """Write a value in the fields that are left, with the supports where they are."""
        kept = {i: v for i, v in self._resolved.eliminated.items() if i not in self._at_rest}
        return reduced(composed(composed(value, kept), self._at_rest))

    def _motion_along(self, name: str) -> ConjugatePair:
        element = self.assembly.elements[name]
        axis = element.axis
        zero = self.field.zero
        active = active_components(self.assembly.structure)
        along, across, normal = axis.frame
        is_straight = isinstance(axis, StraightAxis)
        rigidities = element.rigidities
        if not is_straight and any(i not in rigidities for i in active if i >= TWIST):
            raise ModelError(
                f"The displacement functions of the curved member {name} need its EI, and "
                "in space also its GJ.",
                advice=f"Give {name} those rigidities.",
            )

        def unknown(letter: str, strain: int, order: int = 1) -> Exact:
            return (
                self._function_or_rigid_motion(name, letter, strain, order)
                if strain in active
                else zero
            )

        def deflection(letter: str, bending: int) -> Exact:
            if bending in active and SHEAR_Y in rigidities:
                return self.unknown.function(letter, name, axis)
            return unknown(letter, bending, 2)

        if is_straight:
            shift = across * deflection("v", BENDING_Z) + along * unknown("u", AXIAL)
        else:
            shift = self._shift_on_curve(
                element, partial(self.unknown.function, member=name, axis=axis)
            )
        shift = (shift + normal * deflection("w", BENDING_Y)).map(reduced)
        turn = along.cross(shift.map(lambda part: self.unknown.slope(part, axis)))
        if SHEAR_Y in rigidities:
            turn = normal * unknown("varphi", BENDING_Z) + across * unknown("varphi_y", BENDING_Y)
        if self.assembly.structure.members[name].kind != "bar":
            turn += along * unknown("psi", TWIST)
        return ConjugatePair(shift, turn.map(reduced))

    def _function_or_rigid_motion(self, member: str, letter: str, strain: int, order: int) -> Exact:
        """Return a function whose derivative is a strain; or numbers, if that is rigid."""
        element = self.assembly.elements[member]
        x = element.axis.coordinate
        zero = self.field.zero
        if strain in element.rigidities:
            return self.unknown.function(letter, member, element.axis)
        value = element.free_strains.get(strain, zero)
        for _ in range(order):
            value = element.integral(value, zero, x)
        value += self._number(f"{letter}_{member}", _RIGID_PART)
        return (
            value + x * self._number(f"psi_{letter},{member}", _RIGID_PART) if order > 1 else value
        )

    def _shift_on_curve(self, element: Element, function: Callable[[str], Exact]) -> Vector:
        """Let `u` and `v` be the products of the displacement with the tangent and with its rate.

        Unlike unit vectors, these hold no roots, so polynomial displacements are polynomial fields.
        """
        axis = element.axis
        normal = element.axis.frame.z
        scale = axis.speed if axis.speed.depends_on(axis.coordinate) else self.field.one
        tangent = (axis.frame.x * scale).map(reduced)
        rate = tangent.map(lambda part: derivative(part, axis.coordinate))
        turning = reduced(tangent.cross(rate).dot(normal))
        along = function("u")
        if AXIAL in element.rigidities:
            across = function("v") * turning
        else:
            across = (
                self.unknown.slope(along, axis) - element.free_strains.get(AXIAL, 0) * scale
            ) * axis.speed
        return (rate.cross(normal) * along + normal.cross(tangent) * across) / turning

    def motion(self, member: str, at: Exact | None = None) -> ConjugatePair:
        axis = self.assembly.elements[member].axis
        motion = self._motions[member]
        return (
            motion
            if at is None
            else ConjugatePair(
                *(v.map(lambda part: self.unknown.at(part, axis, at)) for v in motion)
            )
        )

    def moved(self, freedoms: list[Freedom]) -> ConjugatePair:
        sums = [Vector.zero(self.field)] * 2
        for row, turns, vector in freedoms:
            sums[turns] += vector * self._joints[row]
        return ConjugatePair(*sums)

    def _ties(self) -> Iterator[Exact]:
        """Yield what must vanish for the members to stay joined, and the supports to hold."""
        assembly = self.assembly
        for name, element in assembly.elements.items():
            for at, freedoms in zip(
                (self.field.zero, element.axis.end), assembly.freedoms.ends[name], strict=True
            ):
                miss = self.motion(name, at).plus(self.moved(freedoms), -1)
                for vector in miss[: 1 if assembly.structure.members[name].kind == "bar" else 2]:
                    yield from (reduced(vector.dot(unit)) for unit in element.axis.frame_at(at))
        for column, ground in self._ground.items():
            yield self._stretch(column) - assembly.links[column].gap + ground

    def _stretch(self, column: int) -> Exact:
        return work_of(self.assembly.columns[column], self._joints, self.field.zero)

    def strains(self, member: str) -> Row:
        """Return the elastic strain that each rigidity of a member resists."""
        element = self.assembly.elements[member]
        shift, turn = self._motions[member]
        axis = element.axis
        slip, bend = (
            vector.map(lambda part: self.unknown.slope(part, axis)) for vector in (shift, turn)
        )
        rates = (slip - turn.cross(axis.frame.x), bend)
        directions = axis.frame.directions()
        found = {
            index: reduced(rates[index // 3].dot(directions[index])) for index in element.rigidities
        }
        if axis.coupling:
            found[BENDING_Z] -= found[AXIAL] * axis.coupling
        return add_to(found, {i: e for i, e in element.free_strains.items() if i in found}, -1)

    def _energies(self) -> Iterator[_Term]:
        assembly = self.assembly
        case = self.assembly.real_loads()
        for name, element in assembly.elements.items():
            axis = element.axis
            shift = self._motions[name].along
            for index, strain in sorted(self.strains(name).items(), reverse=True):
                yield _Term(element.rigidities[index] * strain**2 * axis.speed / 2, name)
            foundations = [
                foundation for foundation in assembly.structure.foundations if foundation.on == name
            ]
            for index, modulus in foundation_moduli(axis, foundations, name).items():
                yield _Term(
                    modulus * reduced(shift.dot(axis.frame[index - FOUNDATION_X])) ** 2 / 2, name
                )
            for load in case.on_members.get(name, ()):
                if isinstance(load, PointLoad):
                    yield _Term(-load.action.work(self.motion(name, load.at)))
                else:
                    yield _Term(
                        -load.intensity.work(self._motions[name]), name, load.low, load.high
                    )
        for column, link in assembly.links.items():
            if isinstance(link.stiffness, Exact):
                yield _Term(link.stiffness * self._stretch(column) ** 2 / 2)
        for node, action in case.on_nodes:
            yield _Term(-action.work(self.moved(assembly.freedoms.nodes[node])))

    def _written(self, term: _Term) -> sympy.Expr:
        if not term.member:
            return self.write.plain(self.real(term.value))
        return self.unknown.integral(
            self.real(term.value), self.assembly.elements[term.member].axis, term.low, term.high
        )

    def meaning(self, sought: RequestedQuantity, multipliers: list[sympy.Expr]) -> sympy.Expr:
        """Return a quantity in terms of the fields. A reaction needs the multipliers."""
        question = sought.question
        if question.kind == REACTION:
            shares = sought.linear_form(NO_LOADS).of_forces
            terms = (
                self.write(share) * self._reaction(column, multipliers, question)
                for column, share in shares.items()
            )
            return sympy.Add(*terms)
        if not isinstance(sought, AtSection):
            motion = self.moved(self.assembly.freedoms.nodes[question.place])
            return self.write.plain(self.real(motion.component(question.index)))
        if question.kind == DISPLACEMENT:
            value = self._motions[question.place].component(question.index)
        else:
            value = self._force(question)
        if not question.is_curve:
            value = self.unknown.at(value, sought.element.axis, sought.at)
        return self.write.plain(self.real(value))

    def _force(self, question: Question) -> Exact:
        name = question.place
        index = question.index
        element = self.assembly.elements[name]
        strains = self.strains(name)
        bending = {SHEAR_Y: BENDING_Z, SHEAR_Z: BENDING_Y}.get(index, -1)
        forces = {i: element.rigidities[i] * strain for i, strain in strains.items()}
        axis = element.axis
        zero = self.field.zero
        if index == AXIAL and axis.coupling:
            return forces.get(AXIAL, zero) - forces.get(BENDING_Z, zero) * axis.coupling
        if index in element.rigidities or self.assembly.structure.members[name].kind == "bar":
            return forces.get(index, zero)
        if bending in element.rigidities and (index == SHEAR_Y or isinstance(axis, StraightAxis)):
            slope = self.unknown.slope(forces.get(bending, zero), axis)
            return slope + self._couple(question, axis.frame.directions()[bending])
        raise ModelError(
            f"{question}: Displacement functions give no force whose strain is neglected.",
            advice=f"Give {name} the rigidity for that force, or use `em.solve(structure)`.",
        )

    def _couple(self, question: Question, about: Vector) -> Exact:
        """Return the distributed couple on a member, which adds to its shear force."""
        axis = self.assembly.elements[question.place].axis
        found = self.field.zero
        for load in self.assembly.real_loads().on_members.get(question.place, ()):
            if not isinstance(load, PointLoad) and load.intensity.about:
                if load.low or load.high - axis.end:
                    raise ModelError(
                        f"{question}: A distributed couple covers only a part of the "
                        "member, so the shear force jumps.",
                        advice="Put nodes at the ends of the couple, or use `em.solve(structure)`.",
                    )
                found += load.intensity.about.dot(about) / axis.speed
        return found

    def _reaction(
        self, column: int, multipliers: list[sympy.Expr], question: Question
    ) -> sympy.Expr:
        stiffness = self.assembly.links[column].stiffness
        eliminated = self._resolved.eliminated
        if isinstance(stiffness, Exact):
            return self.write.plain(self.real(stiffness * self._stretch(column)))
        ground = self._ground[column]
        if ground.index in eliminated or any(
            eliminated[i].depends_on(ground) for i in self._at_rest if i in eliminated
        ):
            raise ModelError(
                f"{question}: Rigid members can share this reaction in any way.",
                advice="Give the members EA and GJ, or use `em.solve(structure)`.",
            )
        rates = (
            t._replace(value=derivative(composed(t.value, eliminated), ground)) for t in self._terms
        )
        direct = map(self._written, rates)
        held = (self.write(derivative(value, ground)) for _, value in self._resolved.conditions)
        return sympy.Add(
            *direct, *(rate * size for rate, size in zip(held, multipliers, strict=True))
        )
