"""The mechanics of one member of any kind: its internal forces, their work, and its motion.

Any distribution of internal force that is in equilibrium is that of the loads, plus multiples of a
few distributions that need no load. Those are the member's modes, and their sizes are its basic
forces. A plane beam has three: the axial force and the two end moments. The work of a mode on the
member's strains is a basic deformation.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, partial

import sympy

from energymethods.algebra.calculus.integration import integrate
from energymethods.algebra.calculus.stretches import by_stretches
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.signs.order import Undecided
from energymethods.algebra.solvers.linear import Row, inverse
from energymethods.errors import AssumptionError, ModelError, NoClosedFormError, excerpt
from energymethods.mechanics.members.axes import Axis, StraightAxis
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Y,
    BENDING_Z,
    TWIST,
    ConjugatePair,
    ForceDistribution,
    Piece,
    side_by_side,
)
from energymethods.mechanics.members.loads import MemberLoad, PointLoad
from energymethods.mechanics.symbols import positive, positive_along
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import FORCES, IN_TORSION, RIGIDITY_OF, Member


@contextmanager
def naming(member: str) -> Iterator[None]:
    """Put a member's name on a refusal from the algebra."""
    try:
        yield
    except NoClosedFormError as error:
        if error.member:
            raise
        advice = (
            "Approximate the answer with `em.ritz(structure)`, or get numbers from "
            "`em.fem.solve(structure, values)`."
        )
        raise NoClosedFormError(
            f"Member {member}: {error.cause}", member, advice=error.advice or advice
        ) from None


