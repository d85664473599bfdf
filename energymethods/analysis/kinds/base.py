"""What every kind of exact analysis can do."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

import sympy

from energymethods.model.questions.curves import Curves
from energymethods.model.questions.question import Question
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.report.derivation import Derivation


class DerivationRequest(NamedTuple):
    """What `em.derive` was asked for, once that has been checked."""

    question: Question
    method: str | None = None  # a key of `METHODS`; None leaves the choice to the analysis
    redundants: Sequence[Question] = ()
    unknowns: Sequence[Question] | None = None
    numbers: Mapping[str, sympy.Expr] = {}  # for equations that have no closed form
    companions: Sequence[Question] = ()  # all the questions of the page, if it has several


class Analysis(ABC):
    """The exact analysis of one checked structure. It does no work until it is asked."""

    is_second_order: ClassVar[bool] = False

    def __init__(self, structure: CheckedStructure) -> None:
        self.structure = structure
        self.lock = threading.RLock()

    @abstractmethod
    def solve(self) -> None:
        """Do the work that all questions share, and so refuse a structure that has no solution."""

    @abstractmethod
    def answer(self, question: Question) -> sympy.Expr: ...

    @abstractmethod
    def strain_energy(self) -> sympy.Expr: ...

    @abstractmethod
    def degree_of_indeterminacy(self) -> int: ...

    @abstractmethod
    def curves(self, questions: Sequence[Question]) -> Curves:
        """Return some whole curves, for the search for their extremes and zeros."""

    @abstractmethod
    def derivation(self, request: DerivationRequest) -> Derivation:
        """Derive one answer by the steps of one method. This does not use `solve`."""

    @abstractmethod
    def summary(self) -> list[str]:
        """Describe the solution: first what kind it is, and then any further lines."""

    def stable_range(self) -> sympy.Basic:
        """Return what the symbols must satisfy for the loads to lie below buckling."""
        return sympy.true
