"""States the loads, temperatures and misfits of a structure in words."""

from collections import defaultdict
from collections.abc import Iterator

import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.units.dimensions import FORCE, LENGTH, MOMENT, TEMPERATURE, Dimension
from energymethods.drawing.free_bodies import is_level
from energymethods.drawing.quantities import as_given
from energymethods.model.parts.records import IN_TORSION, Intensity, LineLoad, Load
from energymethods.model.structure.description import active_components
from energymethods.model.structure.structure import Structure
from energymethods.pages.shared.wording import axis_directions, distance_along
from energymethods.pages.text import problems as text
from energymethods.report.content.steps import Prose, listed, prose

_MOST_LOADS = 8


def actions(structure: Structure, kind: str) -> Iterator[Prose]:
    loads = [
        *_line_loads(structure),
        *(each for load in structure.loads for each in _point_load(structure, load)),
    ]
    if len(loads) > _MOST_LOADS:
        yield text.LOADS_AS_SHOWN()
    elif loads:
        yield text.CARRIES(kind=kind, loads=listed(loads))
    for member, _, change, gradient, _ in structure.temperatures[:_MOST_LOADS]:
        if change != 0:
            size, is_negative = _size(structure, change, TEMPERATURE)
            yield text.HEATED(
                member=member, changes="falls" if is_negative else "rises", change=size
            )
        if gradient != 0:
            size, is_negative = _size(structure, gradient, TEMPERATURE / LENGTH)
            sides = text.TOP_OR_BOTTOM if is_level(structure) else text.LEFT_OR_RIGHT
            yield text.GRADIENT(member=member, gradient=size, side=sides[is_negative])
    heated = defaultdict[sympy.Expr, list[str]](list)
    for each in structure.temperatures:
        heated[each.alpha].append(each.on)
    for alpha, members in heated.items():
        where = prose(" of {}", listed(list(dict.fromkeys(members)))) if len(heated) > 1 else ()
        yield text.EXPANSION(of=where, alpha=as_given(structure, alpha, 1 / TEMPERATURE))
    for member, elongation, _ in structure.misfits[:_MOST_LOADS]:
        size, is_negative = _size(structure, elongation, LENGTH)
        yield text.MISFIT(member=member, size=size, long="short" if is_negative else "long")


def _size(structure: Structure, value: sympy.Expr, dimension: Dimension) -> tuple[Prose, bool]:
    """Return the magnitude of a value, and whether the value was typed as a negative one."""
    is_negative = bool(value.is_negative if value.is_number else value.could_extract_minus_sign())
    return as_given(structure, -value if is_negative else value, dimension), is_negative


def _point_load(structure: Structure, load: Load) -> Iterator[Prose]:
    place = text.AT_NODE(node=load.on)
    if load.at is not None:
        distance = distance_along(structure, load.on, load.at)
        place = text.ON_MEMBER(
            member=load.on, distance=distance, node=structure.members[load.on].start
        )
    for index, value in enumerate(load.components):
        if value != 0:
            size, is_negative = _size(structure, value, MOMENT if index > 2 else FORCE)
            kind = (
                "force"
                if index < 3
                else "torque"
                if active_components(structure) == IN_TORSION
                else "couple"
            )
            direction = axis_directions(structure, index)[is_negative]
            yield text.POINT_LOAD(kind=kind, size=size, direction=direction, place=place)


def _line_loads(structure: Structure) -> Iterator[Prose]:
    alike = defaultdict[LineLoad, list[str]](list)
    for load in structure.line_loads:
        is_alone = load.over or any(isinstance(each, tuple) for each in load.components)
        alike[load if is_alone else load._replace(on="", case=None)].append(load.on)
    for load, members in alike.items():
        place = text.ALONG_MEMBER(member=listed(members))
        if load.over:
            low, high = (distance_along(structure, load.on, each) for each in load.over)
            place = text.ALONG_PART(
                member=load.on, low=low, high=high, node=structure.members[load.on].start
            )
        for index, given in enumerate((*load.components, *load.couples)):
            if given != 0:
                yield _line_load(structure, load, index, given, place)


def _line_load(
    structure: Structure, load: LineLoad, index: int, given: Intensity, place: Prose
) -> Prose:
    dimension = FORCE if index > 2 else FORCE / LENGTH
    kind = "load" if index < 3 else "couple per unit length"
    ends = given if isinstance(given, tuple) else (given,)
    size, is_negative = _size(structure, next(filter(None, ends), ends[0]), dimension)
    direction = axis_directions(structure, index)[is_negative]
    if load.axes == "local" and index < 3:
        direction = text.LOCAL_DIRECTIONS[index]
    if load.axes == "projected":
        place = prose("{}{}", place, text.PER_PROJECTION)
    if isinstance(given, tuple):
        first, last = (
            as_given(structure, -each if is_negative else each, dimension) for each in ends
        )
        member = structure.members.get(load.on)
        start, end = (
            (member.start, member.end) if member and not load.over else ("its start", "its end")
        )
        return text.LINEAR_LOAD(
            kind=kind,
            direction=direction,
            place=place,
            first=first,
            last=last,
            start=start,
            end=end,
        )
    sentence = text.VARYING_LOAD if names_in(given) & {"x", "theta"} else text.UNIFORM_LOAD
    return sentence(kind=kind, size=size, direction=direction, place=place)
