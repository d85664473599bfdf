"""The peaks and zeros of sampled curves, against functions whose answers are known."""

import math

import pytest

from energymethods.algebra.numeric.sampled_curves import SampledStretch, sign_changes


def test_both_ends_and_every_turning_point_are_peaks():
    peaks = SampledStretch(math.sin, 0, 7, 20).peaks()
    assert [p.place for p in peaks] == pytest.approx([0, math.pi / 2, 3 * math.pi / 2, 7], abs=1e-7)
    assert [p.value for p in peaks] == pytest.approx([0, 1, -1, math.sin(7)], abs=1e-10)


def test_a_turning_point_inside_the_first_step_is_found():
    peaks = SampledStretch(lambda x: (x - 0.001) ** 2, 0, 1, 10).peaks()
    assert peaks[1].place == pytest.approx(0.001, abs=1e-8)


def test_a_sign_changes_at_a_crossing_and_at_a_jump_but_not_at_a_touch():
    stretches = [
        SampledStretch(lambda x: x * x - 2, 0, 2, 10),
        SampledStretch(lambda x: -((x - 3) ** 2), 2, 4, 11),
    ]
    assert sign_changes(stretches) == pytest.approx([math.sqrt(2), 2])
