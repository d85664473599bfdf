"""Compatible shapes of a structure, for the displacement methods.

Between its ends a member takes the shape that its end forces and its own loads give it. So a few
displacements of the joints describe the exact state.
"""

from collections.abc import Callable, Collection
from typing import NamedTuple

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import substitute
from energymethods.algebra.core.vectors import Vector
from energymethods.algebra.solvers.linear import Elimination, Row, add_to, dot, solve_dense
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly, LoadCase
from energymethods.mechanics.assembly.freedoms import Freedom
from energymethods.mechanics.assembly.rigid_members import bends, least_work, rigid_self_stresses
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.members.axes import StraightAxis
from energymethods.mechanics.members.force_distributions import ConjugatePair, ForceDistribution


class Cut(NamedTuple):
    """A dislocation in a member: a jump in the motion that one internal force works on."""

    member: str
    at: Exact
    index: int  # type: ignore[assignment]
    size: Exact


class Imposed(NamedTuple):
    """The deformations of members that their basic forces do not cause.

    They come from loads along the members, from temperature and misfit, and from dislocations.
    """

    deformations: Row
    distributions: dict[str, list[ForceDistribution]]
    strains: dict[str, Row]  # free strains
    cuts: tuple[Cut, ...] = ()

    def joined(self, other: "Imposed") -> "Imposed":
        distributions = self.distributions | {
            n: self.distributions.get(n, []) + more for n, more in other.distributions.items()
        }
        strains = {
            n: add_to(dict(self.strains.get(n, {})), row) for n, row in other.strains.items()
        }
        deformations = add_to(dict(self.deformations), other.deformations)
        return Imposed(deformations, distributions, self.strains | strains, self.cuts + other.cuts)


def imposed_by(assembly: Assembly, case: LoadCase, with_free_strains: bool = False) -> Imposed:
    """Return what the loads on members do to them, and perhaps what the free strains do."""
    deformations = assembly.deformations(case)
    if not with_free_strains:
        return Imposed(deformations, case.distributions, {})
    strains = {name: element.free_strains for name, element in assembly.elements.items()}
    return Imposed(add_to(deformations, assembly.free_deformations), case.distributions, strains)


def with_room_for_release(assembly: Assembly, imposed: Imposed) -> Imposed:
    """Make room for a release that rigid members would lock.

    The rigid members then take up the dislocation by straining, as they would if they had one
    common, very large rigidity.
    """
    field = assembly.field
    deformations = imposed.deformations
    states = rigid_self_stresses(assembly) if assembly.equilibrium.free_columns else []
    gives = [least_work(assembly, state, NO_LOADS).of_forces for state in states]
    matrix = [[work_of(state, give, field.zero) for give in gives] for state in states]
    shares = solve_dense(
        field, matrix, [-work_of(state, deformations, field.zero) for state in states]
    )
    for state, give, share in zip(states, gives, shares or [], strict=True):
        forces_of = State.unloaded(assembly, add_to({}, state, share))
        strains = {}
        distributions = {}
        for member, element in assembly.elements.items() if share else ():
            row = forces_of.forces_along(member).pieces[0].forces
            strains[member] = {
                index: row[index]
                for index in element.omitted(bends(assembly, state))
                if index in row
            }
            distributions[member] = element.self_restraint(strains[member])
        imposed = imposed.joined(Imposed(add_to({}, give, share), distributions, strains))
    return imposed


def work_of(forces: Row, deformations: Row, zero: Exact) -> Exact:
    return dot(
        zero.field, ((size, deformations[c]) for c, size in forces.items() if c in deformations)
    )


