"""Closed forms against finite elements, on structures with rigid, one-way and other parts."""

import warnings

from stated_structures import stated_structure

import energymethods as em
from oracles.structure_refusals import judge_either_refusal, judge_skipped_questions
from oracles.tally import RIGHT, UNJUDGED, WRONG, Outcome

VALUES = {"EI": 3, "EA": 2, "P": 1.25, "q": 0.75}


def trial(seed):
    structure, questions = stated_structure(seed)
    values = {name: value for name, value in VALUES.items() if name in structure.symbols}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            solution = em.solve(structure)
            answers = {question: solution[question] for question in questions}
            check = em.cross_check(structure, values, answers=answers)
        except em.EnergyMethodsError as refusal:
            yield judge_either_refusal("cross_check", structure, values, refusal)
            return
        skipped = judge_skipped_questions(structure, check)
    if check.passed:
        yield Outcome(RIGHT, "agrees")
    elif any("one end of a range" in str(each.message) for each in caught):
        yield Outcome(UNJUDGED, "its displacements are open")
    else:
        yield Outcome(WRONG, "disagrees", str(max(check.rows, key=lambda row: row.error)))
    yield from skipped
