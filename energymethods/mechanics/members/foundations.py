"""Members on elastic (Winkler) foundations, whose modes solve the foundation's differential
equation.

The solutions are those of Hetényi's Beams on Elastic Foundation. All of them are derivatives of one
function, `impulse`: the displacement beyond a unit force, when nothing has moved before it. A load
is added by shifting that function, and a distributed load by integrating it.

The basic forces are the forces at both ends, since the foundation balances any of them. The push of
the foundation is proportional to the displacement, so displacements need no integration.
"""

from collections.abc import Callable
from functools import cached_property, partial

from energymethods.algebra.core import functions, trigonometry
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.core.substitution import derivative, substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Elimination, Row, add_to, dot
from energymethods.errors import NoClosedFormError
from energymethods.mechanics.members.axes import Axis
from energymethods.mechanics.members.elements import Element, naming
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Z,
    FOUNDATION_X,
    FOUNDATION_Y,
    SHEAR_Y,
    ConjugatePair,
    ForceDistribution,
    Piece,
    combined,
)
from energymethods.mechanics.members.loads import MemberLoad, PointLoad, SpreadLoad
from energymethods.model.parts.records import Member

_STRAINED = {FOUNDATION_X: AXIAL, FOUNDATION_Y: BENDING_Z}


class _Foundation:
    """Springs along or across a prismatic member: EA u'' - k u = -q, or EI v'''' + k v = q."""

    def __init__(self, element: Element, index: int, modulus: Exact) -> None:
        field = element.field
        axis = element.axis
        self.across = index == FOUNDATION_Y
        self.element = element
        self.index = index
        self.x = axis.coordinate
        self.direction = axis.frame.y if self.across else axis.frame.x
        # The derivative of the displacement that each internal force is the rigidity times.
        self.orders = {SHEAR_Y: 3, BENDING_Z: 2} if self.across else {AXIAL: 1}
        self.strained = BENDING_Z if self.across else AXIAL
        rigidity = element.rigidities[self.strained]
        if rigidity.depends_on(self.x) or (self.across and SHEAR_Y in element.rigidities):
            raise NoClosedFormError(
                "On a foundation, a member has a closed form only if it is prismatic and "
                "has no GAs."
            )
        degree, scale = (4, 4) if self.across else (2, 1)
        ratio = modulus / (rigidity * scale)
        rate = functions.root(ratio, degree)
        if rate.symbols() and any(field.generators[i].kind == "root" for i in rate.generators()):
            rate = field.function("root", ratio, degree)
        # In terms of the rate alone, the modulus needs no relation to cancel against it.
        self.rigidity = rigidity
        self.modulus = rigidity * scale * rate**degree
        phase = rate * self.x
        self.impulse = functions.sinh(phase) / rate
        if self.across:
            cosine, sine = trigonometry.cos_and_sin(phase)
            wave = functions.cosh(phase) * sine - functions.sinh(phase) * cosine
            self.impulse = wave / (4 * rate**3)
        basis = [derivative(self.impulse, self.x, n) for n in range(degree)]
        columns = [self._end_forces(shape, shape) for shape in basis]
        system = Elimination(
            field, [dict(enumerate(r)) for r in zip(*columns, strict=True)], degree
        )
        weights = [system.solve({row: field.one}) for row in range(degree)]
        self.shapes = [
            dot(field, [(shape, simplest(each[n])) for n, shape in enumerate(basis)])
            for each in weights
        ]

    def _end_forces(self, first: Exact, last: Exact) -> list[Exact]:
        ends = ((first, self.x.field.zero), (last, self.element.axis.end))
        return [
            reduced(substitute(derivative(shape, self.x, order), self.x, at) * self.rigidity)
            for shape, at in ends
            for order in self.orders.values()
        ]

    def forces(self, shape: Exact) -> Row:
        found = {i: derivative(shape, self.x, n) * self.rigidity for i, n in self.orders.items()}
        return {
            i: force for i, force in (found | {self.index: -shape * self.modulus}).items() if force
        }

    def modes(self) -> list[ForceDistribution]:
        field = self.x.field
        axis = self.element.axis
        zero = ConjugatePair.zero(self.x.field)
        directions = axis.frame.directions()
        units = [
            ConjugatePair(directions[i], zero.about)
            if i < 3
            else ConjugatePair(zero.along, directions[i])
            for i in self.orders
        ]
        ends = [(unit, zero) for unit in units] + [(zero, unit) for unit in units]
        return [
            ForceDistribution([Piece(field.zero, axis.end, self.forces(shape))], *pair)
            for shape, pair in zip(self.shapes, ends, strict=True)
        ]

    def free_shapes(self, load: MemberLoad) -> list[tuple[Exact, Exact, Exact]]:
        """Return the displacement under a load, stretch by stretch, with both ends free."""
        field = self.x.field
        x = self.x
        axis = self.element.axis
        compliance = (1 if self.across else -1) / self.rigidity
        if isinstance(load, PointLoad):
            shape = self.impulse * load.action.along.dot(self.direction)
            if self.across:
                shape -= derivative(self.impulse, x) * load.action.about.dot(axis.frame.z)
            stretches = [(field.zero, load.at, field.zero)]
            stretches.append((load.at, axis.end, substitute(shape, x, x - load.at) * compliance))
        else:
            here = field.variable("s·")
            force, couple = load.intensity
            response = substitute(self.impulse, x, here - x) * force.dot(self.direction)
            if self.across and couple:
                turning = substitute(derivative(self.impulse, x), x, here - x)
                response -= turning * couple.dot(axis.frame.z)
            within, beyond = (
                substitute(self.element.integral(response * compliance, load.low, end), here, x)
                for end in (here, load.high)
            )
            stretches = [(field.zero, load.low, field.zero), (load.low, load.high, reduced(within))]
            stretches.append((load.high, axis.end, reduced(beyond)))
        return self._with_free_ends(stretches)

    def cut_shapes(self, at: Exact, index: int) -> list[tuple[Exact, Exact, Exact]]:
        """Return the displacement under a unit dislocation, with both ends free."""
        zero = at.field.zero
        order = self.orders[index]
        shape = substitute(derivative(self.impulse, self.x, order), self.x, self.x - at)
        shape = -shape if index == SHEAR_Y else shape
        return self._with_free_ends([(zero, at, zero), (at, self.element.axis.end, shape)])

    def _with_free_ends(
        self, stretches: list[tuple[Exact, Exact, Exact]]
    ) -> list[tuple[Exact, Exact, Exact]]:
        field = self.x.field
        excess = self._end_forces(field.zero, stretches[-1][2])
        relief = reduced(dot(field, zip(excess, self.shapes, strict=True)))
        return [(a, b, shape - relief) for a, b, shape in stretches if not (b - a).is_zero()]

    def restraint(self, strain: Exact) -> Row:
        """Return the forces that a uniform free strain causes, with both ends free."""
        if strain.depends_on(self.x):
            with naming(self.element.name):
                raise NoClosedFormError(
                    "On a foundation, a member has a closed form only if its temperature "
                    "is uniform."
                )
        held = [self.rigidity * strain * (index == self.strained) for index in self.orders]
        forces = self.forces(dot(self.x.field, zip(held * 2, self.shapes, strict=True)))
        return forces | {self.strained: forces[self.strained] - self.rigidity * strain}

    def motion(self, forces: Row, at: Exact) -> ConjugatePair:
        shape = -forces.get(self.index, at.field.zero) / self.modulus
        slope = derivative(shape, self.x) if self.across else at.field.zero
        shift, turn = (reduced(substitute(part, self.x, at)) for part in (shape, slope))
        return ConjugatePair(self.direction * shift, self.element.axis.frame.z * turn)

    def without(self, pair: ConjugatePair) -> ConjugatePair:
        """Remove the components of an action or a motion that the foundation governs."""
        along, about, normal = *pair, self.element.axis.frame.z
        about = about - normal * about.dot(normal) if self.across else about
        return ConjugatePair(
            (along - self.direction * along.dot(self.direction)).map(reduced), about
        )


