"""Finds which bars are slack and which gaps are open, by making the potential energy least.

Each one-way part has a force w >= 0 and a play z >= 0, and one of the two is zero. The potential
energy is a convex quadratic in the plays, and its gradient is the forces: w = q + M z. This is a
linear complementarity problem. It is solved by the criss-cross method, which exchanges the roles of
a force and its play by pivoting. That method was chosen because it needs only the signs of the
entries, and no ratios, so it works with symbols; and it ends for any such M. Where the symbols
leave a sign open, both ways are followed.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.calculus.asymptotics import leading_term, limit
from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.signs.cases import by_cases
from energymethods.algebra.solvers.linear import Row
from energymethods.errors import AssumptionError, ModelError
from energymethods.mechanics.assembly.assembly import NO_LOADS, Assembly
from energymethods.mechanics.assembly.rigid_members import carried_by
from energymethods.mechanics.assembly.state import Equations, State
from energymethods.mechanics.symbols import take_loads_as_declared
from energymethods.model.structure.checked import (
    CheckedStructure,
    variant_of,
)
from energymethods.model.validation.one_way import check_one_way_parts, no_state

_MOST_STATES = 300
_Tableau = list[list[Exact]]  # each row holds that of M, and then its q


class OneWay(NamedTuple):
    """A bar by its name, or a support by its number. `scale` makes its basic force positive."""

    part: str | int
    column: int
    scale: Exact


class ContactState(NamedTuple):
    """What holds under some `conditions`. A bar's play is how far it is too long, or too short."""

    conditions: tuple[sympy.Rel, ...]
    plays: dict[str | int, sympy.Expr]  # of the parts that carry nothing
    forces: dict[str | int, sympy.Expr]  # of the others
    loose: list[str]  # taut bars with no force, which the structure could move to slacken


class Contact(NamedTuple):
    states: list[ContactState]
    is_complete: bool  # whether some state holds for all values of the symbols


def contact(structure: CheckedStructure) -> Contact:
    check_one_way_parts(structure)
    assembly = Assembly(structure)
    take_loads_as_declared(assembly.field)
    parts = _one_way(assembly)
    order = assembly.field.order
    softened = _soften_rigid_stops(assembly, parts)
    equations = Equations(assembly)
    responses = [equations.deformed(NO_LOADS, {p.column: -p.scale}) for p in parts]

    def for_these_positions() -> list[ContactState | None]:
        states = [*responses, equations.state(assembly.real_loads())]
        start = [[reduced(each.force(p.column) * p.scale) for each in states] for p in parts]
        return [each and _written(parts, *each) for each in _least_energy(start)]

    states = []
    is_complete = True
    for case, own in by_cases(order, for_these_positions):
        placed = [order.relation(high - low) for low, high in case.conditions + case.exclusions]
        placed = [sympy.Le(*each.args, evaluate=False) for each in placed]
        states += [s._replace(conditions=(*placed, *s.conditions)) for s in own if s is not None]
        is_complete = is_complete and None not in own
    states = [state for state in states if _can_hold(structure, state.conditions)]
    if not states:
        raise no_state(structure)
    for state in states if softened else ():
        plays = {
            part.column: -part.scale * assembly.field(state.plays.get(part.part, sympy.S.Zero))
            for part in parts
        }
        _refuse_shared_stops(equations, softened, plays)
    return Contact(states, is_complete)


def _can_hold(structure: CheckedStructure, conditions: tuple[sympy.Rel, ...]) -> bool:
    """Each sign was open when it was met, but together they may contradict each other."""
    if not conditions:
        return True
    twin = structure.copy()
    twin.assumptions += conditions
    try:
        Assembly(variant_of(structure, twin))
    except AssumptionError:
        return False
    return True


def _one_way(assembly: Assembly) -> list[OneWay]:
    found = []
    for name, member in assembly.structure.members.items():
        if member.only:
            length = assembly.elements[name].axis.end  # a bar's basic force is N over its length
            sense = 1 if member.only == "tension" else -1
            found.append(OneWay(name, assembly.columns_of[name][0], length * sense))
    for column, link in assembly.links.items():
        if link.pushing is not None:
            found.append(OneWay(link.pushing, column, link.action.along.length()))
    return [each._replace(scale=reduced(each.scale)) for each in found]


def _soften_rigid_stops(assembly: Assembly, parts: list[OneWay]) -> list[OneWay]:
    """Where rigid parts cannot close all the gaps at once, let the supports give a little."""
    locked = {column for state in carried_by(assembly, assembly.rigid_columns) for column in state}
    softened = [each for each in parts if each.column in locked]
    for part, column, _ in softened:
        if column not in assembly.links:
            raise ModelError(
                f"Whether {part} goes slack depends on its stretch, which is neglected.",
                advice=f"Give {part} its `EA=`.",
            )
        stiffness = assembly.field.infinitesimal("give·").inverse()
        assembly.links[column] = assembly.links[column]._replace(stiffness=stiffness)
        assembly.rigid_columns.remove(column)
    return softened


