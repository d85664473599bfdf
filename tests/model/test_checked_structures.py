"""Only a checked, frozen structure reaches the mechanics, and users never hold one."""

import pickle

import pytest

import energymethods as em
from energymethods.algebra.numeric.floating import Numbers
from energymethods.fem.linear.mesh import Mesh
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.model.structure.checked import CheckedStructure
from energymethods.model.validation.whole_model import checked_copy
from energymethods.model.variants.copies import unloaded


@pytest.fixture
def beam():
    beam = em.templates.cantilever(2, EI=3)
    beam.add_load("B", Fy=-1)
    return beam


def test_the_mechanics_refuses_an_unchecked_structure(beam):
    with pytest.raises(TypeError, match="checked_copy"):
        Assembly(beam)
    with pytest.raises(TypeError, match="checked_copy"):
        Mesh(beam, Numbers({}), 1e-7, 4)


def test_a_checked_structure_cannot_be_changed(beam):
    checked = checked_copy(beam)
    with pytest.raises(AttributeError):
        checked.loads = []
    with pytest.raises(AttributeError):
        checked.add_load("B", Fx=1)
    with pytest.raises(TypeError):
        del checked.members["AB"]


def test_a_variant_is_checked_only_if_its_original_was(beam):
    assert type(unloaded(beam)) is em.Structure
    assert type(unloaded(checked_copy(beam))) is CheckedStructure
    assert type(pickle.loads(pickle.dumps(checked_copy(beam)))) is CheckedStructure


def test_a_result_gives_a_structure_that_can_be_changed(beam):
    again = em.solve(beam).structure
    again.add_load("B", Fy=-1)
    assert em.solve(again)["Fy(A)"] == 2