class Shape(State):
    """A compatible state. Its forces are those of its strains, unless they are given."""

    def __init__(
        self,
        assembly: Assembly,
        motions: Row,
        imposed: Imposed,
        force: Callable[[int], Exact] | None = None,
    ) -> None:
        zero = assembly.field.zero
        case = LoadCase([], {}, imposed.distributions, {})
        self.motions = motions
        self.imposed = imposed
        self._curves: dict[str, list[tuple[Exact, Exact, ConjugatePair]]] = {}
        forces = {} if force else self._forces(assembly)
        super().__init__(
            assembly,
            case,
            force or (lambda c: forces.get(c, zero)),
            lambda row: motions.get(row, zero),
        )

    def _forces(self, assembly: Assembly) -> Row:
        zero = assembly.field.zero
        forces = Row()
        elastic = {
            c: work_of(column, self.motions, zero) for c, column in enumerate(assembly.columns)
        }
        add_to(elastic, self.imposed.deformations, -1)
        for name, columns in assembly.columns_of.items():
            own = {number: elastic[c] for number, c in enumerate(columns) if elastic.get(c)}
            for number, row in assembly.elements[name].stiffness.items() if own else ():
                forces[columns[number]] = reduced(work_of(row, own, zero))
        for column, link in assembly.links.items():
            if isinstance(link.stiffness, Exact):
                forces[column] = link.stiffness * elastic.get(column, zero)
        return forces

    def moved(self, freedoms: list[Freedom]) -> ConjugatePair:
        """Return the motion of a node, or of a member's end."""
        sums = [Vector.zero(self.assembly.field)] * 2
        for row, turns, vector in freedoms:
            sums[turns] += vector * self.motion(row)
        return ConjugatePair(*sums)

    def curves(self, member: str) -> list[tuple[Exact, Exact, ConjugatePair]]:
        """Return the motion along a member, stretch by stretch."""
        if member in self._curves:
            return self._curves[member]
        element = self.assembly.elements[member]
        field = self.assembly.field
        axis = element.axis
        pieces = self.forces_along(member).pieces
        start = ConjugatePair.zero(field)
        x = axis.coordinate
        strains = self.imposed.strains.get(member)
        cuts = [cut for cut in self.imposed.cuts if cut.member == member]
        for row, motion in self.assembly.start_motions(member).items():
            start = start.plus(motion, self.motion(row))
        if isinstance(axis, StraightAxis) and self.assembly.structure.members[member].kind == "bar":
            for cut in cuts:
                miss = element.slipped(cut.at, cut.index, axis.end).along * cut.size
                start = ConjugatePair(start.along, start.about + axis.shear_for(miss))
        common = element.carried(start, x)
        common = common.plus(element.expanded(strains, x)) if strains else common
        found = self._curves[member] = []
        for number, piece in enumerate(pieces):
            motion = common.plus(element.bent([*pieces[:number], piece._replace(high=x)]))
            for cut in cuts:
                if field.order.compare(cut.at, piece.low) <= 0:
                    motion = motion.plus(element.slipped(cut.at, cut.index, x), cut.size)
            found.append(
                (piece.low, piece.high, ConjugatePair(*(vector.map(reduced) for vector in motion)))
            )
        return found

    def motion_of(self, member: str, at: Exact) -> ConjugatePair:
        """Return the motion of one section. At a dislocation, that is its far side."""
        axis = self.assembly.elements[member].axis
        order = at.field.order
        ends = [side for side, place in enumerate((at, axis.end - at)) if place.is_zero()]
        held = self.moved(self.assembly.freedoms.ends[member][ends[0]]) if ends else None
        if held and self.assembly.structure.members[member].kind != "bar":
            return held
        curves = self.curves(member)
        motion = next(
            (m for _, high, m in curves[:-1] if order.compare(high, at) > 0), curves[-1][2]
        )
        found = ConjugatePair(
            *(v.map(lambda part: reduced(substitute(part, axis.coordinate, at))) for v in motion)
        )
        return found._replace(along=held.along) if held else found


class FreeDisplacements:
    """The freedoms that supports and rigid members leave free: the generalised displacements.

    Where several freedoms move together, one stands for all. A freedom that is `wanted` is
    preferred for that, and an `idle` one is avoided.
    """

    def __init__(
        self, assembly: Assembly, wanted: Collection[int], idle: Collection[int] = ()
    ) -> None:
        self.assembly = assembly
        count = len(assembly.freedoms)
        keep = {row: (row not in idle) * (count - row) for row in range(count)}
        keep |= dict.fromkeys(wanted, count + 1)
        rows = [assembly.columns[column] for column in assembly.rigid_columns]
        self._system = Elimination(assembly.field, rows, count, keep)
        self.free = self._system.free_columns

    def motions(self, sizes: list[Exact], deformations: Row) -> Row:
        right = {
            i: deformations[c]
            for i, c in enumerate(self.assembly.rigid_columns)
            if c in deformations
        }
        solved = self._system.solve(right, dict(zip(self.free, sizes, strict=True)))
        return {row: solved[row] for row in range(len(self.assembly.freedoms)) if solved[row]}


def shape_under(assembly: Assembly, force: Callable[[int], Exact], imposed: Imposed) -> Shape:
    """Return the shape that goes with some compatible forces, from the equations of
    compatibility.
    """
    deformations = dict(imposed.deformations)
    for column, row in enumerate(assembly.flexibility):
        add_to(deformations, {column: dot(assembly.field, ((f, force(c)) for c, f in row.items()))})
    solved = Elimination(assembly.field, assembly.columns, len(assembly.freedoms)).solve(
        deformations
    )
    return Shape(
        assembly, {row: solved[row] for row in range(len(assembly.freedoms))}, imposed, force
    )
