"""The complementary energy of a structure, in its redundants.

A member on a foundation has a redundant at every point. Its forces are those of its loads plus an
unknown function, whose derivatives are the push of the foundation.
"""

from collections.abc import Sequence

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import composed
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Row, add_to
from energymethods.algebra.solvers.unknowns import Unknowns
from energymethods.errors import MechanismError, ModelError
from energymethods.mechanics.assembly.assembly import Assembly, LoadCase
from energymethods.mechanics.assembly.rigid_members import least_work, rigid_self_stresses
from energymethods.mechanics.assembly.segments import segments
from energymethods.mechanics.assembly.shapes import work_of
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.energy.unknown_functions import UnknownFunctions
from energymethods.mechanics.members.catalogue import foundation_moduli
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Z,
    FOUNDATION_X,
    FOUNDATION_Y,
    SHEAR_Y,
    ConjugatePair,
    ForceDistribution,
    Piece,
)
from energymethods.mechanics.questions.on_members import AtSection
from energymethods.mechanics.questions.requested import RequestedQuantity
from energymethods.mechanics.statics.redundants import PrimaryStructure
from energymethods.mechanics.statics.virtual_work import complementary_density
from energymethods.model.questions.question import DISPLACEMENT, Question


class ComplementaryFunctional:
    """The complementary energy as a functional: its `expression`, `fields` and `essential`
    conditions.
    """

    def __init__(self, assembly: Assembly, write: Unknowns, chosen: Sequence[Question]) -> None:
        self.assembly = assembly
        self.field = assembly.field
        self.write = write
        self.unknown = UnknownFunctions(write)
        structure = assembly.structure
        self._foundations = {
            foundation.on: foundation_moduli(
                assembly.elements[foundation.on].axis,
                [f for f in structure.foundations if f.on == foundation.on],
                foundation.on,
            )
            for foundation in structure.foundations
        }
        self._governed: list[int] = []  # basic forces that an unknown function takes the place of
        self.essential: dict[sympy.Expr, sympy.Expr] = {}
        if chosen:
            assembly.refuse_foundations("a choice of redundants")
        self.state, numbers = (
            self._on_foundations() if self._foundations else self._released(chosen)
        )
        self.fields = [*self.unknown.owners, *map(write, numbers)]
        for stresses in rigid_self_stresses(assembly) if numbers else ():
            if stresses.keys().isdisjoint(self._governed):
                tie = self.state.read(least_work(assembly, stresses, self.state.case))
                self.essential[write.plain(tie - write.constant(tie))] = write(-write.constant(tie))
        terms = []
        for segment in segments(self.state):
            density = complementary_density(segment)
            if segment.element is None:
                terms.append(write.plain(density))
            else:
                terms.append(
                    self.unknown.integral(
                        density * segment.element.axis.speed,
                        segment.element.axis,
                        segment.low,
                        segment.high,
                    )
                )
        for name, moduli in self._foundations.items():
            pushes = self.state.forces_along(name).pieces[0].forces
            terms += [
                self.unknown.integral(pushes[i] ** 2 / (2 * k), assembly.elements[name].axis)
                for i, k in moduli.items()
            ]
        self.expression = sympy.Add(*terms)

    def _released(self, chosen: Sequence[Question]) -> tuple[State, list[Exact]]:
        primary = PrimaryStructure(self.assembly, chosen)
        count = len(primary.redundants)
        sizes = [self.unknown.number(f"X_{n + 1}" if count > 1 else "X", 0) for n in range(count)]
        return primary.state(self.assembly.real_loads(), sizes), sizes

    def _on_foundations(self) -> tuple[State, list[Exact]]:
        assembly = self.assembly
        case = self.assembly.real_loads()
        for name in self._foundations:
            forces = self._unknown_distribution(name)
            case = case.joined(
                LoadCase(
                    [], {}, {name: [forces]}, add_to({}, assembly.balanced_by(name, forces), -1)
                )
            )
        sizes = {
            c: self.unknown.number(f"X_{c + 1}", len(assembly.columns) - c)
            for c in range(len(assembly.columns))
            if c not in self._governed
        }
        ties = [
            work_of(row, sizes, self.field.zero) - case.forces.get(n, 0)
            for n, row in enumerate(assembly.rows)
        ]
        resolved = self.unknown.resolved(ties, list(sizes.values()))
        if resolved is None:
            raise MechanismError(
                "No forces can balance the loads, because the structure can move without "
                "straining.",
                advice="Add a support.",
            )
        self.essential = self.unknown.essential(resolved.conditions)
        forces_of = {column: composed(size, resolved.eliminated) for column, size in sizes.items()}
        return State(assembly, case, lambda c: forces_of.get(c, self.field.zero)), list(
            map(self.field.gen, resolved.free)
        )

    def _unknown_distribution(self, name: str) -> ForceDistribution:
        element = self.assembly.elements[name]
        unknown = self.unknown
        row = Row()
        axis = element.axis
        directions = element.axis.frame.directions()
        if FOUNDATION_X in self._foundations[name]:
            row[AXIAL] = unknown.function("n", name, axis)
            row[FOUNDATION_X] = -unknown.slope(row[AXIAL], axis)
        if FOUNDATION_Y in self._foundations[name]:
            row[BENDING_Z] = unknown.function("m", name, axis)
            row[SHEAR_Y] = unknown.slope(row[BENDING_Z], axis)
            row[FOUNDATION_Y] = unknown.slope(row[SHEAR_Y], axis)
        modes = zip(self.assembly.columns_of[name], element.modes, strict=True)
        self._governed += [
            column for column, mode in modes if row.keys() & mode.pieces[0].forces.keys()
        ]

        def action(at: Exact) -> ConjugatePair:
            sums = [Vector.zero(self.field)] * 2
            for index in row.keys() & range(6):
                sums[index // 3] += directions[index] * unknown.at(row[index], axis, at)
            return ConjugatePair(*sums)

        return ForceDistribution(
            [Piece(self.field.zero, axis.end, row)], action(self.field.zero), action(axis.end)
        )

    def meaning(self, sought: RequestedQuantity) -> sympy.Expr:
        """Return a force in terms of the fields, or the displacement on a foundation."""
        question = sought.question
        write = self.write.plain
        if not isinstance(sought, AtSection):
            if question.kind == DISPLACEMENT:
                raise self._no_displacement(question)
            return write(sought.in_state(self.state))
        axis = self.assembly.elements[question.place].axis
        forces = self.state.forces_along(question.place)

        def value(piece: Piece) -> Exact:
            if question.kind == DISPLACEMENT:
                return self._displacement_on_foundation(question, piece.forces)
            force = piece.forces.get(question.index, self.field.zero)
            if question.index == AXIAL and BENDING_Z in piece.forces:
                return force - piece.forces[BENDING_Z] * axis.coupling
            return force

        if not question.is_curve:
            return write(self.unknown.at(value(forces.up_to(sought.at)[-1]), axis, sought.at))
        cases = [
            (
                write(value(p)),
                p is forces.pieces[-1] or sympy.Le(write(axis.coordinate), write(p.high)),
            )
            for p in forces.pieces
        ]
        return sympy.Piecewise(*cases)

    def _displacement_on_foundation(self, question: Question, forces: Row) -> Exact:
        """Return the displacement of a member on a foundation: the foundation's push over its
        modulus.
        """
        frame = self.assembly.elements[question.place].axis.frame
        moduli = self._foundations.get(question.place, {})
        shares = {
            FOUNDATION_X + n: unit[question.index]
            for n, unit in enumerate(frame)
            if question.index < 3 and not unit[question.index].is_zero()
        }
        if not shares or not shares.keys() <= moduli.keys():
            raise self._no_displacement(question)
        return reduced(
            total(self.field, (-forces[i] / moduli[i] * share for i, share in shares.items()))
        )

    @staticmethod
    def _no_displacement(question: Question) -> ModelError:
        return ModelError(
            f"{question}: The complementary energy does not give this displacement along a member.",
            advice="Ask for the displacement of a node, or use `em.potential_energy(structure)`.",
        )
