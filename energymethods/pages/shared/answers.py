"""The box at the end of a page: the answer with its unit, and its direction in words."""

from collections.abc import Mapping
from dataclasses import replace

import sympy
from sympy.core.symbol import Str

from energymethods.algebra.names import name_of, positive_symbol
from energymethods.algebra.numeric.evaluator import Evaluator, as_decimal
from energymethods.algebra.parsing.values import by_name
from energymethods.algebra.presented import AsDecimal, Magnitude, equals
from energymethods.algebra.solvers.positive_roots import PositiveRoot
from energymethods.algebra.unevaluated import InUnit, PutIn, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.algebra.units.given import GivenValues
from energymethods.algebra.units.quantities import holds_unit
from energymethods.algebra.units.systems import SI, Units
from energymethods.drawing.quantities import typeset
from energymethods.model.questions.numbers import QuestionInNumbers, dimension_asked
from energymethods.model.questions.question import FORCE, Question
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import has_decimals
from energymethods.pages.shared import wording
from energymethods.pages.text import problems as text
from energymethods.report.content.steps import (
    Line,
    Prose,
    Step,
    condition,
    listed,
    paragraph,
    prose,
)
from energymethods.report.derivation import Derivation

# An engineer gives a deflection and a stress in smaller units than those of the working.
_HANDY_UNITS = {("m", dimensions.LENGTH): "mm", ("ft", dimensions.LENGTH): "in"}
_HANDY_UNITS |= {(length, dimensions.STRESS): "MPa" for length in ("m", "cm", "mm")}


def answer_line(
    structure: Structure,
    question: Question,
    symbol: sympy.Symbol,
    value: sympy.Expr,
    sign: int | None,
    unit: str = "",
) -> Line:
    """Return the line of the box.

    A displacement or a reaction is given by its size and direction.
    """
    directions = wording.directions(structure, question)
    words = ""
    if directions and sign:
        words = directions[sign < 0]
        if question.kind == FORCE:
            words = f"({words})"
        elif sign < 0:
            value = Magnitude(_negated(value), sympy.S.NegativeOne)
    elif directions and sign is None:
        words = (
            f"({directions[0]} is positive)"
            if question.kind == FORCE
            else f"(positive {directions[0]})"
        )
    return condition(symbol, value, unit=unit, words=words, is_answer=True)


def sign_as_drawn(value: sympy.Expr) -> int | None:
    """Return the sign of a closed form whose symbols are all positive, if SymPy can tell it."""
    positive = value.xreplace({each: positive_symbol(each.name) for each in value.free_symbols})
    return 1 if positive.is_positive else -1 if positive.is_negative else 0 if value == 0 else None


def _negated(value: sympy.Expr) -> sympy.Expr:
    if isinstance(value, InUnit):
        return InUnit(-value.number, *value.args[1:])
    return sympy.Mul(-1, *sympy.Mul.make_args(value))


def negative_sign_remark(structure: Structure, question: Question, sign: int | None) -> Prose:
    directions = wording.directions(structure, question)
    if sign != -1 or directions is None or question.kind == FORCE or question.terms:
        return ()
    return text.NEGATIVE_SIGN(
        what="the "
        + question.kind.replace(
            "displacement", "rotation" if question.is_rotational else "displacement"
        ),
        direction=directions[1],
    )


def measured(value: sympy.Expr, unit: str, factor: sympy.Expr = sympy.S.One) -> InUnit:
    """Return a number as a decimal of a unit, of which `factor` make one unit of the working."""
    return InUnit(sympy.Rational(str(as_decimal(value * factor, 15))), factor, Str(unit))


def in_handy_unit(
    value: sympy.Expr, dimension: dimensions.Dimension | None, units: Units | None
) -> sympy.Expr:
    """Return a number with the unit in which an engineer would quote it."""
    if units is None or dimension is None or value == 0:
        return value
    unit = _HANDY_UNITS.get((units.length, dimension))
    if unit is None:
        return measured(value, units.name(dimension))
    return measured(value, unit, units.factor(dimension, unit, "the answer"))


