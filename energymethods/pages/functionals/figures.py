"""The figures of an approximation: its trial functions, and its fields beside the exact ones."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

import sympy

from energymethods.algebra.numeric.floating import Numbers
from energymethods.drawing.graphs import Graph, graph
from energymethods.errors import AssumptionError, ModelError
from energymethods.pages.text import functionals as text
from energymethods.report.content.figures import Panel
from energymethods.report.content.steps import Figures, Prose
from energymethods.variational.problem.problem import Problem
from energymethods.variational.trial.samples import sample_numbers, through_the_middle, window

_MOST_FIELDS = 4
_MOST_FUNCTIONS = 6
Curves = Sequence[tuple[sympy.Expr, Prose, str]]  # each function, label and style


def _graphs(
    problem: Problem,
    fields: Sequence[sympy.Expr],
    curves: Callable[[sympy.Expr], tuple[Prose, Curves]],
    is_one_scale: bool,
) -> Figures:
    """Draw along the first variable of each field, through the middle of any others."""

    def panels() -> Iterator[Panel]:
        number = Numbers(sample_numbers(problem, None))
        for field in fields[:_MOST_FIELDS]:
            limit, middle = through_the_middle(problem, field)
            caption, own = curves(field)
            x = limit[0]
            drawn = [
                Graph(number.roughly(f.subs(middle), x.name), label, style)
                for f, label, style in own
            ]
            figure = graph(drawn, window(limit, number, drawn[0].function), limit, is_one_scale)
            yield Panel(caption + ((text.THROUGH_THE_MIDDLE,) if middle else ()), figure)

    def drawn() -> tuple[Panel, ...]:
        try:
            with problem.field.lock:
                return tuple(panels())
        except (ModelError, AssumptionError):  # no sample values suit: the page does without
            return ()

    return cache(drawn)


def trial_figures(
    problem: Problem,
    fields: Sequence[sympy.Expr],
    functions: Callable[[sympy.Expr], list[tuple[sympy.Expr, sympy.Expr]]],
) -> Figures:
    """`functions` gives those of a field, each with its coefficient."""

    def curves(field: sympy.Expr) -> tuple[Prose, Curves]:
        own = [(f, (name,), "graph") for f, name in functions(field)[:_MOST_FUNCTIONS]]
        return text.TRIAL_FIGURE(field=field), own

    return _graphs(problem, fields, curves, is_one_scale=False)


def result_figures(
    problem: Problem,
    found: Mapping[sympy.Expr, sympy.Expr],
    exact: Callable[[sympy.Expr], sympy.Expr | None],
) -> Figures:
    def curves(field: sympy.Expr) -> tuple[Prose, Curves]:
        true = exact(field)
        own = [(found[field], (), "shape"), *([] if true is None else [(true, (), "exact")])]
        caption = text.RESULT_FIGURE if true is None else text.WITH_EXACT_FIGURE
        return caption(field=field), own

    fields = [field for field, value in found.items() if field.args and value != 0]
    return _graphs(problem, fields, curves, is_one_scale=True)
