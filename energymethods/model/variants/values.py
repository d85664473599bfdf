"""The one path by which numbers are put into a model after it was built.

`value`, `derive`, the plots, finite elements, the cross-check and `--set` all come through here. So
a number that is put in late gets the same checks as a number that was typed into the model.
"""

from collections.abc import Iterable, Mapping

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.calculus.sign_over_range import search_for_negative
from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values, by_name
from energymethods.algebra.units.given import GivenValues, read_values
from energymethods.errors import AssumptionError, ModelError, excerpt, listing, suggestion, warn
from energymethods.model.geometry.centreline import Centreline
from energymethods.model.parts.extents import extent
from energymethods.model.parts.laws import Law
from energymethods.model.parts.records import Member
from energymethods.model.parts.symbol_register import (
    GEOMETRY,
    LOAD,
    POSITION,
    RIGIDITY,
    coordinate_dimensions,
)
from energymethods.model.structure.checked import (
    AnyStructure,
    variant_of,
)
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.copies import with_values
from energymethods.model.variants.limiting_parts import resolve_limits
from energymethods.sections.section import tapers_of, with_sizes

Positions = Iterable[tuple[str, sympy.Expr]]  # each with the name of its member


def given_for(
    structure: Structure, values: Values | None, extra: Iterable[str] = ()
) -> GivenValues:
    """Return the structure's own values, with others laid over them, all in one set of units.

    `extra` names the symbols that belong to a question, and not to the structure.
    """
    register = register_of(structure)
    given = by_name(values)
    known = [*register.roles, *extra]
    lacking = [name for name in register.roles if name not in {*given, *structure.values}]
    for name in given.keys() - {*known, *register.dropped, *structure.values, "x", "theta"}:
        near = [each for each in known if each.lower() == name.lower() and each not in given]
        if near:
            raise ModelError(
                f"values: The model has no symbol {name!r}.", advice=suggestion(name, near)
            )
        if lacking:
            warn(
                f"values: The model has no symbol {excerpt(name)!r}, so that value is not used.",
                advice=suggestion(name, lacking),
            )
    found = read_values(by_name(structure.values) | given, register.units)
    register.check(found)
    return found


def given_values(
    structure: Structure, values: Values | None, extra: Iterable[str] = ()
) -> dict[str, sympy.Expr]:
    return given_for(structure, values, extra).numbers


def named_numbers(
    structure: Structure, values: Values | None, extra: Iterable[str] = ()
) -> dict[str, sympy.Expr]:
    """Return just these values, in the model's units, without the model's own."""
    numbers = given_values(structure, values, extra)
    return {name: numbers[name] for name in by_name(values)}


def with_numbers(
    structure: AnyStructure, values: Values | None, extra: Iterable[str] = ()
) -> AnyStructure:
    """Return a structure with some checked numbers in place of its symbols."""
    given = given_for(structure, values, extra)
    coordinates = coordinate_dimensions(register_of(structure).has_arcs)
    numbers = {name: given.numbers[name] for name in by_name(values) if name not in coordinates}
    if not numbers:
        return structure
    check_numbers(structure, numbers)
    twin = with_values(structure.copy(), numbers)
    resolve_limits(twin)
    twin.values = {name: given.numbers[name] for name in twin.values}
    register_of(twin).units = given.units
    return variant_of(structure, twin)


def with_signs_of(structure: AnyStructure, numbers: Mapping[str, sympy.Expr]) -> AnyStructure:
    """Return a structure which assumes that each load with a negative number is negative.

    A closed form takes the symbols of loads as positive wherever their signs matter, as in abs(v)
    or at a gap. The closed form of the structure returned holds for these numbers instead.
    """
    register = register_of(structure)
    loads = register.with_role(LOAD) - register.with_role(GEOMETRY, POSITION, RIGIDITY)
    negative = sorted(name for name in loads & numbers.keys() if numbers[name].is_negative)
    if not negative:
        return structure
    twin = structure.copy()
    for name in negative:
        register_of(twin).user_symbols[name] = symbol = sympy.Symbol(name, real=True)
        twin.assumptions.append(sympy.Lt(symbol, 0, evaluate=False))
    return variant_of(structure, twin)


