"""The marks in the figures of a derivation: cuts, internal forces, redundants and coordinates."""

import cmath

import sympy

from energymethods.drawing.canvas import Canvas, flat, unit
from energymethods.drawing.loads import arrow
from energymethods.model.geometry.centreline import Point as Place
from energymethods.model.geometry.centreline import Station, linear_combination
from energymethods.report.content.figures import BLUE, GREY

_BESIDE = 0.55  # cm from a member to the arrow of its coordinate, which clears that of a moment


def _positive_sense(station: Station, index: int) -> Place:
    """Return how an internal force acts on the +x face. Vy points down y, so that it is dM/ds."""
    return linear_combination((-1 if index == 1 else 1, station[1:4][index % 3]))


def section_force(
    canvas: Canvas, member: str, place: float, face: int, index: int, *text: object
) -> None:
    """Draw a positive internal force on the face of a cut that looks along `face` times x."""
    station = canvas.lines[member].at(place)
    at = canvas.on(member, place)
    outward = unit(flat(station.x)) * face
    direction = linear_combination((face, _positive_sense(station, index)))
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
        beside, key=lambda pairs: canvas.crowding(*(at + _BESIDE * way for at, way in pairs)) // 3
    )
    points = [at + _BESIDE * way for at, way in own]
    canvas.stroke("arrow", *points)
    canvas.stroke("faint", points[0] - 0.1 * own[0][1], points[0] + 0.1 * own[0][1])
    middle = (points[len(points) // 2] + points[(len(points) - 1) // 2]) / 2
    canvas.label(middle, name, side=own[len(own) // 2][1], colour=GREY)


def on_node(canvas: Canvas, node: str, index: int, name: object, sense: int = 1) -> None:
    """Draw a reaction or a displacement in its positive direction."""
    x, y, z = (sense * float(axis == index % 3) for axis in range(3))
    arrow(canvas, canvas.nodes[node], (x, y, z), index > 2, name, style="unknown")
