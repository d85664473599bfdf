"""Plots the same curves of several results on shared axes, with the members laid end to end."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, cycle

from energymethods.algebra.parsing.values import Values, by_name, is_sequence
from energymethods.analysis.functionals.approximations import Approximation
from energymethods.analysis.functionals.fields import Fields, fields_for, source_of
from energymethods.analysis.functionals.nonlinear import NonlinearApproximation
from energymethods.analysis.solution import Solution, with_given_numbers
from energymethods.errors import ModelError, counted, excerpt, warn
from energymethods.model.geometry.paths import legs_of
from energymethods.model.questions.question import DISPLACEMENT, FORCE, Quantity, components
from energymethods.model.questions.response import StructureResponse
from energymethods.model.structure.arguments import reader
from energymethods.model.structure.structure import Structure
from energymethods.model.variants.values import named_numbers
from energymethods.plotting.charts import Picture, faint, literal
from energymethods.plotting.sheets import AnyCurve, Plotter, Show

Compared = StructureResponse[AnyCurve] | Fields
_MOST_NAMED = 12  # members


def structure_of(result: object) -> Structure:
    found: Structure | None = source_of(result).structure if isinstance(result, Fields) else None
    found = result.structure if isinstance(result, StructureResponse) else found
    if found is None:
        raise ModelError(
            f"{excerpt(repr(result))} has no members, so it cannot be compared along them.",
            advice="Give solutions and approximations of one structure.",
        )
    return found


def legend_of(results: Sequence[Compared]) -> list[str]:
    """Name each result by its kind, and number those that would read alike."""

    def name(result: Compared) -> str:
        if isinstance(result, Approximation | NonlinearApproximation):
            kind = "Ritz" if source_of(result).frame.name == "Pi" else "Ritz on forces"
            return f"{kind}, {counted(len(result.coefficients), 'function')}"
        return "finite elements" if hasattr(result, "values") else "exact"

    names = list(map(name, results))
    repeated = {each for each, count in Counter(names).items() if count > 1}
    return [f"{each} ({n})" if each in repeated else each for n, each in enumerate(names, 1)]


def compared(results: Sequence[Compared], values: Values | None, show: Show) -> Picture:
    structure, *others = map(structure_of, results)
    if not structure.members or any(o.members.keys() != structure.members.keys() for o in others):
        raise ModelError(
            "These results do not have the same members, so they cannot be compared.",
            advice="Give results for the same structure.",
        )
    numeric = next((each for each in results if hasattr(each, "values")), None)
    plotters = _plotters([structure, *others], own_values(numeric, values))
    views = views_along_members(structure, show)
    picture = Picture(figsize=(6.5, 0.9 + 2.1 * len(views)), dpi=130, layout="constrained")
    rows = picture.subplots(len(views), sharex=True, squeeze=False)[:, 0]
    styles = cycle(("-", "--", "-.", ":"))
    for number, (result, plotter, label, style) in enumerate(
        zip(results, plotters, legend_of(results), styles, strict=False)
    ):
        for axes, view in zip(rows, views, strict=True):
            if curve := _curve(plotter, _for_given_numbers(result, plotter), view):
                axes.plot(*curve, style, color=f"C{number}", label=label)
    return finish_along_members(picture, plotters[0], views)


def own_values(result: object, values: Values | None) -> Values | None:
    """Return the values to draw a result for. One from finite elements already has its own."""
    own = getattr(result, "values", None)
    if not own:
        return values
    given = named_numbers(structure_of(result), values, by_name(values))
    if any(own.get(name, size) != size for name, size in given.items()):
        warn(
            "A finite-element solution is drawn for the values that it was solved with, so "
            "the values given here are not used.",
            advice="Give them to `em.fem.solve` instead.",
        )
    return given | dict(own)


def _for_given_numbers(result: Compared, plotter: Plotter) -> Compared:
    if isinstance(result, Solution):
        return with_given_numbers(result, plotter.given)
    return fields_for(result, plotter.given) if isinstance(result, Fields) else result


def finish_along_members(picture: Picture, plotter: Plotter, views: Sequence[str]) -> Picture:
    """Label one pair of axes for each view, on which the members lie end to end."""
    rows = picture.axes
    lines = plotter.canvas().lines
    starts = [0.0, *accumulate(line.end for line in lines.values())]
    for axes, view in zip(rows, views, strict=True):
        if not axes.lines:
            raise ModelError(
                f"None of these results can give {view}.", advice="Leave it out of `show=`."
            )
        axes.legend(fontsize=8)
        axes.set_ylabel(view)
        axes.yaxis.set_inverted(view in ("M", "Mz"))  # on the tension side, as in a diagram
        axes.axhline(0, color="0.5", linewidth=0.6)
        for start in starts:
            axes.axvline(start, color=faint(0.15), linewidth=0.6, zorder=0)
    along = ", ".join(lines) if len(lines) <= _MOST_NAMED else "the members in turn"
    rows[-1].set_xlabel(literal(f"along {along}"))
    rows[0].set_title(literal(textwrap.fill(plotter.caption(), 90)), fontsize=8, color=faint(0.7))
    picture.suptitle(literal(plotter.structure.title))
    return picture


def _plotters(structures: Sequence[Structure], values: Values | None) -> list[Plotter]:
    """Give all the same values: the first one's samples go for the rest."""
    plotters = [Plotter(structures[0], values)]
    for structure in structures[1:]:
        shared = {name: size for plotter in plotters for name, size in plotter.values.items()}
        plotters.append(Plotter(structure, {**by_name(values), **shared}))
    return plotters


def views_along_members(structure: Structure, show: Show) -> list[str]:
    known = [*components(structure, DISPLACEMENT), *components(structure, FORCE)]
    if show is None:
        bends = any(member.kind != "bar" for member in structure.members.values())
        usual = ("uy", "M", "Mz", "T") if bends else ("ux", "N")
        return [view for view in known if view in usual or len(known) == 2]
    listed = show if is_sequence(show) and len(show) else [show]
    return [reader("show").choice("view", view, known) for view in listed]


def end_to_end(plotter: Plotter, view: str) -> Iterator[tuple[str, float, int, int]]:
    """Yield each member, where it starts, which way it runs, and the sign of its values.

    A member that runs against a line of them is turned round, and so is its bending moment.
    """
    lines = plotter.canvas().lines
    backwards = set[str]()
    reached = 0.0
    with suppress(ModelError):
        backwards = {
            leg.member for leg in legs_of(plotter.structure, list(lines)) if leg.is_backwards
        }
    for member, line in lines.items():
        if member in backwards:
            yield member, reached + line.end, -1, -1 if view == "M" else 1
        else:
            yield member, reached, 1, 1
        reached += line.end


def _curve(plotter: Plotter, result: Compared, view: str) -> tuple[list[float], list[float]] | None:
    """Sample closely on both sides of every jump, so that it is drawn upright."""
    canvas = plotter.canvas()
    xs = list[float]()
    ys = list[float]()
    for member, start, way, sign in end_to_end(plotter, view):
        try:
            curve = result[Quantity(view, member)]
        except ModelError:  # forces in equilibrium have no displacements
            return None
        places = plotter.places(canvas, member, curve)[::way]
        xs += [start + way * place for place in places]
        ys += [sign * value for value in map(plotter.function(curve, member), places)]
    return xs, ys
