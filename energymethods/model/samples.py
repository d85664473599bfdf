"""Numbers for a structure's symbols: given, or drawn so that the assumptions hold."""

import random
from collections.abc import Iterable, Iterator

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.calculus.signs import negative_place
from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.parsing.values import Values, by_name
from energymethods.algebra.units.given import Given, read_values
from energymethods.errors import AssumptionError, ModelError, excerpt, listing, suggestion
from energymethods.model.centreline import Centreline
from energymethods.model.description import register_of
from energymethods.model.extents import extent
from energymethods.model.materials import Law
from energymethods.model.register import GEOMETRY, POSITION, RIGIDITY
from energymethods.model.structure import Structure
from energymethods.model.variants import with_values


def conditions(
    structure: Structure, positions: Iterable[tuple[str, sympy.Expr]] = ()
) -> list[sympy.Rel]:
    """Return what values must satisfy: assumptions, positions on members, positive rigidities."""
    found = list(structure.assumptions)
    bounded = []
    for name, at in dict.fromkeys((*_placed(structure), *positions)):
        end = extent(structure.nodes, structure.members[name])
        if not _is_plainly_positive(at):
            bounded.append((sympy.S.Zero, at))
        bounded.append((at, end))
    for member in structure.members.values():
        for rigidity in dict.fromkeys(member.rigidities().values()):
            if (
                isinstance(rigidity, Law)
                or _is_plainly_positive(rigidity)
                or rigidity.has(AppliedUndef)
            ):
                continue
            ends = (sympy.S.Zero, extent(structure.nodes, member))
            bounded += [
                (sympy.S.Zero, substituted(rigidity, {member.coordinate: at})) for at in ends
            ]
    # A position at the very end, or a rigidity that vanishes there, leaves no room to be sought.
    return found + [
        sympy.Lt(low, high, evaluate=False)
        for low, high in dict.fromkeys(bounded)
        if names_in(low, high) and not _always_equal(low, high)
    ]


def _is_plainly_positive(value: sympy.Expr) -> bool:
    parts = sympy.preorder_traversal(value)
    return not any(part.is_Function or (part.is_Rational and part < 0) for part in parts)


def _always_equal(low: sympy.Expr, high: sympy.Expr) -> bool:
    names = sorted(names_in(low, high))
    draws = (Evaluator(draw_values(names, [], seed=seed)) for seed in range(6))
    return any(at.agree(low, high) for at in draws)


def given_for(structure: Structure, values: Values | None, extra: Iterable[str] = ()) -> Given:
    """Return the structure's own values, with others laid over them, all in one set of units."""
    register, given = register_of(structure), by_name(values)
    known = [*register.roles, *extra]
    for name in given:
        near = [each for each in known if each.lower() == name.lower() and each not in given]
        if name not in known and near:
            raise ModelError(f"values: the model has no symbol {name!r}. {suggestion(name, near)}")
    found = read_values(by_name(structure.values) | given, register.units)
    register.check(found)
    return found


def given_values(
    structure: Structure, values: Values | None, extra: Iterable[str] = ()
) -> dict[str, sympy.Expr]:
    return given_for(structure, values, extra).numbers


def checked_values(
    structure: Structure, given: Given, positions: Iterable[tuple[str, sympy.Expr]] = ()
) -> None:
    """Refuse values that break an assumption, or put a position off its member."""
    numbers = given.numbers
    check_values(structure, numbers)
    check_along_members(structure, numbers)
    number = Numbers(numbers)
    for name, at in (*_placed(structure), *positions):
        end = extent(structure.nodes, structure.members[name])
        if names_in(at, end) <= numbers.keys():
            Centreline(structure, structure.members[name], number).place(number(at), at)


def _placed(structure: Structure) -> list[tuple[str, sympy.Expr]]:
    placed = [(load.on, load.at) for load in structure.loads if load.at is not None]
    return placed + [(load.on, end) for load in structure.line_loads for end in load.over or ()]


def sample_values(
    structure: Structure,
    values: Values | None = None,
    positions: Iterable[tuple[str, sympy.Expr]] = (),
    seed: int = 0,
) -> dict[str, sympy.Expr]:
    """Return the values given, and seeded ones for the symbols left."""
    positions = list(positions)
    names = set(register_of(structure).roles) | names_in(*(at for _, at in positions))
    given = given_values(structure, values, names)
    if names <= given.keys():
        return given
    wanted = [c for c in conditions(structure, positions) if not names_in(c) <= given.keys()]
    return draw_values(names, wanted, given, seed)


