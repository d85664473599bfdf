"""Chooses the picture for each kind of result."""

import warnings
from collections.abc import Sequence
from functools import singledispatch
from typing import cast

import sympy

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values
from energymethods.algebra.units.given import read_values
from energymethods.analysis.buckling_equation import BucklingEquation
from energymethods.analysis.extremes import closed_peaks
from energymethods.analysis.functionals.bounds import Bounds
from energymethods.analysis.functionals.convergence import Convergence
from energymethods.analysis.functionals.eigenvalues import Eigenvalues, Mode, in_numbers, subject_of
from energymethods.analysis.functionals.extremals import Extremal
from energymethods.analysis.functionals.fields import Fields, fields_for, source_of
from energymethods.analysis.functionals.formulations import StructureFormulation
from energymethods.analysis.live_loads.envelopes import Envelope
from energymethods.analysis.live_loads.influence import InfluenceLine, response_in
from energymethods.analysis.live_loads.moving_loads import MovingLoad
from energymethods.analysis.load_path import LoadPath, paths_in
from energymethods.analysis.solution import Solution, linear_statics, with_given_numbers
from energymethods.analysis.solve import solve
from energymethods.errors import ModelError, ModelWarning, excerpt, warn
from energymethods.mechanics.energy.potential import PotentialFunctional
from energymethods.mechanics.statics.linear_state import Statics
from energymethods.model.parts.records import ONE
from energymethods.model.questions.extremes import Extreme
from energymethods.model.questions.question import FORCE, Quantity, components
from energymethods.model.questions.reading import resolve
from energymethods.model.questions.response import StructureResponse
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_copy
from energymethods.model.variants.copies import within
from energymethods.plotting.charts import Curve, Picture, chart
from energymethods.plotting.comparison import Compared, compared, own_values
from energymethods.plotting.envelopes import crossing_sheet, envelope_chart
from energymethods.plotting.fields import field_chart, mode_charts
from energymethods.plotting.load_path import load_path_chart
from energymethods.plotting.sheets import (
    AnyCurve,
    Plotter,
    Show,
    Source,
    source_of_curves,
    views_of,
)
from energymethods.report.writers.text import stated
from energymethods.variational.trial.samples import sample_numbers

_MOST_MODES = 3


@singledispatch
def picture(subject: object, values: Values | None, show: Show) -> Picture:
    raise ModelError(
        f"{excerpt(repr(subject))} cannot be drawn.",
        advice="Give a structure, or a result such as `em.solve(structure)`.",
    )


def _warn_of_unused_views(show: Show, subject: str) -> None:
    if show is not None:
        warn(
            f"The plot of {subject} has only one view, so show has no effect.",
            advice="Leave out `show=`.",
        )


@picture.register(list)
@picture.register(tuple)
def _of_several(results: Sequence[object], values: Values | None, show: Show) -> Picture:
    listed = [
        solve(each) if isinstance(each, Structure) else each
        for result in results
        for each in (
            (result.displacements, result.forces) if isinstance(result, Bounds) else (result,)
        )
    ]
    if not listed:
        raise ModelError(
            "The list of results is empty, so there is nothing to compare.",
            advice="Give solutions and approximations of one structure.",
        )
    if all(isinstance(each, Fields) and source_of(each).structure is None for each in listed):
        _warn_of_unused_views(show, "a functional's fields")
        return field_chart(cast(list[Fields], listed), values)
    return compared(cast(list[Compared], listed), values, show)


@picture.register
def _of_bounds(bounds: Bounds, values: Values | None, show: Show) -> Picture:
    return picture([bounds], values, show)


@picture.register
def _of_structure(structure: Structure, values: Values | None, show: Show) -> Picture:
    structure = checked_copy(structure)
    if show is not None and views_of(structure, show) != ["structure"]:
        return picture(solve(structure), values, show)
    return Plotter(structure, values).finished([], with_sketch=True)


class _ToDraw:
    """Answers with curves whose long constants are rounded, since they are only to be drawn."""

    def __init__(self, statics: Statics) -> None:
        self._statics = statics

    def __getitem__(self, question: Quantity) -> sympy.Expr:
        with self._statics.field.lock:
            return self._statics.answer(resolve(self._statics.structure, question), to_draw=True)


@picture.register(StructureResponse)
def _of_solution(
    solution: StructureResponse[AnyCurve], values: Values | None, show: Show
) -> Picture:
    structure = solution.structure
    plotter = Plotter(
        within(structure, getattr(solution, "range", sympy.true)), own_values(solution, values)
    )
    views = views_of(structure, show)
    if not isinstance(solution, Solution):
        return plotter.drawn(source_of_curves(solution), views, skip_empty=show is None)
    # Closed forms label the peaks. Where they are long, or hold for only some loads, none does.
    statics = linear_statics(solution)
    if statics is not None and statics.has_long_forms():
        statics = None
    numeric = with_given_numbers(solution, plotter.values if statics is None else plotter.given)

    def peaks(component: str, member: str) -> list[Extreme]:
        question = resolve(structure, Quantity(component, member))
        return [] if statics is None else closed_peaks(statics, question)

    drawn = linear_statics(numeric)
    curves = numeric if drawn is None else _ToDraw(drawn)
    return plotter.drawn(source_of_curves(curves, peaks), views, skip_empty=show is None)


