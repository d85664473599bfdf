"""The methods by name: each theorem, with the page that writes it out."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from energymethods.errors import ModelError, excerpt, suggestion
from energymethods.mechanics.nonlinear.governing_equations import Numbers
from energymethods.mechanics.nonlinear.large_displacements import LargeMotion
from energymethods.mechanics.questions.task import Task
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.steps.load_path import Equations, PathSteps
from energymethods.pages.theorems import betti as betti_page
from energymethods.pages.theorems import castigliano1 as castigliano1_page
from energymethods.pages.theorems import castigliano2 as castigliano2_page
from energymethods.pages.theorems import complementary_energy as complementary_page
from energymethods.pages.theorems import direct_stiffness as direct_stiffness_page
from energymethods.pages.theorems import potential_energy as potential_page
from energymethods.pages.theorems import unit_displacement as unit_displacement_page
from energymethods.pages.theorems import unit_load as unit_load_page
from energymethods.report.content.steps import Step
from energymethods.report.derivation import Derivation
from energymethods.theorems import (
    betti,
    castigliano1,
    castigliano2,
    complementary_energy,
    direct_stiffness,
    potential_energy,
    unit_displacement,
    unit_load,
)

_Found = TypeVar("_Found")
Linear = Callable[[Task, AnswerPage], Worked]
WithLaws = Callable[[Task, AnswerPage, Numbers | None], Derivation]


class InTheLarge(NamedTuple):
    equations: Callable[[LargeMotion], Equations]
    steps: Callable[[PathSteps, Equations], list[Step]]


class Method(NamedTuple):
    """Where a method has no steps for nonlinear laws or large displacements, those are None."""

    title: str
    linear: Linear
    with_laws: WithLaws | None = None
    in_the_large: InTheLarge | None = None
    has_redundants: bool = False
    needs_shapes: bool = True  # even where a force is sought
    takes_unknowns: bool = True  # if it has no redundants


def _linear(
    theorem: Callable[[Task], _Found], write: Callable[[AnswerPage, _Found], Worked]
) -> Linear:
    return lambda task, page: write(page, theorem(task))


def _with_laws(
    theorem: Callable[[Task, Numbers | None], _Found],
    write: Callable[[AnswerPage, _Found], Derivation],
) -> WithLaws:
    return lambda task, page, numbers: write(page, theorem(task, numbers))


METHODS = {
    "castigliano1": Method(
        castigliano1_page.TITLE,
        _linear(castigliano1.castigliano1, castigliano1_page.linear),
        _with_laws(castigliano1.castigliano1_with_laws, castigliano1_page.with_laws),
        InTheLarge(castigliano1.castigliano1_in_the_large, castigliano1_page.in_the_large),
    ),
    "castigliano2": Method(
        castigliano2_page.TITLE,
        _linear(castigliano2.castigliano2, castigliano2_page.linear),
        _with_laws(castigliano2.crotti_engesser, castigliano2_page.with_laws),
        has_redundants=True,
        needs_shapes=False,
    ),
    "unit_load": Method(
        unit_load_page.TITLE,
        _linear(unit_load.unit_load, unit_load_page.linear),
        _with_laws(unit_load.unit_load_with_laws, unit_load_page.with_laws),
        has_redundants=True,
        needs_shapes=False,
    ),
    "unit_displacement": Method(
        unit_displacement_page.TITLE,
        _linear(unit_displacement.unit_displacement, unit_displacement_page.linear),
        _with_laws(unit_displacement.unit_displacement_with_laws, unit_displacement_page.with_laws),
        InTheLarge(
            unit_displacement.unit_displacement_in_the_large, unit_displacement_page.in_the_large
        ),
    ),
    "betti": Method(betti_page.TITLE, _linear(betti.betti, betti_page.linear), has_redundants=True),
    "potential_energy": Method(
        potential_page.TITLE,
        _linear(potential_energy.potential_energy, potential_page.linear),
        _with_laws(potential_energy.potential_energy_with_laws, potential_page.with_laws),
        InTheLarge(potential_energy.potential_energy_in_the_large, potential_page.in_the_large),
    ),
    "complementary_energy": Method(
        complementary_page.TITLE,
        _linear(complementary_energy.complementary_energy, complementary_page.linear),
        _with_laws(
            complementary_energy.complementary_energy_with_laws, complementary_page.with_laws
        ),
        has_redundants=True,
        needs_shapes=False,
    ),
    "direct_stiffness": Method(
        direct_stiffness_page.TITLE,
        _linear(direct_stiffness.direct_stiffness, direct_stiffness_page.linear),
        takes_unknowns=False,
    ),
}


def method_name(given: object) -> str:
    """Match the name of a method, in any letter case and with spaces or hyphens."""
    name = str(given).strip().lower().replace("-", "_").replace(" ", "_")
    if name not in METHODS:
        raise ModelError(f"there is no method {excerpt(repr(given))}. {suggestion(given, METHODS)}")
    return name
