"""Quantities as people type them. The sizes are the definitions of the units."""

import subprocess
import sys

import pint
import pytest
from sympy import Rational as R
from sympy import pi, sqrt

import energymethods as em
from energymethods.algebra.units.quantities import quantity
from energymethods.algebra.units.systems import SI

INCH, POUND = R("0.0254"), R("0.45359237") * R("9.80665")


@pytest.mark.parametrize(
    ("typed", "size"),
    [
        ("5 kN/m", 5000),
        ("510 in^4", 510 * INCH**4),
        ("200 GPa * 30e6 mm^4", 6_000_000),
        ("30 x 10^6 mm^4", R(3, 10**5)),
        ("30×10⁶ mm⁴", R(3, 10**5)),
        ("4 mm4", R(4, 10**12)),
        ("5 kN·m", 5000),
        ("5 kip-ft", 60_000 * POUND * INCH),
        ("2 N/mm²", 2_000_000),
        ("5 KN", 5000),
        ("3/4 in", INCH * 3 / 4),
        ("29000 ksi", 29_000_000 * POUND / INCH**2),
        ("9e-6/°F", R("16.2e-6")),
        ("30 °C", 30),
        ("2 m * cos(30°)", sqrt(3)),
        ("30 deg", pi / 6),
        ("1 m + 20 cm", R(6, 5)),
        (pint.Quantity(2.5, "kN/m"), 2500),
        (pint.Quantity(9, "degF"), 5),
    ],
    ids=str,
)
def test_a_quantity_is_converted_exactly(typed, size):
    assert SI.bare(quantity(typed).value) == size


@pytest.mark.parametrize("typed", ["2 L", "10 t", "2*m"])
def test_other_names_are_symbols(typed):
    assert quantity(typed).value.free_symbols == quantity(typed[-1]).value.free_symbols


@pytest.mark.parametrize(("typed", "hint"), [("5kN", "5 kN"), ("200 Gpa", "GPa")])
def test_a_near_miss_gets_its_likely_meaning(typed, hint):
    with pytest.raises(em.ModelError, match=hint):
        quantity(typed)


def test_pint_is_loaded_only_for_units():
    code = (
        "import sys, energymethods as em; beam = em.templates.cantilever('L', EI=1); "
        "em.solve(beam).value('uy(B)', values={'L': 2}); print('pint' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
