"""Variants of a structure: with values in place of symbols, with further assumptions,
or unloaded.
"""

from collections.abc import Iterator
from typing import Any

import sympy

from energymethods.algebra.names import names_in, substituted
from energymethods.algebra.parsing.values import expression
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import MOTIONS, ZERO, LineLoad, Load, Misfit, Temperature
from energymethods.model.parts.symbol_register import GEOMETRY, LOAD, POSITION
from energymethods.model.structure.checked import (
    AnyStructure,
    variant_of,
)
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.report.style import Style, checked_style
from energymethods.sections.section import Section, with_sizes

MOVED = (*MOTIONS, "settlement")
_LISTS = """end_springs supports springs masses foundations loads line_loads temperatures misfits
compound_loads constraints combinations"""


def with_values(structure: AnyStructure, values: dict[str, sympy.Expr]) -> AnyStructure:
    """Return a structure with expressions in place of some of its symbols."""

    def put(held: Any) -> Any:
        if isinstance(held, sympy.Basic):
            return expression(substituted(held, values))
        if isinstance(held, Law):
            return held.with_values(values)
        if isinstance(held, Section):
            return with_sizes(held, values)
        if isinstance(held, tuple):
            entries = [put(entry) for entry in held]
            return type(held)(*entries) if hasattr(held, "_fields") else tuple(entries)
        return held

    twin = structure.copy()
    register = register_of(structure)
    twin.nodes = {name: put(node) for name, node in twin.nodes.items()}
    twin.members = {name: put(member) for name, member in twin.members.items()}
    for kind in _LISTS.split():
        getattr(twin, kind)[:] = map(put, getattr(structure, kind))
    relations = (each.func(*map(put, each.args), evaluate=False) for each in twin.assumptions)
    twin.assumptions = [relation for relation in relations if relation.free_symbols]
    twin.values = {name: value for name, value in twin.values.items() if name not in values}
    twin.expect = {question: put(known) for question, known in twin.expect.items()}
    roles = register_of(twin).roles = {n: r for n, r in register.roles.items() if n not in values}
    register_of(twin).dropped |= values.keys()
    register_of(twin).requirements = {
        required._replace(value=substituted(required.value, values)): use
        for required, use in register.requirements.items()
    }
    for name, value in values.items():
        for new in names_in(value):
            roles[new] = roles.get(new, frozenset()) | register.roles.get(name, {LOAD})
    return variant_of(structure, twin)


def within(structure: AnyStructure, holds: sympy.Basic) -> AnyStructure:
    """Return a structure that assumes a range, so that its sample values fall inside that."""
    twin = structure.copy()
    first = holds.args[0] if isinstance(holds, sympy.Or) else holds
    twin.assumptions += [each for each in sympy.And.make_args(first) if each.is_Relational]
    return variant_of(structure, twin)


def with_style(structure: AnyStructure, style: Style | None) -> AnyStructure:
    """Return a structure whose pages have a style. With None, it keeps any that its file gave."""
    if style is None or not isinstance(structure, Structure):
        return structure
    twin = structure.copy()
    twin.style = checked_style(style)
    return variant_of(structure, twin)


def with_basic_loads(structure: AnyStructure) -> AnyStructure:
    """Return a structure in which each compound load is replaced by the basic loads
    it amounts to.
    """
    twin = structure.copy()
    lists: dict[type, list[Any]] = {
        Load: twin.loads,
        LineLoad: twin.line_loads,
        Temperature: twin.temperatures,
        Misfit: twin.misfits,
    }
    for compound in structure.compound_loads:
        for load in compound.basic_loads(structure):
            lists[type(load)].append(load._replace(case=compound.case))
    twin.compound_loads.clear()
    return variant_of(structure, twin)


def unloaded(structure: AnyStructure) -> AnyStructure:
    """Return a structure with no load, temperature, misfit or settlement."""
    twin = structure.copy()
    twin.loads = []
    twin.line_loads = []
    twin.temperatures = []
    twin.misfits = []
    twin.compound_loads.clear()
    twin.combinations.clear()
    twin.supports = [
        support._replace(**{name: ZERO for name in MOVED if getattr(support, name) is not None})
        for support in twin.supports
    ]
    twin.constraints[:] = [each._replace(value=ZERO) for each in twin.constraints]
    gaps = (support.gap for support in twin.supports if support.gap is not None)
    roles = register_of(twin).roles
    assumed = names_in(*twin.assumptions, *gaps)
    for name in register_of(twin).with_role(LOAD) - assumed:
        if roles[name] == {LOAD}:
            del roles[name]
            register_of(twin).dropped |= {name}
    return variant_of(structure, twin)


def _values_in(structure: Structure) -> Iterator[sympy.Basic]:
    def within(held: object) -> Iterator[sympy.Basic]:
        if isinstance(held, sympy.Basic | Law):
            yield held.formula if isinstance(held, Law) else held
        elif isinstance(held, tuple | list):
            yield from (value for part in held if part is not None for value in within(part))

    lists = (getattr(structure, kind) for kind in _LISTS.split())
    return within([*structure.nodes.values(), *structure.members.values(), *lists])


def forget_unused_loads(structure: Structure) -> None:
    """Remove the symbols of loads that a structure no longer has. The structure is changed in
    place.
    """
    roles = register_of(structure).roles
    used = names_in(*structure.assumptions)
    used |= {name for value in _values_in(structure) for name in names_in(value)}
    for name in [name for name, played in roles.items() if played == {LOAD} and name not in used]:
        del roles[name]
        register_of(structure).dropped |= {name}


def names_with_open_sign(structure: Structure) -> set[str]:
    """Return the symbols of loads whose signs can matter, as in abs(v), sqrt(c) or x^n."""
    register = register_of(structure)
    loads = {name for name, roles in register.roles.items() if roles == {LOAD}}
    found = set()
    for value in _values_in(structure) if loads else ():
        powers = (p for p in value.atoms(sympy.Pow) if not (p.exp.is_Integer and p.exp > 0))
        found |= names_in(*value.atoms(sympy.Function, sympy.Min, sympy.Max), *powers)
    return found & loads


def occurrences(structure: Structure, name: str) -> int:
    """Count the values of a structure in which a symbol stands."""
    return sum(name in names_in(value) for value in _values_in(structure))


def has_decimals(structure: Structure) -> bool:
    """Tell whether a model is in an engineer's numbers, and not in a textbook's fractions."""

    def is_decimal(value: sympy.Basic) -> bool:
        if value.is_Rational:
            return bool(value.q > 1 and 10**15 % value.q == 0)
        return any(n.q > 8 and 10**15 % n.q == 0 for n in value.atoms(sympy.Rational))

    # Numbers for the loads and the lengths make a problem in numbers, even if EI is left a symbol.
    has_symbols = bool(register_of(structure).with_role(LOAD, GEOMETRY, POSITION))
    return not has_symbols or any(map(is_decimal, _values_in(structure)))


def has_free_strains(structure: Structure) -> bool:
    """Tell whether temperature, misfit or settlement strains a structure."""
    settles = any(getattr(s, name) not in (None, 0) for s in structure.supports for name in MOVED)
    settles = settles or any(each.value != 0 for each in structure.constraints)
    return bool(settles or structure.temperatures or structure.misfits)
