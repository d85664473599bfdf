"""The page of an exact buckling equation."""

from collections.abc import Iterator, Sequence

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import composed
from energymethods.algebra.names import subscripted
from energymethods.algebra.unevaluated import unexpanded
from energymethods.mechanics.stability.critical_loads import BucklingProblem
from energymethods.pages.analyses.beam_columns import (
    STABILITY_FUNCTIONS,
    angle_of,
    axial_forces,
    in_angle,
)
from energymethods.pages.shared.page import Page
from energymethods.report.content.steps import (
    Line,
    Step,
    condition,
    definition,
    identity,
    listed,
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
    first = first._replace(
        reasoning=first.reasoning + prose(" At buckling, they are {} times these.", factor)
    )
    matrix = _matrix(page, critical, forces, factor)
    steps = [
        first,
        *_members(page, critical, forces, factor, matrix.free_symbols),
        _equation(page, critical, matrix),
    ]
    aim = prose("Find the exact factor {} on the loads at which the structure buckles.", factor)
    equation = written_equation(page, critical)
    if not roots:
        words = prose(
            "At buckling, {} equals what follows. Its roots depend on the symbols.", equation.rhs
        )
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
    lines = [definition(factor, page.write.plain(critical.factor))]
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
    words = prose(
        "Let {} measure the load, by the force in {}. ",
        write(critical.variable),
        critical.reference,
    )
    yield Step("The members as beam-columns", words + STABILITY_FUNCTIONS, tuple(lines))


def _equation(page: Page, critical: BucklingProblem, matrix: sympy.ImmutableMatrix) -> Step:
    freedoms = page.assembly.freedoms
    unknowns = [page.name(freedoms.name_of(row)) for row in critical.stiffness.kinematics.free]
    if not unknowns:
        return Step(
            "Neutral equilibrium", prose("No joint can move, so a member buckles between its ends.")
        )
    images: dict[int, Exact] = {
        symbol.index: page.field.named(value)
        for name, member in critical.columns.items()
        for symbol, value in zip(critical.functions[name], (member.near, member.far), strict=True)
    }
    spelled = page.write.plain(composed(critical.determinant, images))
    whole = sympy.Determinant(matrix)
    name = page.name("D")
    sides = [whole] if len(unknowns) <= _MOST_SHOWN else []
    line = definition(name, *sides, page.write.plain(critical.determinant), evidence=spelled)
    words = prose(
        "The potential energy is a quadratic form in {}. It is stationary at a shape other than "
        "none where the determinant {} of its second derivatives vanishes.",
        *(listed(unknowns), name),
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
    words = prose("That gives an equation for {}.", variable)
    if critical.reference is not None and not critical.matrix:
        words = prose("Between clamped ends, a member buckles where its end moments are infinite.")
    elif critical.reference is not None:
        words = prose(
            "Clear the fractions, whose denominators vanish where a member buckles between clamped "
            "ends. By the count of Wittrick and Williams, no root lies below this one."
        )
    lines: tuple[Line, ...] = (condition(*equation.args), solution(variable, roots[0]))
    yield Step("The buckling equation", words, lines)
    names = [page.name(f"{factor.name}_{n + 1}") for n in range(len(roots))]
    unit = critical.field.express(critical.unit)
    results: list[Line] = []
    for name, root in zip(names, roots, strict=True):
        worked = (
            root
            if critical.reference is None
            else unexpanded(sympy.Pow(root, 2, evaluate=False), unit)
        )
        results.append(
            solution(name, worked, critical.value_at(root), evidence=None if results else factor)
        )
    yield Step("Result", prose("The lowest factor is boxed."), tuple(reversed(results)))
