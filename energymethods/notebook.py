"""What each kind of result shows of itself in a notebook: a sketch, formulas or a table."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import singledispatch
from typing import TypeAlias

import sympy

from energymethods.algebra.numeric.decimal_text import decimal_text
from energymethods.algebra.numeric.evaluator import as_decimal
from energymethods.analysis.buckling_equation import BucklingEquation
from energymethods.analysis.contributions import Contributions
from energymethods.analysis.functionals.bounds import Bounds
from energymethods.analysis.functionals.convergence import Convergence
from energymethods.analysis.functionals.eigenvalues import Eigenvalues, subject_of
from energymethods.analysis.functionals.elements import ElementMatrices
from energymethods.analysis.functionals.extremals import Extremal
from energymethods.analysis.functionals.fields import Fields, source_of
from energymethods.analysis.functionals.series import SineSeries
from energymethods.analysis.live_loads.influence import InfluenceLine, response_in
from energymethods.analysis.live_loads.moving_loads import MovingLoad
from energymethods.analysis.load_path import LoadPath
from energymethods.checks.comparisons import CrossCheck
from energymethods.drawing.drawn import as_svg
from energymethods.errors import EnergyMethodsError
from energymethods.model.questions.extremes import Extremes
from energymethods.model.questions.question import (
    DISPLACEMENT,
    REACTION,
    components,
    supported_nodes,
)
from energymethods.model.questions.response import StructureResponse
from energymethods.model.structure.structure import Structure
from energymethods.model.structure.summary import headline, ranks
from energymethods.model.variants.copies import has_decimals
from energymethods.pages.functionals.frame import ranks_of
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.writers import markdown
from energymethods.report.writers.blocks import Formula, Grid
from energymethods.sections.section import Section

_MOST_NODES = 8
_MOST_ROWS = 12
_LONGEST = 1500
Cell: TypeAlias = str | float | sympy.Basic


def in_markdown(subject: object) -> str | None:
    """Return None where plain text must do, as for a model that is not yet complete."""
    with suppress(EnergyMethodsError):
        return "\n\n".join(_parts(subject)) or None
    return None


def _writer(structure: Structure) -> Latex:
    return Latex(ranks(structure), has_decimals(structure))


def _table(rows: Iterable[Iterable[Cell]], write: Latex | None = None) -> str:
    def cell(entry: Cell) -> str | Formula:
        if not isinstance(entry, sympy.Basic):
            return entry if isinstance(entry, str) else decimal_text(entry)
        latex = (write or Latex({}))(entry)
        return Formula(rf"\displaystyle {latex}") if len(latex) < _LONGEST else "too long to show"

    return markdown.table(Grid([list(map(cell, row)) for row in rows]))


def _heading(subject: object) -> str:
    return markdown.escaped(repr(subject).partition("\n")[0])


def _sketch(structure: Structure) -> Iterator[str]:
    if drawing := as_svg(structure):
        yield markdown.image(drawing)


@singledispatch
def _parts(subject: object) -> Iterator[str]:
    yield from ()


@_parts.register
def _of_structure(structure: Structure) -> Iterator[str]:
    yield markdown.escaped(f"Structure: {headline(structure)}")
    yield from _sketch(structure)


@_parts.register(StructureResponse)
def _of_solution(solution: StructureResponse[Cell]) -> Iterator[str]:
    structure = solution.structure
    yield _heading(solution)
    yield from _sketch(structure)

    def answer(question: str) -> Cell:
        with suppress(EnergyMethodsError):
            return solution[question]
        return ""

    for kind, nodes in ((REACTION, supported_nodes(structure)), (DISPLACEMENT, structure.nodes)):
        if nodes and len(structure.nodes) <= _MOST_NODES:
            names = components(structure, kind)
            rows = [[node, *(answer(f"{name}({node})") for name in names)] for node in nodes]
            yield _table([[f"{kind.capitalize()}s", *names], *rows], _writer(structure))


@_parts.register
def _of_fields(fields: Fields) -> Iterator[str]:
    problem = source_of(fields).problem
    rows = [(field, fields[field]) for field in problem.fields[:_MOST_ROWS]]
    yield _table([("Field", type(fields).__name__), *rows], Latex(ranks_of(problem)))


@_parts.register
def _of_eigenvalues(found: Eigenvalues) -> Iterator[str]:
    frame, _ = subject_of(found)
    yield from _sketch(frame.page.structure) if frame.page else ()
    rows = [(str(n), as_decimal(value, 6)) for n, value in enumerate(found.values[:_MOST_ROWS], 1)]
    heading = repr(found).partition(":\n")[0]
    yield _table([("Mode", heading), *rows], Latex(ranks_of(frame.problem)))


@_parts.register
def _of_buckling_equation(found: BucklingEquation) -> Iterator[str]:
    yield _named({"Buckling equation": found.equation, "Load factor": found.factor})
    with suppress(EnergyMethodsError):
        yield _table([("Root", "Load factor"), *zip(found.roots, found.values, strict=True)])


@_parts.register
def _of_bounds(found: Bounds) -> Iterator[str]:
    rows = [("", "Lower", "Upper", "Gap"), ("Strain energy", found.lower, found.upper, found.error)]
    yield _table(rows, Latex(ranks_of(source_of(found.displacements).problem)))


@_parts.register
def _of_convergence(table: Convergence) -> Iterator[str]:
    rows = [(str(row.terms), row.value, as_decimal(row.value, 6)) for row in table.rows]
    exact = [] if table.exact is None else [("exact", table.exact, as_decimal(table.exact, 6))]
    yield _table([("Terms", str(table.question), "In decimals"), *rows, *exact])


@_parts.register
def _of_cross_check(check: CrossCheck) -> Iterator[str]:
    yield _heading(check)
    if worst := sorted(check.rows, key=lambda row: -row.error)[: _MOST_ROWS // 2]:
        yield _table([("Largest errors", "Closed form", "Finite elements", "Error"), *worst])


@_parts.register
def _of_contributions(found: Contributions) -> Iterator[str]:
    rows = [(*key, share) for key, share in found.shares.items()]
    yield _table([("Part", "Strain", "Share"), *rows, ("Total", "", found.total)])


@_parts.register
def _of_influence_line(line: InfluenceLine) -> Iterator[str]:
    structure, question = response_in(line)
    yield _table([("Member", f"Influence line of {question}"), *line.items()], _writer(structure))


@_parts.register
def _of_load_path(path: LoadPath) -> Iterator[str]:
    yield _table([(repr(path).partition(":")[0],), *((each,) for each in path.equations)])


@_parts.register
def _of_extremes(found: Extremes) -> Iterator[str]:
    rows = [
        (name, *each[:2], "" if each.at is None else each.at, *map(str, each[3:]))
        for name, each in found._asdict().items()
    ]
    more = (name.capitalize() for name in found.maximum._fields[3:])
    yield _table([("", "Value", "Member", "Position", *more), *rows])


@_parts.register
def _of_moving_load(found: MovingLoad) -> Iterator[str]:
    yield _heading(found)
    ends = {"maximum": found.maximum, "minimum": found.minimum}
    rows = [
        (name, *each[:2], "" if each.at is None else each.at, sympy.Tuple(*each.positions))
        for name, each in ends.items()
    ]
    yield _table([("", "Value", "Member", "Position", "Axles"), *rows])


def _named(values: Mapping[str, sympy.Basic | None]) -> str:
    given = {name: value for name, value in values.items() if value is not None}
    return _table([given.keys(), given.values()])


@_parts.register
def _of_element(element: ElementMatrices) -> Iterator[str]:
    yield _named({"Stiffness": element.stiffness, "Load": element.load})


@_parts.register
def _of_extremal(found: Extremal) -> Iterator[str]:
    names = ("Abscissa", "Ordinate", "From", "To", "Value")
    yield _named(dict(zip(names, (*found.curve, *found.span, found.energy), strict=True)))


@_parts.register
def _of_series(series: SineSeries) -> Iterator[str]:
    yield _named({"Field": series.field, "Coefficient": series.coefficient, "Shape": series.shape})


@_parts.register
def _of_section(section: Section) -> Iterator[str]:
    yield _named({name: getattr(section, name) for name in ("EA", "EIy", "EIz", "GAs", "GJ")})