def _refuse_shared_stops(equations: Equations, stops: list[OneWay], plays: Row) -> None:
    """Where rigid members share a load with a stop, only their strain would decide the shares."""
    assembly = equations.assembly
    touching = {stop.column for stop in stops if not plays[stop.column]}
    states = equations.state(assembly.real_loads()), equations.deformed(NO_LOADS, plays)
    for stress in carried_by(assembly, [*assembly.rigid_columns, *sorted(touching)]):
        shared = touching & stress.keys()
        sharing = [column for column in stress if column in shared or column not in assembly.links]
        if shared and any(_is_loaded(states, column) for column in sharing):
            raise ModelError(
                f"Whether the support at {assembly.links[min(shared)].node} pushes depends "
                "on the strain of members that are taken as rigid.",
                advice="Give those members all their rigidities, with `EA=` too.",
            )


def _is_loaded(states: Sequence[State], column: int) -> bool:
    """Tell whether a basic force acts in the sum of some states, or loads lie along its member."""
    assembly = states[0].assembly
    for name, columns in assembly.columns_of.items():
        if column in columns and _is_loaded_along(assembly, name):
            return True
    return not total(assembly.field, (state.force(column) for state in states)).is_zero()


def _is_loaded_along(assembly: Assembly, name: str) -> bool:
    """Tell whether a member has loads of its own, unless it is level and they all act across it."""
    structure = assembly.structure
    loads = [load.Fx for load in structure.loads if load.on == name]
    loads += [load.qx for load in structure.line_loads if load.on == name]
    chord = assembly.elements[name].axis.chord
    is_level = structure.members[name].is_straight and not (chord.y or chord.z)
    acts_across = all(along_x in (0, (0, 0)) for along_x in loads)
    return bool(loads) and not (
        is_level and acts_across and structure.members[name].EIz is not None
    )


def _leading(value: Exact) -> Exact:
    """Return what has the sign of a value, once the supports give no more."""
    give = value.field.infinitesimal("give·")
    return leading_term(value, give).coefficient if value.depends_on(give) else value


def _sign(value: Exact) -> int:
    return 0 if value.is_zero() else value.field.order.require_sign(_leading(value))


def _least_energy(start: _Tableau) -> Iterator[tuple[frozenset[int], _Tableau] | None]:
    """Yield each minimum: the parts with play, and the tableau. None stands for no minimum."""
    order = start[0][0].field.order
    pending = [(frozenset[int](), start)]
    seen = {pending[0][0]}
    for idle, tableau in pending:
        with order.scope():
            doubtful = []
            is_feasible = True
            for number, row in enumerate(tableau):
                sign = 0 if row[-1].is_zero() else order.sign(_leading(row[-1]))
                if sign in (None, -1):
                    doubtful.append(number)
                if sign == -1:
                    is_feasible = False
                    break
                if sign is None:
                    order.take_positive(_leading(row[-1]))
        if is_feasible:
            yield idle, tableau
        for swapped in (_to_exchange(tableau, number) for number in doubtful):
            if not swapped:
                yield None
            elif idle ^ swapped not in seen:
                seen.add(idle ^ swapped)
                pending.append((idle ^ swapped, _exchanged(tableau, min(swapped), max(swapped))))
        if len(seen) > _MOST_STATES + 20 * len(start):
            raise AssumptionError(
                "The symbols leave too many states of the slack bars and gaps open.",
                advice="Give the loads numbers, or make them multiples of one symbol.",
            )


def _to_exchange(tableau: _Tableau, r: int) -> set[int]:
    """Return the parts that change over, to mend a row that is negative. There may be none."""
    if not tableau[r][r].is_zero():
        return {r}
    s = next((j for j, entry in enumerate(tableau[r][:-1]) if _sign(entry) > 0), None)
    if s is None:
        return set()
    return {s} if s > r and not tableau[s][s].is_zero() else {r, s}


def _pivot(tableau: _Tableau, r: int, s: int) -> None:
    """Solve row r for the variable of column s, and put that into the other rows."""
    pivot = tableau[r][s]
    tableau[r] = solved = [reduced(-entry / pivot) for entry in tableau[r]]
    solved[s] = pivot.inverse()
    for row in (row for row in tableau if row is not solved and row[s]):
        factor = row[s]
        row[s] = pivot.field.zero
        row[:] = (reduced(entry + factor * other) for entry, other in zip(row, solved, strict=True))


def _exchanged(given: _Tableau, r: int, s: int) -> _Tableau:
    tableau = [list(row) for row in given]
    _pivot(tableau, r, s)
    if r != s:
        _pivot(tableau, s, r)
        tableau[r], tableau[s] = tableau[s], tableau[r]
        for row in tableau:
            row[r], row[s] = row[s], row[r]
    return tableau


def _written(parts: list[OneWay], idle: frozenset[int], tableau: _Tableau) -> ContactState | None:
    field = tableau[0][0].field
    plays: dict[str | int, sympy.Expr] = {}
    forces: dict[str | int, sympy.Expr] = {}
    conditions = []
    loose = []
    for number, ((part, _, _), row) in enumerate(zip(parts, tableau, strict=True)):
        size = limit(row[-1], field.infinitesimal("give·"))
        if size is None:  # rigid parts are wedged between stops
            return None
        (plays if number in idle else forces)[part] = field.express(size)
        if not row[-1].is_zero() and field.order.sign(_leading(row[-1])) is None:
            low, high = field.order.relation(_leading(row[-1])).args
            conditions.append(sympy.Le(low, high, evaluate=False))
        if (
            isinstance(part, str)
            and number not in idle
            and size.is_zero()
            and row[number].is_zero()
        ):
            loose.append(part)
    return ContactState(tuple(dict.fromkeys(conditions)), plays, forces, loose)
