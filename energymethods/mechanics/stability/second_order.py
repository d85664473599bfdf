"""The state of a plane structure whose axial forces work on its deflections.

Each member takes its exact shape between its ends, so the potential energy is a quadratic in a few
displacements of the joints. Everything is found in those unknowns, which are put in last.
"""

import math
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

import sympy
from flint import arb_mat

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.core.substitution import composed, spelled_out, substitute
from energymethods.algebra.forms.decimals import BITS, as_fraction, digits_of, numeric_terms
from energymethods.algebra.forms.textbook import in_finest_angles
from energymethods.algebra.limits import check_answer
from energymethods.algebra.precision import precision
from energymethods.algebra.solvers.linear import Elimination, Row, add_to, transposed
from energymethods.errors import MechanismError, ModelError
from energymethods.mechanics.assembly.assembly import Assembly, LoadCase
from energymethods.mechanics.assembly.linear_form import LinearForm
from energymethods.mechanics.assembly.rigid_members import least_work, rigid_self_stresses
from energymethods.mechanics.assembly.shapes import work_of
from energymethods.mechanics.assembly.state import Equations, State
from energymethods.mechanics.members.beam_columns import TERMS_IN_A_NAME, BeamColumn, Deflection
from energymethods.mechanics.members.elements import Element
from energymethods.mechanics.members.force_distributions import (
    AXIAL,
    BENDING_Z,
    SHEAR_Y,
    ConjugatePair,
    ForceDistribution,
    Piece,
)
from energymethods.mechanics.stability.critical_loads import BucklingProblem
from energymethods.mechanics.stability.tangent_stiffness import TangentStiffness
from energymethods.mechanics.statics.linear_state import Statics
from energymethods.mechanics.symbols import take_loads_as_declared
from energymethods.model.variants.taut_strings import held_sideways

_MOST_SPELLED = 120  # terms: in a longer answer the stability functions stay whole


def first_order_equations(assembly: Assembly) -> Equations:
    """Return the equations that give the axial forces. A taut string needs supports for those."""
    try:
        return Equations(assembly)
    except MechanismError as mechanism:
        if (held := held_sideways(assembly.structure)) is not None:
            with suppress(MechanismError):
                return Equations(Assembly(held, field=assembly.field))
        raise mechanism from None


def _stiffened_by_tension(stiffness: TangentStiffness) -> list[sympy.Rel]:
    """Return what the symbols must satisfy for tension to hold a mechanism, or refuse that."""
    try:
        return list(dict.fromkeys(BucklingProblem(stiffness).conditions_by_pivots()))
    except ModelError:
        raise stiffness.assembly.mechanism(stiffness.assembly.rows) from None


