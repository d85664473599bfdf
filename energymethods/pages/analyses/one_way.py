"""The page of a structure with slack bars or gaps: what acts, and then the working for that."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from energymethods.drawing.sketch import sketch
from energymethods.mechanics.statics.contact import ContactState
from energymethods.model.questions.question import Question
from energymethods.model.structure.structure import Structure
from energymethods.pages.shared.wording import in_turn, sense_of
from energymethods.pages.text import analyses as text
from energymethods.pages.text import problems
from energymethods.report.content.steps import (
    Prose,
    Step,
    condition,
    listed,
    paragraph,
    solution,
    without_box,
)
from energymethods.report.derivation import Derivation


def one_way_page(
    structure: Structure,
    question: Question,
    states: Sequence[ContactState],
    pages: Sequence[Derivation],
    result: sympy.Expr,
) -> Derivation:
    """Join the derivations of the linear structures that act in each state."""
    first = replace(pages[0], result=result, sketch=lambda: sketch(structure))
    if len(states) == 1 and result == pages[0].result:
        return replace(first, steps=(_what_acts(structure, states[0]), *first.steps))
    steps = []
    for number, (state, page) in enumerate(zip(states, pages, strict=True), 1):
        for step in (_what_acts(structure, state), *page.steps):
            title = f"Case {number}: {step.title}"
            steps.append(
                without_box(step)._replace(title=title, case=(*state.conditions, *step.case))
            )
    cases = [(page.result, sympy.And(*s.conditions)) for s, page in zip(states, pages, strict=True)]
    sought = first.steps[-1].lines[-1].sides[0]
    evidence = sympy.Piecewise(*cases, evaluate=False)
    sense = sense_of(structure, question)
    together = solution(sought, result * sense, evidence=evidence * sense, is_answer=True)
    steps.append(
        Step("Result", problems.ALL_CASES(), (together,)).checking(
            condition(sought * sense, result)
        )
    )
    shared = tuple(each for each in first.assumptions if all(each in p.assumptions for p in pages))
    conditions = tuple(
        each for each in first.conditions if all(each in p.conditions for p in pages)
    )
    return replace(first, steps=tuple(steps), assumptions=shared, conditions=conditions)


def _what_acts(structure: Structure, state: ContactState) -> Step:
    findings: list[Prose] = []
    for part, size in (state.plays | state.forces).items():
        if isinstance(part, str):
            sentence = text.SLACK if part in state.plays else text.TAUT
            findings.append(sentence(bar=part, kind=structure.members[part].only, size=size))
        else:
            sentence = text.GAP_OPEN if part in state.plays else text.GAP_CLOSED
            findings.append(sentence(node=structure.supports[part].node, size=size))
    opening = text.TAKE_THE_CASE(conditions=listed(state.conditions)) if state.conditions else ()
    return Step(
        "The parts that act", paragraph(opening, text.WHAT_ACTS(findings=in_turn(findings)))
    )
