"""Plots the upper and lower curves of an envelope, and a moving load at its worst positions."""

from energymethods.algebra.parsing.values import Values
from energymethods.analysis.live_loads import envelopes, moving_loads
from energymethods.analysis.live_loads.envelopes import Envelope
from energymethods.analysis.live_loads.moving_loads import MovingLoad
from energymethods.analysis.solve import solve
from energymethods.drawing.sketch import sketch
from energymethods.model.questions.question import FORCE, Quantity, components
from energymethods.plotting.charts import Picture, faint
from energymethods.plotting.comparison import end_to_end, finish_along_members, views_along_members
from energymethods.plotting.sheets import Plotter, Show, source_of_curves
from energymethods.report.content.figures import BLUE, RED


def envelope_chart(found: Envelope, values: Values | None, show: Show) -> Picture:
    structure = found.structure
    plotter = Plotter(structure, values)
    bends = any(member.kind != "bar" for member in structure.members.values())
    usual = ("V", "M", "Vy", "Mz", "T") if bends else ("N",)
    views = views_along_members(
        structure, show or [c for c in components(structure, FORCE) if c in usual]
    )
    numeric = envelopes.in_numbers(found, plotter.values)
    canvas = plotter.canvas()
    picture = Picture(figsize=(6.5, 0.9 + 2.1 * len(views)), dpi=130, layout="constrained")
    rows = picture.subplots(len(views), sharex=True, squeeze=False)[:, 0]
    for axes, view in zip(rows, views, strict=True):
        xs = list[float]()
        upper = list[float]()
        lower = list[float]()
        for member, start, way, sign in end_to_end(plotter, view):
            asked = Quantity(view, member)
            top, bottom = (numeric.upper(asked), numeric.lower(asked))[::sign]
            places = plotter.places(canvas, member, top, bottom)[::way]
            xs += [start + way * place for place in places]
            upper += [sign * value for value in map(plotter.function(top, member), places)]
            lower += [sign * value for value in map(plotter.function(bottom, member), places)]
        axes.fill_between(xs, lower, upper, color=faint(0.08))
        axes.plot(xs, upper, color=BLUE, label=f"upper, up to {max(upper):.4g}")
        axes.plot(xs, lower, color=RED, label=f"lower, down to {min(lower):.4g}")
    return finish_along_members(picture, plotter, views)


def crossing_sheet(found: MovingLoad, values: Values | None) -> Picture:
    structure, questions = moving_loads.subject_of(found)
    plotter = Plotter(structure, values, [at for each in questions for at in each.positions])
    figures = []
    numeric = moving_loads.with_values(found, plotter.values)
    asked = questions[0]
    for name, crossing in (("Maximum", numeric.maximum), ("Minimum", numeric.minimum)):
        loaded = moving_loads.loaded(numeric, crossing)
        where = f"{asked.quantity.component}({crossing.member})" if asked.is_curve else str(asked)
        figures.append((f"{name} of {where}: {float(crossing.value):.5g}", sketch(loaded, {})))
        if asked.on_member and not asked.terms:
            own = Plotter(loaded, None)
            view = asked.quantity.component
            drawn = own.diagram(source_of_curves(solve(loaded)), view)
            figures.append((f"{view} with the train there", drawn))
    return plotter.finished(figures, with_sketch=False)
