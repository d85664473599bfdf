"""The fields of a functional: curves of one variable, and contours of two."""

from collections.abc import Callable, Iterator, Sequence
from itertools import cycle

import numpy as np
import sympy
from matplotlib.axes import Axes

from energymethods.algebra.names import substituted
from energymethods.algebra.numeric.floating import Floats, Numbers, in_floats
from energymethods.algebra.parsing.values import Values, by_name
from energymethods.algebra.units.given import read_values
from energymethods.analysis.functionals.fields import Fields, fields_for, source_of
from energymethods.plotting.charts import Curve, Picture, chart, faint, literal
from energymethods.plotting.comparison import legend_of
from energymethods.report.writers.text import stated
from energymethods.variational.problem.problem import Limit
from energymethods.variational.trial.samples import (
    regions_of,
    sample_numbers,
    through_the_middle,
    window,
)

_STYLES = "-", "--", "-.", ":"
_GRID = np.linspace(1e-9, 1 - 1e-9, 61)


def field_chart(results: Sequence[Fields], values: Values | None) -> Picture:
    """Draw each field along its first variable, through the middle of any others."""
    problems = [source_of(each).problem for each in results]
    given = by_name(values)
    curves = []
    for problem in problems:
        given |= sample_numbers(problem, given)
    number = Numbers(given)
    styles = cycle(_STYLES)
    results = [fields_for(each, read_values(values).numbers) for each in results]
    if len(results) == 1 and problems[0].has_sloping_edges:
        return mode_charts(results, [""], number)
    for fields, kind, style in zip(results, legend_of(results), styles, strict=False):
        beside = f", {kind}" if len(results) > 1 else ""
        curves += [
            each._replace(label=each.label + beside, style=style)
            for each in _curves(fields, number)
        ]
    first = next((field for field in problems[0].fields if field.args), None)
    along = "" if first is None else through_the_middle(problems[0], first)[0][0].name
    return chart(stated(number.values), along, "", curves)


def _curves(fields: Fields, number: Numbers) -> Iterator[Curve]:
    problem = source_of(fields).problem
    for field in (field for field in problem.fields if field.args):
        limit, middle = through_the_middle(problem, field)
        height = _along(fields[field].subs(middle), limit[0], number)
        places = np.linspace(*window(limit, number, height), 201).tolist()
        yield Curve(str(field.subs(middle)), places, list(map(height, places)))


def _along(curve: sympy.Expr, variable: sympy.Symbol, number: Numbers) -> Callable[[float], float]:
    return lambda place: number.at(curve, variable.name, place)


def mode_charts(modes: Sequence[Fields], titles: Sequence[str], number: Numbers) -> Picture:
    """Draw a panel for each mode: its curves, the contours of a plate, or bars for numbers."""
    problem = source_of(modes[0]).problem
    surface = next((field for field in problem.fields if len(field.args) == 2), None)
    if surface is not None and any(
        end.is_infinite for l in regions_of(problem, surface)[0] for end in l
    ):
        surface = None
    picture = Picture(figsize=(1 + 3 * len(modes), 3.5), dpi=130, layout="compressed")
    panels = picture.subplots(1, len(modes), squeeze=False)[0]
    for axes, mode, title in zip(panels, modes, titles, strict=True):
        axes.set_title(literal(title), fontsize=9)
        if surface is not None:
            _contours(axes, surface, mode[surface], regions_of(problem, surface), number)
            continue
        axes.axhline(0, color="0.5", linewidth=0.6)
        for (label, xs, ys, _), style in zip(_curves(mode, number), cycle(_STYLES), strict=False):
            peak = max(ys, key=abs) or 1
            scale = f" / {peak:.3g}" if len(problem.fields) > 1 else ""
            axes.plot(xs, np.array(ys) / peak, style, label=literal(label + scale))
            axes.legend(fontsize=8)
        if not problem.variables:
            axes.bar(
                [literal(f.name) for f in problem.fields], [number(mode[f]) for f in problem.fields]
            )
    picture.supxlabel(literal(stated(number.values)), fontsize=8, color=faint(0.7))
    return picture


def _contours(
    axes: Axes,
    field: sympy.Expr,
    shape: sympy.Expr,
    regions: Sequence[Sequence[Limit]],
    number: Numbers,
) -> None:
    height = in_floats(substituted(shape, number.values).evalf(20), *field.args)
    grids = [_grid(region, number) for region in regions]
    points = [[grid[variable] for variable in field.args] for grid in grids]
    top = max(np.abs(height(*each)).max() for each in points) or 1.0
    for each in points:
        axes.contourf(*each, height(*each) / top, np.linspace(-1.001, 1.001, 20), cmap="RdBu")
    axes.set(aspect="equal", xlabel=literal(str(field.args[0])), ylabel=literal(str(field.args[1])))


def _grid(region: Sequence[Limit], number: Numbers) -> dict[sympy.Symbol, Floats]:
    (inner, *ends), (outer, first, last) = region
    across = number(first) + number(last - first) * _GRID
    low, high = (number.along(end, outer.name)(across)[:, None] for end in ends)
    return {inner: low + (high - low) * _GRID, outer: across[:, None] + 0 * _GRID}