class ElementOnFoundation(Element):
    def __init__(self, member: Member, axis: Axis, active: tuple[int, ...], moduli: Row) -> None:
        super().__init__(member, axis, active)
        # Where a member does not strain, it presses on its foundation as one body.
        self._as_a_body = [index for index in moduli if _STRAINED[index] not in self.rigidities]
        with naming(member.name):
            if FOUNDATION_Y in self._as_a_body and SHEAR_Y in self.rigidities:
                raise NoClosedFormError(
                    "On a foundation, a member has a closed form only if it has no GAs."
                )
            self._foundations = [
                _Foundation(self, index, modulus)
                for index, modulus in moduli.items()
                if index not in self._as_a_body
            ]
        self._governed = {index for foundation in self._foundations for index in foundation.orders}
        self.modes = [
            mode for mode in self.modes if self._governed.isdisjoint(mode.pieces[0].forces)
        ]
        self._foundation_modes = [
            mode for foundation in self._foundations for mode in foundation.modes()
        ]
        self.modes += self._foundation_modes
        self.modes += [self._pushed(i, shape) for i in self._as_a_body for shape in self._shifts(i)]
        self.rigidities |= moduli | {
            foundation.index: foundation.modulus for foundation in self._foundations
        }

    def _shifts(self, index: int) -> list[Exact]:
        """Return the motions of a rigid body on one foundation. They are orthogonal."""
        turning = self.axis.coordinate - self.axis.end / 2
        return [self.field.one, turning] if index == FOUNDATION_Y else [self.field.one]

    def _pushed(self, index: int, push: Exact, start: Exact | None = None) -> ForceDistribution:
        force = self.axis.frame[index - FOUNDATION_X] * push
        intensity = ConjugatePair(force, Vector.zero(self.field))
        load = SpreadLoad(start or self.field.zero, self.axis.end, intensity)
        plain = super().carrying(load)
        if not (load.high - load.low).is_zero():
            plain.pieces[-1].forces[index] = push
        return plain

    def _resisting(self, index: int, shift: Exact, start: Exact) -> ForceDistribution:
        """Return the forces as a free rigid body shifts beyond `start`, and settles to balance."""
        end = self.axis.end
        zero = self.field.zero
        modulus = self.rigidities[index]
        mean = zero
        for shape in self._shifts(index):
            mean += (
                shape
                * self.integral(shift * shape, start, end)
                / self.integral(shape**2, zero, end)
            )
        pushes = self._pushed(index, modulus * mean), self._pushed(index, -modulus * shift, start)
        return combined([(self.field.one, each) for each in pushes])

    def _without_foundations(self, pair: ConjugatePair) -> ConjugatePair:
        for foundation in self._foundations:
            pair = foundation.without(pair)
        return pair

    def _on_foundations(
        self, motion: Callable[[_Foundation], ConjugatePair], rest: ConjugatePair
    ) -> ConjugatePair:
        for foundation in self._foundations:
            rest = foundation.without(rest).plus(motion(foundation))
        return rest

    def carrying(self, load: MemberLoad) -> ForceDistribution:
        plain = super().carrying(load)
        rows = [self._ungoverned(piece.forces) for piece in plain.pieces]
        for foundation in self._foundations:
            for row, (_, _, shape) in zip(rows, foundation.free_shapes(load), strict=True):
                row |= foundation.forces(shape)
            if foundation.across and isinstance(load, SpreadLoad):
                loaded = rows[0 if load.low.is_zero() else 1]
                add_to(loaded, {SHEAR_Y: load.intensity.about.dot(self.axis.frame.z)})
        pieces = [piece._replace(forces=row) for piece, row in zip(plain.pieces, rows, strict=True)]
        return ForceDistribution(
            pieces, self._without_foundations(plain.start), self._without_foundations(plain.end)
        )

    def _ungoverned(self, row: Row) -> Row:
        return {
            i: value for i, value in row.items() if i not in self._governed and i < FOUNDATION_X
        }

    def self_restraint(self, strains: Row) -> list[ForceDistribution]:
        zero = ConjugatePair.zero(self.field)
        rows = [
            foundation.restraint(strains[foundation.strained])
            for foundation in self._foundations
            if foundation.strained in strains
        ]
        distributions = [
            ForceDistribution([Piece(self.field.zero, self.axis.end, row)], zero, zero)
            for row in rows
        ]
        for index in self._as_a_body:
            if _STRAINED[index] in strains:
                motion = super().expanded(strains, self.axis.coordinate).along
                shift = motion.dot(self.axis.frame[index - FOUNDATION_X])
                distributions.append(self._resisting(index, shift, self.field.zero))
        return distributions

    def _deformation(self, mode: ForceDistribution, forces: ForceDistribution) -> Exact:
        if mode not in self._foundation_modes:
            return self.work(mode, forces)
        first = forces.pieces[0]._replace(high=self.field.zero)
        last = forces.pieces[-1]
        zero = ConjugatePair.zero(self.field)
        start, end = (
            self._on_foundations(partial(_Foundation.motion, forces=p.forces, at=p.high), zero)
            for p in (first, last)
        )
        return simplest(mode.end.work(end) - mode.start.work(start))

    @cached_property
    def free_deformations(self) -> list[Exact]:
        zero = self.field.zero  # the foundation's share is in `self_restraint`
        return [
            zero if mode in self._foundation_modes else self.free_work(mode) for mode in self.modes
        ]

    def carried(self, start: ConjugatePair, at: Exact) -> ConjugatePair:
        return self._without_foundations(super().carried(start, at))

    def bent(self, pieces: list[Piece]) -> ConjugatePair:
        rest = super().bent(
            [piece._replace(forces=self._ungoverned(piece.forces)) for piece in pieces]
        )
        self._bent.clear()  # those pieces were copies
        return self._on_foundations(
            lambda foundation: foundation.motion(pieces[-1].forces, pieces[-1].high), rest
        )

    def expanded(self, strains: Row, at: Exact) -> ConjugatePair:
        return self._without_foundations(super().expanded(strains, at))

    def slipped(self, at: Exact, index: int, beyond: Exact) -> ConjugatePair:
        return self._without_foundations(super().slipped(at, index, beyond))

    def dislocated(self, at: Exact, index: int) -> ForceDistribution:
        zero = ConjugatePair.zero(self.field)
        for foundation in self._foundations:
            if index in foundation.orders:
                return ForceDistribution(
                    [
                        Piece(a, b, foundation.forces(v))
                        for a, b, v in foundation.cut_shapes(at, index)
                    ],
                    zero,
                    zero,
                )
        for pressed in self._as_a_body:
            motion = super().slipped(at, index, self.axis.coordinate).along
            if shift := reduced(motion.dot(self.axis.frame[pressed - FOUNDATION_X])):
                return self._resisting(pressed, shift, at)
        return super().dislocated(at, index)