@picture.register
def _of_influence(line: InfluenceLine, values: Values | None, show: Show) -> Picture:
    _warn_of_unused_views(show, "an influence line")
    structure, question = response_in(line)
    positions = question.positions
    plotter = Plotter(structure, values, positions)
    figure = plotter.diagram(Source(lambda _, member: line[member]), "", line)
    return plotter.finished([(f"Influence line of {question}", figure)], with_sketch=True)


@picture.register
def _of_fields(fields: Fields, values: Values | None, show: Show) -> Picture:
    formulation = source_of(fields)
    if not isinstance(formulation, StructureFormulation):
        _warn_of_unused_views(show, "a functional's fields")
        return field_chart([fields], values)
    structure = formulation.structure
    forces = list(components(structure, FORCE))
    if show is not None:
        views = views_of(structure, show)
    elif isinstance(fields, Mode):
        views = ["structure", "deflection"]
    elif not isinstance(formulation.energy, PotentialFunctional):
        views = ["structure", *forces]
    elif all(member.kind == "bar" for member in structure.members.values()):
        views = ["structure", "deflection", *forces]
    else:
        views = ["structure", "deflection", *(name for name in forces if name[0] in "VM")]
    plotter = Plotter(structure, values)
    numeric = fields_for(fields, plotter.given)
    return plotter.drawn(source_of_curves(numeric), views, skip_empty=show is None)


@picture.register
def _of_modes(eigenvalues: Eigenvalues, values: Values | None, show: Show) -> Picture:
    _warn_of_unused_views(show, "the modes")
    frame, quotient = subject_of(eigenvalues)
    plotter = (
        Plotter(within(frame.page.structure, eigenvalues.range), values) if frame.page else None
    )
    numbers = (
        plotter.values if plotter else sample_numbers(frame.problem, values, eigenvalues.range)
    )
    numbers = {name: size for name, size in numbers.items() if plotter or name != quotient.value}
    with warnings.catch_warnings(action="ignore", category=ModelWarning):  # given the first time
        found = in_numbers(eigenvalues, numbers)
    sign = "≤" if found.is_upper_bound else "≈"
    shown = list(enumerate(found.values[:_MOST_MODES]))
    titles = [f"Mode {n + 1}: {quotient.label} {sign} {float(value):.5g}" for n, value in shown]
    modes = [Mode(found, n) for n, _ in shown]
    if plotter is None:
        return mode_charts(modes, titles, Numbers(numbers))
    sources = (source_of_curves(mode)._replace(is_labelled=False) for mode in modes)
    shapes = map(plotter.deflected_shape, sources)
    return plotter.finished(list(zip(titles, shapes, strict=True)), with_sketch=True)


@picture.register
def _of_buckling_equation(found: BucklingEquation, values: Values | None, show: Show) -> Picture:
    raise ModelError(
        "A buckling equation has roots but no mode shapes, so it cannot be drawn.",
        advice="To see the modes, use `em.plot(em.buckling(structure))`.",
    )


@picture.register
def _of_envelope(found: Envelope, values: Values | None, show: Show) -> Picture:
    return envelope_chart(found, values, show)


@picture.register
def _of_moving_load(found: MovingLoad, values: Values | None, show: Show) -> Picture:
    _warn_of_unused_views(show, "a moving load")
    return crossing_sheet(found, values)


@picture.register
def _of_convergence(table: Convergence, values: Values | None, show: Show) -> Picture:
    _warn_of_unused_views(show, "a convergence table")
    number = Numbers(table.values | read_values(values, table.units).numbers)
    counts = [r.terms for r in table.rows]
    curves = [Curve("Ritz", counts, [number(row.value) for row in table.rows], "o-")]
    if table.exact is not None:
        curves.append(Curve("exact", counts, [number(table.exact)] * len(counts), "k--"))
    return chart(stated(number.values), "terms", str(table.question), curves, counts=True)


@picture.register
def _of_load_path(path: LoadPath, values: Values | None, show: Show) -> Picture:
    _warn_of_unused_views(show, "a load path")
    return load_path_chart(*paths_in(path), values)


@picture.register
def _of_extremal(found: Extremal, values: Values | None, show: Show) -> Picture:
    _warn_of_unused_views(show, "an extremal")
    names = names_in(*found.curve, *found.span) - {found.parameter.name}
    number = Numbers(dict.fromkeys(names, ONE) | read_values(values).numbers)
    low, high = map(number, found.span)
    places = [low + (high - low) * n / 200 for n in range(201)]
    xs, ys = ([number.at(each, found.parameter.name, at) for at in places] for each in found.curve)
    return chart(stated(number.values), "", "", [Curve("", xs, ys)])