class Element:
    """The mechanics of a member. Members that differ only in their place share one element."""

    def __init__(self, member: Member, axis: Axis, active: tuple[int, ...]) -> None:
        self._active = active
        self.name = member.name
        self.axis = axis
        self.field = axis.end.field
        self.rigidities: Row = {}
        self.laws: dict[int, Law] = {}
        for force, given in member.rigidities().items():
            index = FORCES.index(force)
            if index not in active:
                continue
            if isinstance(given, Law):
                self.laws[index] = given
                continue
            label = "EI" if index >= BENDING_Y and member.EIy == member.EIz else RIGIDITY_OF[force]
            rigidity = self._rigidity(given, f"{label} of {member.name}")
            self.rigidities[index] = rigidity * (axis.bending_factor if index >= BENDING_Y else 1)
        self.free_strains: Row = {}  # from temperature and misfit
        actions = axis.basic_forces(spatial=TWIST in active)
        self.modes = list(map(self._unloaded, actions[-1:] if active == IN_TORSION else actions))
        self._deformations: dict[ForceDistribution, list[Exact]] = {}
        self._bent: dict[int, tuple[Piece, ConjugatePair]] = {}
        self._flexibility: Callable[[], list[list[Exact]]] = self._modal_deformations
        if any(rigidity.depends_on(axis.coordinate) for rigidity in self.rigidities.values()):
            # The flexibility is kept for all cases, so it must not use the facts of any one case.
            self._flexibility = self.field.order.later(self._modal_deformations)

    def _rigidity(self, given: sympy.Expr, what: str) -> Exact:
        x = self.axis.coordinate
        end = self.axis.end
        with naming(self.name):
            (_, step, rigidity), *others = by_stretches(
                partial(self.field, given), x, self.field.zero, end
            )
        if others:
            raise ModelError(
                f"{what} changes from one formula to another at {x} = {excerpt(step)}.",
                advice="Put a node there and give each member its own rigidity, or get numbers "
                "from `em.fem.solve(structure, values)`.",
            )
        if not rigidity.depends_on(x):
            return positive(rigidity, what)
        for place in (end * share / 8 for share in range(1, 8)):
            with suppress(ZeroDivisionError, Undecided):
                if substitute(rigidity, x, place).is_zero():
                    raise ModelError(
                        f"{what} = {excerpt(rigidity)} is not positive at {x} = {place}. A "
                        "rigidity may vanish at an end, but nowhere else.",
                        advice="Correct its formula.",
                    )
        return positive_along(given, rigidity, x, self.field.zero, end, what)

    def _unloaded(self, action: ConjugatePair) -> ForceDistribution:
        piece = Piece(self.field.zero, self.axis.end, self.axis.section_forces(action))
        return ForceDistribution([piece], action, self.axis.at_end(action))

    def integral(self, integrand: Exact, low: Exact, high: Exact) -> Exact:
        """Integrate over the coordinate."""
        try:
            with naming(self.name):
                return integrate(integrand, self.axis.coordinate, low, high, self.field.zero)
        except Undecided as error:
            raise AssumptionError(
                f"Member {self.name}: The form of its integrals depends on an order that "
                "is undecided.",
                advice=f'Add `assume("{error.relation}")`, or the opposite inequality.',
            ) from None

    def carrying(self, load: MemberLoad) -> ForceDistribution:
        """Return internal forces in equilibrium with a load: for a straight member, a simple
        beam's.
        """
        axis = self.axis
        zero = ConjugatePair.zero(self.field)
        if isinstance(load, PointLoad):
            force, couple = load.action
            whole = ConjugatePair(force, couple + axis.point_at(load.at).cross(force))
            stretches = [(self.field.zero, load.at, zero), (load.at, axis.end, whole)]
        else:
            low, high, intensity = load
            so_far, whole = (
                ConjugatePair(
                    *(
                        vector.map(partial(self.integral, low=low, high=end))
                        for vector in intensity.moved_by(axis.point)
                    )
                )
                for end in (axis.coordinate, high)
            )
            stretches = [(self.field.zero, low, zero), (low, high, so_far), (high, axis.end, whole)]
        start = zero
        if isinstance(axis, StraightAxis):
            start = ConjugatePair(
                -axis.shear_for(axis.at_end(whole).about).map(reduced), zero.about
            )
        pieces = [
            Piece(low, high, axis.section_forces(start.plus(passed, -1)))
            for low, high, passed in stretches
            if high - low
        ]
        end = axis.at_end(start.plus(whole, -1))
        return ForceDistribution(
            pieces, start, ConjugatePair(*(vector.map(reduced) for vector in end))
        )

    def self_restraint(self, strains: Row) -> list[ForceDistribution]:
        """Return the forces that free strains cause even where the ends are free."""
        return []

    def dislocated(self, at: Exact, index: int) -> ForceDistribution:
        """Return the forces that a unit dislocation causes even where the ends are free."""
        zero = ConjugatePair.zero(self.field)
        pieces = [(self.field.zero, at), (at, self.axis.end)]
        return ForceDistribution([Piece(low, high, {}) for low, high in pieces], zero, zero)

    def slipped(self, at: Exact, index: int, beyond: Exact) -> ConjugatePair:
        """Return the motion that a unit dislocation adds to a section beyond it."""
        direction = self.axis.frame_at(at).directions()[index]
        if index < TWIST:
            return ConjugatePair(direction, Vector.zero(self.field))
        return ConjugatePair(
            direction.cross(self.axis.point_at(beyond) - self.axis.point_at(at)), direction
        )

    @cached_property
    def compliances(self) -> Row:
        return {index: rigidity.inverse() for index, rigidity in self.rigidities.items()}

    def omitted(self, in_bending: bool) -> Row:
        """Return a unit compliance for each rigidity left out: of bending, or else EA and GJ."""
        given = self.rigidities.keys() | self.laws.keys()
        wanted = (BENDING_Y, BENDING_Z) if in_bending else (AXIAL, TWIST)
        return {i: self.field.one for i in wanted if i in self._active and i not in given}

    def work(
        self, first: ForceDistribution, second: ForceDistribution, compliances: Row | None = None
    ) -> Exact:
        """Return the work of one distribution of force on the elastic strains of another."""
        weights = self.compliances if compliances is None else compliances
        terms = [
            self.integral(one[index] * other[index] * weight * self.axis.speed, low, high)
            for low, high, (one, other) in side_by_side([first, second])
            for index, weight in weights.items()
            if index in one and index in other
        ]
        return reduced(total(self.field, terms))

    def free_work(self, forces: ForceDistribution) -> Exact:
        """Return the work of a distribution of force on the strains from temperature and misfit."""
        terms = [
            self.integral(piece.forces[index] * strain * self.axis.speed, piece.low, piece.high)
            for index, strain in self.free_strains.items()
            for piece in forces.pieces
            if index in piece.forces
        ]
        return reduced(total(self.field, terms))

    def deformations(self, forces: ForceDistribution) -> list[Exact]:
        """Return the basic deformations that a distribution of force causes."""
        if forces not in self._deformations:
            self._deformations[forces] = [self._deformation(mode, forces) for mode in self.modes]
        return self._deformations[forces]

    def _deformation(self, mode: ForceDistribution, forces: ForceDistribution) -> Exact:
        return self.work(mode, forces)

    def _modal_deformations(self) -> list[list[Exact]]:
        return [self.deformations(mode) for mode in self.modes]

    @cached_property
    def flexibility(self) -> list[list[Exact]]:
        return self._flexibility()

    @cached_property
    def free_deformations(self) -> list[Exact]:
        return [self.free_work(mode) for mode in self.modes]

    @cached_property
    def rigid_modes(self) -> list[int]:
        """The modes that strain nothing, because the rigidities for their forces were left out."""
        yielding = self.rigidities.keys() | self.laws.keys()
        return [
            number
            for number, mode in enumerate(self.modes)
            if all(force.is_zero() for i, force in mode.pieces[0].forces.items() if i in yielding)
        ]

    @cached_property
    def stiffness(self) -> dict[int, Row]:
        """The basic forces per unit of each basic deformation, for the modes that yield."""
        modes = [number for number in range(len(self.modes)) if number not in self.rigid_modes]
        matrix = inverse(self.field, [[self.flexibility[i][j] for j in modes] for i in modes]) or []
        return {
            i: {j: simplest(k) for j, k in zip(modes, row, strict=True) if k}
            for i, row in zip(modes, matrix, strict=True)
        }

    def carried(self, start: ConjugatePair, at: Exact) -> ConjugatePair:
        """Return the motion of a section that moves as one body with the start."""
        return ConjugatePair(start.along + start.about.cross(self.axis.point_at(at)), start.about)

    def bent(self, pieces: list[Piece]) -> ConjugatePair:
        """Return the motion that the forces of some pieces add to the last section they reach."""
        known = next((n for n in reversed(range(len(pieces))) if id(pieces[n]) in self._bent), -1)
        so_far = self._bent[id(pieces[known])][1] if known >= 0 else ConjugatePair.zero(self.field)
        for piece in pieces[known + 1 :]:
            strains = {
                i: f * self.compliances[i] for i, f in piece.forces.items() if i in self.compliances
            }
            so_far = self._accumulated(so_far, piece._replace(forces=strains))
            if piece is not pieces[-1]:  # so that a curve of many pieces integrates each once
                self._bent[id(piece)] = piece, so_far
        return Element.carried(self, so_far, pieces[-1].high)

    def expanded(self, strains: Row, at: Exact) -> ConjugatePair:
        """Return the motion that free strains add to a section."""
        whole = Piece(self.field.zero, at, strains)
        return Element.carried(self, self._accumulated(ConjugatePair.zero(self.field), whole), at)

    def _accumulated(self, so_far: ConjugatePair, strains: Piece) -> ConjugatePair:
        """Add the strains of a piece to the motion so far, as in the moment-area theorems.

        The motion is that of a rigid body which moves with the sections beyond the piece.
        """
        axis = self.axis
        zero = Vector.zero(self.field)
        low, high, row = strains
        directions = axis.frame.directions()
        slip = sum((directions[i] * row[i] for i in row if i < TWIST), zero)
        bend = sum((directions[i] * row[i] for i in row if TWIST <= i <= BENDING_Z), zero)
        if axis.coupling and AXIAL in row:
            bend += directions[BENDING_Z] * (row[AXIAL] * axis.coupling)
        shift, turn = (
            (vector * axis.speed).map(partial(self.integral, low=low, high=high))
            for vector in (slip - bend.cross(axis.point), bend)
        )
        return ConjugatePair(so_far.along + shift, so_far.about + turn)
