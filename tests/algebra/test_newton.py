"""Newton's method, on equations whose roots are known."""

import math
from functools import partial

import pytest

from energymethods.algebra.numeric.newton import damped_step, iterated, newton_step


def test_a_line_meets_a_circle():
    def residuals(point):
        x, y = point
        return [x * x + y * y - 25, x - y - 1]

    found = iterated(lambda at: newton_step(residuals, at, 1e-7), [5.0, 1.0], lambda _: 1e-12)
    assert found.has_settled
    assert found.point == pytest.approx([4, 3])


def test_damping_tames_a_start_from_which_the_plain_step_runs_away():
    def residuals(point):
        return [math.atan(point[0] - 1)]

    assert abs(4 + newton_step(residuals, [4.0], 1e-7)[0] - 1) > 3
    found = iterated(partial(damped_step, residuals), [4.0], lambda _: 1e-12)
    assert found.point == pytest.approx([1])


def test_an_equation_with_no_root_does_not_settle():
    def step(point):
        return newton_step(lambda at: [at[0] ** 2 + 1], point, 1e-7)

    assert not iterated(step, [0.7], lambda _: 1e-9).has_settled
