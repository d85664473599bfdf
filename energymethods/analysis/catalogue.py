"""The table of the methods that `em.derive` offers. Each entry pairs a theorem with the page that
writes it out.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from energymethods.errors import ModelError, excerpt, suggestion
from energymethods.mechanics.nonlinear.governing_equations import Numbers
from energymethods.mechanics.nonlinear.large_displacements import LargeDisplacementTruss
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
NonlinearMethod = Callable[[Task, AnswerPage, Numbers | None], Derivation]


class LargeDisplacementMethod(NamedTuple):
    equations: Callable[[LargeDisplacementTruss], Equations]
    steps: Callable[[PathSteps, Equations], list[Step]]


class Method(NamedTuple):
    """One method. Its steps for nonlinear laws or for large displacements are None if it does not
    apply to them.
    """

    title: str
    linear: Linear
    nonlinear_steps: NonlinearMethod | None = None
    large_displacement_steps: LargeDisplacementMethod | None = None
    has_redundants: bool = False
    needs_shapes: bool = True  # it uses displacement functions, even when a force is asked for
    takes_short_cuts: bool = True  # such as symmetry
    takes_unknowns: bool = True  # the user may choose its unknown displacements


def _linear(
    theorem: Callable[[Task], _Found], write: Callable[[AnswerPage, _Found], Worked]
) -> Linear:
    return lambda task, page: write(page, theorem(task))


def _nonlinear(
    theorem: Callable[[Task, Numbers | None], _Found],
    write: Callable[[AnswerPage, _Found], Derivation],
) -> NonlinearMethod:
    return lambda task, page, numbers: write(page, theorem(task, numbers))


METHODS = {
    "castigliano1": Method(
        castigliano1_page.TITLE,
        _linear(castigliano1.castigliano1, castigliano1_page.linear),
        _nonlinear(castigliano1.nonlinear_castigliano1, castigliano1_page.nonlinear_steps),
        LargeDisplacementMethod(
            castigliano1.castigliano1_for_large_displacements,
            castigliano1_page.large_displacement_steps,
        ),
    ),
    "castigliano2": Method(
        castigliano2_page.TITLE,
        _linear(castigliano2.castigliano2, castigliano2_page.linear),
        _nonlinear(castigliano2.crotti_engesser, castigliano2_page.nonlinear_steps),
        has_redundants=True,
        needs_shapes=False,
    ),
    "unit_load": Method(
        unit_load_page.TITLE,
        _linear(unit_load.unit_load, unit_load_page.linear),
        _nonlinear(unit_load.nonlinear_unit_load, unit_load_page.nonlinear_steps),
        has_redundants=True,
        needs_shapes=False,
    ),
    "unit_displacement": Method(
        unit_displacement_page.TITLE,
        _linear(unit_displacement.unit_displacement, unit_displacement_page.linear),
        _nonlinear(
            unit_displacement.nonlinear_unit_displacement, unit_displacement_page.nonlinear_steps
        ),
        LargeDisplacementMethod(
            unit_displacement.unit_displacement_for_large_displacements,
            unit_displacement_page.large_displacement_steps,
        ),
    ),
    "betti": Method(
        betti_page.TITLE,
        _linear(betti.betti, betti_page.linear),
        has_redundants=True,
        takes_short_cuts=False,
    ),
    "potential_energy": Method(
        potential_page.TITLE,
        _linear(potential_energy.potential_energy, potential_page.linear),
        _nonlinear(potential_energy.nonlinear_potential_energy, potential_page.nonlinear_steps),
        LargeDisplacementMethod(
            potential_energy.potential_energy_for_large_displacements,
            potential_page.large_displacement_steps,
        ),
    ),
    "complementary_energy": Method(
        complementary_page.TITLE,
        _linear(complementary_energy.complementary_energy, complementary_page.linear),
        _nonlinear(
            complementary_energy.nonlinear_complementary_energy, complementary_page.nonlinear_steps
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


_COURSE_NAMES = {
    "least_work": "castigliano2",
    "dummy_load": "castigliano2",
    "virtual_work": "unit_load",
    "force_method": "unit_load",
}


def method_name(given: object) -> str:
    """Match the name of a method, in any letter case and with spaces or hyphens."""
    name = str(given).strip().lower().replace("-", "_").replace(" ", "_")
    name = _COURSE_NAMES.get(name, name)
    if name not in METHODS:
        raise ModelError(
            f"There is no method called {excerpt(repr(given))}.",
            advice=suggestion(given, [*METHODS, *_COURSE_NAMES]),
        )
    return name
