"""The small figures of a derivation's steps, from functions that are given stretch by stretch."""

import cmath
from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from energymethods.drawing.canvas import Canvas, flat, unit
from energymethods.drawing.diagrams import across, fill_areas
from energymethods.drawing.loads import arrow
from energymethods.drawing.sketch import draw_frame
from energymethods.drawing.supports import draw_supports
from energymethods.model.geometry.centreline import Point as Place
from energymethods.model.geometry.centreline import Station, mix
from energymethods.report.content.figures import BLUE, GREY, RED, Point

_REACH = 0.75  # cm: the largest ordinate
_MOST_LABELS = 10
START, PEAK, END = range(3)


class Ordinates(NamedTuple):
    """One force on a stretch of a member. `name` gives its value at `START`, `PEAK` or `END`."""

    member: str
    low: float
    high: float
    value: Callable[[float], float]
    name: Callable[[int], sympy.Expr | None]


class Motion(NamedTuple):
    member: str
    low: float
    high: float
    shift: Sequence[Callable[[float], float]]


def _places(canvas: Canvas, member: str, low: float, high: float) -> list[float]:
    line = canvas.lines[member]
    count = 2 + 2 * round((high - low) * line.at(low).speed * canvas.scale / 0.5)
    return canvas.stations(member, low + 1e-7 * line.end, high - 1e-7 * line.end, count)


def _finite(value: float) -> float:
    return value if abs(value) < 1e300 else 0.0


