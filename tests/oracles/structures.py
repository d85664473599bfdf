"""Compares the exact and the numeric side on random structures with every feature."""

from random_structures import random_structure

import energymethods as em
from energymethods.model.variants.copies import with_values
from energymethods.model.variants.samples import sample_values
from oracles.structure_refusals import judge_either_refusal, judge_skipped_questions
from oracles.tally import RIGHT, WRONG, Outcome


def trial(seed):
    """Both sides must give the same numbers, or else refuse the structure for the same cause."""
    structure = random_structure(seed, wide=True)
    values = sample_values(structure, seed=seed)
    numeric = with_values(structure, values)  # whose closed forms are quick to write out
    checked = numeric if seed % 4 or len(structure.members) > 2 else structure
    try:
        check = em.cross_check(checked)
    except em.EnergyMethodsError as refusal:
        yield judge_either_refusal("cross_check", numeric, None, refusal)
        return
    yield Outcome(RIGHT if check.passed else WRONG, "compared", repr(check))
    yield from judge_skipped_questions(checked, check)
