"""A quick seeded slice of each family of random problems.

No answer may be wrong, and no refusal needless.
"""

from collections import Counter
from importlib import import_module

import pytest

from oracles.tally import RIGHT, tally

SLICES = {
    "beam_columns": [2, 3, 5, 6, 173],
    "functionals_1d": range(10),
    "functionals_2d": range(5),
    "eigenproblems": range(2, 8),
    "load_paths": range(6),
    "rounded_structures": range(8),
    "stated_parts": [*range(14), *range(100_000, 100_008)],
    "trains": range(8),
    "weak_forms": range(10),
}


@pytest.mark.parametrize("family", SLICES)
def test_no_random_problem_is_answered_wrongly_or_refused_needlessly(family):
    counts, failures = tally(import_module(f"oracles.{family}").trial, SLICES[family])
    verdicts = Counter(verdict for verdict, _ in counts.elements())
    assert not failures
    # A slice that is mostly unjudged, or mostly under documented limits, would test too little.
    assert verdicts[RIGHT] > verdicts.total() / 2