class SecondOrderState(State):
    """The second-order state. `conditions` are those for stability that the symbols leave open."""

    def __init__(self, assembly: Assembly, first_order: Equations) -> None:
        self.assembly = assembly
        self.field = assembly.field
        self.loads = assembly.real_loads()
        if first_order.assembly is assembly:
            self._rigid_states = first_order.rigid_states
            self.stiffness = stiffness = TangentStiffness(first_order.state(self.loads))
            self.conditions = BucklingProblem(stiffness).stable_range()
        else:
            self._rigid_states = rigid_self_stresses(assembly)
            linear = first_order.state(first_order.assembly.real_loads())
            self.stiffness = stiffness = TangentStiffness(linear, assembly)
            self.conditions = _stiffened_by_tension(stiffness)
        self.columns = {
            name: BeamColumn(assembly.elements[name], stiffness.forces[name])
            for name in stiffness.bowing
        }
        self.axial = stiffness.forces | {name: each.force for name, each in self.columns.items()}
        self.fixed_ends = {
            name: each.fixed_end_moments(self.loads.distributions.get(name, ()))
            for name, each in self.columns.items()
        }
        self.initial = add_to(assembly.deformations(self.loads), assembly.free_deformations)
        self.unknowns = [self.field.symbol(f"joint {n}··") for n in range(len(stiffness.shapes))]
        self.motions = stiffness.kinematics.motions(self.unknowns, self.initial)
        self.deformations = [
            work_of(each, self.motions, self.field.zero) for each in assembly.columns
        ]
        self.turns = {
            name: work_of(stiffness.chord(name), self.motions, self.field.zero)
            for name in self.axial
        }
        self._elastic = dict(self._elastic_forces())
        self.solved = self._stationary()
        self.curves = {name: self.curve(name) for name in self.columns}
        super().__init__(
            assembly, self._case(), self._force, lambda r: self.motions.get(r, self.field.zero)
        )

    def _elastic_forces(self) -> Iterator[tuple[int, Exact]]:
        strained = add_to(dict(enumerate(self.deformations)), self.initial, -1)
        for column, row in self.stiffness.plain.items():
            yield column, work_of(row, strained, self.field.zero)
        for name, member in self.columns.items():
            ends = self.assembly.columns_of[name][1:]
            moments = member.end_moments(*(self.deformations[column] for column in ends))
            for column, moment, held in zip(ends, moments, self.fixed_ends[name], strict=True):
                yield column, moment + held

    @cached_property
    def _unbalanced(self) -> Row:
        """The loads that are left for supports and rigid members: minus the energy's gradient."""
        left = dict(self.loads.forces)
        for column, force in self._elastic.items():
            add_to(left, self.assembly.columns[column], -force)
        for name, force in self.axial.items():
            lean = force * self.assembly.elements[name].axis.end * self.turns[name]
            add_to(left, self.stiffness.chord(name), -lean)
        return left

    def _stationary(self) -> dict[int, Exact]:
        functions = {name: (each.near, each.far) for name, each in self.columns.items()}
        matrix = self.stiffness.matrix(functions, self.axial)
        zero = self.field.zero
        at_rest = {unknown.index: zero for unknown in self.unknowns}
        works = (work_of(shape, self._unbalanced, zero) for shape in self.stiffness.shapes)
        loads = {n: reduced(composed(work, at_rest)) for n, work in enumerate(works)}
        sizes = [
            *(e for row in matrix for e in row.values()),
            *(f.denominator() for f in loads.values()),
        ]
        if len(self._angles) > 1 and not any(each.symbols() for each in sizes):
            return self._in_decimals(matrix, loads)
        found = Elimination(self.field, matrix, len(matrix)).solve(loads)
        return {unknown.index: found[n] for n, unknown in enumerate(self.unknowns)}

    @cached_property
    def _angles(self) -> list[Exact]:
        return list({each.angle.key(): each.angle for each in self.columns.values()}.values())

    def _in_decimals(self, matrix: list[Row], loads: Row) -> dict[int, Exact]:
        """Solve for the joints in decimals. A closed form in the sines of several numbers fills
        pages.
        """
        field = self.field
        count = len(matrix)
        least = min(float(field.probe(angle).real) for angle in self._angles)
        digits = 18 + max(0, round(-4 * math.log10(least)))  # a shape is a difference over kL^4
        columns: dict[Hashable, tuple[Exact, arb_mat]] = {}
        solved = dict.fromkeys((unknown.index for unknown in self.unknowns), field.zero)
        with precision(BITS):
            stiffness = arb_mat(count, count)
            for n, row in enumerate(matrix):
                for column, entry in row.items():
                    stiffness[n, column] = field.probe(entry, BITS).real.mid()
                for size, load in numeric_terms(loads[n].numerator()):
                    right = columns.setdefault(load.key(), (load, arb_mat(count, 1)))[1]
                    right[n, 0] = size / field.probe(loads[n].denominator(), BITS).real
            for load, right in columns.values():
                sizes = stiffness.solve(right, algorithm="approx").entries()
                noise = max(map(abs, sizes)) * 1e-70
                for index, size in zip(solved, sizes, strict=True):
                    if abs(size) > noise:
                        solved[index] += load * field.decimal(as_fraction(size), digits)
        return solved

    def curve(self, name: str, moments: Sequence[Exact] = ()) -> list[Deflection]:
        """Return a member's deflection, for its own end moments or for symbols in their place."""
        first, second = self.assembly.columns_of[name][1:]
        start, end = moments or (self._elastic[first], self._elastic[second])
        loads = self.loads.distributions.get(name, ())
        return self.columns[name].deflection(-self.deformations[first], start, end, loads)

    def _case(self) -> LoadCase:
        """Count what the axial forces add to the moments among the fields of the loads."""
        added = {name: [self.columns[name].bowing(curve)] for name, curve in self.curves.items()}
        for name, pieces in self.stiffness.uneven.items():
            element = self.assembly.elements[name]
            added[name] = [_leaning(element, pieces, self.axial[name], self.turns[name])]
        return self.loads.joined(LoadCase([], {}, added, {}))

    def _force(self, column: int) -> Exact:
        return self._elastic[column] if column in self._elastic else self._held[column]

    @cached_property
    def _held(self) -> Row:
        """The forces of supports and rigid members, by equilibrium."""
        assembly = self.assembly
        rigid = self.assembly.rigid_columns
        zero = self.field.zero
        rows = transposed((assembly.columns[column] for column in rigid), len(assembly.freedoms))
        right = dict(self._unbalanced)
        for state in self._rigid_states:
            shares, constant = least_work(assembly, state, self.case)[1:]
            right[len(rows)] = -constant - work_of(shares, self._elastic, zero)
            rows.append({n: shares[column] for n, column in enumerate(rigid) if column in shares})
        found = Elimination(self.field, rows, len(rigid)).solve(right)
        return {column: found[n] for n, column in enumerate(rigid)}

    def in_unknowns(self, reading: LinearForm) -> Exact:
        return reduced(super().read(reading))

    def read(self, reading: LinearForm) -> Exact:
        return self.settled(self.in_unknowns(reading))

    def settled(self, value: Exact) -> Exact:
        """Put in the unknowns; and the stability functions too, where one angle is all there is."""
        if len(self._angles) > 1:
            return composed(value, self._named)
        value = reduced(composed(value, self.solved))
        if len(value) > _MOST_SPELLED:
            return value
        names = [
            (each.near, each.far, *self.fixed_ends[name]) for name, each in self.columns.items()
        ]
        value = spelled_out(value, (name for own in names for name in own))
        return reduced(in_finest_angles(reduced(value), self.field.variables))

    @cached_property
    def _named(self) -> dict[int, Exact]:
        if any(map(digits_of, self.solved.values())):
            return self.solved
        check_answer(TERMS_IN_A_NAME * sum(map(len, self.solved.values())))
        return {index: self.field.named(value) for index, value in self.solved.items()}

    def strain_energy(self) -> Exact:
        """Integrate the strain energy. Clapeyron's theorem does not hold, since the answer is not
        linear.
        """
        terms = [
            self.force(column) ** 2 / link.stiffness
            for column, link in self.assembly.links.items()
            if isinstance(link.stiffness, Exact)
        ]
        for name, element in self.assembly.elements.items():
            forces = self.forces_along(name)
            terms.append(element.work(forces, forces))
        return self.settled(total(self.field, terms) / 2)


