"""The panels of one structure: its sketch, its deflected shape and its diagrams."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from typing import NamedTuple, Protocol, TypeAlias

import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.algebra.numeric.evaluator import as_decimal
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.numeric.sampled_curves import Sample
from energymethods.algebra.parsing.values import Values, is_sequence
from energymethods.algebra.units import dimensions
from energymethods.drawing import diagrams
from energymethods.drawing.canvas import Canvas
from energymethods.drawing.diagrams import Ordinates
from energymethods.drawing.sketch import sketch, values_to_draw
from energymethods.model.parts.records import IN_TORSION
from energymethods.model.questions.extremes import Extreme
from energymethods.model.questions.question import DISPLACEMENT, FORCE, Quantity, components
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.description import active_components
from energymethods.model.structure.structure import Structure
from energymethods.model.structure.summary import ranks
from energymethods.model.variants.values import check_numbers, given_for
from energymethods.plotting.charts import Picture
from energymethods.plotting.panels import sheet
from energymethods.report.content.figures import Figure, Panel
from energymethods.report.writers.text import stated

_TITLES = {"N": "Axial force", "V": "Shear force", "T": "Torque", "M": "Bending moment"}
_MOST_OPERATIONS = 14  # in the closed form of a peak

Show: TypeAlias = str | Sequence[str] | None
AnyCurve: TypeAlias = sympy.Expr | Callable[[float], float]
Peaks: TypeAlias = Callable[[str, str], list[Extreme]]  # by component and member


class TakesQuestions(Protocol):
    def __getitem__(self, question: Quantity, /) -> AnyCurve: ...


class Source(NamedTuple):
    """Gives each curve by its component and member, and perhaps the closed forms of its peaks."""

    curve: Callable[[str, str], AnyCurve]
    peaks: Peaks | None = None
    is_labelled: bool = True


def source_of_curves(answers: TakesQuestions, peaks: Peaks | None = None) -> Source:
    return Source(
        cache(lambda component, member: answers[Quantity(component, member)]),
        peaks and cache(peaks),
    )


class Plotter:
    """The panels of one structure, at one set of values."""

    def __init__(
        self,
        structure: Structure,
        values: Values | None,
        positions: Sequence[tuple[str, sympy.Expr]] = (),
    ) -> None:
        given, _, self.units = given_for(structure, values, names_in(*(at for _, at in positions)))
        check_numbers(structure, given, positions)
        self.structure = structure
        self.given = given
        self.values = values_to_draw(structure, values, positions)
        self.number = Numbers(self.values)
        self.is_symbolic = bool(self.values.keys() - given.keys())

    def canvas(self) -> Canvas:
        return Canvas(self.structure, self.number)

    def function(self, curve: AnyCurve, member: str) -> Callable[[float], float]:
        if isinstance(curve, sympy.Basic):
            return partial(self.number.at, curve, self.structure.members[member].coordinate)
        return lambda place: float(curve(place))

    def stretches(
        self, canvas: Canvas, member: str, *curves: AnyCurve
    ) -> list[tuple[float, float]]:
        """Split a member wherever one of some curves may jump."""
        coordinate = self.structure.members[member].coordinate
        formulas = (curve for curve in curves if isinstance(curve, sympy.Basic))
        ends = (at for each in formulas for at in self.number.piece_ends(each, coordinate))
        inside = [at for at in ends if 0 < at < canvas.lines[member].end]
        return diagrams.smooth_stretches(canvas, member, inside)

    def places(self, canvas: Canvas, member: str, *curves: AnyCurve) -> list[float]:
        """Return where to sample curves for a chart: closely on both sides of every jump."""
        end = canvas.lines[member].end
        steps = 48 if len(canvas.lines) < 30 else 8
        hair = 1e-9 * end
        return [
            place
            for low, high in self.stretches(canvas, member, *curves)
            for place in canvas.stations(
                member, low + hair, high - hair, 2 * round(1 + steps * (high - low) / end / 2)
            )
        ]

    def _ordinates(
        self, canvas: Canvas, source: Source, member: str, *components: str
    ) -> list[list[Ordinates]]:
        """Return, for each smooth stretch of a member, the ordinates of each component."""
        curves = {component: source.curve(component, member) for component in components}

        def label(component: str, peak: Sample) -> sympy.Expr | str | None:
            if not source.is_labelled:
                return None
            formula = None
            if source.peaks is not None and self.is_symbolic:
                formula = self._closed_form(source.peaks(component, member), *peak)
            return decimal_text(peak.value, 4).replace("-", "−") if formula is None else formula

        return [
            [
                Ordinates(
                    member, low, high, self.function(curve, member), partial(label, component)
                )
                for component, curve in curves.items()
            ]
            for low, high in self.stretches(canvas, member, *curves.values())
        ]

    def _along(
        self, canvas: Canvas, source: Source, component: str, members: Iterable[str]
    ) -> list[Ordinates]:
        stretches = (self._ordinates(canvas, source, member, component) for member in members)
        return [ordinates for own in stretches for (ordinates,) in own]

    def diagram(self, source: Source, component: str, members: Iterable[str] = ()) -> Figure:
        canvas = self.canvas()
        stretches = self._along(canvas, source, component, members or canvas.lines)
        diagrams.draw_diagram(canvas, component, stretches)
        return canvas.figure()

    def bar_forces(self, source: Source) -> Figure:
        canvas = self.canvas()
        diagrams.draw_bar_forces(canvas, self._along(canvas, source, "N", canvas.lines))
        return canvas.figure()

    def deflected_shape(self, source: Source) -> Figure:
        canvas = self.canvas()
        shifts = ("ux", "uy", "uz") if self.structure.is_spatial else ("ux", "uy")
        stretches = (self._ordinates(canvas, source, member, *shifts) for member in canvas.lines)
        diagrams.draw_shape(canvas, [stretch for own in stretches for stretch in own])
        return canvas.figure()

    def _closed_form(self, peaks: list[Extreme], place: float, level: float) -> sympy.Expr | None:
        near = sorted(peaks, key=lambda peak: abs(self.number(peak.at) - place))
        value = next((p.value for p in near if abs(self.number(p.value) / level - 1) < 0.005), None)
        if not isinstance(value, sympy.Expr):
            return None
        is_unwieldy = any(max(abs(n.p), n.q) > 999 for n in value.atoms(sympy.Rational))
        if is_unwieldy or value.has(sympy.CRootOf, sympy.Float):
            value = as_decimal(value, 4)
        return value if value.count_ops() <= _MOST_OPERATIONS else None

    def finished(self, figures: Sequence[tuple[str, Figure]], with_sketch: bool) -> Picture:
        panels = [Panel((title,), figure) for title, figure in figures]
        if with_sketch:
            panels.insert(0, Panel((), sketch(self.structure, self.values)))
        caption = self.caption(with_values=bool(figures))
        return sheet(self.structure.title, panels, caption, ranks(self.structure))

    def caption(self, with_values: bool = True) -> str:
        kind = "the sample values " if self.is_symbolic else ""
        said = [f"Drawn for {kind}{stated(self.values)}."] if self.values and with_values else []
        if self.units:
            said.append(f"Numbers are in {self.units.force} and {self.units.length}.")
        return " ".join(said)

    def drawn(self, source: Source, views: Sequence[str], skip_empty: bool) -> Picture:
        """Draw some views of anything that answers the questions of the structure."""
        asked = [view for view in views if view != "structure" and self.structure.members]
        figures = [each for view in asked if (each := self._view(source, view, skip_empty))]
        return self.finished(figures, with_sketch="structure" in views or not figures)

    def _view(self, source: Source, view: str, skip_empty: bool) -> tuple[str, Figure] | None:
        structure = self.structure
        is_truss = all(member.kind == "bar" for member in structure.members.values())
        if view == "deflection" and structure.free and skip_empty:
            return None  # any rigid motion may be added to it
        if view == "deflection" and active_components(structure) == IN_TORSION:
            return "Angle of twist", self.diagram(source, "rx")
        if view == "deflection":
            return "Deflected shape", self.deflected_shape(source)
        if view in components(structure, DISPLACEMENT):
            title = f"{'Displacement' if view[0] == 'u' else 'Rotation'} {view}"
            return title, self.diagram(source, view)
        if view == "N" and is_truss and not _is_loaded_along_members(structure):
            title = "Axial force N: tension blue, compression red"
            return title, self.bar_forces(source)
        if view != "N" and is_truss and skip_empty:
            return None
        figure = self.diagram(source, view)
        if skip_empty and not any(s.style in ("positive", "negative") for s in figure.strokes):
            return None
        side = ", on the tension side" if view[0] == "M" else ""
        dimension = dimensions.MOMENT if view[0] in "MT" else dimensions.FORCE
        unit = f" ({self.units.name(dimension)})" if self.units else ""
        return f"{_TITLES[view[0]]} {view}{unit}{side}", figure


def _is_loaded_along_members(structure: Structure) -> bool:
    at_points = any(load.at is not None for load in structure.loads)
    return bool(structure.line_loads or structure.foundations or at_points)


def views_of(structure: Structure, show: Show) -> list[str]:
    known = ["structure", "deflection", *components(structure, FORCE)]
    if show is None:
        return known
    known += components(structure, DISPLACEMENT)
    listed = show if is_sequence(show) and len(show) else [show]
    return [reader("show").choice("view", view, known) for view in listed]
