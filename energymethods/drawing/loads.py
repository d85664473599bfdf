"""Arrows for loads. Each points the way its load acts at the values drawn, and shows its size."""

import cmath
from collections import Counter

import sympy

from energymethods.algebra.units.dimensions import FORCE, LENGTH, MOMENT, TEMPERATURE, Dimension
from energymethods.drawing.canvas import Canvas, flat, unit
from energymethods.drawing.quantities import as_given
from energymethods.model.geometry.centreline import Point as Place
from energymethods.model.geometry.centreline import linear_combination
from energymethods.model.parts.records import Intensity, LineLoad, Load
from energymethods.report.content.figures import BLUE, RED, Point, Prose

AXES = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


def draw_loads(canvas: Canvas) -> None:
    structure = canvas.structure
    draw_line_loads(canvas)
    for load in structure.loads:
        _point_load(canvas, load)
    notes = [(each.on, "misfit ", each.elongation, LENGTH) for each in structure.misfits]
    for heat in structure.temperatures:
        notes += [
            (heat.on, "ΔT = ", heat.change, TEMPERATURE),
            (heat.on, "gradient ", heat.gradient, TEMPERATURE / LENGTH),
        ]
    for member, words, size, dimension in notes:
        if size != 0 and member in canvas.spans:
            middle = canvas.on(member, canvas.lines[member].end / 2)
            canvas.label(middle, words, *as_given(structure, size, dimension), colour=RED)


def draw_line_loads(canvas: Canvas) -> None:
    stacked = Counter[str]()
    for spread in (each for each in canvas.structure.line_loads if each.on in canvas.spans):
        for index, given in enumerate(spread.components):
            if given != 0:
                _line_load(canvas, spread, index, given, 0.1 + 0.7 * stacked[spread.on])
        for index, given in enumerate(spread.couples):
            if given != 0:
                _line_couple(canvas, spread, index, given)
        stacked[spread.on] += spread.over is None


def _size(canvas: Canvas, given: sympy.Expr, value: float, dimension: Dimension) -> Prose:
    return as_given(canvas.structure, -given if value < 0 else given, dimension)


def _point_load(canvas: Canvas, load: Load) -> None:
    if load.at is None:
        at = canvas.nodes[load.on]
        is_shown = load.on in canvas.shown
    else:
        place = canvas.number(load.at)
        low, high = canvas.spans.get(load.on, (1, 0))
        at = canvas.on(load.on, place)
        is_shown = low <= place <= high
    for index, given in enumerate(load.components):
        if given != 0 and is_shown:
            value = canvas.number(given)
            way = linear_combination((-1 if value < 0 else 1, AXES[index % 3]))
            arrow(
                canvas,
                at,
                way,
                index > 2,
                *_size(canvas, given, value, MOMENT if index > 2 else FORCE),
            )


