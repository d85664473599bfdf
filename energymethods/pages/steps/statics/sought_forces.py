"""The last step of a page that seeks a force, a stress or a combination of forces."""

from collections.abc import Callable, Sequence

import sympy

from energymethods.algebra.core.relations import reduced
from energymethods.algebra.solvers.unknowns import Solved
from energymethods.algebra.unevaluated import in_order, unexpanded
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.questions.combined import Combined
from energymethods.mechanics.questions.requested import RequestedQuantity
from energymethods.model.questions.compound_questions import STRESSES
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.steps.statics.stresses import stress_formula
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import Step, definition, paragraph, solution


def parts_of(sought: RequestedQuantity) -> list[RequestedQuantity]:
    return [part for _, part in sought.terms] if isinstance(sought, Combined) else [sought]


def with_force_sought(
    page: AnswerPage,
    steps: Sequence[Step],
    last: Step,
    state: State,
    values: Solved,
    sides_of: Callable[[RequestedQuantity], list[sympy.Expr]],
) -> Worked:
    """Finish with the force in a state, whose unknowns have `values`.

    `sides_of` gives the working that leads to each basic force that the question is made of.
    """
    write = page.write
    sought = page.sought
    formula = reduced(sought.in_state(state))
    answer = write.at(formula, values)
    if not isinstance(sought, Combined):
        sides = [each for each in (*sides_of(sought), write(formula)) if each != page.symbol_sought]
        is_stated = any(
            line.sides[0] == page.symbol_sought for step in (*steps, last) for line in step.lines
        )
        return page.concluded(
            steps,
            last,
            [] if is_stated and len(sides) < 2 and not formula - answer else sides,
            answer,
        )
    lines = list(last.lines)
    names = {}
    for _, part in sought.terms:
        symbol = names[part] = page.symbol_of(part.question)
        general = reduced(part.in_state(state))
        value = write(write.at(general, values))
        sides = [each for each in (*sides_of(part), write(general)) if each != symbol]
        unit = page.unit(part.question.own_dimension, value)
        is_stated = any(line.sides[0] == symbol for step in (*steps, last) for line in step.lines)
        if sides and sides[-1] != value:
            lines.append(solution(symbol, *sides, value, unit=unit))
        elif sides and not is_stated:
            lines.append(definition(symbol, *sides, unit=unit))
    if page.question.quantity.component not in STRESSES or page.question.text:
        combination = in_order(
            [unexpanded(write(factor), names[part]) for factor, part in sought.terms]
        )
        return page.concluded(
            steps, last._replace(lines=tuple(lines)), [combination], answer, text.ADD_UP()
        )
    sentence, figures, formula_in_names = stress_formula(
        page, {part.question.index: name for part, name in names.items()}
    )
    stress = Step("The stress", paragraph(sentence), tuple(figures))
    return page.concluded(
        [*steps, last._replace(lines=tuple(lines))] if lines else steps,
        stress,
        [formula_in_names],
        answer,
    )
