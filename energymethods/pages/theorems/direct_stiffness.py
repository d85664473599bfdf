"""The direct stiffness method, written out."""

from collections.abc import Iterator
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.solvers.linear import Row
from energymethods.algebra.unevaluated import in_order, partial, unexpanded
from energymethods.mechanics.assembly.segments import Segment, forces_in, segments
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.assembly.stiffness_matrices import ElementStiffness
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.shared.matrices import factored, fits, is_by_entries, matrix_lines
from energymethods.pages.shared.page import Column, Conclusion
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    condition,
    definition,
    listed,
    prose,
)
from energymethods.theorems.direct_stiffness import StiffnessWorking

TITLE = "the direct stiffness method"
_LOCAL = (
    *("displacement along it", "displacement along its local y", "displacement along its local z"),
    *("twist", "rotation about its local y", "rotation"),
)
_BY_ENTRIES = " What is too wide is given by its entries, less those that are zero or mirrored."


def linear(page: AnswerPage, found: StiffnessWorking) -> Worked:
    elastic = [each for each in found.elements if each.ends]
    steps = [_freedoms(page, found), *_element_matrices(page, elastic)]
    steps += [_rotations(page, elastic)] if elastic else []
    steps += [_assembly(page, found, elastic), *_supports(page, found), *_holding(page, found)]
    reasoning = prose("These give {}.", page.what)
    answer = page.write.at(found.formula, found.values)
    return page.concluded(
        steps, Conclusion("Result", reasoning, [page.write(found.formula)], answer)
    )


def _names(page: AnswerPage, rows: list[int]) -> Prose:
    return listed([page.name(page.assembly.freedoms.name_of(row)) for row in rows], 40)


def _step(title: str, reasoning: Prose, lines: list[Line]) -> Step:
    return Step(title, reasoning + ((_BY_ENTRIES,) if is_by_entries(lines) else ()), tuple(lines))


def _freedoms(page: AnswerPage, found: StiffnessWorking) -> Step:
    reasoning = prose(
        "The joints' displacements, in the order of the rows of the whole matrix, are {}.",
        _names(page, list(range(len(found.stiffness)))),
    )
    draw = Drawings(page)
    system = found.system
    unknown = dict(zip(system.free, map(page.write, system.unknowns), strict=False))
    return Step("Degrees of freedom", reasoning, figures=draw.later(bound(draw.unknowns, unknown)))


def _element_matrices(page: AnswerPage, elements: list[ElementStiffness]) -> Iterator[Step]:
    alike: dict[object, list[ElementStiffness]] = {}
    for each in elements:
        alike.setdefault(page.assembly.elements[each.member], []).append(each)
    for element, *others in alike.values():
        sizes = [page.write.new(f"d_{n + 1}", f"a_{n + 1}") for n in range(len(element.ends))]
        shown = list(map(page.write, sizes))
        energy = page.name(f"U_{element.member}")
        terms = (
            k * a * b
            for row, a in zip(element.local, sizes, strict=True)
            for k, b in zip(row, sizes, strict=True)
        )
        by_forces = page.field.order.later(bound(_energy_of_forces, page, element, shown))
        stored = definition(energy, page.write(total(page.field, terms) / 2), evidence=by_forces)

        def curvature(
            i: int, j: int, U: sympy.Expr = energy, d: list[sympy.Expr] = shown
        ) -> sympy.Expr:
            return partial(U, d[i], d[j])

        matrix = matrix_lines(page, f"k_{element.member}", element.local, curvature)
        meanings = [
            prose("{}, the {} at its {}", size, _LOCAL[index], ("start", "end")[end])
            for size, (end, index) in zip(shown, element.ends, strict=True)
        ]
        names = listed([each.member for each in (element, *others)])
        reasoning = prose(
            "The strain energy of {} is a quadratic in {}. Its second derivatives are the "
            "matrix.{}",
            element.member,
            wording.in_turn(meanings),
            prose(" It serves {} alike.", names) if others else "",
        )
        step = _step(f"The matrix of {element.member}", reasoning, matrix)
        yield step._replace(lines=(stored, *step.lines))


def _energy_of_forces(
    page: AnswerPage, element: ElementStiffness, sizes: list[sympy.Expr]
) -> sympy.Expr:
    """Return the energy of the forces that the end displacements cause, for quadrature to take."""
    assembly = page.assembly
    states = [State.unloaded(page.assembly, f) for f in element.forces]
    every = dict.fromkeys(assembly.columns_of[element.member], page.field.symbol("any·"))
    mixed = {column: size**n for n, (column, size) in enumerate(every.items())}
    like = [each for each in segments(State.unloaded(assembly, mixed)) if each.rigidity is not None]
    columns = [page.written(Column(forces_in(state, like))) for state in states]

    def force(segment: Segment) -> sympy.Expr:
        return in_order([unexpanded(d, of(segment)) for d, of in zip(sizes, columns, strict=True)])

    return unexpanded(sympy.S.Half, page.work(like, force, force, with_free_strains=False))


def _direction(page: AnswerPage, element: ElementStiffness, i: int, j: int) -> sympy.Expr:
    """Return how far a unit of a joint's freedom moves an end along, or about, a local axis."""
    end, index = element.ends[i]
    freedoms = page.assembly.freedoms
    axis = freedoms.end_directions(element.member, bool(end))[index]
    own = (
        f
        for f in freedoms.ends[element.member][end]
        if (f.row, f.turns) == (element.rows[j], index > 2)
    )
    pairs = (pair for freedom in own for pair in zip(freedom.vector, axis, strict=True))
    return in_order([unexpanded(*map(page.write.plain, pair)) for pair in pairs if all(pair)])


