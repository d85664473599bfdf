"""A second-order solution, written out from the potential energy."""

from collections.abc import Iterable, Iterator
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.names import subscripted
from energymethods.algebra.presented import AsDecimal, AsFraction, equals, squared
from energymethods.algebra.unevaluated import held_at, in_order, over, partial, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.mechanics.members.beam_columns import BeamColumn
from energymethods.mechanics.members.force_distributions import BENDING_Z, SHEAR_Y
from energymethods.mechanics.stability.tangent_stiffness import TangentStiffness
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.answers import sign_as_drawn
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.shared.page import Page
from energymethods.pages.steps.member_matrices import freedom_symbol, freedoms_in_words
from energymethods.pages.text import analyses as text
from energymethods.report.content.figures import Prose
from energymethods.report.content.steps import (
    Line,
    Step,
    condition,
    definition,
    identity,
    listed,
    paragraph,
    solution,
)
from energymethods.theorems.second_order import SecondOrderWorking

TITLE = "the principle of least potential energy, to second order"
_EI, _N = sympy.symbols("EI N")
_BEND, _SLOPE = (sympy.Function("w")(sympy.Symbol("x")).diff(sympy.Symbol("x"), n) for n in (2, 1))
_L, _S, _C = sympy.symbols("L s c")


def stability_functions(members: Iterable[BeamColumn]) -> Prose:
    has_tension = any(each.sign < 0 for each in members)
    angle = unexpanded(_L, sympy.Pow(sympy.Abs(_N) / _EI, sympy.S.Half, evaluate=False))
    return text.STABILITY_FUNCTIONS(
        energy=AsFraction(in_order([_EI * _BEND**2 / 2, _N * _SLOPE**2 / 2])),
        v=sympy.Symbol("w"),
        L=_L,
        tension=text.IN_TENSION if has_tension else "",
        near=_S * _EI / _L,
        far=_C * _EI / _L,
        s=_S,
        c=_C,
        angle=equals(sympy.Symbol("phi"), angle),
    )


def axial_forces(page: Page, stiffness: TangentStiffness) -> tuple[dict[str, sympy.Symbol], Step]:
    """Name the axial forces that matter: those of members that bow, or whose chords can turn."""
    kept = [n for n in stiffness.forces if n in stiffness.bowing or stiffness.can_lean(n)]
    names = {name: page.name(subscripted("N", name)) for name in kept}
    values = {name: page.write.plain(stiffness.forces[name]) for name in kept}
    lines = tuple(
        definition(names[n], each, unit=page.unit(dimensions.FORCE, each))
        for n, each in values.items()
    )
    words = paragraph(text.AXIAL_FORCES(N=_N), text.MEAN_AXIAL_FORCE() if stiffness.uneven else ())
    return names, Step("Axial forces", words, lines)


def angle_of(page: Page, member: BeamColumn, force: sympy.Expr) -> sympy.Expr:
    """Return kL, in terms of an axial force."""
    write = page.write.plain
    element = member.element
    rigidity = write(member.rigidity)
    if SHEAR_Y in element.rigidities:
        rigidity = unexpanded(rigidity, 1 + force / write(element.rigidities[SHEAR_Y]))
    square = unexpanded(-member.sign * force, over(rigidity))
    return unexpanded(write(element.axis.end), sympy.Pow(square, sympy.S.Half, evaluate=False))


def in_angle(member: BeamColumn, angle: sympy.Expr, beta: sympy.Expr) -> list[sympy.Expr]:
    """Return the two stability functions, as tables print them."""
    sine, cosine = (
        f(angle) for f in ((sympy.sin, sympy.cos) if member.sign > 0 else (sympy.sinh, sympy.cosh))
    )
    below = over(2 - 2 * cosine - member.sign * beta * angle * sine)
    tops = (sine - beta * angle * cosine, beta * angle - sine)
    return [unexpanded(angle, member.sign * top, below) for top in tops]


def second_order_page(page: AnswerPage, found: SecondOrderWorking) -> Worked:
    state = found.state
    write = page.write
    answer = page.sought.write(found.answer)  # in the user's symbols alone
    rows = state.stiffness.kinematics.free
    names = {row: freedom_symbol(page, row) for row in rows}
    for number, name in enumerate(names.values()):
        write.standing_for(f"joint {number}", name)
    forces, first = axial_forces(page, state.stiffness)
    steps = [first, *_members(page, found, forces)]
    if names:
        draw = Drawings(page)
        figures = draw.later(bound(draw.unknowns, names))
        steps += [
            _energy(page, found, forces)._replace(figures=figures),
            _stationarity(page, found),
        ]
    steps += _curves(page, found)
    words = paragraph(
        text.SUBSTITUTE(what=page.what),
        text.BELOW_BUCKLING(conditions=listed(state.conditions)) if state.conditions else (),
    )
    formula = write(found.formula)
    sides = [write.plain(found.answer)] if len(found.answer) <= 12 else []
    sides = [*([] if found.curves else [formula]), *sides, answer]
    last = Step("Result", words, (solution(page.symbol_sought, *sides, evidence=formula),))
    sign = sign_as_drawn(answer) if answer.is_number else None
    return Worked([*(step for step in steps if step.lines), last], answer, sign)


def _as_number(page: Page, value: Exact) -> list[sympy.Expr]:
    """Return one more side with the value as a decimal, in a problem that has only numbers."""
    number = page.field.express(value)
    return [AsDecimal(number)] if number.is_number else []


