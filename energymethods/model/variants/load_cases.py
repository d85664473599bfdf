"""Load cases: a structure under one combination of them."""

from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import TypeAlias, TypeVar

import sympy

from energymethods.algebra.parsing.values import Value
from energymethods.errors import ModelError, excerpt, suggestion
from energymethods.model.parts import records
from energymethods.model.parts.symbol_register import LOAD
from energymethods.model.structure.checked import (
    AnyStructure,
    variant_of,
)
from energymethods.model.structure.description import arguments_for
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import MOVED, forget_unused_loads, with_basic_loads

CombinationLike: TypeAlias = Mapping[str, Value] | str
"""The factor on each load case, or the name of a combination that the structure holds."""

_Action = TypeVar(
    "_Action",
    records.Load,
    records.LineLoad,
    records.Temperature,
    records.Misfit,
    records.Support,
    records.Constraint,
)
_SIZES = {
    records.Load: records.REACTIONS,
    records.LineLoad: ("qx", "qy", "qz", "mx", "my", "mz"),
    records.Temperature: ("change", "gradient"),
    records.Misfit: ("elongation",),
    records.Support: MOVED,
    records.Constraint: ("value",),
}


def combined(structure: AnyStructure, combination: CombinationLike | None) -> AnyStructure:
    """Return a structure with each load, temperature and settlement times the factor
    on its case.
    """
    if combination is None or not isinstance(structure, Structure):
        return structure
    twin = structure.copy()
    factors = factors_of(twin, combination)
    twin = factored(twin, lambda case, _: factors.get(case, records.ZERO))
    forget_unused_loads(twin)
    return variant_of(structure, twin)


def factors_of(structure: Structure, combination: CombinationLike) -> dict[str, sympy.Expr]:
    """Check a combination, and return its factors. Its symbols are added to the structure given."""
    read = arguments_for(structure, "combination")
    if isinstance(combination, str):
        named = {each.name: each.factors for each in structure.combinations}
        given = named[read.known("combination named", combination, named)]
        found = {case: read.value("a factor", size, LOAD, is_typed=True) for case, size in given}
    else:
        found = read.factors(combination)
    for case in found:
        check_case(structure, case)
    read.accept()
    return found


def check_case(structure: Structure, case: str) -> None:
    if case not in (cases := structure.cases):
        hint = suggestion(case, cases) if cases else f'Give a load `case="{excerpt(case)}"`.'
        raise ModelError(f"There is no load case {excerpt(case)!r}.", advice=hint)


def factored(structure: AnyStructure, factor: Callable[[str, str], sympy.Expr]) -> AnyStructure:
    """Return a structure with no cases. `factor` is by case, and by the member or node acted on."""

    def scaled(actions: list[_Action], place: Callable[[_Action], str]) -> list[_Action]:
        found = []
        for action in actions:
            if action.case is not None:
                size = factor(action.case, place(action))
                if size == 0 and not isinstance(action, records.Support | records.Constraint):
                    continue
                action = _scaled(action, size)
            found.append(action)
        return found

    twin = with_basic_loads(structure.copy())
    on = attrgetter("on")
    twin.loads = scaled(twin.loads, on)
    twin.line_loads = scaled(twin.line_loads, on)
    twin.temperatures = scaled(twin.temperatures, on)
    twin.misfits = scaled(twin.misfits, on)
    twin.supports = scaled(twin.supports, attrgetter("node"))
    twin.constraints[:] = scaled(twin.constraints, lambda each: each.terms[0].node)
    twin.combinations.clear()
    return variant_of(structure, twin)


def _scaled(action: _Action, factor: sympy.Expr) -> _Action:
    fields = action._asdict()
    fields.update({name: _times(fields[name], factor) for name in _SIZES[type(action)]}, case=None)
    return type(action)(**fields)


def _times(size: records.Intensity | None, factor: sympy.Expr) -> records.Intensity | None:
    if isinstance(size, tuple):
        return size[0] * factor, size[1] * factor
    return None if size is None else size * factor
