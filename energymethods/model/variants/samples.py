"""Sample numbers for a structure's symbols, drawn so that the assumptions hold."""

import random
from collections.abc import Iterable, Iterator

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.names import names_in, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.parsing.values import Values
from energymethods.model.parts.extents import extent
from energymethods.model.parts.laws import Law
from energymethods.model.parts.symbol_register import GEOMETRY, POSITION, RIGIDITY
from energymethods.model.structure.description import register_of
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.values import given_values, load_positions


def conditions(
    structure: Structure, positions: Iterable[tuple[str, sympy.Expr]] = ()
) -> list[sympy.Rel]:
    """Return what values must satisfy: assumptions, positions on members, positive rigidities."""
    found = list(structure.assumptions)
    bounded = []
    for name, at in dict.fromkeys((*load_positions(structure), *positions)):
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
    for required in register_of(structure).requirements:
        is_symbolic = not (_is_plainly_positive(required.value) or required.value.has(AppliedUndef))
        if is_symbolic and -1 not in required.signs:
            bounded.append((sympy.S.Zero, required.value))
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
    """Tell whether two bounds coincide. If so, the condition between them is not asked for."""
    names = sorted(names_in(low, high))
    draws = (Evaluator(draw_values(names, [], seed=seed)) for seed in range(6))
    return any(at.agree(low, high) for at in draws)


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
    return sorted(register.roles.keys() - register.with_role(GEOMETRY, POSITION))


def varied_values(structure: Structure) -> Iterator[dict[str, sympy.Expr]]:
    """Yield sample values, then ones with lighter loads, then ones of all sizes."""
    free = _loads_and_rigidities(structure)
    wanted = conditions(structure)
    loads = set(free) - register_of(structure).with_role(RIGIDITY)
    draws = random.Random(0)
    seen = list[dict[str, sympy.Expr]]()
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
