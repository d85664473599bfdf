"""The direct stiffness method, written out."""

from collections.abc import Iterator
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import subscripted
from energymethods.algebra.presented import AsFraction, equals
from energymethods.algebra.solvers.linear import Row
from energymethods.algebra.unevaluated import in_order
from energymethods.algebra.units import dimensions
from energymethods.mechanics.free_bodies.bodies import sole_reaction
from energymethods.model.questions.question import FORCE
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.columns import Column
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.shared.matrices import factored, fits, is_by_entries, matrix_lines
from energymethods.pages.steps import solving
from energymethods.pages.steps.member_matrices import freedom_symbol, member_matrices
from energymethods.pages.text import shapes as text
from energymethods.report.content.steps import Step, condition, listed, paragraph, solution
from energymethods.theorems.direct_stiffness import StiffnessWorking

TITLE = "the direct stiffness method"
_MOST_ROWS_IN_FULL = 8


def linear(page: AnswerPage, found: StiffnessWorking) -> Worked:
    system = found.system
    for row, unknown in zip(system.free, system.unknowns, strict=False):
        if "epsilon" not in page.write(unknown).name:
            page.write.show_as(unknown, freedom_symbol(page, row))
    elastic = [each for each in found.elements if each.ends]
    steps = [
        _freedoms(page, found),
        *member_matrices(page, elastic),
        *_equivalent_loads(page, found),
        _assembly(page, found),
    ]
    steps += [_solution(page, found), *_holding(page, found)]
    formula = page.write(found.formula)
    answer = page.write.at(found.formula, found.values)
    if formula == page.symbol_sought:
        return page.concluded(steps[:-1], steps[-1], [], answer)
    last = Step(
        page.last_title,
        (text.END_FORCES if page.question.kind == FORCE else text.FROM_END_DISPLACEMENTS)(
            what=page.what
        ),
    )
    return page.concluded(steps, last, [formula], answer)


def _and_rigid_members(page: AnswerPage) -> str:
    is_rigid = any(column not in page.assembly.links for column in page.assembly.rigid_columns)
    return text.AND_RIGID_MEMBERS if is_rigid else ""


def _symbols(page: AnswerPage, rows: list[int]) -> list[sympy.Expr]:
    return [freedom_symbol(page, row) for row in rows]


def _freedoms(page: AnswerPage, found: StiffnessWorking) -> Step:
    system = found.system
    every = list(range(len(found.stiffness)))
    stems = dict.fromkeys(page.assembly.freedoms.name_of(row).partition("_")[0] for row in every)
    letters = [
        text.JOINT_LETTERS.get(stem, text.JOINT_LETTERS["d"])(letter=sympy.Symbol(stem))
        for stem in stems
    ]
    free = listed(_symbols(page, system.free), 40) if system.free else text.NONE_OF_THEM
    reasoning = text.FREEDOMS(
        symbols=listed(_symbols(page, every), 40),
        letters=listed(letters),
        rigid=_and_rigid_members(page),
        free=free,
    )
    draw = Drawings(page)
    unknown = dict(zip(system.free, map(page.write, system.unknowns), strict=False))
    return Step("Degrees of freedom", reasoning, figures=draw.later(bound(draw.unknowns, unknown)))


def _equivalent_loads(page: AnswerPage, found: StiffnessWorking) -> Iterator[Step]:
    structure = page.structure
    lines = []
    for member, loads in found.fixed_end_loads.items():
        rows = sorted(loads)

        def entry(i: int, _: int, own: Row = loads) -> sympy.Expr:
            return page.write.plain(own[sorted(own)[i]])

        name = page.generic(subscripted("f", member))
        lines += matrix_lines(
            page, name, [[loads[row]] for row in rows], entry, _symbols(page, rows)
        )
    q, P, a, b = sympy.symbols("q P a b")
    L = page.generic("L", "ell")
    beams = {name for name, member in structure.members.items() if member.kind == "beam"}
    reasoning = paragraph(
        text.FIXED_END_LOADS(f=page.generic("f", "f_s")),
        text.UNIFORM_FIXED_END(
            q=q, L=L, force=AsFraction(q * L / 2), moment=AsFraction(q * L**2 / 12)
        )
        if any(each.on in beams for each in structure.line_loads)
        else (),
        text.POINT_FIXED_END(P=P, a=a, b=b, L=L, near=P * a * b**2 / L**2, far=P * a**2 * b / L**2)
        if any(each.on in beams and each.at is not None for each in structure.loads)
        else (),
    )
    if lines:
        yield Step("Equivalent loads on the joints", reasoning, tuple(lines))


def _block(page: AnswerPage, matrix: list[Row], rows: list[int]) -> list[list[Exact]]:
    return [[matrix[i].get(j, page.field.zero) for j in rows] for i in rows]


