"""Trusses with large displacements: load-displacement relations, branches, stability and limit
points.
"""

from functools import cached_property

import sympy

from energymethods.analysis.catalogue import METHODS
from energymethods.analysis.page_styles import in_style, styled_page
from energymethods.errors import ModelError, NoClosedFormError, excerpt
from energymethods.keywords import checks_keywords
from energymethods.mechanics.nonlinear.branches import (
    Branch,
    LimitPoint,
    Path,
    in_terms_of_the_displacement,
    paths_of,
)
from energymethods.mechanics.nonlinear.large_displacements import LargeDisplacementTruss
from energymethods.model.questions.question import QuestionLike
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_copy, kinematics_for
from energymethods.model.variants.guides import unguided
from energymethods.pages.steps.load_path import PathSteps
from energymethods.report.derivation import Derivation
from energymethods.report.style import Style
from energymethods.results import Result, locked


@checks_keywords
def large_displacements(
    structure: Structure,
    question: QuestionLike | None = None,
    kinematics: str = "exact",
    *,
    style: Style | None = None,
) -> "LoadPath":
    """Relate the load on a truss to one displacement, however large, with engineering strain.

    Parameters
    ----------
    structure
        A truss, with its loads on its joints.
    question
        A displacement of a node: by default that of the first load.
    kinematics
        "exact"; "moderate", for moderate rotations of the bars; or "shallow", for moderate slopes.
    style
        The digits and the detail of the derivation.

    Raises
    ------
    ModelError
        If the structure is no truss, or the displacement is not free.

    Examples
    --------
    >>> import energymethods as em
    >>> cable = em.Structure()
    >>> for name, x in zip("ABC", ("-l", 0, "l")):
    ...     cable.add_node(name, x)
    >>> for end in "AC":
    ...     cable.add_bar(end, "B", EA="EA")
    ...     cable.add_support(end, "pin")
    >>> cable.add_load("B", Fy="-F")
    >>> em.large_displacements(cable, kinematics="moderate").relation
    Eq(F, EA*w**3/l**3)
    """
    checked = checked_copy(structure)
    return in_style(
        LoadPath(unguided(checked), question, kinematics_for(checked, kinematics)), style, structure
    )


class LoadPath(Result):
    """The relation between the load on a truss and one displacement.

    `displacement` is the symbol of the displacement that was asked for. It is positive in the
    direction of the load at that node, if there is one. `load` is the symbol that all the loads are
    proportional to, or a factor on the loads if there is no such symbol.
    """

    def __init__(
        self,
        structure: CheckedStructure,
        question: QuestionLike | None,
        kinematics: str,
        method: str = "castigliano1",
    ) -> None:
        self._title = METHODS[method].title
        theorem = METHODS[method].large_displacement_steps
        if theorem is None:
            raise ModelError(
                f"The method {method} uses equilibrium in the undeformed shape, so it "
                "holds only for small displacements.",
                advice='Use `method="castigliano1"`, `method="potential_energy"` or '
                '`method="unit_displacement"`.',
            )
        self._theorem = theorem
        self._truss = truss = LargeDisplacementTruss(structure, question, kinematics)
        self._lock = truss.assembly.field.lock
        self._sides = theorem.equations(truss)
        self.unknowns = truss.unknowns
        self.displacement = truss.unknowns[0]
        self.load = truss.load
        self.potential_energy = truss.strain_energy - truss.work
        self.equations = tuple(sympy.Eq(*sides, evaluate=False) for sides in self._sides)

    @cached_property
    @locked
    def _paths(self) -> list[Path]:
        return paths_of(self._truss, [left - right for left, right in self._sides])

    @cached_property
    @locked
    def branches(self) -> tuple[Branch, ...]:
        """The branches with a closed form, first the one that leaves the unloaded state."""
        return tuple(in_terms_of_the_displacement(self._truss, p.branch) for p in self._paths)

    @property
    def relation(self) -> sympy.Eq:
        """The load in terms of the displacement, on the first branch."""
        branch = self.branches[0]
        if branch.parameter != self.displacement:
            raise NoClosedFormError(
                f"The load cannot be written as a function of {self._truss.question}, for "
                "example because the path snaps back.",
                advice=f"Read `.branches[0]`, which gives both in terms of {branch.parameter}.",
            )
        return sympy.Eq(self.load, branch.load, evaluate=False)

    @property
    def limit_points(self) -> tuple[LimitPoint, ...]:
        """Where the load on the first branch is greatest or least, in the order of the path."""
        path = self._paths[0]
        if path.refusal is not None:
            raise path.refusal
        return path.branch.limit_points or ()

    @cached_property
    @locked
    @styled_page
    def derivation(self) -> Derivation:
        """The equations, the first branch and its limit points."""
        shared = PathSteps(self._truss, self._paths[0], self.branches[0])
        return shared.derivation(self._title, self._theorem.steps(shared, self._sides))

    def __repr__(self) -> str:
        rows = (f"  {excerpt(left, 200)} = {right}" for left, right in self._sides)
        return "\n".join([f"Large displacements ({self._truss.kinematics}):", *rows])


def paths_in(found: LoadPath) -> tuple[LargeDisplacementTruss, list[Path]]:
    return found._truss, found._paths
