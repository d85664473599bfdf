"""Pickles a derivation whole: with its deferred parts worked out, and its forms as they stand.

SymPy rebuilds an expression through its constructor, which would carry out what a page only shows.
"""

import io
import pickle
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Generic, TypeVar

import sympy

from energymethods.algebra.unevaluated import integral
from energymethods.report.content.document import Document
from energymethods.report.content.steps import Line, Step, worked_out

_Value = TypeVar("_Value")
_Document = TypeVar("_Document", bound=Document)


@dataclass(frozen=True)
class _Ready(Generic[_Value]):
    value: _Value

    def __call__(self) -> _Value:
        return self.value


def packed(document: Document) -> bytes:
    ready = replace(
        document,
        steps=tuple(map(_ready_step, document.steps)),
        sketch=_Ready(document.sketch()) if document.sketch else None,
        samples=_Ready(document.samples()),
    )
    stream = io.BytesIO()
    _Pickler(stream).dump([getattr(ready, each.name) for each in fields(ready)])
    return stream.getvalue()


def unpacked(kind: Callable[..., _Document], content: bytes) -> _Document:
    return kind(*pickle.loads(content))


def _ready_step(step: Step) -> Step:
    table = step.table
    if table is not None:
        rows = (tuple(worked_out(c) if isinstance(c, Line) else c for c in r) for r in table.rows)
        table = table._replace(rows=tuple(rows))
    checks = _Ready(tuple(map(worked_out, step.checks())))
    lines = tuple(map(worked_out, step.lines))
    figures = _Ready(step.figures())
    return step._replace(lines=lines, table=table, checks=checks, figures=figures)


class _Pickler(pickle.Pickler):
    def reducer_override(self, part: object) -> object:  # type: ignore[override]
        if isinstance(part, sympy.Integral):
            return integral, part.args
        if isinstance(part, sympy.Derivative):
            return _as_it_stands, (sympy.Derivative, part.args)
        if isinstance(part, _EVALUATING) and not isinstance(part, sympy.core.function.AppliedUndef):
            return _unevaluated, (type(part), part.args)
        return NotImplemented


_EVALUATING = (sympy.Add, sympy.Mul, sympy.Pow, sympy.Rel, sympy.Function, sympy.Min, sympy.Max)


def _unevaluated(kind: type[sympy.Basic], parts: tuple[sympy.Basic, ...]) -> sympy.Basic:
    return kind(*parts, evaluate=False)


def _as_it_stands(kind: type[sympy.Expr], parts: tuple[sympy.Basic, ...]) -> sympy.Expr:
    return sympy.Expr.__new__(kind, *parts)