def arrow(
    canvas: Canvas,
    at: Point,
    direction: Place,
    turns: bool,
    *text: object,
    style: str = "load",
    pulls: bool | None = None,
) -> None:
    """Draw a force or a couple on a point, on the side that has room."""
    colour = RED if style == "load" else BLUE
    if turns and not canvas.structure.is_spatial:
        arcs = (
            [at + side * cmath.rect(0.4, cmath.pi * (n / 10 - 0.1)) for n in range(13)]
            for side in (1, -1j, 1j, -1)
        )
        arc = min(arcs, key=lambda each: canvas.crowding(*each) // 2)
        canvas.stroke(style, *(arc[::-1] if direction[2] < 0 else arc))
        canvas.label(arc[6], *text, side=arc[6] - at, colour=colour)
        return
    way = unit(flat(direction))
    length = 1.0 if style == "load" else 0.75
    behind, ahead = (canvas.crowding(at + 0.25 * w, at + length * w) for w in (-way, way))
    if pulls is None:
        pulls = behind > ahead + 3 if style == "load" else behind + 3 >= ahead
    tail = at + 0.08 * way if pulls else at - (length + 0.08) * way
    if min(behind, ahead) > 4:  # along a member, where it would not be seen
        sides = sorted((0.3j * way, -0.3j * way), key=lambda each: -each.imag)
        options = [(side, is_pulling) for is_pulling in (True, False) for side in sides]

        def crowding(option: tuple[Point, bool]) -> int:
            reach = way if option[1] else -way
            return canvas.crowding(at + option[0] + 0.25 * reach, at + option[0] + length * reach)

        aside, pulls = min(options, key=crowding)
        canvas.stroke("load line" if style == "load" else "faint", at, at + aside)
        tail = at + aside if pulls else at + aside - length * way
    while any(abs(tail + length * way / 2 - middle) < 0.3 for middle in canvas.arrows):
        tail += (1.1 if pulls else -1.1) * way  # two forces on one point stand head to tail
    head = tail + length * way
    canvas.arrows.append((tail + head) / 2)
    canvas.stroke(style, tail, head)
    if turns:  # a couple in space has two heads
        canvas.stroke(style, tail, head - 0.16 * way)
    canvas.label(head if pulls else tail, *text, side=way if pulls else -way, colour=colour)


def _line_couple(canvas: Canvas, load: LineLoad, index: int, given: Intensity) -> None:
    """Draw a row of small couples: turning arrows in the plane, and two heads in space."""
    line = canvas.lines[load.on]
    number = canvas.number
    first, last = map(number, load.over) if load.over else (0.0, line.end)
    count = max(2, round(abs(last - first) * line.at(0).speed * canvas.scale / 0.9))
    sizes = given if isinstance(given, tuple) else (given, given)
    for step in range(count):
        share = (step + 0.5) / count
        place = first + (last - first) * share
        start, end = (number.at(size, line.member.coordinate, place) for size in sizes)
        if not canvas.spans[load.on][0] <= place <= canvas.spans[load.on][1]:
            continue
        sense = -1 if start + (end - start) * share < 0 else 1
        station = line.at(place)
        at = canvas.at(station.point)
        if not canvas.structure.is_spatial:
            arc = [at + cmath.rect(0.22, cmath.pi * (n / 10 - 0.17)) for n in range(14)]
            canvas.stroke("load", *arc[::sense])
            continue
        way = unit(flat(station[1:4][index] if load.axes == "local" else AXES[index])) * sense
        at += 0.25j * unit(flat(station.x))
        for reach in (0.28, 0.14):
            canvas.stroke("load", at - 0.28 * way, at + reach * way)
    marks = (
        zip((first, last), given, strict=True)
        if isinstance(given, tuple)
        else [((first + last) / 2, given)]
    )
    for place, size in marks:
        if size != 0:
            shown = _size(canvas, size, number.at(size, line.member.coordinate, place), FORCE)
            canvas.label(canvas.on(load.on, place) + 0.3j, *shown, colour=RED)


def _line_load(canvas: Canvas, load: LineLoad, index: int, given: Intensity, gap: float) -> None:
    line = canvas.lines[load.on]
    number = canvas.number
    first, last = map(number, load.over) if load.over else (0.0, line.end)
    low = max(first, canvas.spans[load.on][0])
    high = min(last, canvas.spans[load.on][1])
    if low >= high:
        return
    count = max(2, round((high - low) * line.at(0).speed * canvas.scale / 0.45))
    places = canvas.stations(load.on, low, high, count)
    if isinstance(given, tuple):
        start, end = map(number, given)
        values = [start + (end - start) * (place - first) / (last - first) for place in places]
    else:
        values = list(map(number.roughly(given, line.member.coordinate), places))
    values = [value if abs(value) < 1e300 else 0.0 for value in values]
    largest = max(map(abs, values)) or 1.0
    tails = list[Point]()
    heads = list[Point]()
    for place, value in zip(places, values, strict=True):
        station = line.at(place)
        axis = unit(
            flat((station.x, station.y, station.z)[index] if load.axes == "local" else AXES[index])
        )
        way = axis * value / largest
        head = canvas.on(load.on, place)
        along = unit(flat(station.x))
        is_along = (
            line.member.is_straight and abs((unit(way) / (along or 1)).imag) < 0.1 and way != 0
        )
        head += (
            0.2j * along + 0.15 * way
            if is_along
            else -gap * unit(way or axis * max(values, key=abs))
        )
        heads.append(head)
        tails.append(head - way * (0.3 if is_along else 0.55))
        if abs(way) > 0.3:
            canvas.stroke("load", tails[-1], head)
    outward = [tail - head for tail, head in zip(tails, heads, strict=True)]
    if (
        abs((unit(max(outward, key=abs)) / (unit(heads[-1] - heads[0]) or 1j)).imag) > 0.1
        or not line.member.is_straight
    ):
        canvas.stroke("load line", heads[0], *tails, heads[-1])
    else:
        outward = [1j * unit(flat(line.at(0).x))] * len(heads)
    marks = zip((0, -1), given, strict=True) if isinstance(given, tuple) else [(count // 2, given)]
    for step, size in marks:
        if size != 0 and (
            step > 0 or places[step] in (first, last) or (low, high) == (first, last)
        ):
            is_sloping = not line.member.is_straight or 0 < abs(line.at(0).x[index]) < 1 - 1e-9
            words = [" per projected length"] if load.axes == "projected" and is_sloping else []
            canvas.label(
                tails[step],
                *_size(canvas, size, values[step], FORCE / LENGTH),
                *words,
                side=outward[step],
                colour=RED,
            )
