"""A change of distance is not linear in displacements that are large."""

import pytest
from helpers import truss

import energymethods as em


@pytest.mark.parametrize("kinematics", [True, "moderate"])
def test_the_elongation_of_a_bar_that_turns(kinematics):
    structure = truss({"A": (0, 0), "B": (1, 0)}, "AB", "A", 10**6)
    structure.add_spring("B", ky=1)
    structure.add_load("B", Fx=1, Fy=-1)
    solution = em.fem.solve(structure, large_displacements=kinematics)
    by_hooke = solution["N(AB)"] / 1e6
    assert solution["elongation(A, B)"] == pytest.approx(by_hooke, rel=1e-6)
    assert solution["2*elongation(AB) + ux(A)"] == pytest.approx(2 * by_hooke, rel=1e-6)
    assert by_hooke == pytest.approx(1.132e-6 if kinematics is True else 1e-6, rel=1e-3)
    with pytest.raises(em.ModelError, match="not the displacement of a node"):
        em.fem.solve(structure, large_displacements=True, control=("uy(B) - ux(B)", 1))
