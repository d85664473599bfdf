"""The panels of one structure: its sketch, its deflected shape and its diagrams."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Protocol, TypeAlias

import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values, is_sequence
from energymethods.algebra.units import dimensions
from energymethods.drawing import diagrams
from energymethods.drawing.canvas import Canvas
from energymethods.drawing.diagrams import Source
from energymethods.drawing.sketch import sketch, values_to_draw
from energymethods.model.geometry.centreline import Centreline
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


class Sheet:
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

    def sampled(self, curve: AnyCurve, member: str, places: Sequence[float]) -> list[float]:
        if not isinstance(curve, sympy.Basic):
            return [float(curve(place)) for place in places]
        coordinate = self.structure.members[member].coordinate
        return [self.number.at(curve, coordinate, place) for place in places]

    def breaks(self, curve: AnyCurve, member: str) -> list[float]:
        """Return where the pieces of a closed form meet."""
        coordinate = self.structure.members[member].coordinate
        found = []
        for relation in curve.atoms(sympy.Rel) if isinstance(curve, sympy.Basic) else ():
            first, second = (
                self.number.at(relation.lhs - relation.rhs, coordinate, at) for at in (0, 1)
            )
            found += [first / (first - second)] if first != second else []
        end = Centreline(self.structure, self.structure.members[member], self.number).end
        return [place for place in found if 0 < place < end]

    def source(self, answers: TakesQuestions, peaks: Peaks | None = None) -> Source:
        curve = cache(lambda component, member: answers[Quantity(component, member)])

        def sample(component: str, member: str, places: Sequence[float]) -> list[float]:
            return self.sampled(curve(component, member), member, places)

        def jumps(component: str, member: str) -> list[float]:
            return self.breaks(curve(component, member), member)

        if peaks is None or not self.is_symbolic:
            return Source(sample, jumps=jumps)
        known = cache(peaks)

        def name(component: str, member: str, place: float) -> sympy.Expr | None:
            (level,) = sample(component, member, [place])
            return self._closed_form(known(component, member), place, level)

        return Source(sample, name, jumps)

    def _closed_form(self, peaks: list[Extreme], place: float, level: float) -> sympy.Expr | None:
        near = sorted(peaks, key=lambda peak: abs(self.number(peak.at) - place))
        value = next((p.value for p in near if abs(self.number(p.value) / level - 1) < 0.005), None)
        if not isinstance(value, sympy.Expr):
            return None
        is_unwieldy = any(max(abs(n.p), n.q) > 999 for n in value.atoms(sympy.Rational))
        if is_unwieldy or value.has(sympy.CRootOf, sympy.Float):
            value = value.evalf(4)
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
            return "Angle of twist", diagrams.diagram(
                self.canvas(), source, "rx", structure.members
            )
        if view == "deflection":
            return "Deflected shape", diagrams.deflected(self.canvas(), source)
        if view in components(structure, DISPLACEMENT):
            title = f"{'Displacement' if view[0] == 'u' else 'Rotation'} {view}"
            return title, diagrams.diagram(self.canvas(), source, view, structure.members)
        if view == "N" and is_truss and not _is_loaded_along_members(structure):
            title = "Axial force N: tension blue, compression red"
            return title, diagrams.bar_forces(self.canvas(), source)
        if view != "N" and is_truss and skip_empty:
            return None
        figure = diagrams.diagram(self.canvas(), source, view, structure.members)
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
