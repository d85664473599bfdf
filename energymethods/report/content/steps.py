"""What a derivation is made of. Mathematics is held as SymPy objects, and text as plain text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple, TypeAlias, TypedDict, Unpack

import sympy

from energymethods.algebra.unevaluated import integral
from energymethods.keywords import methods_check_keywords
from energymethods.report.content.figures import Panel
from energymethods.report.content.figures import Prose as Prose

Figures: TypeAlias = Callable[[], Sequence[Panel]]
"""The figures of a step, which are drawn only for a writer that shows them."""


def prose(template: str, *parts: Prose | str | sympy.Basic) -> Prose:
    """Put parts in place of each `{}` of a template. A part may itself be prose."""
    first, *texts = template.split("{}")
    joined: list[str | sympy.Basic] = [first]
    for part, text in zip(parts, texts, strict=True):
        joined += [*(part if type(part) is tuple else [part]), text]
    return tuple(part for part in joined if not isinstance(part, str) or part)


class Sentence(str):
    """Some text of a page with named gaps, such as {node}. Calling it fills the gaps."""

    def __call__(self, **parts: Prose | str | sympy.Basic) -> Prose:
        names = re.findall(r"\{(\w+)\}", self)
        return prose(re.sub(r"\{\w+\}", "{}", self), *(parts[name] for name in names))


def paragraph(*sentences: Prose) -> Prose:
    """Join some sentences with spaces. Any of them may be empty."""
    kept = [each for each in sentences if each]
    return prose(" ".join("{}" for _ in kept), *kept)


def listed(parts: Sequence[Prose | str | sympy.Basic], most: int = 12) -> Prose:
    """Join parts as "a, b and c"."""
    if len(parts) > most:
        parts = [*parts[:most], f"{len(parts) - most} more"]
    return prose(" and ".join(filter(None, [", ".join(["{}"] * (len(parts) - 1)), "{}"])), *parts)


Span: TypeAlias = tuple[sympy.Symbol, sympy.Expr, sympy.Expr]
"""A variable, and the two ends of its range."""


class Claim(Enum):
    """What a line asserts, and so how it is verified."""

    DEFINITION = "its first side names the others, whatever the unknowns are"
    IDENTITY = "its sides are equal, whatever the unknowns are"
    CONDITION = "its sides are equal once the unknowns have their values"
    SOLUTION = "it gives the value of its first side"
    STATEMENT = "it is imposed; the evidence is its left side less its right, or the work of that"


class Line(NamedTuple):
    """A chain of equal sides. `evidence` is one more, or makes it, to check but not to show."""

    claim: Claim
    sides: tuple[sympy.Expr, ...]
    evidence: "Evidence" = None
    span: Span | None = None  # where the line holds
    note: Prose = ()
    label: sympy.Basic | None = None  # stands before the line, as "ΣM_A = 0:" or "AB:" does
    unit: str = ""  # of the last side
    words: str = ""  # after the last side, such as "downwards"; never the user's own text
    lead: Prose = ()  # a paragraph before the line
    rows: tuple[sympy.Expr, ...] = ()  # the labels of the rows of a matrix
    follows: bool = False  # from the line before, so that the two may share a row
    is_detail: bool = False  # a brief page leaves it out
    is_answer: bool = False  # it stands in the box


class _Details(TypedDict, total=False):
    evidence: "Evidence"
    span: Span | None
    note: Prose
    label: sympy.Basic | None
    unit: str
    words: str
    lead: Prose
    rows: tuple[sympy.Expr, ...]
    follows: bool
    is_detail: bool
    is_answer: bool


def _line(claim: Claim, sides: tuple[sympy.Expr, ...], **details: Unpack[_Details]) -> Line:
    kept = [sympy.S(side) if isinstance(side, int) else side for side in sides]
    kept = [side for i, side in enumerate(kept) if i == 0 or side != kept[i - 1]]
    return Line(claim, tuple(kept if len(kept) > 1 else kept * 2), **details)


def definition(*sides: sympy.Expr, **details: Unpack[_Details]) -> Line:
    return _line(Claim.DEFINITION, sides, **details)


def identity(*sides: sympy.Expr, **details: Unpack[_Details]) -> Line:
    return _line(Claim.IDENTITY, sides, **details)


def condition(*sides: sympy.Expr, **details: Unpack[_Details]) -> Line:
    return _line(Claim.CONDITION, sides, **details)


def solution(*sides: sympy.Expr, **details: Unpack[_Details]) -> Line:
    return _line(Claim.SOLUTION, sides, **details)


def statement(left: sympy.Expr, right: sympy.Expr, **details: Unpack[_Details]) -> Line:
    return _line(Claim.STATEMENT, (left, right), **details)


def worked_out(line: Line) -> Line:
    """Return a line whose evidence is no longer deferred."""
    if callable(line.evidence) and not isinstance(line.evidence, sympy.Basic):
        return line._replace(evidence=line.evidence())
    return line


Limits: TypeAlias = tuple[Span, ...]


class VirtualWork(NamedTuple):
    """Evidence for an equation: on some variations, each over its range, it does `total` work."""

    weights: tuple[tuple[sympy.Expr, Limits], ...]
    total: sympy.Expr


def work(force: sympy.Expr, motion: sympy.Expr, limits: Limits) -> sympy.Expr:
    return integral(force * motion, *limits) if limits else force * motion


Evidence: TypeAlias = sympy.Expr | VirtualWork | Callable[[], sympy.Expr | VirtualWork] | None
Cell: TypeAlias = str | sympy.Expr | Line


class Table(NamedTuple):
    """Cells are text, mathematics, or lines, of which the last side is shown."""

    header: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]
    has_sum: bool = False  # in its last row


@methods_check_keywords
class Step(NamedTuple):
    """A title, a sentence of reasoning, and the lines that carry it out."""

    title: str
    reasoning: Prose
    lines: tuple[Line, ...] = ()
    table: Table | None = None
    case: tuple[sympy.Rel, ...] = ()  # the order of positions for which the step holds
    checks: Callable[[], Iterable[Line]] = tuple  # what it rests on, verified but not shown
    values: tuple[tuple[str, sympy.Expr], ...] | None = None  # if it holds only for these
    figures: Figures = tuple
    vanishing: tuple[sympy.Symbol, ...] = ()  # the working holds only while these are small
    parts: frozenset[int] = frozenset()  # on a page of several questions, those that it serves
    closing: Prose = ()  # a paragraph after the lines

    def checking(self, *lines: Line) -> "Step":
        """Return the step with more lines that are verified but not shown."""
        return self._replace(checks=lambda: [*self.checks(), *lines]) if lines else self

    def all_lines(self) -> Iterator[Line]:
        """Yield the lines of the table, and then those that follow it."""
        for row in self.table.rows if self.table else ():
            yield from (cell for cell in row if isinstance(cell, Line))
        yield from self.lines


def unit_of_span(span: Span, length_unit: str) -> str:
    """Return the unit to write after the range of a coordinate: none for an angle or a symbol."""
    variable, _, high = span
    is_angle = variable.name.partition("_")[0] in ("theta", "phi", "psi")
    return "" if is_angle or high.free_symbols else length_unit


def answers_of(step: Step) -> list[Line]:
    """Return the lines of a last step that stand in the box: those marked, or else the last."""
    return [line for line in step.lines if line.is_answer] or list(step.lines[-1:])


def without_box(step: Step) -> Step:
    """Return the last step of a page as an ordinary step, for a longer page to go on from."""
    return step._replace(lines=tuple(line._replace(is_answer=False) for line in step.lines))
