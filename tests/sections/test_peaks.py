"""Peak stresses and curved rigidities, against handbook figures and quadrature."""

import pytest
import sympy
from scipy.integrate import quad
from sympy import Rational as R

import energymethods as em
from energymethods.sections.peaks import SectionGeometry


@pytest.mark.parametrize(("ratio", "alpha"), [(1, 0.208), (2, 0.246), (10, 0.312)])
def test_a_twisted_rectangle_has_saint_venants_factor(ratio, alpha):
    peak = SectionGeometry(em.sections.rectangle(1, ratio, G=1)).under_torque()
    assert round(float(1 / (peak * ratio)), 3) == alpha


def test_shear_stresses():
    assert SectionGeometry(em.sections.circle(1, E=1)).under_shear() == 4 / (3 * sympy.pi)
    wide_flange = SectionGeometry(em.sections.i_section(10, 20, 2, 1, E=1))
    assert wide_flange.under_shear() == (10 * 2 * 9 + 8 * 4) / (R(10 * 20**3 - 9 * 16**3, 12))
    box = SectionGeometry(em.sections.box(2, 4, R(1, 10), E=1))
    assert box.under_torque() == 1 / (2 * 8 * R(1, 10))  # Bredt
    assert box.under_shear() == (2 * 2 + 2 * 2 * 1) * R(1, 10) / (box.inertia() * R(2, 10))


@pytest.mark.parametrize(
    ("section", "strip"),
    [
        (em.sections.rectangle(3, 2, E=1), lambda y: 3),
        (em.sections.circle(1, E=1), lambda y: 2 * (1 - y**2) ** 0.5),
        (em.sections.i_section(3, 2, R(1, 2), 1, E=1), lambda y: 1 if abs(y) < 0.5 else 3),
    ],
)
def test_the_neutral_radius_of_a_curved_bar(section, strip):
    area = quad(strip, -1, 1, points=[-0.5, 0.5])[0]
    over_radius = quad(lambda y: strip(y) / (3 - y), -1, 1, points=[-0.5, 0.5])[0]
    assert float(SectionGeometry(section).neutral_radius(sympy.S(3), 1)) == pytest.approx(
        area / over_radius
    )


def test_a_deep_arc_gets_a_warning_and_its_inner_face_the_higher_stress():
    def hook(thick):
        ring = em.Structure()
        ring.add_node("A", 3, 0)
        ring.add_node("B", 0, 3)
        ring.add_arc("A", "B", center=(0, 0), section=em.sections.rectangle(1, 2, E=1), thick=thick)
        ring.add_support("A", "fixed")
        ring.add_load("B", Mz=-1)  # it opens the hook
        return em.solve(ring)

    with pytest.warns(em.ModelWarning, match="thick=True"):
        assert hook(False)["sigma_top(AB, 1)"] == R(3, 2)
    # M (r_n - r_i)/(A e r_i), with r_n = 2/ln 2.
    neutral = 2 / sympy.log(2)
    expected = (neutral - 2) / (2 * (3 - neutral) * 2)
    assert hook(True).value("sigma_top(AB, 1)") == pytest.approx(float(expected))