def _loads_and_rigidities(structure: Structure) -> list[str]:
    register = register_of(structure)
    return sorted(register.roles.keys() - register.playing(GEOMETRY, POSITION))


def varied_values(structure: Structure) -> Iterator[dict[str, sympy.Expr]]:
    """Yield sample values, then ones with lighter loads, then ones of all sizes."""
    free, wanted = _loads_and_rigidities(structure), conditions(structure)
    loads = set(free) - register_of(structure).playing(RIGIDITY)
    draws, seen = random.Random(0), list[dict[str, sympy.Expr]]()
    for seed in range(30):
        values = sample_values(structure, seed=seed)
        for name in free:
            power = -seed * (name in loads) if seed < 8 else draws.randint(-6, 6)
            values[name] *= sympy.Rational(4) ** power
        if values not in seen and (not seen or all(map(Evaluator(values), wanted))):
            seen.append(values)
            yield values


def swept_values(
    structure: Structure, values: dict[str, sympy.Expr]
) -> Iterator[dict[str, sympy.Expr]]:
    """Yield these values with each load and rigidity in turn made smaller and larger."""
    wanted = conditions(structure)
    for name in _loads_and_rigidities(structure):
        for power in range(-20, 21):
            swept = values | {name: values[name] * sympy.Rational(4, 3) ** power}
            if all(map(Evaluator(swept), wanted)):
                yield swept


def check_values(structure: Structure, values: dict[str, sympy.Expr]) -> None:
    """Refuse values for which the structure's closed forms were not made."""
    at = Evaluator(values)
    for relation in structure.assumptions:
        if names_in(relation) <= values.keys() and at(relation.lts - relation.gts) > 0:
            raise AssumptionError(
                f"the values break the assumption {excerpt(relation)}. Change them."
            )
    signed = {
        name_of(r.lts) for r in structure.assumptions if r.lts.is_Symbol and r.gts.is_nonpositive
    }
    sized = register_of(structure).playing(GEOMETRY, RIGIDITY, POSITION) - signed
    if wrong := sorted(name for name in sized & values.keys() if at.point[name] < 0):
        raise ModelError(
            f"the value of {listing(wrong)} is negative, but symbols in geometry and rigidities "
            f'are positive. Put the sign in the model, or add assume("{wrong[0]} < 0").'
        )


def check_along_members(structure: Structure, values: dict[str, sympy.Expr]) -> None:
    """Refuse values that make a rigidity or a mass negative anywhere along its member."""
    number = Numbers(values)
    for name, member in structure.members.items():
        for label in ("EA", "EIz", "EIy", "GAs", "GJ", "mass"):
            given = getattr(member, label)
            if given is None or isinstance(given, Law) or given.is_Rational:
                continue
            if not names_in(given) <= {*values, member.coordinate}:
                continue
            if given.is_Symbol or given.has(AppliedUndef):  # `check_values` sees to a symbol
                continue
            end = Centreline(structure, member, number).end
            if (place := negative_place(given, member.coordinate, end, values)) is not None:
                raise ModelError(
                    f"{label} of {name} is not positive at {member.coordinate} = {place:.6g}, but "
                    "negative. Correct it, or the values."
                )


def named_numbers(structure: Structure, values: Values | None) -> dict[str, sympy.Expr]:
    """Return just these values, in the model's units, without the model's own."""
    numbers = given_values(structure, values)
    return {name: numbers[name] for name in by_name(values)}


def with_numbers(structure: Structure, values: Values | None) -> Structure:
    """Return a structure with some checked numbers in place of its symbols."""
    given = given_for(structure, values)
    numbers = {name: given.numbers[name] for name in by_name(values)}
    check_values(structure, numbers)
    if not numbers:
        return structure
    twin = with_values(structure, numbers)
    twin.values = {name: given.numbers[name] for name in twin.values}
    register_of(twin).units = given.units
    return twin


def refuse_negative_loads(structure: Structure, values: dict[str, sympy.Expr]) -> None:
    """Without superposition, a closed form holds only for the signs that its symbols have."""
    for name, symbol in structure.symbols.items():
        if symbol.is_positive and name in values and values[name].is_negative:
            raise ModelError(
                f"the value of {name} is negative, but the closed form takes it as positive. Put "
                "the sign in the model."
            )
