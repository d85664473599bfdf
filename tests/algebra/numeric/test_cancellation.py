"""Numbers from closed forms are right where terms cancel or overflow."""

import math

import pytest
import sympy
from helpers import frame, x
from pytest import approx

import energymethods as em


def rail(length):
    """Its decay rate is 1, so away from the ends it sinks as an infinite beam does."""
    beam = frame({"A": (0, 0), "B": (length, 0)}, "AB", {}, EI=6e6)
    beam.add_support("A", ux=0)
    beam.add_foundation("AB", ky=24e6)
    beam.add_load("AB", Fy=-1e5, at=length // 2)
    return em.solve(beam)


def test_a_long_foundation_as_a_function():
    curve = em.as_function(rail(40)["uy(AB)"])
    assert curve(x=[21, 40]) == approx([-1.05901247e-3, -7.00933e-12], rel=1e-6, abs=0)


def test_a_foundation_too_long_for_floats():
    curve = em.as_function(rail(1000)["uy(AB)"])
    assert curve(x=501) == approx(-1e5 / 48e6 * (math.cos(1) + math.sin(1)) / math.e, rel=1e-10)


@pytest.mark.parametrize("length", [40, 400])
def test_plots_of_a_long_foundation(length):
    labels = [text.get_text() for text in em.plot(rail(length), show="deflection").axes[0].texts]
    assert any("−0.002083" in label for label in labels)


def test_extremes_of_a_long_foundation():
    found = rail(40).extremes("uy(AB)")
    assert float(found.minimum.value) == approx(-1 / 480, rel=1e-9)
    assert float(found.maximum.value) == approx(math.exp(-math.pi) / 480, rel=1e-9)


def test_any_formula_that_cancels():
    assert em.as_function((1 - sympy.cos(x)) / x**2)(x=1e-9) == approx(0.5)
    assert em.as_function(sympy.log(1 + x) / x)(x=1e-17) == approx(1)
