"""Draws force diagrams, bar forces and deflected shapes, for the plots and for the pages alike.

The caller describes each curve as `Ordinates`: one for every stretch of a member on which the curve
is smooth. How a value is labelled, as a formula or as a decimal, is up to the caller.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import sympy

from energymethods.algebra.numeric.sampled_curves import Sample, SampledStretch, turning_points
from energymethods.drawing.canvas import Canvas, flat, unit
from energymethods.drawing.sketch import draw_frame
from energymethods.drawing.supports import draw_supports
from energymethods.model.geometry.centreline import Station
from energymethods.model.parts.records import together
from energymethods.report.content.figures import BLUE, RED, Point

_STEP = 0.22  # cm, between the samples of a curve
_HAIR = 1e-8  # of a stretch: its ends are sampled this far inside, since the curve may jump there
_MOST_BAR_LABELS = 40


class Ordinates(NamedTuple):
    """A curve on one smooth stretch. `label` writes a peak, or returns None for no label."""

    member: str
    low: float
    high: float
    value: Callable[[float], float]
    label: Callable[[Sample], sympy.Expr | str | None] = lambda _: None


class _Mark(NamedTuple):
    """A peak that may get a label, with its points on the member and on the diagram."""

    peak: Sample
    base: Point
    tip: Point
    stretch: Ordinates


def smooth_stretches(
    canvas: Canvas, member: str, jumps: Iterable[float] = ()
) -> list[tuple[float, float]]:
    """Split a member at its point loads, at the ends of its line loads, and at other `jumps`."""
    structure = canvas.structure
    end = canvas.lines[member].end
    given = [load.at for load in structure.loads if load.on == member]
    given += [at for load in structure.line_loads if load.on == member for at in load.over or ()]
    cuts = sorted({0.0, end, *map(canvas.number, given), *jumps})
    return [(low, high) for low, high in pairwise(cuts) if high - low > 1e-8 * end]


def samples_of(canvas: Canvas, stretch: Ordinates) -> list[Sample]:
    """Sample a curve finely enough for the size at which it is drawn."""

    def finite(place: float) -> float:
        value = stretch.value(place)
        return value if abs(value) < 1e300 else 0.0

    line = canvas.lines[stretch.member]
    drawn_length = (stretch.high - stretch.low) * line.at(stretch.low).speed * canvas.scale
    steps = 2 * max(3, round(drawn_length / _STEP / 2))  # even, so that the middle is a sample
    return SampledStretch(finite, stretch.low, stretch.high, steps).samples(_HAIR)


def _reach(canvas: Canvas) -> float:
    """Return the length in cm of the largest ordinate."""
    return 1.0 if canvas.is_large else 0.75


def draw_diagram(canvas: Canvas, component: str, stretches: Sequence[Ordinates]) -> None:
    """Draw a curve across the members. A bending moment stands on the side that it stretches."""
    sampled = [samples_of(canvas, each) for each in stretches]
    largest = max((abs(each.value) for samples in sampled for each in samples), default=0) or 1.0

    def mark(stretch: Ordinates, sample: Sample) -> _Mark:
        base = canvas.on(stretch.member, sample.place)
        way = _across(canvas.lines[stretch.member].at(sample.place), component)
        return _Mark(sample, base, base + way * sample.value * _reach(canvas) / largest, stretch)

    peaks = []
    for stretch, samples in zip(stretches, sampled, strict=True):
        _fill_areas(canvas, [mark(stretch, each) for each in samples], 1e-6 * largest)
        peaks += [mark(stretch, each) for each in _peaks_to_label(stretch, samples, largest)]
    draw_frame(canvas, labelled=False)
    _label_peaks(canvas, peaks, largest)


def _across(station: Station, component: str) -> Point:
    """Return the side of a member on which a positive value is drawn."""
    side = -1 if component in ("M", "Mz") else 1
    if not component and station.y[1] < 0:  # an influence line knows no direction of its member
        side = -1
    return unit(flat(station.z if component in ("Vz", "My") else station.y)) * side


def _fill_areas(canvas: Canvas, marks: Sequence[_Mark], noise: float) -> None:
    """Fill each run of one sign, up to where the curve crosses the axis."""
    values = [each.peak.value if abs(each.peak.value) > noise else 0.0 for each in marks]

    def crossing(i: int, j: int) -> list[Point]:
        if not 0 <= j < len(values):
            return []
        share = values[i] / (values[i] - values[j])
        return [marks[i].base + (marks[j].base - marks[i].base) * share]

    for sign, run in groupby(range(len(values)), lambda i: (values[i] > 0) - (values[i] < 0)):
        indices = list(run)
        if sign:
            canvas.stroke(
                "positive" if sign > 0 else "negative",
                *crossing(indices[0], indices[0] - 1),
                *(marks[i].tip for i in indices),
                *crossing(indices[-1], indices[-1] + 1),
                *(marks[i].base for i in reversed(indices)),
            )


def _peaks_to_label(stretch: Ordinates, samples: list[Sample], largest: float) -> list[Sample]:
    """Return the ends and the turning points of a stretch; or its middle, if it is level."""
    values = [each.value for each in samples]
    if max(values) - min(values) < 1e-5 * largest:
        return [samples[len(samples) // 2]]
    return [samples[0], *turning_points(stretch.value, samples, 1e-4), samples[-1]]


def _label_peaks(canvas: Canvas, marks: Sequence[_Mark], largest: float) -> None:
    """Label the largest peaks. Where two stretches meet in one value, that value is shown once."""
    most = 40 if canvas.is_large else 10
    shown: list[_Mark] = []
    for mark in sorted(marks, key=lambda each: -abs(each.peak.value)):
        value = mark.peak.value
        is_repeated = any(
            abs(value - other.peak.value) < 1e-4 * largest and abs(mark.base - other.base) < 0.5
            for other in shown
        )
        if abs(value) > 0.01 * largest and not is_repeated and len(shown) < most:
            shown.append(mark)
            if (text := mark.stretch.label(mark.peak)) is not None:
                colour = BLUE if value > 0 else RED
                canvas.label(mark.tip, text, side=mark.tip - mark.base, colour=colour)


def draw_bar_forces(canvas: Canvas, bars: Sequence[Ordinates]) -> None:
    """Colour each bar by the sign of its force. A bar that is not listed carries no force."""
    middles = {bar.member: (bar, (bar.low + bar.high) / 2) for bar in bars}
    forces = {name: Sample(at, bar.value(at)) for name, (bar, at) in middles.items()}
    largest = max((abs(force.value) for force in forces.values()), default=0)
    for name, line in canvas.lines.items():
        start = canvas.on(name, 0)
        end = canvas.on(name, line.end)
        if name not in forces or abs(forces[name].value) <= 1e-9 * largest:
            canvas.stroke("ghost", start, end)
            continue
        is_tension = forces[name].value > 0
        canvas.stroke("tension" if is_tension else "compression", start, end)
        text = middles[name][0].label(forces[name]) if len(bars) <= _MOST_BAR_LABELS else None
        if text is not None:
            side = 1j * (end - start)
            share = 0.5
            if abs(side.real * side.imag) > 1e-6:
                # A diagonal's label stands in its upper part, clear of the one that crosses it.
                share = 0.28 if side.real > 0 else 0.72
            side = canvas.aside(name) or side * (side.imag or 1)
            at = canvas.on(name, line.end * share)
            canvas.label(at, text, side=side, colour=BLUE if is_tension else RED)
    draw_supports(canvas, labelled=False)
    for at in canvas.nodes.values():
        canvas.dot(at, 0.05)


def draw_shape(canvas: Canvas, stretches: Sequence[Sequence[Ordinates]]) -> None:
    """Draw a deflected shape, and label its largest displacement.

    Each stretch has the ordinates of ux and uy, and in space those of uz.
    """
    sampled = [[_shape_samples(canvas, part) for part in stretch] for stretch in stretches]
    shifts = [
        [flat([*(each.value for each in place), 0.0][:3]) for place in zip(*parts, strict=True)]
        for parts in sampled
    ]
    largest = max((abs(shift) for own in shifts for shift in own), default=0)
    scale = 0.75 * _reach(canvas) / largest if largest else 0
    for name in canvas.lines:
        canvas.stroke("ghost", *(canvas.on(name, s) for s in canvas.stations(name)))
    draw_supports(canvas, labelled=False)
    for stretch, parts, own in zip(stretches, sampled, shifts, strict=True):
        bases = (canvas.on(stretch[0].member, each.place) for each in parts[0])
        canvas.stroke("shape", *(at + shift * scale for at, shift in zip(bases, own, strict=True)))
    if not largest:
        return
    number, axis, index = max(
        (
            (number, axis, index)
            for number, parts in enumerate(sampled)
            for axis, samples in enumerate(parts)
            for index in range(len(samples))
        ),
        key=lambda at: abs(sampled[at[0]][at[1]][at[2]].value),
    )
    part = stretches[number][axis]
    samples = sampled[number][axis]
    peaks = [samples[index], *turning_points(part.value, samples, 1e-4)]
    if (text := part.label(max(peaks, key=lambda each: abs(each.value)))) is not None:
        shift = shifts[number][index]
        at = canvas.on(part.member, samples[index].place) + shift * scale
        canvas.label(at, f"{('ux', 'uy', 'uz')[axis]} = ", text, side=shift)


def _shape_samples(canvas: Canvas, part: Ordinates) -> list[Sample]:
    """A bar with nothing along it stays straight, so its ends are enough."""
    structure = canvas.structure
    along = together(structure.line_loads, structure.foundations)
    if structure.members[part.member].kind == "bar" and all(q.on != part.member for q in along):
        return SampledStretch(part.value, part.low, part.high, 1).samples(_HAIR)
    return samples_of(canvas, part)