def boxed(
    step: Step,
    structure: Structure,
    question: Question,
    symbol: sympy.Symbol,
    value: sympy.Expr,
    sign: int | None,
) -> Step:
    """Add the box to the last step of a page."""
    shown = value
    if value.is_number and not value.has(sympy.Integral):
        units = register_of(structure).units
        dimension = dimension_asked(question, GivenValues({}, {}, units))
        shown = in_handy_unit(value, dimension, SI if dimension == dimensions.NUMBER else units)
    lines = [answer_line(structure, question, symbol, shown, sign)]
    if not has_decimals(structure) and (decimal := decimal_form(lines[0].sides[-1])) is not None:
        lines[0] = lines[0]._replace(sides=(*lines[0].sides, decimal))
    remark = negative_sign_remark(structure, question, sign)
    return step._replace(lines=(*step.lines, *lines), closing=paragraph(step.closing, remark))


def decimal_form(value: sympy.Expr) -> sympy.Expr | None:
    """Return a closed form as a decimal times its symbols, if its number is a sum of
    surds or pi.
    """
    if isinstance(value, Magnitude):
        size = decimal_form(value.args[0])
        return None if size is None else Magnitude(size, value.args[1])
    number, symbols = value.as_independent(*value.free_symbols, as_Add=False)
    is_hard = number.has(sympy.Add) and not number.has(sympy.CRootOf, PositiveRoot, InUnit)
    return AsDecimal(value) if is_hard and not symbols.has(sympy.Add) else None


def with_numbers_put_in(
    page: Derivation, structure: Structure, asked: QuestionInNumbers
) -> Derivation:
    """End a page with the values put into its closed form, and with the answer as a decimal."""
    assert not isinstance(page.result, tuple)
    question = asked.question
    numbers = asked.given.numbers
    units = asked.given.units
    sense = wording.sense_of(structure, question)
    *steps, last = page.steps
    box = last.lines[-1]
    symbol = box.sides[0]
    number = sympy.Rational(str(asked.number(page.result))) * sense
    decimal = InUnit(number, asked.factor, Str(asked.unit))
    if asked.factor == 1 and units is not None:
        decimal = (
            in_handy_unit(number, dimension_asked(question, asked.given), units)
            if asked.is_unit_open
            else decimal
        )
    sign = int(sympy.sign(number))
    answer = answer_line(structure, question, symbol, decimal, sign)
    if not page.result.free_symbols:
        return replace(page, steps=(*steps, last._replace(lines=(*last.lines[:-1], answer))))
    closed = page.result
    if isinstance(closed, sympy.Piecewise):
        closed = next(value for value, holds in closed.args if Evaluator(numbers)(holds))
    closed *= sense
    symbols = sorted(
        page.result.free_symbols, key=lambda each: (page.ranks.get(each.name, 0), each.name)
    )
    put = {each: PutIn(each, numbers[name_of(each)]) for each in symbols}
    unit = (
        asked.unit
        and units
        and units.name(dimension_asked(question, asked.given) or dimensions.NUMBER)
    )
    working = condition(symbol, closed.xreplace(put), measured(number / asked.factor, unit or ""))
    reasoning = _values_put_in(structure, put, asked)
    tie = condition(symbol, unexpanded(sense, page.result))
    step = Step(
        "The answer in numbers",
        reasoning,
        (working, answer),
        checks=lambda: [tie],
        values=tuple(numbers.items()),
    )
    return replace(page, steps=(*steps, last._replace(lines=last.lines[:-1], closing=()), step))


def _values_put_in(
    structure: Structure, put: Mapping[sympy.Symbol, PutIn], asked: QuestionInNumbers
) -> Prose:
    typed = by_name(structure.values)
    stated = []
    for symbol, number in put.items():
        given = typed.get(name_of(symbol))
        has_unit = isinstance(given, str) and holds_unit(given)
        stated.append(
            prose("{} = {}", symbol, typeset(str(given))) if has_unit else (equals(symbol, number),)
        )
    if units := asked.given.units:
        return text.PUT_IN_UNITS(values=listed(stated, 40), force=units.force, length=units.length)
    return text.PUT_IN(values=listed(stated, 40))


def under_combination(page: Derivation, name: str, factors: Mapping[str, sympy.Expr]) -> Derivation:
    """Say which combination of load cases a page is for."""
    stated = [prose("{} on {}", AsDecimal(factor), case) for case, factor in factors.items()]
    remark = text.COMBINATION(name=name or "a combination", factors=listed(stated))
    return replace(page, assumptions=(remark, *page.assumptions))
