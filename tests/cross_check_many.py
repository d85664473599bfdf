"""Compares the exact and the numeric side on many random structures.

Usage: python tests/cross_check_many.py FIRST_SEED LAST_SEED
"""

import sys
from collections import Counter

from random_structures import random_structure

import energymethods as em
from energymethods.model.samples import sample_values
from energymethods.model.variants import with_values

OUTCOMES = Counter()


def disagreement(seed):
    """Return what differs, if anything. Both sides must also refuse the same structures."""
    structure = random_structure(seed, wide=True)
    values = sample_values(structure, seed=seed)
    numeric = with_values(structure, values)  # whose closed forms are quick to write out
    try:
        check = em.cross_check(numeric if seed % 4 or len(structure.members) > 2 else structure)
    except (em.NoClosedFormError, em.TooLargeError) as refusal:
        OUTCOMES[type(refusal).__name__] += 1
        return None
    except (em.MechanismError, em.ModelError) as refusal:
        OUTCOMES["refused by both"] += 1
        refusals = [_refusal(solve, numeric) for solve in (em.solve, em.fem.solve)]
        return None if all(refusals) else f"only one side refuses: {refusal}"
    OUTCOMES["compared"] += 1
    return None if check.passed else repr(check)


def _refusal(solve, structure):
    try:
        solve(structure)
    except (em.MechanismError, em.ModelError) as refusal:
        return refusal
    return None


if __name__ == "__main__":
    for seed in range(*map(int, sys.argv[1:])):
        if found := disagreement(seed):
            print(seed, found, flush=True)
    print(dict(OUTCOMES))
