"""The last step of a page: the numbers put into a closed form."""

from dataclasses import replace

import sympy
from sympy.core.symbol import Str

from energymethods.algebra.names import name_of
from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.unevaluated import InUnit, PutIn
from energymethods.model.questions.numbers import QuestionInNumbers
from energymethods.report.content.steps import Step, condition, listed, prose
from energymethods.report.derivation import Derivation


def with_numbers_put_in(page: Derivation, asked: QuestionInNumbers) -> Derivation:
    closed = page.result
    numbers = asked.given.numbers
    units = asked.given.units
    assert not isinstance(closed, tuple)
    decimal = InUnit(
        sympy.Rational(decimal_text(asked.number(closed))), asked.factor, Str(asked.unit)
    )
    holding = closed
    if isinstance(closed, sympy.Piecewise):
        holding = next(value for value, holds in closed.args if Evaluator(numbers)(holds))
    symbols = sorted(
        closed.free_symbols, key=lambda each: (page.ranks.get(each.name, 0), each.name)
    )
    put = {symbol: PutIn(symbol, numbers[name_of(symbol)]) for symbol in symbols}
    sought = page.steps[-1].lines[-1].sides[0]
    line = condition(sought, closed, holding, holding.xreplace(put), decimal)
    reasoning = prose("As a decimal:")
    if put:
        stated = listed([sympy.Eq(*pair, evaluate=False) for pair in put.items()], 40)
        where = f", in {units.force} and {units.length}" if units else ""
        reasoning = prose("Put in {}{}.", stated, where)
    step = Step("In numbers", reasoning, (line,), values=tuple(numbers.items()))
    return replace(page, steps=(*page.steps, step))