def _rotations(page: AnswerPage, elements: list[ElementStiffness]) -> Step:
    write = page.write.plain
    lines = []
    orders = []
    for each in elements:
        name = each.member
        turned = each.rotation
        is_unturned = all(
            entry.rational() == int(i == j)
            for i, row in enumerate(turned)
            for j, entry in enumerate(row)
        ) and len(turned) == len(each.rows)

        def entry(i: int, j: int, own: ElementStiffness = each) -> sympy.Expr:
            pairs = ((a, b) for a in range(len(own.ends)) for b in range(len(own.ends)))
            factors = ((own.rotation[a][i], own.local[a][b], own.rotation[b][j]) for a, b in pairs)
            return in_order([unexpanded(*map(write, three)) for three in factors if all(three)])

        orders.append(prose("{} for {}", _names(page, each.rows), name))
        if not is_unturned:
            lines += matrix_lines(page, f"T_{name}", turned, bound(_direction, page, each))
            lines += matrix_lines(page, f"K_{name}", each.turned, entry)
    reasoning = prose(
        "A member's local displacements are {} times those of its joints, so that in those its "
        "matrix is the transpose of that, times {}. The joints' are {}.",
        sympy.Symbol("T"),
        sympy.MatMul(*(sympy.MatrixSymbol(name, 1, 1) for name in "kT")),
        wording.in_turn(orders),
    )
    unturned = prose(" Where the two are the same, the matrix stays as it is.")
    return _step("Rotation", reasoning + unturned, lines)


def _dense(page: AnswerPage, rows: list[Row], columns: range) -> list[list[Exact]]:
    return [[row.get(column, page.field.zero) for column in columns] for row in rows]


def _assembly(page: AnswerPage, found: StiffnessWorking, elements: list[ElementStiffness]) -> Step:
    write = page.write.plain
    zero = page.field.zero
    every = range(len(found.stiffness))

    def stiffness(i: int, j: int) -> sympy.Expr:
        terms = [
            e.turned[e.rows.index(i)][e.rows.index(j)] for e in elements if {i, j} <= {*e.rows}
        ]
        springs = ((k, page.assembly.columns[column]) for column, k in found.springs.items())
        terms += [k * own.get(i, zero) * own.get(j, zero) for k, own in springs]
        return in_order(list(map(write, terms)))

    def load(i: int, _: int) -> sympy.Expr:
        shares = (found.nodal_loads, *found.fixed_end_loads.values())
        return in_order([write(own.get(i, zero)) for own in shares])

    lines = matrix_lines(page, "K", _dense(page, found.stiffness, every), stiffness)
    lines += matrix_lines(page, "f", [[found.loads.get(row, zero)] for row in every], load)
    reasoning = prose(
        "Add each matrix into the rows and columns of its joints{}. The loads are those on the "
        "joints{}.",
        ", and each spring's stiffness too" if found.springs else "",
        prose(
            ", less the forces that would hold the ends of {} fixed",
            listed(list(found.fixed_end_loads)),
        )
        if found.fixed_end_loads
        else "",
    )
    return _step("Assembly", reasoning, lines)


def _supports(page: AnswerPage, found: StiffnessWorking) -> Iterator[Step]:
    system = found.system
    write = page.write
    names = (page.name(page.assembly.freedoms.name_of(row)) for row in sorted(system.held))
    sizes = (write(system.held[row]) for row in sorted(system.held))
    held = [sympy.Eq(*pair, evaluate=False) for pair in zip(names, sizes, strict=True)]
    reasoning: Prose = ()
    if held:
        moved = ", moving what is prescribed to the right" if any(system.held.values()) else ""
        words = "The supports, and any strain that is neglected, set {}."
        words += " Strike out those rows and columns{}."
        reasoning = prose(words, listed(held, 40), moved)
    if system.ties:
        owners = dict.fromkeys(map(page.assembly.owner, system.ties))
        reasoning += prose(
            " Several displacements are tied together by {}. Each tie borders the matrix, with a "
            "multiplier.",
            listed(list(owners)),
        )
    if not system.unknowns:
        yield Step("Supports", reasoning + prose(" No unknown is left."))
        return
    unknowns = sympy.ImmutableMatrix(list(map(write, system.unknowns)))
    lines = []
    if len(system.unknowns) < 9:
        matrix = factored(page, system.matrix)
        left = sympy.MatMul(
            *(matrix.args if isinstance(matrix, sympy.MatMul) else [matrix]), unknowns
        )
        right = sympy.ImmutableMatrix(list(map(write, system.right)))
        lines = [condition(left, right)] if fits(page, left, right) else []
    lines = lines or list(map(condition, map(write, system.sides()), map(write, system.right)))
    yield Step("Supports", reasoning or prose("No freedom is held."), tuple(lines))
    solved = page.solutions(system.unknowns, found.values)
    yield Step("Displacements", prose("Solve those equations."), tuple(solved))


def _holding(page: AnswerPage, found: StiffnessWorking) -> Iterator[Step]:
    forces, equations = found.holding
    if forces:
        meanings = [
            prose("{} in {}", page.write(size), page.assembly.owner(c))
            for c, size in forces.items()
        ]
        reasoning = prose(
            "The rows that were held give the forces that hold them: {}. Where rigid members can "
            "share a force in any way, they do so as one common, very large rigidity would.",
            wording.in_turn(meanings),
        )
        lines = [condition(page.write(each), 0) for each in equations if each]
        lines += page.solutions(forces.values(), found.values)
        yield Step("Forces that hold", reasoning, tuple(lines))