def _leaning(element: Element, pieces: list[Piece], mean: Exact, turn: Exact) -> ForceDistribution:
    """Return the moment in a stiff member that turns, from the part of its force that varies."""
    field = element.field
    x = element.axis.coordinate
    moment = element.field.zero
    found = []
    for low, high, forces in pieces:
        shear = (forces.get(AXIAL, field.zero) - mean) * turn
        moment += element.integral(shear, low, x)
        found.append(Piece(low, high, add_to({}, {SHEAR_Y: shear, BENDING_Z: moment})))
        moment = substitute(moment, x, high)
    return ForceDistribution(found, ConjugatePair.zero(field), ConjugatePair.zero(field))


class SecondOrderStatics(Statics):
    """A load counts as positive if its symbol is, since no answer is linear in the loads."""

    def _loaded(self) -> SecondOrderState:
        return SecondOrderState(self.assembly, self.equations)

    def _first_order_equations(self) -> Equations:
        return first_order_equations(self.assembly)

    @property
    def degree(self) -> int:
        if self.equations.assembly is self.assembly:
            return self.equations.degree
        system = Elimination(self.field, self.assembly.rows, len(self.assembly.columns))
        return len(system.free_columns)

    def _take_as_given(self) -> None:
        take_loads_as_declared(self.field)

    def conditions(self) -> sympy.Basic:
        """Return what the symbols must satisfy, for the loads to lie below those of buckling."""
        ranges = []
        for case, state in self._states:
            assert isinstance(state, SecondOrderState)
            pairs = (map(self.field.express, pair) for pair in case.conditions + case.exclusions)
            ranges.append(
                (sympy.And(*(sympy.Le(*pair) for pair in pairs)), sympy.And(*state.conditions))
            )
        if len({stable for _, stable in ranges}) == 1:
            return ranges[0][1]
        return sympy.Or(*(sympy.And(*each) for each in ranges))
