"""The largest and the smallest value along members, and where a curve changes its sign."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import pairwise

import sympy

from energymethods.algebra.calculus.peaks import Peak, Stretch, highest, peaks, sign_runs
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.functions import factors
from energymethods.algebra.numeric.evaluator import Evaluator, as_decimal
from energymethods.errors import AssumptionError, EnergyMethodsError, listing
from energymethods.mechanics.questions.catalogue import posed
from energymethods.mechanics.statics.linear_state import Statics
from energymethods.mechanics.symbols import loads_as_declared
from energymethods.model.questions.extremes import Extreme, Extremes
from energymethods.model.questions.question import Question
from energymethods.model.structure.checked import (
    CheckedStructure,
)
from energymethods.model.variants.samples import conditions, sample_values

_READABLE = 100  # terms


def written(is_exact: bool, *values: Exact) -> list[sympy.Expr]:
    """Write what belongs to a place: as decimals, if that has no closed form."""
    found = (value.field.express(value) for value in values)
    return [each if is_exact else as_decimal(each) for each in found]


def _extreme(peak: Peak[Question]) -> Extreme:
    value, at = written(peak.place.is_exact, peak.value, peak.place.at)
    return Extreme(value, peak.tag.place, at)


@contextmanager
def decided(statics: Statics, what: str) -> Iterator[None]:
    """Take the loads as they were declared, and say what to do where the symbols still decide."""
    try:
        with loads_as_declared(statics.field):
            yield
    except AssumptionError as error:
        raise AssumptionError(
            f"the {what} depend on the symbols: {error} {_advice(statics.structure)}"
        ) from None


def _advice(structure: CheckedStructure) -> str:
    """Suggest values that the assumptions allow, and a narrower assumption where there is one."""
    try:
        values = sample_values(structure)
    except AssumptionError:
        return "Or give numbers for some, with values=."
    if all(Evaluator(dict.fromkeys(values, 1))(each) for each in conditions(structure)):
        values = dict.fromkeys(values, sympy.S.One)
    names = [name for name in structure.symbols if "·" not in name][:6]
    example = ", ".join(f'"{name}": {float(values[name]):.6g}' for name in names)
    advice = f"Or give numbers for some, as in values={{{example}}}."
    for relation in structure.assumptions:
        if relation.gts.is_Symbol and relation.lts.is_positive and relation.lts.is_number:
            narrower = f'assume("{relation.gts} > {3 * relation.lts}")'
            return f"{advice} A narrower range may also settle it, as in {narrower}."
    return advice


def extremes(statics: Statics, questions: list[Question]) -> Extremes:
    with decided(statics, f"extremes of {listing(questions, 4)}"):
        found = [each for asked in questions for each in statics.stretches(asked)]
        return Extremes(
            *(_extreme(highest(found, side, partial(_at_pole, statics))) for side in (1, -1))
        )


def _at_pole(statics: Statics, stretch: Stretch[Question], place: Exact) -> Exact:
    """Ask at an end itself, where a rigidity vanishes."""
    with posed(statics.assembly, stretch.tag.placed(statics.field.express(place))) as end:
        return end.finite(end.in_state(statics.state()))


def sign_changes(statics: Statics, question: Question) -> list[sympy.Expr]:
    with decided(statics, f"zeros of {question}"):
        stretches = statics.stretches(question)
        common = _constant_factor(stretches)  # it changes no zero, and so may have either sign
        runs = [
            run
            for each in stretches
            for run in sign_runs(each.curve / common, *each[1:4])
            if run[0]
        ]
    found = [end for (sign, end), (after, _) in pairwise(runs) if sign != after]
    return [written(zero.is_exact, zero.at)[0] for zero in found]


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