def _name(page: Page, value: Exact, name: str) -> sympy.Expr | None:
    """Write a long constant by a new name from now on. Return None if it needs none."""
    used = value.generators()
    if (
        len(used) != 1
        or page.field.generators[used[0]].kind != "named"
        or value - page.field.gen(used[0])
    ):
        return None
    if str(used[0]) in page.write.symbols:
        return None
    page.write.rename(str(used[0]), page.name(name))
    return page.name(name)


def _members(page: Page, found: SecondOrderWorking, forces: dict[str, sympy.Symbol]) -> list[Step]:
    state = found.state
    write = page.write.plain
    lines = list[Line]()
    held = list[Line]()
    for name, member in state.columns.items():
        worked = angle_of(page, member, forces[name])
        plain = write(member.angle)
        symbol = _name(page, member.angle, subscripted("phi", name))
        lines.append(
            identity(worked, plain) if symbol is None else definition(symbol, worked, plain)
        )
        formulas = in_angle(member, write(member.angle), write(member.beta))
        for letter, value, formula in zip("sc", (member.near, member.far), formulas, strict=True):
            if symbol := _name(page, value, subscripted(letter, name)):
                lines.append(definition(symbol, formula, *_as_number(page, value)))
        ends = page.structure.members[name].start, page.structure.members[name].end
        for node, moment in zip(ends, state.fixed_ends[name], strict=True):
            plain = write(moment)
            if symbol := _name(page, moment, f"M_F,{name},{node}"):
                held.append(definition(symbol, plain, *_as_number(page, moment)))
    clamped = text.FIXED_END_MOMENTS(M=sympy.Symbol("M_F"))
    checks = page.field.order.later(lambda: list(_member_equations(page, found)))
    return [
        Step(
            "The members as beam-columns",
            stability_functions(state.columns.values()),
            tuple(lines),
            checks=checks,
        ),
        Step("Fixed-end moments", clamped, tuple(held)),
    ]


def _member_equations(page: Page, found: SecondOrderWorking) -> Iterator[Line]:
    """Each shape meets its differential equation, and both its ends."""
    state = found.state
    write = page.write.plain
    for name, member in state.columns.items():
        element = member.element
        curve = state.curves[name]
        x = write(element.axis.coordinate)
        curl = element.free_strains.get(BENDING_Z, page.field.zero)
        for (low, high, _, turn), piece in zip(
            curve, state.forces_along(name).pieces, strict=False
        ):
            bend = piece.forces.get(BENDING_Z, page.field.zero) / member.rigidity + curl
            yield identity(partial(write(turn), x), write(bend), span=(x, write(low), write(high)))
        end = {x: write(element.axis.end)}
        last = page.assembly.columns_of[name][-1]
        yield identity(held_at(write(curve[-1].shift), end) + 1, 1)
        yield identity(held_at(write(curve[-1].turn), end) + 1, write(state.deformations[last]) + 1)


def _energy(page: Page, found: SecondOrderWorking, forces: dict[str, sympy.Symbol]) -> Step:
    write = page.write
    lines = []
    terms = []
    for name, value in found.bending.items():
        terms.append(page.name(subscripted("U", name)))
        lines.append(definition(terms[-1], write(value)))
    terms.append(write(found.elastic))
    for name, force in forces.items():
        if turn := found.state.turns[name]:
            length = write(page.assembly.elements[name].axis.end)
            terms.append(unexpanded(force, length, squared(write(turn)), over(sympy.S(2))))
    terms.append(write(-found.work))
    words = text.SECOND_ORDER_ENERGY(
        unknowns=freedoms_in_words(page, found.state.stiffness.kinematics.free),
        Pi=page.name("Pi"),
        U=sympy.Symbol("U"),
    )
    whole = definition(page.name("Pi"), in_order(terms), write(found.potential))
    return Step(
        "The potential energy", words, (*(each for each in lines if each.sides[1] != 0), whole)
    )


def _stationarity(page: Page, found: SecondOrderWorking) -> Step:
    write = page.write
    state = found.state
    energy = page.name("Pi")
    slopes = [
        condition(partial(energy, write(each)), write(derivative(found.potential, each)), 0)
        for each in state.unknowns
    ]
    sizes = [
        solution(
            write(each),
            write.plain(state.solved[each.index]),
            *_as_number(page, state.solved[each.index]),
        )
        for each in state.unknowns
    ]
    words = text.SECOND_ORDER_MINIMUM(Pi=energy)
    return Step("The minimum", words, (*slopes, *sizes))


def _curves(page: AnswerPage, found: SecondOrderWorking) -> Iterator[Step]:
    state = found.state
    write = page.write
    lines = []
    for name, curve in found.curves.items():
        member = page.structure.members[name]
        x = write(page.assembly.elements[name].axis.coordinate)
        ends = zip(
            ("start", "end"),
            (member.start, member.end),
            page.assembly.columns_of[name][1:],
            strict=True,
        )
        for end, node, column in ends:
            moment = write(write.standing_for(f"{end} {name}", page.name(f"M_{name},{node}")))
            lines.append(definition(moment, write(state.force(column))))
        for number, (low, high, shift, _) in enumerate(curve):
            symbol = page.name(
                subscripted("w", name) + (f",{number + 1}" if len(curve) > 1 else "")
            )
            evidence = write.plain(state.curves[name][number].shift)
            span = (x, write(low), write(high))
            lines.append(definition(symbol, write(shift), evidence=evidence, span=span))
    words = text.BETWEEN_THE_JOINTS(
        M=sympy.Symbol("M"), w=sympy.Symbol("w"), x=page.write.symbols.get("x", sympy.Symbol("x"))
    )
    yield Step("Between the joints", words, tuple(lines))
