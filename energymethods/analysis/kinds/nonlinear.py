"""The exact analysis of a structure with nonlinear material laws."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import sympy

from energymethods.algebra.names import Namer, substituted
from energymethods.algebra.solvers.nonlinear import tidied
from energymethods.analysis.catalogue import METHODS
from energymethods.analysis.formula_curves import curves_along_members
from energymethods.analysis.kinds.base import Analysis, DerivationRequest
from energymethods.errors import ConvergenceError, ModelError, NoClosedFormError
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.nonlinear.governing_equations import Numbers, UnsolvedEquations
from energymethods.mechanics.nonlinear.responses import linearised
from energymethods.mechanics.nonlinear.states import DoesNotApply
from energymethods.mechanics.questions.task import Task, in_directions, task_for
from energymethods.mechanics.symbols import take_loads_as_declared
from energymethods.model.questions.curves import Curves
from energymethods.model.questions.question import DISPLACEMENT, Quantity, Question
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.validation.whole_model import no_superposition
from energymethods.model.variants.copies import within
from energymethods.model.variants.values import load_positions
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.shared.wording import reversed_motions
from energymethods.report.derivation import Derivation
from energymethods.theorems.castigliano1 import nonlinear_castigliano1
from energymethods.theorems.castigliano2 import crotti_engesser

# When every method fails, the refusal of the method that got furthest is the most useful.
_BY_INSIGHT = ConvergenceError, UnsolvedEquations, NoClosedFormError


def nonlinear_derivation(
    structure: CheckedStructure,
    question: Question,
    name: str | None,
    redundants: Sequence[Question],
    values: Mapping[str, sympy.Expr],
) -> Derivation:
    """Derive by the method that is named. Otherwise try both of Castigliano's theorems, first for a
    closed form and then numerically.
    """
    numbers = _all_numbers(structure, values)
    if name is not None:
        return _derived(structure, question, name, redundants, numbers)
    names = ["castigliano2"] if redundants else ["castigliano2", "castigliano1"]
    if _degree(structure):
        names.reverse()
    refusals = []
    for given in [None] if numbers is None else [None, numbers]:
        for each in names:
            try:
                return _derived(structure, question, each, redundants, given)
            except (NoClosedFormError, DoesNotApply, ConvergenceError) as refusal:
                refusals.append(refusal)
    raise max(refusals, key=lambda refusal: [isinstance(refusal, kind) for kind in _BY_INSIGHT])


def _derived(
    structure: CheckedStructure,
    question: Question,
    name: str,
    redundants: Sequence[Question],
    numbers: Numbers | None,
) -> Derivation:
    method = METHODS[name]
    if method.nonlinear_steps is None:
        raise no_superposition(structure, method.title)
    task = in_directions(_task(structure, question, redundants), reversed_motions(structure))
    page = AnswerPage(task)
    if method.needs_shapes or question.kind == DISPLACEMENT:
        page.free_the_coordinate()
    return method.nonlinear_steps(task, page, numbers)


def _task(
    structure: CheckedStructure, question: Question, redundants: Sequence[Question] = ()
) -> Task:
    if structure.foundations:
        raise ModelError(
            "A structure with both an elastic foundation and a nonlinear law has no "
            "closed-form solution.",
            advice="Replace the foundation by springs at nodes.",
        )
    assembly = Assembly(linearised(structure))
    take_loads_as_declared(assembly.field)
    return task_for(structure, assembly, question, redundants)


def _degree(structure: CheckedStructure) -> int:
    return len(Assembly(linearised(structure), exact_foundations=False).equilibrium.free_columns)


def _all_numbers(structure: CheckedStructure, known: Mapping[str, sympy.Expr]) -> Numbers | None:
    """Return the known values if they leave no symbol, so that a numeric solution will do."""
    return dict(known) if structure.symbols.keys() <= known.keys() else None


class NonlinearAnalysis(Analysis):
    """An answer with no closed form is a decimal if the model holds no symbols, else a refusal."""

    def solve(self) -> None:
        _degree(self.structure)  # which refuses a mechanism

    def degree_of_indeterminacy(self) -> int:
        return _degree(self.structure)

    def answer(self, question: Question) -> sympy.Expr:
        places = [at for on, at in load_positions(self.structure) if on == question.place]
        if question.is_curve and places:
            return self._stretch_by_stretch(question, places)
        return self.derivation(DerivationRequest(question)).result

    def _stretch_by_stretch(self, question: Question, places: list[sympy.Expr]) -> sympy.Expr:
        """Return a whole curve, which has another formula between each pair of loads."""
        axis = Assembly(linearised(self.structure)).elements[question.place].axis
        field = axis.end.field
        cuts = field.order.sorted([field.zero, *map(axis.position, places), axis.end])
        coordinate = field.express(axis.coordinate)
        position = Namer(self.structure.symbols)("p")
        pieces = []
        for low, high in pairwise(map(field.express, cuts)):
            if low != high:
                between = sympy.And(
                    *(sympy.Lt(*pair, evaluate=False) for pair in pairwise((low, position, high)))
                )
                analysis = NonlinearAnalysis(within(self.structure, between))
                found = analysis.answer(resolve(analysis.structure, question.placed(position)))
                pieces.append((substituted(found, {position.name: coordinate}), coordinate <= high))
        pieces[-1] = pieces[-1][0], sympy.true
        return sympy.Piecewise(*pieces)

    def derivation(self, request: DerivationRequest) -> Derivation:
        return nonlinear_derivation(
            self.structure, request.question, request.method, request.redundants, request.numbers
        )

    def strain_energy(self) -> sympy.Expr:
        structure = self.structure
        question = resolve(structure, Quantity("ux", next(iter(structure.nodes))))
        for theorem in (nonlinear_castigliano1, crotti_engesser):
            try:
                found = theorem(_task(structure, question), _all_numbers(structure, {}))
            except (NoClosedFormError, DoesNotApply):
                continue
            energy = tidied(
                found.responses.strain_energy(found.state.signs).xreplace(found.state.roots)
            )
            return found.state.guarded(energy)
        raise NoClosedFormError(
            "No closed form can be found for the strain energy.",
            advice="Type numbers in place of the symbols.",
        )

    def curves(self, questions: Sequence[Question]) -> Curves:
        return curves_along_members(self.structure, questions, self.answer)

    def summary(self) -> list[str]:
        return ["nonlinear"]
