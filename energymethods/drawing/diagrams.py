"""Deflected shapes and force diagrams, of anything that can be sampled along members."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import sympy

from energymethods.drawing.canvas import Canvas, flat, unit
from energymethods.drawing.sketch import draw_frame
from energymethods.drawing.supports import draw_supports
from energymethods.model.geometry.centreline import Station
from energymethods.model.parts.records import together
from energymethods.report.content.figures import Figure

_REACH = 1.0  # cm: the largest ordinate
_MOST_LABELS = 40


class Source(NamedTuple):
    """`sample(component, member, places)` gives numbers; `name` may give a peak's closed form."""

    sample: Callable[[str, str, Sequence[float]], list[float]]
    name: Callable[[str, str, float], sympy.Expr | None] = lambda *_: None
    jumps: Callable[[str, str], list[float]] = lambda *_: []


def places_on(
    canvas: Canvas, member: str, jumps: Iterable[float] = (), is_fine: bool = False
) -> list[float]:
    """Return where to sample a member: closely on both sides of every jump."""
    structure = canvas.structure
    number = canvas.number
    line = canvas.lines[member]
    given = [load.at for load in structure.loads if load.on == member]
    given += [end for load in structure.line_loads if load.on == member for end in load.over or ()]
    is_plain = (
        not is_fine
        and line.member.kind == "bar"
        and not any(q.on == member for q in together(structure.line_loads, structure.foundations))
    )
    cuts = sorted({0.0, line.end, *map(number, given), *jumps})
    hair = 1e-9 * line.end
    fineness = 1 if is_plain else 48 if len(canvas.lines) < 30 else 8
    return [
        place
        for low, high in pairwise(cuts)
        if high - low > 4 * hair
        for place in canvas.stations(
            member,
            low + hair,
            high - hair,
            1 if is_plain else 2 * round(1 + fineness * (high - low) / line.end / 2),
        )
    ]


def deflected(canvas: Canvas, source: Source, labelled: bool = True) -> Figure:
    components = ("ux", "uy", "uz")[: 2 + canvas.structure.is_spatial]
    shifts = [
        (member, place, (*shift, 0.0)[:3])
        for member in canvas.lines
        for places in [places_on(canvas, member)]
        for place, *shift in zip(
            places, *(source.sample(c, member, places) for c in components), strict=True
        )
    ]
    member, place, shift = max(shifts, key=lambda each: max(map(abs, each[2])))
    largest = max(abs(flat(each[2])) for each in shifts)
    scale = 0.8 * _REACH / largest if largest else 0
    for name in canvas.lines:
        canvas.stroke("ghost", *(canvas.on(name, s) for s in canvas.stations(name)))
    draw_supports(canvas, labelled=False)
    for name, run in groupby(shifts, lambda each: each[0]):
        canvas.stroke("shape", *(canvas.on(name, at) + flat(moved) * scale for _, at, moved in run))
    if labelled and largest:
        component = max(zip(shift, components, strict=False), key=lambda pair: abs(pair[0]))[1]
        at = canvas.on(member, place) + flat(shift) * scale
        places = places_on(canvas, member)
        place, value = _sharpened(source, component, member, places, places.index(place))
        canvas.label(
            at, f"{component} = ", _peak(source, component, member, place, value), side=flat(shift)
        )
    return canvas.figure()


def diagram(
    canvas: Canvas,
    source: Source,
    component: str,
    members: Iterable[str],
) -> Figure:
    """Draw a function across members. A bending moment stands on the side that it stretches."""
    places = {name: places_on(canvas, name, source.jumps(component, name)) for name in members}
    values = {name: source.sample(component, name, own) for name, own in places.items()}
    largest = max(abs(value) for own in values.values() for value in own) or 1.0
    peaks = []
    draw_frame(canvas, labelled=False)
    for name, own in values.items():
        stations = [canvas.lines[name].at(place) for place in places[name]]
        bases = [canvas.on(name, place) for place in places[name]]
        ways = [across(station, component) for station in stations]
        tips = [
            b + way * value * _REACH / largest
            for b, way, value in zip(bases, ways, own, strict=True)
        ]
        fill_areas(
            canvas, bases, tips, [value if abs(value) > 1e-7 * largest else 0.0 for value in own]
        )
        for i in _peaks(own, largest):
            place, value = _sharpened(source, component, name, places[name], i)
            peaks.append((value, name, place, tips[i], ways[i]))
    shown: list[tuple[float, complex]] = []
    for value, name, place, tip, way in sorted(peaks, key=lambda peak: -abs(peak[0]))[
        :_MOST_LABELS
    ]:
        if not any(abs(value - v) < 1e-6 * largest and abs(tip - at) < 0.6 for v, at in shown):
            shown.append((value, tip))
            canvas.label(tip, _peak(source, component, name, place, value), side=way * value)
    return canvas.figure()