def _assembly(page: AnswerPage, found: StiffnessWorking) -> Step:
    write = page.write.plain
    zero = page.field.zero
    system = found.system
    rows = list(range(len(found.stiffness)))
    # The columns of a support that moves are needed for the right-hand side.
    is_large = len(rows) > _MOST_ROWS_IN_FULL or not fits(
        page, factored(page, _block(page, found.stiffness, rows))
    )
    is_abridged = is_large and bool(system.free) and not any(system.held.values())
    rows = system.free if is_abridged else rows
    labels = _symbols(page, rows)

    def stiffness(a: int, b: int) -> sympy.Expr:
        i, j = rows[a], rows[b]
        terms = [
            e.turned[e.rows.index(i)][e.rows.index(j)]
            for e in found.elements
            if {i, j} <= {*e.rows}
        ]
        springs = ((k, page.assembly.columns[column]) for column, k in found.springs.items())
        terms += [k * own.get(i, zero) * own.get(j, zero) for k, own in springs]
        return in_order(list(map(write, terms)))

    def load(a: int, _: int) -> sympy.Expr:
        shares = (found.nodal_loads, *found.fixed_end_loads.values())
        return in_order([write(own.get(rows[a], zero)) for own in shares])

    K, f = page.generic("K", "K_s"), page.generic("f", "f_s")
    lines = matrix_lines(page, K, _block(page, found.stiffness, rows), stiffness, labels)
    lines += matrix_lines(page, f, [[found.loads.get(row, zero)] for row in rows], load, labels)
    reasoning = paragraph(
        text.ASSEMBLY(K=K, f=f, springs=text.AND_SPRINGS if found.springs else ""),
        text.FREE_ROWS_ONLY() if is_abridged else (),
        text.BY_ENTRIES() if is_by_entries(lines) else (),
    )
    return Step("Assembly", reasoning, tuple(lines))


def _solution(page: AnswerPage, found: StiffnessWorking) -> Step:
    system = found.system
    write = page.write
    sentences = []
    if system.held:
        held = [
            equals(freedom_symbol(page, row), write(system.held[row]))
            for row in sorted(system.held)
        ]
        moved = text.MOVE_TO_THE_RIGHT if any(system.held.values()) else ""
        sentences.append(
            text.STRIKE_OUT(rigid=_and_rigid_members(page), held=listed(held, 40), moved=moved)
        )
    if system.ties:
        owners = dict.fromkeys(map(page.assembly.owner, system.ties))
        multipliers = [write(each) for each in system.unknowns[len(system.free) :]]
        sentences.append(text.TIES(parts=listed(list(owners)), multipliers=listed(multipliers, 40)))
    if not system.unknowns:
        return Step("The supports", paragraph(*sentences, text.NO_UNKNOWNS()))
    unknowns = sympy.ImmutableMatrix(list(map(write, system.unknowns)))
    lines = []
    if 1 < len(system.unknowns) <= _MOST_ROWS_IN_FULL:
        matrix = factored(page, system.matrix)
        left = sympy.MatMul(
            *(matrix.args if isinstance(matrix, sympy.MatMul) else [matrix]), unknowns
        )
        right = sympy.ImmutableMatrix(list(map(write, system.right)))
        lines = [condition(left, right)] if fits(page, left, right) else []
    lines = lines or list(map(condition, map(write, system.sides()), map(write, system.right)))
    sizes = solving.dimensions_of_freedoms(page, system.free)
    sizes += [dimensions.NUMBER] * len(system.ties)
    misses = [side - load for side, load in zip(system.sides(), system.right, strict=True)]
    own = {each.index: found.values[each.index] for each in system.unknowns}
    solved = solving.solved(page, system.unknowns, own, sizes, misses, "k")
    reasoning = paragraph(*sentences, text.SOLVE())
    step = Step(
        "Solve for the displacements", reasoning, (*lines, *solved.lines), closing=solved.remark
    )
    return step.checking(*solved.hidden)


def _holding(page: AnswerPage, found: StiffnessWorking) -> Iterator[Step]:
    """Find the forces of the supports and rigid members, as far as the answer needs them."""
    forces, equations = found.holding
    indices = {size.index for size in forces.values()}
    needed = indices.intersection(found.formula.generators())
    own = [(each, indices.intersection(each.generators())) for each in equations if each]
    while more := set().union(*(used for _, used in own if used & needed)) - needed:
        needed |= more
    meanings = []
    values = []
    for column, size in forces.items():
        if size.index not in needed:
            continue
        link = page.assembly.links.get(column)
        index = sole_reaction(page.assembly, column) if link else None
        if link and index is not None and link.action.component(index).rational() == 1:
            page.write.show_as(size, page.reaction(link.node, index, Column(())))
        is_moment = bool(link and link.action.about)
        meanings.append(
            text.FORCE_IN(
                symbol=page.write(size),
                kind="moment" if is_moment else "force",
                part=page.assembly.owner(column),
            )
        )
        value = page.write(found.values[size.index])
        unit = (
            page.unit(dimensions.MOMENT if is_moment else dimensions.FORCE, value) if link else ""
        )
        values.append(solution(page.write(size), value, unit=unit, follows=len(needed) == 1))
    lines = [condition(page.write(each), 0) for each, used in own if used & needed]
    if lines:
        step = Step(
            "Reactions", text.HOLDING_FORCES(meanings=wording.in_turn(meanings)), tuple(lines)
        )
        yield (
            step.checking(*values)
            if solving.are_long(found.values)
            else step._replace(lines=(*lines, *values))
        )