def draw_ordinates(canvas: Canvas, component: str, stretches: Sequence[Ordinates]) -> None:
    """Draw a force across the members, with its values where the stretches end."""
    places = [_places(canvas, *each[:3]) for each in stretches]
    values = [
        [_finite(each.value(at)) for at in own] for each, own in zip(stretches, places, strict=True)
    ]
    largest = max((abs(value) for own in values for value in own), default=0) or 1.0
    marks = []
    for each, own, sizes in zip(stretches, places, values, strict=True):
        ways = [across(canvas.lines[each.member].at(at), component) for at in own]
        bases = [canvas.on(each.member, at) for at in own]
        tips = [b + w * s * _REACH / largest for b, w, s in zip(bases, ways, sizes, strict=True)]
        fill_areas(canvas, bases, tips, [s if abs(s) > 1e-5 * largest else 0.0 for s in sizes])
        is_level = max(sizes) - min(sizes) < 1e-5 * largest
        turns = (
            i
            for i in range(1, len(own) - 1)
            if (sizes[i] - sizes[i - 1]) * (sizes[i + 1] - sizes[i]) < 0
        )
        peaks = [(PEAK, i) for i in turns]
        marked = [(START, 0), *peaks[: len(peaks) == 1], (END, -1)]
        for end, i in [(START, len(own) // 2)] if is_level else marked:
            marks.append((sizes[i] / largest, bases[i], tips[i], each.name, end))
    draw_frame(canvas, labelled=False)
    shown: list[tuple[float, Point]] = []
    for size, base, tip, name, end in sorted(marks, key=lambda mark: -abs(mark[0])):
        is_repeated = any(abs(size - s) < 1e-4 and abs(base - at) < 0.2 for s, at in shown)
        if abs(size) > 1e-4 and not is_repeated and len(shown) < _MOST_LABELS:
            shown.append((size, base))
            if (text := name(end)) is not None:
                canvas.label(tip, text, side=tip - base, colour=BLUE if size > 0 else RED)


def draw_bar_forces(canvas: Canvas, bars: Sequence[Ordinates]) -> None:
    forces = {bar.member: (bar.value(bar.low), bar) for bar in bars}
    largest = max((abs(force) for force, _ in forces.values()), default=0)
    for name, line in canvas.lines.items():
        ends = canvas.on(name, 0), canvas.on(name, line.end)
        force, bar = forces.get(name, (0, None))
        if bar is None or abs(force) <= 1e-9 * largest:
            canvas.stroke("ghost", *ends)
            continue
        canvas.stroke("tension" if force > 0 else "compression", *ends)
        if (text := bar.name(START)) is not None:
            side = 1j * (ends[1] - ends[0])
            # A diagonal's label stands in its upper part, clear of the one that crosses it.
            share = 0.5 + 0.22 * (abs(side.real * side.imag) > 1e-6) * (-1 if side.real > 0 else 1)
            side = canvas.aside(name) or side * (side.imag or 1)
            colour = BLUE if force > 0 else RED
            canvas.label(canvas.on(name, line.end * share), text, side=side, colour=colour)
    draw_supports(canvas, labelled=False)
    for at in canvas.nodes.values():
        canvas.dot(at, 0.05)


def draw_shape(canvas: Canvas, motions: Sequence[Motion]) -> None:
    curves = [
        [
            (canvas.on(member, at), flat(_finite(part(at)) for part in shift))
            for at in _places(canvas, member, low, high)
        ]
        for member, low, high, shift in motions
    ]
    largest = max((abs(moved) for curve in curves for _, moved in curve), default=0)
    for name in canvas.lines:
        canvas.stroke("ghost", *(canvas.on(name, s) for s in canvas.stations(name)))
    draw_supports(canvas, labelled=False)
    scale = 0.7 * _REACH / largest if largest else 0
    for curve in curves:
        canvas.stroke("shape", *(at + moved * scale for at, moved in curve))


def _positive_sense(station: Station, index: int) -> Place:
    """Return how an internal force acts on the +x face. Vy points down y, so that it is dM/ds."""
    return mix((-1 if index == 1 else 1, station[1:4][index % 3]))


def section_force(
    canvas: Canvas, member: str, place: float, face: int, index: int, *text: object
) -> None:
    """Draw a positive internal force on the face of a cut that looks along `face` times x."""
    station = canvas.lines[member].at(place)
    at = canvas.on(member, place)
    outward = unit(flat(station.x)) * face
    direction = mix((face, _positive_sense(station, index)))
    way = unit(flat(direction))
    if index == 5 and not canvas.structure.is_spatial:
        arc = [at + outward * cmath.rect(0.42, 0.2 * (n - 5)) for n in range(11)]
        points = arc if direction[2] > 0 else arc[::-1]
    elif index % 3:
        middle = at + outward * (0.14 if index < 3 else 0.4)
        points = [middle - 0.1 * way, middle + 0.65 * way]
    else:
        points = [at + 0.1 * outward, at + 0.9 * outward]
    canvas.stroke("unknown", *points)
    if index > 2 and canvas.structure.is_spatial:
        canvas.stroke("unknown", points[0], points[1] - 0.16 * way)
    if text:
        canvas.label(points[-1], *text, side=points[-1] - at, colour=BLUE)


def cut_mark(canvas: Canvas, member: str, place: float) -> None:
    at = canvas.on(member, place)
    side = 0.13j * unit(flat(canvas.lines[member].at(place).x))
    canvas.stroke("thin", at - side, at + side)


def released_force(
    canvas: Canvas, member: str, place: float, index: int, name: object, is_alone: bool
) -> None:
    """Draw a redundant inside a member, as a pair of arrows on either side of its release."""
    line = canvas.lines[member]
    station = line.at(place)
    at = canvas.on(member, place)
    along = unit(flat(station.x))
    way = unit(flat(_positive_sense(station, index)))
    is_plane_moment = index == 5 and not canvas.structure.is_spatial
    if is_plane_moment and is_alone:
        canvas.dot(at, 0.07)
    else:
        cut_mark(canvas, member, place)
    for face in (1, -1):
        behind = at - face * along * 0.12  # on the part whose cut face looks along `face`
        if is_plane_moment:
            arc = [at - face * along * cmath.rect(0.36, 0.22 * (n - 4)) for n in range(9)]
            points = arc[:: face if station.z[2] > 0 else -face]
        elif index % 3:
            points = [behind + 0.1 * face * way, behind + 0.85 * face * way]
        else:
            points = [behind - (reach * face - 0.2j) * along for reach in (0.95, 0.35)]
        canvas.stroke("unknown", *points)
        if index > 2 and not is_plane_moment:
            canvas.stroke("unknown", points[0], points[1] - 0.16 * face * way)
    near = points[-1] if index % 3 and not is_plane_moment else points[0]
    canvas.label(near, name, side=near - at, colour=BLUE)


def coordinate(canvas: Canvas, member: str, start: float, end: float, name: sympy.Expr) -> None:
    """Draw the coordinate of a member, from where it starts to a section."""
    line = canvas.lines[member]
    places = canvas.stations(member, start, end)
    beside = (
        [(canvas.on(member, s), side * unit(flat(line.at(s).y))) for s in places]
        for side in (-1, 1)
    )
    own = min(
        beside, key=lambda pairs: canvas.crowding(*(at + 0.35 * way for at, way in pairs)) // 6
    )
    points = [at + 0.35 * way for at, way in own]
    canvas.stroke("arrow", *points)
    canvas.stroke("faint", points[0] - 0.1 * own[0][1], points[0] + 0.1 * own[0][1])
    middle = (points[len(points) // 2] + points[(len(points) - 1) // 2]) / 2
    canvas.label(middle, name, side=own[len(own) // 2][1], colour=GREY)


def on_node(canvas: Canvas, node: str, index: int, name: object, style: str = "unknown") -> None:
    """Draw a positive reaction or displacement."""
    x, y, z = (float(axis == index % 3) for axis in range(3))
    arrow(canvas, canvas.nodes[node], (x, y, z), index > 2, name, style=style)
