"""The page of an exact buckling equation."""

from collections.abc import Iterator, Sequence

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import composed
from energymethods.algebra.names import subscripted
from energymethods.algebra.presented import squared
from energymethods.algebra.unevaluated import unexpanded
from energymethods.mechanics.stability.critical_loads import BucklingProblem
from energymethods.pages.analyses.beam_columns import (
    angle_of,
    axial_forces,
    in_angle,
    stability_functions,
)
from energymethods.pages.shared.eigenvalue_boxes import critical_load_in_words, critical_loads
from energymethods.pages.shared.page import Page
from energymethods.pages.steps.member_matrices import freedoms_in_words
from energymethods.pages.text import analyses as text
from energymethods.report.content.steps import (
    Line,
    Step,
    condition,
    definition,
    identity,
    paragraph,
    prose,
    solution,
)
from energymethods.report.derivation import Derivation

_MOST_SHOWN = 4  # rows of a matrix on a page


def written_equation(page: Page, critical: BucklingProblem) -> sympy.Eq:
    left, right, wave = critical.equation
    shown = page.write.plain(left) if wave is None else sympy.tan(page.write.plain(wave))
    return sympy.Eq(shown, page.write.plain(right), evaluate=False)


def buckling_page(page: Page, critical: BucklingProblem, roots: Sequence[sympy.Expr]) -> Derivation:
    stiffness = critical.stiffness
    factor = page.name("lambda", "mu")
    forces, first = axial_forces(page, stiffness)
    first = first._replace(reasoning=paragraph(first.reasoning, text.AT_BUCKLING(factor=factor)))
    matrix = _matrix(page, critical, forces, factor)
    steps = [
        first,
        *_members(page, critical, forces, factor, matrix.free_symbols),
        _equation(page, critical, matrix),
    ]
    aim = text.FIND_CRITICAL_LOAD()
    equation = written_equation(page, critical)
    if not roots:
        words = text.ROOTS_DEPEND(F=page.name("F"), right=equation.rhs)
        line = definition(page.name("F"), equation.lhs)
        return page.framed(
            aim, [*steps, Step("The buckling equation", words, (line,))], equation.lhs
        )
    values = tuple(map(critical.value_at, roots))
    return page.framed(aim, [*steps, *_roots(page, critical, equation, roots, factor)], values)


def _matrix(
    page: Page, critical: BucklingProblem, forces: dict[str, sympy.Symbol], factor: sympy.Symbol
) -> sympy.ImmutableMatrix:
    write = page.write
    in_letters = {}
    for name, pair in critical.functions.items():
        for letter, symbol in zip("sc", pair, strict=True):
            key = page.field.generators[symbol.index].name
            write.symbols.setdefault(key, page.name(_own(letter, name, critical)))
    for name, force in forces.items():
        write.symbols[f"N {name}·"] = factor * force
        in_letters[name] = page.field.symbol(f"N {name}·")
    rows = critical.stiffness.matrix(critical.functions, in_letters)
    size = range(len(rows))
    return sympy.ImmutableMatrix(
        [[write.plain(row.get(c, page.field.zero)) for c in size] for row in rows]
    )


def _own(letter: str, member: str, critical: BucklingProblem) -> str:
    is_alone = len({near.index for near, _ in critical.functions.values()}) == 1
    return letter if is_alone else subscripted(letter, member)


def _members(
    page: Page,
    critical: BucklingProblem,
    forces: dict[str, sympy.Symbol],
    factor: sympy.Symbol,
    used: set[sympy.Symbol],
) -> Iterator[Step]:
    if critical.reference is None:
        return
    write = page.write.plain
    lines = list[Line]()
    for name, member in critical.columns.items():
        lines.append(
            identity(
                angle_of(page, member, factor * forces[name]),
                write(member.angle),
                note=prose("in {}", name),
            )
        )
        for symbol, value in zip(
            critical.functions[name],
            in_angle(member, write(member.angle), write(member.beta)),
            strict=True,
        ):
            if write(symbol) in used and all(line.sides[0] != write(symbol) for line in lines):
                lines.append(definition(write(symbol), value))
    lines.insert(
        1, definition(factor, page.write.plain(critical.factor), follows=len(critical.columns) == 1)
    )
    words = text.MEASURE_OF_LOAD(
        factor=factor, variable=write(critical.variable), member=critical.reference
    )
    yield Step(
        "The members as beam-columns",
        paragraph(stability_functions(critical.columns.values()), words),
        tuple(lines),
    )


def _equation(page: Page, critical: BucklingProblem, matrix: sympy.ImmutableMatrix) -> Step:
    freedoms = page.assembly.freedoms
    unknowns = [page.name(freedoms.name_of(row)) for row in critical.stiffness.kinematics.free]
    if not unknowns:
        return Step("Neutral equilibrium", text.BUCKLES_BETWEEN_ENDS())
    images: dict[int, Exact] = {
        symbol.index: page.field.named(value)
        for name, member in critical.columns.items()
        for symbol, value in zip(critical.functions[name], (member.near, member.far), strict=True)
    }
    spelled = page.write.plain(composed(critical.determinant, images))
    whole = sympy.Determinant(matrix)
    name = page.name("D")
    sides = [whole] if 1 < len(unknowns) <= _MOST_SHOWN else []
    line = definition(name, *sides, page.write.plain(critical.determinant), evidence=spelled)
    words = text.NEUTRAL_EQUILIBRIUM(
        unknowns=freedoms_in_words(page, critical.stiffness.kinematics.free), D=name
    )
    return Step("Neutral equilibrium", words, (line,), checks=lambda: [identity(whole, spelled)])


def _roots(
    page: Page,
    critical: BucklingProblem,
    equation: sympy.Eq,
    roots: Sequence[sympy.Expr],
    factor: sympy.Symbol,
) -> Iterator[Step]:
    variable = page.write.plain(critical.variable)
    words = text.SOLVE_FOR(variable=variable)
    if critical.reference is not None and not critical.matrix:
        words = text.CLAMPED_BUCKLING()
    elif critical.reference is not None:
        words = text.LOWEST_ROOT()
    lines: tuple[Line, ...] = (condition(*equation.args), solution(variable, roots[0]))
    yield Step("The buckling equation", words, lines)
    names = [page.name(f"{factor.name}_{n + 1}") for n in range(len(roots))]
    unit = critical.field.express(critical.unit)
    results: list[Line] = []
    for name, root in zip(names, roots, strict=True):
        worked = root if critical.reference is None else unexpanded(squared(root), unit)
        results.append(
            solution(name, worked, critical.value_at(root), evidence=None if results else factor)
        )
    box = critical_loads(page, names[0], critical.value_at(roots[0]))
    yield Step("Result", (), (*results, *box), closing=critical_load_in_words(box, names[0]))