def across(station: Station, component: str) -> complex:
    """Return the side of a member on which a positive value is drawn."""
    side = -1 if component in ("M", "Mz") else 1
    if not component and station.y[1] < 0:  # an influence line knows no direction of its member
        side = -1
    return unit(flat(station.z if component in ("Vz", "My") else station.y)) * side


def fill_areas(
    canvas: Canvas, bases: list[complex], tips: list[complex], values: list[float]
) -> None:
    """Fill each run of one sign, up to where the curve crosses the axis."""

    def crossing(i: int, j: int) -> list[complex]:
        if not 0 <= j < len(values):
            return []
        return [bases[i] + (bases[j] - bases[i]) * values[i] / (values[i] - values[j])]

    for sign, run in groupby(range(len(values)), lambda i: (values[i] > 0) - (values[i] < 0)):
        indices = list(run)
        first, last = indices[0], indices[-1]
        if sign:
            outline = [
                *crossing(first, first - 1),
                *(tips[i] for i in indices),
                *crossing(last, last + 1),
            ]
            canvas.stroke(
                "positive" if sign > 0 else "negative",
                *outline,
                *(bases[i] for i in reversed(indices)),
            )


def _peaks(values: list[float], largest: float) -> list[int]:
    """Return the ends and the turning points, with one index for the middle of a level run."""
    runs = [
        list(run) for _, run in groupby(range(len(values)), lambda i: round(values[i] / largest, 6))
    ]
    levels = [values[run[0]] for run in runs]
    return [
        run[len(run) // 2] if len(run) != 2 else run[0]
        for n, run in enumerate(runs)
        if abs(levels[n]) > 0.02 * largest
        and (
            n in (0, len(runs) - 1)
            or len(run) > 1
            or (levels[n] - levels[n - 1]) * (levels[n + 1] - levels[n]) < 0
        )
    ]


def _sharpened(
    source: Source, component: str, member: str, places: list[float], index: int
) -> tuple[float, float]:
    """Find a peak between its neighbouring samples, so that all four digits shown are right."""
    low = places[max(index - 1, 0)]
    high = places[min(index + 1, len(places) - 1)]
    place = places[index]
    value = source.sample(component, member, [places[index]])[0]
    is_smooth = 0 < index < len(places) - 1 and abs(low + high - 2 * place) < 1e-6 * (high - low)
    for step in ((high - low) / 2**n for n in range(2, 9) if is_smooth):
        around = [place, place - step, place + step]
        place, value = max(
            zip(around, source.sample(component, member, around), strict=True),
            key=lambda pair: abs(pair[1]),
        )
    return place, value


def bar_forces(canvas: Canvas, source: Source) -> Figure:
    """Colour each bar by the sign of its force."""
    middles = {name: line.end / 2 for name, line in canvas.lines.items()}
    forces = {name: source.sample("N", name, [middle])[0] for name, middle in middles.items()}
    largest = max(map(abs, forces.values()))
    for name, force in forces.items():
        ends = canvas.on(name, 0), canvas.on(name, 2 * middles[name])
        is_idle = abs(force) <= 1e-9 * largest
        canvas.stroke("ghost" if is_idle else "tension" if force > 0 else "compression", *ends)
        if len(forces) <= _MOST_LABELS and not is_idle:
            across = 1j * (ends[1] - ends[0])
            canvas.label(
                sum(ends) / 2,
                _peak(source, "N", name, middles[name], force),
                side=across * (across.imag or 1),
            )
    draw_supports(canvas, labelled=False)
    for at in canvas.nodes.values():
        canvas.dot(at, 0.05)
    return canvas.figure()


def _peak(
    source: Source, component: str, member: str, place: float, value: float
) -> sympy.Expr | None:
    name = source.name(component, member, place)
    return f"{value:.4g}".replace("-", "−") if name is None else name