def check_numbers(
    structure: Structure, numbers: Mapping[str, sympy.Expr], positions: Positions = ()
) -> None:
    """Refuse numbers that break an assumption, or that the model would refuse if they were typed.

    A check that needs a symbol with no number is left for later.
    """
    coordinates = coordinate_dimensions(register_of(structure).has_arcs)
    numbers = {name: size for name, size in numbers.items() if name not in coordinates}
    _check_assumptions(structure, numbers)
    _check_requirements(structure, numbers)
    check_tapered_sections(structure, numbers)
    _check_along_members(structure, numbers)
    number = Numbers(numbers)
    for name, at in dict.fromkeys((*load_positions(structure), *positions)):
        member = structure.members[name]
        if names_in(at, extent(structure.nodes, member)) <= numbers.keys():
            Centreline(structure, member, number).place(number(at), at)


def load_positions(structure: Structure) -> list[tuple[str, sympy.Expr]]:
    """Return where each load stands, starts or ends, with the name of its member."""
    placed = [(load.on, load.at) for load in structure.loads if load.at is not None]
    return placed + [(load.on, end) for load in structure.line_loads for end in load.over or ()]


def _check_assumptions(structure: Structure, numbers: dict[str, sympy.Expr]) -> None:
    at = Evaluator(numbers)
    for relation in structure.assumptions:
        if names_in(relation) <= numbers.keys() and at(relation.lts > relation.gts):
            raise AssumptionError(
                f"The values break the assumption {excerpt(relation)}.",
                advice="Give values that satisfy it.",
            )
    signed = {
        name_of(r.lts) for r in structure.assumptions if r.lts.is_Symbol and r.gts.is_nonpositive
    }
    sized = register_of(structure).with_role(GEOMETRY, RIGIDITY, POSITION) - signed
    if wrong := sorted(name for name in sized & numbers.keys() if at.point[name] < 0):
        raise ModelError(
            f"The value of {listing(wrong)} is negative, but symbols in geometry and "
            "rigidities are positive.",
            advice=f'Put the sign in the model, or add `assume("{wrong[0]} < 0")`.',
        )


def _check_requirements(structure: Structure, numbers: dict[str, sympy.Expr]) -> None:
    at = Evaluator(numbers)
    for (value, signs, complaint, advice), use in register_of(structure).requirements.items():
        if names_in(value) <= numbers.keys() and not value.has(AppliedUndef):
            ball = at.ball(value)
            if not ball.is_finite():
                raise ModelError(
                    f"With these values, {use} is not a finite real number.",
                    advice="Give other values.",
                )
            if (0 if ball.contains(0) else 1 if ball > 0 else -1) not in signs:
                raise ModelError(f"With these values, {use} {complaint}", advice=advice)


def check_tapered_sections(structure: Structure, numbers: dict[str, sympy.Expr]) -> None:
    """Refuse a section that is impossible with these numbers, anywhere along its member."""
    for member in structure.members.values():
        if member.section is None:
            continue
        try:
            section = with_sizes(member.section, numbers) if numbers else member.section
        except ModelError as error:
            raise ModelError(
                f"With these values, {member.name} has no valid {error.cause}", advice=error.advice
            ) from None
        for what, size in tapers_of(section):
            _require_positive(structure, member, f"{what} in the section", size, numbers)


def _check_along_members(structure: Structure, numbers: dict[str, sympy.Expr]) -> None:
    for member in structure.members.values():
        for label in ("EA", "EIz", "EIy", "GAs", "GJ", "mass"):
            size = getattr(member, label)
            if size is not None and not isinstance(size, Law) and not size.is_Atom:
                _require_positive(structure, member, label, size, numbers)
    for foundation in structure.foundations:
        for label, size in (("kx", foundation.kx), ("ky", foundation.ky)):
            if size is not None:
                member = structure.members[foundation.on]
                _require_positive(structure, member, f"{label} of the foundation", size, numbers)


def _require_positive(
    structure: Structure,
    member: Member,
    what: str,
    size: sympy.Expr,
    numbers: dict[str, sympy.Expr],
) -> None:
    """Refuse a size that varies along a member, and is negative somewhere on it."""
    names = names_in(size)
    if member.coordinate not in names or size.has(AppliedUndef):
        return
    end = substituted(extent(structure.nodes, member), numbers)
    if end.free_symbols or not names <= {*numbers, member.coordinate} or not end.is_positive:
        return
    place = search_for_negative(size, member.coordinate, end, numbers).negative_at
    if place is not None:
        raise ModelError(
            f"{what} of {member.name} is negative at {member.coordinate} = {place:.6g}, so "
            "it is not positive along the whole member.",
            advice=f"Correct {what}, or give other values.",
        )
