"""The page of a structure with slack bars or gaps: what acts, and then the working for that."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from energymethods.drawing.sketch import sketch
from energymethods.mechanics.statics.contact import ContactState
from energymethods.model.structure.structure import Structure
from energymethods.pages.shared.wording import in_turn
from energymethods.report.content.steps import Prose, Step, listed, prose, solution
from energymethods.report.derivation import Derivation


def one_way_page(
    structure: Structure,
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
            steps.append(step._replace(title=title, case=(*state.conditions, *step.case)))
    cases = [(page.result, sympy.And(*s.conditions)) for s, page in zip(states, pages, strict=True)]
    sought = first.steps[-1].lines[-1].sides[0]
    evidence = sympy.Piecewise(*cases, evaluate=False)
    together = solution(sought, result, evidence=evidence)
    steps.append(Step("Result", prose("The cases together give:"), (together,)))
    shared = tuple(each for each in first.assumptions if all(each in p.assumptions for p in pages))
    conditions = tuple(
        each for each in first.conditions if all(each in p.conditions for p in pages)
    )
    return replace(first, steps=tuple(steps), assumptions=shared, conditions=conditions)


def _what_acts(structure: Structure, state: ContactState) -> Step:
    findings: list[Prose] = []
    for part, size in (state.plays | state.forces).items():
        if isinstance(part, str):
            words = "{} is slack by {}" if part in state.plays else "{} carries a {} of {}"
            details = [] if part in state.plays else [structure.members[part].only]
            findings.append(prose(words, part, *details, size))
        else:
            words = "the gap at {} is open by {}" if part in state.plays else "{} is pushed with {}"
            findings.append(prose(words, structure.supports[part].node, size))
    opening = prose("Take {}. ", listed(state.conditions)) if state.conditions else ()
    reasoning = prose(
        "{}Of all states in which no part acts the wrong way, the energy is least in this one: {}. "
        "What carries nothing is left out below.",
        opening,
        in_turn(findings),
    )
    return Step("What acts", reasoning)
