"""The exact extremes and zeros of whole curves, from their stretches in the exact engine."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import sympy

from energymethods.algebra.calculus.peaks import (
    Peak,
    Stretch,
    highest,
    in_the_limit,
    peaks,
    sign_runs,
)
from energymethods.algebra.core.exact import Exact, Field
from energymethods.algebra.core.functions import factors
from energymethods.algebra.numeric.evaluator import Evaluator, as_decimal
from energymethods.errors import AssumptionError, EnergyMethodsError, listing
from energymethods.mechanics.questions.catalogue import posed
from energymethods.mechanics.statics.linear_state import Statics
from energymethods.mechanics.symbols import loads_as_declared
from energymethods.model.questions.extremes import Extreme, Extremes
from energymethods.model.questions.question import Question
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.samples import conditions, sample_values

_READABLE = 100  # the most terms in a curve whose peaks are labelled on a diagram
_GIVE_NUMBERS = "Or give numbers for some of the symbols in `values=`."


def written(is_exact: bool, *values: Exact) -> list[sympy.Expr]:
    """Convert exact values to SymPy. They become decimals if their position has no closed form."""
    found = (value.field.express(value) for value in values)
    return [each if is_exact else as_decimal(each) for each in found]


def _extreme(peak: Peak[Any]) -> Extreme:
    value, at = written(peak.place.is_exact, peak.value, peak.place.at)
    return Extreme(value, peak.tag.place, at)


@contextmanager
def decided(field: Field, structure: Structure | None, what: str) -> Iterator[None]:
    """Give the loads their declared signs. If the answer still depends on the symbols, add advice
    to the error.
    """
    try:
        with field.lock, loads_as_declared(field):
            yield
    except AssumptionError as error:
        advice = _GIVE_NUMBERS if structure is None else _advice(structure)
        raise AssumptionError(
            f"The {what} depend on the values of the symbols. {error.cause}",
            advice=f"{error.advice} {advice}",
        ) from None


def _advice(structure: Structure) -> str:
    """Suggest values that the assumptions allow, and a narrower assumption where there is one."""
    try:
        values = sample_values(structure)
    except AssumptionError:
        return _GIVE_NUMBERS
    if all(Evaluator(dict.fromkeys(values, 1))(each) for each in conditions(structure)):
        values = dict.fromkeys(values, sympy.S.One)
    names = [name for name in structure.symbols if "·" not in name][:6]
    example = ", ".join(f'"{name}": {float(values[name]):.6g}' for name in names)
    advice = f"Or give numbers, as in `values={{{example}}}`."
    for relation in structure.assumptions:
        if relation.gts.is_Symbol and relation.lts.is_positive and relation.lts.is_number:
            narrower = f'assume("{relation.gts} > {3 * relation.lts}")'
            return f"{advice} A narrower range may also settle it, as in `{narrower}`."
    return advice


@dataclass
class ExactCurves:
    """Curves in the exact engine. `stretches_of` splits one question into smooth stretches."""

    field: Field
    structure: Structure | None
    questions: Sequence[Any]
    stretches_of: Callable[[Any], list[Stretch[Any]]]
    at_pole: Callable[[Stretch[Any], Exact], Exact] = in_the_limit

    def __len__(self) -> int:
        return len(self.questions)

    def extremes(self) -> Extremes:
        with decided(self.field, self.structure, f"extremes of {listing(self.questions, 4)}"):
            stretches = [each for asked in self.questions for each in self.stretches_of(asked)]
            return Extremes(*(_extreme(highest(stretches, side, self.at_pole)) for side in (1, -1)))

    def zeros(self) -> list[sympy.Expr]:
        with decided(self.field, self.structure, f"zeros of {self.questions[0]}"):
            stretches = self.stretches_of(self.questions[0])
            common = _constant_factor(stretches)  # it changes no zero, and so may have either sign
            runs = [
                (sign, end)
                for each in stretches
                for sign, end in sign_runs(each.curve / common, each.variable, each.low, each.high)
                if sign
            ]
        found = [end for (sign, end), (after, _) in pairwise(runs) if sign != after]
        return [written(zero.is_exact, zero.at)[0] for zero in found]


def curves_of_statics(statics: Statics, questions: Sequence[Question]) -> ExactCurves:
    at_pole = partial(_at_pole, statics)
    return ExactCurves(statics.field, statics.structure, questions, statics.stretches, at_pole)


def _at_pole(statics: Statics, stretch: Stretch[Question], place: Exact) -> Exact:
    """Ask at an end itself, where a rigidity vanishes and the curve's formula divides by zero."""
    with posed(statics.assembly, stretch.tag.placed(statics.field.express(place))) as end:
        return end.finite(end.in_state(statics.state()))


def _constant_factor(stretches: Sequence[Stretch[Question]]) -> Exact:
    curve, x = next((each for each in stretches if each.curve), stretches[0])[:2]
    found = x.field.one
    for factor, count in factors(curve)[1] if curve else ():
        if count % 2 and not factor.depends_on(x) and x.field.order.sign(factor) is None:
            found *= factor
    return found


def closed_peaks(statics: Statics, question: Question) -> list[Extreme]:
    """Return those peaks of a curve that have a closed form, whatever the symbols are."""
    at_pole = partial(_at_pole, statics)
    for ends_only in (False, True):
        with suppress(EnergyMethodsError), statics.field.lock, loads_as_declared(statics.field):
            stretches = statics.stretches(question)
            if any(len(each.curve) > _READABLE for each in stretches):
                break
            return [
                _extreme(peak) for each in stretches for peak in peaks(each, at_pole, ends_only)
            ]
    return []
